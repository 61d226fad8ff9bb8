//! `.env`, as far as the shell, Compose and the dotenv libraries agree.

use super::{Fault, Setting, before_comment, quote_end, trimmed};
use crate::edit::splice::{line_end, next_line};

pub fn is_name(name: &str) -> bool {
    !name.is_empty() && name.chars().all(is_name_part)
}

fn is_name_part(sign: char) -> bool {
    sign.is_ascii_alphanumeric() || "_.-".contains(sign)
}

pub fn read(text: &str) -> Result<Vec<Setting>, Fault> {
    let (mut settings, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let setting = setting(text, at)?;
        at = (setting.as_ref()).map_or_else(|| next_line(text, at), |it| it.lines.end);
        settings.extend(setting);
    }
    Ok(settings)
}

/// Nothing for a comment, or for a command such as `set -a`.
fn setting(text: &str, start: usize) -> Result<Option<Setting>, Fault> {
    let end = line_end(text, start);
    let mut line = trimmed(text, start..end);
    if text[line.clone()].starts_with("export ") {
        line = trimmed(text, line.start + "export".len()..end);
    }
    let key_end = end - text[line.start..end].trim_start_matches(is_name_part).len();
    let rest = trimmed(text, key_end..end);
    let mut setting = Setting {
        key: text[line.start..key_end].to_owned(),
        value: None,
        lines: start..next_line(text, start),
        key_span: line.start..key_end,
        value_span: key_end..key_end,
        items: Vec::new(),
    };
    match text[rest.clone()].as_bytes() {
        _ if setting.key.is_empty() => return Ok(None),
        [] | [b'#', ..] => return Ok(Some(setting)),
        [b'=', ..] | [b':', b' ', ..] => {}
        _ => return Ok(None),
    }
    let mut span = before_comment(text, rest.start + 1..end, &['#']);
    let mut value = text[span.clone()].to_owned();
    if let Some(quote) = value.chars().next().filter(|sign| "\"'`".contains(*sign)) {
        let close = quote_end(text, span.start, quote == '"');
        let close = close.ok_or(("this quote is never closed", span.start..span.start + 1))?;
        let inner = text[span.start + 1..close - 1].replace("\r\n", "\n");
        // The shell joins what touches the quotes, as in `"$HOME"/bin`. On a later line,
        // that is rather the start of another value, below one such as `"C:\dir\"`.
        let tail = before_comment(text, close..line_end(text, close), &['#']);
        if tail.is_empty() {
            span.end = close;
            value = if quote == '"' {
                unescaped(&inner)
            } else {
                inner
            };
        } else if close <= end {
            span.end = tail.end;
            value = text[span.clone()].to_owned();
        }
    }
    setting.lines.end = next_line(text, span.end);
    setting.value_span = span;
    setting.value = Some(value);
    Ok(Some(setting))
}

fn unescaped(written: &str) -> String {
    let (mut value, mut signs) = (String::new(), written.chars());
    while let Some(sign) = signs.next() {
        match (sign == '\\').then(|| signs.next()).flatten() {
            None => value.push(sign),
            Some('n') => value.push('\n'),
            Some('r') => value.push('\r'),
            Some(plain @ ('"' | '\\' | '$' | '`')) => value.push(plain),
            Some(other) => value.extend(['\\', other]),
        }
    }
    value
}

/// `${NAME}` is left for the reader to expand. Any other `$` is text.
pub fn write(value: &str, old: &str) -> String {
    let is_bare = |sign: char| sign.is_alphanumeric() || "_-./:@,+=%^${}".contains(sign);
    let needs_escape = value.replace("${", "").contains(['$', '"', '\\', '`']);
    let fits_single_quotes = !value.contains(['\'', '\n', '\r']) && !value.contains("${");
    // More readers know single quotes than know the escapes.
    if fits_single_quotes && (needs_escape || old.starts_with('\'')) {
        return format!("'{value}'");
    } else if !needs_escape && value.chars().all(is_bare) && !old.starts_with(['"', '\'']) {
        return value.to_owned();
    }
    let mut written = String::from('"');
    for (at, sign) in value.char_indices() {
        match sign {
            '\n' => written.push_str("\\n"),
            '\r' => written.push_str("\\r"),
            '$' if value[at..].starts_with("${") => written.push(sign),
            '"' | '\\' | '$' | '`' => written.extend(['\\', sign]),
            _ => written.push(sign),
        }
    }
    written + "\""
}
