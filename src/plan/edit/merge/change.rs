//! What a merge changes, as data, whatever the file's syntax.

use serde_json::{Map, Value};

use crate::error::Error;

#[derive(Debug, PartialEq)]
pub struct Change {
    /// The keys that lead to what changes. Arrays only grow, so a path never enters one.
    pub path: Vec<String>,
    pub action: Action,
}

#[derive(Debug, PartialEq)]
pub enum Action {
    Set(Value),
    AddKeys(Map<String, Value>),
    AddItems(Vec<Value>),
}

impl Change {
    /// The first thing that `data` lacks of `wanted`.
    pub fn first(data: &Value, wanted: &Value) -> Option<Self> {
        let action = match (data, wanted) {
            (Value::Object(table), Value::Object(wanted)) => {
                let mut missing = Map::new();
                for (key, value) in wanted {
                    let Some(present) = table.get(key) else {
                        missing.insert(key.clone(), value.clone());
                        continue;
                    };
                    if let Some(mut change) = Self::first(present, value) {
                        change.path.insert(0, key.clone());
                        return Some(change);
                    }
                }
                (!missing.is_empty()).then_some(Action::AddKeys(missing))
            }
            (Value::Array(items), Value::Array(wanted)) => {
                let mut missing: Vec<Value> = Vec::new();
                for value in wanted {
                    if !items.iter().chain(&missing).any(|item| same(item, value)) {
                        missing.push(value.clone());
                    }
                }
                (!missing.is_empty()).then_some(Action::AddItems(missing))
            }
            _ => (!same(data, wanted)).then(|| Action::Set(wanted.clone())),
        };
        action.map(|action| Self {
            path: Vec::new(),
            action,
        })
    }

    pub fn apply(&self, data: &mut Value) {
        let place = self
            .path
            .iter()
            .try_fold(data, |data, key| data.get_mut(key));
        match (&self.action, place) {
            (Action::Set(value), Some(place)) => *place = value.clone(),
            (Action::AddKeys(keys), Some(Value::Object(table))) => table.extend(keys.clone()),
            (Action::AddItems(new), Some(Value::Array(items))) => items.extend(new.clone()),
            _ => {}
        }
    }

    /// The path, for a message.
    pub fn name(&self) -> String {
        match self.path.is_empty() {
            true => "the top level".to_owned(),
            false => format!("`{}`", self.path.join(".")),
        }
    }

    pub fn cannot_place(&self) -> Error {
        Error::failed(format!(
            "cannot change {} without disturbing the rest of the file",
            self.name()
        ))
        .hint("write that part of the file in a plainer way, or use `inject` or `edit`")
    }
}

/// Equal as data: `1.0` is `1`, and the order of keys does not count.
pub fn same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) if a.is_f64() || b.is_f64() => {
            a.as_f64() == b.as_f64()
        }
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b))
        }
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len()
                && a.iter()
                    .all(|(key, a)| b.get(key).is_some_and(|b| same(a, b)))
        }
        _ => a == b,
    }
}
