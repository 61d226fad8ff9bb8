//! The lock that makes the runs in one workspace take turns. The system frees it when pat dies.

use std::env;
use std::ffi::OsString;
use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::store::{self, Shelf};
use super::{disk, recovery};
use crate::context::Context;
use crate::error::{Error, IoContext, Result};

/// Tells a pat that a pattern's command starts which runs are waiting for it: their journals.
pub const CALLERS: &str = "PAT_CALLERS";

pub struct Turn {
    pub(super) shelf: Shelf,
    pub(super) workspace: PathBuf,
    _lock: File,
}

impl Turn {
    /// Waits for the workspace, and rolls back whatever a run that died left in it.
    pub fn take(cx: &Context, workspace: &Path) -> Result<Self> {
        let turn = Self::wait(cx, workspace)?;
        recovery::recover_in_turn(cx, &turn)?;
        Ok(turn)
    }

    pub(super) fn wait(cx: &Context, workspace: &Path) -> Result<Self> {
        let shelf = Shelf::of(cx, workspace);
        // To wait for a run that waits for this one would never end, so its commands share its
        // turn, and queue among themselves.
        let is_waiting = |journal: &&PathBuf| shelf.owns(journal) && is_alive(journal);
        let path = shelf.lock_file(callers().iter().filter(is_waiting).count());
        let mut options = File::options();
        options.write(true).create(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let open = || disk::attempt("open", &path, || options.open(&path));
        let lock = store::in_private_folder(&path, open)?;
        match lock.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => {
                cx.console.note(&format!(
                    "waiting for another pat in {}, which may be asking a question",
                    workspace.display()
                ));
                lock.lock().cannot("lock", &path)?;
            }
            Err(TryLockError::Error(error)) if error.kind() == ErrorKind::Unsupported => {}
            Err(TryLockError::Error(error)) => return Err(Error::io("lock", &path, &error)),
        }
        Ok(Self {
            shelf,
            workspace: workspace.to_owned(),
            _lock: lock,
        })
    }
}

/// Whether the run that writes this open journal still holds its lock.
pub fn is_alive(journal: &Path) -> bool {
    File::open(journal)
        .is_ok_and(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)))
}

fn callers() -> Vec<PathBuf> {
    env::var_os(CALLERS).map_or_else(Vec::new, |list| env::split_paths(&list).collect())
}

/// The value of [`CALLERS`] for the commands of the run that writes `journal`.
pub fn callers_with(journal: &Path) -> OsString {
    let mut callers = callers();
    callers.push(journal.to_owned());
    env::join_paths(callers).unwrap_or_default()
}
