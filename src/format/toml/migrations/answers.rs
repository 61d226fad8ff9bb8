//! Takes the recorded answers through each migration that is due.

use super::check::{is_answer, unknown_targets};
use crate::answers::Answers;
use crate::error::Result;
use crate::format::Pattern;
use crate::format::toml::manifest::{Migration, Tree};
use crate::format::toml::scope::Scope;

/// To be called before the first question.
pub fn carry_over(scope: &mut Scope) -> Result<()> {
    let (run, templates) = (scope.run, scope.templates);
    if run.update.is_none() || templates.manifest.migrations.is_empty() {
        return Ok(());
    }
    let keys = match run.callers.is_empty() {
        true => vec![Pattern::MAIN.to_owned()],
        false => templates.pattern.keys(),
    };
    let mut recorded = run.asker.recorded_answers();
    for migration in &templates.manifest.migrations {
        let name = &migration.name.value;
        if !keys.iter().any(|key| run.asker.is_due(key, name)) {
            continue;
        }
        let new = answers(scope, migration, &recorded).map_err(|error| migration.blame(error))?;
        let mut seen = recorded.clone();
        for name in &migration.forget {
            recorded.shift_remove(name);
            // Its question may have been skipped.
            seen.entry(name).or_insert("".into());
        }
        seen.extend(new.clone());
        recorded.extend(new);
        scope.due.insert(name.clone(), seen);
        let mut spoken = run.receipt.migrated_answers.borrow_mut();
        spoken.extend(migration.forget.iter().cloned());
    }
    run.asker.replace_recorded(recorded);
    Ok(())
}

/// Those that `migration` sets.
fn answers(scope: &Scope, migration: &Migration, recorded: &Answers) -> Result<Answers> {
    let manifest = &scope.templates.manifest;
    if let Some(error) = unknown_targets(manifest, migration).next() {
        return Err(error);
    }
    let mut past = Scope::new(scope.templates, scope.run);
    past.variables = recorded.clone().into();
    past.set("pat", scope.variables["pat"].clone());
    let mut new = Answers::new();
    for (name, tree) in &migration.answers {
        let read = variables(scope, tree)?;
        // The project never had that question, so it gets the new one as any other.
        let is_lacking = |(name, is_optional): &(String, bool)| {
            !is_optional && !past.has(name) && is_answer(manifest, name)
        };
        if !read.iter().any(is_lacking) {
            new.insert(name.clone(), past.tree(&manifest.spelled(tree))?);
        }
        let mut spoken = scope.run.receipt.migrated_answers.borrow_mut();
        spoken.extend(read.into_iter().map(|(name, _)| name));
    }
    new.retain(|_, answer| !answer.is_null());
    Ok(new)
}

/// Each with whether the template can do without it.
fn variables(scope: &Scope, tree: &Tree) -> Result<Vec<(String, bool)>> {
    let (templates, mut all) = (scope.templates, Vec::new());
    for text in tree.texts() {
        let found = templates.with_text(&text, |source| {
            templates.engine.variables(source, templates.custom())
        })?;
        all.extend(found.into_iter().map(|it| (it.name, it.optional)));
    }
    Ok(all)
}
