//! The parts of Node that generators use. Each `.rs` holds the natives of the `.js` beside it.

mod buffer;
pub mod commands;
mod crypto;
mod file_url;
pub mod fs;
mod machine;
pub mod path;
pub mod process;
mod punycode;
mod spawn;
pub mod stream;

use crate::script::javascript::library::{EmbeddedFile, embedded_files};
use crate::script::javascript::{event_loop, modules};

pub const FILES: &[EmbeddedFile] = embedded_files![
    "assert.js",
    "buffer.js" => buffer::natives,
    "child_process.js",
    "console.js" => process::natives,
    "constants.js",
    "crypto.js" => crypto::natives,
    "environment.js",
    "equal.js",
    "errors.js",
    "events.js",
    "file_url.js" => file_url::natives,
    "format.js",
    "inspect.js",
    "legacy_class.js",
    "module.js" => modules::natives,
    "os.js" => process::natives,
    "parse_args.js",
    "partial.js",
    "process.js" => process::natives,
    "punycode.js" => punycode::natives,
    "querystring.js",
    "readline.js",
    "spawn.js" => spawn::natives,
    "spawn_async.js",
    "string_decoder.js",
    "timers.js" => event_loop::natives,
    "unavailable.js",
    "url.js",
    "util.js",
    "util_types.js",
];
