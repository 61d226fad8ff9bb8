//! Handlebars: its syntax, a renderer, and the dialect of `pattern.toml`.
//!
//! [`syntax`] parses, with the `handlebars` crate for the inside of each tag. [`walk`] renders over
//! any type of value. The crate's renderer takes only JSON, and a plopfile's templates and helpers
//! work on JavaScript objects, with their functions and getters. The rest is the strict dialect
//! over JSON, which [`Engine`] offers.

mod custom;
mod datum;
mod engine;
mod helpers;
mod inflect;
mod strict;
pub mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod variables;
pub mod walk;

pub use custom::{BlockPart, BlockRequest, CustomHelpers, HelperCall, RenderBlock};
pub use engine::Engine;
pub use helpers::names as helper_names;
pub use inflect::{plural, singular};
pub use syntax::{Delimiters, SourceText};
pub use value::{display, truthy};
pub use variables::{Shape, Variable};
