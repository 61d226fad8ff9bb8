//! Helpers for lists. Most also take a text, as a list of its characters.

use std::slice;

use serde_json::Value;

use crate::engine::handlebars::value::{self, text};
use crate::error::{Error, Result};
use crate::resources::limits;

/// The items of a list. Any other value is its own only item.
pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(slice::from_ref(value), |all| all)
}

pub fn whole_number(value: &Value) -> Result<i64> {
    let text = text(value);
    let number = text.trim().parse();
    number.map_err(|_| Error::failed(format!("expected a whole number, not `{text}`")))
}

pub fn split(arguments: &[&Value]) -> Result<Value> {
    let whole = text(arguments[0]);
    let separator = arguments.get(1).map(|separator| text(separator));
    let count = whole.matches(separator.as_deref().unwrap_or(",")).count();
    limits::check_count(count, "parts")?;
    Ok(match separator {
        _ if whole.is_empty() => Value::Array(Vec::new()),
        None => whole.split(',').map(str::trim).collect(),
        Some(separator) if separator.is_empty() => whole.chars().map(String::from).collect(),
        Some(separator) => whole.split(&*separator).collect(),
    })
}

pub fn join(arguments: &[&Value]) -> Result<Value> {
    let separator = arguments.get(1).map_or(", ".into(), |given| text(given));
    let parts = Vec::from_iter(items(arguments[0]).iter().map(text));
    let lengths = parts.iter().map(|part| part.len() + separator.len());
    limits::check_text_size(lengths.map(|length| length as u64).sum())?;
    Ok(parts.join(&separator).into())
}

pub fn first(arguments: &[&Value]) -> Result<Value> {
    Ok(match arguments.get(1) {
        Some(count) => cut(arguments[0], 0, whole_number(count)?.max(0)),
        None => only(cut(arguments[0], 0, 1)),
    })
}

pub fn last(arguments: &[&Value]) -> Result<Value> {
    Ok(match arguments.get(1).map(|count| whole_number(count)) {
        Some(Ok(..=0)) => cut(arguments[0], 0, 0),
        Some(count) => cut(arguments[0], -count?, i64::MAX),
        None => only(cut(arguments[0], -1, i64::MAX)),
    })
}

pub fn slice(arguments: &[&Value]) -> Result<Value> {
    let end = arguments.get(2).map(|end| whole_number(end)).transpose()?;
    let start = whole_number(arguments[1])?;
    Ok(cut(arguments[0], start, end.unwrap_or(i64::MAX)))
}

pub fn includes(arguments: &[&Value]) -> Result<Value> {
    let wanted = arguments[1];
    Ok(Value::Bool(match arguments[0] {
        Value::Null => false,
        Value::Array(items) => items.iter().any(|item| value::equal(item, wanted)),
        Value::Object(fields) => fields.contains_key(&*text(wanted)),
        other => text(other).contains(&*text(wanted)),
    }))
}

/// An item to leave out may be a list of them.
pub fn without(arguments: &[&Value]) -> Result<Value> {
    let unwanted = Vec::from_iter(arguments[1..].iter().flat_map(|given| items(given)));
    let is_kept = |item: &&Value| !unwanted.iter().any(|other| value::equal(item, other));
    Ok(match arguments[0] {
        Value::Null => Value::Array(Vec::new()),
        list => items(list).iter().filter(is_kept).cloned().collect(),
    })
}

/// The part from `start` up to `end`, where negative numbers count from the end.
fn cut(value: &Value, start: i64, end: i64) -> Value {
    let bounds = |length: usize| {
        let length = length as i64;
        let index = |at: i64| if at < 0 { at + length } else { at }.clamp(0, length) as usize;
        index(start)..index(end).max(index(start))
    };
    if let Value::Array(items) = value {
        return items[bounds(items.len())].into();
    }
    let whole = text(value);
    let part = bounds(whole.chars().count());
    String::from_iter(whole.chars().take(part.end).skip(part.start)).into()
}

fn only(part: Value) -> Value {
    items(&part).first().cloned().unwrap_or_default()
}
