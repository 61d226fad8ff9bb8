//! The three-way merge of one file: the old output, the user's file, and the new output.
//!
//! git's result stands if it is clean and sound. Otherwise `form`, `lines` and `entries` each merge
//! what they can show to be independent, and `check` tests their results by reading them again.

mod check;
mod chunks;
mod comments;
mod diff;
mod entries;
mod form;
mod head;
mod lines;
mod outline;
#[cfg(test)]
mod tests;

use std::path::Path;

use crate::edit::PlainNotation;
use crate::text::{Encoding, decode, differ_only_in_ascii};
use check::Check;
pub use chunks::has_markers;
use chunks::{Chunks, Style};
pub use comments::keeps_comments;
use form::Endings;

/// The places in an array of three that has one value for each version of the file.
const BASE: usize = 0;
const YOURS: usize = 1;
const NEW: usize = 2;

/// What a merge gives if every conflict goes to the base, to the user, and to the pattern.
type Versions = [String; 3];

/// The side that wins each conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Yours,
    Pattern,
}

pub struct Merged {
    pub bytes: Vec<u8>,
    pub has_conflict: bool,
}

/// The result keeps the user's encoding and line endings. With no `base`, every difference is a
/// conflict. `None` if one of the three is not text, or the result cannot be saved in the user's
/// encoding.
pub fn merge(
    base: Option<Vec<u8>>,
    yours: Vec<u8>,
    new: Vec<u8>,
    file: &Path,
    winner: Option<Side>,
) -> Option<Merged> {
    let base = base.map(decode).transpose().ok()?;
    let (yours, new) = (decode(yours).ok()?, decode(new).ok()?);
    let (model, encoding) = match &base {
        Some((_, encoding)) if *encoding == yours.1 => &new,
        _ => &yours,
    };
    let sides = || base.iter().chain([&yours, &new]);
    let old = base.as_ref().map(|it| it.0.as_str());
    let style = || Style::configured_for(file);
    let (text, has_conflict) = merge_text(old, &yours.0, &new.0, file, winner, style);
    let is_unknown = |side: &(String, Encoding)| side.1 == Encoding::Unknown;
    let is_ascii = |side: &(String, Encoding)| side.1 == Encoding::Utf8 && side.0.is_ascii();
    // Lines in an unknown encoding merge as bytes with their like and with ASCII. Among other
    // text, nothing but ASCII may come from another side.
    let bytes = if sides().all(|side| is_unknown(side) || is_ascii(side)) {
        Encoding::Unknown.encode_change(&text, text.clone()).ok()?
    } else if sides().any(is_unknown) && !differ_only_in_ascii(model, &text) {
        return None;
    } else {
        encoding.encode_change(model, text).ok()?
    };
    Some(Merged {
        bytes,
        has_conflict,
    })
}

/// Also says whether the result has markers.
fn merge_text(
    base: Option<&str>,
    yours: &str,
    new: &str,
    file: &Path,
    winner: Option<Side>,
    style: impl FnOnce() -> Style,
) -> (String, bool) {
    let given = [base.unwrap_or_default(), yours, new];
    if base.is_some()
        && let Some(text) = lines::as_git(given).clean()
        && Check::new(file, given).is_sound(&text)
    {
        return (text, false);
    }
    let endings = Endings::of(given);
    let mut sides = given.map(form::with_newlines);
    form::match_indents(&mut sides, file);
    let check = Check::new(file, sides.each_ref().map(String::as_str));
    let mut results = match base {
        Some(_) => results(&check),
        None => vec![lines::differences(check.sides)],
    };
    let settled = results[0].clean().or_else(|| {
        let side = if winner? == Side::Yours { YOURS } else { NEW };
        let mut texts = results.iter().map(|it| it.version(side));
        texts.find(|text| check.is_sound(text))
    });
    match settled {
        Some(text) => (endings.restore(&text, false), false),
        None => {
            let marked = results.swap_remove(0).marked(style());
            let ends_with_marker = marked.lines().next_back() == Some(chunks::CLOSING);
            (endings.restore(&marked, ends_with_marker), true)
        }
    }
}

/// The merges that can be used, the best first. There is at least one.
fn results(check: &Check) -> Vec<Chunks> {
    let by_git = lines::as_git(check.sides);
    let by_git = match by_git.clean() {
        Some(text) if check.is_sound(&text) => return vec![by_git],
        Some(text) => lines::differences([check.sides[BASE], check.sides[YOURS], &text]),
        None => by_git,
    };
    let is_heading = PlainNotation::of(check.file).is_heading;
    let by_line = Some(lines::beyond_git(check.sides, is_heading)).filter(|it| check.passes(it));
    if by_line.as_ref().is_some_and(|it| it.clean().is_some()) {
        return Vec::from_iter(by_line);
    }
    let by_entry = check.outlines().map(entries::merge);
    let by_entry = by_entry.map(|it| lines::differences(it.each_ref().map(String::as_str)));
    let mut results = Vec::from_iter(by_line);
    results.extend(by_entry.filter(|it| check.passes(it)));
    // Of equal results git's wins, unless it has a fault outside its markers.
    if [YOURS, NEW]
        .iter()
        .all(|side| check.is_sound(&by_git.version(*side)))
    {
        results.insert(0, by_git);
        results.sort_by_cached_key(Chunks::conflict_size);
    } else {
        results.sort_by_cached_key(Chunks::conflict_size);
        results.push(by_git);
    }
    results
}

/// The side to take if at most one has changed something, or both alike.
fn pick<T: PartialEq>([base, yours, new]: &[T; 3]) -> Option<usize> {
    if new == base || new == yours {
        Some(YOURS)
    } else {
        (yours == base).then_some(NEW)
    }
}
