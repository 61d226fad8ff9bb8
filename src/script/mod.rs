//! What a generator's script runs in: the engine (`javascript`), with Node's modules (`node`), the
//! web's globals (`web`) and stand-ins for npm packages (`npm`).
//!
//! Formats import all of it from here, the engine's functions included.

mod engine;
mod globals;
mod helper_files;
mod javascript;
mod library;
mod node;
mod npm;
pub mod questions;
mod web;

pub use engine::Engine;
pub use helper_files::HelperFiles;
pub use node::commands::run_command;
pub use npm::{chalk, handlebars, minimist};
pub use questions::first_questions;

pub use javascript::*;

/// Reads `text` as a module and as chalk's markup, and `words` as minimist does.
#[cfg(test)]
pub fn fuzz(text: &str, words: &[String]) {
    if let Ok(translation) = source::translate(text, "m.mjs".as_ref(), false) {
        assert!(translation.origin(text, 2, 3) <= text.len());
    }
    chalk::colorful(text);
    minimist::parse(words);
}
