//! The template and script languages that formats are written in.

pub mod handlebars;
pub mod javascript;
pub mod jinja;
pub mod liquid;
pub mod rhai;
mod uuid;
