//! Plans the file steps of all records' migrations, which come before any merge.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;

use super::{Step, Updater, blame};
use crate::context::{Clock, RandomValues};
use crate::error::Result;
use crate::format::Migrating;
use crate::update::commands::Pending;
use crate::update::merge::Side;
use crate::update::migrations::{self, MigrationMoves};
use crate::update::{moves, record};

impl Updater<'_> {
    pub(super) fn migrate(&mut self, steps: &mut [Step]) -> Result<()> {
        if steps.iter().all(|step| step.migrations.is_empty()) {
            return Ok(());
        }
        let updated = HashSet::<&PathBuf>::from_iter(steps.iter().map(|it| &it.record.file));
        let mut others = Vec::new();
        for root in BTreeSet::from_iter(steps.iter().map(|it| &it.record.project)) {
            others.extend(record::read_all_but(root, |file| updated.contains(file))?);
        }
        for step in steps.iter() {
            migrations::refuse_to_repeat(&step.migrations, &step.record, &others)?;
        }
        let (seen, mut all, mut own) = (RefCell::default(), MigrationMoves::default(), Vec::new());
        for step in steps.iter_mut() {
            let changes_files = step.migrations.iter().any(|it| it.ran.is_none());
            let moves = self.apply_migrations(step, &seen);
            let moves = moves.map_err(|error| blame(error, &step.record))?;
            all.0.extend(moves.0.iter().cloned());
            own.push((moves, changes_files));
        }
        for (step, (own, changes_files)) in steps.iter_mut().zip(own) {
            if changes_files || !all.0.is_empty() {
                self.follow(step, &all, &own)?;
            }
        }
        for mut other in others {
            if migrations::follow_in_record(&all, &mut other) {
                self.own_files.insert(other.file.clone());
                other.write(&self.view)?;
            }
            self.follow_in_other(&all, &mut other)?;
        }
        Ok(())
    }

    /// `seen` has the steps that earlier records have had.
    fn apply_migrations(
        &mut self,
        step: &mut Step,
        seen: &RefCell<HashSet<String>>,
    ) -> Result<MigrationMoves> {
        let (cx, earlier, mut moves) = (self.cx, seen.borrow().clone(), MigrationMoves::default());
        let is_new = |step: String| {
            let is_new = !earlier.contains(&step);
            seen.borrow_mut().insert(step);
            is_new
        };
        for mut due in std::mem::take(&mut step.migrations) {
            let migration = &mut due.migration;
            if migration.is_above {
                migration.base.clone_from(&step.record.project);
            }
            let root = step.record.run.root.as_ref().or(step.next.root.as_ref());
            let how = Migrating {
                changes_files: due.ran.is_none(),
                yields: self.request.winner == Some(Side::Yours),
                root: root.filter(|_| migration.is_above).map(String::as_str),
                is_new: &is_new,
            };
            let name = &migration.name;
            let heading = format!("migration `{name}` of {}", migration.pattern.full_name());
            if is_new(heading.clone()) {
                cx.console.note(&heading);
            }
            let given = (&Clock::default(), &self.seed.derive(name));
            let migrated = migration.apply(&how, (cx, &self.view, self.catalog), given)?;
            let commands = migrated
                .commands
                .into_iter()
                .map(|(command, is_optional)| Pending {
                    is_optional,
                    migration: Some(name.clone()),
                    ..Pending::new(cx, command, migration.access(), &RandomValues::new())
                });
            let commands = commands.collect();
            step.unfinished.add(&due, commands);
            moves.0.extend(migrated.moves);
            self.release_notes.extend(migrated.messages);
        }
        let lines = step.unfinished.commands.iter().map(|it| it.line.clone());
        self.owed_commands.extend(lines);
        Ok(moves)
    }

    /// Makes the old side of `step` that of the project after the migrations.
    fn follow(&self, step: &mut Step, all: &MigrationMoves, own: &MigrationMoves) -> Result<()> {
        // What a migration has removed is no file that the user deleted, so its successor arrives.
        for path in Vec::from_iter(step.files.old.keys().cloned()) {
            let place = step.record.place_of(&path);
            if place.symlink_metadata().is_ok() && self.view.link_stat(&all.of(&place))?.is_none() {
                step.files.old.remove(&path);
            }
        }
        all.follow_in_files(own, &mut step.record, &mut step.files);
        all.follow_in_edits(&step.record, &mut step.old_edits, &step.new_edits);
        let files = &mut step.files;
        files.renamed = moves::between_versions(&files.old, &files.new, &step.templates);
        // A file that was moved out of the way stays out of it.
        files.renamed.retain(|from, to| own.of(to) != *from);
        Ok(())
    }
}
