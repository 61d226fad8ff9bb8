//! `stream`, which needs no natives.

use crate::script::javascript::library::{EmbeddedFile, embedded_files};

pub const FILES: &[EmbeddedFile] = embedded_files![
    "stream.js",
    "stream_base.js",
    "stream_pipeline.js",
    "stream_readable.js",
    "stream_writable.js",
];
