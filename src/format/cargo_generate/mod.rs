//! cargo-generate templates: a folder of Liquid templates, a `cargo-generate.toml`, and Rhai hooks.

mod arguments;
mod builtins;
mod conditions;
mod config;
mod files;
mod generate;
mod hooks;
mod ignore;
mod inspect;
mod locate;
mod mentions;
mod name;
mod placeholder;
mod questions;
mod render;
mod workspace;

use std::path::Path;

use super::{Finder, Findings, Format, Outline, Pattern, Run};
use crate::answers::Answers;
use crate::context::{Context, FormatFiles};
use crate::error::Result;
use crate::text;

pub struct CargoGenerate;

impl Format for CargoGenerate {
    fn name(&self) -> &'static str {
        "cargo-generate"
    }

    fn title(&self) -> &'static str {
        "cargo-generate template"
    }

    fn files(&self) -> FormatFiles {
        FormatFiles {
            markers: &[config::FILE],
            is_project_template: true,
            user_files: |cx| Vec::from_iter(arguments::values_file().map(|it| cx.cwd.join(it))),
            ..FormatFiles::NONE
        }
    }

    fn claims_root(&self, root: &Path) -> bool {
        root.join(ignore::FILE).is_file()
            || root.join("Cargo.toml.liquid").is_file()
            || text::read(&root.join("Cargo.toml"))
                .is_ok_and(|manifest| locate::is_template(&manifest))
    }

    fn description(&self, _: &Pattern, _: &Context) -> Result<String> {
        Ok(inspect::DESCRIPTION.into())
    }

    fn outline(&self, pattern: &Pattern, _: &Context) -> Result<Outline> {
        inspect::outline(pattern)
    }

    fn check(
        &self,
        pattern: &Pattern,
        _: &Context,
        _: &dyn Finder,
        findings: &mut Findings,
    ) -> Result<()> {
        inspect::check(pattern, findings)
    }

    fn adapt_answers(&self, answers: &mut Answers) {
        arguments::unwrap_values(answers);
    }

    fn generate(&self, pattern: &Pattern, run: &Run) -> Result<()> {
        generate::generate(pattern, run)
    }
}
