//! The parts of a manifest that are templates, each with its place for error messages.

use std::ops::Range;

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use toml::Spanned;

use crate::data::document;

#[derive(Clone, Debug, Default, JsonSchema)]
#[schemars(with = "String", inline)]
pub struct Text {
    pub value: String,
    pub span: Range<usize>,
}

/// Any value. Its strings, at any depth, are templates.
#[derive(Clone, Debug, JsonSchema)]
#[schemars(with = "Value", inline, description = "")]
pub struct Tree {
    pub value: Value,
    /// The same value with TOML's own types, for what JSON lacks: dates, `inf` and `nan`.
    pub toml: toml::Value,
    pub span: Range<usize>,
}

impl Tree {
    /// A string or a key from inside this tree.
    pub fn text(&self, value: &str) -> Text {
        Text {
            value: value.to_owned(),
            span: self.span.clone(),
        }
    }

    pub fn texts(&self) -> Vec<Text> {
        let mut texts = Vec::new();
        let mut pending = vec![&self.value];
        while let Some(value) = pending.pop() {
            match value {
                Value::String(text) => texts.push(self.text(text)),
                Value::Array(items) => pending.extend(items.iter().rev()),
                Value::Object(table) => {
                    texts.extend(table.keys().map(|key| self.text(key)));
                    pending.extend(table.values().rev());
                }
                _ => {}
            }
        }
        texts
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = Spanned::<String>::deserialize(deserializer)?;
        Ok(Self {
            span: text.span(),
            value: text.into_inner(),
        })
    }
}

impl<'de> Deserialize<'de> for Tree {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Spanned::<toml::Value>::deserialize(deserializer)?;
        Ok(Self {
            span: value.span(),
            value: document::from_toml(value.get_ref().clone()),
            toml: value.into_inner(),
        })
    }
}
