//! What a pattern tells `pat update` of its migrations and its questions.

use std::path::PathBuf;
use std::rc::Rc;

use serde_json::Value;

use super::uses::Uses;
use super::{Finder, Pattern, Receipt, Run};
use crate::answers::{Answers, Asker, Kind, Supplied};
use crate::context::{Clock, Context, Seed};
use crate::error::Result;
use crate::plan::{Access, Command, View};
use crate::resources::budget::Budget;
use crate::resources::limits;

/// One migration of a pattern that a run has reached, with all that its steps need.
pub struct Migration {
    pub pattern: Pattern,
    /// The pattern, as [`Pattern::key`] names it.
    pub key: String,
    pub name: String,
    /// The recorded answers at its turn, and those that it sets. `None` if it is not due.
    pub answers: Option<Answers>,
    /// Where its paths start.
    pub base: PathBuf,
    /// Whether that is above the project, because the run made the project's folder.
    pub is_above: bool,
    pub(super) access: Access,
    /// Those of the new version, which `answers` hide.
    pub(super) variables: Rc<Value>,
}

/// How a migration is applied to a project.
pub struct Migrating<'a> {
    /// Off if only its commands are owed.
    pub changes_files: bool,
    /// Whether a step that does not fit the user's files is left out.
    pub yields: bool,
    /// What its paths call their base, if they start above it.
    pub root: Option<&'a str>,
    /// Whether no other record has had this very step, given as text.
    pub is_new: &'a dyn Fn(String) -> bool,
}

/// What is left of a migration once its file steps are planned.
#[derive(Default)]
pub struct Migrated {
    /// From and to, in order. One counts even if there was nothing to move.
    pub moves: Vec<(PathBuf, PathBuf)>,
    /// Each with whether it may fail.
    pub commands: Vec<(Command, bool)>,
    pub messages: Vec<String>,
}

/// A question that a run came to.
pub struct Asked {
    /// Its pattern, as [`Pattern::key`] names it.
    pub key: String,
    pub name: String,
    pub kind: Kind,
    pub state: AnswerState,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AnswerState {
    /// Its condition is false.
    Skipped,
    /// It has its default, and nobody has said so.
    Unanswered,
    Default,
    Other,
}

impl Pattern {
    /// The key of the pattern that a run starts with.
    pub const MAIN: &'static str = ".";

    /// What a record calls a pattern that `use` reached, in any version of its source.
    pub fn key(&self) -> &str {
        match self.name.as_str() {
            "" => &self.source.name,
            name => name,
        }
    }

    /// Its key, and then those that it had in earlier versions.
    pub fn keys(&self) -> Vec<String> {
        let former = self.format.former_names(self);
        [self.key().to_owned()].into_iter().chain(former).collect()
    }
}

impl Migration {
    pub fn access(&self) -> &Access {
        &self.access
    }

    /// Adds its file steps to the plan of `view`.
    pub fn apply(
        &self,
        how: &Migrating,
        (cx, view, finder): (&Context, &View, &dyn Finder),
        (clock, seed): (&Clock, &Seed),
    ) -> Result<Migrated> {
        let run = Run {
            cx,
            view: view.with_access(self.access.clone()),
            asker: Asker::new(cx, Supplied::default()),
            clock,
            seed,
            dest: self.base.clone(),
            dest_given: true,
            argv: vec![self.pattern.full_name()],
            finder,
            receipt: &Receipt::default(),
            callers: Vec::new(),
            uses: &Uses::default(),
            update: None,
        };
        Budget::new(limits::SCRIPT_TIME).apply(|| self.pattern.format.migrate(self, how, &run))
    }
}
