//! Finds the text that an `inject` step added, and puts other text in its place.

use std::ops::Range;
use std::path::Path;

use crate::edit::{self, Target};
use crate::error::{Error, Result};
use crate::format::InjectPlace;
use crate::text;
use crate::text::lines::indentation;

/// The similarity, from 0 to 1, of a line that may be a step's text with an edit.
const ALIKE: f64 = 0.8;

/// A step's text and its place.
pub type Step<'a> = (&'a str, &'a InjectPlace);

pub fn inject(current: &str, file: &Path, text: &str, place: &InjectPlace) -> Result<String> {
    let mut target = Target::new(file, current.to_owned());
    edit::inject(&mut target, text, &place.request())?;
    Ok(target.to_text())
}

pub fn swap_text(current: &str, file: &Path, old: Step, new: Step) -> Result<String> {
    let ((old_text, old_place), (text, place)) = (old, new);
    let Some(range) = find(current, file, old) else {
        // The user may have made the change already.
        return match find(current, file, new) {
            Some(_) => Ok(current.to_owned()),
            None if old_text.trim().is_empty() => inject(current, file, text, place),
            None => Err(Error::failed(
                "a step has changed, but the text that it added is no longer in its place",
            )
            .hint(format!("the pattern now adds: {}", text.trim()))),
        };
    };
    let is_there = old_text != text
        && find(current, file, new)
            .is_some_and(|new| new.start >= range.end || new.end <= range.start);
    let unconditional = InjectPlace {
        skip_if: None,
        ..place.clone()
    };
    if !place.between.is_empty() && place.between == old_place.between {
        inject(current, file, text, &unconditional)
    } else if old_place.has_same_anchor(place)
        && !place.sorted
        && !is_there
        && !text.trim().is_empty()
    {
        let line = &current[current[..range.start]
            .rfind(['\n', '\r'])
            .map_or(0, |at| at + 1)..];
        let indent = |text: &'_ str| text.len() - text.trim_start_matches([' ', '\t']).len();
        let added =
            &line[..indent(line).saturating_sub(indent(old_text.trim_start_matches(['\r', '\n'])))];
        let mut lines = core(text, place).lines();
        let mut block = lines.next().unwrap_or_default().to_owned();
        for line in lines {
            block.extend([
                text::line_ending(current),
                if line.is_empty() { "" } else { added },
                line,
            ]);
        }
        Ok([&current[..range.start], &block, &current[range.end..]].concat())
    } else {
        inject(
            &remove(current, range, old_place),
            file,
            text,
            &unconditional,
        )
    }
}

/// Takes a step's text out. If it is not there, the user has done that, unless a line looks like it.
pub fn take_out(current: &str, file: &Path, old: Step) -> Result<String> {
    if let Some(range) = find(current, file, old) {
        return Ok(remove(current, range, old.1));
    }
    let lines = core(old.0, old.1).lines().map(str::trim);
    let longest = lines.max_by_key(|line| line.len()).unwrap_or_default();
    let is_alike =
        |line: &str| line.contains(longest) || strsim::jaro_winkler(line.trim(), longest) >= ALIKE;
    match !longest.is_empty() && current.lines().any(is_alike) {
        true => Err(Error::failed(
            "a step is gone, but the text that it added is no longer in its place",
        )
        .hint(format!("it added: {}", old.0.trim()))),
        false => Ok(current.to_owned()),
    }
}

/// A step's text without the white space around it, and for an entry of a list without its
/// separator.
fn core<'a>(text: &'a str, place: &InjectPlace) -> &'a str {
    match place.into {
        Some(_) => text.trim().trim_end_matches([',', ';']),
        None => text.trim(),
    }
}

/// Where the [`core`] of a step's text is, if it is at the step's place. The same text elsewhere may
/// be the user's.
pub fn find(current: &str, file: &Path, (text, place): Step) -> Option<Range<usize>> {
    let unconditional = InjectPlace {
        skip_if: None,
        ..place.clone()
    };
    let mut target = Target::new(file, current.to_owned());
    let injection = edit::inject(&mut target, text, &unconditional.request());
    if let Some(range) = injection.ok().and_then(|injection| injection.found_at) {
        let found = current.get(range.clone())?;
        let start = range.start + (found.len() - found.trim_start().len());
        // What is there may differ in white space, or go on with a comment of the user's.
        let mut wanted = core(text, place)
            .chars()
            .filter(|sign| !sign.is_whitespace());
        let mut end = start;
        for (at, sign) in found
            .trim_start()
            .char_indices()
            .filter(|(_, sign)| !sign.is_whitespace())
        {
            match wanted.next() {
                Some(expected) if expected == sign => end = start + at + sign.len_utf8(),
                Some(_) => return None,
                None => break,
            }
        }
        return wanted.next().is_none().then_some(start..end);
    }
    None
}

/// Takes `range` out, with its line if nothing else is on it, and an entry with its separator.
fn remove(current: &str, range: Range<usize>, place: &InjectPlace) -> String {
    let (mut before, mut after) = (&current[..range.start], &current[range.end..]);
    if place.into.is_some() {
        match after.strip_prefix([',', ';']) {
            Some(rest) => after = rest.trim_start_matches(' '),
            None => before = before.trim_end().strip_suffix(',').unwrap_or(before),
        }
    }
    let (line_start, line_end) = (
        before.trim_end_matches([' ', '\t']),
        after.trim_start_matches([' ', '\t']),
    );
    let next_line = line_end
        .strip_prefix("\r\n")
        .or(line_end.strip_prefix(['\n', '\r']));
    match next_line.or(line_end.is_empty().then_some("")) {
        Some(rest) if line_start.is_empty() || line_start.ends_with(['\n', '\r']) => {
            match place.into {
                Some(_) => without_spacing(line_start, rest),
                None => [line_start, rest].concat(),
            }
        }
        _ => [before, after].concat(),
    }
}

/// Joins what lay around an entry, without the blank line that parted it from its neighbour.
fn without_spacing(above: &str, below: &str) -> String {
    let last = above.split_inclusive('\n').next_back().unwrap_or_default();
    let next = below.split_inclusive('\n').next().unwrap_or_default();
    let neighbour = above.trim_end().lines().next_back().unwrap_or_default();
    let ends_block = indentation(next).len() < indentation(neighbour).len();
    if last.trim().is_empty() && (next.trim().is_empty() || ends_block) {
        return [&above[..above.len() - last.len()], below].concat();
    }
    [above, below].concat()
}
