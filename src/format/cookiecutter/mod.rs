//! cookiecutter templates: a `cookiecutter.json`, a folder of Jinja templates, and hooks.

mod binary;
mod config;
mod cruft;
mod files;
mod generate;
mod hooks;
mod inspect;
mod nested;
mod user;
mod variables;

use super::{Finder, Findings, Format, Outline, Pattern, RecordFormat, Run};
use crate::answers::Answers;
use crate::context::{Context, FormatFiles};
use crate::error::Result;

pub struct Cookiecutter;

impl Format for Cookiecutter {
    fn name(&self) -> &'static str {
        "cookiecutter"
    }

    fn title(&self) -> &'static str {
        "cookiecutter template"
    }

    fn files(&self) -> FormatFiles {
        FormatFiles {
            markers: &[config::FILE],
            is_project_template: true,
            user_files: |cx| Vec::from_iter(user::config_file(cx)),
            records: Some(&cruft::FILES),
            ..FormatFiles::NONE
        }
    }

    fn records(&self) -> Option<&dyn RecordFormat> {
        Some(&cruft::Cruft)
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
        cx: &Context,
        _: &dyn Finder,
        findings: &mut Findings,
    ) -> Result<()> {
        inspect::check(pattern, cx, findings)
    }

    fn adapt_answers(&self, answers: &mut Answers) {
        user::unwrap_replay(answers);
    }

    fn generate(&self, pattern: &Pattern, run: &Run) -> Result<()> {
        generate::generate(pattern, run)
    }
}
