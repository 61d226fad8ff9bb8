//! An entry apart from its file: what it says, and what it is ordered by.

use std::ops::Range;

use crate::edit::plain::Source;
use crate::syntax::{Entry, Rank, Token, comparable};
use crate::text::lines::{line_start, starts_line};

#[derive(Clone)]
pub struct Item {
    /// Its bytes from its attributes on, in the text that it was read from.
    pub range: Range<usize>,
    /// Like `range`, with the comments above it and its separator.
    pub outer: Range<usize>,
    /// With its comments and separator, and its whole lines if it starts one.
    pub text: String,
    /// As written, without attributes and separator.
    pub code: String,
    /// Its tokens, without and with those of its attributes.
    pub says: String,
    pub says_in_full: String,
    /// Its name, or its code if it has none.
    pub label: String,
    /// What comes before the label in the step's text.
    pub lead: String,
    pub has_name: bool,
    pub key: Option<String>,
    pub kind: String,
    pub rank: Rank,
}

impl Item {
    /// `origin` is where the step's text starts in `text`.
    pub fn new<'a>(
        text: &str,
        entry: &Entry,
        origin: usize,
        tokens: impl Fn(Range<usize>) -> Vec<Token<'a>>,
    ) -> Self {
        let says = |range| comparable(&tokens(range)).concat();
        let label = entry.name.clone().unwrap_or(entry.code.clone());
        let code = says(entry.code.clone());
        Self {
            range: entry.head..entry.code.end,
            outer: entry.start..entry.end,
            text: match starts_line(text, entry.start) {
                true => format!("{}\n", &text[line_start(text, entry.start)..entry.tail]),
                false => format!("{} ", &text[entry.start..entry.tail]),
            },
            code: text[entry.code.clone()].to_owned(),
            says_in_full: says(entry.head..entry.code.start) + code.as_str(),
            says: code,
            lead: text[origin.min(label.start)..label.start].to_owned(),
            label: text[label].to_owned(),
            has_name: entry.name.is_some(),
            key: entry.key.clone(),
            kind: entry.kind.clone(),
            rank: entry.rank,
        }
    }

    /// An entry that the file has.
    pub fn of(source: &Source, entry: &Entry) -> Self {
        Self::new(source.text, entry, usize::MAX, |range| {
            source.tokens(range).collect()
        })
    }

    /// The entries of a step's text, as the plain reader sees them.
    pub fn all_of(new: &Source, entries: &[Entry]) -> Vec<Self> {
        let item = |entry| Self::new(new.text, entry, 0, |range| new.tokens(range).collect());
        entries.iter().map(item).collect()
    }

    /// Stands for a text that has no whole entries, by its longest line.
    pub fn line(text: &str) -> Self {
        let lines = text.split_inclusive('\n').scan(0, |at, line| {
            *at += line.len();
            Some(*at - line.len()..*at)
        });
        let longest = lines.max_by_key(Range::len).unwrap_or_default();
        Self::new(text, &Entry::new(longest), 0, |_| Vec::new())
    }

    /// Whether the file's entry `old` makes this one needless.
    pub fn is_said_by(&self, old: &Self) -> bool {
        self.says_in_full == old.says_in_full || self.says_in_full == old.says
    }
}

/// What an entry is ordered by.
pub fn sort_key_of(text: &str, entry: &Entry) -> String {
    sort_key(
        &text[entry.name.clone().unwrap_or(entry.code.clone())],
        entry.name.is_some(),
    )
}

/// rustfmt puts `pub use b` between `use a` and `use c`, and closing punctuation is left out so
/// that `f(a)` comes before `f(a1)`.
pub fn sort_key(label: &str, is_name: bool) -> String {
    let label = match label.split_once(' ') {
        Some((word, rest)) if word == "pub" || word.starts_with("pub(") => rest,
        _ if is_name => label.trim_start_matches([':', '\'', '"']),
        _ => label,
    };
    let label = label.trim_end_matches([';', ',', '\'', '"', ')', '\\', ' ']);
    let words: Vec<&str> = label.split_whitespace().collect();
    words.join(" ").to_lowercase().replace('\'', "\"")
}
