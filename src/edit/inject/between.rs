//! Replaces what lies between two markers.

use std::ops::Range;

use super::anchor::choose;
use super::reorder::reorder;
use super::request::{Change, Inject, Placement};
use crate::edit::plain::{Brackets, Source};
use crate::edit::search::{Search, splits_name};
use crate::edit::splice::{
    Splice, indentation_at, indented, line_start, next_line, without_final_newlines,
};
use crate::edit::target::Target;
use crate::error::{Error, Result};
use crate::syntax::TokenKind;
use crate::text::with_line_ending;

pub fn place(
    target: &Target,
    source: &Source,
    text: &str,
    open: &str,
    close: &str,
    how: &Inject,
) -> Result<Placement> {
    let content = target.text();
    let opening = Search::new(open, how.regex)?;
    let closing = Search::new(close, how.regex)?;
    let first = opening_marker(source, &opening, how).ok_or_else(|| opening.not_found(content))?;
    let bracket = closing_bracket(target, source, &first, &closing)?;
    let second = closing.first(&content[first.end..]);
    let Some(end) = bracket.or(second.map(|second| first.end + second.range.start)) else {
        return Err(match closing.first(content) {
            Some(_) => Error::failed(format!("cannot find `{close}` after `{open}`"))
                .hint("`between` takes the markers in the order that they have in the file"),
            None => closing.not_found(content),
        });
    };
    if bracket.is_none() && closing.first(text).is_some() {
        return Err(
            Error::failed(format!("the text contains the closing marker `{close}`"))
                .hint("a second run would stop there; choose a marker that the text cannot hold"),
        );
    }

    let gap = first.end..end;
    let margin = if how.indent {
        indentation_at(content, first.start)
    } else {
        ""
    };
    let mut block = indented(text, margin);
    if how.sorted {
        block = reorder(&block, source.notation).ok_or_else(|| {
            let message = "the text cannot be sorted: pat cannot tell where its entries end";
            let hint = "close its brackets, or leave out `sorted`";
            target.error_at(first.clone(), message).hint(hint)
        })?;
    }
    let bare = without_final_newlines(text);
    let share_a_line = !content[first.start..gap.end].contains('\n');
    let splice = if how.inline || (share_a_line && !bare.contains('\n')) {
        Splice::replace(gap, bare)
    } else if share_a_line {
        Splice::replace(gap, format!("\n{block}{margin}"))
    } else {
        let end = line_start(content, gap.end);
        let start = next_line(content, first.end.saturating_sub(1).max(first.start));
        Splice::replace(start.min(end)..end, block)
    };
    let plain = |text: &str| with_line_ending(text, "\n");
    let change = match plain(&content[splice.range.clone()]) == plain(&splice.text) {
        true => Change::AlreadyThere(splice.range),
        false => Change::add(splice),
    };
    Ok(change.into())
}

/// The first match, unless that is part of a longer name or of a string and a later one is not.
fn opening_marker(source: &Source, search: &Search, how: &Inject) -> Option<Range<usize>> {
    let content = source.text;
    let matches = search.all(content).into_iter().map(|found| found.range);
    let matches = choose(source, matches.collect(), how.which);
    let is_marker = |found: &&Range<usize>| {
        let is_quoted = source
            .token_at(found.start)
            .is_some_and(|it| it.kind == TokenKind::String)
            && !content[found.start..].starts_with(['"', '\'']);
        !is_quoted && !splits_name(content, found.start) && !splits_name(content, found.end)
    };
    match matches.as_slice() {
        [only] => Some(only.clone()),
        all => all.iter().find(is_marker).or(all.first()).cloned(),
    }
}

/// If the markers are a pair of brackets, where the one is that closes the first.
fn closing_bracket(
    target: &Target,
    source: &Source,
    first: &Range<usize>,
    closing: &Search,
) -> Result<Option<usize>> {
    let content = target.text();
    let marker = content[first.clone()].trim_end();
    let counterpart = match marker.chars().next_back() {
        Some('(') => ')',
        Some('[') => ']',
        Some('{') => '}',
        _ => return Ok(None),
    };
    let (end, rest) = (first.start + marker.len(), &content[first.end..]);
    let is_pair = closing
        .first(rest)
        .is_some_and(|found| rest[found.range].starts_with(counterpart));
    let Some(opening) = source
        .token_at(end - 1)
        .filter(|it| is_pair && it.kind == TokenKind::Open)
    else {
        return Ok(None);
    };
    let Some(brackets) = Brackets::read(source, &opening) else {
        let error = target.error_at(end - 1..end, "this bracket is never closed");
        return Err(error.hint("close it, or use comments as markers"));
    };
    let found = closing.first(&content[brackets.inside.end..]);
    Ok(found
        .filter(|found| found.range.start == 0)
        .map(|_| brackets.inside.end))
}
