//! A script's commands, and what becomes of the script when one is listed but not run.

use rquickjs::Ctx;

use super::failure::throw;
use super::node;
use super::state::{host, state};
use crate::error::{Error, Kind};
use crate::plan::{Command, Finished};

/// Applies the plan so far and runs `command`. `None` if it was only listed.
pub fn run_command(ctx: &Ctx<'_>, mut command: Command) -> rquickjs::Result<Option<Finished>> {
    if command.env.is_none() {
        command.env = node::process::changed_environment(ctx)?;
    }
    let finished = host(ctx).view.run(command);
    let finished = finished.map_err(|error| throw(ctx, error))?;
    if finished.is_none() {
        state(ctx).skipped_command.set(true);
    }
    Ok(finished)
}

/// To be thrown when the script looks at the result of a command that did not run.
pub fn needs_result(ctx: &Ctx<'_>) -> rquickjs::Error {
    throw(ctx, cut_short(ctx, None))
}

/// Ends a preview with a note, and a run without commands with an error.
pub fn cut_short(ctx: &Ctx<'_>, symptom: Option<&Error>) -> Error {
    let mut message = "the script needs the result of a command that was not run".to_owned();
    if let Some(symptom) = symptom {
        message += &format!(" ({symptom})");
    }
    if host(ctx).view.is_dry_run() {
        return Error::new(
            Kind::PreviewEnded,
            format!("the preview ends here: {message}"),
        );
    }
    Error::failed(message).hint("run it without --no-commands")
}
