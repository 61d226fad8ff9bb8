//! New YAML, quoted wherever a reader of YAML 1.1 or 1.2 could take text for something else.

use crate::data::yaml::Style;
use crate::edit::merge::data::Data;

#[derive(Clone, Copy)]
pub struct Layout {
    /// How far a nested mapping is indented.
    pub unit: usize,
    /// How far a sequence's dashes are indented below their key.
    pub dash: usize,
    /// Whether text of several lines may be written under `|`.
    pub block_scalars: bool,
}

impl Layout {
    pub fn document(&self, value: &Data) -> String {
        match value {
            Data::Table(table) if !table.is_empty() => self.mapping(table.iter(), ""),
            Data::List(items) if !items.is_empty() => self.sequence(items, ""),
            _ => flow(value) + "\n",
        }
    }

    pub fn mapping<'a>(
        &self,
        entries: impl IntoIterator<Item = (impl AsRef<str>, &'a Data)>,
        margin: &str,
    ) -> String {
        let mut lines = String::new();
        for (name, value) in entries {
            let (head, body) = self.value(value, margin);
            let key = key(name.as_ref(), false);
            lines.push_str(&format!("{margin}{key}:{head}\n{body}"));
        }
        lines
    }

    pub fn sequence(&self, items: &[Data], margin: &str) -> String {
        let inner = format!("{margin}  ");
        let item = |item: &Data| {
            let lines = match item {
                Data::Table(table) if !table.is_empty() => self.mapping(table.iter(), &inner),
                Data::List(items) if !items.is_empty() => self.sequence(items, &inner),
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
    pub fn value(&self, value: &Data, margin: &str) -> (String, String) {
        let inner = format!("{margin}{}", " ".repeat(self.unit));
        match value {
            Data::Table(table) if !table.is_empty() => {
                (String::new(), self.mapping(table.iter(), &inner))
            }
            Data::List(items) if !items.is_empty() => (
                String::new(),
                self.sequence(items, &format!("{margin}{}", " ".repeat(self.dash))),
            ),
            Data::Text(text) if self.block_scalars && suits_a_block(text) => {
                let head = if text.ends_with('\n') { " |" } else { " |-" };
                let line = |line: &str| match line {
                    "" => "\n".to_owned(),
                    _ => format!("{inner}{line}\n"),
                };
                (head.to_owned(), text.lines().map(line).collect())
            }
            Data::Text(text) => (format!(" {}", string(text, false)), String::new()),
            _ => (format!(" {}", flow(value)), String::new()),
        }
    }
}

/// On one line, fit to stand inside brackets.
pub fn flow(value: &Data) -> String {
    match value {
        Data::Text(text) => string(text, true),
        Data::List(items) => format!(
            "[{}]",
            items.iter().map(flow).collect::<Vec<_>>().join(", ")
        ),
        Data::Table(table) if !table.is_empty() => {
            let pairs: Vec<_> = table
                .iter()
                .map(|(key, value)| flow_pair(key, value))
                .collect();
            format!("{{ {} }}", pairs.join(", "))
        }
        Data::Table(_) => "{}".to_owned(),
        Data::Bool(flag) => flag.to_string(),
        Data::Integer(number) => number.to_string(),
        Data::Float(number) => float(*number),
        Data::Date(date) => date.clone(),
        _ => "null".to_owned(),
    }
}

/// On one line, as an item of a sequence of that style.
pub fn item(value: &Data, sequence: Style) -> String {
    match value {
        Data::Text(text) => string(text, sequence != Style::Block),
        _ => flow(value),
    }
}

/// YAML 1.1 takes a number for text unless it has a point, and a sign in its exponent.
fn float(number: f64) -> String {
    let spelling = format!("{number:?}").to_lowercase();
    if !number.is_finite() {
        return spelling.replace("inf", ".inf").replace("nan", ".nan");
    }
    let Some((digits, exponent)) = spelling.split_once('e') else {
        return spelling;
    };
    let point = if digits.contains('.') { "" } else { ".0" };
    let sign = if exponent.starts_with('-') { "" } else { "+" };
    format!("{digits}{point}e{sign}{exponent}")
}

pub fn flow_pair(name: &str, value: &Data) -> String {
    format!("{}: {}", key(name, true), flow(value))
}

/// A string in the quotes of the one that it replaces, if that had any.
pub fn requote(old: &str, value: &Data) -> Option<String> {
    let Data::Text(text) = value else {
        return None;
    };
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
            .all(|c| c.is_ascii_hexdigit() || "xotz_.,:+- ".contains(c))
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
    serde_json::Value::from(text)
        .to_string()
        .chars()
        .map(escape)
        .collect()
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
