//! What a file or a value holds, whatever its syntax.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use ::toml::value::Datetime;
use indexmap::IndexMap;
use serde_json::Value;

use super::detect::Notation;
use crate::error::{Error, Result};

pub type Table = IndexMap<String, Data>;

/// Equal as data: `1.0` is `1`, and neither the order of keys nor an anchor counts.
#[derive(Clone, Debug)]
pub enum Data {
    Null,
    Bool(bool),
    Integer(i128),
    Float(f64),
    Text(String),
    /// A date, a time or both, spelled as in TOML.
    Date(String),
    List(Vec<Data>),
    Table(Box<Table>),
    /// A YAML value with its tag, as in `!Ref Bucket`.
    Tagged(Box<str>, Box<Data>),
    /// A YAML value that aliases repeat.
    Anchored(Box<Data>),
    /// A YAML alias, by its key in [`Anchors`].
    Alias(String),
}

/// A file's data.
pub struct Content {
    pub root: Data,
    pub anchors: Anchors,
}

pub type Anchors = HashMap<String, Anchor>;

pub struct Anchor {
    pub data: Data,
    pub fingerprint: u64,
}

/// The name under which a table holds its `number`th `<<`. No key that a pattern writes has it.
pub fn merge_key(number: usize) -> String {
    format!("\0<<{number}")
}

/// One step down into the data.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Segment {
    Key(String),
    Item(usize),
}

pub fn keys(path: &[Segment]) -> Vec<&str> {
    let keys = path.iter().filter_map(|segment| match segment {
        Segment::Key(key) => Some(key.as_str()),
        Segment::Item(_) => None,
    });
    keys.collect()
}

/// A path of keys, for a message.
pub fn describe_path(path: &[impl AsRef<str>]) -> String {
    let quote = |key: &str| match key.is_empty() || key.contains(['.', ' ']) {
        true => format!("{key:?}"),
        false => key.to_owned(),
    };
    let keys = Vec::from_iter(path.iter().map(|key| quote(key.as_ref())));
    match path {
        [] => "the top level".to_owned(),
        _ => format!("`{}`", keys.join(".")),
    }
}

impl Data {
    pub fn table(entries: impl IntoIterator<Item = (String, Data)>) -> Self {
        Self::Table(Box::new(entries.into_iter().collect()))
    }

    pub fn as_table(&self) -> Option<&Table> {
        match self {
            Self::Table(table) => Some(table),
            _ => None,
        }
    }

    pub fn is_collection(&self) -> bool {
        matches!(self.content(), Self::List(_) | Self::Table(_))
    }

    pub fn without_anchor(&self) -> &Self {
        match self {
            Self::Anchored(data) => data,
            _ => self,
        }
    }

    /// The value without its anchor and its tag.
    pub fn content(&self) -> &Self {
        match self {
            Self::Anchored(data) | Self::Tagged(_, data) => data.content(),
            _ => self,
        }
    }

    pub fn content_mut(&mut self) -> &mut Self {
        match self {
            Self::Anchored(data) | Self::Tagged(_, data) => data.content_mut(),
            _ => self,
        }
    }

    /// What an alias repeats, or else the value itself.
    pub fn resolved<'a>(&'a self, anchors: &'a Anchors) -> &'a Self {
        match self {
            Self::Alias(name) => anchors.get(name).map_or(self, |anchor| &anchor.data),
            _ => self.without_anchor(),
        }
    }

    /// The content of the value that `path` leads to.
    pub fn at_mut(&mut self, path: &[Segment]) -> Option<&mut Self> {
        match (self.content_mut(), path) {
            (content, []) => Some(content),
            (Self::Table(table), [Segment::Key(key), rest @ ..]) => {
                table.get_mut(key)?.at_mut(rest)
            }
            (Self::List(items), [Segment::Item(at), rest @ ..]) => items.get_mut(*at)?.at_mut(rest),
            _ => None,
        }
    }

    /// A hash that equal values share. An alias has that of its anchor, and a date that of its text.
    pub fn fingerprint(&self, anchors: &Anchors) -> u64 {
        match self {
            Self::Null => hash("null"),
            Self::Bool(flag) => hash(("bool", flag)),
            Self::Integer(number) => hash(("integer", number)),
            Self::Float(number) => match whole(*number) {
                Some(number) => hash(("integer", number)),
                None => hash(("float", number.to_string())),
            },
            Self::Text(text) | Self::Date(text) => hash(("text", text)),
            Self::List(items) => items.iter().fold(hash("list"), |before, item| {
                hash((before, item.fingerprint(anchors)))
            }),
            Self::Table(table) => table.iter().fold(hash("table"), |sum, (key, value)| {
                sum.wrapping_add(hash((key, value.fingerprint(anchors))))
            }),
            Self::Tagged(tag, data) => hash(("tagged", tag, data.fingerprint(anchors))),
            Self::Anchored(data) => data.fingerprint(anchors),
            Self::Alias(name) => match anchors.get(name) {
                Some(anchor) => anchor.fingerprint,
                None => hash(("alias", name)),
            },
        }
    }

