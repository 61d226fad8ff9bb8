//! Splits source text into comments, strings, brackets, words and symbols.

use std::ops::Range;

use super::language::{Family, Language};
use super::literals::{self, Heredoc};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Comment,
    /// Also a regular expression, a here-document or a fenced block.
    String,
    /// A comment or a string that never ends. It takes the rest of the text.
    Unclosed,
    Open,
    Close,
    Word,
    Symbol,
    Newline,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub range: Range<usize>,
    pub text: &'a str,
}

impl Token<'_> {
    pub fn is_code(&self) -> bool {
        !matches!(self.kind, TokenKind::Comment | TokenKind::Newline)
    }

    /// Whether this is the bracket that closes `opening`.
    pub fn closes(&self, opening: &str) -> bool {
        matches!((opening, self.text), ("(", ")") | ("[", "]") | ("{", "}"))
    }
}

pub struct Tokens<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    pub(super) language: Language,
    /// The last token of code on this line, or nothing at its start.
    pub(super) previous: &'a str,
    /// How many strings this code is interpolated in.
    pub(super) nesting: usize,
    /// Those whose text begins on the next line.
    heredocs: Vec<Heredoc<'a>>,
}

impl<'a> Tokens<'a> {
    /// Starts at `at`, which has to be outside any comment or string.
    pub fn new(text: &'a str, at: usize, language: Language) -> Self {
        Self {
            text,
            at,
            language,
            previous: "",
            nesting: 0,
            heredocs: Vec::new(),
        }
    }

    /// The bracket that closes `opening`, which was the last token.
    pub fn closing_bracket(&mut self, opening: &'a str) -> Option<Token<'a>> {
        let mut open = vec![opening];
        for token in self {
            match token.kind {
                TokenKind::Open => open.push(token.text),
                TokenKind::Close if !token.closes(open.pop()?) => return None,
                TokenKind::Close if open.is_empty() => return Some(token),
                _ => {}
            }
        }
        None
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn rest_of_line(&self) -> &'a str {
        let rest = self.rest();
        &rest[..memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len())]
    }

    pub(super) fn char_before(&self) -> char {
        self.text[..self.at].chars().next_back().unwrap_or('\n')
    }

    /// The kind and the length of the token that starts with `first`.
    fn measure(&mut self, first: char) -> (TokenKind, usize) {
        let rest = self.rest();
        if first == '\n' {
            let heredocs = std::mem::take(&mut self.heredocs);
            return match literals::heredoc_bodies(rest, &heredocs) {
                Some(length) => (TokenKind::String, length),
                None => (TokenKind::Newline, 1),
            };
        }
        if let Some(comment) = self.comment(first) {
            return comment;
        }
        if let Some(heredoc) = literals::heredoc(self) {
            let length = heredoc.opening_length;
            self.heredocs.push(heredoc);
            return (TokenKind::Word, length);
        }
        if let Some(string) = literals::string(self, first) {
            return string;
        }
        let has_brackets = !self.language.is_prose() && self.char_before() != '\\';
        match first {
            '(' | '[' | '{' if has_brackets && self.may_open() => (TokenKind::Open, 1),
            ')' | ']' | '}' if has_brackets => (TokenKind::Close, 1),
            _ if is_word_char(first) => {
                let after = rest.trim_start_matches(is_word_char);
                (TokenKind::Word, rest.len() - after.len())
            }
            _ => (TokenKind::Symbol, first.len_utf8()),
        }
    }

    /// In YAML, a bracket or a quote in the middle of a value is an ordinary character.
    pub(super) fn may_open(&self) -> bool {
        self.language.family != Family::Yaml
            || matches!(self.previous, "" | ":" | "-" | "," | "[" | "{")
    }

    fn comment(&self, first: char) -> Option<(TokenKind, usize)> {
        if !matches!(first, '/' | '#' | '-' | ';' | '<' | '=') {
            return None;
        }
        let (rest, family) = (self.rest(), self.language.family);
        let mut blocks = self.language.block_comments().iter();
        if let Some((open, close)) = blocks.find(|(open, _)| rest.starts_with(open)) {
            // Elsewhere `/*` is as likely a glob.
            let is_guess = family == Family::Unknown;
            let is_glob = !self.previous.is_empty() || rest[2..].starts_with(['/', '.']);
            let nests = matches!(family, Family::Rust | Family::Kotlin);
            return match block_comment_length(rest, open, close, nests) {
                _ if is_guess && is_glob => None,
                Some(length) => Some((TokenKind::Comment, length)),
                None if is_guess => None,
                None => Some((TokenKind::Unclosed, rest.len())),
            };
        }
        if first == '=' && self.char_before() == '\n' {
            let last_line = match family {
                Family::Ruby if rest.starts_with("=begin") => "\n=end",
                Family::Perl if rest[1..].starts_with(char::is_alphabetic) => "\n=cut",
                _ => return None,
            };
            let end = rest.find(last_line).map(|at| at + last_line.len());
            return Some((TokenKind::Comment, end.unwrap_or(rest.len())));
        }
        let mut marks = self.language.line_comments().iter();
        let mark = marks.find(|mark| rest.starts_with(**mark))?;
        let before = self.char_before();
        let is_comment = match family {
            Family::Ini | Family::Dockerfile => self.previous.is_empty(),
            Family::Shell | Family::Yaml | Family::Css => before.is_whitespace(),
            Family::Unknown if *mark == "#" => {
                before.is_whitespace() && !rest.starts_with("#[") && !rest.starts_with("#include")
            }
            Family::Unknown => before.is_whitespace(),
            Family::Php => !rest.starts_with("#["),
            Family::Perl => before != '$',
            // An address in the text of JSX.
            Family::JavaScript => before != ':' || !rest[2..].starts_with(char::is_alphanumeric),
            _ => true,
        };
        is_comment.then(|| (TokenKind::Comment, self.rest_of_line().trim_end().len()))
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let rest = self.rest();
        let rest = rest.trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
        self.at = self.text.len() - rest.len();
        let (kind, length) = self.measure(rest.chars().next()?);
        let token = Token {
            kind,
            range: self.at..self.at + length,
            text: &rest[..length],
        };
        self.at += length;
        match kind {
            TokenKind::Newline => self.previous = "",
            TokenKind::Comment => {}
            _ => self.previous = token.text,
        }
        Some(token)
    }
}

pub(super) fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn block_comment_length(text: &str, open: &str, close: &str, nests: bool) -> Option<usize> {
    let bytes = text.as_bytes();
    let (mut at, mut depth) = (open.len(), 1);
    while at < bytes.len() {
        if bytes[at..].starts_with(close.as_bytes()) {
            at += close.len();
            depth -= 1;
            if depth == 0 {
                return Some(at);
            }
        } else if nests && bytes[at..].starts_with(open.as_bytes()) {
            at += open.len();
            depth += 1;
        } else {
            at += 1;
        }
    }
    None
}
