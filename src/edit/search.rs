//! Finds text or a regular expression in a file, whatever its line endings.

use std::borrow::Cow;
use std::ops::Range;

use regex::{Regex, RegexBuilder};

use crate::error::{Error, Result};

pub enum Search {
    Text(String),
    Regex(Regex),
}

pub struct Match {
    pub range: Range<usize>,
    /// By number; group 0 is the whole match.
    pub groups: Vec<Option<Range<usize>>>,
}

/// Fails as an edit would on this regular expression.
pub fn check_regex(pattern: &str) -> Result<()> {
    Search::new(pattern, true).map(drop)
}

/// Whether `at` is in the middle of a name such as `billing-api`, `user_id` or `app.core`.
pub fn splits_name(text: &str, at: usize) -> bool {
    let is_word = |c: char| c.is_alphanumeric() || c == '_' || c == '$';
    let joiners = ['-', '.', '/'];
    let (left, right) = text.split_at(at);
    let goes_on = right
        .strip_prefix(joiners)
        .unwrap_or(right)
        .starts_with(is_word);
    let came_before = left
        .strip_suffix(joiners)
        .unwrap_or(left)
        .ends_with(is_word);
    (left.ends_with(is_word) && goes_on) || (came_before && right.starts_with(is_word))
}

impl Search {
    pub fn new(pattern: &str, regex: bool) -> Result<Self> {
        if pattern.is_empty() {
            return Err(Error::failed("the text to look for is empty"));
        }
        let pattern = pattern.replace("\r\n", "\n");
        if !regex {
            return Ok(Self::Text(pattern));
        }
        let built = RegexBuilder::new(&pattern).multi_line(true).build();
        built.map(Self::Regex).map_err(|error| {
            // The crate draws the pattern over several lines; the last one has the reason.
            let drawing = error.to_string();
            let reason = drawing.lines().last().unwrap_or_default();
            let reason = reason.trim_start_matches("error: ");
            Error::failed(format!("invalid regular expression `{pattern}`: {reason}"))
                .hint("put a backslash before a character that stands for itself, as in `\\(`")
        })
    }

    pub fn first(&self, text: &str) -> Option<Match> {
        self.find(text, 1).pop()
    }

    pub fn all(&self, text: &str) -> Vec<Match> {
        self.find(text, usize::MAX)
    }

    /// Whether it asks for a carriage return, and so is about line endings themselves.
    pub fn names_returns(&self) -> bool {
        match self {
            Self::Text(needle) => needle.contains('\r'),
            Self::Regex(regex) => regex.as_str().contains("\\r"),
        }
    }

    /// The first matches, up to `limit`.
    pub fn find(&self, text: &str, limit: usize) -> Vec<Match> {
        let sees_line_ends = match self {
            Self::Text(needle) => needle.contains(['\n', '\r']),
            Self::Regex(_) => !self.names_returns(),
        };
        // Where each line feed that lost its carriage return lies in `plain`.
        let mut feeds = Vec::new();
        let mut plain = Cow::Borrowed(text);
        if sees_line_ends && memchr::memchr(b'\r', text.as_bytes()).is_some() {
            let pairs = text.match_indices("\r\n").enumerate();
            feeds.extend(pairs.map(|(earlier, (at, _))| at - earlier));
            plain = text.replace("\r\n", "\n").into();
        }
        let offset = |at: usize| at + feeds.partition_point(|feed| *feed < at);
        let original = |range: Range<usize>| offset(range.start)..offset(range.end);
        match self {
            Self::Text(needle) => memchr::memmem::find_iter(plain.as_bytes(), needle)
                .take(limit)
                .map(|at| original(at..at + needle.len()))
                .map(|range| Match {
                    groups: vec![Some(range.clone())],
                    range,
                })
                .collect(),
            Self::Regex(regex) => (regex.captures_iter(&plain).take(limit))
                .map(|groups| Match {
                    range: original(groups.get_match().range()),
                    groups: (groups.iter())
                        .map(|group| group.map(|group| original(group.range())))
                        .collect(),
                })
                .collect(),
        }
    }

    /// The error for when there is no match in `text`.
    pub fn not_found(&self, text: &str) -> Error {
        let needle = match self {
            Self::Regex(regex) => {
                return Error::failed(format!("nothing matches `{regex}`"))
                    .hint("correct the expression, or add what it looks for to the file");
            }
            Self::Text(needle) => needle,
        };
        let error = Error::failed(format!("cannot find `{needle}`"));
        let squeeze = |text: &str| text.split_whitespace().collect::<String>().to_lowercase();
        let wanted = squeeze(needle);
        let is_near = |line: &&str| line.len() < 200 && squeeze(line).contains(&wanted);
        match text.lines().enumerate().find(|(_, line)| is_near(line)) {
            Some((index, line)) if !wanted.is_empty() => error.hint(format!(
                "line {} differs only in spaces or case: `{}`",
                index + 1,
                line.trim()
            )),
            _ if needle.starts_with('^') || needle.contains(".*") || needle.contains('\\') => {
                error.hint("if it is a regular expression, add `regex = true`")
            }
            _ => error.hint("add it to the file, or correct the step"),
        }
    }
}
