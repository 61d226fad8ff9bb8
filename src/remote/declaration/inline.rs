//! Edits `remotes = { … }` as text. toml_edit's own formatting would drop the comments in it.

use std::ops::Range;

use toml_edit::{InlineTable, Key};

use crate::text::lines::line_start;

/// Adds `pair` after the table's last pair, in the same layout.
pub fn insert(text: &str, table: &InlineTable, pair: &str, ending: &str) -> String {
    let Some(last) = pairs(text, table).pop().map(|(_, span)| span) else {
        let start = table.span().map_or(0, |span| span.start + 1);
        return format!("{}{pair}{}", &text[..start], &text[start..]);
    };
    let (before, after) = text.split_at(last.end);
    let indent = &text[line_start(text, last.start)..last.start];
    let rest_of_line = after.lines().next().unwrap_or_default();
    let has_own_line =
        indent.trim().is_empty() && is_blank(rest_of_line.trim_start().trim_start_matches(','));
    if !has_own_line {
        return format!("{before}, {pair}{after}");
    }
    let below = &after[rest_of_line.len()..];
    match comma_after(text, last.end) {
        Some(comma) if comma < last.end + rest_of_line.len() => {
            format!("{before}{rest_of_line}{ending}{indent}{pair},{below}")
        }
        _ => format!("{before},{rest_of_line}{ending}{indent}{pair}{below}"),
    }
}

/// Removes every pair whose key starts with `alias`, each with one comma.
pub fn remove(text: &str, table: &InlineTable, alias: &str) -> String {
    let pairs = pairs(text, table);
    let mut removed: Vec<Range<usize>> = Vec::new();
    for (_, span) in pairs.iter().filter(|(key, _)| key == alias) {
        let comma = comma_after(text, span.end);
        let mut span = span.clone();
        match comma {
            Some(comma) if text[span.end..comma].trim().is_empty() => span.end = comma + 1,
            Some(comma) => removed.push(comma..comma + 1),
            None => {
                let kept = pairs.iter().rfind(|(key, _)| key != alias);
                let comma = kept.and_then(|(_, span)| comma_after(text, span.end));
                removed.extend(comma.map(|comma| comma..comma + 1));
            }
        }
        let before = text[..span.start].trim_end_matches([' ', '\t']);
        let is_whole_line = text[span.end..]
            .trim_start_matches(' ')
            .starts_with(['\r', '\n']);
        span.start = match before.strip_suffix('\n') {
            Some(above) if is_whole_line => above.trim_end_matches('\r').len(),
            Some(_) => span.start,
            None => before.len(),
        };
        removed.push(span);
    }
    let is_kept = |at: &usize| !removed.iter().any(|span| span.contains(at));
    let kept = text.char_indices().filter(|(at, _)| is_kept(at));
    kept.map(|(_, character)| character).collect()
}

/// The first key and the text of each pair, in order.
fn pairs(text: &str, table: &InlineTable) -> Vec<(String, Range<usize>)> {
    let mut values = table.get_values();
    values.sort_by_key(|(_, value)| value.span().map(|span| span.start));
    // A dotted key that is repeated knows only where it first stood, so go by the gaps.
    let mut at = table.span().map_or(0, |span| span.start + 1);
    let mut pairs = Vec::new();
    for (keys, value) in values {
        let start = next_token(text, comma_after(text, at).map_or(at, |comma| comma + 1));
        at = value.span().map_or(start, |span| span.end);
        let key = keys.first().copied().map(Key::get).unwrap_or_default();
        pairs.push((key.to_owned(), start..at));
    }
    pairs
}

fn comma_after(text: &str, at: usize) -> Option<usize> {
    Some(next_token(text, at)).filter(|at| text[*at..].starts_with(','))
}

/// The first position from `at` that is neither white space nor in a comment.
fn next_token(text: &str, at: usize) -> usize {
    let mut rest = text[at..].trim_start();
    while rest.starts_with('#') {
        rest = rest
            .split_once('\n')
            .map_or("", |(_, below)| below.trim_start());
    }
    text.len() - rest.len()
}

/// Whether `line` holds at most a comment.
fn is_blank(line: &str) -> bool {
    next_token(line, 0) == line.len()
}
