//! The `merge` step.

use super::edits;
use super::manifest::{Tree, step};
use super::scope::Scope;
use crate::edit::{Data, Existing, MergeRules};
use crate::error::Result;
use crate::format::EditKind;

pub fn run(scope: &Scope, step: &step::Merge) -> Result<()> {
    let Some(file) = scope.path(&step.merge)? else {
        return Ok(());
    };
    let value = render(scope, &step.value, &step.value.toml)?;
    let existing = if step.keep_existing {
        Existing::Keep
    } else if step.replace_mismatched {
        Existing::ReplaceAnyShape
    } else {
        Existing::ReplaceSingleValues
    };
    let rules = MergeRules {
        existing,
        sorted: step.sorted,
        key: step.key.as_ref().map(|key| scope.text(key)).transpose()?,
        replace_lists: step.replace_lists,
    };
    let kind = || EditKind::Merge {
        value: value.clone(),
        rules: rules.clone(),
    };
    if !scope.run.begin_edit(&file, kind) {
        return Ok(());
    }
    let warnings = scope.run.view.merge(&file, value, &rules);
    for warning in warnings.map_err(|error| edits::explain_missing(error, &file))? {
        scope.run.cx.console.warn(&warning);
    }
    Ok(())
}

/// Renders the keys and strings of `part`, which is inside `tree`.
fn render(scope: &Scope, tree: &Tree, part: &toml::Value) -> Result<Data> {
    Ok(match part {
        toml::Value::String(text) => scope.value(&tree.text(text))?.into(),
        toml::Value::Integer(number) => Data::Integer((*number).into()),
        toml::Value::Float(number) => Data::Float(*number),
        toml::Value::Boolean(flag) => Data::Bool(*flag),
        toml::Value::Datetime(date) => Data::Date(date.to_string()),
        toml::Value::Array(items) => {
            let items = items.iter().map(|item| render(scope, tree, item));
            Data::List(items.collect::<Result<_>>()?)
        }
        toml::Value::Table(table) => {
            let mut entries = Vec::new();
            for (key, value) in table {
                entries.push((scope.text(&tree.text(key))?, render(scope, tree, value)?));
            }
            Data::table(entries)
        }
    })
}
