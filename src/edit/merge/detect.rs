//! Tells which syntax a file has.

use std::path::Path;

use super::{toml, yaml};
use crate::error::{Error, Result};
use crate::text::document::Syntax;

/// Names and parts of names of files that can pass for TOML or YAML, and are neither.
const LOOK_ALIKES: [&str; 25] = [
    "cfg",
    "coveragerc",
    "dockerfile",
    "editorconfig",
    "env",
    "envrc",
    "flake8",
    "gitconfig",
    "gitmodules",
    "hcl",
    "ini",
    "justfile",
    "makefile",
    "md",
    "mk",
    "npmrc",
    "properties",
    "py",
    "pylintrc",
    "pypirc",
    "rb",
    "sh",
    "tf",
    "txt",
    "vars",
];

/// By the file's name (`app.yml`, `app.yml.dist`), else by its content (`.babelrc`, `Pipfile`).
pub fn syntax_of(file: &Path, text: &str) -> Result<Syntax> {
    let stem = Path::new(file.file_stem().unwrap_or_default());
    let syntax = Syntax::of(file)
        .or_else(|| Syntax::of(stem))
        .or_else(|| by_content(file, text));
    syntax.ok_or_else(|| {
        Error::failed("cannot tell whether the file is JSON, TOML or YAML").hint(
            "`merge` goes by .json, .jsonc, .toml, .yaml or .yml; use `inject` for other text",
        )
    })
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
