//! Keeps track of the files that migrations move, so that the merge finds each with its old version.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::format::EditKind;
use crate::plan;
use crate::update::files::FileChange;
use crate::update::record::{Record, RecordedEdit};

/// From and to, in order. Each takes all that is below it along.
#[derive(Clone, Default)]
pub struct MigrationMoves(pub Vec<(PathBuf, PathBuf)>);

impl MigrationMoves {
    /// Where they take what is at `path`.
    pub fn of(&self, path: &Path) -> PathBuf {
        (self.0.iter()).fold(path.to_owned(), |path, (from, to)| {
            match path.strip_prefix(from) {
                Ok(way) => plan::normalize(&to.join(way)),
                Err(_) => path,
            }
        })
    }

    /// Gives the old outputs the paths that they have after the moves. A move of another record's
    /// migration is like one of the user's, unless the new version has made it too.
    pub fn follow_in_files(&self, own: &Self, record: &mut Record, files: &mut FileChange) {
        let (mut moved, mut old) = (BTreeMap::new(), BTreeMap::new());
        // The files of steps keep their places too.
        for (from, to) in &record.upkeep.moved {
            if !files.old.contains_key(&record.project.join(from)) {
                moved.insert(from.clone(), record.key(&self.of(&record.project.join(to))));
            }
        }
        for (path, base) in std::mem::take(&mut files.old) {
            let (after, now) = (self.of(&path), self.of(&record.place_of(&path)));
            let is_followed = !files.new.contains_key(&path) && files.new.contains_key(&after);
            let path = if is_followed { after } else { own.of(&path) };
            if now != path {
                moved.insert(record.key(&path), record.key(&now));
            }
            old.insert(path, base);
        }
        (files.old, files.migrated, record.upkeep.moved) = (old, self.clone(), moved);
    }

    /// An edit goes with its file, unless the new version still makes it at the old path.
    pub fn follow_in_edits(&self, record: &Record, old: &mut [RecordedEdit], new: &[RecordedEdit]) {
        for edit in old {
            let is_move = matches!(edit.step, Some(EditKind::Move { .. }));
            if !is_move && !new.iter().any(|it| it.path == edit.path) {
                edit.path = record.key(&self.of(&record.project.join(&edit.path)));
            }
        }
    }
}

/// Notes where the outputs of a record that is not being updated have gone. Returns whether any has.
pub fn follow_in_record(moves: &MigrationMoves, record: &mut Record) -> bool {
    let moved = Vec::from_iter(record.run.outputs.keys().filter_map(|key| {
        let before = record.place_of(&record.project.join(key));
        let after = moves.of(&before);
        (after != before).then(|| (key.clone(), record.key(&after)))
    }));
    let has_moved = !moved.is_empty();
    record.upkeep.moved.extend(moved);
    has_moved
}
