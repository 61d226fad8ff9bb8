//! Adds the update of each record to one plan.
//!
//! First each record gets its `Step`: `newest` renders the version to go to, and `recorded` the one
//! that the project has. Only when all are known does `changes` plan what follows from them, since
//! records share files and edits. `status` and `removal` need only the recorded side.

mod as_recorded;
mod changes;
mod follow;
mod migrate;
mod newest;
mod prepare;
mod recorded;
mod removal;
mod status;

use std::cell::LazyCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::commands::{Pending, Runner};
use super::conflicts::Conflicts;
use super::edits::{self, SharedEdits};
use super::files::FileChange;
use super::foreign::Updated;
use super::markers::refuse_markers;
use super::merge::Side;
use super::migrations::{Due, MigrationMoves, Unfinished};
use super::moves::UntrackedFiles;
use super::origins::Origins;
use super::project::Project;
use super::record::{self, Record, RecordedEdit, TrackedRun};
use super::skip::Skipped;
use super::snapshot::Output;
use super::versions::Versions;
use crate::answers::{Answers, Supplied};
use crate::catalog::{Catalog, Selection};
use crate::context::{Context, Seed};
use crate::error::{Error, Place, Result};
use crate::format::Revision;
use crate::plan::{Access, ConflictResolver, View};
pub use status::Drift;

/// What the command line says about an update.
pub struct Request {
    pub selection: Selection,
    /// Whether each remote's ref moves to the newest release.
    pub latest: bool,
    /// New answers. They replace the recorded ones.
    pub answers: Supplied,
    /// The side that wins each conflict.
    pub winner: Option<Side>,
    /// Globs, from the current folder, for files that are the project's own from now on.
    pub skip: Vec<String>,
    /// Whether the pattern's files that the project lacks are written again.
    pub restores: bool,
    /// Off for `--no-commands`.
    pub commands: bool,
    /// Makes what asks the user about hooks that are not trusted.
    pub resolver: fn(&Context) -> Option<Box<dyn ConflictResolver>>,
}

impl Request {
    /// An update of a folder that the user trusts, with no commands and no new answers but `secrets`.
    pub fn unattended(secrets: Answers) -> Self {
        let mut answers = Supplied::default();
        answers.file.answers = secrets;
        Self {
            selection: Selection {
                trust: true,
                ..Selection::default()
            },
            latest: false,
            answers,
            winner: None,
            skip: Vec::new(),
            restores: false,
            commands: false,
            resolver: |_| None,
        }
    }
}

/// One record's line in `--check`.
pub struct Status {
    pub name: String,
    pub file: PathBuf,
    pub version: String,
    pub newest: String,
    /// A release that is newer still, and that the ref does not allow.
    pub latest: Option<String>,
}

/// What takes the project from one version of a record's run to another.
struct Step {
    record: Record,
    /// The run once it is updated, but for its outputs and edits.
    next: TrackedRun,
    files: FileChange,
    old_edits: Vec<RecordedEdit>,
    new_edits: Vec<RecordedEdit>,
    skipped: Skipped,
    /// Those of the pattern.
    access: Access,
    source: PathBuf,
    /// The pattern's folder.
    templates: PathBuf,
    migrations: Vec<Due>,
    /// Their commands, once their file steps are planned.
    unfinished: Unfinished,
    /// The commands that earlier updates owe.
    owed_commands: Vec<Pending>,
    /// Those that are to run if the pattern changes something.
    commands: Vec<Pending>,
    /// The version that the migrations among them start from.
    since: Option<Revision>,
    messages: Vec<String>,
    /// What goes into the record of another tool.
    foreign: Option<Updated>,
}

pub struct Updater<'a> {
    cx: &'a Context,
    request: &'a Request,
    catalog: &'a Catalog<'a>,
    /// With pat's own rights.
    view: View,
    versions: Versions<'a>,
    origins: Origins<'a>,
    /// Shared by the old and the new version, so that their random values agree.
    seed: Seed,
    /// The paths that a changed answer has moved outputs to.
    new_places: BTreeSet<PathBuf>,
    /// What the patterns have to say once the update is applied.
    pub messages: Vec<String>,
    /// What migrations say. That is due with their files, also if a command fails.
    release_notes: Vec<String>,
    pub statuses: Vec<Status>,
    pub conflicts: Conflicts<'a>,
    /// The commands that earlier updates did not get to succeed, and those of migrations.
    pub owed_commands: Vec<String>,
    /// Those that this update leaves to the next.
    pub left_to_run: Vec<String>,
    /// The records and locks, which change even if none of the user's files does.
    pub own_files: BTreeSet<PathBuf>,
}

