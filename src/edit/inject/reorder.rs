//! Sorts the entries of a text.

use super::item::sort_key_of;
use crate::edit::plain::{Notation, Source};
use crate::syntax::Entry;
use crate::text::lines::{line_start, next_line};

/// The entries of `block` in order, with its blank lines where they were. Nothing if it does not
/// consist of whole entries.
pub fn reorder(block: &str, notation: Notation) -> Option<String> {
    let source = Source::plain(block, notation);
    if source.next_code(0).is_none() && !block.trim().is_empty() {
        let is_one_comment = source.lines.iter().any(|line| line.is_quoted);
        return if is_one_comment {
            Some(block.to_owned())
        } else {
            reorder(block, Notation::TEXT)
        };
    }
    let places = source.entries(0..source.lines.len(), block.trim_end().ends_with('\\'));
    if places.iter().any(|entry| entry.is_broken) {
        return None;
    }
    let separator = |entry: &Entry| &block[entry.code.end..entry.end];
    let mut sorted: Vec<&Entry> = places.iter().collect();
    sorted.sort_by_cached_key(|entry| sort_key_of(block, entry));
    // If only the last entry has no comma, that stays so.
    let omits_last_comma = places.split_last().is_some_and(|(last, others)| {
        separator(last).is_empty()
            && !others.is_empty()
            && others.iter().all(|it| separator(it) == ",")
    });
    let mut result = String::with_capacity(block.len());
    let mut copied = 0;
    for (place, entry) in places.iter().zip(sorted) {
        result.extend([
            &block[copied..line_start(block, place.start)],
            &block[line_start(block, entry.start)..entry.code.end],
            separator(if omits_last_comma { place } else { entry }),
            &block[entry.end..next_line(block, entry.tail)],
        ]);
        copied = next_line(block, place.tail);
    }
    Some(result + &block[copied..])
}
