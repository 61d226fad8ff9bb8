//! Stand-ins for npm packages. The real ones would bypass the plan, the answers or pat's own
//! template engine.

pub mod chalk;
pub mod handlebars;
pub mod inquirer;
pub mod minimist;
pub mod shelljs;

use crate::script::javascript::library::{EmbeddedFile, embedded_files};

pub const FILES: &[EmbeddedFile] = embedded_files!["fs_extra.js", "typescript_loader.js"];
