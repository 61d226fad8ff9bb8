//! The line around a byte offset.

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
