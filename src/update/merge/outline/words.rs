//! What a text says apart from its layout.

use std::ops::Range;

use super::hash;
use crate::syntax::{Syntax, Token, TokenKind, comparable};
use crate::text::lines::line_end;

#[derive(Clone, Copy)]
pub struct Word {
    pub start: usize,
    pub hash: u64,
    pub is_comment: bool,
}

/// The keys and single values of data, each with a hash of what it stands for.
pub type Values = Vec<(Range<usize>, u64)>;

pub enum Source {
    Code(Syntax),
    Data(Values),
}

impl Source {
    /// In the order of the text.
    pub fn words(&self, text: &str) -> Vec<Word> {
        let mut words = Vec::new();
        let mut known = match self {
            Self::Code(syntax) => tokens(syntax),
            Self::Data(values) => {
                let value = |(range, hash): &(Range<usize>, u64)| {
                    (range.clone(), Some(Word::new(range.start, hash, false)))
                };
                values.iter().map(value).collect()
            }
        };
        known.sort_by_key(|(range, _)| range.start);
        let mut from = 0;
        for (range, word) in known.into_iter().chain([(text.len()..text.len(), None)]) {
            if range.start >= from {
                split(&text[..range.start], from, &mut words);
                words.extend(word);
                from = range.end;
            }
        }
        words
    }
}

impl Word {
    fn new(start: usize, meaning: impl std::hash::Hash, is_comment: bool) -> Self {
        Self {
            start,
            hash: hash(meaning),
            is_comment,
        }
    }
}

/// The signs and comments that lie between known words, from the offset `at` on.
fn split(text: &str, mut at: usize, words: &mut Vec<Word>) {
    while let Some(sign) = text[at..].trim_start().chars().next() {
        let start = text.len() - text[at..].trim_start().len();
        let is_comment = "#/;!".contains(sign);
        at = match is_comment {
            true => line_end(text, start),
            false => start + sign.len_utf8(),
        };
        words.push(Word::new(start, text[start..at].trim_end(), is_comment));
    }
}

/// A separator that may be left out has no word.
fn tokens(syntax: &Syntax) -> Vec<(Range<usize>, Option<Word>)> {
    let text = syntax.text();
    let tokens = syntax.tokens(0..text.len());
    let word = |(index, token): (usize, &Token)| {
        let next = tokens.get(index + 1);
        let closes = next.is_none_or(|next| next.kind == TokenKind::Close);
        let is_last_on_line = next.is_none_or(|next| {
            let gap = text.get(token.range.end..next.range.start);
            next.kind == TokenKind::Comment || gap.is_some_and(|gap| gap.contains('\n'))
        });
        let is_optional = match token.text {
            "," => closes && !has_own_meaning(syntax, &tokens[..=index]),
            ";" => syntax.language().has_optional_semicolons && (closes || is_last_on_line),
            _ => false,
        };
        let is_comment = token.kind == TokenKind::Comment;
        let is_spaced = || follows_meaningful_space(syntax, &tokens[..=index]);
        let meaning = || (meaning(syntax, token), is_spaced());
        let word = || Word::new(token.range.start, meaning(), is_comment);
        (token.range.clone(), (!is_optional).then(word))
    };
    let mut words = Vec::from_iter(tokens.iter().enumerate().map(word));
    // The markup around the scripts of a component is taken as it is written.
    if let Some(scripts) = syntax.scripts() {
        let starts = [0].into_iter().chain(scripts.iter().map(|it| it.end));
        let ends = scripts.iter().map(|it| it.start).chain([text.len()]);
        for (mut at, end) in starts.zip(ends) {
            for line in text[at..end].split_inclusive('\n') {
                words.push((at..at + line.len(), Some(Word::new(at, line, true))));
                at += line.len();
            }
        }
    }
    words
}

/// Whether the last of `tokens`, a final comma, makes a tuple of one, as in `d[a,]`, or a hole.
fn has_own_meaning(syntax: &Syntax, tokens: &[Token]) -> bool {
    let [.., before, comma] = tokens else {
        return false;
    };
    let makes_tuple = (syntax.node_at(comma.range.clone()).parent()).is_some_and(|list| {
        let mut cursor = list.walk();
        let commas = list.children(&mut cursor).filter(|it| it.kind() == ",");
        matches!(list.kind(), "subscript" | "expression_list") && commas.count() == 1
    });
    makes_tuple || before.text == "," || before.kind == TokenKind::Open
}

/// Whether white space that says something stands before the last of `tokens`: that of `a .b` in
/// CSS, or a space within a line of markup.
fn follows_meaningful_space(syntax: &Syntax, tokens: &[Token]) -> bool {
    let [.., before, token] = tokens else {
        return false;
    };
    let gap = syntax.text().get(before.range.end..token.range.start);
    let Some(gap) = gap.filter(|gap| !gap.is_empty()) else {
        return false;
    };
    if syntax.language().name == "CSS" {
        return syntax.node_at(before.range.start..token.range.end).kind() == "descendant_selector";
    }
    let is_markup = [before.kind, token.kind].contains(&TokenKind::Text)
        || (before.text.ends_with('>') && token.text.starts_with('<'));
    is_markup && !gap.contains('\n')
}

/// With the kinds of its node and of that node's parent, which tell `'a'` from `"a"` in Rust.
fn meaning(syntax: &Syntax, token: &Token) -> u64 {
    let trimmed = || Vec::from_iter(token.text.lines().map(str::trim));
    if matches!(token.kind, TokenKind::Comment | TokenKind::Text) {
        return hash(trimmed());
    }
    let node = syntax.node_at(token.range.clone());
    let parent = node.parent();
    let is_docstring = token.text.starts_with("\"\"\"")
        && parent
            .is_some_and(|it| matches!(it.kind(), "expression_statement" | "block" | "module"));
    match token.kind {
        TokenKind::String if is_docstring => hash(trimmed()),
        TokenKind::String => hash((comparable(std::slice::from_ref(token)), node.kind_id())),
        _ => hash((token.text, parent.map(|it| it.kind_id()))),
    }
}
