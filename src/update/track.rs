//! Writes the record of a run.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::record::{self, Record, TrackedRun, Version};
use super::snapshot::Snapshot;
use super::{foreign, local};
use crate::answers::Supplied;
use crate::catalog::Catalog;
use crate::context::{Clock, Seed};
use crate::edit::Merge;
use crate::error::{Error, Result};
use crate::format::{Edit, EditKind, Job, Pattern, Receipt};
use crate::os::Slashed;
use crate::plan::{self, Access, Content, View, Write};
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
    job: &'a Job<'a>,
    catalog: &'a Catalog<'a>,
    view: View,
    /// The digest of a source that is a folder.
    digest: OnceCell<String>,
    /// The records that were there before this plan, read at the first need.
    earlier: RefCell<Option<Vec<Record>>>,
}

impl<'a> Tracker<'a> {
    pub fn new(job: &'a Job<'a>, catalog: &'a Catalog<'a>, view: &View) -> Self {
        Self {
            job,
            catalog,
            view: view.with_access(Access::own(&job.pattern.path)),
            digest: OnceCell::new(),
            earlier: RefCell::default(),
        }
    }

    /// Plans the record of the run that has just filled `receipt`.
    pub fn track(&self, receipt: &Receipt, clock: &Clock, seed: Seed) -> Result<()> {
        let snapshot = Snapshot::replay(self.job, &receipt.answers.borrow(), clock, seed)
            .map_err(|error| error.context("cannot track the run"))?;
        if foreign::rendered_record(&snapshot, self.job)?.is_some() {
            return Ok(());
        }
        let mut already_there = receipt.already_there.take();
        let merged_before = snapshot.edits.iter().filter(|edit| had_merged_keys(edit));
        already_there.extend(merged_before.map(|edit| edit.path.clone()));
        let record = self.record(&snapshot, &already_there, clock)?;
        self.write(record)
    }

