//! The end of a run: what is left is applied or previewed, or everything is rolled back.

use std::io::ErrorKind;
use std::path::Path;

use super::report::Report;
use super::state::Plan;
use super::{diff, workspace};
use crate::apply::{self, Step, Transaction};
use crate::error::{Error, Kind, Result};

impl Plan {
    /// Ends the run, given how its generator ended: applies the rest, or rolls everything back.
    /// A report that is not empty should be shown even if there is an error too.
    pub fn finish(&self, outcome: Result<()>) -> (Report, Result<()>) {
        let failure = self.state().failure.clone();
        let outcome = match (failure, outcome) {
            (Some(failure), Err(error)) if error.kind == failure.kind => Err(error),
            (Some(failure), _) => Err(failure),
            (None, outcome) => apply::check_interrupt().and(outcome),
        };
        let ended = if self.settings.dry_run {
            self.preview(outcome)
        } else {
            self.conclude(outcome)
        };
        let transaction = self.state().transaction.take();
        let log = std::mem::take(&mut self.state().log);
        let (mut report, result) = match ended {
            Ok(result) => (log.into_report(), result),
            Err(error) => (Report::default(), Err(self.roll_back(transaction, error))),
        };
        self.state().lock = None;
        if result.is_ok() && report.changes.is_empty() && !self.only.is_everything() {
            let warning = Error::failed("--only matches none of the pattern's files");
            let hint = "--dry-run without it lists them";
            self.cx.console.warn(&warning.hint(hint));
        }
        report.dry_run = self.settings.dry_run;
        report.commands_skipped = !self.settings.commands;
        (report, result)
    }

    /// An outer error needs a rollback. After an inner one, such as a failed command, the files stay.
    fn conclude(&self, outcome: Result<()>) -> Result<Result<()>> {
        let outcome = match outcome {
            Err(error) if error.kind == Kind::PreviewEnded => self.end_early(&error),
            Err(error) if error.kind != Kind::CommandFailed => return Err(error),
            outcome => outcome,
        };
        self.apply(self.prepare()?.0)?;
        if let Some(transaction) = &self.state().transaction {
            transaction.commit()?;
        }
        let wrote = !self.state().log.applied.is_empty();
        Ok(outcome.map_err(|error| {
            if wrote {
                error.hint("the files written so far stay; `pat undo` takes them back")
            } else {
                error
            }
        }))
    }

    fn preview(&self, outcome: Result<()>) -> Result<Result<()>> {
        let skipped_a_command = !self.state().log.commands.is_empty();
        outcome.or_else(|error| match (error.kind, error.io) {
            (Kind::PreviewEnded, _) => self.end_early(&error),
            (_, Some(ErrorKind::NotFound)) if skipped_a_command => {
                self.end_early(&error.context("the preview ends here, as it ran no command"))
            }
            _ => Err(error),
        })?;
        let (steps, conflicts) = self.prepare()?;
        if self.settings.keep_diff {
            let patch = self.patch(&steps)?;
            self.state().log.diff = patch;
        }
        Ok(match conflicts {
            // At a terminal, the real run would ask rather than fail.
            Some(conflicts) if self.resolver.is_some() => {
                self.cx.console.warn(&conflicts);
                Ok(())
            }
            conflicts => conflicts.map_or(Ok(()), Err),
        })
    }

    /// `git apply` reads paths from the top of the work tree, and without one from where it is.
    fn patch(&self, steps: &[Step]) -> Result<Vec<u8>> {
        let cwd = self.cx.cwd.as_path();
        let holds_all = |top: &&Path| {
            let mut files = steps.iter().filter(|step| !step.node.is_folder());
            files.all(|step| step.path.starts_with(top))
        };
        let top = Some(workspace::work_tree(cwd).unwrap_or(cwd)).filter(holds_all);
        let top = top.unwrap_or(self.workspace());
        diff::patch(steps, top, &self.cx.secrets)
    }

    fn end_early(&self, reason: &Error) -> Result<()> {
        self.cx.console.note(&reason.message);
        Ok(())
    }

    fn roll_back(&self, transaction: Option<Transaction>, error: Error) -> Error {
        match transaction.map(Transaction::roll_back) {
            Some(Ok(1..)) => self.cx.console.note("rolled back what pat had written"),
            Some(Err(trouble)) => self.cx.console.warn(&trouble),
            _ => {}
        }
        error
    }
}
