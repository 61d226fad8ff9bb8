//! A module's text: translated for QuickJS, and kept to place errors in. Nothing here runs code.

mod esm;
mod frames;
mod syntax;
mod translate;
mod translation;
mod typescript;

pub use frames::{CompiledFiles, Form};
pub use syntax::parse;
pub use translate::{
    is_in_package, is_typescript, needs_translation, translate, with_enough_stack,
};
pub use translation::wrap;
