//! Whether a generated file keeps to the syntax that its name promises.

use std::path::Path;

use serde::de::IgnoredAny;

use crate::data::{document, yaml};
use crate::error::{Error, Place, Result};
use crate::syntax::{self, Syntax};
use crate::text;

/// Parts of the paths of `.json` files whose readers take comments and a last comma.
const LENIENT_JSON: [&str; 7] = [
    ".jsonc",
    "tsconfig",
    "jsconfig",
    ".vscode",
    "devcontainer",
    ".eslintrc",
    "turbo.json",
];

/// Parses the file at `path` in `root`. One of no known syntax passes, and so does a link.
pub fn check(root: &Path, path: &Path) -> Result<()> {
    let (file, data) = (root.join(path), document::Syntax::of(path));
    if (data.is_none() && !syntax::has_grammar(path)) || file.is_symlink() || !file.is_file() {
        return Ok(());
    }
    let Ok((text, _)) = text::read_with_encoding(&file) else {
        return Ok(());
    };
    let is_lenient = || {
        LENIENT_JSON
            .iter()
            .any(|part| path.to_string_lossy().contains(part))
    };
    match data {
        Some(document::Syntax::Json) if !is_lenient() => strict_json(&text, path),
        // It may hold several documents, and tags that only its reader knows.
        Some(document::Syntax::Yaml) => yaml::parse(&text, path).map(drop),
        Some(data) => data.parse(&text, path).map(drop),
        None => {
            let errors = Syntax::parse(path, &text)?.map(|tree| tree.errors(0..text.len()));
            match errors.into_iter().flatten().next() {
                Some(span) => Err(Error::failed("syntax error").at(Place::span(path, &text, span))),
                None => Ok(()),
            }
        }
    }
}

fn strict_json(text: &str, path: &Path) -> Result<()> {
    let Err(error) = serde_json::from_str::<IgnoredAny>(text) else {
        return Ok(());
    };
    let lines = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1));
    let at = (lines.map(str::len).sum::<usize>() + error.column()).saturating_sub(1);
    let message = error.to_string();
    let problem = message.split(" at line ").next().unwrap_or_default();
    Err(Error::failed(format!("invalid JSON: {problem}")).at(Place::span(path, text, at..at + 1)))
}
