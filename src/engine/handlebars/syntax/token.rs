//! Splits the inside of a tag into words, strings and punctuation, as handlebars.js does.
//!
//! This finds where a tag ends, since a string may hold `}}`, and gives each word the position that
//! errors point at. The `handlebars` crate offers neither.

use std::ops::Range;

use super::{Expression, Literal, Path, SourceText, is_space};
use crate::error::Result;

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A path, a number or a keyword.
    Word,
    String,
    /// One of `(`, `)`, `=` and `|`.
    Punctuation(char),
}

/// Reads tokens from `start` up to `close`, or to the end of the text if there is no `close`.
/// Returns the offset at which it stopped.
pub fn tokenize(
    source: SourceText,
    start: usize,
    close: Option<&str>,
    tokens: &mut Vec<Token>,
) -> Result<usize> {
    let text = source.text;
    let lexer = Lexer { text, close };
    let mut at = lexer.skip_spaces(start);
    while let Some(c) = text[at..].chars().next() {
        if lexer.closes(at) || (close.is_some() && matches!(c, '~' | '}')) {
            break;
        }
        let found = match c {
            '(' | ')' | '=' | '|' => Some((TokenKind::Punctuation(c), at + 1)),
            '"' | '\'' => lexer.enclosed(at, c).map(|end| (TokenKind::String, end)),
            _ => lexer
                .path(at, &mut |_, _| ())
                .map(|end| (TokenKind::Word, end)),
        };
        let Some((kind, end)) = found else {
            let message = match c {
                '"' | '\'' | '[' => format!("this `{c}` is never closed"),
                _ if is_name_character(c) => "this name is not complete".into(),
                _ => format!("unexpected `{c}` in a tag"),
            };
            return Err(source.error(message, at..at + c.len_utf8()));
        };
        let span = at..end;
        tokens.push(Token { kind, span });
        at = lexer.skip_spaces(end);
    }
    Ok(at)
}

fn is_name_character(c: char) -> bool {
    match c {
        '$' | '-' | ':' | '?' | '_' => true,
        _ => !c.is_ascii_punctuation() && !is_space(c),
    }
}

struct Lexer<'a> {
    text: &'a str,
    close: Option<&'a str>,
}

impl<'a> Lexer<'a> {
    fn closes(&self, at: usize) -> bool {
        self.close
            .is_some_and(|close| self.text[at..].starts_with(close))
    }

    fn skip_spaces(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start_matches(is_space).len()
    }

    /// The end of the string or `[name]` that starts at `at`. A backslash escapes the closing `mark`.
    fn enclosed(&self, at: usize, mark: char) -> Option<usize> {
        let mut last = None;
        for (found, _) in self.text[at + 1..].match_indices(mark) {
            last = Some(at + found + 2);
            if !self.text[..=at + found].ends_with('\\') {
                break;
            }
        }
        last
    }

    /// The end of one part of a path.
    fn segment(&self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        if rest.starts_with('[') {
            return self.enclosed(at, ']');
        }
        if rest.starts_with("..") {
            return Some(at + 2);
        }
        if let Some(after) = rest.strip_prefix('.') {
            let ends = |c| is_space(c) || "=~}/)|".contains(c);
            let alone = after.chars().next().is_none_or(ends) || self.closes(at + 1);
            return alone.then_some(at + 1);
        }
        let mut characters = rest.char_indices();
        let stop = characters.find(|&(i, c)| !is_name_character(c) || self.closes(at + i));
        let length = stop.map_or(rest.len(), |(i, _)| i);
        (length > 0).then_some(at + length)
    }

    /// The end of the path at `at`. `visit` gets each part with the separator before it.
    fn path(&self, mut at: usize, visit: &mut dyn FnMut(&'a str, &'a str)) -> Option<usize> {
        let mut separator = "";
        if self.text[at..].starts_with('@') {
            (separator, at) = ("@", at + 1);
        }
        loop {
            let end = self.segment(at)?;
            visit(separator, &self.text[at..end]);
            let next = self.skip_spaces(end);
            let continues = self.text[next..].starts_with(['.', '/'])
                && !self.closes(next)
                && self.segment(next).is_none();
            if !continues {
                return Some(end);
            }
            (separator, at) = (&self.text[next..=next], self.skip_spaces(next + 1));
        }
    }
}

impl Token {
    pub fn is(&self, punctuation: char) -> bool {
        self.kind == TokenKind::Punctuation(punctuation)
    }

    pub fn text<'a>(&self, source: SourceText<'a>) -> &'a str {
        &source.text[self.span.clone()]
    }

    /// Reads a path, or a literal that the crate cannot. A path's span is relative to `base`.
    pub fn read(&self, source: SourceText, base: usize) -> Result<Expression> {
        let text = self.text(source);
        if self.kind == TokenKind::String {
            let (quote, inner) = (&text[..1], &text[1..text.len() - 1]);
            let unescaped = inner.replace(&format!("\\{quote}"), quote);
            return Ok(Expression::Literal(Literal::Text(unescaped)));
        }
        if let Some(literal) = keyword_or_number(text) {
            return Ok(Expression::Literal(literal));
        }
        let mut path = Path {
            data: text.starts_with('@'),
            span: self.span.start - base..self.span.end - base,
            ..Path::default()
        };
        let mut misplaced = None;
        Lexer { text, close: None }.path(0, &mut |separator, part| {
            path.name.push_str(separator);
            if let "this" | "." | ".." = part {
                misplaced = misplaced.or((!path.parts.is_empty()).then_some(part));
                path.scoped = true;
                path.up += usize::from(part == "..");
                path.name.push_str(part);
                return;
            }
            let part = match part.strip_prefix('[') {
                Some(rest) => rest[..rest.len() - 1]
                    .replace("\\]", "]")
                    .replace("\\\\", "\\"),
                None => part.to_owned(),
            };
            path.name.push_str(&part);
            path.parts.push(part);
        });
        match misplaced {
            Some(part) => {
                let message = format!("`{part}` is only allowed at the start of a path");
                Err(source.error(message, self.span.clone()))
            }
            None => Ok(Expression::Path(path)),
        }
    }
}

fn keyword_or_number(word: &str) -> Option<Literal> {
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = word.strip_prefix('-').unwrap_or(word);
    match word {
        "true" | "false" => Some(Literal::Bool(word == "true")),
        "null" => Some(Literal::Null),
        "undefined" => Some(Literal::Undefined),
        _ if unsigned.splitn(2, '.').all(digits) => word.parse().ok().map(Literal::Number),
        _ => None,
    }
}
