//! The one typed parser and validation, whatever place an answer came from.

use serde_json::Value;

use super::list;
use super::question::{Choice, Kind, Question};
use crate::data::document::number;

/// The typed answer, or what is wrong with it as the end of a sentence.
pub fn parse(question: &Question, raw: &Value) -> Result<Value, String> {
    within_limits(question, typed(question, raw)?)
}

/// `value`, if it meets the question's `pattern`, `min` and `max`.
pub fn within_limits(question: &Question, value: Value) -> Result<Value, String> {
    match complaint(question, &value) {
        Some(complaint) => Err(question.error.clone().unwrap_or(complaint)),
        None => Ok(value),
    }
}

pub fn typed(question: &Question, raw: &Value) -> Result<Value, String> {
    if raw.is_null() && question.kind != Kind::Select {
        return Ok(question.kind.empty());
    }
    if question.guessed && !raw.is_string() && question.kind != Kind::List {
        return Ok(raw.clone());
    }
    match question.kind {
        Kind::Text | Kind::Password | Kind::Editor => scalar(raw).map(Value::from),
        Kind::Number if raw == "" && !question.required => Ok(raw.clone()),
        Kind::Number if is_too_large(scalar(raw)?.trim()) => {
            Err("it is a whole number past the limit of 64 bits".into())
        }
        Kind::Number => number(scalar(raw)?.trim()).ok_or_else(|| "it is not a number".into()),
        Kind::Confirm => match boolean(&scalar(raw)?) {
            Some(flag) => Ok(flag.into()),
            None if question.guessed => Ok(raw.clone()),
            None => Err("it is neither yes nor no".into()),
        },
        Kind::Select => match choose(&question.choices, raw) {
            Err(_) if raw == "" && !question.required => Ok(raw.clone()),
            chosen => chosen,
        },
        Kind::Multiselect => {
            let mut chosen = Vec::new();
            for item in items(question, raw) {
                let value = choose(&question.choices, &item)?;
                if !chosen.contains(&value) {
                    chosen.push(value);
                }
            }
            Ok(chosen.into())
        }
        Kind::List if question.guessed && raw.is_object() => Ok(raw.clone()),
        Kind::List => Ok(items(question, raw).into()),
        Kind::Group => Ok(raw.clone()),
    }
}

pub fn boolean(word: &str) -> Option<bool> {
    match word.trim().to_ascii_lowercase().as_str() {
        "true" | "yes" | "y" | "on" | "1" => Some(true),
        "false" | "no" | "n" | "off" | "0" | "" => Some(false),
        _ => None,
    }
}

fn scalar(raw: &Value) -> Result<String, String> {
    match raw {
        Value::String(text) => Ok(text.clone()),
        Value::Array(_) => Err("one value is needed, not a list".into()),
        Value::Object(_) => Err("one value is needed, not a table".into()),
        other => Ok(other.to_string()),
    }
}

/// The items of a list. Text is split at commas, unless the whole of it is a choice. Choices
/// may also be written as in YAML: `[a, 'b']`.
pub fn items(question: &Question, raw: &Value) -> Vec<Value> {
    match raw {
        Value::Array(items) => items.clone(),
        Value::String(text) if choose(&question.choices, raw).is_err() => {
            let items = list::split(text);
            let inner = text.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
            match inner.filter(|_| question.kind == Kind::Multiselect && items == [raw.clone()]) {
                Some(inner) => list::split(inner).iter().map(unquoted).collect(),
                None => items,
            }
        }
        other => vec![other.clone()],
    }
}

fn unquoted(item: &Value) -> Value {
    item.as_str()
        .unwrap_or_default()
        .trim_matches(['\'', '"'])
        .into()
}

fn choose(choices: &[Choice], raw: &Value) -> Result<Value, String> {
    let word = scalar(raw).unwrap_or_else(|_| raw.to_string());
    let lower = word.to_lowercase();
    let find = |matches: &dyn Fn(&Choice) -> bool| choices.iter().find(|choice| matches(choice));
    find(&|choice| choice.value == *raw)
        .or_else(|| find(&|choice| choice.word() == word))
        .or_else(|| find(&|choice| choice.name == word))
        .or_else(|| find(&|choice| choice.word().to_lowercase() == lower))
        .or_else(|| find(&|choice| choice.name.to_lowercase() == lower))
        .or_else(|| find(&|choice| same_number(&choice.value, &word)))
        .map(|choice| choice.value.clone())
        .ok_or_else(|| {
            let words: Vec<String> = choices.iter().map(Choice::word).collect();
            match words.as_slice() {
                [] => "there is nothing to choose from".into(),
                _ => format!("the choices are {}", words.join(", ")),
            }
        })
}

/// Whether `value` is a number, and `word` another spelling of it.
fn same_number(value: &Value, word: &str) -> bool {
    value.is_number() && number(word).is_some_and(|number| number.as_f64() == value.as_f64())
}

fn complaint(question: &Question, value: &Value) -> Option<String> {
    if !question.required && *value == question.kind.empty() && question.min.is_none() {
        return None;
    }
    let (size, verb, unit) = match value {
        Value::Number(number) => (number.as_f64()?, "be", ""),
        Value::String(_) if question.kind == Kind::Number => return None,
        Value::String(text) => (text.chars().count() as f64, "have", " character"),
        Value::Array(items) => (items.len() as f64, "have", " item"),
        _ => return None,
    };
    let bound = |side: &str, limit: f64| {
        let plural = if unit.is_empty() || limit == 1.0 {
            ""
        } else {
            "s"
        };
        format!("it must {verb} at {side} {limit}{unit}{plural}")
    };
    if let Some(min) = question.min.filter(|min| size < *min) {
        return Some(bound("least", min));
    }
    if let Some(max) = question.max.filter(|max| size > *max) {
        return Some(bound("most", max));
    }
    let pattern = question.pattern.as_ref()?;
    let items = value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice);
    let matches = |item| scalar(item).is_ok_and(|text| pattern.is_match(&text));
    (!items.iter().all(matches)).then(|| format!("it must match {pattern}"))
}

/// As a floating-point number, it would lose its last digits.
fn is_too_large(text: &str) -> bool {
    let digits = text.trim_start_matches(['+', '-']);
    let is_whole = !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit());
    is_whole && text.parse::<i64>().is_err() && text.parse::<u64>().is_err()
}
