//! How the modules that are compiled into pat are described to the engine.

use rquickjs::{Ctx, Object, Value};

/// Makes the exports of a built-in module.
pub type Module = for<'js> fn(&Ctx<'js>) -> rquickjs::Result<Value<'js>>;

/// Whether a provided module or an installed package of the same name wins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precedence {
    Always,
    /// Only if no `node_modules` has it.
    Fallback,
}

/// Puts the Rust half of an embedded file into its `native` object.
pub type Natives = for<'js> fn(&Ctx<'js>, &Object<'js>) -> rquickjs::Result<()>;

/// A JavaScript file that is compiled into pat. Such files require each other by relative path, of
/// which only the last part counts, so no two may have the same name.
pub struct EmbeddedFile {
    pub name: &'static str,
    pub source: &'static str,
    pub natives: &'static [Natives],
}

/// Lists files beside the calling one, each with the function that fills its `native`, if any.
macro_rules! embedded_files {
    ($($name:literal $(=> $natives:path)?),* $(,)?) => {
        &[$(EmbeddedFile { name: $name, source: include_str!($name), natives: &[$($natives)?] }),*]
    };
}
pub(crate) use embedded_files;
