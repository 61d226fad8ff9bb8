//! New YAML, quoted wherever a reader of YAML 1.1 or 1.2 could take text for something else.

use serde_json::{Map, Value};

pub struct Style {
    /// How far a nested mapping is indented.
    pub unit: String,
    /// How far a sequence's dashes are indented below their key.
    pub dash: String,
}

impl Style {
    pub fn document(&self, value: &Value) -> String {
        match value {
            Value::Object(table) if !table.is_empty() => self.mapping(table, ""),
            Value::Array(items) if !items.is_empty() => self.sequence(items, ""),
            _ => flow(value) + "\n",
        }
    }

    pub fn mapping(&self, table: &Map<String, Value>, margin: &str) -> String {
        let entry = |(name, value): (&String, _)| {
            let (head, body) = self.value(value, margin);
            format!("{margin}{}:{head}\n{body}", key(name, false))
        };
        table.iter().map(entry).collect()
    }

    pub fn sequence(&self, items: &[Value], margin: &str) -> String {
        let inner = format!("{margin}  ");
        let item = |item: &Value| {
            let lines = match item {
                Value::Object(table) if !table.is_empty() => self.mapping(table, &inner),
                Value::Array(items) if !items.is_empty() => self.sequence(items, &inner),
                _ => {
                    let (head, body) = self.value(item, margin);
                    return format!("{margin}-{head}\n{body}");
                }
            };
            format!("{margin}- {}", &lines[inner.len()..])
        };
        items.iter().map(item).collect()
    }

    /// What follows the colon of a key at `margin`, and the whole lines below it.
    pub fn value(&self, value: &Value, margin: &str) -> (String, String) {
        let inner = format!("{margin}{}", self.unit);
        match value {
            Value::Object(table) if !table.is_empty() => {
                (String::new(), self.mapping(table, &inner))
            }
            Value::Array(items) if !items.is_empty() => (
                String::new(),
                self.sequence(items, &format!("{margin}{}", self.dash)),
            ),
            Value::String(text) if suits_a_block(text) => {
                let head = if text.ends_with('\n') { " |" } else { " |-" };
                let line = |line: &str| match line {
                    "" => "\n".to_owned(),
                    _ => format!("{inner}{line}\n"),
                };
                (head.to_owned(), text.lines().map(line).collect())
            }
            Value::String(text) => (format!(" {}", string(text, false)), String::new()),
            _ => (format!(" {}", flow(value)), String::new()),
        }
    }
}

/// On one line, fit to stand inside brackets.
pub fn flow(value: &Value) -> String {
    match value {
        Value::String(text) => string(text, true),
        Value::Array(items) => format!(
            "[{}]",
            items.iter().map(flow).collect::<Vec<_>>().join(", ")
        ),
        Value::Object(table) if !table.is_empty() => {
            let pairs: Vec<_> = table
                .iter()
                .map(|(key, value)| flow_pair(key, value))
                .collect();
            format!("{{ {} }}", pairs.join(", "))
        }
        _ => value.to_string(),
    }
}

pub fn flow_pair(name: &str, value: &Value) -> String {
    format!("{}: {}", key(name, true), flow(value))
}

/// A string in the quotes of the one that it replaces, if that had any.
pub fn requote(old: &str, value: &Value) -> Option<String> {
    let text = value.as_str()?;
    match old.chars().next()? {
        '\'' if !text.contains(needs_escape) => Some(format!("'{}'", text.replace('\'', "''"))),
        '"' => Some(quoted(text)),
        _ => None,
    }
}

fn key(name: &str, in_flow: bool) -> String {
    match name {
        // Every workflow file has it bare.
        "on" => name.to_owned(),
        _ => string(name, in_flow),
    }
}

fn string(text: &str, in_flow: bool) -> String {
    const WORDS: [&str; 13] = [
        "", "~", "null", "true", "false", "yes", "no", "on", "off", "y", "n", "<<", "=",
    ];
    let lower = text.to_lowercase();
    let unsigned = lower.trim_start_matches(['+', '-']);
    // Numbers in any base, dates, times, and ports such as 80:80.
    let is_numeric = unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.')
        && unsigned
            .chars()
            .all(|c| c.is_ascii_hexdigit() || "xotz_.:+- ".contains(c))
        && unsigned.contains(|c: char| c.is_ascii_digit());
    let is_option = text.starts_with('-')
        && unsigned.starts_with(char::is_alphabetic)
        && !text.starts_with("---");
    let is_plain = !WORDS.contains(&lower.as_str())
        && !is_numeric
        && !["inf", "nan", "infinity"].contains(&unsigned.trim_start_matches('.'))
        && (is_option || !text.starts_with(|c| "-?:,[]{}#&*!|>'\"%@`".contains(c)))
        && !text.starts_with("...")
        && text.trim() == text
        && !text.ends_with(':')
        && !text.contains(": ")
        && !text.contains(" #")
        && !text.contains(needs_escape)
        && !(in_flow && text.contains([',', '[', ']', '{', '}', ':', '?']));
    if is_plain {
        text.to_owned()
    } else {
        quoted(text)
    }
}

fn needs_escape(c: char) -> bool {
    c.is_control()
        || matches!(
            c,
            '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}'
        )
}

fn quoted(text: &str) -> String {
    let escape = |c: char| match needs_escape(c) {
        true => format!("\\u{:04x}", u32::from(c)),
        false => c.to_string(),
    };
    Value::from(text).to_string().chars().map(escape).collect()
}

/// Several lines that `|` can hold without an indentation or keep indicator.
fn suits_a_block(text: &str) -> bool {
    text.trim_end().contains('\n')
        && !text.starts_with(char::is_whitespace)
        && !text
            .strip_suffix('\n')
            .unwrap_or(text)
            .ends_with(char::is_whitespace)
        && !text.contains(|c| c != '\n' && needs_escape(c))
}
