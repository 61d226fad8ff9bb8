//! Reads text by its lines, brackets, quotes and indentation.
//!
//! This is all that pat knows of a file with no grammar. For one that has a grammar it reads what
//! is no entry of the tree, such as the links of a chain of calls or the lines of a comment.

mod brackets;
mod entries;
mod notation;
mod source;
mod tokens;

pub use brackets::Brackets;
pub use entries::{first_word, is_closing_word};
pub use notation::{Notation, Style};
pub use source::{LineKind, Source};
pub use tokens::Tokens;
