//! `pat check --from REF`: runs an earlier version's examples, updates each to the folder's version,
//! and compares the result with a fresh run.

use std::fs;
use std::path::{Path, PathBuf};

use super::Example;
use super::scratch::Project;
use crate::answers::{Resolved, Supplied};
use crate::catalog::{self, Catalog, Purpose, Selection};
use crate::context::config::Config;
use crate::context::{Context, Seed};
use crate::error::{Error, IoContext, Result};
use crate::format::{Pattern, PatternSource};
use crate::os::Slashed;
use crate::plan::{self, Access, Action, Settings};
use crate::remote::{Network, Remote, Tree};
use crate::update::{self, Record, Request, Updater};

/// A folder of patterns as its repository has it at a ref.
pub struct EarlierVersion<'a> {
    cx: &'a Context,
    /// The folder as it is today.
    folder: PathBuf,
    old: Catalog<'a>,
    new: Catalog<'a>,
    _tree: Tree,
}

impl<'a> EarlierVersion<'a> {
    /// `None` if `source` is no folder in a git repository.
    pub fn open(cx: &'a Context, source: &PatternSource, reference: &str) -> Result<Option<Self>> {
        let folder = source.path.clone();
        let root = folder.ancestors().find(|it| it.join(".git").exists());
        let Some(root) = root.filter(|_| folder.is_dir() && !source.prefixed) else {
            return Ok(None);
        };
        if !source.access.trusted {
            return Err(source.access.refuse("run its earlier versions"));
        }
        let remote = Remote::once(&root.slashed(), Some(reference), None, &cx.cwd)?;
        let tree = remote.tree(cx, Network::Allowed)?;
        let inside = plan::relative(&folder, root);
        if !tree.root.join(&inside).is_dir() {
            return Ok(None);
        }
        let configs = Config::all(cx)?;
        let catalog = |folder: &Path| {
            let selection = Selection {
                source: Some(folder.slashed().into_owned()),
                ..Selection::default()
            };
            Catalog::new(cx, &configs, &selection, Purpose::Run)
        };
        Ok(Some(Self {
            cx,
            old: catalog(&tree.root.join(inside))?,
            new: catalog(&folder)?,
            folder,
            _tree: tree,
        }))
    }

    /// Those that can be tracked.
    pub fn patterns(&self) -> Vec<Pattern> {
        let all = self
            .old
            .list()
            .entries
            .into_iter()
            .map(|entry| entry.pattern);
        all.filter(|it| it.format.why_untrackable().is_none())
            .collect()
    }

    /// Whether the folder still has a pattern of this one's name.
    pub fn has_successor(&self, old: &Pattern) -> bool {
        self.successor(&old.name).is_ok()
    }

    /// The patch from the updated project to a fresh one, which is empty if they are the same.
    /// `None` for an example whose run has to fail.
    pub fn compare(&self, example: &Example) -> Result<Option<Vec<u8>>> {
        if example.expectation(self.cx)?.has_to_fail() {
            return Ok(None);
        }
        let mut project = example.before(self.cx)?;
        project.tracks = true;
        let trial = project.run(example.pattern, &self.old, example.answers(self.cx)?)?;
        trial.outcome?;
        let mut runs = Vec::new();
        for (record, first) in self.update(&project, &trial.answers)? {
            fs::remove_file(&record.file).cannot("remove", &record.file)?;
            let mut recorded = record.answers();
            recorded.extend(first.secret);
            runs.push((
                record.run.origin.pattern,
                Supplied {
                    recorded,
                    ..Supplied::default()
                },
            ));
        }
        let (names, runs): (Vec<_>, Vec<_>) = runs.into_iter().unzip();
        let pattern = self.successor(names.first().unwrap_or(&example.pattern.name))?;
        let outcome = self.compare_with_fresh(&project, &pattern, example, &runs);
        // If a migration moves the user's own files, today's example has them in their new place.
        let same = Example::all(&pattern)
            .into_iter()
            .find(|it| it.name() == example.name());
        match same.filter(|_| !outcome.as_ref().is_ok_and(Vec::is_empty)) {
            Some(same) => self
                .compare_with_fresh(&project, &pattern, &same, &runs)
                .map(Some),
            None => outcome.map(Some),
        }
    }

    /// Updates each run, given by its answers, and returns its new record with those answers.
    fn update(&self, project: &Project, runs: &[Resolved]) -> Result<Vec<(Record, Resolved)>> {
        let (cx, root) = (&project.cx, project.root());
        let mut updated = Vec::new();
        let mut records = update::find_records(cx, root)?;
        for answers in runs {
            // A later run that repeats an earlier one has taken its place.
            let Some(at) = records.iter().position(|it| it.answers() == answers.plain) else {
                continue;
            };
            let mut record = records.remove(at);
            record.follow_folder(&self.folder);
            let request = Request::unattended(answers.secret.clone());
            let plan = project.open_plan(Settings::default())?;
            let mut updater = Updater::new(cx, &request, &self.new, plan.view(Access::own(root)))?;
            plan.finish(updater.plan(std::slice::from_ref(&record))).1?;
            if let Some(path) = updater.conflicts.paths.first() {
                let path = plan::shown(path, root);
                return Err(Error::failed(format!(
                    "the update has a conflict in {path}"
                )));
            }
            updated.push((record.file, answers.clone()));
        }
        let mut records = update::find_records(cx, root)?;
        let read_again = updated.into_iter().filter_map(|(file, answers)| {
            let at = records.iter().position(|record| record.file == file)?;
            Some((records.remove(at), answers))
        });
        match Vec::from_iter(read_again) {
            none if none.is_empty() => Err(Error::failed("its run leaves no record to update")),
            all => Ok(all),
        }
    }

    fn compare_with_fresh(
        &self,
        updated: &Project,
        pattern: &Pattern,
        start: &Example,
        runs: &[Supplied],
    ) -> Result<Vec<u8>> {
        let fresh_with = |seed: Seed| {
            let mut project = start.before(self.cx)?;
            project.seed = seed;
            let outcome = project.run(pattern, &self.new, runs.to_vec())?.outcome;
            outcome
                .map(|()| project)
                .map_err(|error| error.context("a fresh run fails"))
        };
        let fresh = fresh_with(Seed::default())?;
        let patch = updated.changes_to(&fresh)?.diff;
        if patch.is_empty() {
            return Ok(patch);
        }
        // An update draws its own random values, so a file that has any only has to be there.
        let random = fresh
            .changes_to(&fresh_with(Seed::default().derive("other"))?)?
            .changes;
        for change in random.iter().filter(|it| it.action == Action::Overwrite) {
            let own = updated
                .root()
                .join(plan::relative(&change.path, fresh.root()));
            if !own.is_symlink() && !change.path.is_symlink() {
                fs::copy(own, &change.path).ok();
            }
        }
        Ok(updated.changes_to(&fresh)?.diff)
    }

    fn successor(&self, name: &str) -> Result<Pattern> {
        let all = Vec::from_iter(self.new.list().entries.into_iter().map(|it| it.pattern));
        let found = match all.iter().find(|pattern| pattern.name == name) {
            Some(pattern) => Some(pattern.clone()),
            None => catalog::renamed(all, name)?,
        };
        found.ok_or_else(|| Error::failed(format!("there is no pattern `{name}` any more")))
    }
}
