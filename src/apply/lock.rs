//! The lock that lets only one run at a time change a folder. The system frees it if pat dies.
//!
//! A run locks its workspace, and shares the lock of each folder above it with the runs beside it.
//! So workspaces that lie one inside the other take turns too.

use std::ffi::OsString;
use std::fs::{File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::disk;
use super::state::StoredPath;
use super::store::{self, JournalDir};
use crate::context::Context;
use crate::error::{Error, IoContext, Result};
use crate::os::{Slashed, environment};

/// Tells a pat that a pattern's command starts which runs are waiting for it.
pub const CALLERS: &str = "PAT_CALLERS";

/// How long to wait for the lock before saying so.
const SILENT_WAIT: Duration = Duration::from_millis(300);

/// Any program may lock a folder, and for any time, so [`lock_folders`] gives up.
const FOLDER_WAIT: Duration = Duration::from_secs(5);
/// Well below the usual limit on open files.
const FOLDERS: usize = 128;

pub struct WorkspaceLock {
    pub(super) journals: JournalDir,
    pub(super) workspace: PathBuf,
    _locks: Vec<File>,
}

#[derive(Deserialize, Serialize)]
struct Caller {
    journal: StoredPath,
    workspace: StoredPath,
}

impl WorkspaceLock {
    pub(super) fn wait(cx: &Context, workspace: &Path) -> Result<Self> {
        // A pat that was started by a run's command would wait for that run for ever. It takes the
        // locks of the next level, which it shares only with other such commands.
        let is_waiting = |caller: &&Caller| {
            let theirs = &caller.workspace.0;
            (theirs.starts_with(workspace) || workspace.starts_with(theirs))
                && is_alive(&caller.journal.0) == Some(true)
        };
        let level = callers().iter().filter(is_waiting).count();
        let mut options = File::options();
        options.read(true).write(true).create(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let take = |folder: &Path| {
            let path = JournalDir::of(cx, folder).lock_file(level);
            let open = || disk::attempt("open", &path, || options.open(&path));
            let lock = store::in_private_folder(&path, open)?;
            wait_for(cx, &lock, folder, folder != workspace).cannot("lock", &path)?;
            Ok(lock)
        };
        // Every run takes them from the top down, so no two wait for each other.
        let folders = Vec::from_iter(workspace.ancestors());
        Ok(Self {
            journals: JournalDir::of(cx, workspace),
            workspace: workspace.to_owned(),
            _locks: folders.into_iter().rev().map(take).collect::<Result<_>>()?,
        })
    }
}

fn wait_for(cx: &Context, lock: &File, folder: &Path, is_shared: bool) -> io::Result<()> {
    let attempt = || match is_shared {
        true => lock.try_lock_shared(),
        false => lock.try_lock(),
    };
    if try_until(Instant::now() + SILENT_WAIT, attempt)? {
        return Ok(());
    }
    let message = format!("waiting for another pat in {}", folder.slashed());
    let hint = "it may be running a command, or asking a question on another terminal";
    cx.console.warn(&Error::failed(message).hint(hint));
    match is_shared {
        true => lock.lock_shared(),
        false => lock.lock(),
    }
}

/// False if someone else still has the lock at the `end`. A file system without locks is no error.
fn try_until(end: Instant, attempt: impl Fn() -> Result<(), TryLockError>) -> io::Result<bool> {
    loop {
        match attempt() {
            Err(TryLockError::WouldBlock) if Instant::now() >= end => return Ok(false),
            Err(TryLockError::WouldBlock) => thread::sleep(Duration::from_millis(2)),
            Err(TryLockError::Error(error)) if error.kind() != ErrorKind::Unsupported => {
                return Err(error);
            }
            _ => return Ok(true),
        }
    }
}

/// Locks the folders themselves, where the system can, from the last look at their files until
/// those are written. A run with another state folder then finds a conflict, and loses no line.
pub fn lock_folders<'a>(sorted: impl Iterator<Item = &'a Path>) -> Vec<File> {
    let end = Instant::now() + FOLDER_WAIT;
    let folders = sorted.filter(|folder| cfg!(unix) && folder.is_dir());
    let folders = folders.flat_map(File::open).take(FOLDERS);
    let is_locked = |folder: &File| try_until(end, || folder.try_lock()).unwrap_or(false);
    folders.filter(is_locked).collect()
}

/// Whether the run that writes this open journal still holds its lock. None if it has finished.
pub fn is_alive(journal: &Path) -> Option<bool> {
    let locked = File::open(journal).ok()?.try_lock_shared();
    Some(matches!(locked, Err(TryLockError::WouldBlock)))
}

fn callers() -> Vec<Caller> {
    let list = environment::text(CALLERS).unwrap_or_default();
    serde_json::from_str(&list).unwrap_or_default()
}

/// The value of [`CALLERS`] for the commands of the run that writes `journal`.
pub fn callers_with(journal: &Path, workspace: &Path) -> OsString {
    let mut callers = callers();
    callers.push(Caller {
        journal: StoredPath(journal.to_owned()),
        workspace: StoredPath(workspace.to_owned()),
    });
    serde_json::to_string(&callers).unwrap_or_default().into()
}
