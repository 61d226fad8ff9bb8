//! One run's changes, from the first write to the moment they are kept or rolled back.

use std::collections::{BTreeSet, HashMap};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::body::{Body, Digest};
use super::command::{Command, Finished};
use super::execute::Execution;
use super::file_info::FileInfo;
use super::journal::{self, Header, JournalEntry, Writer};
use super::lock::{self, WorkspaceLock};
use super::signals::{self, CaughtSignals};
use super::state::{State, StoredPath, Transition};
use super::step::{Node, Step};
use super::store::{self, JournalDir};
use super::untrusted::keeping_stamps;
use super::{disk, recovery};
use crate::console::Unit;
use crate::context::Context;
use crate::error::{IoContext, Result};
use crate::os::environment;
use crate::resources::parallel;
use crate::resources::stop::Rollback;

/// Originals up to this size are read on all cores, a batch at a time. Larger ones are streamed.
const SMALL_BYTES: u64 = 32 << 10;
const BATCH: usize = 256;

/// One that is dropped unfinished is rolled back by the next pat, as after a kill.
pub struct Transaction {
    cx: Context,
    /// `None` for a temporary journal, which is not kept for undo.
    journals: Option<JournalDir>,
    workspace: PathBuf,
    path: PathBuf,
    file: Arc<File>,
    writer: Writer,
    changed: Vec<PathBuf>,
    is_undo: bool,
    _signals: CaughtSignals,
    _rollback: Option<Rollback>,
}

impl Transaction {
    /// Without a lock it can still be rolled back, but not recovered or undone.
    pub fn begin(cx: &Context, lock: Option<&WorkspaceLock>, pattern: &str) -> Result<Self> {
        Self::start(cx, lock, pattern, None)
    }

    pub(super) fn start(
        cx: &Context,
        lock: Option<&WorkspaceLock>,
        pattern: &str,
        undoes: Option<u64>,
    ) -> Result<Self> {
        let signals = CaughtSignals::start();
        let started = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let header = Header {
            version: journal::VERSION,
            pattern: pattern.to_owned(),
            workspace: StoredPath(lock.map_or(&cx.cwd, |lock| &lock.workspace).clone()),
            cwd: StoredPath(cx.cwd.clone()),
            started: started.as_micros() as u64,
            undoes,
        };
        let (path, file) = match lock {
            Some(lock) => {
                let id = format!("{:020}-{}", header.started, std::process::id());
                let path = lock.journals.open_journal(&id);
                let create = || disk::create(&path, &path, 0o600, None);
                let file = store::in_private_folder(&path, create)?;
                // A file system without locks is no error, as for the workspace lock.
                let _ = file.lock();
                (path, file)
            }
            None => {
                let folder = environment::temporary_folder();
                let file = tempfile::tempfile().cannot("create a file in", &folder)?;
                (folder, file)
            }
        };
        let file = Arc::new(file);
        Ok(Self {
            cx: cx.clone(),
            journals: lock.map(|lock| lock.journals.clone()),
            writer: Writer::new(Arc::clone(&file), &path, &header)?,
            workspace: header.workspace.0,
            path,
            file,
            changed: Vec::new(),
            is_undo: undoes.is_some(),
            _signals: signals,
            _rollback: lock.map(|_| Rollback::prepare(&cx.cwd)),
        })
    }

    /// Records the steps, then applies them. After an error, only [`Self::roll_back`] may follow.
    pub fn apply(&mut self, mut steps: Vec<Step>) -> Result<()> {
        if steps.is_empty() {
            return Ok(());
        }
        #[cfg(windows)]
        super::windows::require_link_right(&steps)?;
        let total = Some(steps.len() as u64);
        let progress = self.cx.console.progress("writing", total, Unit::Files);
        self.record(&mut steps)?;
        let execution = Execution {
            progress: &*progress,
            interruptible: true,
        };
        keeping_stamps(&self.cx, &steps, self.is_undo, || execution.take(&steps))?;
        self.changed.extend(steps.into_iter().map(|step| step.path));
        Ok(())
    }

