//! Byte offsets in a text: the lines around them, and changes made at them.

use std::ops::Range;

/// New text for a range of the original.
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
}

/// Applies splices that do not overlap. Those at one offset keep their order. New text takes the
/// line endings of `original`.
pub fn apply(original: &str, mut splices: Vec<Splice>) -> String {
    splices.sort_by_key(|splice| splice.range.start);
    let ending = crate::text::line_ending(original);
    let mut result = String::with_capacity(original.len());
    let mut copied = 0;
    for Splice { range, text } in splices {
        result.push_str(&original[copied..range.start.max(copied)]);
        result.push_str(&crate::text::with_line_ending(&text, ending));
        copied = range.end.max(copied);
    }
    result + &original[copied..]
}

pub fn line_start(text: &str, at: usize) -> usize {
    memchr::memrchr(b'\n', &text.as_bytes()[..at]).map_or(0, |newline| newline + 1)
}

/// Where the line after the one at `at` starts, or the end of the text.
pub fn next_line(text: &str, at: usize) -> usize {
    memchr::memchr(b'\n', &text.as_bytes()[at..]).map_or(text.len(), |newline| at + newline + 1)
}

/// Where the line at `at` ends, before its line ending.
pub fn line_end(text: &str, at: usize) -> usize {
    let through = &text[..next_line(text, at)];
    match through[at..].strip_suffix('\n') {
        Some(rest) => at + rest.strip_suffix('\r').unwrap_or(rest).len(),
        None => through.len(),
    }
}

pub fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// The indentation of the line at `at`.
pub fn indentation_at(text: &str, at: usize) -> &str {
    indentation(&text[line_start(text, at)..])
}

/// Whether only indentation comes before `at` on its line.
pub fn starts_line(text: &str, at: usize) -> bool {
    text[line_start(text, at)..at].trim().is_empty()
}

pub fn is_blank(line: &str) -> bool {
    line.trim().is_empty()
}
