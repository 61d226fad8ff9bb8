//! Whose the result of an edit is: one record's, that of several, or the user's.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::{apply, imports, parts};
use crate::edit::{Data, Existing, Merge};
use crate::format::EditKind;
use crate::update::record::{Owner, RecordedEdit};

/// The edits of a project's records, by their file, each with the file of its record.
#[derive(Default)]
pub struct SharedEdits(HashMap<String, Vec<(PathBuf, RecordedEdit)>>);

impl SharedEdits {
    pub fn add(&mut self, record: &Path, edits: &[RecordedEdit]) {
        for edit in edits {
            let all = self.0.entry(edit.path.clone()).or_default();
            all.push((record.to_owned(), edit.clone()));
        }
    }

    pub fn remove(&mut self, record: &Path, edits: &[RecordedEdit]) {
        for edit in edits {
            if let Some(all) = self.0.get_mut(&edit.path) {
                all.retain(|(file, _)| file != record);
            }
        }
    }

    /// What the records do to the file at `key`.
    pub fn of_file(&self, key: &str) -> impl Iterator<Item = &RecordedEdit> {
        self.0.get(key).into_iter().flatten().map(|(_, edit)| edit)
    }

    /// What other records than `record` do to the file of `edit`.
    pub fn others(&self, record: &Path, edit: &RecordedEdit) -> Vec<&RecordedEdit> {
        let all = self.0.get(&edit.path).into_iter().flatten();
        let others = all.filter(|(file, _)| file.as_os_str() != record.as_os_str());
        others.map(|(_, edit)| edit).collect()
    }
}

/// Whether `other` stands on the same text in the file as `edit`.
pub fn has_same_result(edit: &RecordedEdit, other: &RecordedEdit) -> bool {
    let (Some(step), Some(others)) = (&edit.step, &other.step) else {
        return false;
    };
    step == others
        || (step.has_same_text(others)
            && (step.has_same_place(others) || other.owner != Owner::Pattern))
}

pub fn merged_value(edit: &RecordedEdit) -> Option<&Data> {
    match &edit.step {
        Some(EditKind::Merge { value, .. }) => Some(value),
        _ => None,
    }
}

/// Notes what of `edit` is the user's: all that `text`, its file before the edit, has already and
/// that none of the `others` has put there.
pub fn find_owner(edit: &mut RecordedEdit, text: &str, file: &Path, others: &[&RecordedEdit]) {
    let Some(step) = &edit.step else { return };
    let (all, others) = (
        others,
        others.iter().filter(|other| other.owner == Owner::Pattern),
    );
    match step {
        EditKind::Move { .. } => {}
        EditKind::Import(import) => edit.users_part = imports::users_part(import, text, file, all),
        EditKind::Merge { value, rules } => {
            let theirs =
                others.filter_map(|it| parts::without_all(merged_value(it)?, &it.users_part));
            let Some(own) = parts::without_all(value, &Vec::from_iter(theirs)) else {
                return;
            };
            let merge = Merge::open(text, file).ok();
            let Some(merge) = merge.filter(|merge| merge.data().is_collection()) else {
                return;
            };
            let overlaps = |rest: Data| matches!(merge.overlaps(rest, rules), Ok(true));
            // The file may have an item in another spelling, such as a package with its version.
            edit.users_part = match parts::without(&own, merge.data()).is_some_and(overlaps) {
                true => Some(own.clone()),
                false => parts::shared(&own, [merge.data()]),
            };
            if let Ok(own) = merge.adapt(own)
                && rules.existing != Existing::Keep
            {
                let now = parts::differing(&own, merge.data());
                let earlier = all.iter().flat_map(|it| &it.overwrote);
                edit.overwrote = parts::shared(&own, earlier.chain(&now));
            }
        }
        step => {
            let mut others = others;
            let is_theirs =
                |it: &&RecordedEdit| it.step.as_ref().is_some_and(|it| it.has_same_text(step));
            if !others.any(is_theirs) && apply(step, text, file).is_ok_and(|it| it == text) {
                edit.owner = Owner::User;
            }
        }
    }
}

/// Tells the owners of a version 1 record's edits, as far as they can be told. It says only that a
/// file had the result of some step, and another record with the same edit explains that.
pub fn settle_unknown(edits: &mut [RecordedEdit], record: &Path, shared: &SharedEdits) {
    let overlap = |edit: &RecordedEdit, other: &RecordedEdit| {
        let values = merged_value(edit).zip(merged_value(other));
        has_same_result(edit, other)
            || values.is_some_and(|(ours, theirs)| parts::shared(ours, [theirs]).is_some())
    };
    let sharers = |edit: &RecordedEdit| {
        let mut others = shared.others(record, edit);
        others.retain(|other| overlap(edit, other));
        others
    };
    let before = edits.to_vec();
    for edit in edits.iter_mut().filter(|it| it.owner == Owner::Unknown) {
        let of_file = Vec::from_iter(before.iter().filter(|it| it.path == edit.path));
        let own_sharers = sharers(edit);
        if own_sharers
            .iter()
            .any(|other| other.owner == Owner::Pattern)
            || (own_sharers.is_empty() && of_file.iter().any(|it| !sharers(it).is_empty()))
        {
            edit.owner = Owner::Pattern;
        } else if of_file.len() == 1 && merged_value(edit).is_none() {
            edit.owner = Owner::User;
        }
    }
}
