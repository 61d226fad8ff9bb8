//! Writes the record of a run.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::edits::SharedEdits;
use super::inputs::{self, RecordedInputs};
use super::origins::Origins;
use super::record::{self, Record, RecordedEdit, TrackedRun, Version};
use super::repeat::{carry_over, find_owners};
use super::snapshot::{Given, Snapshot};
use super::{foreign, migrations, root, secrets};
use crate::answers::Supplied;
use crate::catalog::Catalog;
use crate::context::{Clock, Seed};
use crate::error::{Error, Result};
use crate::format::{Edit, Job, Pattern, Receipt, Update};
use crate::plan::{self, Access, Content, Past, Plan, View, Write};
use crate::text;

pub fn refuse_untrackable(pattern: &Pattern) -> Result<()> {
    match pattern.format.why_untrackable() {
        None => Ok(()),
        Some(reason) => Err(Error::usage(format!(
            "`{}` cannot be tracked: {reason}",
            pattern.full_name()
        ))
        .hint("a pattern.toml, a project template or a plain repository can be")),
    }
}

/// Tracks the runs of one plan.
pub struct Tracker<'a> {
    /// As an update would render it, so that the hashes agree.
    job: Job<'a>,
    plan: Rc<Plan>,
    view: View,
    origins: Origins<'a>,
    /// By project, read at the first need.
    projects: HashMap<PathBuf, Records>,
    /// The outputs that were there already, and whose paths depend on a secret.
    unlisted: Vec<PathBuf>,
}

/// The records of one project.
#[derive(Default)]
struct Records {
    earlier: Vec<Record>,
    new: Vec<NewRecord>,
    edits: SharedEdits,
}

struct NewRecord {
    record: Record,
    /// Those that it takes the place of.
    replaced: Vec<Record>,
    /// The outputs that are owed if they were skipped: all but those that are the user's anyway.
    pending: Vec<String>,
}

impl<'a> Tracker<'a> {
    pub fn new(job: &Job<'a>, catalog: &'a Catalog<'a>, plan: &Rc<Plan>) -> Self {
        Self {
            job: Job {
                dest: job.dest.clone(),
                argv: job.argv.clone(),
                update: Some(Update {
                    from: None,
                    foreign: None,
                }),
                ..*job
            },
            plan: Rc::clone(plan),
            view: plan.view(Access::own(&job.pattern.path)),
            origins: Origins::new(job.cx, catalog),
            projects: HashMap::new(),
            unlisted: Vec::new(),
        }
    }

    /// Makes the record of the run that has just filled `receipt`.
    pub fn track(&mut self, receipt: &Receipt, clock: &Clock, seed: &Seed) -> Result<()> {
        let past = &Arc::new(Past {
            inputs: self.plan.take_inputs(),
            ..Past::default()
        });
        let given = Given { clock, seed, past };
        let snapshot = Snapshot::replay(&self.job, &receipt.answers.borrow(), given)
            .map_err(|error| error.context("cannot track the run"))?;
        let before_edits = receipt.before_edits.take();
        if foreign::rendered_record(&snapshot, &self.job)?.is_some() {
            return Ok(());
        }
        let mut record = self.record(&snapshot, given)?;
        let outputs = snapshot.outputs.iter();
        for (path, _) in outputs.filter(|(_, it)| !it.is_users && !it.node.is_folder()) {
            if self.view.is_from_before(path) {
                let key = record.key(path);
                match record.run.outputs.contains_key(&key) {
                    true => record.upkeep.found.extend([key]),
                    false if path.starts_with(&record.project) => self.unlisted.push(path.clone()),
                    false => {}
                }
            }
        }
        self.add(record, &snapshot, &before_edits)
    }

