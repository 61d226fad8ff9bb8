//! The conflicts of an update, over all its records.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::merge::Side;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::plan::{Action, View};

pub struct Conflicts<'a> {
    cx: &'a Context,
    /// The side that `--conflict` chose.
    pub winner: Option<Side>,
    pub paths: BTreeSet<PathBuf>,
    /// The way on from a conflict that has no markers.
    pub hint: Option<&'static str>,
    marked: BTreeSet<PathBuf>,
}

impl<'a> Conflicts<'a> {
    pub fn new(cx: &'a Context, winner: Option<Side>) -> Self {
        Self {
            cx,
            winner,
            paths: BTreeSet::new(),
            hint: Some(
                "each update tries again, until you make the change or settle it with --conflict",
            ),
            marked: BTreeSet::new(),
        }
    }

    /// Other changes to such a file have to wait, as they could land inside the markers.
    pub fn is_marked(&self, path: &Path) -> bool {
        self.marked.contains(path)
    }

    pub fn add_marked(&mut self, view: &View, path: &Path) -> Result<()> {
        self.marked.insert(path.to_owned());
        self.paths.insert(path.to_owned());
        view.report(path, Action::Conflict)
    }

    /// One that markers cannot show. The user's file stays as it is. Returns whether the pattern's
    /// change is still owed.
    pub fn add_unmarked(&mut self, view: &View, path: &Path, reason: Error) -> Result<bool> {
        if self.winner == Some(Side::Yours) {
            return view.report(path, Action::Keep).map(|()| false);
        }
        self.cx
            .console
            .warn(&self.hint.into_iter().fold(reason, Error::hint));
        self.paths.insert(path.to_owned());
        view.report(path, Action::Conflict).map(|()| true)
    }
}
