//! The syntax of source files, on tree-sitter.
//!
//! [`Syntax::parse`] reads a file whose name has a grammar. The result says where the file has
//! errors, what its tokens are, and which [`Container`]s hold which [`Entry`]s. All that differs
//! between languages is in one [`Language`] row for each.

mod containers;
mod entries;
mod errors;
mod import_style;
mod language;
mod languages;
mod names;
mod scripts;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;
mod trivia;

pub use containers::{Container, Separator};
pub use entries::{Entry, Rank};
pub use import_style::{ImportForm, ImportStyle};
pub use language::Language;
pub use tokens::{Role, Token, TokenKind, comparable};
pub use tree::{Syntax, has_grammar};
pub use trivia::attach;
