//! What the records of one project have in it, so that one does not take away what another needs.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::edits::SharedEdits;
use super::moves::UntrackedFiles;

pub struct Project {
    /// The outputs that the records have once they are updated.
    pub wanted: HashSet<PathBuf>,
    /// Those that `--restore` has written again, and that so lack every edit.
    pub restored: HashSet<PathBuf>,
    /// What they render for each file where a step changes. `None` for one that cannot be rendered.
    pub templates: HashMap<PathBuf, Vec<Option<String>>>,
    pub untracked: UntrackedFiles,
    /// The edits that they have then.
    pub wanted_edits: SharedEdits,
    /// Those that they have at this point of the update.
    pub applied_edits: SharedEdits,
}

impl Project {
    pub fn wants(&self, path: &Path) -> bool {
        self.wanted.contains(path)
    }
}
