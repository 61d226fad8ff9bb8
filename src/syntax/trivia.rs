//! Which entry a comment or a directive between two entries belongs to.

use std::ops::Range;

use super::entries::Entry;
use super::tokens::{Token, TokenKind};
use crate::text::lines::{indentation_at, line_start, starts_line};

/// Widens each entry over the comments right above it and those that trail it, and over the `#if`
/// and `#endif` around it. `tokens` gives those of a gap between entries.
pub fn attach<'a>(
    text: &'a str,
    entries: &mut [Entry],
    inside: &Range<usize>,
    tokens: impl Fn(Range<usize>) -> Vec<Token<'a>>,
) {
    let mut conditions = 0usize;
    for next in 0..=entries.len() {
        let (above, below) = entries.split_at_mut(next);
        let (mut above, below) = (above.last_mut(), below.first_mut());
        let from = above.as_ref().map_or(inside.start, |entry| entry.end);
        let to = below
            .as_ref()
            .map_or(inside.end, |entry| entry.head)
            .max(from);
        let gap = match text[from..to].trim().is_empty() {
            true => Vec::new(),
            false => tokens(from..to),
        };
        let mut opening = None;
        for token in &gap {
            let word = token.text.trim_start_matches(['#', ' ']);
            let is_directive = |name| token.kind == TokenKind::Directive && word.starts_with(name);
            if is_directive("if") {
                conditions += 1;
                opening = opening.or(Some(first_on_line(text, token.range.start)));
            } else if is_directive("endif") {
                conditions = conditions.saturating_sub(1);
                if opening.take().is_none()
                    && let Some(entry) = &mut above
                {
                    entry.tail = token.range.end;
                }
            } else if let Some(entry) = &mut above
                && trails(text, entry, token, below.as_ref().map(|it| it.head))
            {
                entry.tail = entry.tail.max(token.range.end);
            }
        }
        let Some(entry) = below else { break };
        entry.is_conditional = conditions > 0;
        let taken = above.map_or(from, |entry| entry.tail);
        for token in gap.iter().rev().take_while(|it| it.range.start >= taken) {
            if !describes(text, token, entry.start) {
                break;
            }
            entry.start = token.range.start;
        }
        if let Some(opening) = opening {
            entry.start = entry.start.min(opening).max(taken);
        }
    }
}

fn first_on_line(text: &str, at: usize) -> usize {
    line_start(text, at) + indentation_at(text, at).len()
}

/// `next` is where the next entry starts.
fn trails(text: &str, entry: &Entry, token: &Token, next: Option<usize>) -> bool {
    let Range { start, end } = token.range;
    let depth = |at| indentation_at(text, at).len();
    match token.kind {
        TokenKind::String => true,
        TokenKind::Comment if starts_line(text, start) => {
            depth(start) > depth(entry.head)
                && next.is_none_or(|next| depth(start) > depth(next))
                && starts_line(text, entry.head)
        }
        TokenKind::Comment => {
            !text[entry.tail.min(start)..start].contains('\n')
                && next.is_none_or(|next| text[end.min(next)..next].contains('\n'))
        }
        _ => false,
    }
}

/// Whether a token is a comment on what starts at `below`.
fn describes(text: &str, token: &Token, below: usize) -> bool {
    let breaks = text[token.range.end.min(below)..below]
        .matches('\n')
        .count();
    let is_about_parent = token.text.starts_with("//!") || token.text.starts_with("/*!");
    let is_doc = token.text.starts_with("///")
        && !token.text.starts_with("////")
        && !token.text.contains("<reference");
    token.kind == TokenKind::Comment
        && !is_about_parent
        && (breaks == 0 || (starts_line(text, token.range.start) && (breaks == 1 || is_doc)))
}
