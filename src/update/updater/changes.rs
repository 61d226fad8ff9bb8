//! Plans what a new version changes: the project's files, the record, and the commands to run.

use std::collections::BTreeSet;

use super::Updater;
use crate::error::Result;
use crate::format::{Pattern, Revision};
use crate::update::edits::EditUpdate;
use crate::update::files::FileUpdate;
use crate::update::foreign::{Updated, set_aside};
use crate::update::moves::UntrackedFiles;
use crate::update::record::{self, Foreign, Record, Version};
use crate::update::rerun::Rerun;
use crate::update::snapshot::{Snapshot, is_identical};

impl Updater<'_> {
    pub(super) fn update_foreign(
        &mut self,
        record: &Record,
        foreign: &Foreign,
        (pattern, revision): (&Pattern, &Revision),
        mut old: Option<Snapshot>,
        mut new: Snapshot,
    ) -> Result<()> {
        let old_text = old.as_mut().map(|old| set_aside(old, record, foreign));
        let (old_text, new_text) = (
            old_text.transpose()?.flatten(),
            set_aside(&mut new, record, foreign)?,
        );
        // The record stands in its own list of outputs only so that a folder can select it.
        let mut files = record.clone();
        files.run.outputs.clear();
        self.merge(&files, pattern, old.as_ref(), &new)?;
        let updated = Updated {
            revision,
            reference: self.request.selection.reference.as_deref(),
            snapshot: &new,
            old: old_text,
            new: new_text,
        };
        updated.write(foreign, &self.view, &pattern.source.access)?;
        self.own_files.insert(record.file.clone());
        if self.view.is_planned(&record.file) {
            self.queue(new, pattern);
        }
        Ok(())
    }

    pub(super) fn update_own(
        &mut self,
        rerun: &Rerun,
        (pattern, version): (&Pattern, Version),
        old: Option<Snapshot>,
        new: Snapshot,
    ) -> Result<()> {
        let (record, run) = (rerun.record, &rerun.record.run);
        let mut next = self.merge(record, pattern, old.as_ref(), &new)?;
        let hashes = new.hashes()?;
        let mut is_changed = old
            .as_ref()
            .is_none_or(|old| old.edits != new.edits || !old.outputs.keys().eq(new.outputs.keys()));
        next.run.outputs.clear();
        for (path, hash) in hashes {
            let before = old.as_ref().and_then(|old| old.outputs.get(&path));
            let is_same = before.map_or(Ok(false), |before| {
                is_identical(&before.node, &new.outputs[&path].node)
            })?;
            is_changed |= !is_same;
            // The recorded hash is of the run's own random values, which the file still has.
            let key = record.key(&path);
            let hash = run
                .outputs
                .get(&key)
                .filter(|_| is_same)
                .cloned()
                .unwrap_or(hash);
            next.run.outputs.insert(key, hash);
        }
        next.run.set_answers(&new.answers.plain);
        // A folder's digest also changes with its other patterns, which is no news for this record.
        if matches!(version, Version::Folder { .. }) && !is_changed && next.run == record.run {
            return Ok(());
        }
        next.run.version = version;
        next.run.format = pattern.format.name().to_owned();
        if is_changed {
            self.queue(new, pattern);
        }
        if !self.view.is_dry_run() {
            self.versions.keep(&next, pattern)?;
        }
        self.own_files.insert(next.file.clone());
        match next.run == record.run {
            true => Ok(()),
            false => next.write(&self.view),
        }
    }

    /// Plans the changes to the project's files. Returns the record with where they are now.
    fn merge(
        &mut self,
        record: &Record,
        pattern: &Pattern,
        old: Option<&Snapshot>,
        new: &Snapshot,
    ) -> Result<Record> {
        let (cx, project) = (self.cx, &record.project);
        if !self.untracked.contains_key(project) {
            let records = record::read_all(project)?;
            let tracked = records
                .iter()
                .flat_map(|record| record.run.paths().map(|path| project.join(path)));
            let excluded = tracked.chain([pattern.source.path.clone()]);
            self.untracked
                .insert(project.clone(), UntrackedFiles::new(project, excluded));
        }
        let view = &self.view.with_access(pattern.source.access.clone());
        let mut files = FileUpdate {
            cx,
            view,
            record,
            old: old.map(|old| &old.outputs),
            new: &new.outputs,
            untracked: &self.untracked[project],
            conflicts: &mut self.conflicts,
            winner: self.request.winner,
            moved: Default::default(),
        };
        files.run()?;
        let mut next = record.clone();
        next.run.moved = files
            .moved
            .iter()
            .map(|(from, to)| (record.key(from), record.key(to)))
            .collect();
        next.run.edited = new.edited().map(|path| record.key(path)).collect();
        let conflicts = &mut self.conflicts;
        let mut edits = EditUpdate {
            cx,
            view,
            record,
            conflicts,
            already_there: BTreeSet::new(),
        };
        edits.run(old.map(|old| old.edits.as_slice()), &new.edits)?;
        let found = edits.already_there.iter().map(|path| record.key(path));
        let found = found.filter(|path| next.run.edited.contains(path));
        next.run.already_there.extend(found);
        Ok(next)
    }

    /// Keeps what is to run and to be shown after the update.
    fn queue(&mut self, new: Snapshot, pattern: &Pattern) {
        self.commands.add(new.commands, &pattern.source.access);
        self.messages.extend(new.messages);
    }
}
