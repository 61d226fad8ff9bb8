//! The tools for those who write patterns: starting one, and checking one.

mod capture;
mod draft;
pub mod starter;

pub use capture::{Word, capture};
pub use draft::Home;
