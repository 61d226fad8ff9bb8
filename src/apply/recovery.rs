//! Rolls back a run that did not finish: this one after a failure, or one that died.
//!
//! A rollback keeps no journal of its own. If it is cut short it starts over, and finds less to do.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::disk;
use super::execute::Execution;
use super::journal::{Header, Reader};
use super::lock::{self, WorkspaceLock};
use super::revert::{self, Reason, Reversal};
use super::signals::{self, CaughtSignals};
use super::store::{self, JournalDir};
use super::untrusted::keeping_stamps;
use crate::console::Unit;
use crate::context::Context;
use crate::error::{Error, IoContext, Result};
use crate::os::Slashed;

/// Rolls back the dead runs that wrote in or around `workspace`, or were started where pat is now.
/// Says whether there was one, not counting an undo.
pub fn recover(cx: &Context, workspace: impl Fn() -> PathBuf) -> Result<bool> {
    let mut recovered = false;
    // Where the state folder cannot be read, a run that wants to write will say so.
    for journal in store::open_journals(cx).unwrap_or_default() {
        if lock::is_alive(&journal) != Some(false) {
            continue;
        }
        let workspace = &workspace();
        let theirs = match Reader::at(&journal) {
            _ if JournalDir::of(cx, workspace).owns(&journal) => workspace.to_owned(),
            Ok(Some((header, _))) if concerns(cx, &header, workspace) => header.workspace.0,
            _ => continue,
        };
        recovered |= recover_locked(cx, &WorkspaceLock::wait(cx, &theirs)?)?;
    }
    Ok(recovered)
}

/// Waits for the workspace's lock, then rolls back whatever a run that died left there.
pub fn lock_workspace(cx: &Context, workspace: &Path) -> Result<WorkspaceLock> {
    let lock = WorkspaceLock::wait(cx, workspace)?;
    recover_locked(cx, &lock)?;
    Ok(lock)
}

fn concerns(cx: &Context, header: &Header, workspace: &Path) -> bool {
    let theirs = &header.workspace.0;
    header.cwd.0 == cx.cwd || theirs.starts_with(workspace) || workspace.starts_with(theirs)
}

pub fn recover_locked(cx: &Context, lock: &WorkspaceLock) -> Result<bool> {
    let mut journals = store::open_journals(cx)?;
    journals
        .retain(|journal| lock.journals.owns(journal) && lock::is_alive(journal) == Some(false));
    journals.sort_unstable();
    let mut recovered = false;
    for path in journals.iter().rev() {
        let _signals = CaughtSignals::start();
        let file = File::options().read(true).write(true).open(path);
        let file = Arc::new(file.cannot("read", path)?);
        let header = Reader::open(Arc::clone(&file), path)?.map(|(header, _)| header);
        roll_back(cx, Some(&lock.journals), file, path)?;
        if let Some(header) = header {
            let (pattern, is_run) = (header.pattern, header.undoes.is_none());
            let what = if is_run { "a run" } else { "an undo" };
            let note = format!("rolled back {what} of {pattern} that did not finish");
            cx.console.note(&note);
            recovered |= is_run;
        }
        signals::check_interrupt()?;
    }
    Ok(recovered)
}

/// Puts back what the journal at `path` changed, and disposes of it. Gives the number of paths.
pub fn roll_back(
    cx: &Context,
    journals: Option<&JournalDir>,
    file: Arc<File>,
    path: &Path,
) -> Result<usize> {
    let opened = Reader::open(Arc::clone(&file), path)?;
    let discard = || journals.map_or(Ok(()), |_| disk::remove_file(path));
    let Some((header, reader)) = opened else {
        return discard().map(|()| 0);
    };
    // An undo succeeds at the moment it removes the run that it takes back.
    if let (Some(journals), Some(number)) = (journals, header.undoes)
        && !journals.run(number).exists()
    {
        return discard().map(|()| 0);
    }
    let attempt = || {
        let history = reader.history()?;
        let reversal = Reversal::of(&history, Reason::Rollback)?;
        restore(cx, &reversal)?;
        let mut holds_originals = false;
        for kept in reversal.edited.iter().chain(&reversal.blocked) {
            let message = format!("{} stays as it is: it has changed since", kept.slashed());
            let mut warning = Error::failed(message);
            if header.undoes.is_none() && history.paths[kept].original.is_some() {
                holds_originals = true;
                warning =
                    warning.hint("`pat undo --force` brings back what it held before the run");
            }
            cx.console.warn(&warning);
        }
        match journals {
            Some(journals) if holds_originals => {
                disk::attempt("write", path, || file.set_len(history.valid_len))?;
                journals.archive(path)?;
            }
            _ => discard()?,
        }
        Ok(reversal.steps.len())
    };
    attempt().map_err(|error: Error| {
        error
            .context(format_args!("cannot roll back {}", header.pattern))
            .hint("the next pat in this folder tries again")
            .hint(format!("to give up, remove {}", path.slashed()))
    })
}

fn restore(cx: &Context, reversal: &Reversal) -> Result<()> {
    let total = Some(reversal.steps.len() as u64);
    let progress = cx.console.progress("rolling back", total, Unit::Files);
    let execution = Execution {
        progress: &*progress,
        interruptible: false,
    };
    keeping_stamps(cx, &reversal.steps, true, || {
        execution.take(&reversal.steps)
    })?;
    disk::make_durable(&revert::restored_files(&reversal.steps))
}
