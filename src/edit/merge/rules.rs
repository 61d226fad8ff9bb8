//! How a value is merged, and which items of a list stand for the same thing.

use std::path::Path;

use super::data::{Anchors, Data, Segment, keys};
use crate::edit::definition::Definition;

#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Deserialize, serde::Serialize)]
#[serde(default)]
pub struct MergeRules {
    pub existing: Existing,
    /// New keys and items go in order, rather than last.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub sorted: bool,
    /// Items of a list that agree in this key are one item.
    pub key: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub replace_lists: bool,
}

/// What to do where the file has a value that the new one cannot be added to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Existing {
    /// Replace a single value with a single value. Any other pair of shapes is an error.
    #[default]
    ReplaceSingleValues,
    ReplaceAnyShape,
    Keep,
}

/// What an item is known by, other than its whole value.
pub enum Identity<'a> {
    /// Its value under [`MergeRules::key`].
    Key(&'a Data),
    Defines(Definition),
}

impl Identity<'_> {
    pub fn matches(&self, other: &Identity) -> bool {
        match (self, other) {
            (Self::Key(one), Identity::Key(other)) => one == other,
            (Self::Defines(one), Identity::Defines(other)) => one.clashes_with(other),
            _ => false,
        }
    }

    /// A hash that those that match share.
    pub fn fingerprint(&self, anchors: &Anchors) -> u64 {
        match self {
            Self::Key(value) => value.fingerprint(anchors),
            Self::Defines(definition) => super::data::hash(&definition.name),
        }
    }
}

/// The rules, as they apply to one file.
#[derive(Clone, Copy)]
pub struct FileRules<'a> {
    pub rules: &'a MergeRules,
    pub file: &'a Path,
    pub anchors: &'a Anchors,
}

impl<'a> FileRules<'a> {
    /// `list` leads to the list that has, or is to get, `item`.
    pub fn identity<'b>(self, list: &[Segment], item: &'b Data) -> Option<Identity<'b>>
    where
        'a: 'b,
    {
        match item.resolved(self.anchors) {
            Data::Text(text) => {
                Definition::of_item(self.file, &keys(list), text).map(Identity::Defines)
            }
            Data::Table(table) => {
                let key = self.rules.key.as_ref()?;
                let own = table.get(key).map(|value| value.resolved(self.anchors));
                let value = own.or_else(|| super::combine::inherited(table, key, self.anchors));
                value.map(Identity::Key)
            }
            _ => None,
        }
    }

    /// The indexes of the items that stand for the same thing as `item`.
    pub fn counterparts(self, list: &[Segment], items: &[Data], item: &Data) -> Vec<usize> {
        let Some(identity) = self.identity(list, item) else {
            return Vec::new();
        };
        let is_same = |index: &usize| {
            let other = self.identity(list, &items[*index]);
            other.is_some_and(|other| other.matches(&identity))
        };
        (0..items.len()).filter(is_same).collect()
    }
}
