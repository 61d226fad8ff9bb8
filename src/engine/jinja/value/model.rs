//! The kinds of value, and Python's equality among them.

use std::any::Any;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use indexmap::{Equivalent, IndexMap};

use super::shared::{Shared, Text};
use crate::engine::jinja::budget;
use crate::error::Error;

/// A Python value. A clone of a list or a dictionary is the same object, not a copy.
#[derive(Clone)]
pub enum Value {
    Undefined(Arc<Undefined>),
    None,
    Bool(bool),
    Int(i128),
    Float(f64),
    Str(Text),
    Seq(Arc<Seq>),
    Dict(Arc<Dict>),
    Object(Arc<dyn Object>),
}

/// What a missing name, key or attribute gives.
pub struct Undefined {
    /// Printing, testing or looping over it is an error too, not only computing with it.
    pub is_strict: bool,
    /// What to report when it is used.
    pub error: Error,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SeqKind {
    List,
    Tuple,
    /// The tuple that `groupby` gives, whose two parts also have names.
    Group,
    /// What `map` and `select` give. It is always true, has no length, and is read only once.
    Generator,
    Keys,
    Values,
    Items,
    Range {
        start: i64,
        stop: i64,
        step: i64,
    },
}

pub struct Seq {
    pub kind: SeqKind,
    items: Shared<Vec<Value>>,
}

pub type Entries = IndexMap<Value, Value>;

pub struct Dict {
    /// Python's `OrderedDict`, which differs only in how it prints.
    pub is_ordered_dict: bool,
    entries: Shared<Entries>,
}

/// Any other value, such as a path, a date or a macro.
pub trait Object: Any + Send + Sync {
    /// The name of its class in Python.
    fn type_name(&self) -> &'static str;

    /// Python's `repr`.
    fn repr(&self) -> String {
        format!("<{}>", self.type_name())
    }

    /// Python's `str`.
    fn text(&self) -> String {
        self.repr()
    }

    fn attribute(&self, _name: &str) -> Option<Value> {
        None
    }

    fn is_callable(&self) -> bool {
        false
    }

    /// Whether two of this class are equal, and sorted, by their text.
    fn compares_as_text(&self) -> bool {
        false
    }
}

impl Seq {
    pub fn new(kind: SeqKind, items: Vec<Value>) -> Arc<Self> {
        let items = Shared::new(items);
        Arc::new(Self { kind, items })
    }

    pub fn is_tuple(&self) -> bool {
        matches!(self.kind, SeqKind::Tuple | SeqKind::Group)
    }

    /// Whether `+`, `<` and `==` work between the two.
    pub fn is_like(&self, other: &Self) -> bool {
        self.kind == other.kind || (self.is_tuple() && other.is_tuple())
    }

    /// Whether its items can be reached by position.
    pub fn is_indexed(&self) -> bool {
        self.is_tuple() || matches!(self.kind, SeqKind::List | SeqKind::Range { .. })
    }
}

impl Dict {
    pub fn new(entries: Entries, is_ordered_dict: bool) -> Arc<Self> {
        Arc::new(Self {
            is_ordered_dict,
            entries: Shared::new(entries),
        })
    }

    /// Each key with its value, as a tuple.
    pub fn pairs(&self) -> Vec<Value> {
        let pair = |(key, value)| Value::tuple([key, value]);
        self.get().iter().map(pair).collect()
    }

    /// The value under a key that is a string.
    pub fn field(&self, name: &str) -> Option<Value> {
        self.get().get(&StrKey(name)).cloned()
    }
}

impl Deref for Seq {
    type Target = Shared<Vec<Value>>;

    fn deref(&self) -> &Self::Target {
        &self.items
    }
}

impl Deref for Dict {
    type Target = Shared<Entries>;

    fn deref(&self) -> &Self::Target {
        &self.entries
    }
}

impl Value {
    /// An integer, or a boolean as 0 or 1.
    pub fn as_int(&self) -> Option<i128> {
        match self {
            Self::Bool(flag) => Some(i128::from(*flag)),
            Self::Int(number) => Some(*number),
            _ => None,
        }
    }

    /// Any number.
    pub fn as_float(&self) -> Option<f64> {
        match self {
            Self::Float(number) => Some(*number),
            _ => self.as_int().map(|number| number as f64),
        }
    }

    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Str(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_object<T: Object>(&self) -> Option<&T> {
        match self {
            Self::Object(object) => (&**object as &dyn Any).downcast_ref(),
            _ => None,
        }
    }

    fn equals(&self, other: &Self, depth: usize) -> bool {
        let may_descend = || budget::check_depth(depth).is_ok();
        let same = |a: &Self, b: &Self| a.equals(b, depth + 1);
        match (self, other) {
            (Self::Undefined(_), Self::Undefined(_)) | (Self::None, Self::None) => true,
            (Self::Str(a), Self::Str(b)) => **a == **b,
            (Self::Seq(a), Self::Seq(b)) if Arc::ptr_eq(a, b) => true,
            (Self::Seq(a), Self::Seq(b)) if a.is_like(b) && may_descend() => {
                let (kind, a, b) = (a.kind, a.get(), b.get());
                match kind {
                    _ if a.len() != b.len() => false,
                    SeqKind::Generator | SeqKind::Values => false,
                    SeqKind::Keys | SeqKind::Items => {
                        a.iter().all(|a| b.iter().any(|b| same(a, b)))
                    }
                    _ => a.iter().zip(b.iter()).all(|(a, b)| same(a, b)),
                }
            }
            (Self::Dict(a), Self::Dict(b)) if Arc::ptr_eq(a, b) => true,
            (Self::Dict(a), Self::Dict(b)) if may_descend() => {
                let (a, b) = (a.get(), b.get());
                let is_in_b = |(key, value)| b.get::<Self>(key).is_some_and(|b| same(value, b));
                a.len() == b.len() && a.iter().all(is_in_b)
            }
            (Self::Object(a), Self::Object(b)) => {
                Arc::ptr_eq(a, b)
                    || (a.compares_as_text()
                        && a.type_name() == b.type_name()
                        && a.text() == b.text())
            }
            _ => match (self.as_int(), other.as_int()) {
                (Some(a), Some(b)) => a == b,
                _ => self.as_float().is_some_and(|a| Some(a) == other.as_float()),
            },
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.equals(other, 0)
    }
}

impl Eq for Value {}

/// Equal values hash alike, so `1`, `1.0` and `True` are one key.
impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Str(text) => (**text).hash(state),
            Self::Seq(seq) if seq.is_tuple() => {
                let items = seq.get();
                let flat = items.iter().filter(|item| !matches!(item, Self::Seq(_)));
                flat.for_each(|item| item.hash(state));
            }
            _ => self.as_float().map(|n| (n + 0.0).to_bits()).hash(state),
        }
    }
}

#[derive(Hash)]
struct StrKey<'a>(&'a str);

impl Equivalent<Value> for StrKey<'_> {
    fn equivalent(&self, key: &Value) -> bool {
        key.as_str() == Some(self.0)
    }
}