impl<'a> Updater<'a> {
    pub fn new(
        cx: &'a Context,
        request: &'a Request,
        catalog: &'a Catalog<'a>,
        view: View,
    ) -> Result<Self> {
        Ok(Self {
            cx,
            request,
            catalog,
            view,
            versions: Versions::new(cx, &request.selection, request.latest),
            origins: Origins::new(cx, catalog),
            seed: Seed::random()?,
            new_places: BTreeSet::new(),
            messages: Vec::new(),
            release_notes: Vec::new(),
            statuses: Vec::new(),
            left_to_run: Vec::new(),
            conflicts: Conflicts::new(cx, request.winner),
            owed_commands: Vec::new(),
            own_files: BTreeSet::new(),
        })
    }

    pub fn plan(&mut self, records: &[Record]) -> Result<()> {
        refuse_markers(self.cx, records.iter().flat_map(Record::paths))?;
        let mut steps = Vec::new();
        for record in records {
            steps.extend(self.step(record).map_err(|error| blame(error, record))?);
        }
        self.take(steps)
    }

    /// To be called once the plan has been applied.
    pub fn move_own_pins(&self) -> Result<()> {
        self.versions.fetches.move_own_pins()
    }

    /// Plans the files and records of `steps`, then runs their commands.
    fn take(&mut self, mut steps: Vec<Step>) -> Result<()> {
        steps.iter_mut().for_each(Step::follow_earlier_moves);
        self.migrate(&mut steps)?;
        let (mut projects, mut moves) = (HashMap::new(), MigrationMoves::default());
        for root in BTreeSet::from_iter(steps.iter().map(|it| it.record.project.clone())) {
            let project = self.survey(&root, &mut steps, &moves)?;
            projects.insert(root, project);
        }
        // All files come before any edit, since one record may move a file that another edits.
        let mut outcomes = Vec::new();
        for step in &steps {
            if let Some(project) = projects.get_mut(&step.record.project) {
                let outcome = self.change_files(step, project);
                outcomes.push(outcome.map_err(|it| blame(it, &step.record))?);
            }
        }
        moves.0.extend(outcomes.iter().flat_map(|it| it.renames()));
        if !moves.0.is_empty() {
            for step in &mut steps {
                step.follow_moves(&moves, &self.view)?;
            }
            for (root, project) in &mut projects {
                let restored = std::mem::take(&mut project.restored);
                *project = Project {
                    restored,
                    ..self.survey(root, &mut steps, &moves)?
                };
            }
        }
        let mut done = Vec::new();
        for (mut step, outcome) in steps.into_iter().zip(outcomes) {
            let (record, unfinished) = (step.record.clone(), std::mem::take(&mut step.unfinished));
            if let Some(project) = projects.get_mut(&record.project) {
                let changed = self
                    .change_edits(step, &outcome, project)
                    .map_err(|it| blame(it, &record))?;
                done.push((record, changed, unfinished));
            }
        }
        self.own_files
            .extend(self.versions.fetches.plan_locks(&self.view)?);
        // A command may commit the project, so the records come first.
        for (before, (next, ..), _) in &done {
            self.write(before, next)?;
        }
        let mut runner = Runner::default();
        let waits = !self.conflicts.paths.is_empty();
        for (_, (mut next, commands, since), mut unfinished) in done {
            let others = Vec::from_iter(commands.iter().map(|it| it.line.clone()));
            let commands = Vec::from_iter(unfinished.commands.drain(..).chain(commands));
            let lines = Vec::from_iter(commands.iter().map(|it| it.line.clone()));
            let owed = match waits {
                true => lines.clone(),
                false => runner.run(self.cx, commands, &self.view)?,
            };
            let mut owed = if self.request.commands { owed } else { lines };
            for line in owed.iter().filter(|_| waits) {
                let note =
                    format!("once the conflicts are resolved, `pat update` will run: {line}");
                self.cx.console.note(&note);
            }
            if !owed.is_empty() {
                self.left_to_run.extend(owed.iter().cloned());
                next.upkeep.owed.migrations = unfinished.settle(&mut owed, &others);
                (next.upkeep.owed.commands, next.upkeep.owed.since) = (owed, since);
                next.write(&self.view)?;
            }
        }
        for note in std::mem::take(&mut self.release_notes) {
            let console = self.cx.console;
            match &runner.failure {
                _ if self.view.is_dry_run() => {
                    console.note(&format!("would say: {}", note.trim_end()))
                }
                Some(_) => console.say(&format!("{}\n", note.trim_end())),
                None => self.messages.push(note),
            }
        }
        let hint = "the next `pat update` runs it again, and those after it";
        runner.failure.map_or(Ok(()), |error| Err(error.hint(hint)))
    }

