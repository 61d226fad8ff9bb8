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

    fn find(&self, text: &str, limit: usize) -> Vec<Match> {
        let names_returns = matches!(self, Self::Regex(regex) if regex.as_str().contains("\\r"));
        // Where each line feed that lost its carriage return lies in `plain`.
        let mut feeds = Vec::new();
        let mut plain = Cow::Borrowed(text);
        if !names_returns && text.contains("\r\n") {
            let pairs = text.match_indices("\r\n").enumerate();
            feeds.extend(pairs.map(|(earlier, (at, _))| at - earlier));
            plain = text.replace("\r\n", "\n").into();
        }
        let offset = |at: usize| at + feeds.partition_point(|feed| *feed < at);
        let original = |range: Range<usize>| offset(range.start)..offset(range.end);
        match self {
            Self::Text(needle) => (plain.match_indices(needle.as_str()).take(limit))
                .map(|(at, _)| original(at..at + needle.len()))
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
