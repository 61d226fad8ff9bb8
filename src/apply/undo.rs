//! Takes back the last finished run, in a transaction of its own.

use std::fs;
use std::path::Path;

use super::journal::{Header, Reader};
use super::lock::WorkspaceLock;
use super::revert::{self, Reason, Reversal};
use super::store::JournalDir;
use super::transaction::Transaction;
use super::{disk, recovery, signals};
use crate::context::Context;
use crate::error::{Error, IoContext, Result};
use crate::os::Slashed;

/// An undo that is worked out, but not yet done. It holds its workspace's lock.
pub struct Undo {
    pub pattern: String,
    /// The programs that the run started.
    pub programs: Vec<String>,
    pub reversal: Reversal,
    lock: WorkspaceLock,
    number: u64,
}

impl Undo {
    /// For the newest run that was started in the current folder, or in a workspace that `is_here`.
    pub fn prepare(
        cx: &Context,
        workspace: &Path,
        is_here: impl Fn(&Path) -> bool,
        discard_edits: bool,
    ) -> Result<Option<Self>> {
        let Some((_, header)) = newest(cx, workspace, &is_here)? else {
            return Ok(None);
        };
        let lock = WorkspaceLock::wait(cx, &header.workspace.0)?;
        if recovery::recover_locked(cx, &lock)? {
            let error = Error::failed("the last run did not finish, and is now rolled back");
            return Err(error.hint("run `pat undo` again to take back the one before it"));
        }
        // Other runs may have come and gone during the wait.
        let Some((number, _)) = newest_on(cx, &lock.journals, &is_here)? else {
            return Ok(None);
        };
        let path = lock.journals.run(number);
        let damaged =
            |error: Error| error.hint(format!("to skip this run, remove {}", path.slashed()));
        let cut_short = || damaged(Error::failed("the journal of the last run is damaged"));
        let (header, reader) = Reader::at(&path)?.ok_or_else(cut_short)?;
        let history = reader.history()?;
        if history.valid_len != fs::metadata(&path).cannot("read", &path)?.len() {
            return Err(cut_short());
        }
        Ok(Some(Self {
            reversal: Reversal::of(&history, Reason::Undo { discard_edits }).map_err(damaged)?,
            pattern: header.pattern,
            programs: history.programs,
            lock,
            number,
        }))
    }

    pub fn carry_out(self, cx: &Context) -> Result<()> {
        let mut transaction =
            Transaction::start(cx, Some(&self.lock), &self.pattern, Some(self.number))?;
        let restored = revert::restored_files(&self.reversal.steps);
        let done = transaction
            .apply(self.reversal.steps)
            .and_then(|()| disk::make_durable(&restored))
            .and_then(|()| signals::check_interrupt())
            .and_then(|()| disk::remove_file(&self.lock.journals.run(self.number)));
        if done.is_ok() {
            // If it stays, the next pat sees that this undo succeeded and removes it.
            let _ = transaction.discard_journal();
        } else if let Err(error) = transaction.roll_back() {
            cx.console.warn(&error);
        }
        done
    }
}

fn newest(
    cx: &Context,
    workspace: &Path,
    is_here: &impl Fn(&Path) -> bool,
) -> Result<Option<(u64, Header)>> {
    let own = JournalDir::of(cx, workspace);
    let mut runs = Vec::from_iter(newest_on(cx, &own, is_here)?);
    for journals in JournalDir::all(cx)?
        .iter()
        .filter(|journals| journals.key != own.key)
    {
        // Errors in other workspaces' journals are ignored.
        runs.extend(newest_on(cx, journals, is_here).ok().flatten());
    }
    Ok(runs.into_iter().max_by_key(|(_, header)| header.started))
}

fn newest_on(
    cx: &Context,
    journals: &JournalDir,
    is_here: &impl Fn(&Path) -> bool,
) -> Result<Option<(u64, Header)>> {
    for number in journals.runs()?.into_iter().rev() {
        if let Some((header, _)) = Reader::at(&journals.run(number))?
            && (header.cwd.0 == cx.cwd || is_here(&header.workspace.0))
        {
            return Ok(Some((number, header)));
        }
    }
    Ok(None)
}
