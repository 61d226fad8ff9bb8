//! Makes the step from what a record names to the newest version of its pattern.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::prepare::give_random_values;
use super::recorded::{self, Recorded};
use super::{Status, Step, Updater};
use crate::answers::{Resolved, Supplied};
use crate::error::{Error, Result};
use crate::format::Pattern;
use crate::os::Slashed;
use crate::plan::{self, Command};
use crate::update::commands::Pending;
use crate::update::files::FileChange;
use crate::update::foreign::Updated;
use crate::update::inputs::{self, RecordedInputs};
use crate::update::markers::refuse_markers;
use crate::update::merge::Side;
use crate::update::migrations::{self, Unfinished};
use crate::update::moves;
use crate::update::origins::Origins;
use crate::update::record::{Origin, Record, TrackedRun, Version};
use crate::update::rerun::{Patterns, Rerun};
use crate::update::secrets;
use crate::update::skip::{self, Skipped, from_project, users_files};
use crate::update::snapshot::Snapshot;
use crate::update::track::refuse_untrackable;

impl Updater<'_> {
    /// `None` if there is nothing to do.
    pub(super) fn step(&mut self, record: &Record) -> Result<Option<Step>> {
        let (patterns, origins) = self.versions.newest(record)?;
        refuse_untrackable(&patterns.main)?;
        let (run, request) = (&record.run, self.request);
        let (version, newest) = (&run.origin.version, &origins[0].version);
        // A record that an earlier pat wrote has no tag.
        let version = if version.short() == newest.short() {
            newest
        } else {
            version
        };
        self.statuses.push(Status {
            name: run.name(),
            file: record.file.clone(),
            version: version.name().to_owned(),
            newest: newest.name().to_owned(),
            latest: self.versions.take_latest(),
        });
        let mut record = record.clone();
        if let Some(project) = (record.foreign.as_ref())
            .and_then(|it| it.format.project_by_template(&record.file, &patterns.main))
        {
            record.project = project.to_owned();
        }
        skip::take_back(&mut record)?;
        let mut recorded = [&run.origin].into_iter().chain(&run.uses).zip(&origins);
        let is_current = origins.len() == run.uses.len() + 1
            && recorded.all(|(old, new)| old.version.short() == new.version.short());
        if !is_current
            || self.has_answers()
            || request.restores
            || !request.skip.is_empty()
            || !record.upkeep.owed.is_empty()
        {
            return self.compare(record, patterns, origins).map(Some);
        }
        if record.foreign.is_some() {
            // Another tool's record lists no files, so only rendering tells where markers may be.
            let answers = Resolved {
                plain: record.answers(),
                ..Resolved::default()
            };
            let snapshot = self
                .rerun(&record, patterns, None)
                .replay(&answers, &self.seed)?;
            refuse_markers(self.cx, snapshot.outputs.into_keys())?;
        }
        Ok(None)
    }

    fn has_answers(&self) -> bool {
        let given = &self.request.answers;
        given.asks_again || !given.arguments.is_empty() || !given.file.answers.is_empty()
    }

    /// `origins` are the versions of `patterns`, the main one first.
    fn compare(
        &mut self,
        mut record: Record,
        patterns: Patterns,
        origins: Vec<Origin>,
    ) -> Result<Step> {
        let globs = self.request.skip.iter();
        let globs =
            Vec::from_iter(globs.map(|glob| from_project(glob, &self.cx.cwd, &record.project)));
        record.upkeep.skip.extend(globs);
        let (record, cx) = (&record, self.cx);
        let (owed, seed) = (
            &record.upkeep.owed,
            &self.seed.derive(&record.file.slashed()),
        );
        let old_patterns = self.versions.recorded(record, &patterns);
        let from = (old_patterns.as_ref().ok()).and_then(|old| old.main.source.revision.clone());
        let rerun = self.rerun(record, patterns.clone(), from.clone());
        let supplied = Supplied {
            recorded: record.answers(),
            needs_secrets: true,
            recorded_secrets: secrets::names(cx, record, old_patterns.as_ref().ok()),
            behind: Some(migrations::behind(record)),
            ..self.request.answers.clone()
        };
        let mut new = rerun.ask(supplied.clone(), seed)?;
        let old_secrets = secrets::of_old_versions(cx, supplied, &new.answers)?;
        let old = old_patterns.and_then(|patterns| {
            // It starts where the owed migrations did, and so has them among its commands.
            let from = owed.since.clone();
            let rerun = Rerun {
                patterns,
                from,
                ..rerun.clone()
            };
            Recorded::render(&rerun, &old_secrets, seed)
        });
        let mut old = self.or_warn(old, record)?;
        let before = old.as_ref().map(|old| &old.snapshot);
        migrations::refuse_lost_answers(record, before, &new)?;
        let (due, gone) = migrations::due(std::mem::take(&mut new.migrations), record, before);
        gone.iter().for_each(|warning| cx.console.warn(warning));
        if record.foreign.is_some() {
            let outputs = &old.as_ref().map_or(&new, |old| &old.snapshot).outputs;
            refuse_markers(cx, outputs.keys().cloned())?;
        }
        let waiting = self.run_commands_before(&rerun, &mut new, seed)?;
        let (plain, needs_random) = give_random_values(&rerun, old.as_ref(), &mut new, seed)?;
        match &old {
            Some(old) => {
                let versions = [&old.snapshot, &new];
                secrets::refuse_unlisted_edits(cx, record, versions)?;
                if self.request.winner != Some(Side::Pattern) {
                    secrets::verify(cx, record, versions, self.request.restores)?;
                }
            }
            None => secrets::hide_files(cx, record),
        }
        let shaped = self.run_hooks(&rerun, old.as_ref(), &new, seed)?;
        let is_shaped = shaped.is_some();
        let (old_shaped, new_shaped) = shaped.unzip();

        let mut files = FileChange {
            old: recorded::bases(record, old.as_ref(), old_shaped.flatten())?,
            is_old_whole: old.is_some(),
            hashes: new.hashes(plain.as_ref())?,
            new: new_shaped.flatten().unwrap_or_else(|| new.outputs.clone()),
            needs_random,
            lacks_hooks: new.has_hooks && !self.view.runs_hooks(),
            ..FileChange::default()
        };
        if let Some(old) = old
            .as_ref()
            .filter(|_| !files.is_empty().unwrap_or_default())
        {
            old.require_all_files(record)?;
        }
        files
            .old
            .retain(|path, _| !owed.files.contains(&record.key(path)));
        let bases = self.owed_bases(record, &patterns, &old_secrets, (seed, is_shaped))?;
        files.old.extend(bases);
        let foreign = match &origins[0].version {
            Version::Foreign(revision) => {
                let reference = self.request.selection.reference.clone();
                Some(Updated::take(
                    record,
                    &mut files,
                    revision,
                    reference,
                    &new.answers.plain,
                )?)
            }
            _ => None,
        };
        let mut edits = [
            recorded::edits(record, old.as_ref()),
            new.recorded_edits(&record.project, plain.as_ref()),
        ];
        let skipped = Skipped::of(cx, record, &files, &edits)?;
        let is_users = users_files(record)?;
        files.new.retain(|path, _| !is_users(path));
        let kept = BTreeSet::from_iter(files.new.keys());
        files
            .old
            .retain(|path, _| kept.contains(path) || !(is_users(path) || new.excludes(path)));
        files.renamed = moves::between_versions(&files.old, &files.new, &patterns.main.path);
        if self.has_answers() {
            self.refuse_shared_place(files.renamed.values())?;
        }
        for edits in &mut edits {
            edits.retain(|edit| !is_users(&record.project.join(&edit.path)));
        }
        let [old_edits, new_edits] = edits;

        let access = patterns.main.source.access.clone();
        let pending = |commands: Vec<Command>, snapshot: &Snapshot| {
            let pending = |command| Pending::new(cx, command, &access, &snapshot.random);
            Vec::from_iter(commands.into_iter().map(pending))
        };
        let owed_commands = match old.as_mut().filter(|_| !owed.commands.is_empty()) {
            Some(old) => {
                let all = old.snapshot.take_commands(true);
                let mut all = pending(all, &old.snapshot);
                all.retain(|it| owed.commands.contains(&it.line));
                all
            }
            None => Vec::new(),
        };
        self.owed_commands.extend(owed.commands.iter().cloned());
        for line in &owed.commands {
            if !owed_commands.iter().any(|it| it.line == *line) {
                let warning =
                    Error::failed(format!("cannot find the command that is owed: {line}"));
                cx.console
                    .warn(&warning.hint("run it yourself, if it is still needed"));
            }
        }
        let commands = waiting
            .into_iter()
            .chain(new.take_commands(!is_shaped))
            .collect();
        Ok(Step {
            next: self.next_run(record, &patterns, origins, &new)?,
            record: record.clone(),
            files,
            old_edits,
            new_edits,
            skipped,
            source: patterns.main.source.path.clone(),
            templates: patterns.main.path.clone(),
            migrations: due,
            unfinished: Unfinished::default(),
            owed_commands,
            commands: pending(commands, &new),
            access,
            since: owed.since.clone().or(from),
            messages: new.messages,
            foreign,
        })
    }

    /// The record's run with the new version. What that needs for the next update is kept.
    fn next_run(
        &mut self,
        record: &Record,
        patterns: &Patterns,
        mut origins: Vec<Origin>,
        new: &Snapshot,
    ) -> Result<TrackedRun> {
        let mut run = TrackedRun {
            origin: origins.remove(0),
            root: new.root.clone(),
            migrations: migrations::all_of(&patterns.main, &new.used, &record.run.migrations),
            inputs: RecordedInputs::of(self.cx, &new.inputs),
            uses: Vec::new(),
            ..record.run.clone()
        };
        run.set_answers(&new.answers);
        let keeps = !self.view.is_dry_run() && record.foreign.is_none();
        for pattern in Origins::of_other_sources(&patterns.main, &new.used) {
            let known = patterns
                .used
                .iter()
                .position(|it| it.1.path == pattern.path);
            let is_beside = |it: &(String, Pattern)| it.1.source.path == pattern.source.path;
            let origin = match known.or_else(|| patterns.used.iter().position(is_beside)) {
                Some(index) => Origin {
                    pattern: pattern.name.clone(),
                    format: pattern.format.name().to_owned(),
                    ..origins[index].clone()
                },
                None => self.origins.of(pattern, &record.project, false)?,
            };
            if keeps {
                self.origins.keep(pattern, &origin, &record.file)?;
                self.versions.keep_cached(&origin, &record.file);
            }
            run.uses.push(origin);
        }
        if keeps {
            self.origins
                .keep(&patterns.main, &run.origin, &record.file)?;
            self.versions.keep_cached(&run.origin, &record.file);
            inputs::save(self.cx, &new.inputs)?;
        }
        Ok(run)
    }

    /// One answer for several runs must not move their files to one place.
    fn refuse_shared_place<'p>(&mut self, places: impl Iterator<Item = &'p PathBuf>) -> Result<()> {
        for to in places {
            if !self.new_places.insert(to.clone()) {
                let to = plan::shown(to, &self.cx.cwd);
                return Err(Error::usage(format!(
                    "with these answers, two runs would both write {to}"
                ))
                .hint("name the folder or a file of the one run that the answers are for"));
            }
        }
        Ok(())
    }
}
