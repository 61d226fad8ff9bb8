//! `[data]`: variables read from the project.
//!
//! An entry may use answers and values, and those may use entries, so each is read at first need.

use std::ffi::OsStr;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::manifest::{Data, Text};
use super::scope::Scope;
use super::survey::{self, Role};
use super::typescript;
use crate::apply::FileKind;
use crate::data::csv;
use crate::data::document::Syntax;
use crate::error::Result;
use crate::format::Input;
use crate::os::Slashed;
use crate::plan;
use crate::text;

/// Reads the entries that `texts` or the condition `when` use.
pub fn load_for(scope: &mut Scope, texts: &[Text], when: Option<&Text>) -> Result<()> {
    let templates = scope.templates;
    if templates.manifest.data.is_empty() {
        return Ok(());
    }
    let (engine, custom) = (&templates.engine, templates.custom());
    let mut used = Vec::new();
    for text in texts {
        used.extend(templates.with_text(text, |source| engine.variables(source, custom))?);
    }
    if let Some(when) = when {
        used.extend(
            templates.with_text(when, |source| engine.expression_variables(source, custom))?,
        );
    }
    load(scope, |name| {
        used.iter().any(|variable| variable.name == name)
    })
}

pub fn load_all(scope: &mut Scope) -> Result<()> {
    load(scope, |_| true)
}

fn load(scope: &mut Scope, wanted: impl Fn(&str) -> bool) -> Result<()> {
    for (name, data) in &scope.templates.manifest.data {
        if wanted(name) && !scope.has(name) {
            let value = read(scope, name, data).map_err(|error| scope.blame(error, data.text()))?;
            scope.set(name, value);
        }
    }
    Ok(())
}

fn read(scope: &Scope, name: &str, data: &Data) -> Result<Value> {
    let receipt = scope.run.receipt;
    match data {
        Data::Glob(glob) => Ok(matches(scope, glob)?
            .iter()
            .map(|path| item(&plan::relative(path, &scope.base)))
            .collect()),
        Data::Types(glob) => types(scope, glob),
        Data::File(file) => {
            let Some(file) = scope.path(file)? else {
                return Ok(Value::Null);
            };
            receipt.depend_on(Input::Tree(plan::normalize(&file)));
            let text = text::decode_certain(scope.run.view.peek(&file)?, &file)?;
            match Syntax::of(&file) {
                Some(syntax) => syntax.parse(&text, &file),
                None if csv::is_named(&file) && !is_printed_whole(scope, name) => {
                    Ok(csv::parse(&text, &file)?.into())
                }
                None => Ok(text.into()),
            }
        }
    }
}

fn matches(scope: &Scope, glob: &Text) -> Result<Vec<PathBuf>> {
    let (glob, matches) = scope.matches(glob)?;
    let base = scope.base.clone();
    scope.run.receipt.depend_on(Input::Glob { base, glob });
    Ok(matches)
}

fn types(scope: &Scope, glob: &Text) -> Result<Value> {
    let mut modules = typescript::Modules::new(scope.run);
    let mut files = Vec::new();
    for path in matches(scope, glob)? {
        let stat = scope.run.view.stat(&path)?;
        if !stat.is_some_and(|stat| stat.kind == FileKind::File) {
            continue;
        }
        let described = typescript::describe(&mut modules, &plan::normalize(&path), &scope.base)?;
        let mut file = item(&plan::relative(&path, &scope.base));
        if let (Value::Object(file), Value::Object(described)) = (&mut file, json!(described)) {
            file.extend(described);
        }
        files.push(file);
    }
    Ok(files.into())
}

/// Whether a template has `name` alone in a tag, and so wants a file's text instead of its rows.
fn is_printed_whole(scope: &Scope, name: &str) -> bool {
    let found = survey::visit(scope.templates, &|template, tools| {
        let text = template.source.text;
        let is_delimiter = |c: char| c.is_ascii_punctuation() && !"\"'()=#^_".contains(c);
        let is_alone = |span: &Range<usize>| {
            text.get(span.clone()) == Some(name)
                && text[..span.start].trim_end().ends_with(is_delimiter)
                && text[span.end..].trim_start().starts_with(is_delimiter)
        };
        let has_tags = !matches!(template.role, Role::Condition(_) | Role::List(_));
        Ok(has_tags && (template.variables(tools)?.iter()).any(|used| is_alone(&used.span)))
    });
    found.into_iter().flatten().any(|is_alone| is_alone)
}

fn item(path: &Path) -> Value {
    let text = |part: Option<&OsStr>| Path::new(part.unwrap_or_default()).slashed().into_owned();
    let folder = path.parent().filter(|folder| *folder != Path::new(""));
    json!({
        "path": text(Some(path.as_os_str())),
        "name": text(path.file_name()),
        "stem": text(path.file_stem()),
        "ext": text(path.extension()),
        "dir": text(Some(folder.unwrap_or(Path::new(".")).as_os_str())),
    })
}
