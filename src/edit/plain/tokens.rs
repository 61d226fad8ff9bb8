//! Splits text into comments, strings, brackets, words and symbols.

use super::notation::{Notation, Style};
use crate::syntax::{Token, TokenKind};
use crate::text::lines::{indentation, indentation_at, is_blank};

pub struct Tokens<'a> {
    text: &'a str,
    at: usize,
    notation: Notation,
    /// The last token of code on this line, or nothing at its start.
    previous: &'a str,
    /// The word that ends a here-document whose text begins on the next line.
    heredoc: Option<&'a str>,
}

pub fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'a> Tokens<'a> {
    /// Starts at `at`, which has to be outside any comment or string.
    pub fn new(text: &'a str, at: usize, notation: Notation) -> Self {
        Self {
            text,
            at,
            notation,
            previous: "",
            heredoc: None,
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn rest_of_line(&self) -> &'a str {
        let rest = self.rest();
        rest[..memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len())].trim_end()
    }

    fn char_before(&self) -> char {
        self.text[..self.at].chars().next_back().unwrap_or('\n')
    }

    /// The kind and the length of the token that starts with `first`.
    fn measure(&mut self, first: char) -> (TokenKind, usize) {
        let (rest, style) = (self.rest(), self.notation.style);
        if let Some(length) = self.comment() {
            return (TokenKind::Comment, length);
        } else if let Some(length) = self.string(first) {
            return (TokenKind::String, length);
        } else if style == Style::Code && self.previous.is_empty() && first == '#' {
            let word = rest[1..].trim_start_matches([' ', '\t']);
            if ["if", "el", "endif"].iter().any(|it| word.starts_with(it)) {
                return (TokenKind::Directive, self.rest_of_line().len());
            }
        } else if first == '<' && self.notation.line_comments == ["#"] && style != Style::Yaml {
            self.heredoc = self.heredoc_name().or(self.heredoc);
        }
        let has_brackets = !self.notation.is_prose() && self.char_before() != '\\';
        match first {
            '(' | '[' | '{' if has_brackets && self.may_open() => (TokenKind::Open, 1),
            ')' | ']' | '}' if has_brackets => (TokenKind::Close, 1),
            _ if is_word_char(first) => (
                TokenKind::Code,
                rest.len() - rest.trim_start_matches(is_word_char).len(),
            ),
            _ => (TokenKind::Code, first.len_utf8()),
        }
    }

    /// In YAML, a bracket or a quote in the middle of a value is an ordinary character.
    fn may_open(&self) -> bool {
        self.notation.style != Style::Yaml
            || matches!(self.previous, "" | ":" | "-" | "," | "[" | "{")
    }

    fn comment(&self) -> Option<usize> {
        let (rest, style) = (self.rest(), self.notation.style);
        let mut blocks = self.notation.block_comments.iter();
        if let Some((open, close)) = blocks.find(|(open, _)| rest.starts_with(open)) {
            // In an unknown file, `/*` is as likely a glob.
            let is_glob = !self.previous.is_empty() || rest[2..].starts_with(['/', '.']);
            if style == Style::Unknown && is_glob {
                return None;
            }
            let end = rest[open.len()..]
                .find(close)
                .map(|at| open.len() + at + close.len());
            return end.or((style != Style::Unknown).then(|| rest.trim_end().len()));
        }
        let mut marks = self.notation.line_comments.iter();
        marks.find(|mark| rest.starts_with(**mark))?;
        let is_comment = match style {
            Style::Prose | Style::Markdown => self.previous.is_empty(),
            _ if rest.starts_with("#[") || rest.starts_with("#include") => false,
            Style::Code => !matches!(self.char_before(), ':' | '$' | '\\'),
            _ => self.char_before().is_whitespace(),
        };
        is_comment.then(|| self.rest_of_line().len())
    }

    fn string(&self, first: char) -> Option<usize> {
        let (rest, style) = (self.rest(), self.notation.style);
        let until = |mark: &str| rest[mark.len()..].find(mark).map(|at| at + 2 * mark.len());
        match (style, first) {
            (Style::Markdown, '`' | '~') if self.previous.is_empty() => {
                let fence = &rest[..rest.len() - rest.trim_start_matches(first).len()];
                (fence.len() >= 3).then(|| until(fence).unwrap_or(rest.trim_end().len()))
            }
            (Style::Prose | Style::Markdown, _) => None,
            _ if !self.may_open() || self.char_before() == '\\' => None,
            (Style::Yaml, '|' | '>') => self.block_scalar(),
            (Style::Code, '`') => self.quoted(true),
            (Style::Code | Style::Unknown, '"' | '\'')
                if rest.starts_with("\"\"\"") || rest.starts_with("'''") =>
            {
                until(&rest[..3])
            }
            (Style::Shell, '"' | '\'') => self.quoted(true),
            // An apostrophe.
            (_, '\'') if is_word_char(self.char_before()) && self.previous.len() > 1 => None,
            (_, '"' | '\'') => self.quoted(false),
            _ => None,
        }
    }

    fn quoted(&self, spans_lines: bool) -> Option<usize> {
        let bytes = self.rest().as_bytes();
        let is_raw = bytes[0] == b'\'' && self.notation.separator.is_some();
        let mut at = 1;
        loop {
            match *bytes.get(at)? {
                byte if byte == bytes[0] => return Some(at + 1),
                b'\\' if !is_raw => at += 1,
                b'\n' if !spans_lines => return None,
                _ => {}
            }
            at += 1;
        }
    }

    /// YAML's `|` or `>`, with the indented lines below it.
    fn block_scalar(&self) -> Option<usize> {
        let header = self.rest_of_line();
        let options = header[1..].split('#').next()?.trim();
        if !options.chars().all(|c| matches!(c, '+' | '-' | '1'..='9')) {
            return None;
        }
        let mut lines = self.rest().split_inclusive('\n');
        let (mut at, mut end) = (lines.next()?.len(), header.len());
        let mut least = indentation_at(self.text, self.at).len() + 1;
        for line in lines {
            if !is_blank(line) {
                if indentation(line).len() < least {
                    break;
                } else if end == header.len() {
                    least = indentation(line).len();
                }
                end = at + line.trim_end().len();
            }
            at += line.len();
        }
        Some(end)
    }

    /// The `NAME` of a `<<NAME` that comes next.
    fn heredoc_name(&self) -> Option<&'a str> {
        let after = self
            .rest()
            .strip_prefix("<<")
            .filter(|_| self.char_before() != '<')?;
        let bare = after.trim_start_matches(['-', '~', ' ', '\\', '"', '\'']);
        let name = &bare[..bare.len() - bare.trim_start_matches(is_word_char).len()];
        name.starts_with(char::is_alphabetic).then_some(name)
    }

    /// The length from a line feed to the end of the line that has only `name`.
    fn heredoc_body(&self, name: &str) -> Option<usize> {
        let mut at = 0;
        self.rest().split_inclusive('\n').find_map(|line| {
            at += line.len();
            (line.trim() == name).then(|| at - line.len() + line.trim_end().len())
        })
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let (kind, length) = loop {
            let first = self.rest().chars().next()?;
            if first == '\n' {
                self.previous = "";
                if let Some(length) = self.heredoc.take().and_then(|it| self.heredoc_body(it)) {
                    break (TokenKind::String, length);
                }
            } else if !first.is_whitespace() {
                break self.measure(first);
            }
            self.at += first.len_utf8();
        };
        let range = self.at..self.at + length;
        let text = &self.text[range.clone()];
        self.at = range.end;
        if kind != TokenKind::Comment {
            self.previous = text;
        }
        Some(Token { kind, range, text })
    }
}
