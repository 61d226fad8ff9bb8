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
mod moves;
mod names;
mod outline;
mod paths_read;
mod pieces;
mod render;
mod scope;
mod steps;
mod survey;
mod templates;
mod typescript;

pub use manifest::Manifests;
use std::path::PathBuf;

use super::{Finder, Findings, Format, Outline, Pattern, Run};
use crate::context::{Context, FormatFiles};
use crate::error::Result;
use manifest::{Action, Manifest};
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
        Ok(Manifest::load(&pattern.path)?.description)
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
    for (name, value) in &templates.manifest.values {
        data::load_for(&mut scope, &value.texts(), None)?;
        let value = scope.tree(value)?;
        scope.set(name, value);
    }
    data::load_all(&mut scope)?;
    for step in &templates.manifest.steps {
        steps::run(&mut scope, step).map_err(|error| match step.action {
            // Its message is for the pattern's user, who has no use for a place in the manifest.
            Action::Fail(_) => error,
            _ => step.blame(error, &templates.manifest),
        })?;
    }
    render::warn_of_dangling(&scope);
    if run.callers.is_empty() {
        run.asker.refuse_leftovers()?;
    }
    Ok(())
}
