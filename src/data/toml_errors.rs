//! What is wrong with a TOML file, in TOML's words instead of Rust's.

use std::path::Path;

use super::lookalike;
use crate::error::{Error, Place};

/// How serde names a type, and how TOML's users do.
const TYPE_NAMES: [(&str, &str); 14] = [
    ("a sequence", "a list"),
    ("sequence", "a list"),
    ("a map", "a table"),
    ("map", "a table"),
    ("struct ", "a table"),
    ("a string", "text in quotes"),
    ("string", "text"),
    ("a boolean", "true or false"),
    ("boolean", "true or false"),
    ("integer", "a whole number"),
    ("floating point", "a number"),
    ("f64", "a number"),
    ("usize", "a whole number, 0 or more"),
    ("u64", "a whole number, 0 or more"),
];

pub fn toml_error(error: &toml::de::Error, text: &str, file: &Path) -> Error {
    let place = match error.span() {
        Some(span) => Place::span(file, text, span),
        None => Place::file(file),
    };
    lookalike::explain(reword(error.message()).at(place), text)
}

/// The parser gives its errors only as text.
fn reword(message: &str) -> Error {
    if let Some(types) =
        (message.strip_prefix("invalid type: ")).or_else(|| message.strip_prefix("invalid value: "))
        && let Some((found, expected)) = types.rsplit_once(", expected ")
    {
        let (found, expected) = (type_name(found), type_name(expected));
        return Error::failed(format!("expected {expected}, found {found}"));
    }
    let noun = match message.split('`').next() {
        Some("unknown field ") => "key",
        Some("unknown variant ") => "value",
        _ => return Error::failed(message.replace("missing field", "missing key")),
    };
    let mut quoted = message.split('`').skip(1).step_by(2);
    let word = quoted.next().unwrap_or_default();
    let known: Vec<&str> = quoted.collect();
    Error::failed(format!("unknown {noun} `{word}`"))
        .guess(word, &known)
        .hint(format!("the {noun}s here are: {}", known.join(", ")))
}

fn type_name(name: &str) -> &str {
    let known = TYPE_NAMES.iter().find(|(rust, _)| name.starts_with(rust));
    match known {
        Some((rust, _)) if *rust == "a string" && name != *rust => name,
        Some((_, plain)) => plain,
        None if name == "u32" => "a whole number, 0 or more",
        None => name,
    }
}
