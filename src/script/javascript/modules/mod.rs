//! `require` and `import`. Every file runs as CommonJS: ES modules and TypeScript are translated
//! first, so they can be mixed freely and loaded synchronously.

pub mod builtin;
mod compile;
mod loader;
pub mod missing;
mod v8;

use rquickjs::{Ctx, Value};

pub use super::library::{Module, Precedence};
use super::state::state;
pub use builtin::{embedded, embedded_with, require_builtin};
pub use compile::generated_function;
pub use loader::{natives, require_file};

/// Lets scripts `require` one more name.
pub fn provide(ctx: &Ctx<'_>, name: &str, precedence: Precedence, module: Module) {
    let state = state(ctx);
    let mut provided = state.modules.provided.borrow_mut();
    provided.insert(name.to_owned(), (precedence, module));
}

/// What `export default` or `module.exports =` gave.
pub fn default_export(mut exports: Value<'_>) -> rquickjs::Result<Value<'_>> {
    // Twice, for an ES module that passes on the exports of a transpiled one.
    for _ in 0..2 {
        let Some(object) = exports.as_object().filter(|_| !exports.is_function()) else {
            break;
        };
        let default: Value = object.get("default")?;
        let is_module = object.get::<_, Value>("__esModule")?.as_bool() == Some(true);
        if default.is_function() || (is_module && !default.is_undefined()) {
            exports = default;
        }
    }
    Ok(exports)
}
