//! Decides whether the last run can be taken back, and reports it like any other run.

use std::path::{Path, PathBuf};

use super::report::{Action, Change, Report};
use super::{paths, workspace};
use crate::apply::{self, FileInfo, Step, Undo};
use crate::context::Context;
use crate::error::{Error, Kind, Result};
use crate::os::Slashed;

/// Gives no report if a run that died was rolled back instead: that is the one the user means.
pub fn undo(cx: &Context, dry_run: bool, force: bool) -> Result<Option<Report>> {
    let project = workspace::project_root(cx, &cx.cwd);
    let here = project.as_deref().unwrap_or(&cx.cwd);
    if apply::recover(cx, || here.to_owned())? {
        return Ok(None);
    }
    // Outside a project, the user may have stepped into a folder that the run made.
    let is_here = |theirs: &Path| {
        theirs == here
            || (project.is_none() && here.starts_with(theirs) && !workspace::holds_home(cx, theirs))
    };
    let Some(undo) = Undo::prepare(cx, here, is_here, force)? else {
        let message = format!("there is no run to undo in {}", here.slashed());
        return Err(Error::failed(message).hint("run this where you ran the pattern"));
    };
    let refusal = |paths: &[PathBuf], reason: &str| {
        let paths: Vec<_> = paths.iter().map(|p| paths::shown(p, &cx.cwd)).collect();
        let (pattern, paths) = (&undo.pattern, paths.join("\n  "));
        let message = format!("cannot undo {pattern}: {reason}:\n  {paths}");
        Error::new(Kind::Conflict, message)
    };
    if !force && !undo.reversal.edited.is_empty() {
        let error = refusal(&undo.reversal.edited, "that would discard later changes to");
        return Err(error.hint("pass --force to discard them"));
    } else if !undo.reversal.blocked.is_empty() {
        let error = refusal(
            &undo.reversal.blocked,
            "other files have taken the place of",
        );
        return Err(error.hint("move them out of the way"));
    }
    let report = Report {
        dry_run,
        changes: changes(&undo.reversal.steps),
        ..Report::default()
    };
    let notes = leftovers(cx, &undo);
    cx.console.note(&format!("undoing {}", undo.pattern));
    if !dry_run {
        undo.carry_out(cx)?;
    }
    notes.iter().for_each(|note| cx.console.note(note));
    Ok(Some(report))
}

fn changes(steps: &[Step]) -> Vec<Change> {
    let change = |(index, step): (usize, &Step)| {
        let action = match (step.found, step.node.kind()) {
            (None, _) => Action::Create,
            (_, None) => Action::Remove,
            _ => Action::Edit,
        };
        let is_folder = step.node.is_folder()
            || (action == Action::Remove && step.found.is_some_and(FileInfo::is_folder));
        let next = steps.get(index + 1);
        let holds_more = next.is_some_and(|next| next.path.starts_with(&step.path));
        (!(is_folder && holds_more) || action == Action::Edit).then(|| Change {
            action,
            path: step.path.clone(),
            is_folder,
        })
    };
    steps.iter().enumerate().filter_map(change).collect()
}

fn leftovers(cx: &Context, undo: &Undo) -> Vec<String> {
    let occupied = &undo.reversal.occupied;
    let is_outermost = |folder: &&PathBuf| !occupied.iter().any(|o| folder.parent() == Some(o));
    let stays = |folder: &PathBuf| {
        let reason = match cfg!(windows) && occupied.contains(&cx.cwd) && cx.cwd.starts_with(folder)
        {
            true => "Windows cannot remove the current folder",
            false => "it holds files that pat did not write",
        };
        format!("{} stays: {reason}", paths::shown(folder, &cx.cwd))
    };
    let mut notes: Vec<_> = occupied.iter().filter(is_outermost).map(stays).collect();
    let programs: indexmap::IndexSet<&str> = undo.programs.iter().map(String::as_str).collect();
    if !programs.is_empty() {
        let programs = Vec::from_iter(programs).join(", ");
        notes.push(format!(
            "pat cannot reverse what the run's commands did ({programs})"
        ));
    }
    notes
}
