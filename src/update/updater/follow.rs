//! Takes the records' edits along with the files that an update moves.
//!
//! A record lists an edit where its result is. While the step still names the old path, the record's
//! `moved` leads from there to the file.

use std::collections::HashSet;

use super::{Step, Updater};
use crate::error::Result;
use crate::format::EditKind;
use crate::plan::View;
use crate::update::migrations::MigrationMoves;
use crate::update::record::{Record, RecordedEdit};

impl Step {
    /// Leads the new edits to the files that earlier updates have moved.
    pub(super) fn follow_earlier_moves(&mut self) {
        let (project, moved) = (&self.record.project, &mut self.record.upkeep.moved);
        if moved.is_empty() {
            return;
        }
        let is_output = |key: &String| self.files.old.contains_key(&project.join(key));
        let named = HashSet::<String>::from_iter(self.new_edits.iter().map(|it| it.path.clone()));
        let edited = HashSet::<&String>::from_iter(self.old_edits.iter().map(|it| &it.path));
        moved.retain(|from, to| is_output(from) || named.contains(from) || !edited.contains(to));
        for edit in self.new_edits.iter_mut().filter(|it| changes_text(it)) {
            if let Some(to) = moved.get(&edit.path).filter(|to| edited.contains(to)) {
                edit.path.clone_from(to);
            }
        }
    }

    pub(super) fn follow_moves(&mut self, moves: &MigrationMoves, view: &View) -> Result<()> {
        let record = &mut self.record;
        follow(moves, record, &mut self.old_edits);
        follow(moves, record, &mut self.skipped.edits);
        let mut left = Vec::new();
        for edit in &mut self.new_edits {
            // A file that has come in the moved one's place is the one that the step means.
            if view.link_stat(&record.project.join(&edit.path))?.is_none() {
                left.extend(follow(moves, record, std::slice::from_mut(edit)));
            }
        }
        note(record, left);
        Ok(())
    }
}

impl Updater<'_> {
    /// For a record that is not being updated.
    pub(super) fn follow_in_other(
        &mut self,
        moves: &MigrationMoves,
        other: &mut Record,
    ) -> Result<()> {
        let mut edits = std::mem::take(&mut other.run.edits);
        let left = follow(moves, other, &mut edits);
        other.run.edits = edits;
        if left.is_empty() {
            return Ok(());
        }
        note(other, left);
        self.own_files.insert(other.file.clone());
        other.write(&self.view)
    }
}

fn changes_text(edit: &RecordedEdit) -> bool {
    !matches!(edit.step, Some(EditKind::Move { .. }))
}

/// Returns the old and the new path of each edit that has moved.
fn follow(
    moves: &MigrationMoves,
    record: &Record,
    edits: &mut [RecordedEdit],
) -> Vec<(String, String)> {
    let mut left = Vec::new();
    for edit in edits.iter_mut().filter(|it| changes_text(it)) {
        let before = record.project.join(&edit.path);
        let after = moves.of(&before);
        if after != before {
            let from = std::mem::replace(&mut edit.path, record.key(&after));
            left.push((from, edit.path.clone()));
        }
    }
    left
}

fn note(record: &mut Record, left: Vec<(String, String)>) {
    let upkeep = &mut record.upkeep;
    for (from, to) in left {
        for place in upkeep.moved.values_mut().filter(|it| **it == from) {
            place.clone_from(&to);
        }
        if upkeep.owed.edits.remove(&from) {
            upkeep.owed.edits.insert(to.clone());
        }
        upkeep.moved.insert(from, to);
    }
}
