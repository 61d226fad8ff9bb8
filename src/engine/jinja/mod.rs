//! Jinja, as cookiecutter and copier run it.
//!
//! minijinja parses. Its own evaluator has values that cannot change and that print, compare and
//! escape unlike Python's, so `eval` walks the tree with the values of `value`, the methods of
//! `python`, and `filters`.

mod budget;
mod context;
mod engine;
mod eval;
mod filters;
mod options;
mod python;
mod random;
mod rewrite;
mod runtime;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

pub use context::Context;
pub use engine::{Engine, TemplateText};
pub use options::EnvironmentOptions;
pub use python::{PurePath, yaml};
pub use runtime::Host;
pub use value::{Dict, Value};
