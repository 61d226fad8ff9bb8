//! Where journals lie in the user's state folder, and how long they stay.
//!
//! ```text
//! journal/open/KEY-ID   a run that is under way, and locked, or that died
//! journal/KEY/N         the finished runs of one workspace
//! journal/KEY/turn-0    the lock of a workspace, or of a folder above one
//! ```

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::body::Body;
use super::journal::Reader;
use super::{disk, execute};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::text::hex;

const KEPT_RUNS: usize = 20;
/// A workspace that saw no run for this long is forgotten.
const KEPT_TIME: Duration = Duration::from_secs(90 * 24 * 60 * 60);
const OPEN: &str = "open";

/// The part of the state folder that belongs to one workspace.
#[derive(Clone, Debug)]
pub struct JournalDir {
    root: PathBuf,
    pub key: String,
}

impl JournalDir {
    pub fn of(cx: &Context, workspace: &Path) -> Self {
        let digest = Body::digest_of(workspace.as_os_str().as_encoded_bytes());
        Self {
            root: root(cx),
            key: hex(&digest[..12]),
        }
    }

    pub fn all(cx: &Context) -> Result<Vec<Self>> {
        Self::all_in(&root(cx))
    }

    fn all_in(root: &Path) -> Result<Vec<Self>> {
        let folders = list(root)?;
        let keys = folders.iter().filter_map(|path| path.file_name()?.to_str());
        let journals = |key: &str| Self {
            root: root.to_owned(),
            key: key.to_owned(),
        };
        Ok(keys.filter(|key| *key != OPEN).map(journals).collect())
    }

    fn folder(&self) -> PathBuf {
        self.root.join(&self.key)
    }

    pub fn lock_file(&self, depth: usize) -> PathBuf {
        self.folder().join(format!("turn-{depth}"))
    }

    pub fn open_journal(&self, id: &str) -> PathBuf {
        self.root.join(OPEN).join(format!("{}-{id}", self.key))
    }

    pub fn owns(&self, open_journal: &Path) -> bool {
        let name = open_journal.file_name().and_then(|name| name.to_str());
        name.is_some_and(|name| name.starts_with(&self.key))
    }

    pub fn run(&self, number: u64) -> PathBuf {
        self.folder().join(number.to_string())
    }

    /// The numbers of the finished runs, oldest first.
    pub fn runs(&self) -> Result<Vec<u64>> {
        let number = |path: &PathBuf| path.file_name()?.to_str()?.parse().ok();
        let mut runs: Vec<_> = list(&self.folder())?.iter().filter_map(number).collect();
        runs.sort_unstable();
        Ok(runs)
    }

    /// Makes an open journal the newest finished run. This rename is the moment a run succeeds.
    pub fn archive(&self, journal: &Path) -> Result<()> {
        let runs = self.runs()?;
        let number = runs.last().map_or(1, |last| last.saturating_add(1));
        disk::rename(journal, &self.run(number))?;
        // What cannot be pruned now will be next time.
        for old in &runs[..(runs.len() + 1).saturating_sub(KEPT_RUNS)] {
            let _ = self.forget(*old);
        }
        // Only about one new workspace in sixteen prunes the others, since that reads them all.
        if runs.is_empty() && self.key.starts_with('0') {
            for journals in Self::all_in(&self.root).unwrap_or_default() {
                let _ = journals.forget_if_unused();
            }
        }
        Ok(())
    }

    /// Fails for the journal of a newer pat, which stays.
    fn forget(&self, number: u64) -> Result<()> {
        let path = self.run(number);
        Reader::at(&path)?;
        disk::remove_file(&path)
    }

    fn forget_if_unused(&self) -> Option<()> {
        let folder = self.folder();
        let unused_for = fs::metadata(&folder)
            .ok()?
            .modified()
            .ok()?
            .elapsed()
            .ok()?;
        (unused_for > KEPT_TIME).then_some(())?;
        let lock = File::open(self.lock_file(0)).ok()?;
        lock.try_lock().ok()?;
        for number in self.runs().ok()? {
            self.forget(number).ok()?;
        }
        fs::remove_dir_all(folder).ok()
    }
}

fn root(cx: &Context) -> PathBuf {
    cx.folders.state.join("journal")
}

/// The journals of all runs that have not finished, in any workspace.
pub fn open_journals(cx: &Context) -> Result<Vec<PathBuf>> {
    list(&root(cx).join(OPEN))
}

fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    use ErrorKind::{NotADirectory, NotFound};
    match execute::children(folder) {
        Err(error) if matches!(error.io, Some(NotFound | NotADirectory)) => Ok(Vec::new()),
        paths => paths,
    }
}

/// Calls `open`, and again with the folder of `path` made if that was missing.
pub fn in_private_folder(path: &Path, open: impl Fn() -> Result<File>) -> Result<File> {
    let opened = match (open(), path.parent()) {
        (Err(error), Some(folder)) if error.io == Some(ErrorKind::NotFound) => {
            disk::make_private_folders(folder).and_then(|()| open())
        }
        (opened, _) => opened,
    };
    opened.map_err(|error: Error| {
        error.hint(match cfg!(any(windows, target_os = "macos")) {
            true => "pat keeps its journal there; PAT_HOME moves it",
            false => "pat keeps its journal there; PAT_HOME or XDG_STATE_HOME moves it",
        })
    })
}