    /// Makes the record of a past run, and nothing else.
    pub fn adopt(&mut self, answers: Supplied, clock: &Clock, seed: &Seed) -> Result<()> {
        let past = &Arc::default();
        let mut snapshot = Snapshot::take(&self.job, answers, Given { clock, seed, past })?;
        // The run did not find its own files.
        let outputs = snapshot.outputs.keys();
        let past = &Arc::new(Past {
            made: outputs
                .map(|it| plan::relative(it, self.job.start()))
                .collect(),
            ..Past::default()
        });
        let given = Given { clock, seed, past };
        snapshot = Snapshot::replay(&self.job, &snapshot.answers, given)?;
        let mut record = self.record(&snapshot, given)?;
        if !record.paths().any(|path| path.symlink_metadata().is_ok()) {
            let first = snapshot.outputs.keys().next();
            let first =
                first.map(|path| format!(", such as {}", plan::shown(path, &self.job.cx.cwd)));
            let message = format!(
                "none of the pattern's files is here{}",
                first.unwrap_or_default()
            );
            return Err(
                Error::usage(message).hint("give the answers and the --dest of the past run")
            );
        }
        if let Some((file, bytes)) = foreign::rendered_record(&snapshot, &self.job)? {
            let access = self.job.pattern.source.access.clone();
            return (self.view.with_access(access)).write(
                file,
                Content::Bytes(bytes),
                Write::default(),
            );
        }
        // The ref named the past version. Updates should not stay at it.
        if let Version::Remote(pin) = &mut record.run.origin.version {
            pin.stop_following();
        }
        self.add(record, &snapshot, &[])
    }

    /// Plans the records, once it is known which files the user has kept in place of the runs'.
    pub fn finish(mut self) -> Result<()> {
        if self.projects.is_empty() {
            return Ok(());
        }
        let skipped = self.plan.settle_skipped()?;
        if let Some(path) = self.unlisted.iter().find(|it| skipped.contains(*it)) {
            let hint = "move your file away, or let the run replace it";
            return Err(secrets::cannot_owe(self.job.cx, path).hint(hint));
        }
        let all = std::mem::take(&mut self.projects).into_values();
        for NewRecord {
            mut record,
            replaced,
            pending,
        } in all.flat_map(|records| records.new)
        {
            let is_skipped = |key: &&String| skipped.contains(&record.project.join(key));
            record.upkeep.owed.files = pending.iter().filter(is_skipped).cloned().collect();
            for old in replaced {
                carry_over(&old, &mut record);
                if old.file != record.file && self.view.link_stat(&old.file)?.is_some() {
                    self.view.remove(&old.file)?;
                }
            }
            record.write(&self.view)?;
        }
        Ok(())
    }

    fn record(&mut self, snapshot: &Snapshot, given: Given) -> Result<Record> {
        let (job, project) = (&self.job, self.project(snapshot));
        let seed = &Seed::default();
        let plain = (!snapshot.random.is_empty())
            .then(|| Snapshot::replay(job, &snapshot.answers, Given { seed, ..given }))
            .transpose()?;
        let origin = self.origins.of(job.pattern, &project, true)?;
        let dest = record::key(job.start(), &project);
        let mut run = TrackedRun::new(origin, dest, job.dest.is_some(), given.clock)?;
        run.set_answers(&snapshot.answers);
        run.migrations = migrations::all_of(job.pattern, &snapshot.used, &run.migrations);
        run.inputs = RecordedInputs::of(job.cx, &snapshot.inputs);
        run.edits = snapshot.recorded_edits(&project, plain.as_ref());
        let mut folders = BTreeSet::new();
        for (path, hash) in snapshot.hashes(plain.as_ref())? {
            if path.starts_with(&project) {
                run.outputs.insert(record::key(&path, &project), hash);
                let above = path.ancestors().skip(1).take_while(|it| *it != project);
                folders.extend(above.map(Path::to_owned));
            }
        }
        let is_new = |folder: &Path| folder != project && self.view.is_planned(folder);
        folders.retain(|folder| is_new(folder) && !folder.parent().is_some_and(is_new));
        run.made = folders.iter().map(|it| record::key(it, &project)).collect();
        if run.levels_above() > 0 {
            run.root = project
                .file_name()
                .map(|name| name.to_string_lossy().into());
        }
        let file = record::folder_of(&project).join(file_name(&run, 0));
        let used = Origins::of_other_sources(job.pattern, &snapshot.used);
        for pattern in &used {
            run.uses.push(self.origins.of(pattern, &project, false)?);
        }
        if !self.view.is_dry_run() {
            inputs::save(job.cx, &snapshot.inputs)?;
            let origins = [&run.origin].into_iter().chain(&run.uses);
            for (pattern, origin) in [job.pattern].into_iter().chain(used).zip(origins) {
                self.origins.keep(pattern, origin, &file)?;
            }
        }
        Ok(Record::new(file, &project, run))
    }

