//! What a run read, asked and rendered, which its plan does not say.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::{Asked, Edit, Migration, Pattern, Secrecy};
use crate::answers::{Answers, Resolved};
use crate::context::Context;
use crate::plan::Command;

/// Filled by all the runs of one plan. It is kept even if a run fails.
#[derive(Default)]
pub struct Receipt {
    /// From `say` steps. They are shown once the files are written.
    pub messages: RefCell<Vec<String>>,
    /// Whether a `fail` step has ended a run.
    pub met_fail_step: Cell<bool>,
    /// The files that the result depends on, for `--watch`.
    pub inputs: RefCell<Vec<Input>>,
    /// The template that each rendered path came from.
    pub rendered: RefCell<HashMap<PathBuf, PathBuf>>,
    /// For each run, what the user typed at the terminal.
    pub typed: RefCell<Vec<Answers>>,
    /// All the answers of the latest run.
    pub answers: RefCell<Resolved>,
    /// If that run had a secret, how much of each path depends on it.
    pub secrecy: RefCell<Option<HashMap<PathBuf, Secrecy>>>,
    /// The patterns that `use` reached.
    pub used: RefCell<Vec<Pattern>>,
    /// In a tracked run, each edit with the text that its file had.
    pub before_edits: RefCell<Vec<(Edit, String)>>,
    /// In a snapshot, the steps that would change the project's own files.
    pub edits: RefCell<Vec<Edit>>,
    /// Each path that a step wrote, with that path as the step spells it.
    pub written_as: RefCell<HashMap<PathBuf, String>>,
    /// The items of the lists that are being gone through, the outermost first.
    pub current_items: RefCell<Vec<String>>,
    /// For each path that was rendered for an item, those items.
    pub items: RefCell<HashMap<PathBuf, Vec<String>>>,
    /// The paths that the pattern excludes. An update leaves them as they are.
    pub excluded: RefCell<Vec<Exclusion>>,
    /// A template's tasks, which are to run after an update unless they shape its files.
    pub update_tasks: RefCell<Vec<Command>>,
    /// The other commands that are to run after an update.
    pub update_commands: RefCell<Vec<Command>>,
    /// Those that are to run before it changes a file.
    pub commands_before_update: RefCell<Vec<Command>>,
    /// What to show after an update.
    pub update_messages: RefCell<Vec<String>>,
    /// In an update, the migrations of the patterns that it has reached.
    pub migrations: RefCell<Vec<Migration>>,
    /// The recorded answers that those which are due read or forget.
    pub migrated_answers: RefCell<HashSet<String>>,
    /// In an update, the questions that it came to.
    pub asked: RefCell<Vec<Asked>>,
}

pub type Exclusion = Box<dyn Fn(&Path) -> bool>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// A file, or a folder with all that is in it.
    Tree(PathBuf),
    Glob {
        base: PathBuf,
        glob: String,
    },
}

impl Receipt {
    pub fn depend_on(&self, input: Input) {
        let mut inputs = self.inputs.borrow_mut();
        if !inputs.contains(&input) {
            inputs.push(input);
        }
    }

    pub fn secrecy_of(&self, path: &Path) -> Secrecy {
        match &*self.secrecy.borrow() {
            Some(known) => known.get(path).copied().unwrap_or(Secrecy::Path),
            None => Secrecy::Public,
        }
    }

    pub fn say_all(&self, cx: &Context) {
        for message in self.messages.take() {
            cx.console
                .say(&format!("{}\n", message.trim_end_matches(['\r', '\n'])));
        }
    }
}
