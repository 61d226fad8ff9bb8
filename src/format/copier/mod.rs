//! copier templates: a `copier.yml` with questions and settings, Jinja templates, and tasks.

mod ask;
mod cast;
mod config;
mod documents;
mod files;
mod generate;
mod inspect;
mod migrations;
mod origin;
mod outputs;
mod question;
mod record;
mod scope;
mod tasks;
mod templates;
mod user;
mod variables;

use super::{Finder, Findings, Format, Outline, Pattern, RecordFormat, Run};
use crate::answers::Answers;
use crate::context::{Context, FormatFiles};
use crate::error::Result;

pub struct Copier;

impl Format for Copier {
    fn name(&self) -> &'static str {
        "copier"
    }

    fn title(&self) -> &'static str {
        "copier template"
    }

    fn files(&self) -> FormatFiles {
        FormatFiles {
            markers: config::FILES,
            is_project_template: true,
            follows_releases: true,
            user_files: |cx| Vec::from_iter(user::settings_file(cx)),
            records: Some(&record::FILES),
            ..FormatFiles::NONE
        }
    }

    fn fills_destination(&self) -> bool {
        true
    }

    fn records(&self) -> Option<&dyn RecordFormat> {
        Some(&record::AnswersFiles)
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

    /// An answers file also says where its template is, and that is no answer.
    fn adapt_answers(&self, answers: &mut Answers) {
        answers.retain(|name, _| !name.starts_with('_'));
    }

    fn generate(&self, pattern: &Pattern, run: &Run) -> Result<()> {
        generate::generate(pattern, run)
    }
}
