//! Which match of an anchor is meant.

use std::ops::Range;

use super::request::{Inject, Which};
use crate::edit::plain::Source;
use crate::edit::search::Search;
use crate::edit::target::Target;
use crate::error::Result;
use crate::syntax::TokenKind;

/// The matches, with the one that `which` asks for first.
pub fn choose(source: &Source, mut matches: Vec<Range<usize>>, which: Which) -> Vec<Range<usize>> {
    match which {
        Which::First => {}
        Which::Last => matches.reverse(),
        Which::Outermost => matches.sort_by_cached_key(|found| nesting(source, found)),
    }
    matches
}

/// A match in a comment or a string counts only if there is no other.
fn nesting(source: &Source, found: &Range<usize>) -> (bool, usize, usize) {
    let at = found.end - source.text[found.clone()].trim_start().len();
    let is_quoted = source.token_at(at).is_some_and(|it| {
        matches!(it.kind, TokenKind::Comment | TokenKind::String) && it.range.start < at
    });
    if let Some(syntax) = source.syntax_at(at) {
        return (is_quoted, syntax.depth(at), 0);
    }
    let line = source.index_of(at);
    let depth =
        source
            .tokens_around(source.offset(line)..at)
            .fold(source.depth(line), |depth, token| match token.kind {
                TokenKind::Open => depth + 1,
                TokenKind::Close => depth.saturating_sub(1),
                _ => depth,
            });
    (
        is_quoted,
        depth,
        source.lines.get(line).map_or(0, |line| line.indent),
    )
}

/// The match for `before` or `after`. An anchor that matches the text too stands for an entry like
/// it, and the lines of a long comment or string are no entries.
pub fn find(
    target: &Target,
    source: &Source,
    search: &Search,
    text: &str,
    how: &Inject,
) -> Result<Range<usize>> {
    let matches = search
        .all(target.text())
        .into_iter()
        .map(|found| found.range);
    let matches = choose(source, matches.collect(), how.which);
    let is_like_text = !how.inline && search.first(text).is_some();
    let is_entry =
        |found: &&Range<usize>| !is_like_text || !source.is_quoted(source.index_of(found.start));
    let found = matches.iter().find(is_entry).or(matches.first());
    found
        .cloned()
        .ok_or_else(|| search.not_found(target.text()))
}
