//! Tells which notation a file is in.

use std::path::Path;

use super::{toml, yaml};
use crate::data::document::Syntax;
use crate::edit::settings::Dialect;
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Json,
    Toml,
    Yaml,
    Settings(Dialect),
}

/// Names and parts of names of files that can pass for TOML or YAML, and are neither.
const LOOK_ALIKES: [&str; 17] = [
    "cfg",
    "dockerfile",
    "env",
    "envrc",
    "hcl",
    "ini",
    "justfile",
    "makefile",
    "md",
    "mk",
    "properties",
    "py",
    "rb",
    "sh",
    "tf",
    "txt",
    "vars",
];

/// By the file's name (`app.yml`, `app.yml.dist`), else by its content (`.babelrc`, `Pipfile`).
pub fn notation_of(file: &Path, text: &str) -> Result<Notation> {
    let stem = Path::new(file.file_stem().unwrap_or_default());
    let named = Syntax::of(file).or_else(|| Syntax::of(stem));
    if let (None, Some(dialect)) = (named, Dialect::of(file)) {
        return Ok(Notation::Settings(dialect));
    }
    match named.or_else(|| by_content(file, text)) {
        Some(Syntax::Json) => Ok(Notation::Json),
        Some(Syntax::Toml) => Ok(Notation::Toml),
        Some(Syntax::Yaml) => Ok(Notation::Yaml),
        None => Err(Error::failed("cannot tell what kind of data the file holds")
            .hint("`merge` goes by .json, .jsonc, .toml, .yaml, .yml, .env, .properties, .ini or .cfg")
            .hint("use `inject` for other text")),
    }
}

fn by_content(file: &Path, text: &str) -> Option<Syntax> {
    if text.trim_start().starts_with(['{', '/']) {
        return Some(Syntax::Json);
    }
    let name = file.file_name()?.to_string_lossy().to_lowercase();
    if name.split('.').any(|part| LOOK_ALIKES.contains(&part)) {
        return None;
    }
    if toml::read(text, file).is_ok() {
        return (name == "pipfile" || text.lines().any(is_typical_of_toml)).then_some(Syntax::Toml);
    }
    let content = yaml::read(text, file).ok()?;
    content.root.content().as_table().map(|_| Syntax::Yaml)
}

/// `PORT=3000` and `debug = true` could as well be a shell's or an INI file's.
fn is_typical_of_toml(line: &str) -> bool {
    let value = line.split_once(" = ").map(|(_, value)| value);
    !line.trim_start().starts_with('#')
        && value.is_some_and(|value| value.starts_with(['"', '\'', '[', '{']))
}
