//! Replaces what lies between two markers.

use std::ops::Range;

use super::reorder::reorder;
use super::request::{Change, Inject, Placement};
use crate::edit::scan::{TokenKind, Tokens};
use crate::edit::search::{Search, splits_name};
use crate::edit::splice::{
    Splice, indentation_at, indented, line_start, next_line, without_final_newlines,
};
use crate::edit::target::Target;
use crate::error::{Error, Result};
use crate::text::with_line_ending;

pub fn place(
    target: &Target,
    text: &str,
    open: &str,
    close: &str,
    how: &Inject,
) -> Result<Placement> {
    let content = target.text();
    let opening = Search::new(open, how.regex)?;
    let closing = Search::new(close, how.regex)?;
    let first = opening_marker(target, &opening).ok_or_else(|| opening.not_found(content))?;
    let bracket = closing_bracket(target, &first, &closing)?;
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
    let mut warning = None;
    if how.sorted {
        match reorder(&block, target.language()) {
            Some(sorted) => block = sorted,
            None => {
                let message = "the text was not sorted: pat cannot tell where its entries end";
                let hint = "check that its brackets, strings and comments all close";
                warning = Some(target.error_at(first.clone(), message).hint(hint));
            }
        }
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
    Ok(Placement {
        warning,
        ..change.into()
    })
}

/// The first match, unless that is part of a longer name or of a string and a later one is not.
fn opening_marker(target: &Target, search: &Search) -> Option<Range<usize>> {
    let content = target.text();
    let matches: Vec<_> = search
        .all(content)
        .into_iter()
        .map(|found| found.range)
        .collect();
    let is_marker = |found: &&Range<usize>| {
        let is_quoted = target.source().token_kind_at(found.start) == Some(TokenKind::String)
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
    if !is_pair || target.source().token_kind_at(end - 1) != Some(TokenKind::Open) {
        return Ok(None);
    }
    let mut tokens = Tokens::new(content, end, target.language());
    let Some(bracket) = tokens.closing_bracket(&content[end - 1..end]) else {
        let error = target.error_at(end - 1..end, "this bracket is never closed");
        return Err(error.hint("close it, or use comments as markers"));
    };
    let found = closing.first(&content[bracket.range.start..]);
    Ok(found
        .filter(|found| found.range.start == 0)
        .map(|_| bracket.range.start))
}
