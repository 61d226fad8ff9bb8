//! Helpers that make text.

use serde::Serialize;
use serde_json::Value;
use serde_json::ser::{PrettyFormatter, Serializer};
use unicode_normalization::UnicodeNormalization;

use super::list::whole_number;
use crate::engine::handlebars::value;
use crate::error::{Error, Result};
use crate::resources::limits;
use crate::text::words::words;

pub fn capitalize(text: &str) -> String {
    let mut rest = text.chars();
    let first = rest.next().into_iter().flat_map(char::to_uppercase);
    first.chain(rest).collect()
}

pub fn initials(text: &str) -> String {
    let firsts = words(text).into_iter().filter_map(|word| word.nfc().next());
    firsts.flat_map(char::to_uppercase).collect()
}

/// Takes the accents off Latin and Greek letters. In other scripts a mark makes another letter.
pub fn unaccent(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.nfd() {
        let takes_accents = plain.ends_with(|base| base < '\u{400}');
        match c {
            '\u{300}'..='\u{36f}' if takes_accents => {}
            'ß' => plain.push_str("ss"),
            'æ' => plain.push_str("ae"),
            'Æ' => plain.push_str("AE"),
            'œ' => plain.push_str("oe"),
            'Œ' => plain.push_str("OE"),
            'þ' => plain.push_str("th"),
            'Þ' => plain.push_str("Th"),
            _ => {
                let mut unstruck = "øØłŁđĐðÐħĦı".chars().zip("oOlLdDdDhHi".chars());
                plain.push(unstruck.find(|pair| pair.0 == c).map_or(c, |pair| pair.1));
            }
        }
    }
    plain.nfc().collect()
}

pub fn replace(arguments: &[&Value]) -> Result<Value> {
    let [text, find, with] = [0, 1, 2].map(|index| value::text(arguments[index]));
    if find.is_empty() {
        return Ok(text.into());
    }
    limits::check_replaced_size(&text, &find, &with)?;
    Ok(text.replace(&*find, &with).into())
}

pub fn json(arguments: &[&Value]) -> Result<Value> {
    let width = arguments.get(1).map(|width| whole_number(width));
    let indent = " ".repeat(width.transpose()?.unwrap_or(0).clamp(0, 10) as usize);
    let value = with_whole_numbers(arguments[0]);
    let mut bytes = Vec::new();
    if indent.is_empty() {
        bytes = value.to_string().into_bytes();
    } else {
        let formatter = PrettyFormatter::with_indent(indent.as_bytes());
        value
            .serialize(&mut Serializer::with_formatter(&mut bytes, formatter))
            .map_err(|error| Error::failed(error.to_string()))?;
    }
    limits::check_text_size(bytes.len() as u64)?;
    Ok(escape_controls(&String::from_utf8_lossy(&bytes)).into())
}

/// Escapes what JSON allows in a string but TOML or YAML does not, so that the text suits all three.
fn escape_controls(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for c in json.chars() {
        match c {
            '\u{7f}'..='\u{9f}' | '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}' => {
                escaped.push_str(&format!("\\u{:04x}", u32::from(c)));
            }
            _ => escaped.push(c),
        }
    }
    escaped
}

fn with_whole_numbers(value: &Value) -> Value {
    match value {
        Value::Number(number) if number.is_f64() => value::number(number.as_f64().unwrap_or(0.0)),
        Value::Array(items) => items.iter().map(with_whole_numbers).collect(),
        Value::Object(fields) => (fields.iter())
            .map(|(key, field)| (key.clone(), with_whole_numbers(field)))
            .collect(),
        other => other.clone(),
    }
}

/// One word for a POSIX shell, or one for each item of a list.
pub fn shell_quote(arguments: &[&Value]) -> Result<Value> {
    let items = super::list::items(arguments[0]);
    let quoted = Vec::from_iter(items.iter().map(|item| quote(&value::text(item)))).join(" ");
    limits::check_text_size(quoted.len() as u64)?;
    Ok(quoted.into())
}

fn quote(word: &str) -> String {
    let is_safe = |c: char| c.is_ascii_alphanumeric() || "_-./:@+".contains(c);
    if !word.is_empty() && word.chars().all(is_safe) {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}
