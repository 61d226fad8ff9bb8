//! Prints, tests and compares JSON values by JavaScript's rules.

use std::borrow::Cow;

use serde_json::Value;

use super::walk::ValueKind;

/// Whether `#if` takes its first branch.
pub fn truthy(value: &Value) -> bool {
    kind(value).is_truthy()
}

pub fn kind(value: &Value) -> ValueKind {
    match value {
        Value::Null | Value::Bool(false) => ValueKind::NullOrFalse,
        Value::Bool(true) => ValueKind::True,
        Value::Number(number) if number.as_f64() == Some(0.0) => ValueKind::Zero,
        Value::String(text) if text.is_empty() => ValueKind::Blank,
        Value::Array(items) if items.is_empty() => ValueKind::EmptyList,
        Value::Array(_) => ValueKind::List,
        _ => ValueKind::Other,
    }
}

/// What `{{value}}` prints.
pub fn display(value: &Value) -> String {
    text(value).into_owned()
}

pub fn text(value: &Value) -> Cow<'_, str> {
    match value {
        Value::Null => "".into(),
        Value::Bool(flag) => flag.to_string().into(),
        Value::Number(number) => match number.as_f64().filter(|_| number.is_f64()) {
            Some(float) => decimal(float).into(),
            None => number.to_string().into(),
        },
        Value::String(text) => text.into(),
        Value::Array(items) => Vec::from_iter(items.iter().map(text)).join(",").into(),
        Value::Object(_) => "[object Object]".into(),
    }
}

fn decimal(number: f64) -> String {
    match number.abs() {
        0.0 => "0".into(),
        1e-6..1e21 => number.to_string(),
        ..1.0 => format!("{number:e}"),
        _ => format!("{number:e}").replace('e', "e+"),
    }
}

/// A JSON number, which is an integer if possible, so that `1.0` is written as `1` in every syntax.
pub fn number(number: f64) -> Value {
    const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    if number.fract() == 0.0 && number.abs() <= EXACT {
        Value::from(number as i64)
    } else {
        Value::from(number)
    }
}

/// Scalars are equal when they print alike, because an answer of `80` may be text or a number.
pub fn equal(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Array(one), Value::Array(other)) => {
            one.len() == other.len() && one.iter().zip(other).all(|(a, b)| equal(a, b))
        }
        (Value::Array(_) | Value::Object(_), _) | (_, Value::Array(_) | Value::Object(_)) => {
            one == other
        }
        _ => text(one) == text(other),
    }
}
