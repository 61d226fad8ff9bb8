//! Adds the update of each record to one plan.
//!
//! This file renders the two versions of each record, and `changes` plans what follows from them.

mod changes;

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;

use super::commands::{self, Queue};
use super::markers::refuse_markers;
use super::merge::Side;
use super::moves::{self, UntrackedFiles};
use super::record::{Record, Version};
use super::rerun::Rerun;
use super::snapshot::Snapshot;
use super::track::refuse_untrackable;
use super::versions::Versions;
use crate::answers::{Resolved, Supplied};
use crate::catalog::Selection;
use crate::context::{Context, Seed};
use crate::error::{Error, Kind, Place, Result};
use crate::format::{Finder, Pattern};
use crate::os::Slashed;
use crate::plan::View;

/// What the command line says about an update.
pub struct Request {
    pub selection: Selection,
    /// New answers. They replace the recorded ones.
    pub answers: Supplied,
    /// The side that settles every conflict.
    pub winner: Option<Side>,
}

/// One record's line in `--check`.
pub struct Status {
    pub name: String,
    pub file: PathBuf,
    pub version: String,
    pub newest: String,
}

pub struct Updater<'a> {
    cx: &'a Context,
    request: &'a Request,
    finder: &'a dyn Finder,
    /// With pat's own rights.
    view: View,
    versions: Versions<'a>,
    /// Shared by the old and the new version, so that their random values agree.
    seed: Seed,
    untracked: HashMap<PathBuf, UntrackedFiles>,
    /// The paths that a changed answer has moved outputs to.
    new_places: BTreeSet<PathBuf>,
    commands: Queue,
    /// What the patterns have to say once the update is applied.
    pub messages: Vec<String>,
    pub statuses: Vec<Status>,
    pub conflicts: BTreeSet<PathBuf>,
    /// The records and locks, which change even if none of the user's files does.
    pub own_files: BTreeSet<PathBuf>,
}

impl<'a> Updater<'a> {
    pub fn new(
        cx: &'a Context,
        request: &'a Request,
        finder: &'a dyn Finder,
        view: View,
    ) -> Result<Self> {
        Ok(Self {
            cx,
            request,
            finder,
            view,
            versions: Versions::new(cx, &request.selection),
            seed: Seed::random()?,
            untracked: HashMap::new(),
            new_places: BTreeSet::new(),
            commands: Queue::default(),
            messages: Vec::new(),
            statuses: Vec::new(),
            conflicts: BTreeSet::new(),
            own_files: BTreeSet::new(),
        })
    }

    pub fn plan(&mut self, records: &[Record]) -> Result<()> {
        let paths = records
            .iter()
            .flat_map(|record| record.run.paths().map(|path| record.project.join(path)));
        refuse_markers(self.cx, paths)?;
        for record in records {
            self.update(record).map_err(|error| {
                let error = error.context(format_args!("cannot update {}", record.run.name()));
                error.at(Place::file(&record.file))
            })?;
        }
        self.own_files.extend(self.versions.plan_locks(&self.view)?);
        match self.conflicts.is_empty() {
            true => self.commands.run(&self.view)?,
            false => self.commands.leave_to_user(self.cx),
        }
        Ok(())
    }

    /// To be called once the plan has been applied.
    pub fn move_own_pins(&self) -> Result<()> {
        self.versions.move_own_pins()
    }

