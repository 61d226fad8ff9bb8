//! Finds the tags of a text without parsing them.

use std::ops::Range;

/// An output (`{{ … }}`) or a statement (`{% … %}`). One that is never closed runs to the end.
pub struct Tag<'a> {
    pub span: Range<usize>,
    /// With its delimiters.
    pub text: &'a str,
}

impl<'a> Tag<'a> {
    pub fn is_output(&self) -> bool {
        self.text.starts_with("{{")
    }

    /// The names and numbers in it, outside quotes.
    pub fn words(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let is_part = |sign: char| sign.is_ascii_alphanumeric() || matches!(sign, '_' | '-');
        let unquoted = self.text.split(['"', '\'']).step_by(2);
        unquoted
            .flat_map(move |part| part.split(move |sign| !is_part(sign)))
            .map(|word| word.trim_matches('-'))
            .filter(|word| !word.is_empty())
    }

    /// The two ends of the range that a loop goes over.
    pub fn range(&self) -> Option<[&'a str; 2]> {
        self.keyword()
            .filter(|it| matches!(*it, "for" | "tablerow"))?;
        let range = self.text.split_once('(')?.1.split_once(')')?.0;
        let (first, last) = range.split_once("..")?;
        Some([first.trim(), last.trim()])
    }

    /// The first word of a statement, such as `if`.
    pub fn keyword(&self) -> Option<&'a str> {
        self.words().next().filter(|_| !self.is_output())
    }
}

pub fn has_tags(text: &str) -> bool {
    next_start(text.as_bytes(), 0).is_some()
}

pub fn tags(text: &str) -> impl Iterator<Item = Tag<'_>> {
    let mut position = 0;
    std::iter::from_fn(move || {
        let start = next_start(text.as_bytes(), position)?;
        position = end_of(text.as_bytes(), start);
        Some(Tag {
            span: start..position,
            text: &text[start..position],
        })
    })
}

fn next_start(text: &[u8], from: usize) -> Option<usize> {
    let mut braces = memchr::memchr_iter(b'{', &text[from..]).map(|at| from + at);
    braces.find(|at| matches!(text.get(at + 1), Some(b'{' | b'%')))
}

fn end_of(text: &[u8], start: usize) -> usize {
    let closer = if text[start + 1] == b'{' {
        b"}}"
    } else {
        b"%}"
    };
    let mut at = start + 2;
    while at < text.len() {
        if text[at..].starts_with(closer) {
            return at + 2;
        }
        if matches!(text[at], b'"' | b'\'')
            && let Some(length) = memchr::memchr(text[at], &text[at + 1..])
        {
            at += length + 1;
        }
        at += 1;
    }
    text.len()
}
