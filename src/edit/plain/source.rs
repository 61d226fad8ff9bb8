//! A text as lines: what each holds, and how deep in brackets it lies.

use std::ops::Range;

use super::notation::{Notation, Style};
use super::tokens::Tokens;
use crate::syntax::{Syntax, Token, TokenKind};
use crate::text::lines::{indentation, next_line};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    Blank,
    Comment,
    Code,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub start: usize,
    /// From its first token of code to its last.
    pub code: Range<usize>,
    pub kind: LineKind,
    pub indent: usize,
    /// Whether it starts inside a comment or a string.
    pub is_quoted: bool,
    /// The brackets and `#if`s that are open at its start, at its end, and at the least.
    pub depth: usize,
    pub depth_after: usize,
    pub least_depth: usize,
    /// Whether a bracket here has no counterpart.
    pub is_broken: bool,
}

impl Line {
    fn new(text: &str, start: usize, depth: usize) -> Self {
        Self {
            start,
            code: start..start,
            kind: LineKind::Blank,
            indent: indentation(&text[start..]).len(),
            is_quoted: false,
            depth,
            depth_after: depth,
            least_depth: depth,
            is_broken: false,
        }
    }

    fn add(&mut self, range: Range<usize>, kind: TokenKind) {
        if kind != TokenKind::Comment {
            if self.kind != LineKind::Code {
                self.code.start = range.start;
            }
            self.code.end = range.end;
            self.kind = LineKind::Code;
        } else if self.kind == LineKind::Blank {
            self.kind = LineKind::Comment;
        }
    }
}

/// An index may be one past the last line, which stands for the end.
pub struct Source<'a> {
    pub text: &'a str,
    pub notation: Notation,
    /// It gives the tokens, where there is one.
    pub syntax: Option<&'a Syntax>,
    pub lines: Vec<Line>,
}

impl<'a> Source<'a> {
    pub fn plain(text: &'a str, notation: Notation) -> Self {
        Self::new(text, notation, None)
    }

    pub fn new(text: &'a str, notation: Notation, syntax: Option<&'a Syntax>) -> Self {
        let mut source = Self {
            text,
            notation,
            syntax,
            lines: Vec::new(),
        };
        source.lines = source.read_lines();
        source
    }

    fn read_lines(&self) -> Vec<Line> {
        let text = self.text;
        let mut lines = vec![Line::new(text, 0, 0)];
        let mut line_ends = memchr::memchr_iter(b'\n', text.as_bytes()).peekable();
        let (mut depth, mut open) = (0, Vec::new());
        // A closing bracket may close nothing, as in a shell's `case`.
        let is_lenient = self.notation.style != Style::Code;
        for token in self.tokens(0..text.len()) {
            while let Some(feed) = line_ends.next_if(|feed| *feed < token.range.start) {
                lines.push(Line::new(text, feed + 1, depth));
            }
            let mut last = lines.len() - 1;
            let line = &mut lines[last];
            let directive = token.text.trim_start_matches(['#', ' ', '\t']);
            match token.kind {
                TokenKind::Open => {
                    open.push(token.text);
                    depth += 1;
                }
                TokenKind::Close => {
                    let fits = open
                        .last()
                        .is_some_and(|opening| closes(opening, token.text));
                    if fits || !is_lenient {
                        line.is_broken |= !fits;
                        open.pop();
                        depth = depth.saturating_sub(1);
                    }
                }
                TokenKind::Directive if directive.starts_with("if") => depth += 1,
                TokenKind::Directive if directive.starts_with("endif") => {
                    depth = depth.saturating_sub(1)
                }
                TokenKind::Directive if directive.starts_with("el") => {
                    line.least_depth = depth.saturating_sub(1)
                }
                _ => {}
            }
            line.depth_after = depth;
            line.least_depth = line.least_depth.min(depth);
            let mut from = token.range.start;
            loop {
                let feed = line_ends.next_if(|feed| *feed < token.range.end);
                let part = &text[from..feed.unwrap_or(token.range.end)];
                let end = from + part.trim_end().len();
                if token.kind != TokenKind::Text || end > from {
                    lines[last].add(end - part.trim().len()..end, token.kind);
                }
                let Some(feed) = feed else { break };
                (from, last) = (feed + 1, last + 1);
                let is_quoted = token.kind != TokenKind::Text;
                lines.push(Line {
                    is_quoted,
                    ..Line::new(text, from, depth)
                });
            }
        }
        lines.extend(line_ends.map(|feed| Line::new(text, feed + 1, depth)));
        lines.pop_if(|last| last.start == text.len());
        lines
    }