    fn update(&mut self, record: &Record) -> Result<()> {
        let run = &record.run;
        let (pattern, version) = self.versions.newest(record)?;
        refuse_untrackable(&pattern)?;
        self.statuses.push(Status {
            name: run.name(),
            file: record.file.clone(),
            version: run.version.short().to_owned(),
            newest: version.short().to_owned(),
        });
        let given = &self.request.answers;
        let has_answers =
            given.asks_again || !given.arguments.is_empty() || !given.file.answers.is_empty();
        let is_current = version.short() == run.version.short() && !has_answers;
        if is_current && record.foreign.is_none() {
            return Ok(());
        }
        let old = match is_current {
            true => Ok(pattern.clone()),
            false => self.versions.recorded(record, &pattern),
        };
        let rerun = Rerun {
            cx: self.cx,
            finder: self.finder,
            record,
            from: old
                .as_ref()
                .ok()
                .and_then(|old| old.source.revision.clone()),
            clock: run.clock(),
            seed: self.seed.derive(&record.file.slashed()),
        };
        let mut answers = Resolved {
            plain: record.answers(),
            ..Resolved::default()
        };
        if is_current {
            // Another tool's record lists no files, so only rendering tells where markers may be.
            return refuse_markers(
                self.cx,
                rerun.replay(&pattern, &answers)?.outputs.into_keys(),
            );
        }
        let supplied = Supplied {
            recorded: record.answers(),
            needs_secrets: true,
            ..given.clone()
        };
        let new = rerun.ask(&pattern, supplied)?;
        // Secrets are not recorded, so the old version gets those that were just given.
        answers.secret = new.answers.secret.clone();
        let old = self.warn_if_missing(old.and_then(|old| rerun.replay(&old, &answers)), record)?;
        if record.foreign.is_some() {
            refuse_markers(
                self.cx,
                old.as_ref().unwrap_or(&new).outputs.keys().cloned(),
            )?;
        }
        if let Some(old) = old.as_ref().filter(|_| has_answers) {
            self.refuse_shared_place(old, &new)?;
        }
        let new = self.prepare(&rerun, &pattern, new)?;
        match (&record.foreign, &version) {
            (Some(foreign), Version::Foreign(revision)) => {
                self.update_foreign(record, foreign, (&pattern, revision), old, new)
            }
            _ => self.update_own(&rerun, (&pattern, version), old, new),
        }
    }

    /// One answer for several runs must not move their files to one place.
    fn refuse_shared_place(&mut self, old: &Snapshot, new: &Snapshot) -> Result<()> {
        for to in moves::between_versions(&old.outputs, &new.outputs)?.into_values() {
            if !self.new_places.insert(to.clone()) {
                let to = crate::plan::shown(&to, &self.cx.cwd);
                return Err(Error::usage(format!(
                    "with these answers, two runs would both write {to}"
                ))
                .hint("name the folder or a file of the one run that the answers are for"));
            }
        }
        Ok(())
    }

    fn warn_if_missing(&self, old: Result<Snapshot>, record: &Record) -> Result<Option<Snapshot>> {
        match old {
            Ok(old) => Ok(Some(old)),
            Err(error) if error.kind == Kind::Interrupted => Err(error),
            Err(error) => {
                let (version, name) = (record.run.version.short(), record.run.name());
                let doing = format!("cannot get version {version} of {name}");
                let hint = match record.foreign {
                    Some(_) => {
                        "without it, each file that differs from the new version is a conflict"
                    }
                    None => {
                        "without it, only files that you have not edited can be updated; the others are conflicts"
                    }
                };
                self.cx.console.warn(&error.context(doing).hint(hint));
                Ok(None)
            }
        }
    }

    /// Runs the commands that come before the files. They may change the answers in the record.
    fn prepare(&self, rerun: &Rerun, pattern: &Pattern, mut new: Snapshot) -> Result<Snapshot> {
        if new.commands_before.is_empty() {
            return Ok(new);
        }
        for command in std::mem::take(&mut new.commands_before) {
            commands::run(command, &pattern.source.access, &self.view)?;
        }
        let before = rerun.record.answers();
        let after = Record::read_foreign(&rerun.record.file)?.map(|record| record.answers());
        let mut changed = after.unwrap_or_default();
        changed.retain(|name, answer| before.get(name) != Some(answer));
        if changed.is_empty() {
            return Ok(new);
        }
        new.answers.plain.extend(changed);
        rerun.replay(pattern, &new.answers)
    }
}
