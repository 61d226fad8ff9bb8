//! The languages that formats are written in, but for JavaScript, which is in `script`.

pub mod handlebars;
pub mod hash;
pub mod jinja;
pub mod liquid;
pub mod rhai;
mod uuid;
