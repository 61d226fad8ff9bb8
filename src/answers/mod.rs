//! One question model for every format, and the places that answers come from.

mod arguments;
mod asker;
mod file;
mod group;
mod list;
mod names;
mod parse;
mod question;
mod substitute;
mod supplied;
mod tags;
pub mod terminal;

pub use asker::{Asker, Derived, Given, Role, Trace};
pub use file::AnswersFile;
pub use names::{alike, flag, is_name};
pub use question::{Choice, Keys, Kind, Question};
pub use substitute::Substitute;
pub use supplied::{Behind, Resolved, Supplied};

/// Answers by the names of their questions.
pub type Answers = serde_json::Map<String, serde_json::Value>;

/// A pattern's own check of an answer. It gives a complaint, or nothing.
pub type Validate<'a> =
    &'a mut dyn FnMut(&serde_json::Value) -> crate::error::Result<Option<String>>;

/// A pattern's own search: the choices for what the user has typed so far.
pub type Search<'a> = &'a mut dyn FnMut(&str) -> crate::error::Result<Vec<Choice>>;