    fn record(&mut self, steps: &mut [Step]) -> Result<()> {
        let mut originals = HashMap::new();
        for batch in steps.chunks(BATCH) {
            for (step, read) in batch.iter().zip(parallel::map(batch, read_ahead)) {
                let (original, after) = read?;
                let before = match step.found {
                    Some(found) if found.is_file() => {
                        let (digest, copy) = match original {
                            Some((bytes, digest)) => (digest, self.writer.save_bytes(&bytes)?),
                            None => self.writer.save(&Body::file(&step.path, found.len))?,
                        };
                        originals.insert(step.path.clone(), copy);
                        State::file(found.mode, found.len, digest)
                    }
                    found => State::on_disk(&step.path, found)?,
                };
                self.writer.record(&JournalEntry::Change(Transition {
                    path: StoredPath(step.path.clone()),
                    before,
                    owner: step.found.and_then(|found| found.owner),
                    after,
                }))?;
            }
        }
        self.writer.flush()?;
        if originals.is_empty() {
            return Ok(());
        }
        // A file that is moved or copied may be gone or changed by the time its content is needed.
        for step in steps {
            if let Node::File { body, .. } = &mut step.node
                && let Body::File { path: source, .. } = body
                && *source != step.path
                && let Some(copy) = originals.get(source)
            {
                *body = copy.clone();
            }
        }
        if self.journals.is_some() {
            disk::make_durable(std::slice::from_ref(&self.path))?;
        }
        Ok(())
    }

    /// Runs a command. The outer error ends the transaction; the inner one is the command's own.
    ///
    /// What it does to the run's files, as a formatter would, counts as part of the run and not
    /// as a later edit that stands in the way of undo.
    pub fn run(&mut self, command: Command) -> Result<Result<Finished>> {
        let program = self.program_of(&command);
        self.writer.record(&JournalEntry::Command(program))?;
        self.writer.flush()?;
        let paths: BTreeSet<&Path> = self.changed.iter().map(PathBuf::as_path).collect();
        let look = |path: &&Path| FileInfo::at(path).ok().flatten();
        let before: Vec<_> = paths.iter().map(look).collect();
        let finished = command.run(
            self.cx.interactive,
            &lock::callers_with(&self.path, &self.workspace),
        );
        for (path, before) in paths.iter().zip(before) {
            let found = look(path);
            if found != before
                && let Ok(state) = State::on_disk(path, found)
            {
                let path = StoredPath(path.to_path_buf());
                self.writer
                    .record(&JournalEntry::AfterCommand { path, state })?;
            }
        }
        self.writer.flush()?;
        signals::check_interrupt()?;
        Ok(finished)
    }

    /// All that the journal keeps of a command, since the rest may hold a secret.
    fn program_of(&self, command: &Command) -> String {
        let argv = command
            .argv
            .iter()
            .map(|word| self.cx.secrets.mask_output(word));
        let line = Command::line(&Vec::from_iter(argv));
        // On Windows a backslash is a part of a path, not an escape.
        let line = match cfg!(windows) {
            true => line.replace('\\', "/"),
            false => line,
        };
        let program = shlex::Shlex::new(&line).find(|word| !word.contains('='));
        program.unwrap_or_default()
    }

    /// Keeps the changes, and the journal for undo.
    pub fn commit(&self) -> Result<()> {
        signals::check_interrupt()?;
        match &self.journals {
            Some(journals) if !self.changed.is_empty() => journals.archive(&self.path),
            _ => self.discard_journal(),
        }
    }

    pub(super) fn discard_journal(&self) -> Result<()> {
        match self.journals {
            Some(_) => disk::remove_file(&self.path),
            None => Ok(()),
        }
    }

    /// Gives the number of paths that were put back.
    pub fn roll_back(self) -> Result<usize> {
        recovery::roll_back(&self.cx, self.journals.as_ref(), self.file, &self.path)
    }
}

/// The content that a step replaces, with its digest.
type Original = (Vec<u8>, Digest);

/// The original if it is small, and the state after the step.
fn read_ahead(step: &Step) -> Result<(Option<Original>, State)> {
    signals::check_interrupt()?;
    let mut original = None;
    if let Some(found) = step.found
        && found.is_file()
        && found.len <= SMALL_BYTES
    {
        let mut bytes = Vec::with_capacity(found.len as usize);
        let digest = Body::file(&step.path, found.len).stream_digest(|piece| {
            bytes.extend_from_slice(piece);
            Ok(())
        })?;
        original = Some((bytes, digest));
    }
    Ok((original, State::of(&step.node)?))
}
