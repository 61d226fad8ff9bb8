//! Renders the run of a record again, with one version of its pattern.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::record::Record;
use super::root;
use super::snapshot::{Given, Snapshot};
use crate::answers::{Resolved, Supplied};
use crate::context::{Context, Seed};
use crate::error::{Error, Result};
use crate::format::{Finder, Job, Pattern, PatternSource, Revision, Update};
use crate::plan::{self, Past};

/// One version of a pattern, and of each pattern that it is known to use.
#[derive(Clone)]
pub struct Patterns {
    pub main: Pattern,
    /// Each with the name that the record has for it.
    pub used: Vec<(String, Pattern)>,
}

#[derive(Clone)]
pub struct Rerun<'a> {
    pub cx: &'a Context,
    /// For what the record does not know to be used.
    pub finder: &'a dyn Finder,
    pub record: &'a Record,
    pub patterns: Patterns,
    /// The version that migrations start from, if it is a commit that can be had.
    pub from: Option<Revision>,
    pub past: Arc<Past>,
}

impl Rerun<'_> {
    /// Asks what `answers` leave open.
    pub fn ask(&self, answers: Supplied, seed: &Seed) -> Result<Snapshot> {
        self.render(&self.record.project, seed, |job, given| {
            Snapshot::take(job, answers, given)
        })
    }

    pub fn replay(&self, answers: &Resolved, seed: &Seed) -> Result<Snapshot> {
        self.render(&self.record.project, seed, |job, given| {
            Snapshot::replay(job, answers, given)
        })
    }

    /// Has `take` render the run as if its project were `folder`. The result has the real paths.
    pub fn render(
        &self,
        folder: &Path,
        seed: &Seed,
        take: impl FnOnce(&Job, Given) -> Result<Snapshot>,
    ) -> Result<Snapshot> {
        let (record, pattern) = (self.record, &self.patterns.main);
        let makes_project = record.run.levels_above() > 0;
        // A run that made the project's folder is rendered inside it, in a folder that is not
        // there. So it cannot read above the project, and the project may have been renamed.
        let dest = match makes_project {
            true => folder.join(".pat-update"),
            false => plan::normalize(&folder.join(&record.run.dest)),
        };
        let cx = &Context {
            cwd: dest.clone(),
            ..self.cx.clone()
        };
        let mut foreign = record.foreign.as_ref().map(|it| it.content.clone());
        if let Some(foreign) = &mut foreign {
            foreign.file = folder.join(record.key(&record.file));
        }
        let job = Job {
            cx,
            pattern,
            finder: &Pinned {
                used: self.patterns.used.clone(),
                others: self.finder.detached(),
            },
            dest: record.run.dest_given.then(|| dest.clone()),
            argv: vec![pattern.full_name()],
            update: Some(Update {
                from: self.from.as_ref(),
                foreign: foreign.as_ref(),
            }),
        };
        let given = Given {
            clock: &record.run.clock(),
            seed,
            past: &self.past,
        };
        let mut snapshot = take(&job, given)?;
        let mut top = folder.to_owned();
        if makes_project {
            top = self.project_folder(&snapshot, &dest)?;
            snapshot.root = top.file_name().map(|name| name.to_string_lossy().into());
        }
        Ok(snapshot.relocate(|path| match path.strip_prefix(&top) {
            Ok(_) if top == record.project => Some(path.to_owned()),
            Ok(way) => Some(plan::normalize(&record.project.join(way))),
            Err(_) => None,
        }))
    }

    /// The folder in `dest` that stands for the project.
    fn project_folder(&self, snapshot: &Snapshot, dest: &Path) -> Result<PathBuf> {
        let recorded = self.record.run.root.as_deref();
        let is_project = |folder: &PathBuf| {
            recorded.is_none_or(|name| folder.ends_with(name))
                || root::is_project(folder, &self.patterns.main, &snapshot.answers.plain)
        };
        let found = root::only_folder(snapshot, dest).filter(is_project);
        found.ok_or_else(|| {
            let message = "the run made the project's folder, and this version writes outside that";
            Error::failed(message).hint(
                "remove the record, and `pat update --adopt` the run with the --dest that it has now",
            )
        })
    }
}

/// Finds the versions that an update has chosen, rather than those of today's lock.
struct Pinned {
    used: Vec<(String, Pattern)>,
    others: Box<dyn Finder>,
}

impl Finder for Pinned {
    fn find(&self, name: &str) -> Result<Pattern> {
        let known = |name: &str| {
            // It may have been renamed.
            let is_named = |it: &&(String, Pattern)| {
                it.0 == name || (it.1.source.prefixed && it.1.full_name() == name)
            };
            Some(self.used.iter().find(is_named)?.1.clone())
        };
        if let Some(pattern) = known(name) {
            return Ok(pattern);
        }
        let pattern = self.others.find(name)?;
        Ok(known(&pattern.full_name()).unwrap_or(pattern))
    }

    fn find_in_source(&self, source: &Arc<PatternSource>, name: &str) -> Option<Pattern> {
        self.others.find_in_source(source, name)
    }

    fn detached(&self) -> Box<dyn Finder> {
        Box::new(Self {
            used: self.used.clone(),
            others: self.others.detached(),
        })
    }
}
