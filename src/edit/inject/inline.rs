//! Places text right beside its anchor.

use std::ops::Range;

use super::request::{Anchor, Change, Inject};
use crate::edit::plain::Tokens;
use crate::edit::search::splits_name;
use crate::edit::splice::{Splice, line_end, line_start, without_final_newlines};
use crate::edit::target::Target;
use crate::syntax::TokenKind;
use crate::text::with_line_ending;

pub fn place(target: &Target, text: &str, anchor: Range<usize>, how: &Inject) -> Change {
    let content = target.text();
    let text = with_line_ending(without_final_newlines(text), target.ending());
    if text.is_empty() {
        return Change::Nothing;
    }
    let leftwards = matches!(how.anchor, Anchor::Before(_) | Anchor::End);
    let at = if leftwards { anchor.start } else { anchor.end };
    let reach = if text.contains('\n') { text.len() } else { 0 };
    let from = line_start(
        content,
        content.floor_char_boundary(anchor.start.saturating_sub(reach)),
    );
    let to = line_end(content, content.ceil_char_boundary(anchor.end + reach));

    let is_whole = |found: &Range<usize>| {
        !splits_name(content, found.start) && !splits_name(content, found.end)
    };
    // A text with no separator of its own is meant to join what is beside it.
    let has_separator = text.contains([',', ';', '|', ':', ' ']);
    let beside = match leftwards {
        true => at.checked_sub(text.len()).map(|start| start..at),
        false => Some(at..at + text.len()),
    };
    let beside = beside.filter(|found| {
        let far_end = if leftwards { found.start } else { found.end };
        content.get(found.clone()) == Some(&text)
            && !(has_separator && splits_name(content, far_end))
    });
    let is_in_place = |found: &Range<usize>| {
        let holds_anchor = found.start <= anchor.start && anchor.end <= found.end;
        (holds_anchor && !anchor.is_empty() && (is_whole(found) || !has_separator))
            || (is_whole(found) && shares_brackets(target, from..to, at, found))
    };
    let find = |needle: &str, accept: &dyn Fn(&Range<usize>) -> bool| {
        let starts = memchr::memmem::find_iter(&content.as_bytes()[from..to], needle);
        let mut matches = starts.map(|start| from + start..from + start + needle.len());
        matches.find(|found| accept(found) && is_in_place(found))
    };
    // The first or the last item of a list has no comma on one side.
    let item = text.trim_matches([',', ' ']);
    let is_item = |found: &Range<usize>| {
        let before = content[from..found.start].trim_end();
        let after = content[found.end..to].trim_start();
        (before.is_empty() || before.ends_with([',', '(', '[', '{', '=', ':']))
            && (after.is_empty() || after.starts_with([',', ')', ']', '}', ';']))
    };
    let has_comma = text.trim().len() > item.len() && !item.is_empty();
    let found = beside
        .or_else(|| find(&text, &|_| true))
        .or_else(|| has_comma.then(|| find(item, &is_item))?);
    match found {
        Some(range) => Change::AlreadyThere(range),
        None => Change::add(Splice::insert(at, text)),
    }
}

/// Whether `found` is in the same brackets as `at`, and not in a comment that `at` is outside.
fn shares_brackets(target: &Target, lines: Range<usize>, at: usize, found: &Range<usize>) -> bool {
    let between = match found.start >= at {
        true => at..found.start,
        false => found.end.min(at)..at,
    };
    let mut depth = 0usize;
    for token in Tokens::new(&target.text()[..lines.end], lines.start, target.notation()) {
        let is_between = between.contains(&token.range.start);
        match token.kind {
            TokenKind::Comment if token.range.contains(&found.start) => {
                return (token.range.start..=token.range.end).contains(&at);
            }
            TokenKind::Open if is_between => depth += 1,
            TokenKind::Close if is_between && depth == 0 => return false,
            TokenKind::Close if is_between => depth -= 1,
            _ => {}
        }
    }
    depth == 0
}
