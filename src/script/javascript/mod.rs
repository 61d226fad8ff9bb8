//! The embedded JavaScript engine: QuickJS with its limits, an event loop and a module loader.
//!
//! A script reaches the world only through its [`Host`]: files and commands through the plan,
//! questions through the asker, output through the console. There is no network to reach.
//!
//! A native function must not capture a JavaScript value: the collector cannot see into a Rust
//! closure, so the value would leak. Hold it in JavaScript, or with [`keep`].

pub(super) mod brake;
pub mod collation;
pub mod convert;
mod cwd;
pub mod errno;
pub mod event_loop;
pub mod failure;
pub mod library;
pub mod modules;
pub mod paths;
mod queue;
mod regexp;
mod registry;
pub mod resolve;
pub mod source;
pub mod state;
mod usage;

pub use collation::sort_key;
pub use convert::{assign, from_json, to_json, to_text};
pub use cwd::{cwd_text, set_cwd};
pub use event_loop::await_value;
pub use failure::{caught, fail, is_stopped, needs_result, throw, throw_catchable};
pub use modules::{
    Precedence, default_export, embedded, embedded_with, generated_function, provide, require_file,
};
pub use paths::native::{glob_with_slashes, path_text, resolve_from};
pub use regexp::RegExp;
pub use state::{Host, absolute, entry, host, keep, kept};
pub use usage::Usage;
