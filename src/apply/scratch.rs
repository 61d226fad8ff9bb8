//! Temporary files for hooks, outside the workspace.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::error::{IoContext, Result};
use crate::os::{self, environment};

/// A temporary folder that only the user can read. Dropping this removes it.
pub struct Scratch(TempDir);

/// What [`Scratch::fill`] puts at a path.
pub enum ScratchEntry {
    Folder,
    File {
        bytes: Vec<u8>,
        mode: Option<u32>,
    },
    /// What is there stays.
    Unchanged,
}

impl Scratch {
    /// A new folder at `path`, whose name the caller has made unguessable.
    pub fn at(path: &Path) -> Result<Self> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let builder = builder
            .prefix(path.file_name().unwrap_or_default())
            .rand_bytes(0);
        let made = builder.tempdir_in(path.parent().unwrap_or(path));
        made.map(Self).cannot("create", path)
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Makes the folder hold these entries and nothing else but `.git`.
    pub fn fill(&self, entries: &BTreeMap<PathBuf, ScratchEntry>) -> Result<()> {
        self.prune(Path::new(""), entries)?;
        for (relative, entry) in entries {
            let path = self.path().join(relative);
            match entry {
                ScratchEntry::Folder => fs::create_dir_all(&path).cannot("create", &path)?,
                ScratchEntry::File { bytes, mode } => {
                    write_new(&path, bytes, *mode).cannot("write", &path)?;
                }
                ScratchEntry::Unchanged => {}
            }
        }
        Ok(())
    }

    /// Removes what is not among `entries`, or is about to be written again.
    fn prune(&self, relative: &Path, entries: &BTreeMap<PathBuf, ScratchEntry>) -> Result<()> {
        let folder = self.path().join(relative);
        for child in fs::read_dir(&folder).cannot("read", &folder)? {
            let child = child.cannot("read", &folder)?;
            let (path, relative) = (child.path(), relative.join(child.file_name()));
            let is_folder = child.file_type().cannot("read", &path)?.is_dir();
            match entries.get(&relative) {
                _ if child.file_name() == ".git" => {}
                Some(ScratchEntry::Unchanged) => {}
                Some(ScratchEntry::Folder) if is_folder => self.prune(&relative, entries)?,
                _ if is_folder => fs::remove_dir_all(&path).cannot("remove", &path)?,
                _ => fs::remove_file(&path).cannot("remove", &path)?,
            }
        }
        Ok(())
    }

    /// A new folder, and the path in it that has the last name of `like`.
    fn new(like: &Path) -> Result<(Self, PathBuf)> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let made = builder.prefix("pat-").tempdir();
        let scratch = Self(made.cannot("create a folder in", &environment::temporary_folder())?);
        let folder = scratch.0.path();
        let real = os::real_path(folder).cannot("read", folder)?;
        Ok((
            scratch,
            real.join(like.file_name().unwrap_or("template".as_ref())),
        ))
    }

    pub fn with_file(name: &Path, text: &str) -> Result<(Self, PathBuf)> {
        let (scratch, file) = Self::new(name)?;
        fs::write(&file, text).cannot("write", &file)?;
        Ok((scratch, file))
    }

    pub fn with_copy(folder: &Path) -> Result<(Self, PathBuf)> {
        let (scratch, copy) = Self::new(folder)?;
        copy_folder(folder, &copy)?;
        Ok((scratch, copy))
    }
}

#[cfg_attr(not(unix), allow(unused_variables))]
fn write_new(path: &Path, bytes: &[u8], mode: Option<u32>) -> std::io::Result<()> {
    let mut options = fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode.unwrap_or(0o666));
    let mut file = options.write(true).create_new(true).open(path)?;
    std::io::Write::write_all(&mut file, bytes)
}

/// Links stay links, so that nothing is read from outside `from`.
fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir(to).cannot("create", to)?;
    for entry in fs::read_dir(from).cannot("read", from)? {
        let entry = entry.cannot("read", from)?;
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        let kind = entry.file_type().cannot("read", &from)?;
        if kind.is_dir() && entry.file_name() != ".git" {
            copy_folder(&from, &to)?;
        } else if kind.is_file() {
            fs::copy(&from, &to).cannot("copy", &from)?;
        } else if kind.is_symlink() {
            let target = fs::read_link(&from).cannot("read", &from)?;
            #[cfg(unix)]
            std::os::unix::fs::symlink(target, &to).cannot("create", &to)?;
            #[cfg(windows)]
            super::windows::make_link(&to, &target).cannot("create", &to)?;
        }
    }
    Ok(())
}

/// Removes what a failed hook left in a folder that this run made, so that a rollback can remove
/// the folder. What cannot be removed stays, and the rollback reports it.
pub fn clear_folder(folder: &Path) {
    if !fs::symlink_metadata(folder).is_ok_and(|found| found.is_dir()) {
        return;
    }
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let _ = match entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            true => fs::remove_dir_all(entry.path()),
            false => fs::remove_file(entry.path()),
        };
    }
}
