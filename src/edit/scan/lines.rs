//! What each line holds, and how deep in brackets it lies.

use std::ops::Range;

use super::language::{Family, Language};
use super::tokens::{TokenKind, Tokens};
use crate::edit::splice::{indentation, next_line};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    Blank,
    Comment,
    Code,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub start: usize,
    /// From its first token of code to its last, counted from `start`.
    code: Range<usize>,
    pub kind: LineKind,
    pub indent: usize,
    /// Whether it starts inside a comment or a string.
    pub is_quoted: bool,
    /// The brackets and `#if`s that are open at its start, at its end, and at the least.
    pub depth: usize,
    pub depth_after: usize,
    pub least_depth: usize,
    /// Whether a bracket here has no counterpart, or a string or a comment no end.
    pub is_broken: bool,
}

impl Line {
    fn new(text: &str, start: usize, depth: usize) -> Self {
        Self {
            start,
            code: 0..0,
            kind: LineKind::Blank,
            indent: indentation(&text[start..]).len(),
            is_quoted: false,
            depth,
            depth_after: depth,
            least_depth: depth,
            is_broken: false,
        }
    }

    pub fn code_range(&self) -> Range<usize> {
        self.start + self.code.start..self.start + self.code.end
    }

    fn add(&mut self, range: Range<usize>, is_code: bool) {
        if is_code {
            if self.kind != LineKind::Code {
                self.code.start = range.start - self.start;
            }
            self.code.end = range.end - self.start;
            self.kind = LineKind::Code;
        } else if self.kind == LineKind::Blank {
            self.kind = LineKind::Comment;
        }
    }
}

pub fn scan_lines(text: &str, language: Language) -> Vec<Line> {
    scan_part(text, 0..text.len(), language).0
}

/// The lines of `part`, as if no bracket were open before it, and where the last of them ends.
/// That is past `part` if a string or a comment goes on.
pub fn scan_part(text: &str, part: Range<usize>, language: Language) -> (Vec<Line>, usize) {
    let mut lines = Vec::new();
    let mut depth = 0;
    let mut line = Line::new(text, part.start, depth);
    let mut open: Vec<&str> = Vec::new();
    let is_lenient = language.has_stray_brackets();
    let has_preprocessor = matches!(language.family, Family::C | Family::CSharp);
    for token in Tokens::new(text, part.start, language) {
        match token.kind {
            TokenKind::Newline => {
                let next = Line::new(text, token.range.end, depth);
                lines.push(std::mem::replace(&mut line, next));
                if token.range.end >= part.end {
                    return (lines, token.range.end);
                }
                continue;
            }
            TokenKind::Open => {
                open.push(token.text);
                depth += 1;
            }
            TokenKind::Close => {
                let fits = open.last().map(|opening| token.closes(opening));
                if fits == Some(true) || !is_lenient {
                    line.is_broken |= fits == Some(false) || depth == 0;
                    open.pop();
                    depth = depth.saturating_sub(1);
                }
            }
            TokenKind::Symbol if has_preprocessor && token.text == "#" => {
                let directive = text[token.range.end..].trim_start_matches([' ', '\t']);
                if directive.starts_with("if") {
                    depth += 1;
                } else if directive.starts_with("endif") {
                    depth = depth.saturating_sub(1);
                } else if directive.starts_with("el") {
                    line.least_depth = depth.saturating_sub(1);
                }
            }
            TokenKind::Unclosed => line.is_broken = true,
            _ => {}
        }
        line.depth_after = depth;
        line.least_depth = line.least_depth.min(depth);
        let mut from = token.range.start;
        for feed in memchr::memchr_iter(b'\n', token.text.as_bytes()) {
            let feed = token.range.start + feed;
            line.add(from..feed, token.is_code());
            from = feed + 1;
            let next = Line {
                is_quoted: true,
                is_broken: token.kind == TokenKind::Unclosed,
                ..Line::new(text, from, depth)
            };
            lines.push(std::mem::replace(&mut line, next));
        }
        line.add(from..token.range.end, token.is_code());
    }
    if line.start < text.len() {
        lines.push(line);
    }
    (lines, text.len())
}

/// A text with its lines. An index may be one past the last line, which stands for the end.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub lines: &'a [Line],
    pub language: Language,
}

impl<'a> Source<'a> {
    /// The line that holds the byte `at`.
    pub fn index_of(&self, at: usize) -> usize {
        if at >= self.text.len() {
            return self.lines.len();
        }
        self.lines.partition_point(|line| line.start <= at) - 1
    }

    pub fn offset(&self, index: usize) -> usize {
        self.lines
            .get(index)
            .map_or(self.text.len(), |line| line.start)
    }

    /// A whole line, without the white space around it.
    pub fn trimmed(&self, index: usize) -> &'a str {
        let start = self.offset(index);
        self.text[start..next_line(self.text, start)].trim()
    }

    /// A line without the comments and the white space around it.
    pub fn code(&self, index: usize) -> &'a str {
        self.lines
            .get(index)
            .map_or("", |line| self.text[line.code_range()].trim())
    }

    pub fn kind(&self, index: usize) -> LineKind {
        self.lines
            .get(index)
            .map_or(LineKind::Blank, |line| line.kind)
    }

    pub fn depth(&self, index: usize) -> usize {
        match self.lines.get(index) {
            Some(line) => line.depth,
            None => self.lines.last().map_or(0, |line| line.depth_after),
        }
    }

    pub fn is_quoted(&self, index: usize) -> bool {
        self.lines.get(index).is_some_and(|line| line.is_quoted)
    }

    pub fn is_heading(&self, index: usize) -> bool {
        self.lines.get(index).is_some_and(|line| {
            !line.is_quoted
                && (line.depth == 0 || self.language.family != Family::Toml)
                && (line.indent == 0 || self.language.family != Family::Unknown)
                && self.language.is_heading(self.code(index))
        })
    }

    /// The first line of code from `index` on.
    pub fn next_code(&self, index: usize) -> Option<usize> {
        (index..self.lines.len()).find(|at| self.lines[*at].kind == LineKind::Code)
    }

    /// The tokens from the line at `index` on, or from where the string that it lies in starts.
    pub fn tokens_from(&self, index: usize) -> Tokens<'a> {
        let first = (0..=index).rfind(|at| !self.is_quoted(*at)).unwrap_or(0);
        Tokens::new(self.text, self.offset(first), self.language)
    }

    /// The kind of the token that holds the byte `at`.
    pub fn token_kind_at(&self, at: usize) -> Option<TokenKind> {
        let mut tokens = self.tokens_from(self.index_of(at));
        let token = tokens.find(|token| token.range.end > at)?;
        (token.range.start <= at).then_some(token.kind)
    }
}