    /// Makes a value to merge fit `notation`: a date that it cannot write becomes text.
    pub fn adapt_to(&mut self, notation: Notation) -> Result<()> {
        match self {
            Self::Table(_) => {}
            Self::List(_) if matches!(notation, Notation::Json | Notation::Yaml) => {}
            _ => {
                return Err(Error::failed("the value to merge is not a table")
                    .hint("write it as `value = { key = \"text\" }`"));
            }
        }
        self.adapt_part(notation, &mut Vec::new())
    }

    fn adapt_part(&mut self, notation: Notation, path: &mut Vec<String>) -> Result<()> {
        match (&mut *self, notation) {
            (Self::Null, Notation::Toml) => {
                let name = describe_path(path);
                let message = format!("the value for {name} holds a null, which TOML lacks");
                return Err(Error::failed(message)
                    .hint("give the answer a default, or leave the step out with `when`"));
            }
            (Self::Float(number), Notation::Json) if !number.is_finite() => {
                let name = describe_path(path);
                let message = format!("the value for {name} holds {number}, which JSON lacks");
                return Err(Error::failed(message).hint("write it as text, in quotes"));
            }
            (Self::Date(text), Notation::Json) => *self = Self::Text(text.clone()),
            (Self::Date(text), Notation::Yaml) if has_day(text) == Some(false) => {
                *self = Self::Text(text.clone());
            }
            (Self::List(items), _) => {
                for item in items {
                    item.adapt_part(notation, path)?;
                }
            }
            (Self::Table(table), _) => {
                for (key, value) in table.iter_mut() {
                    path.push(key.clone());
                    value.adapt_part(notation, path)?;
                    path.pop();
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// Whether a date or time names a day. `None` for text that is neither.
pub fn has_day(text: &str) -> Option<bool> {
    Some(text.parse::<Datetime>().ok()?.date.is_some())
}

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn whole(number: f64) -> Option<i128> {
    (number.fract() == 0.0 && number.abs() < 1e38).then_some(number as i128)
}

impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        match (self.without_anchor(), other.without_anchor()) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Integer(a), Self::Integer(b)) => a == b,
            (Self::Float(a), Self::Float(b)) => a == b || (a.is_nan() && b.is_nan()),
            (Self::Integer(a), Self::Float(b)) | (Self::Float(b), Self::Integer(a)) => {
                whole(*b) == Some(*a)
            }
            (Self::Text(a), Self::Text(b)) | (Self::Alias(a), Self::Alias(b)) => a == b,
            (Self::Date(a), Self::Date(b)) => {
                a.parse::<Datetime>().ok() == b.parse::<Datetime>().ok()
            }
            (Self::List(a), Self::List(b)) => a == b,
            (Self::Table(a), Self::Table(b)) => a == b,
            (Self::Tagged(tag, a), Self::Tagged(other_tag, b)) => tag == other_tag && a == b,
            _ => false,
        }
    }
}

/// As far as JSON could hold it.
impl serde::Serialize for Data {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Bool(flag) => flag.serialize(serializer),
            Self::Integer(number) => {
                (i64::try_from(*number).map_err(serde::ser::Error::custom)?).serialize(serializer)
            }
            Self::Float(number) => number.serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            Self::List(items) => items.serialize(serializer),
            Self::Table(table) => table.serialize(serializer),
            _ => Err(serde::ser::Error::custom("this value has no plain form")),
        }
    }
}

impl<'de> serde::Deserialize<'de> for Data {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Value::deserialize(deserializer).map(Self::from)
    }
}

impl From<Value> for Data {
    fn from(value: Value) -> Self {
        match value {
            Value::Null => Self::Null,
            Value::Bool(flag) => Self::Bool(flag),
            Value::Number(number) => match number.as_i128() {
                Some(number) => Self::Integer(number),
                None => Self::Float(number.as_f64().unwrap_or(f64::NAN)),
            },
            Value::String(text) => Self::Text(text),
            Value::Array(items) => Self::List(items.into_iter().map(Self::from).collect()),
            Value::Object(table) => {
                Self::table(table.into_iter().map(|(key, value)| (key, value.into())))
            }
        }
    }
}

impl From<Data> for Content {
    fn from(root: Data) -> Self {
        Self {
            root,
            anchors: Anchors::new(),
        }
    }
}
