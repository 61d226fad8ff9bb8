//! Pure edits, from text to text.
//!
//! An edit changes ranges of the original and keeps every other byte. It recognises its own
//! result, so a second run changes nothing.

mod brackets;
mod check;
mod comments;
mod definition;
mod import;
mod inject;
mod merge;
mod plain;
#[cfg(test)]
mod properties;
mod replace;
mod search;
mod settings;
mod splice;
mod target;
#[cfg(test)]
mod tests;

pub use check::{check, is_checked};
pub use comments::is_about_the_file;
pub use import::{Import, Imports, check_import, clashing_names, import_into};
pub use inject::{Anchor, Inject, Which, inject, inject_from_matches, merge_into};
pub use merge::{Data, Existing, Merge, MergeRules, Notation, notation_of};
pub use plain::Notation as PlainNotation;
pub use replace::{Replace, escape_replacement, replace};
pub use search::check_regex;
pub use settings::{Dialect, Setting};
pub use target::Target;
