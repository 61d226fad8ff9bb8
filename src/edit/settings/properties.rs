//! `.properties`, as `java.util.Properties` reads them.

use std::ops::Range;

use super::{Fault, Setting, trimmed};
use crate::edit::splice::{line_end, next_line};

pub fn read(text: &str) -> Result<Vec<Setting>, Fault> {
    let (mut settings, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let mut end = line_end(text, at);
        let line = trimmed(text, at..end);
        if matches!(&text[at..end], "#---" | "!---") {
            return Err(("the file holds several documents for Spring", line));
        } else if !line.is_empty() && !text[line.clone()].starts_with(['#', '!']) {
            while goes_on(&text[at..end]) && next_line(text, end) < text.len() {
                end = line_end(text, next_line(text, end));
            }
            settings.push(setting(text, at, line.start..end));
        }
        at = next_line(text, end);
    }
    Ok(settings)
}

fn goes_on(line: &str) -> bool {
    (line.len() - line.trim_end_matches('\\').len()) % 2 == 1
}

fn setting(text: &str, line_start: usize, span: Range<usize>) -> Setting {
    let mut is_escaped = false;
    let key_length = text[span.clone()].find(|sign| {
        let ends_key = !is_escaped && "=: \t".contains(sign);
        is_escaped = !is_escaped && sign == '\\';
        ends_key
    });
    let key_span = span.start..key_length.map_or(span.end, |length| span.start + length);
    let mut start = trimmed(text, key_span.end..span.end).start;
    if text[start..span.end].starts_with(['=', ':']) {
        start = trimmed(text, start + 1..span.end).start;
    }
    Setting {
        key: unescaped(&text[key_span.clone()]),
        value: key_length.map(|_| unescaped(&text[start..span.end])),
        lines: line_start..next_line(text, span.end),
        key_span,
        value_span: start..span.end,
        items: Vec::new(),
    }
}

fn unescaped(written: &str) -> String {
    let (mut units, mut signs) = (Vec::new(), written.chars());
    while let Some(mut sign) = signs.next() {
        if sign == '\\' {
            let rest = signs.as_str();
            let digits = rest.strip_prefix('u').and_then(|rest| rest.get(..4));
            if let Some(unit) = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok()) {
                units.push(unit);
                signs = rest[5..].chars();
                continue;
            }
            sign = match signs.next() {
                Some('\r' | '\n') | None => {
                    let below = &rest[next_line(rest, 0)..];
                    signs = below.trim_start_matches([' ', '\t']).chars();
                    continue;
                }
                Some('n') => '\n',
                Some('r') => '\r',
                Some('t') => '\t',
                Some('f') => '\x0c',
                Some(other) => other,
            };
        }
        units.extend_from_slice(sign.encode_utf16(&mut [0; 2]));
    }
    String::from_utf16_lossy(&units)
}

pub fn write_key(key: &str, file_text: &str) -> String {
    escaped(key, file_text, |_, sign| " =:#!".contains(sign))
}

pub fn write_value(value: &str, file_text: &str) -> String {
    escaped(value, file_text, |at, sign| at == 0 && " =:".contains(sign))
}

/// Some programs read the file as Latin-1 and others as UTF-8, so an ASCII file stays ASCII.
fn escaped(text: &str, file_text: &str, is_special: impl Fn(usize, char) -> bool) -> String {
    let keeps_ascii = !text.is_ascii() && file_text.is_ascii();
    let mut written = String::new();
    for (at, sign) in text.char_indices() {
        match sign {
            '\n' => written.push_str("\\n"),
            '\t' => written.push_str("\\t"),
            _ if sign == '\\' || is_special(at, sign) => written.extend(['\\', sign]),
            _ if sign.is_control() || (keeps_ascii && !sign.is_ascii()) => {
                for unit in sign.encode_utf16(&mut [0; 2]) {
                    written.push_str(&format!("\\u{unit:04x}"));
                }
            }
            _ => written.push(sign),
        }
    }
    written
}
