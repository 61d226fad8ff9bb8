//! The commands that an update runs.

use std::collections::HashSet;
use std::path::PathBuf;

use super::random;
use crate::context::{Context, RandomValues};
use crate::error::{Error, Kind, Result};
use crate::plan::{Access, Command, View};

/// A command that waits until all files are merged, with the rights of its pattern.
pub struct Pending {
    pub command: Command,
    pub access: Access,
    /// As a record may list it.
    pub line: String,
    /// Whether it may fail.
    pub is_optional: bool,
    /// The name of the migration that it is part of.
    pub migration: Option<String>,
}

impl Pending {
    pub fn new(cx: &Context, command: Command, access: &Access, random: &RandomValues) -> Self {
        let line = random::mask(&Command::line(&command.argv), random);
        Self {
            line: cx.secrets.mask_output(&line),
            command,
            access: access.clone(),
            is_optional: false,
            migration: None,
        }
    }
}

/// Runs each command once, however many records name it, until one fails.
#[derive(Default)]
pub struct Runner {
    /// Each with its folder.
    done: HashSet<(Vec<String>, PathBuf)>,
    pub failure: Option<Error>,
}

impl Runner {
    /// Runs the commands of one record. Returns the lines of those that have not succeeded.
    pub fn run(
        &mut self,
        cx: &Context,
        commands: Vec<Pending>,
        view: &View,
    ) -> Result<Vec<String>> {
        let (earlier, mut owed) = (self.done.clone(), Vec::new());
        for pending in commands {
            let key = (pending.command.argv.clone(), pending.command.cwd.clone());
            if earlier.contains(&key) {
                continue;
            } else if self.failure.is_none() {
                let outcome = run(pending.command, &pending.access, view);
                match outcome.map_err(|error| match &pending.migration {
                    Some(name) => error.context(format_args!("migration `{name}`")),
                    None => error,
                }) {
                    Ok(()) => self.done.extend([key]),
                    Err(error) if error.kind == Kind::CommandFailed && pending.is_optional => {
                        cx.console
                            .warn(&error.hint("the step is optional, so the update goes on"));
                    }
                    Err(error) if error.kind == Kind::CommandFailed => self.failure = Some(error),
                    Err(error) => return Err(error),
                }
            }
            owed.extend(self.failure.as_ref().map(|_| pending.line));
        }
        Ok(owed)
    }
}

pub fn run(command: Command, access: &Access, view: &View) -> Result<()> {
    let line = Command::line(&command.argv);
    match view.with_access(access.clone()).run(command) {
        Ok(Some(finished)) if finished.code != Some(0) => {
            Err(Error::new(Kind::CommandFailed, format!("`{line}` failed")))
        }
        Err(error) if error.io.is_some() && error.kind == Kind::Failed => {
            Err(error.with_kind(Kind::CommandFailed))
        }
        outcome => outcome.map(drop),
    }
}
