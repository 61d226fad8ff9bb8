//! Reads the formats of data: JSON, YAML, TOML and CSV.

pub mod csv;
pub mod document;
pub mod lookalike;
mod toml_errors;
pub mod yaml;
