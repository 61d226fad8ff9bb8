//! A pattern's examples: `answers.json`, a project `before`, and the project `after`.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use super::expectation::Expectation;
use super::scratch::{Project, mirror};
use crate::answers::{AnswersFile, Supplied};
use crate::catalog::Catalog;
use crate::context::Context;
use crate::error::{Error, Place, Result};
use crate::format::{Pattern, SUPPORT_FOLDER};
use crate::plan::{Access, Exists, Plan, Settings, View};

pub struct Example<'a> {
    pub(super) pattern: &'a Pattern,
    folder: PathBuf,
}

impl<'a> Example<'a> {
    pub fn all(pattern: &'a Pattern) -> Vec<Self> {
        let entries = fs::read_dir(pattern.path.join(SUPPORT_FOLDER).join("examples"));
        let paths = entries
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let folders = BTreeSet::from_iter(paths.filter(|path| path.is_dir())).into_iter();
        folders.map(|folder| Self { pattern, folder }).collect()
    }

    pub(super) fn name(&self) -> String {
        let name = self.folder.file_name().unwrap_or_default();
        name.to_string_lossy().into()
    }

    pub fn blame(&self, error: Error) -> Error {
        error
            .context(format_args!("example `{}`", self.name()))
            .at(Place::file(&self.folder))
    }

    /// The patch from `after` to what the pattern writes now. Empty if the example passes.
    /// `how_to_bless` is the advice for an example with nothing to compare.
    pub fn test(&self, cx: &Context, catalog: &Catalog, how_to_bless: &str) -> Result<Vec<u8>> {
        let (after, expectation) = (self.folder.join("after"), self.expectation(cx)?);
        if !after.is_dir() && !expectation.is_a_test() {
            let hint = format!("to record one, {how_to_bless}");
            return Err(Error::failed("it has no `after` folder").hint(hint));
        }
        let result = self.run(cx, catalog, &expectation)?;
        if after.is_dir() {
            let expected = Project::with_files(cx, Some(&after), self.access())?;
            let patch = expected.changes_to(&result)?.diff;
            if !patch.is_empty() {
                return Ok(patch);
            }
        }
        expectation
            .run_commands(&result, self.access())
            .map(|()| Vec::new())
    }

    /// An example that its `test.toml` tests gets no `after` unless it has one.
    pub fn bless(&self, cx: &Context, catalog: &Catalog) -> Result<()> {
        if self.pattern.source.prefixed {
            return Err(
                Error::failed("it lies in pat's cache, which is never changed")
                    .hint("run this in a clone of its repository"),
            );
        }
        let (after, expectation) = (self.folder.join("after"), self.expectation(cx)?);
        let result = self.run(cx, catalog, &expectation)?;
        if after.is_dir() || !expectation.is_a_test() {
            let settings = Settings {
                pattern: format!("check {} --bless", self.pattern.full_name()),
                journal: true,
                dest: self.folder.clone(),
                existing: Exists::Overwrite,
                ..Settings::default()
            };
            let plan = Plan::open(cx, settings, None)?;
            let outcome = mirror(&plan.view(Access::own(&self.folder)), result.root(), &after);
            plan.finish(outcome).1?;
        }
        expectation.run_commands(&result, self.access())
    }

    fn run(&self, cx: &Context, catalog: &Catalog, expectation: &Expectation) -> Result<Project> {
        let project = self.before(cx)?;
        let trial = project.run(self.pattern, catalog, self.answers(cx)?)?;
        expectation.check_outcome(trial.outcome).map(|()| project)
    }

    /// The project that it starts with.
    pub(super) fn before(&self, cx: &Context) -> Result<Project> {
        Project::with_files(cx, Some(&self.folder.join("before")), self.access())
    }

    /// One item for each run.
    pub(super) fn answers(&self, cx: &Context) -> Result<Vec<Supplied>> {
        let file = self.folder.join("answers.json");
        let files = match self.view(cx).stat(&file)? {
            Some(_) => AnswersFile::read(&file)?,
            None => vec![AnswersFile::default()],
        };
        let supplied = |file| Supplied {
            file,
            ..Supplied::default()
        };
        Ok(files.into_iter().map(supplied).collect())
    }

    pub(super) fn expectation(&self, cx: &Context) -> Result<Expectation> {
        Expectation::read(&self.view(cx), &self.folder)
    }

    /// It refuses a link that the pattern is not trusted to follow.
    fn view(&self, cx: &Context) -> View {
        Plan::read_only(cx).view(self.access().clone())
    }

    fn access(&self) -> &Access {
        &self.pattern.source.access
    }
}
