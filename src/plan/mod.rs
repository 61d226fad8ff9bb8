//! An in-memory overlay of the workspace, which generators read and write through.
//!
//! A [`Plan`] is the one object of a run. Generators get a [`View`] of it, which enforces
//! confinement and trust. The plan is handed to `apply` before each command and at the
//! end, so dry run, diff, conflicts and undo hold for every format.

mod commands;
mod confine;
mod conflict;
mod diff;
mod finish;
mod glob;
mod hooks;
mod inputs;
mod merges;
#[cfg(all(test, unix))]
mod model;
mod only;
mod open_merges;
mod overlay;
mod paths;
mod pointers;
mod prepare;
mod private;
mod records;
mod report;
mod settings;
mod snapshot;
mod spellings;
mod state;
mod syntax_checks;
mod targets;
mod trust;
mod undo;
mod view;
mod workspace;
mod write;

pub use crate::apply::{
    Body, Command, FileKind, Finished, Node, ScratchEntry, default_mode, interrupted, is_executable,
};
pub use conflict::{Conflict, ConflictResolver, HookDecision, Resolution, UntrustedHook};
pub use diff::patch_between;
pub use hooks::{Hook, Script};
pub use inputs::{Inputs, Past};
pub use paths::{normalize, relative, shown};
pub use prepare::holds_the_same;
pub use private::private_mode;
pub use report::{Action, Report};
pub use settings::{Exists, Settings};
pub use state::Plan;
pub use trust::{Access, RemoteSource, planted_in};
pub use undo::undo;
pub use view::{Stat, View};
pub use workspace::{project_root, recover, resolve, work_tree};
pub use write::{Content, Write};
