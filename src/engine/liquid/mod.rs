//! Liquid, with the filters that cargo-generate adds.

mod errors;
mod filters;
mod language;
mod panics;
mod range_tag;
mod runtime;
mod tags;
mod template;
#[cfg(test)]
mod tests;
mod text_tag;

pub use filters::CASES;
pub use runtime::{Host, Script};
pub use tags::{has_tags, tags};
pub use template::{Outcome, Template};
