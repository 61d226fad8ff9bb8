//! Plans what one step changes in the project's files, and makes the record that follows.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::{Step, Updater};
use crate::context::Context;
use crate::error::Result;
use crate::format::Revision;
use crate::update::commands::Pending;
use crate::update::edits::EditUpdate;
use crate::update::files::{FileUpdate, Outcome};
use crate::update::project::Project;
use crate::update::record::{Owed, Record, RecordedEdit, Upkeep, Version};
use crate::update::secrets::{cannot_owe, is_public};

impl Updater<'_> {
    pub(super) fn change_files(&mut self, step: &Step, project: &mut Project) -> Result<Outcome> {
        let (cx, record, view) = (
            self.cx,
            &step.record,
            &self.view.with_access(step.access.clone()),
        );
        let files = FileUpdate {
            cx,
            view,
            record,
            change: &step.files,
            project,
            conflicts: &mut self.conflicts,
            restores: self.request.restores,
            found: Default::default(),
            outcome: Outcome::default(),
        };
        let outcome = files.run()?;
        let mut unsettled = outcome.owed.iter().chain(&outcome.marked);
        if let Some(path) = unsettled.find(|it| !is_public(cx, &record.key(it))) {
            let hint = "make the pattern's change yourself, or settle it with --conflict or --skip";
            return Err(cannot_owe(cx, path).hint(hint));
        }
        project.restored.extend(outcome.restored.iter().cloned());
        Ok(outcome)
    }

    /// Plans the edits, once the files have come to `outcome`. Returns the next record, the commands
    /// to run, and the version that those start from.
    pub(super) fn change_edits(
        &mut self,
        mut step: Step,
        outcome: &Outcome,
        project: &mut Project,
    ) -> Result<(Record, Vec<Pending>, Option<Revision>)> {
        let (cx, record) = (self.cx, &step.record);
        let view = &self.view.with_access(step.access.clone());
        let is_lost =
            |edit: &mut RecordedEdit| project.restored.contains(&record.project.join(&edit.path));
        let lost = Vec::from_iter(step.old_edits.extract_if(.., is_lost));
        project.applied_edits.remove(&record.file, &lost);
        let mut edits = EditUpdate {
            cx,
            view,
            record,
            project,
            conflicts: &mut self.conflicts,
            needs_random: &step.files.needs_random,
        };
        let (applied, owed_edits) = edits.run(&step.old_edits, &step.new_edits)?;
        project.applied_edits.remove(&record.file, &step.old_edits);
        project.applied_edits.add(&record.file, &applied);

        let is_old = |edit: &RecordedEdit| {
            (step.old_edits.iter()).any(|it| (&it.path, &it.step) == (&edit.path, &edit.step))
        };
        let mut is_changed = step.old_edits.len() != step.new_edits.len()
            || !step.new_edits.iter().all(is_old)
            || !step.files.is_empty()?;
        let mut next = Record {
            run: step.next.clone(),
            upkeep: upkeep(cx, &step, outcome),
            is_version_1: false,
            ..record.clone()
        };
        next.upkeep.owed.edits = owed_edits;
        let applied = applied.into_iter().chain(step.skipped.edits.clone());
        next.run.edits = applied.map(RecordedEdit::stored).collect();
        match step.foreign.take().zip(record.foreign.as_ref()) {
            Some((updated, foreign)) => {
                updated.write(foreign, &self.view, &step.access)?;
                self.own_files.insert(record.file.clone());
                is_changed = self.view.is_planned(&record.file);
                next.run = record.run.clone();
            }
            None => {
                let hashes = step.files.hashes.iter().map(|(path, hash)| {
                    // A file that stays as it was keeps the hash that shows the doubt about it.
                    let base = step.files.old.get(path).filter(|base| base.is_doubtful);
                    let base = base.filter(|_| step.files.new.contains_key(path));
                    let base =
                        base.filter(|it| matches!(step.files.is_changed(it, path), Ok(false)));
                    (
                        record.key(path),
                        base.map_or(hash, |base| &base.hash).clone(),
                    )
                });
                next.run.outputs = hashes.collect();
                if !is_changed && is_no_news(record, &next) {
                    next.run = record.run.clone();
                }
            }
        }
        let mut commands = step.owed_commands;
        if is_changed {
            let new = HashSet::<&String>::from_iter(step.commands.iter().map(|it| &it.line));
            commands.retain(|owed| !new.contains(&owed.line));
            commands.extend(step.commands);
            self.messages.extend(step.messages);
        }
        Ok((next, commands, step.since))
    }
}

/// A folder's digest also changes with its other patterns. That is no reason to rewrite a record,
/// unless each later check would then have to ask for its secrets.
fn is_no_news(record: &Record, next: &Record) -> bool {
    let (old, new) = (&record.run, &next.run);
    matches!(new.origin.version, Version::Folder { .. })
        && !record.is_version_1
        && new.secrets.is_empty()
        && (&old.origin.pattern, &old.migrations) == (&new.origin.pattern, &new.migrations)
        && (&old.answers, &old.outputs, &old.edits) == (&new.answers, &new.outputs, &new.edits)
}

fn upkeep(cx: &Context, step: &Step, outcome: &Outcome) -> Upkeep {
    let record = &step.record;
    let key = |path: &PathBuf| record.key(path);
    let mut owed = Owed::default();
    for path in &outcome.owed {
        match step.files.old.get(path).map(|base| base.earlier) {
            Some(Some(index)) => owed.keep_base(&key(path), &record.upkeep.owed.bases[index]),
            Some(None) => owed.keep_base(&key(path), &record.run),
            None => owed.files.extend([key(path)]),
        }
    }
    let is_listed = |path: &Path| {
        step.files.hashes.contains_key(path) || outcome.moved.values().any(|now| now == path)
    };
    let found = record.upkeep.found.iter().map(|it| record.project.join(it));
    let found = found.map(|path| step.files.renamed.get(&path).cloned().unwrap_or(path));
    // Another tool's record lists no files, and that tool removes such a file too.
    let newly_found = outcome.found.iter().filter(|_| record.foreign.is_none());
    let is_known =
        |path: &PathBuf| is_listed(path) || step.skipped.changes.files.contains(&key(path));
    let found = found.chain(newly_found.cloned()).filter(is_known);
    let edited = record
        .upkeep
        .moved
        .clone()
        .into_iter()
        .filter(|(from, to)| {
            from != to
                && !step.files.old.contains_key(&record.project.join(from))
                && step.new_edits.iter().any(|it| it.path == *to)
        });
    Upkeep {
        skip: record.upkeep.skip.clone(),
        skipped: step.skipped.changes.clone(),
        found: found.map(|path| key(&path)).collect(),
        marked: outcome
            .marked
            .iter()
            .filter(|it| !is_listed(it))
            .map(key)
            .collect(),
        moved: outcome
            .moved
            .iter()
            .map(|(from, to)| (key(from), key(to)))
            .chain(edited)
            .filter(|(from, to)| is_public(cx, from) && is_public(cx, to))
            .collect(),
        owed,
    }
}
