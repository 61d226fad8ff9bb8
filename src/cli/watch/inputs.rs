//! Scans the inputs of a run: the state they are in, and where a change to them would show.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::format::Input;
use crate::os;
use crate::plan::View;

/// The length and modification time of a file or a link. A folder has none.
pub type Stamp = Option<(u64, SystemTime)>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dependency {
    Content,
    /// The path is a glob's match, so only its being there counts.
    Existence,
}

/// If two snapshots differ, the pattern has to run again.
pub type Snapshot = BTreeMap<(PathBuf, Dependency), Stamp>;

/// Where to listen for changes. The paths have no links among their parents.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Targets {
    /// Folders in which any change may matter.
    pub folders: BTreeSet<PathBuf>,
    /// Each file, folder and link on the way to an input. Any of them may be created or replaced.
    pub entries: BTreeSet<PathBuf>,
}

#[derive(Default)]
pub struct Scan {
    pub snapshot: Snapshot,
    pub targets: Targets,
}

pub fn scan(inputs: &[Input], view: &View) -> Scan {
    let mut scan = Scan::default();
    // Trees come first, because `add_tree` skips a folder that is among the targets.
    for input in inputs {
        if let Input::Tree(root) = input {
            scan.add_tree(root, view.workspace());
        }
    }
    for input in inputs {
        if let Input::Glob { base, glob } = input {
            scan.add_glob(view, base, glob);
        }
    }
    scan
}

pub fn stamp(path: &Path) -> Stamp {
    let metadata = fs::symlink_metadata(path).ok();
    let metadata = metadata.filter(|metadata| !metadata.is_dir())?;
    Some((metadata.len(), metadata.modified().ok()?))
}

impl Scan {
    fn add_tree(&mut self, root: &Path, workspace: &Path) {
        let mut pending = vec![self.resolve(root)];
        while let Some(path) = pending.pop() {
            let Ok(metadata) = fs::symlink_metadata(&path) else {
                continue;
            };
            self.add_content(&path);
            if metadata.is_symlink() {
                // Following a link to the whole project would make every file an input.
                let target = self.resolve(&path);
                if !workspace.starts_with(&target) && !target.is_symlink() {
                    pending.push(target);
                }
            } else if metadata.is_dir() && self.targets.folders.insert(path.clone()) {
                for entry in fs::read_dir(&path).into_iter().flatten().flatten() {
                    if entry.file_name() != ".git" && entry.file_name() != "node_modules" {
                        pending.push(entry.path());
                    }
                }
            }
        }
    }

    fn add_glob(&mut self, view: &View, base: &Path, glob: &str) {
        let Ok(search) = view.project_glob(base, glob) else {
            return;
        };
        for path in search.matches {
            self.snapshot.insert((path, Dependency::Existence), None);
        }
        // A search follows no link below its start.
        let mut start: Option<(&Path, PathBuf)> = None;
        for folder in &search.searched {
            let below = (start.as_ref())
                .and_then(|(root, real)| Some(real.join(folder.strip_prefix(root).ok()?)));
            let real =
                below.unwrap_or_else(|| start.insert((folder, self.resolve(folder))).1.clone());
            self.targets.folders.insert(real);
        }
    }

    fn add_content(&mut self, path: &Path) {
        let key = (path.to_owned(), Dependency::Content);
        self.snapshot.insert(key, stamp(path));
    }

    /// Follows the links in `path`, which need not exist, and notes each entry on the way.
    fn resolve(&mut self, path: &Path) -> PathBuf {
        let Some(route) = os::follow_links(path, |path| path.read_link().ok()) else {
            return path.to_owned();
        };
        for step in route.steps {
            if step.is_symlink() {
                self.add_content(&step);
            }
            self.targets.entries.insert(step);
        }
        route.end
    }
}
