//! Finds the places that belong to git although their name is not `.git`.

use std::collections::HashSet;
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::context::git::{GitConfig, Repository, Setting, is_git_dir};
use crate::os::{fold, is_in_git, starts_with};
use crate::plan::paths::normalize;

const GIT_DIR: &str = "part of a repository's git folder";
const HOOKS: &str = "among the repository's git hooks";
const CONFIG: &str = "part of git's config";

/// The names in githooks(5) start with one of these.
const HOOK_PREFIXES: [&str; 12] = [
    "applypatch-",
    "commit-msg",
    "fsmonitor-",
    "p4-",
    "post-",
    "pre-",
    "prepare-",
    "proc-receive",
    "push-to-",
    "reference-",
    "sendemail-",
    "update",
];

/// What a pattern is about to do at a path.
#[derive(Clone, Copy)]
pub struct Change {
    pub removes: bool,
    /// Whether it makes, replaces or removes a symlink, which redirects every path below it.
    pub affects_link: bool,
    pub trusted: bool,
}

/// What is known about the repositories that a run has written in so far.
#[derive(Default)]
pub struct GitFolders {
    inspected: HashSet<PathBuf>,
    places: Vec<Place>,
    /// Whether `places` has those of kind `File`, which only an untrusted pattern needs.
    has_files: bool,
    first_command: Option<SystemTime>,
}

struct Place {
    path: PathBuf,
    kind: PlaceKind,
    reason: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum PlaceKind {
    /// Nothing in it may be written.
    Folder,
    /// A hooks folder that is also the work tree. Only the hooks themselves are protected.
    HooksInWorkTree,
    /// A file of the project or the user that git runs or reads. A trusted pattern may write it.
    File,
}

impl GitFolders {
    /// Call this before each command, which may create a repository or change its config.
    pub fn before_command(&mut self) {
        self.forget();
        // File times come from a coarser clock than `SystemTime::now`, so ask a new file.
        let now = || creation_time(&tempfile::tempfile().ok()?.metadata().ok()?);
        self.first_command = self.first_command.or_else(now);
    }

    /// Whether `path` is a git folder or hooks folder, or lies in one.
    pub fn holds(&mut self, workspace: &Path, path: &Path) -> bool {
        let write = Change {
            removes: false,
            affects_link: false,
            trusted: true,
        };
        is_git_dir(path) || self.protects(workspace, path, write).is_some()
    }

    /// Why `path`, which has no symlink among its folders, may not be changed.
    pub(super) fn protects(
        &mut self,
        workspace: &Path,
        path: &Path,
        change: Change,
    ) -> Option<&'static str> {
        if !change.trusted && !self.has_files {
            self.has_files = true;
            self.forget();
        }
        for folder in path.ancestors().skip(1) {
            if self.inspected.contains(folder) {
                break;
            }
            self.inspected.insert(folder.to_owned());
            self.inspect(folder, workspace);
        }
        let place = self.places.iter().find(|place| place.covers(path, change));
        place.map(|place| place.reason)
    }

    /// Whether `path` is in a `.git` that did not exist before this run's first command.
    pub(super) fn was_made_by_this_run(&self, path: &Path) -> bool {
        let Some(start) = self.first_command else {
            return false;
        };
        let is_new = |path: &Path| {
            let metadata = path.symlink_metadata().ok();
            metadata.and_then(|it| creation_time(&it)) >= Some(start)
        };
        let outermost = path.ancestors().filter(|it| is_in_git(it)).last();
        outermost.is_some_and(|dot_git| {
            // Where only modification times are kept, an old repository shows in its old entries.
            let mut entries = fs::read_dir(dot_git).into_iter().flatten().flatten();
            is_new(dot_git) && entries.all(|entry| is_new(&entry.path()))
        })
    }

    fn forget(&mut self) {
        self.inspected.clear();
        self.places.clear();
    }

    fn inspect(&mut self, folder: &Path, workspace: &Path) {
        let repository = Repository::at(folder);
        // People keep linked work trees inside a bare repository.
        let holds_work_tree =
            folder != workspace && workspace.starts_with(folder) && workspace.join(".git").exists();
        let mut places = Vec::new();
        if !holds_work_tree && is_git_dir(folder) {
            places.push((folder.to_owned(), PlaceKind::Folder, GIT_DIR));
        }
        if let Some(repository) = repository {
            places.extend(places_of(&repository, self.has_files));
        }
        for (path, kind, reason) in places {
            // Both spellings count, since a pattern could replace a symlink on the way.
            let mut spellings = vec![normalize(&path)];
            spellings.extend(gix::path::realpath(&path));
            spellings.dedup();
            for path in spellings {
                let is_reachable = starts_with(&path, workspace) || workspace.starts_with(&path);
                if is_reachable && !is_in_git(&path) {
                    self.places.push(Place { path, kind, reason });
                }
            }
        }
    }
}

fn places_of(repository: &Repository, with_files: bool) -> Vec<(PathBuf, PlaceKind, &'static str)> {
    let work_tree = &repository.work_tree;
    let holds_work_tree = |folder: &Path| work_tree.starts_with(normalize(folder));
    let mut places = Vec::new();
    for folder in [&repository.git_dir, &repository.common_dir] {
        if !holds_work_tree(folder) {
            places.push((folder.clone(), PlaceKind::Folder, GIT_DIR));
        }
    }
    let config = GitConfig::of_repository(repository);
    let hooks = match config.get("core.hooksPath").and_then(Setting::path) {
        Some(path) => work_tree.join(path),
        None => repository.common_dir.join("hooks"),
    };
    if with_files {
        let entries = fs::read_dir(&hooks).into_iter().flatten().flatten();
        let links = entries.filter(|entry| entry.file_type().is_ok_and(|it| it.is_symlink()));
        places.extend(links.map(|link| (link.path(), PlaceKind::File, HOOKS)));
        let files = config.files.into_iter();
        places.extend(files.map(|file| (file, PlaceKind::File, CONFIG)));
    }
    if holds_work_tree(&hooks) {
        places.push((hooks, PlaceKind::HooksInWorkTree, HOOKS));
    } else {
        places.push((hooks, PlaceKind::Folder, HOOKS));
    }
    places
}

impl Place {
    fn covers(&self, path: &Path, change: Change) -> bool {
        match self.kind {
            PlaceKind::File if change.trusted => false,
            PlaceKind::Folder | PlaceKind::File => {
                starts_with(path, &self.path)
                    || (change.affects_link && starts_with(&self.path, path))
            }
            PlaceKind::HooksInWorkTree => {
                let name = fold(path.file_name().unwrap_or_default());
                path.parent() == Some(&self.path)
                    && !name.contains('.')
                    && HOOK_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
            }
        }
    }
}

fn creation_time(metadata: &Metadata) -> Option<SystemTime> {
    metadata.created().or_else(|_| metadata.modified()).ok()
}
