//! An edit of one of the project's own files, as a record lists it.

use serde::{Deserialize, Serialize};

use super::check_path;
use crate::edit::Data;
use crate::error::Result;
use crate::format::EditKind;

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct RecordedEdit {
    pub path: String,
    #[serde(default, skip_serializing_if = "Owner::is_pattern")]
    pub owner: Owner,
    /// `None` if the record does not say, so that only rendering the run can. A move's `to` starts
    /// at the project.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub step: Option<EditKind>,
    /// The keys and items of a merged value, or the imported names, that were the user's before the run.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub users_part: Option<Data>,
    /// The step's values that took the place of others of the user's. Those may be secret, so no
    /// record holds them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub overwrote: Option<Data>,
    /// Whether the step depends on a secret or a random value.
    #[serde(skip)]
    pub is_private: bool,
}

/// Whose the result of an edit is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Owner {
    #[default]
    Pattern,
    /// It was there before the run, and no other run had put it there.
    User,
    /// Version 1 said only that the file had the result of some step.
    Unknown,
}

impl Owner {
    fn is_pattern(&self) -> bool {
        *self == Self::Pattern
    }
}

impl RecordedEdit {
    /// Without what may not be stored, or would not be read back the same.
    pub fn stored(mut self) -> Self {
        let read_back = || {
            toml::Value::try_from(self.step.as_ref()?)
                .ok()?
                .try_into()
                .ok()
        };
        if self.is_private || read_back() != self.step {
            (self.step, self.overwrote) = (None, None);
            if self.users_part.take().is_some() {
                self.owner = Owner::Unknown;
            }
        }
        self.is_private = false;
        self
    }

    pub(super) fn check(&self) -> Result<()> {
        if let Some(EditKind::Move { to }) = &self.step {
            check_path(to)?;
        }
        check_path(&self.path)
    }
}
