//! What has to stay above a file's code: a shebang, a directive, a notice.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use crate::edit::{PlainNotation, is_about_the_file};

/// How the lines start that count only as the first of a file.
const FIRST_LINES: [&str; 6] = [
    "#!",
    "<?",
    "#cloud-config",
    "# syntax=",
    "# escape=",
    "# check=",
];

/// Whether `result` leaves in its head what a side has there, unless the other side moved it.
pub fn is_kept(file: &Path, [yours, new]: [&str; 2], result: &str) -> bool {
    let notation = PlainNotation::of(file);
    [(yours, new), (new, yours)]
        .into_iter()
        .all(|(own, other)| {
            let own = head(own, notation);
            // A comment that touches the code is about that code, unless it says otherwise.
            let is_pinned = |line: &&str| {
                line.is_empty()
                    || line.starts_with("//!")
                    || is_first(line)
                    || is_about_the_file(line)
            };
            let Some(last) = own.iter().rposition(is_pinned) else {
                return true;
            };
            let [by_other, by_merge] =
                [other, result].map(|it| displaced(&own[..=last], it, notation));
            by_merge.is_subset(&by_other)
        })
}

fn is_first(line: &str) -> bool {
    FIRST_LINES.iter().any(|it| line.starts_with(it)) && !line.starts_with("#![")
}

/// The comments and blank lines above the first code, trimmed.
fn head(text: &str, notation: PlainNotation) -> Vec<&str> {
    let mut closer = None;
    let is_in_head = |line: &&str| {
        let mut blocks = notation.block_comments.iter();
        closer = closer.or_else(|| Some(blocks.find(|it| line.starts_with(it.0))?.1));
        let is_in_block = closer.is_some();
        closer = closer.filter(|it| !line.contains(*it));
        let mut starts = notation.line_comments.iter().chain(&FIRST_LINES);
        is_in_block || line.is_empty() || starts.any(|it| line.starts_with(it))
    };
    text.lines().map(str::trim).take_while(is_in_head).collect()
}

/// Those of the first lines of a file, `pinned`, that `text` has too far down.
fn displaced<'a>(pinned: &[&'a str], text: &str, notation: PlainNotation) -> HashSet<&'a str> {
    let all = HashSet::<&str>::from_iter(text.lines().map(str::trim));
    let places = head(text, notation).into_iter().enumerate().rev();
    let places = HashMap::<&str, usize>::from_iter(places.map(|(at, line)| (line, at)));
    let is_displaced = |&(own, line): &(usize, &str)| {
        let lowest = match own {
            0 if is_first(line) => 0,
            // Python and Ruby look for the encoding in two lines.
            0 | 1 if line.contains("coding") => 1,
            _ => usize::MAX,
        };
        line.contains(char::is_alphanumeric)
            && all.contains(line)
            && places.get(line).is_none_or(|at| *at > lowest)
    };
    let lines = pinned.iter().copied().enumerate();
    lines.filter(is_displaced).map(|(_, line)| line).collect()
}