    fn write(&mut self, before: &Record, next: &Record) -> Result<()> {
        self.own_files.insert(next.own_file().to_owned());
        let is_same = (&before.run, &before.upkeep) == (&next.run, &next.upkeep);
        // A step's record has the new globs already.
        match is_same && self.request.skip.is_empty() {
            true => Ok(()),
            false => next.write(&self.view),
        }
    }

    /// What the records of the project at `root` have, before and after `steps`. The edits of the
    /// other records follow `moves`.
    fn survey(
        &mut self,
        root: &Path,
        steps: &mut [Step],
        moves: &MigrationMoves,
    ) -> Result<Project> {
        let mut steps = Vec::from_iter(steps.iter_mut().filter(|it| it.record.project == root));
        let updated = HashSet::<&PathBuf>::from_iter(steps.iter().map(|it| &it.record.file));
        let others = record::read_all_but(root, |file| updated.contains(file))?;
        let edited = steps
            .iter()
            .flat_map(|it| it.old_edits.iter().chain(&it.new_edits));
        let edited = HashSet::<String>::from_iter(edited.map(|edit| edit.path.clone()));
        let (mut wanted, mut named) = (HashSet::new(), HashSet::new());
        let (mut wanted_edits, mut applied_edits) = <(SharedEdits, SharedEdits)>::default();
        let mut templates = HashMap::<PathBuf, Vec<_>>::new();
        for step in &steps {
            let is_kept = |old: &&RecordedEdit| {
                (step.new_edits.iter()).any(|it| (&it.path, &it.step) == (&old.path, &old.step))
            };
            let changed = step.old_edits.iter().filter(|it| !is_kept(it));
            templates.extend(changed.map(|edit| (root.join(&edit.path), Vec::new())));
        }
        let text_of = |output: &Output| output.text().filter(|_| !output.is_users).map(Some);
        for mut other in others {
            self.follow_in_other(moves, &mut other)?;
            // A patch shows the lines around an edit, which may hold another run's secret.
            crate::update::secrets::hide_files(self.cx, &other);
            let rendered = LazyCell::new(|| self.render_offline(&other));
            for (file, texts) in &mut templates {
                if other.run.outputs.contains_key(&other.key(file)) {
                    texts.extend(match &*rendered {
                        Some(run) => run.snapshot.outputs.get(file).and_then(text_of),
                        None => Some(None),
                    });
                }
            }
            wanted.extend(other.output_paths());
            named.extend(other.paths());
            let is_hidden = |it: &RecordedEdit| it.step.is_none() && edited.contains(&it.path);
            let edits = match other.run.edits.iter().any(is_hidden) {
                true => recorded::edits(&other, rendered.as_ref()),
                false => other.run.edits.clone(),
            };
            wanted_edits.add(&other.file, &edits);
            applied_edits.add(&other.file, &edits);
        }
        for step in &steps {
            for (file, texts) in &mut templates {
                texts.extend(step.files.new.get(file).and_then(text_of));
            }
            wanted.extend(step.files.new.keys().cloned());
            named.extend(step.record.paths().chain([step.source.clone()]));
            named.extend(step.files.old.keys().chain(step.files.new.keys()).cloned());
            wanted_edits.add(&step.record.file, &step.new_edits);
            applied_edits.add(&step.record.file, &step.old_edits);
        }
        for step in &mut steps {
            edits::settle_unknown(&mut step.old_edits, &step.record.file, &applied_edits);
        }
        Ok(Project {
            wanted,
            restored: HashSet::new(),
            templates,
            untracked: UntrackedFiles::new(root, named),
            wanted_edits,
            applied_edits,
        })
    }
}

fn blame(error: Error, record: &Record) -> Error {
    let error = error.context(format_args!("cannot update {}", record.run.name()));
    error.at(Place::file(&record.file))
}
