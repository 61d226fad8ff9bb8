//! A list or a block that text can join, whether a tree or the plain reader found it.

use std::ops::Range;

use crate::edit::comments::{is_about_the_file, is_about_the_next_line};
use crate::edit::plain::{Brackets, Source};
use crate::edit::target::Target;
use crate::error::Result;
use crate::syntax::{Container, Entry, Separator};
use crate::text::lines::{line_end, starts_line};

pub struct List {
    /// The kind of its node. Nothing if no tree has it.
    pub kind: Option<String>,
    pub opener: Range<usize>,
    pub inside: Range<usize>,
    pub has_closer: bool,
    pub joint: Joint,
    pub entries: Vec<Entry>,
}

/// What keeps the entries of a list apart.
#[derive(Clone, PartialEq, Eq)]
pub enum Joint {
    /// This stands between any two, and perhaps after the last.
    Between(String),
    /// They have lines of their own, and some may have to end with this.
    After(String),
    Space,
}

impl From<Container> for List {
    fn from(container: Container) -> Self {
        Self {
            kind: Some(container.kind),
            opener: container.opener,
            inside: container.inside,
            has_closer: container.has_closer,
            joint: match container.separator {
                Separator::Comma => Joint::Between(",".to_owned()),
                Separator::Terminator(end) => Joint::After(end.to_owned()),
                Separator::Space => Joint::Space,
            },
            entries: container.entries,
        }
    }
}

impl List {
    /// Nothing if the separator is not `given`, and neither the format nor the items show it.
    pub fn in_brackets(source: &Source, brackets: &Brackets, given: Option<&str>) -> Option<Self> {
        let separator = given
            .or(source.notation.separator)
            .or_else(|| brackets.separator())?;
        let mark = separator.trim();
        // Words may share a line, as in a shell's array.
        let lines = brackets
            .lines()
            .filter(|_| source.notation.separator != Some(mark));
        let (joint, entries) = match (mark, lines) {
            ("" | ";", Some(mut lines)) => {
                let heading = source.code(source.index_of(brackets.opener.start));
                if heading.split(' ').any(|word| word == "enum") {
                    for entry in &mut lines {
                        entry.key = source.describe(entry.code.clone(), true).key;
                    }
                }
                (Joint::After(mark.to_owned()), lines)
            }
            ("", None) => (Joint::Space, brackets.split(mark)),
            (";", None) => (Joint::After(mark.to_owned()), brackets.split(mark)),
            _ => (
                Joint::Between(separator.trim_end().to_owned()),
                brackets.split(mark),
            ),
        };
        Some(Self {
            kind: None,
            opener: brackets.opener.clone(),
            inside: brackets.inside.clone(),
            has_closer: true,
            joint,
            entries,
        })
    }

    pub fn has_separators(&self) -> bool {
        matches!(self.joint, Joint::Between(_))
    }

    /// How many entries start above the offset `at`.
    pub fn index_at(&self, at: usize) -> usize {
        self.entries.partition_point(|entry| entry.head < at)
    }

    /// The entry that the offset `at` would split, from its attributes to what trails it.
    pub fn entry_around(&self, at: usize) -> Option<&Entry> {
        self.entries[..self.index_at(at)]
            .last()
            .filter(|entry| at < entry.tail)
    }

    /// Fails if the entry above the offset `at` would cease to be the value of its block.
    pub fn require_no_value_above(&self, target: &Target, at: usize) -> Result<()> {
        let above = self.entries[..self.index_at(at)].last();
        let Some(value) = above.filter(|it| it.is_value) else {
            return Ok(());
        };
        let line = value.code.start
            ..value
                .code
                .end
                .min(line_end(target.text(), value.code.start));
        Err(target
            .error_at(
                line,
                "the text would follow this, which is the value of its block",
            )
            .hint("put the text `before` it, or change the value with `edit`")
            .hint("if nothing uses the value, add `check_syntax = false` to the step"))
    }

    /// Where text goes that is to come right before an entry. A comment above the first entry stays
    /// above if it is the title of all. With no grammar that is assumed, unless others have one too.
    pub fn start_of(&self, source: &Source, index: usize, is_first: bool) -> usize {
        let entry = &self.entries[index];
        let comments = source.text[entry.start..entry.head].to_lowercase();
        let is_title = match self.kind {
            Some(_) => ["sorted", "alphabetical"]
                .iter()
                .any(|it| comments.contains(it)),
            None => self.entries[index + 1..]
                .iter()
                .all(|it| it.start == it.head),
        };
        let mut above = source.tokens(entry.start..entry.head).peekable();
        if !is_first {
            return entry.start;
        } else if let Some(header) = source
            .tokens(entry.start..entry.head)
            .filter(|it| is_about_the_file(it.text))
            .last()
        {
            while above
                .next_if(|it| it.range.start <= header.range.start)
                .is_some()
            {}
        } else if !is_title {
            return entry.start;
        }
        let name = entry.name.clone().map(|name| &source.text[name]);
        let attached =
            above.find(|it| is_attached(it.text, name) && starts_line(source.text, it.range.start));
        attached.map_or(entry.head, |token| token.range.start)
    }
}

/// Whether a comment is documentation or a directive, or starts with the name of what follows it.
pub fn is_attached(comment: &str, name: Option<&str>) -> bool {
    let marks = ["//go:", "nolint", "NOLINT"];
    let subject = comment
        .trim_start_matches(['/', '#', ' '])
        .split(' ')
        .next();
    (comment.starts_with("///") && !comment.starts_with("/// <reference"))
        || comment.starts_with("/**")
        || is_about_the_next_line(comment)
        || comment == "#"
        || comment.starts_with("#if")
        || marks.iter().any(|mark| comment.contains(mark))
        || (name.is_some() && subject == name)
}
