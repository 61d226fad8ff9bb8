//! Byte offsets in a text: the lines around them, and changes made at them.

use std::ops::Range;

/// New text for a range of the original.
#[derive(PartialEq, Eq)]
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
