//! The one reader of YAML. It gives a tree that keeps what the file says: tags, the spelling and
//! style of scalars, anchors, `<<`, and where each part lies in the text.
//!
//! An alias points at its anchor and is not expanded, so the tree grows only with the text.

mod aliases;
mod errors;
mod json;
mod parse;
mod scalar;
mod separators;
#[cfg(test)]
mod tests;
mod tree;

pub use json::to_json;
pub use parse::{Dialect, parse, parse_as};
pub use scalar::Scalar;
pub use tree::{Document, Kind, Node, Style};
