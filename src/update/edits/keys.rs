//! Swaps the keys and items that a `merge` step set.

use std::path::Path;

use super::owners::merged_value;
use super::parts;
use crate::edit::{Data, Existing, Merge, MergeRules};
use crate::error::Result;
use crate::update::merge::{Side, keeps_comments};
use crate::update::record::{Owner, RecordedEdit};

/// The text with `new` in place of the value of `old`, and whether all of that fits with the user's
/// values. What `old` alone had goes, unless it was the user's or one of the `others` needs it.
pub fn swap(
    (current, file): (&str, &Path),
    old: Option<&RecordedEdit>,
    (new, rules): (&Data, &MergeRules),
    others: &[&RecordedEdit],
    winner: Option<Side>,
) -> Result<(String, bool)> {
    let nothing = Data::table([]);
    let value = old.and_then(merged_value).unwrap_or(&nothing);
    let users = old.and_then(|old| match old.owner {
        Owner::Pattern => old.users_part.as_ref(),
        Owner::User | Owner::Unknown => Some(value),
    });
    let needed = others.iter().filter_map(|it| merged_value(it)).chain(users);
    let stays = parts::without(value, new).and_then(|gone| parts::shared(&gone, needed));
    let keeps_existing = rules.existing == Existing::Keep;
    let untouched = users.filter(|_| keeps_existing);
    let old = parts::without_all(value, stays.iter().chain(untouched));
    let new = parts::without_all(new, untouched);
    let [old, new] = [old, new].map(|value| value.unwrap_or_else(|| nothing.clone()));
    let merge = Merge::open(current, file)?;
    let keys = merge.swap(old, new, rules)?;
    let wins = winner == Some(Side::Pattern);
    let text = merge.rewrite(if wins && !keeps_existing {
        &keys.taken
    } else {
        &keys.kept
    })?;
    Ok(match wins || keeps_comments("", current, &text) {
        true => (text, wins || keeps_existing || keys.kept == keys.taken),
        false => (current.to_owned(), false),
    })
}
