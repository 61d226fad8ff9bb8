//! Finds the text that an `edit` step wrote, and puts other text in its place.

use crate::edit::{self, Replace};
use crate::error::{Error, Result};
use crate::text;

/// With no `new`, what the step had replaced comes back.
pub fn swap(current: &str, old: Replace, new: Option<Replace>) -> Result<String> {
    let apply = |text: &str, new: Replace| {
        // If it finds nothing where the old step did, the change has not arrived.
        let optional = new.optional && (new.find, new.regex) != (old.find, old.regex);
        edit::replace(text, &Replace { optional, ..new }).map(|replaced| replaced.text)
    };
    let changed =
        || Error::failed("you and the pattern both changed what an `edit` step wrote; yours stays");
    if old.regex {
        let Some(new) = new else {
            return Err(Error::failed(
                "an `edit` step is gone, and what its regular expression replaced is not known",
            ));
        };
        let (optional, result) = (true, apply(current, new)?);
        let is_unedited = edit::replace(current, &Replace { optional, ..old })?.text == current;
        return (is_unedited || result == current)
            .then_some(result)
            .ok_or_else(changed);
    }
    let in_form = |text: &str| text::with_line_ending(text, text::line_ending(current));
    let (find, with) = (in_form(old.find), in_form(old.with));
    let in_place = new.filter(|new| !new.regex && new.find == old.find);
    let wanted = in_place.map_or_else(|| find.clone(), |new| in_form(new.with));
    let swapped = match (with.split_once(&find), wanted.split_once(&find)) {
        (Some(_), _)
            if current.contains(&with)
                && current.matches(&with).count() == current.matches(&find).count() =>
        {
            Some(current.replace(&with, &wanted))
        }
        // Other runs have put their text between this one's and the marker that it kept.
        (Some(old), Some(new)) => {
            swap_only(current, old.0, new.0).and_then(|it| swap_only(&it, old.1, new.1))
        }
        _ => swap_only(current, &with, &wanted),
    };
    // The user may have made the change already.
    let is_there = !places(current, &wanted).is_empty();
    let added = |text: &'_ str| text.replacen(&find, "", 1);
    let swapped = match swapped {
        _ if is_there && wanted.contains(&with) => current.to_owned(),
        Some(swapped) => swapped,
        None if is_there && places(current, &added(&with)).is_empty() => current.to_owned(),
        None => return Err(changed()),
    };
    match new.filter(|_| in_place.is_none()) {
        Some(new) => apply(&swapped, new),
        None => Ok(swapped),
    }
}

/// `None` unless `old` stands in `text` just once.
fn swap_only(text: &str, old: &str, new: &str) -> Option<String> {
    match places(text, old)[..] {
        _ if old == new => Some(text.to_owned()),
        [at] => Some([&text[..at], new, &text[at + old.len()..]].concat()),
        _ => None,
    }
}

/// Where `part` stands in `text` without being the start or the end of a longer word.
fn places(text: &str, part: &str) -> Vec<usize> {
    let is_word = |sign: char| sign.is_alphanumeric() || sign == '_';
    let joins = |before: &str, after: &str| before.ends_with(is_word) && after.starts_with(is_word);
    let found = text.match_indices(part).map(|(at, _)| at);
    let found = found.filter(|_| !part.trim().is_empty());
    Vec::from_iter(
        found.filter(|&at| !joins(&text[..at], part) && !joins(part, &text[at + part.len()..])),
    )
}
