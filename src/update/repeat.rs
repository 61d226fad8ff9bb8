//! What a new record takes from those that are there: whose its edits are, and what the run that
//! it repeats still owes.

use super::edits::{self, SharedEdits};
use super::record::{Owner, Record};
use super::snapshot;
use crate::format::Edit;

/// Notes which results of the run's edits were the user's, from the text that each edit found.
pub fn find_owners(
    record: &mut Record,
    before_edits: &[(Edit, String)],
    shared: &SharedEdits,
    replaced: &[Record],
) {
    for (edit, text) in before_edits {
        let done = snapshot::recorded_edit(edit, &record.project);
        let mut edits = record.run.edits.iter_mut();
        let Some(listed) = edits.find(|it| (&it.path, &it.step) == (&done.path, &done.step)) else {
            continue;
        };
        let own = replaced.iter().flat_map(|old| &old.run.edits);
        let own = Vec::from_iter(own.filter(|it| it.path == listed.path));
        // A repeated run finds its own text, also where the record could not list it.
        if own
            .iter()
            .any(|it| it.step.is_none() && it.owner == Owner::Pattern)
        {
            continue;
        }
        let others = [shared.others(&record.file, listed), own].concat();
        edits::find_owner(listed, text, &edit.path, &others);
        if listed.owner == Owner::User && others.iter().any(|it| it.step.is_none()) {
            listed.owner = Owner::Unknown;
        }
    }
}

/// Keeps what a repeated run has not brought up to date, for the next update to do.
pub fn carry_over(old: &Record, record: &mut Record) {
    let (run, upkeep) = (&mut record.run, &mut record.upkeep);
    upkeep
        .owed
        .migrations
        .clone_from(&old.upkeep.owed.migrations);
    if old.run.outputs == run.outputs && old.run.edits == run.edits && !old.is_version_1 {
        // The second run found the first one's files, and the first is the one to render again.
        (run.time, run.utc_offset) = (old.run.time, old.run.utc_offset);
        (run.inputs, run.made) = (old.run.inputs.clone(), old.run.made.clone());
    }
    upkeep.skip.extend(old.upkeep.skip.iter().cloned());
    upkeep.found.extend(old.upkeep.found.iter().cloned());
    (upkeep.skipped).take_from(&mut old.upkeep.skipped.clone(), |_| true);
    let (owed, was_owed) = (&mut upkeep.owed, &old.upkeep.owed);
    let up_to_date = old
        .run
        .outputs
        .keys()
        .filter(|it| !was_owed.files.contains(*it));
    let bases = was_owed.bases.iter();
    let behind = bases.flat_map(|base| base.outputs.keys().map(move |key| (key, base)));
    for (key, base) in up_to_date.map(|key| (key, &old.run)).chain(behind) {
        match run.outputs.get(key) {
            Some(_) if !owed.files.contains(key) => {}
            Some(hash) if !hash.is_empty() && *hash == base.outputs[key] => {
                owed.files.remove(key);
            }
            _ => owed.keep_base(key, base),
        }
    }
    for edit in old.run.edits.iter().filter(|edit| edit.step.is_some()) {
        if !(run.edits.iter()).any(|it| (&it.path, &it.step) == (&edit.path, &edit.step)) {
            owed.edits.insert(edit.path.clone());
            run.edits.push(edit.clone());
        }
    }
}
