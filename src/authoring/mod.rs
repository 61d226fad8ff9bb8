//! The tools for those who write patterns: starting one, and checking one.

mod capture;
mod draft;
mod lint;
pub mod starter;
mod testing;

pub use capture::{Word, capture};
pub use draft::Location;
pub use lint::lint;
pub use testing::{EarlierVersion, Example, try_all_answers};