    /// The tree, unless the offset `at` lies in the markup around a script.
    pub fn syntax_at(&self, at: usize) -> Option<&'a Syntax> {
        self.syntax
            .filter(|syntax| syntax.code_around(at).is_some())
    }

    /// The tokens that have a byte in `range`, which does not start inside a comment or a string.
    pub fn tokens(&self, range: Range<usize>) -> impl Iterator<Item = Token<'a>> + use<'a> {
        let (text, notation, syntax) = (self.text, self.notation, self.syntax);
        let whole = 0..text.len();
        let parsed = match syntax {
            Some(syntax) => syntax
                .scripts()
                .unwrap_or(std::slice::from_ref(&whole))
                .to_vec(),
            None => Vec::new(),
        };
        let mut from = 0;
        let parts = parsed
            .into_iter()
            .chain(std::iter::once(text.len()..text.len()));
        parts.flat_map(move |code| {
            let start = std::mem::replace(&mut from, code.end)
                .max(range.start)
                .min(code.start);
            let end = range.end;
            let unparsed = Tokens::new(&text[..code.start], start, notation);
            let code = code.start.max(range.start)..code.end.min(end);
            let parsed = syntax
                .filter(|_| !code.is_empty())
                .map(|it| it.tokens(code));
            let unparsed = unparsed.take_while(move |token| token.range.start < end);
            unparsed.chain(parsed.unwrap_or_default())
        })
    }

    /// The tokens that have a byte in `range`, wherever that starts.
    pub fn tokens_around(&self, range: Range<usize>) -> impl Iterator<Item = Token<'a>> + use<'a> {
        let from = match self.syntax_at(range.start) {
            Some(_) => range.start,
            None => {
                let mut above = (0..=self.index_of(range.start)).rev();
                self.offset(above.find(|at| !self.is_quoted(*at)).unwrap_or(0))
            }
        };
        self.tokens(from..range.end)
            .skip_while(move |token| token.range.end <= range.start)
    }

    /// The token that holds the byte `at`.
    pub fn token_at(&self, at: usize) -> Option<Token<'a>> {
        self.tokens_around(at..at + 1).next()
    }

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
            .map_or("", |line| &self.text[line.code.clone()])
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
                && (line.depth == 0 || !self.notation.has_keys)
                && (line.indent == 0 || self.notation.style != Style::Unknown)
                && (self.notation.is_heading)(self.code(index))
        })
    }

    /// The first line of code from `index` on.
    pub fn next_code(&self, index: usize) -> Option<usize> {
        (index..self.lines.len()).find(|at| self.lines[*at].kind == LineKind::Code)
    }

    /// The first token of code from the end `at` of another on.
    pub fn next_token(&self, mut at: usize) -> Option<Token<'a>> {
        loop {
            at = self.text.len() - self.text[at..].trim_start().len();
            match self.token_at(at)? {
                comment if comment.kind == TokenKind::Comment => at = comment.range.end,
                token => return Some(token),
            }
        }
    }

    /// The last token of code that ends at or before `at`, the start of a line.
    pub fn token_above(&self, at: usize) -> Option<Token<'a>> {
        let mut above = self.lines[..self.index_of(at)].iter().rev();
        let line = above.find(|line| !line.code.is_empty())?;
        self.token_at(self.text.floor_char_boundary(line.code.end - 1))
    }
}

/// Whether two tokens are a pair of brackets. Ruby's `%w` takes any pair.
pub fn closes(opening: &str, closing: &str) -> bool {
    opening.starts_with('%')
        || matches!(
            (opening.chars().next_back(), closing),
            (Some('('), ")") | (Some('['), "]") | (Some('{'), "}")
        )
}
