//! Reads what lies between a pair of brackets, and what parts its items.

use std::ops::Range;

use super::source::{Source, closes};
use crate::syntax::{Entry, Token, TokenKind, attach};
use crate::text::lines::{line_start, starts_line};

pub struct Brackets<'a> {
    source: &'a Source<'a>,
    pub opener: Range<usize>,
    pub inside: Range<usize>,
    /// The code directly inside, with each inner pair of brackets as one token.
    tokens: Vec<Token<'a>>,
}

impl<'a> Brackets<'a> {
    /// Nothing if the bracket is never closed.
    pub fn read(source: &'a Source<'a>, opening: &Token<'a>) -> Option<Self> {
        let mut open = vec![opening.text];
        let mut tokens: Vec<Token> = Vec::new();
        for token in source
            .tokens(opening.range.start..source.text.len())
            .skip(1)
        {
            let is_nested = open.len() > 1;
            match token.kind {
                TokenKind::Comment | TokenKind::Directive => continue,
                TokenKind::Open => open.push(token.text),
                TokenKind::Close if !closes(open.pop()?, token.text) => return None,
                TokenKind::Close if open.is_empty() => {
                    let (opener, inside) =
                        (opening.range.clone(), opening.range.end..token.range.start);
                    return Some(Self {
                        source,
                        opener,
                        inside,
                        tokens,
                    });
                }
                _ => {}
            }
            match tokens.last_mut() {
                Some(pair) if is_nested => pair.range.end = token.range.end,
                _ => tokens.push(token),
            }
        }
        None
    }

    /// What the items show to be between them: a comma, a semicolon, or only a line break.
    pub fn separator(&self) -> Option<&'static str> {
        let has = |mark| self.tokens.iter().any(|token| token.text == mark);
        let text = self.source.text;
        let Some(lines) = self.lines() else {
            return match (has(","), has(";")) {
                (true, false) => Some(","),
                (false, true) if text[self.opener.clone()].ends_with('{') => Some(";"),
                _ => None,
            };
        };
        let endings: Vec<&str> = lines
            .iter()
            .map(|it| text[it.code.end..it.end].trim())
            .collect();
        let (last, others) = endings.split_last()?;
        if endings.contains(&";") {
            (!endings.contains(&",")).then_some(";")
        } else if endings.contains(&",") {
            others.iter().all(|ending| *ending == ",").then_some(",")
        } else if others.is_empty() && last.is_empty() {
            (has(",") && !text[self.opener.clone()].ends_with('{')).then_some(",")
        } else {
            Some("")
        }
    }

    /// The entries by their lines, if the brackets share none with them.
    pub fn lines(&self) -> Option<Vec<Entry>> {
        let source = self.source;
        let lines = source.index_of(self.opener.start) + 1..source.index_of(self.inside.end);
        let has_own_lines = starts_line(source.text, self.inside.end)
            && self
                .tokens
                .first()
                .is_none_or(|first| first.range.start >= source.offset(lines.start));
        has_own_lines.then(|| source.entries(lines, false))
    }

    /// The items that `separator` parts. If it is empty, white space does.
    pub fn split(&self, separator: &str) -> Vec<Entry> {
        let (source, text) = (self.source, self.source.text);
        let heading = &text[line_start(text, self.opener.start)..self.opener.start];
        let is_enum = heading.split(' ').any(|word| word == "enum");
        let has_keys = text[self.opener.clone()].ends_with('{') && (separator == "," || is_enum);
        let mut entries = Vec::new();
        let mut add = |code: Range<usize>, end| {
            entries.push(Entry {
                end,
                tail: end,
                ..source.describe(code, has_keys)
            })
        };
        let mut current: Option<Range<usize>> = None;
        let mut taken = 0;
        let mut angles = 0usize;
        for token in &self.tokens {
            let Range { start, end } = token.range;
            // The comma of `Map<K, V>` parts no items.
            match token.text {
                "<" if self.opens_angles(start) => angles += 1,
                ">" if !text[..start].ends_with(['=', '-']) => angles = angles.saturating_sub(1),
                _ => {}
            }
            if start < taken {
                continue;
            } else if !separator.is_empty() && angles == 0 && text[start..].starts_with(separator) {
                taken = start + separator.len();
                current.take().into_iter().for_each(|code| add(code, taken));
                continue;
            } else if let Some(code) =
                current.take_if(|code| separator.is_empty() && code.end < start)
            {
                add(code.clone(), code.end);
            }
            current = Some(current.map_or(start, |code| code.start)..end);
        }
        current
            .into_iter()
            .for_each(|code| add(code.clone(), code.end));
        attach(text, &mut entries, &self.inside, |gap| {
            source.tokens(gap).collect()
        });
        entries
    }

    /// A `<` that nothing nearby closes is a comparison.
    fn opens_angles(&self, at: usize) -> bool {
        let text = self.source.text;
        let rest = text[at + 1..self.inside.end].chars().take(200);
        let mut rest = rest.take_while(|c| !"\n=-;\"'".contains(*c));
        text[..at].ends_with(|c: char| c.is_alphanumeric() || c == ':') && rest.any(|c| c == '>')
    }
}
