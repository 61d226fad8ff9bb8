//! The web's globals that Node has too.

mod date_format;
mod intl;
mod url;

use crate::script::javascript::library::{EmbeddedFile, embedded_files};

pub const FILES: &[EmbeddedFile] = embedded_files![
    "abort.js",
    "clone.js",
    "encoding.js",
    "intl.js" => intl::natives,
    "whatwg_url.js" => url::natives,
];
