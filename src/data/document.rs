//! JSON, YAML and TOML as data, with errors that point at the line.

use std::path::Path;

use jsonc_parser::errors::ParseError;
use jsonc_parser::{JsonValue, ParseOptions};
use serde::de::DeserializeOwned;
use serde_json::Value;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub use super::toml_errors::toml_error;
use super::{lookalike, yaml};
use crate::error::{Error, Place, Result};
use crate::text::without_lone_returns;

/// Which values without quotes stay the text that they are written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// None: `3.10` is the number 3.1.
    Ignore,
    /// Numbers that would print another way, such as `3.10`, `007` and `2024_01`.
    Numbers,
    /// Those, and YAML's `True` and `FALSE`.
    NumbersAndBooleans,
}

impl Spelling {
    fn apply(self, value: Value, written: &str) -> Value {
        let is_kept = match &value {
            Value::Number(number) if self != Self::Ignore => match number.as_f64() {
                Some(float) if number.is_f64() => float.to_string() != written,
                _ => number.to_string() != written,
            },
            Value::Bool(flag) if self == Self::NumbersAndBooleans => flag.to_string() != written,
            _ => false,
        };
        if is_kept { written.into() } else { value }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// Comments and trailing commas are allowed, as in `tsconfig.json`.
    Json,
    Yaml,
    Toml,
}

impl Syntax {
    /// The syntax that a file's name promises.
    pub fn of(file: &Path) -> Option<Self> {
        match file.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "json" | "jsonc" => Some(Self::Json),
            "yaml" | "yml" => Some(Self::Yaml),
            "toml" => Some(Self::Toml),
            _ => None,
        }
    }

    pub fn parse(self, text: &str, file: &Path) -> Result<Value> {
        self.parse_keeping(Spelling::Ignore, text, file)
    }

    pub fn parse_keeping(self, spelling: Spelling, text: &str, file: &Path) -> Result<Value> {
        let text = &without_lone_returns(text);
        let parsed = match self {
            Self::Json => json(text, file, spelling),
            Self::Yaml => yaml(text, file, spelling),
            Self::Toml => DeTable::parse(text)
                .map(|table| toml_table(table.get_ref(), text, spelling))
                .map_err(|error| toml_error(&error, text, file).context("invalid TOML")),
        };
        match self {
            Self::Toml => parsed,
            _ => parsed.map_err(|error| lookalike::explain(error, text)),
        }
    }
}

fn json(text: &str, file: &Path, spelling: Spelling) -> Result<Value> {
    let value = jsonc_parser::parse_to_value(text, &json_options());
    let value = value.map_err(|error| json_error(&error, text, file))?;
    Ok(value.map_or(Value::Null, |value| from_json(value, spelling)))
}

pub fn json_options() -> ParseOptions {
    // Without commas, `[1.2.3]` would be read as the two numbers 1.2 and .3.
    ParseOptions {
        allow_missing_commas: false,
        ..ParseOptions::default()
    }
}

pub fn json_error(error: &ParseError, text: &str, file: &Path) -> Error {
    let range = error.range();
    let problem = error.kind().to_string().to_lowercase();
    let place = Place::span(file, text, range.start..range.end);
    if problem.contains("nesting depth") {
        return Error::failed("this JSON nests deeper than the limit of 512 levels").at(place);
    }
    Error::failed(format!("invalid JSON: {problem}"))
        .at(place)
        .hint("put text in double quotes, and a comma between two items")
}

fn from_json(value: JsonValue, spelling: Spelling) -> Value {
    match value {
        JsonValue::Null => Value::Null,
        JsonValue::Boolean(flag) => flag.into(),
        JsonValue::String(text) => text.into(),
        JsonValue::Number(written) => match number(written) {
            Some(number) => spelling.apply(number, written),
            None => written.into(),
        },
        JsonValue::Array(items) => (items.into_iter())
            .map(|item| from_json(item, spelling))
            .collect(),
        JsonValue::Object(table) => (table.into_iter())
            .map(|(key, value)| (key, from_json(value, spelling)))
            .collect(),
    }
}

/// A finite number in any spelling of JSON, YAML or TOML: `1e3`, `+5`, `1_000`, `0xff`, `0o644`.
pub fn number(written: &str) -> Option<Value> {
    if written.split('_').any(str::is_empty) {
        return None;
    }
    let plain = written.replace('_', "").to_ascii_lowercase();
    let (sign, unsigned) = plain.split_at(usize::from(plain.starts_with(['+', '-'])));
    let (radix, digits) = match unsigned.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, unsigned),
    };
    let whole = i128::from_str_radix(&format!("{sign}{digits}"), radix).ok();
    (whole.and_then(serde_json::Number::from_i128))
        .or_else(|| serde_json::Number::from_f64(plain.parse().ok()?))
        .map(Value::Number)
}

fn yaml(text: &str, file: &Path, spelling: Spelling) -> Result<Value> {
    let documents = yaml::parse(text, file)?;
    let mut documents = documents.iter().filter(|document| !document.is_empty());
    let Some(root) = documents.next().map(yaml::Document::root) else {
        return Ok(Value::Null);
    };
    if let Some(second) = documents.next() {
        return Err(Error::failed("the file holds more than one YAML document")
            .at(second.root().place(file))
            .hint("make the documents the items of one list"));
    }
    lookalike::refuse_in_yaml(root, file)?;
    yaml::to_json(root, file, &|node| {
        Ok(spelling.apply(node.scalar_to_json(), node.text()))
    })
}

/// Parses TOML into a type. An unknown key or word gets a guess.
pub fn toml<T: DeserializeOwned>(text: &str, file: &Path) -> Result<T> {
    toml::from_str(text).map_err(|error| toml_error(&error, text, file))
}

/// One TOML value, such as `[3.9, 3.10]`, whose numbers keep their spelling.
pub fn spelled_toml_value(text: &str) -> Option<Value> {
    let value = DeValue::parse(text).ok()?;
    Some(toml_value(&value, text, Spelling::Numbers))
}

fn toml_table(table: &DeTable, text: &str, spelling: Spelling) -> Value {
    (table.iter())
        .map(|(key, value)| (key.get_ref().to_string(), toml_value(value, text, spelling)))
        .collect()
}

fn toml_value(value: &Spanned<DeValue>, text: &str, spelling: Spelling) -> Value {
    match value.get_ref() {
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Boolean(flag) => (*flag).into(),
        DeValue::Datetime(date) if spelling == Spelling::Ignore => date.to_string().into(),
        DeValue::Datetime(_) => text[value.span()].into(),
        DeValue::Integer(_) | DeValue::Float(_) => {
            let written = &text[value.span()];
            number(written).map_or_else(|| written.into(), |number| spelling.apply(number, written))
        }
        DeValue::Array(items) => (items.iter())
            .map(|item| toml_value(item, text, spelling))
            .collect(),
        DeValue::Table(table) => toml_table(table, text, spelling),
    }
}

/// A TOML value as JSON. Dates become their text.
pub fn from_toml(value: toml::Value) -> Value {
    match value {
        toml::Value::String(text) => text.into(),
        toml::Value::Integer(number) => number.into(),
        toml::Value::Float(number) => number.into(),
        toml::Value::Boolean(flag) => flag.into(),
        toml::Value::Datetime(date) => date.to_string().into(),
        toml::Value::Array(items) => items.into_iter().map(from_toml).collect(),
        toml::Value::Table(table) => table
            .into_iter()
            .map(|(key, value)| (key, from_toml(value)))
            .collect(),
    }
}
