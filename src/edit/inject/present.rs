//! Whether lines are already in the section that they are meant for.

use std::ops::Range;

use super::section::Section;
use crate::edit::plain::LineKind;

/// The bytes of the lines that say what the text says. With `any_indent`, the text has no
/// indentation of its own.
pub fn find(section: &Section, any_indent: bool) -> Option<Range<usize>> {
    let (source, new) = (section.source, section.new);
    let first = section.first_new_line();
    let end = new
        .lines
        .iter()
        .rposition(|line| line.kind != LineKind::Blank)?
        + 1;
    let count = end - first;
    let matches = |start: &usize| {
        start + count <= source.lines.len()
            && (0..count).all(|n| is_same_line(section, start + n, first + n, n + 1 == count))
    };

    // Where an earlier run put it, which may be what the anchor matches now.
    let above = section.insertion.checked_sub(new.lines.len() - first);
    let is_sibling = |start: &usize| {
        let own = new.lines[first].indent;
        source
            .lines
            .get(*start)
            .is_some_and(|line| line.indent == own || any_indent)
    };
    let is_before = section
        .anchor
        .is_none_or(|anchor| anchor >= section.insertion);
    let is_after = section
        .anchor
        .is_none_or(|anchor| anchor < section.insertion);
    let beside = [
        above.filter(|_| is_before),
        Some(section.insertion + first).filter(|_| is_after),
        // Text with too little indentation ends the block that it was sorted into.
        Some(section.lines.end).filter(|end| source.depth(*end) == section.depth),
    ];
    let around = section
        .anchor
        .map_or(0..0, |at| (at + 1).saturating_sub(count)..at + 1);
    let mut near = beside
        .into_iter()
        .flatten()
        .filter(is_sibling)
        .chain(around);

    let is_quoted = source.is_quoted(section.origin);
    let level = section.lines.clone().filter_map(|at| {
        let line = &source.lines[at];
        (line.kind == LineKind::Code && !line.is_quoted).then_some(line.indent)
    });
    let level = level.min();
    // Not in a neighbour's body, and not commented out.
    let is_entry = |start: &usize| {
        let line = &source.lines[*start];
        let is_aligned = line.indent == new.lines[first].indent || Some(line.indent) == level;
        line.depth == section.depth
            && line.is_quoted == is_quoted
            && (is_aligned || (any_indent && section.anchor.is_none()))
    };
    let start = near
        .find(matches)
        .or_else(|| section.lines.clone().filter(is_entry).find(matches))?;
    Some(source.offset(start)..source.offset(start + count))
}

/// The last line's separator depends on what follows it, and someone may have added a comment.
fn is_same_line(section: &Section, at: usize, new_at: usize, is_last: bool) -> bool {
    let (source, new) = (section.source, section.new);
    if source.trimmed(at) == new.trimmed(new_at) {
        return true;
    }
    let separators: &[char] = match source.notation.is_prose() {
        true => &['\\', ' '],
        false => &[',', ';', '\\', ' '],
    };
    let (old, wanted) = (source.code(at), new.code(new_at));
    is_last
        && !wanted.is_empty()
        && !old.is_empty()
        && old.trim_end_matches(separators) == wanted.trim_end_matches(separators)
}