    /// The project that holds the run's files. Outside any project, that may be a folder which the
    /// run makes.
    fn project(&self, snapshot: &Snapshot) -> PathBuf {
        let (cx, pattern, dest) = (self.job.cx, self.job.pattern, self.job.start());
        let is_template = pattern.format.files().is_project_template;
        let is_new = |folder: &Path| !folder.exists() || self.view.is_planned(folder);
        let made = root::only_folder(snapshot, dest).filter(|folder| {
            root::is_project(folder, pattern, &snapshot.answers.plain)
                && (is_template || (is_new(folder) && !is_new(dest)))
        });
        // A command may have made a repository of the new folder.
        let start = made.unwrap_or_else(|| dest.to_owned());
        plan::project_root(cx, &start).unwrap_or(start)
    }

    /// Gives `record` its file and the owners of its edits. It takes the place of the records of
    /// earlier runs that made the same files.
    fn add(
        &mut self,
        mut record: Record,
        snapshot: &Snapshot,
        before_edits: &[(Edit, String)],
    ) -> Result<()> {
        if !self.projects.contains_key(&record.project) {
            let mut records = Records {
                earlier: record::read_all(&record.project)?,
                ..Records::default()
            };
            for old in &records.earlier {
                records.edits.add(&old.file, &old.run.edits);
            }
            self.projects.insert(record.project.clone(), records);
        }
        let records = self.projects.entry(record.project.clone()).or_default();
        // What another run wrote is not the user's.
        record.upkeep.found.retain(|key| {
            let mut all = (records.earlier.iter()).chain(records.new.iter().map(|it| &it.record));
            !all.any(|it| it.run.outputs.contains_key(key) && !it.upkeep.found.contains(key))
        });
        let run = &record.run;
        let is_replaced = |old: &Record| {
            let (ours, theirs) = (&run.outputs, &old.run.outputs);
            let is_repeat = (&old.run.answers, &old.run.dest) == (&run.answers, &run.dest)
                && (theirs.is_empty() || theirs.keys().any(|key| ours.contains_key(key)));
            let has_same_files =
                || !ours.is_empty() && theirs.keys().eq(ours.keys()) && old.run.edits.is_empty();
            (is_repeat || has_same_files()) && old.run.name() == run.name()
        };
        let mut replaced = Vec::from_iter(records.earlier.extract_if(.., |it| is_replaced(it)));
        for old in records.new.extract_if(.., |it| is_replaced(&it.record)) {
            replaced.extend([old.record].into_iter().chain(old.replaced));
        }
        let is_free = |file: &PathBuf| {
            let mut all = records
                .earlier
                .iter()
                .chain(records.new.iter().map(|it| &it.record));
            all.all(|other| other.file.as_os_str() != file.as_os_str())
        };
        let mut names = (0..).map(|count| record.file.with_file_name(file_name(run, count)));
        let file = replaced.first().map(|old| old.file.clone());
        record.file = file.or_else(|| names.find(is_free)).unwrap_or_default();
        find_owners(&mut record, before_edits, &records.edits, &replaced);
        records.edits.add(&record.file, &record.run.edits);
        let edits = std::mem::take(&mut record.run.edits).into_iter();
        record.run.edits = edits.map(RecordedEdit::stored).collect();
        let is_patterns = |key: &&String| !snapshot.outputs[&record.project.join(key)].is_users;
        let pending = record
            .run
            .outputs
            .keys()
            .filter(is_patterns)
            .cloned()
            .collect();
        records.new.push(NewRecord {
            record,
            replaced,
            pending,
        });
        Ok(())
    }
}

/// Teammates who make the same run get the same name. `count` tells apart the runs that started
/// with the same answers.
fn file_name(run: &TrackedRun, count: usize) -> String {
    let name = run.name();
    let identity = format!(
        "{name}\0{}\0{}{}",
        run.dest,
        run.answers,
        "\0".repeat(count)
    );
    let identity = text::hex(&Sha256::digest(identity)[..5]);
    format!("{}-{identity}.toml", record::readable(&name))
}
