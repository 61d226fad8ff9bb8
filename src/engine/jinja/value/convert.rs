//! Making values, and turning them into JSON.

use std::sync::Arc;

use serde_json::Value as Json;

use super::model::{Dict, Object, Seq, SeqKind, Undefined, Value};
use super::shared::Text;
use crate::engine::jinja::budget;
use crate::error::{Error, Result};

impl Value {
    pub fn seq(kind: SeqKind, items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::Seq(Seq::new(kind, items.into_iter().map(Into::into).collect()))
    }

    pub fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::seq(SeqKind::List, items)
    }

    /// A list that may be too large to make, such as the parts of a long string.
    pub fn checked_list(items: impl IntoIterator<Item = impl Into<Self>>) -> Result<Self> {
        let mut list: Vec<Self> = Vec::new();
        for item in items {
            budget::check_room(size_of::<Self>())?;
            list.push(item.into());
        }
        Ok(Self::list(list))
    }

    pub fn tuple(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::seq(SeqKind::Tuple, items)
    }

    pub fn dict(entries: impl IntoIterator<Item = (impl Into<Self>, Self)>) -> Self {
        let entries = entries.into_iter().map(|(key, value)| (key.into(), value));
        Self::Dict(Dict::new(entries.collect(), false))
    }

    /// Python's `OrderedDict`.
    pub fn ordered_dict(entries: impl IntoIterator<Item = (impl Into<Self>, Self)>) -> Self {
        let entries = entries.into_iter().map(|(key, value)| (key.into(), value));
        Self::Dict(Dict::new(entries.collect(), true))
    }

    pub fn object(object: impl Object) -> Self {
        Self::Object(Arc::new(object))
    }

    /// A string that is not escaped for HTML again.
    pub fn markup(text: &str) -> Self {
        Self::Str(Text::new(text).with_markup(true))
    }

    /// A missing value, which fails with `error` when it is used.
    pub fn undefined(is_strict: bool, error: Error) -> Self {
        Self::Undefined(Arc::new(Undefined { is_strict, error }))
    }

    pub fn from_json(json: &Json) -> Self {
        match json {
            Json::Null => Self::None,
            Json::Bool(flag) => Self::Bool(*flag),
            Json::Number(number) => match number.as_i128() {
                Some(integer) => Self::Int(integer),
                None => Self::Float(number.as_f64().unwrap_or(f64::NAN)),
            },
            Json::String(text) => text.as_str().into(),
            Json::Array(items) => Self::list(items.iter().map(Self::from_json)),
            Json::Object(entries) => Self::dict(
                entries
                    .iter()
                    .map(|(key, value)| (key.as_str(), Self::from_json(value))),
            ),
        }
    }

    /// What JSON has no form for, keys included, becomes its text.
    pub fn to_json(&self) -> Result<Json> {
        self.json_at(0)
    }

    fn json_at(&self, depth: usize) -> Result<Json> {
        budget::check_depth(depth)?;
        let number = match self {
            Self::None => return Ok(Json::Null),
            Self::Bool(flag) => return Ok(Json::Bool(*flag)),
            Self::Seq(seq) => return seq.get().iter().map(|v| v.json_at(depth + 1)).collect(),
            Self::Dict(dict) => {
                let entry = |(key, value): (&Self, &Self)| {
                    Ok((key.text()?.to_string(), value.json_at(depth + 1)?))
                };
                let entries: Result<_> = dict.get().iter().map(entry).collect();
                return entries.map(Json::Object);
            }
            Self::Int(number) => serde_json::Number::from_i128(*number),
            Self::Float(number) => serde_json::Number::from_f64(*number),
            _ => None,
        };
        match number {
            Some(number) => Ok(Json::Number(number)),
            None => Ok(Json::String(self.text()?.to_string())),
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Str(Text::new(text))
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<char> for Value {
    fn from(character: char) -> Self {
        (&*character.encode_utf8(&mut [0; 4])).into()
    }
}

impl From<Text> for Value {
    fn from(text: Text) -> Self {
        Self::Str(text)
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Bool(flag)
    }
}

impl From<usize> for Value {
    fn from(number: usize) -> Self {
        Self::Int(number as i128)
    }
}

impl From<&Self> for Value {
    fn from(value: &Self) -> Self {
        value.clone()
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::None, Into::into)
    }
}
