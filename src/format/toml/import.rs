//! The `import` step.

use serde_json::Value;

use super::edits;
use super::manifest::step;
use super::scope::Scope;
use crate::edit::{Import, import_into};
use crate::engine::handlebars;
use crate::error::Result;
use crate::format::EditKind;

pub fn run(scope: &Scope, step: &step::Import) -> Result<()> {
    let (Some(file), Some(import)) = (scope.path(&step.import)?, render(scope, step)?) else {
        return Ok(());
    };
    let run = scope.run;
    if !run.begin_edit(&file, || EditKind::Import(import.clone())) {
        return Ok(());
    }
    let result = run
        .view
        .edit_target(&file, true, |target| import_into(target, &import));
    result.map_err(|error| edits::explain_missing(error, &file))
}

/// Nothing if the step has names and all of them come out empty.
fn render(scope: &Scope, step: &step::Import) -> Result<Option<Import>> {
    let mut names = Vec::new();
    for name in step.names.iter().flatten() {
        match scope.value(name)? {
            Value::Array(items) => names.extend(items.iter().map(handlebars::display)),
            name => names.push(handlebars::display(&name)),
        }
    }
    names.retain(|name| !name.trim().is_empty());
    let default = step.default.as_ref().map(|name| scope.text(name));
    let default = default.transpose()?.filter(|name| !name.trim().is_empty());
    let is_bare = step.names.is_none() && step.default.is_none();
    let from = scope.text(&step.from)?;
    Ok(
        (is_bare || default.is_some() || !names.is_empty()).then_some(Import {
            from,
            names,
            default,
        }),
    )
}
