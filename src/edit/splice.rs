//! Byte offsets in a text: the lines around them, and changes made at them.

use std::ops::{Range, RangeInclusive};

pub use crate::text::lines::{
    indentation, indentation_at, is_blank, line_end, line_start, next_line, starts_line,
};

/// New text for a range of the original.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice {
    pub range: Range<usize>,
    pub text: String,
}

impl Splice {
    pub fn replace(range: Range<usize>, text: impl Into<String>) -> Self {
        Self {
            range,
            text: text.into(),
        }
    }

    pub fn insert(at: usize, text: impl Into<String>) -> Self {
        Self::replace(at..at, text)
    }

    /// The shortest splice that turns `old` into `new`. Nothing if they are equal.
    pub fn between(old: &str, new: &str) -> Option<Self> {
        // Whole blocks are compared much faster than their bytes.
        const BLOCK: usize = 256;
        let (a, b) = (old.as_bytes(), new.as_bytes());
        let blocks = a.chunks_exact(BLOCK).zip(b.chunks_exact(BLOCK));
        let start = blocks.take_while(|(a, b)| a == b).count() * BLOCK;
        let bytes = a[start..].iter().zip(&b[start..]);
        let start = old.floor_char_boundary(start + bytes.take_while(|(a, b)| a == b).count());
        let (a, b) = (&a[start..], &b[start..]);
        let blocks = a.rchunks_exact(BLOCK).zip(b.rchunks_exact(BLOCK));
        let kept = blocks.take_while(|(a, b)| a == b).count() * BLOCK;
        let bytes = a.iter().rev().skip(kept).zip(b.iter().rev().skip(kept));
        let end =
            old.ceil_char_boundary(old.len() - kept - bytes.take_while(|(a, b)| a == b).count());
        let text = &new[start..new.len() - (old.len() - end)];
        (start < end || !text.is_empty()).then(|| Self::replace(start..end, text))
    }

    /// For what [`Self::between`] gave, the offsets at which it could as well start: text that
    /// ends like what is above it can be inserted further up.
    pub fn starts(&self, old: &str, new: &str) -> RangeInclusive<usize> {
        let start = self.range.start;
        let above = old[..start].bytes().rev();
        let pairs = above.zip(new[..start + self.text.len()].bytes().rev());
        let slack = pairs.take_while(|(a, b)| a == b && self.range.is_empty());
        old.ceil_char_boundary(start - slack.count())..=start
    }

    /// The same change as whole lines, if it inserts such.
    pub fn aligned(self, old: &str, new: &str) -> Self {
        let at = line_start(old, self.range.start);
        match new.get(at..at + self.text.len()) {
            Some(lines)
                if at < self.range.start
                    && lines.ends_with('\n')
                    && self.starts(old, new).contains(&at) =>
            {
                Self::insert(at, lines)
            }
            _ => self,
        }
    }
}

/// Applies splices that do not overlap. Those at one offset keep their order. New text takes the
/// line endings of `original`.
pub fn apply(original: &str, mut splices: Vec<Splice>) -> String {
    splices.sort_by_key(|splice| splice.range.start);
    let ending = line_ending(original);
    let mut result =
        String::with_capacity(original.len() + splices.iter().map(|s| s.text.len()).sum::<usize>());
    let mut copied = 0;
    for Splice { range, text } in splices {
        result.push_str(&original[copied..range.start.max(copied)]);
        result.push_str(&crate::text::with_line_ending(&text, ending));
        copied = range.end.max(copied);
    }
    result + &original[copied..]
}

/// Whole lines, each but the blank ones behind `margin`.
pub fn indented(text: &str, margin: &str) -> String {
    let indent = |line| [if is_blank(line) { "" } else { margin }, line, "\n"];
    text.lines().flat_map(indent).collect()
}

pub fn without_final_newlines(text: &str) -> &str {
    text.trim_end_matches(['\r', '\n'])
}

/// The line ending that most lines have. Quick for a text with no carriage return.
pub fn line_ending(text: &str) -> &'static str {
    match memchr::memchr(b'\r', text.as_bytes()) {
        Some(_) => crate::text::line_ending(text),
        None => "\n",
    }
}

/// Whether every line ends with a carriage return alone, as on the classic Mac OS.
pub fn ends_lines_with_returns(text: &str) -> bool {
    let has = |byte| memchr::memchr(byte, text.as_bytes()).is_some();
    !has(b'\n') && has(b'\r')
}

/// The first carriage return in `range` that more of its line follows.
pub fn lone_return(text: &str, range: Range<usize>) -> Option<usize> {
    let returns = memchr::memchr_iter(b'\r', &text.as_bytes()[range.clone()]);
    let mut offsets = returns.map(|at| range.start + at);
    offsets.find(|at| !matches!(text.as_bytes().get(at + 1), None | Some(b'\r' | b'\n')))
}
