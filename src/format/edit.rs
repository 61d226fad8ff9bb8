//! A step that changes one of the project's own files, with its templates rendered.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::edit::{Anchor, Data, Import, Inject, MergeRules, Which};

#[derive(Clone, PartialEq)]
pub struct Edit {
    pub path: PathBuf,
    pub kind: EditKind,
}

/// A record stores it under these names.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum EditKind {
    Inject {
        text: String,
        #[serde(flatten)]
        place: InjectPlace,
    },
    Merge {
        value: Data,
        #[serde(flatten)]
        rules: MergeRules,
    },
    Import(Import),
    Replace {
        find: String,
        with: String,
        regex: bool,
        optional: bool,
        /// The step has `check_syntax = false`.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        unchecked: bool,
    },
    Move {
        to: PathBuf,
    },
}

/// Where and how text is injected.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct InjectPlace {
    pub before: Option<String>,
    pub after: Option<String>,
    pub into: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub between: Vec<String>,
    /// `"start"`, `"end"` or a line number.
    pub at: Option<Value>,
    pub skip_if: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub regex: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub inline: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub indent: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub sorted: bool,
    pub which: Option<Which>,
    pub separator: Option<String>,
    /// The step has `check_syntax = false`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unchecked: bool,
}

impl EditKind {
    /// Whether a syntax error that it leaves fails the run. A merge and an import check themselves.
    pub fn checks_syntax(&self) -> bool {
        match self {
            Self::Inject { place, .. } => !place.unchecked,
            Self::Replace { unchecked, .. } => !unchecked,
            _ => false,
        }
    }

    pub fn has_same_verb(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }

    pub fn has_same_place(&self, other: &Self) -> bool {
        match (self, other) {
            (EditKind::Inject { place: one, .. }, EditKind::Inject { place: other, .. }) => {
                one.has_same_anchor(other)
            }
            (EditKind::Replace { find: one, .. }, EditKind::Replace { find: other, .. }) => {
                one == other
            }
            (EditKind::Import(one), EditKind::Import(other)) => one.from == other.from,
            _ => false,
        }
    }

    pub fn has_same_text(&self, other: &Self) -> bool {
        match (self, other) {
            (EditKind::Inject { text: one, .. }, EditKind::Inject { text: other, .. })
            | (EditKind::Replace { with: one, .. }, EditKind::Replace { with: other, .. }) => {
                one == other
            }
            (EditKind::Import(one), EditKind::Import(other)) => {
                (&one.names, &one.default) == (&other.names, &other.default)
            }
            _ => false,
        }
    }
}

impl InjectPlace {
    pub fn request(&self) -> Inject<'_> {
        Inject {
            anchor: self.anchor(),
            regex: self.regex,
            inline: self.inline,
            indent: self.indent,
            sorted: self.sorted,
            skip_if: self.skip_if.as_deref(),
            which: self.which.unwrap_or_default(),
            separator: self.separator.as_deref(),
            check_syntax: !self.unchecked,
        }
    }

    pub fn has_same_anchor(&self, other: &Self) -> bool {
        self.anchor() == other.anchor()
            && self.inline == other.inline
            && self.which.unwrap_or_default() == other.which.unwrap_or_default()
    }

    fn anchor(&self) -> Anchor<'_> {
        if let Some(text) = &self.before {
            Anchor::Before(text)
        } else if let Some(text) = &self.after {
            Anchor::After(text)
        } else if let Some(text) = &self.into {
            Anchor::Into(text)
        } else if let [first, second] = self.between.as_slice() {
            Anchor::Between(first, second)
        } else if let Some(line) = self.at.as_ref().and_then(Value::as_u64) {
            Anchor::Line(usize::try_from(line).unwrap_or(usize::MAX))
        } else if self.at.as_ref().is_some_and(|at| at == "start") {
            Anchor::Start
        } else {
            Anchor::End
        }
    }
}
