//! INI files.

use std::ops::Range;

use super::{Fault, IniDialect, Section, Setting, before_comment, quote_end, trimmed};
use crate::edit::splice::{line_end, next_line};

const COMMENT: [char; 2] = [';', '#'];

pub fn read(text: &str, dialect: IniDialect) -> Result<Vec<Section>, Fault> {
    let (mut sections, mut section) = (Vec::new(), Section::default());
    let mut at = 0;
    while at < text.len() {
        let lines = at..next_line(text, at);
        let line = trimmed(text, at..line_end(text, at));
        at = lines.end;
        let content = &text[line.clone()];
        // MySQL has `!include`.
        if content.is_empty() || content.starts_with(COMMENT) || content.starts_with("!include") {
            continue;
        }
        let above = section.settings.last_mut();
        let indent = line.start - lines.start;
        if let Some(above) = above.filter(|above| goes_on(above, indent, content, dialect)) {
            if above.items.is_empty() && !above.value_span.is_empty() {
                above.items.push(item(text, above.value_span.clone()));
            }
            above.items.push(item(text, line));
            above.lines.end = lines.end;
        } else if content.starts_with('[') {
            let header = &text[before_comment(text, line.clone(), &COMMENT)];
            let name = header.get(1..).and_then(|rest| rest.rsplit_once(']'));
            let (name, _) = name.ok_or(("this header is never closed", line))?;
            let next = Section {
                name: Some(name.trim().to_owned()),
                header: lines,
                settings: Vec::new(),
            };
            sections.push(std::mem::replace(&mut section, next));
        } else {
            section.settings.push(setting(text, lines, line, dialect)?);
        }
    }
    sections.push(section);
    Ok(sections)
}

/// Whether a line is more of the value of the setting above it.
fn goes_on(above: &Setting, indent: usize, line: &str, dialect: IniDialect) -> bool {
    indent > above.key_span.start - above.lines.start
        && match dialect {
            IniDialect::Python => true,
            IniDialect::Plain | IniDialect::Php if above.value_span.is_empty() => {
                above.value.is_some()
            }
            IniDialect::Plain | IniDialect::Php => !line.contains('=') && !line.starts_with('['),
            IniDialect::Escaped | IniDialect::MySql => false,
        }
}

fn item(text: &str, line: Range<usize>) -> Range<usize> {
    let span = before_comment(text, line, &['#']);
    span.start..span.start + text[span].trim_end_matches(',').len()
}

fn separator(line: &str, dialect: IniDialect) -> Option<usize> {
    match dialect {
        IniDialect::Python => line.find(['=', ':']),
        IniDialect::Plain | IniDialect::Php | IniDialect::MySql => {
            line.find('=').or_else(|| line.find(':'))
        }
        IniDialect::Escaped => line.find('='),
    }
}

fn setting(
    text: &str,
    lines: Range<usize>,
    line: Range<usize>,
    dialect: IniDialect,
) -> Result<Setting, Fault> {
    let code = before_comment(text, line.clone(), &COMMENT);
    let (key_span, value_span, value) = match separator(&text[code.clone()], dialect) {
        Some(length) => {
            let at = line.start + length;
            let (span, value) = value(text, at + 1..line_end(text, at), dialect);
            (trimmed(text, line.start..at), span, Some(value))
        }
        None if text[code.clone()].contains([' ', '\t']) => {
            return Err(("this is neither `key = value` nor a `[section]`", line));
        }
        None => (code.clone(), code.end..code.end, None),
    };
    Ok(Setting {
        key: text[key_span.clone()].to_owned(),
        value,
        lines,
        key_span,
        value_span,
        items: Vec::new(),
    })
}

fn value(text: &str, rest: Range<usize>, dialect: IniDialect) -> (Range<usize>, String) {
    let mut span = trimmed(text, rest.clone());
    if dialect != IniDialect::Python {
        let has_escapes = dialect == IniDialect::Escaped;
        if text[span.clone()].starts_with('"')
            && let Some(close) = quote_end(&text[..span.end], span.start, has_escapes)
            && before_comment(text, close..span.end, &COMMENT).is_empty()
        {
            let written = &text[span.start..close];
            let unescaped = serde_json::from_str(written).ok().filter(|_| has_escapes);
            let value = unescaped.unwrap_or_else(|| written[1..written.len() - 1].to_owned());
            return (span.start..close, value);
        }
        span = before_comment(text, rest, &COMMENT);
    }
    (span.clone(), text[span].to_owned())
}

pub fn is_key(key: &str, dialect: IniDialect) -> bool {
    !key.is_empty()
        && key.trim() == key
        && !key.starts_with([';', '#', '[', '!'])
        && !key.contains(['\n', '\r'])
        && separator(&format!("{key}="), dialect) == Some(key.len())
}

pub fn write(value: &str, old: &str, dialect: IniDialect) -> String {
    let needs_quotes = old.starts_with('"') || value.trim() != value;
    let has_comment = || [" ;", " #", "\t;", "\t#"].map(|mark| format!(" {value}").contains(mark));
    match dialect {
        IniDialect::Escaped if needs_quotes || value.contains([';', '#', '"', '\\']) => {
            serde_json::Value::from(value).to_string()
        }
        IniDialect::Plain | IniDialect::Php | IniDialect::MySql
            if needs_quotes || has_comment().contains(&true) =>
        {
            format!("\"{value}\"")
        }
        _ => value.to_owned(),
    }
}
