//! Finds the entries of a source file without parsing it.
//!
//! An entry is one statement, member or list item, with the comments and attributes above it and
//! its whole body. A file is split into tokens, the tokens are summed up for each line, and the
//! lines are grouped into entries by their brackets and indentation.

mod entries;
mod language;
mod lines;
mod literals;
mod tokens;

pub use entries::{Entry, first_word, is_named_argument, sort_key};
pub use language::{Family, Language};
pub use lines::{Line, LineKind, Source, scan_lines, scan_part};
pub use tokens::{Token, TokenKind, Tokens};
