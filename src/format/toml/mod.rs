//! `pattern.toml`: questions, values and steps.

mod ask;
mod builtins;
mod check;
mod content;
mod data;
mod edits;
mod filters;
mod import;
pub mod manifest;
mod merge;
mod migrations;
mod moves;
mod names;
mod outline;
mod paths_read;
mod pieces;
mod rehearsal;
mod render;
mod scope;
mod steps;
mod survey;
mod templates;
mod typescript;
mod use_step;

pub use manifest::Manifests;
use std::path::PathBuf;

use super::{Finder, Findings, Format, Migrated, Migrating, Migration, Outline, Pattern, Run};
use crate::context::{Context, FormatFiles};
use crate::error::Result;
use manifest::Action;
use scope::Scope;
use templates::Templates;

pub struct Toml;

impl Format for Toml {
    fn name(&self) -> &'static str {
        "toml"
    }

    fn title(&self) -> &'static str {
        manifest::FILE_NAME
    }

    fn files(&self) -> FormatFiles {
        FormatFiles {
            markers: &[manifest::FILE_NAME],
            ..FormatFiles::NONE
        }
    }

    fn paths_read(&self, pattern: &Pattern) -> Option<Vec<PathBuf>> {
        paths_read::of(pattern)
    }

    fn description(&self, pattern: &Pattern, _: &Context) -> Result<String> {
        Ok(pattern
            .source
            .manifests
            .load(&pattern.path)?
            .description
            .clone())
    }

    fn is_hidden(&self, pattern: &Pattern) -> bool {
        let manifest = pattern.source.manifests.load(&pattern.path);
        manifest.is_ok_and(|manifest| manifest.hidden)
    }

    fn outline(&self, pattern: &Pattern, cx: &Context) -> Result<Outline> {
        outline::outline(pattern, cx)
    }

    fn check(
        &self,
        pattern: &Pattern,
        cx: &Context,
        finder: &dyn Finder,
        findings: &mut Findings,
    ) -> Result<()> {
        check::check(pattern, cx, finder, findings)
    }

    fn answers_read(&self, pattern: &Pattern, run: &Run) -> Option<Vec<String>> {
        use_step::answers_read(pattern, run)
    }

    fn rehearse(&self, pattern: &Pattern, run: &Run) -> Result<()> {
        rehearsal::rehearse(pattern, run)
    }

    fn former_names(&self, pattern: &Pattern) -> Vec<String> {
        let manifest = pattern.source.manifests.load(&pattern.path);
        manifest.map_or_else(|_| Vec::new(), |it| it.renamed_from.clone())
    }

    fn migration_names(&self, pattern: &Pattern) -> Vec<String> {
        let manifest = pattern.source.manifests.load(&pattern.path);
        let migrations = manifest.iter().flat_map(|it| &it.migrations);
        migrations.map(|it| it.name.value.clone()).collect()
    }

    fn migrate(&self, migration: &Migration, how: &Migrating, run: &Run) -> Result<Migrated> {
        migrations::apply(migration, how, run)
    }

    fn generate(&self, pattern: &Pattern, run: &Run) -> Result<()> {
        generate(pattern, run)
    }
}

fn generate(pattern: &Pattern, run: &Run) -> Result<()> {
    let mut templates = Templates::load(pattern, run.cx, &run.view, Some(run.asker.clone()))?;
    templates.engine.clock = run.clock.clone();
    templates.engine.seed = run.seed.clone();
    if run.callers.is_empty() && templates.manifest.track {
        run.view.track();
    }
    let mut scope = Scope::new(&templates, run);
    ask::everything(&mut scope)?;
    if !run.callers.is_empty() {
        // With its defaults and its base, it may turn out to be what has been applied already.
        let (base, answers) = (scope.base.clone(), scope.answers.clone());
        return run.once(pattern, (&base, true), answers, || apply(&mut scope));
    }
    apply(&mut scope)?;
    run.asker.refuse_leftovers()?;
    run.asker.warn_of_unused();
    Ok(())
}

fn apply(scope: &mut Scope) -> Result<()> {
    let manifest = &scope.templates.manifest;
    for (name, value) in &manifest.values {
        data::load_for(scope, &value.texts(), None)?;
        let value = scope.tree(value)?;
        scope.set(name, value);
    }
    data::load_all(scope)?;
    migrations::note_migrations(scope);
    rehearsal::look_ahead(scope)?;
    for step in &manifest.steps {
        steps::run(scope, step).map_err(|error| match step.action {
            // Its message is for the pattern's user, who has no use for a place in the manifest.
            Action::Fail(_) => error,
            _ => step.blame(error, manifest),
        })?;
    }
    render::warn_of_dangling(scope);
    Ok(())
}
