//! Swaps the keys and items that a `merge` step set.

use std::path::Path;

use super::owners::merged_value;
use super::parts;
use crate::edit::{Data, Existing, Merge, MergeRules};
use crate::error::{Error, Result};
use crate::format::EditKind;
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
    let (edit, whole) = (old, new);
    let old = parts::without_all(value, stays.iter().chain(untouched));
    let new = parts::without_all(new, untouched);
    let [old, new] = [old, new].map(|value| value.unwrap_or_else(|| nothing.clone()));
    let merge = Merge::open(current, file)?;
    let keys = merge.swap(old, new, rules)?;
    let wins = winner == Some(Side::Pattern);
    let mut text = merge.rewrite(if wins && !keeps_existing {
        &keys.taken
    } else {
        &keys.kept
    })?;
    if let Some(edit) = edit.filter(|it| stays.is_some() && it.owner == Owner::Pattern) {
        text = hand_over((text, file), edit, (whole, rules), others, wins)?;
    }
    Ok(match wins || keeps_comments("", current, &text) {
        true => (text, wins || keeps_existing || keys.kept == keys.taken),
        false => (current.to_owned(), false),
    })
}

/// A key that `old` has dropped may stay, but not with a value that only `old` gave it. It gets that
/// of the `others`. What the user had there is not known.
fn hand_over(
    (mut text, file): (String, &Path),
    old: &RecordedEdit,
    (new, rules): (&Data, &MergeRules),
    others: &[&RecordedEdit],
    wins: bool,
) -> Result<String> {
    let merge = Merge::open(&text, file)?;
    let adapted = |value: &Data| merge.adapt(value.clone()).ok();
    let theirs = Vec::from_iter(others.iter().filter_map(|it| match &it.step {
        Some(EditKind::Merge { value, rules }) if rules.existing == Existing::Keep => {
            adapted(&parts::without_all(value, &it.users_part)?)
        }
        _ => adapted(merged_value(it)?),
    }));
    let left_behind = || {
        let gone = adapted(&parts::without(merged_value(old)?, new)?)?;
        let left = parts::equal(&gone, merge.data())?;
        let users = old.users_part.as_ref().and_then(adapted);
        let users = users.and_then(|it| parts::without_all(&it, &old.overwrote));
        let agreed = Vec::from_iter(theirs.iter().filter_map(|it| parts::equal(&left, it)));
        parts::without_all(&left, agreed.iter().chain(&users))
    };
    let Some(left) = left_behind() else {
        return Ok(text);
    };
    let heirs = Vec::from_iter(theirs.iter().filter_map(|it| parts::differing(it, &left)));
    let is_lost = parts::without_all(&left, &heirs)
        .is_some_and(|it| parts::shared(&it, &old.overwrote).is_some());
    let is_disputed = |heir: &Data| heirs.iter().any(|it| parts::differing(heir, it).is_some());
    if is_lost && !wins {
        return Err(Error::failed(
            "a `merge` step's key is gone, and the value of yours that it replaced is not known",
        )
        .hint("put your value back, or keep the step's with `--conflict yours`"));
    } else if heirs.iter().any(is_disputed) && !wins {
        return Err(Error::failed(
            "a `merge` step's key is gone, and the other runs that set it disagree on its value",
        ));
    }
    for heir in heirs {
        if let Some(own) = parts::shared(&left, [&heir]) {
            let merge = Merge::open(&text, file)?;
            let keys = merge.swap(own, heir, rules)?;
            text = merge.rewrite(&keys.kept)?;
        }
    }
    Ok(text)
}
