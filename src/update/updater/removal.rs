//! Takes runs out of the project. Each is a step whose new side is empty.

use std::collections::BTreeSet;

use super::as_recorded::AsRecorded;
use super::{Step, Updater};
use crate::answers::{Answers, Supplied};
use crate::error::{Error, Kind, Place, Result};
use crate::plan::{Access, Action};
use crate::update::files::FileChange;
use crate::update::markers::refuse_markers;
use crate::update::record::{Record, RecordedEdit};
use crate::update::rerun::Patterns;
use crate::update::secrets::hide_files;
use crate::update::skip::{Skipped, users_files};

impl Updater<'_> {
    /// Plans that the files, edits and records of `records` go. They are oldest first.
    pub fn remove(&mut self, records: &[Record]) -> Result<()> {
        self.conflicts.hint = None;
        let mut steps = Vec::<Step>::new();
        for record in records {
            let mut step = self.removal(record).map_err(|it| blame(it, record))?;
            // An edit that several of them have is in its file only once.
            for older in steps
                .iter()
                .filter(|it| it.record.project == record.project)
            {
                let has = |edit: &RecordedEdit| {
                    (older.old_edits.iter())
                        .any(|it| (&it.path, &it.step) == (&edit.path, &edit.step))
                };
                step.old_edits.retain(|edit| !has(edit));
            }
            steps.push(step);
        }
        steps.reverse();
        steps.iter().for_each(|it| hide_files(self.cx, &it.record));
        for root in BTreeSet::from_iter(steps.iter().map(|it| it.record.project.clone())) {
            let mut project = self.survey(&root, &mut steps, &Default::default())?;
            // All edits go first: a file that one run wrote and another edited is then unedited.
            let mut file_steps = Vec::new();
            let mut edit_steps =
                Vec::from_iter(steps.extract_if(.., |it| it.record.project == root));
            for step in &mut edit_steps {
                file_steps.push(Step {
                    files: std::mem::take(&mut step.files),
                    ..Step::empty(step.record.clone(), step.access.clone())
                });
            }
            for step in edit_steps.into_iter().chain(file_steps) {
                let record = step.record.clone();
                (self.change_files(&step, &mut project))
                    .and_then(|outcome| self.change_edits(step, &outcome, &mut project))
                    .map_err(|it| blame(it, &record))?;
            }
        }
        records.iter().try_for_each(|it| it.remove(&self.view))
    }

    fn removal(&mut self, record: &Record) -> Result<Step> {
        let AsRecorded {
            record,
            mut files,
            mut edits,
            access,
            has_secret_paths,
            doubt,
        } = self.as_recorded(record, Self::secrets)?;
        if let Some(doubt) = doubt.filter(|_| self.conflicts.winner.is_none()) {
            return Err(Error::usage(&doubt.message)
                .hint("give the one that your files have; --keep-edits leaves what holds it"));
        } else if has_secret_paths {
            return Err(
                Error::usage("the names of some of its files depend on a secret")
                    .hint("give it as PAT_ANSWER_NAME, or run this at a terminal"),
            );
        }
        let is_users = users_files(&record)?;
        let path_of = |edit: &RecordedEdit| record.project.join(&edit.path);
        let mut kept = Vec::from_iter(edits.extract_if(.., |it| is_users(&path_of(it))));
        if self.conflicts.winner.is_some() {
            kept.extend(edits.extract_if(.., |it| it.step.is_none()));
        }
        refuse_markers(self.cx, edits.iter().map(path_of))?;
        let skipped = files.extract_if(.., |path, _| is_users(path));
        let skipped = Vec::from_iter(skipped.map(|(path, _)| record.place_of(&path)));
        for path in kept.iter().map(path_of).chain(skipped) {
            if path.is_file() {
                self.view.report(&path, Action::Keep)?;
            }
        }
        // A record grants no trust.
        let trusted = self.request.selection.trust;
        let access = access.unwrap_or_else(|| Access {
            trusted,
            trusts_all: trusted,
            how_to_trust: "if you trust the record, run again with --trust".into(),
            ..Access::own(&record.file)
        });
        Ok(Step {
            files: FileChange {
                old: files,
                ..FileChange::default()
            },
            old_edits: edits,
            ..Step::empty(record.clone(), access)
        })
    }

    /// From the environment or the terminal. `None` if they are not to be had.
    fn secrets(&self, record: &Record, patterns: &Patterns) -> Result<Option<Answers>> {
        let supplied = Supplied {
            recorded: record.answers(),
            needs_secrets: true,
            ..self.request.answers.clone()
        };
        let rerun = self.rerun(record, patterns.clone(), None);
        match rerun.ask(supplied, &self.seed) {
            Err(error) if error.kind == Kind::Usage => Ok(None),
            asked => Ok(Some(asked?.answers.secret)),
        }
    }
}

impl Step {
    /// One that changes nothing.
    fn empty(record: Record, access: Access) -> Self {
        Self {
            next: record.run.clone(),
            record,
            files: FileChange::default(),
            old_edits: Vec::new(),
            new_edits: Vec::new(),
            skipped: Skipped::default(),
            source: access.source_root.clone(),
            templates: access.source_root.clone(),
            migrations: Vec::new(),
            unfinished: Default::default(),
            access,
            owed_commands: Vec::new(),
            commands: Vec::new(),
            since: None,
            messages: Vec::new(),
            foreign: None,
        }
    }
}

fn blame(error: Error, record: &Record) -> Error {
    let error = error.context(format_args!("cannot remove {}", record.run.name()));
    error.at(Place::file(&record.file))
}
