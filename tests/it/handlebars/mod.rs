//! Templates: the `handlebars` module of scripts, `_pattern/helpers.js`, and the manual's examples.

mod helper_files;
mod manual;
mod module;
mod peer;
