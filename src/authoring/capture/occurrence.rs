//! Finds the places where a word stands, and describes the text around each.

use std::ops::Range;
use std::path::Path;

use regex::Regex;
use tree_sitter::Node;

use super::spelling::Spelling;
use crate::error::{Error, Result};
use crate::syntax::{Role, Syntax};

/// How many bytes on each side are looked at, which keeps a minified file from being slow.
const REACH: usize = 400;

pub struct Occurrence<'a> {
    /// The offset in the text.
    pub start: usize,
    pub spelling: &'a Spelling,
    /// The line up to the word.
    pub before: &'a str,
    /// The rest of the line.
    pub after: &'a str,
    /// What the file's syntax tree says. Without one, the line has to tell.
    pub role: Option<Role>,
}

pub struct Finder {
    spellings: Vec<Spelling>,
    /// Absent if there are no words.
    any: Option<Regex>,
}

impl Finder {
    pub fn new(spellings: Vec<Spelling>) -> Result<Self> {
        let texts = Vec::from_iter(spellings.iter().map(|one| regex::escape(&one.text)));
        let any = (!texts.is_empty()).then(|| Regex::new(&texts.join("|")));
        let any = any
            .transpose()
            .map_err(|_| Error::usage("there are too many words, or they are too long"))?;
        Ok(Self { spellings, any })
    }

    /// With the file's tree, if it has a grammar and a word.
    pub fn find_in_file<'a>(
        &'a self,
        file: &Path,
        text: &'a str,
    ) -> (Vec<Occurrence<'a>>, Option<Syntax>) {
        let mut all = self.find(text);
        // A file that is too large to parse is read like one without a grammar.
        let syntax = all.first().and_then(|_| Syntax::parse(file, text).ok()?);
        for found in &mut all {
            let syntax = syntax
                .as_ref()
                .filter(|it| it.code_around(found.start).is_some());
            found.role = syntax.map(|syntax| role(syntax, found.range()));
        }
        (all, syntax)
    }

    pub fn find<'a>(&'a self, text: &'a str) -> Vec<Occurrence<'a>> {
        let mut found = Vec::new();
        let mut at = 0;
        while let Some(candidate) = self.any.as_ref().and_then(|any| any.find_at(text, at)) {
            let start = candidate.start();
            let (before, rest) = text.split_at(start);
            let spelling = self.spellings.iter().find(|spelling| {
                rest.strip_prefix(&spelling.text)
                    .is_some_and(|after| stands_alone(before, &spelling.text, after))
            });
            let Some(spelling) = spelling else {
                at = text.ceil_char_boundary(start + 1);
                continue;
            };
            at = start + spelling.text.len();
            let before = &text[text.floor_char_boundary(start.saturating_sub(REACH))..start];
            let after = &text[at..text.floor_char_boundary(at + REACH)];
            found.push(Occurrence {
                start,
                spelling,
                before: before.rsplit(['\n', '\r']).next().unwrap_or_default(),
                after: after.split(['\n', '\r']).next().unwrap_or_default(),
                role: None,
            });
        }
        found
    }
}

impl Occurrence<'_> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.spelling.text.len()
    }

    /// The whole name that the word is part of.
    pub fn name(&self) -> String {
        self.run(|c| c.is_alphanumeric() || c == '_')
    }

    pub fn left(&self) -> Option<char> {
        self.before.chars().next_back()
    }

    pub fn right(&self) -> Option<char> {
        self.after.chars().next()
    }

    /// The word with the characters on both sides of it that `belongs` accepts.
    pub fn run(&self, belongs: impl Fn(char) -> bool + Copy) -> String {
        let start = self.before.trim_end_matches(belongs).len();
        let end = self.after.len() - self.after.trim_start_matches(belongs).len();
        [
            &self.before[start..],
            &self.spelling.text,
            &self.after[..end],
        ]
        .concat()
    }

    /// Whether `separator` joins the word to another, as in `get_user` but not in `_user`.
    pub fn is_joined_by(&self, separator: char) -> bool {
        let left = self.before.trim_end_matches(separator);
        let right = self.after.trim_start_matches(separator);
        (left.len() < self.before.len() && left.ends_with(char::is_alphanumeric))
            || (right.len() < self.after.len() && right.starts_with(char::is_alphanumeric))
    }

    /// The offset in `before` of the quote that opens the string that the word is in.
    pub fn opening_quote(&self) -> Option<usize> {
        let mut open = None;
        let mut characters = self.before.char_indices();
        while let Some((at, character)) = characters.next() {
            match (character, open) {
                ('\\', _) => drop(characters.next()),
                ('"' | '\'' | '`', None) => open = Some((at, character)),
                (_, Some((_, quote))) if character == quote => open = None,
                _ => {}
            }
        }
        open.map(|(at, _)| at)
    }

    pub fn is_quoted(&self) -> bool {
        self.role.map_or_else(
            || self.opening_quote().is_some(),
            |role| role == Role::String,
        )
    }

    pub fn is_in_comment(&self) -> bool {
        if let Some(role) = self.role {
            return role == Role::Comment;
        }
        let line = self.before.trim_start();
        ["//", "/*", "* ", "# ", "-- ", "<!--"]
            .iter()
            .any(|mark| line.starts_with(mark))
            || line.contains(" // ")
    }

    /// The attribute or key whose quoted value the word is in: `class` for `class="a word"`.
    pub fn attribute(&self) -> Option<&str> {
        let (head, value) = self
            .before
            .split_at(self.opening_quote().filter(|_| self.is_quoted())?);
        let head = head.trim_end().strip_suffix(['=', ':'])?;
        let name = head.rsplit([' ', '\t', '[', '{', '(']).next()?;
        (!value.contains(['{', '<'])).then_some(name)
    }
}

/// A docstring counts as a comment.
fn role(syntax: &Syntax, range: Range<usize>) -> Role {
    let role = syntax.role(range.clone());
    let mut around = std::iter::successors(Some(syntax.node_at(range)), Node::parent);
    let is_docstring = role == Role::String
        && syntax.language().is_indented
        && (around.find(|node| !node.kind().contains("string")))
            .is_some_and(|node| node.kind() == "expression_statement");
    if is_docstring { Role::Comment } else { role }
}

/// Whether `word` is not just some letters of a longer one: `user` is in `userId` and `get_user`,
/// but not in `username`.
fn stands_alone(before: &str, word: &str, after: &str) -> bool {
    let follows_escape = ["\\n", "\\t", "\\r"]
        .iter()
        .any(|escape| before.ends_with(escape));
    (follows_escape || is_boundary(before, word)) && is_boundary(word, after)
}

fn is_boundary(left: &str, right: &str) -> bool {
    let mut letters = right.chars();
    let (Some(last), Some(first)) = (left.chars().next_back(), letters.next()) else {
        return true;
    };
    if first.is_uppercase() {
        !last.is_uppercase() || letters.next().is_some_and(char::is_lowercase)
    } else if first.is_lowercase() {
        !(last.is_lowercase() || last.is_uppercase() || last.is_numeric())
    } else {
        !(first.is_numeric() && last.is_numeric())
    }
}