    /// Plans the record of a past run, and nothing else.
    pub fn adopt(&self, answers: Supplied, clock: &Clock, seed: Seed) -> Result<()> {
        let snapshot = Snapshot::take(self.job, answers, clock, seed)?;
        let mut record = self.record(&snapshot, &BTreeSet::new(), clock)?;
        let is_there = |path: &String| record.project.join(path).symlink_metadata().is_ok();
        if !record.run.paths().any(is_there) {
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
        if let Some((file, bytes)) = foreign::rendered_record(&snapshot, self.job)? {
            let access = self.job.pattern.source.access.clone();
            return (self.view.with_access(access)).write(
                file,
                Content::Bytes(bytes),
                Write::default(),
            );
        }
        // The ref named the past version. Updates should not stay at it.
        if let Version::Remote(pin) = &mut record.run.version {
            pin.reference = None;
        }
        self.write(record)
    }

    fn record(
        &self,
        snapshot: &Snapshot,
        already_there: &BTreeSet<PathBuf>,
        clock: &Clock,
    ) -> Result<Record> {
        let job = self.job;
        let project = self.project(snapshot);
        let key = |path: &Path| {
            path.starts_with(&project)
                .then(|| record::key(path, &project))
        };
        let hashes = snapshot.hashes()?.into_iter();
        let now = clock.now()?;
        let mut run = TrackedRun {
            pattern: job.pattern.name.clone(),
            source: job.pattern.source.name.clone(),
            format: job.pattern.format.name().to_owned(),
            dest: record::key(job.start(), &project),
            dest_given: job.dest.is_some(),
            time: now.timestamp(),
            utc_offset: now.offset().seconds(),
            edited: snapshot.edited().filter_map(key).collect(),
            already_there: already_there.iter().filter_map(|path| key(path)).collect(),
            version: self.version(&project)?,
            answers: toml::Table::new(),
            outputs: hashes
                .filter_map(|(path, hash)| Some((key(&path)?, hash)))
                .collect(),
            moved: Default::default(),
        };
        run.set_answers(&snapshot.answers.plain);
        run.already_there.retain(|path| run.edited.contains(path));
        let file = record::folder_of(&project).join(file_name(&run));
        Ok(Record {
            file,
            project,
            run,
            foreign: None,
        })
    }

    /// The project that holds the run's files. A new folder outside any project is its own.
    fn project(&self, snapshot: &Snapshot) -> PathBuf {
        let (cx, dest) = (self.job.cx, self.job.start());
        let edited = snapshot.edits.iter().map(|edit| &edit.path);
        let paths = Vec::from_iter(snapshot.outputs.keys().chain(edited));
        let first = paths
            .first()
            .and_then(|path| path.strip_prefix(dest).ok()?.iter().next());
        let top = first.map(|name| dest.join(name)).filter(|top| {
            paths
                .iter()
                .all(|path| path.starts_with(top) && *path != top)
        });
        let is_template = self.job.pattern.format.files().is_project_template;
        let is_new = |folder: &Path| !folder.exists() || self.view.is_planned(folder);
        match top {
            // A command may have made a repository of the new folder.
            Some(top) if is_template || (is_new(&top) && !is_new(dest)) => {
                plan::project_root(cx, &top).unwrap_or(top)
            }
            _ => plan::project_root(cx, dest).unwrap_or_else(|| dest.to_owned()),
        }
    }

    fn version(&self, project: &Path) -> Result<Version> {
        let (cx, source) = (self.job.cx, &self.job.pattern.source);
        if let Some(remote) = self.catalog.remote_of(self.job.pattern) {
            let mut pin = remote.pin(cx)?.ok_or_else(|| {
                Error::failed(format!(
                    "`{}` was changed or removed during the run",
                    remote.alias
                ))
            })?;
            // A commit has no newer version, so updates follow the default ref instead.
            let commit = pin.revision().to_owned();
            pin.reference = pin
                .reference
                .filter(|reference| reference.len() < 7 || !commit.starts_with(reference));
            return Ok(Version::Remote(pin));
        }
        let digest = match self.digest.get() {
            Some(digest) => digest,
            None => {
                let digest = local::digest(&source.path)?;
                self.digest.get_or_init(|| digest)
            }
        };
        if !self.view.is_dry_run() {
            local::save(cx, &source.path, digest)?;
        }
        let path = if source.name == "local" && source.path.starts_with(project) {
            Some(record::key(&source.path, project))
        } else {
            (self.catalog.is_ad_hoc()).then(|| source.path.slashed().into_owned())
        };
        let digest = digest.clone();
        Ok(Version::Folder { path, digest })
    }

    /// Writes `record` in place of those of earlier runs that made the same files.
    fn write(&self, mut record: Record) -> Result<()> {
        let mut earlier = self.earlier.borrow_mut();
        let earlier = match &mut *earlier {
            Some(earlier) => earlier,
            none => none.insert(record::read_all(&record.project)?),
        };
        let run = &record.run;
        let is_replaced = |old: &mut Record| {
            old.file == record.file
                || (old.run.name() == run.name()
                    && !run.outputs.is_empty()
                    && old.run.outputs.keys().eq(run.outputs.keys())
                    && old.run.edited.is_empty())
        };
        for old in Vec::from_iter(earlier.extract_if(.., is_replaced)) {
            if old.file != record.file {
                self.view.remove(&old.file)?;
                continue;
            }
            // The run was repeated, so what it found in the project's files was its own.
            record.run.already_there = old.run.already_there;
            if old.run.outputs == record.run.outputs {
                (record.run.time, record.run.utc_offset) = (old.run.time, old.run.utc_offset);
            }
        }
        if let (Version::Remote(pin), Some(remote)) = (
            &record.run.version,
            self.catalog.remote_of(self.job.pattern),
        ) {
            remote.keep_cached(self.job.cx, pin, &record.file);
        }
        record.write(&self.view)
    }
}

/// Whether the file on disk has keys of a `merge` step. After a command it has the run's own, which
/// errs on the safe side.
fn had_merged_keys(edit: &Edit) -> bool {
    let EditKind::Merge { value, rules } = &edit.kind else {
        return false;
    };
    let merge =
        text::read_with_encoding(&edit.path).and_then(|(text, _)| Merge::open(&text, &edit.path));
    merge.is_ok_and(|merge| matches!(merge.overlaps(value.clone(), rules), Ok(true)))
}

/// The same pattern, destination and answers give the same name.
fn file_name(run: &TrackedRun) -> String {
    let name = run.name();
    let identity = Sha256::digest(format!("{name}\0{}\0{}", run.dest, run.answers));
    let readable = name.replace(|sign: char| !sign.is_ascii_alphanumeric(), "-");
    let readable: String = readable.chars().take(60).collect();
    format!("{readable}-{}.toml", text::hex(&identity[..5]))
}
