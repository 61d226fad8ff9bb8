//! Finds a work tree's git folders without opening the repository.

use std::fs;
use std::path::{Path, PathBuf};

#[cfg(unix)]
use crate::os::environment;

/// The folders of a repository. They need not exist.
#[derive(Clone, Debug)]
pub struct Repository {
    pub work_tree: PathBuf,
    /// `.git`, or the folder that a `.git` file points to.
    pub git_dir: PathBuf,
    /// What linked work trees share: the config, hooks and objects. Otherwise it is `git_dir`.
    pub common_dir: PathBuf,
}

impl Repository {
    /// The repository whose work tree holds `folder`.
    pub fn around(folder: &Path) -> Option<Self> {
        folder.ancestors().find_map(Self::at)
    }

    /// The repository whose work tree is `folder`.
    pub fn at(folder: &Path) -> Option<Self> {
        let dot_git = folder.join(".git");
        let git_dir = if dot_git.metadata().ok()?.is_dir() {
            dot_git
        } else {
            let line = read_line(&dot_git)?;
            real_path(folder.join(line.strip_prefix("gitdir:")?.trim_start()))
        };
        Some(Self::new(folder, git_dir))
    }

    pub fn new(work_tree: &Path, git_dir: PathBuf) -> Self {
        let common_dir = match read_line(&git_dir.join("commondir")) {
            Some(path) => real_path(git_dir.join(path)),
            None => git_dir.clone(),
        };
        Self {
            work_tree: work_tree.to_owned(),
            git_dir,
            common_dir,
        }
    }

    /// The branch that is checked out.
    pub(super) fn branch(&self) -> Option<String> {
        let head = read_line(&self.git_dir.join("HEAD"))?;
        Some(head.strip_prefix("ref: refs/heads/")?.to_owned())
    }

    /// Whether the user owns it. As for git, `sudo` does not change who the user is.
    #[cfg(unix)]
    pub(super) fn is_owned(&self) -> bool {
        use std::os::unix::fs::MetadataExt;
        let user = rustix::process::geteuid().as_raw();
        let sudo_user = || environment::text("SUDO_UID")?.parse::<u32>().ok();
        [&self.work_tree, &self.git_dir].iter().all(|path| {
            path.metadata().is_ok_and(|metadata| {
                metadata.uid() == user || (user == 0 && sudo_user() == Some(metadata.uid()))
            })
        })
    }

    #[cfg(not(unix))]
    pub(super) fn is_owned(&self) -> bool {
        [&self.work_tree, &self.git_dir]
            .iter()
            .all(|path| gix::sec::identity::is_path_owned_by_current_user(path).unwrap_or(false))
    }
}

/// Whether git would take `folder` for a git folder, whatever its name.
pub fn is_git_dir(folder: &Path) -> bool {
    let has = |name| folder.join(name).symlink_metadata().is_ok();
    has("HEAD") && (has("commondir") || (has("objects") && has("refs")))
}

pub(super) fn real_path(path: PathBuf) -> PathBuf {
    gix::path::realpath(&path).unwrap_or(path)
}

fn read_line(file: &Path) -> Option<String> {
    // Opening a pipe would block.
    if !file.is_file() {
        return None;
    }
    Some(fs::read_to_string(file).ok()?.trim_end().to_owned())
}
