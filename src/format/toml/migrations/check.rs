//! Finds the mistakes in migrations, which no new run would come to.

use std::collections::HashSet;

use crate::error::{Error, Result};
use crate::format::Findings;
use crate::format::toml::manifest::{Manifest, Migration};
use crate::format::toml::survey::{self, Role, Template, Tools};
use crate::format::toml::templates::Templates;

/// Adds the names that migrations read to `used`.
pub fn check(templates: &Templates, used: &mut HashSet<String>, findings: &mut Findings) {
    let manifest = &*templates.manifest;
    let names_in = |template: Template, tools: Tools| -> Result<Vec<String>> {
        let variables = template.variables(tools)?;
        // Steps have the new version's values and data too.
        let is_known = |name: &str| {
            name == "pat"
                || is_answer(manifest, name)
                || (template.step.is_some() && manifest.provides(name))
                || !lists_all_answers(manifest)
        };
        let Some(unknown) = (variables.iter()).find(|it| !it.optional && !is_known(&it.name))
        else {
            return Ok(variables.into_iter().map(|it| it.name).collect());
        };
        let place = template.place(unknown.span.clone());
        let place = match template.role {
            Role::Text(text) | Role::Condition(text) | Role::List(text) => {
                manifest.place_within(text, &place)
            }
            Role::Name | Role::File => place,
        };
        Err(
            Error::failed(format!("unknown variable `{}`", unknown.name))
                .at(place)
                .hint("if it is the answer to a question that is gone, list it in `forget`"),
        )
    };
    for migration in &manifest.migrations {
        let texts = Vec::from_iter(migration.answers.values().flat_map(|tree| tree.texts()));
        let found = survey::visit_steps(templates, &texts, &migration.steps, &names_in);
        let targets = unknown_targets(manifest, migration).map(Err);
        for outcome in found.into_iter().chain(targets) {
            match outcome {
                Ok(names) => used.extend(names),
                Err(error) => findings.errors.push(migration.blame(error)),
            }
        }
    }
}

/// Whether `name` is a question, or was one.
pub(super) fn is_answer(manifest: &Manifest, name: &str) -> bool {
    let mut forgotten = manifest.migrations.iter().flat_map(|it| &it.forget);
    manifest.prompts.iter().any(|it| it.name.value == name) || forgotten.any(|it| it == name)
}

fn lists_all_answers(manifest: &Manifest) -> bool {
    !manifest.prompts.is_empty() && !manifest.has_uses()
}

/// The answers that `migration` sets and that no question would take.
pub(super) fn unknown_targets(
    manifest: &Manifest,
    migration: &Migration,
) -> impl Iterator<Item = Error> {
    let unknown = (migration.answers.iter())
        .filter(move |(name, _)| lists_all_answers(manifest) && !is_answer(manifest, name));
    unknown.map(move |(name, tree)| {
        Error::failed(format!(
            "it answers `{name}`, and there is no such question"
        ))
        .at(manifest.place(&tree.span))
        .guess(name, manifest.prompts.iter().map(|it| &it.name.value))
        .hint("if a later version dropped that question, list it in a later migration's `forget`")
    })
}
