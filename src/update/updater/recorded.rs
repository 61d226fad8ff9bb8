//! Renders what the project last got from a record's pattern, and checks that against the hashes.

use std::sync::Arc;

use super::Updater;
use crate::answers::{Answers, Resolved};
use crate::context::{RandomValues, Seed};
use crate::error::{Error, Kind, Result};
use crate::format::Revision;
use crate::update::files::{Base, Bases};
use crate::update::record::{Record, RecordedEdit};
use crate::update::rerun::{Patterns, Rerun};
use crate::update::snapshot::{Outputs, Snapshot, has_hash};
use crate::update::{hooks, inputs, random};

/// A run as it was.
pub(super) struct Recorded {
    pub snapshot: Snapshot,
    /// The same with the default seed, if it has random values.
    plain: Option<Snapshot>,
    /// Those of them that could be read back.
    pub known: RandomValues,
}

impl<'a> Updater<'a> {
    pub(super) fn rerun<'r>(
        &self,
        record: &'r Record,
        patterns: Patterns,
        from: Option<Revision>,
    ) -> Rerun<'r>
    where
        'a: 'r,
    {
        Rerun {
            cx: self.cx,
            finder: self.catalog,
            record,
            patterns,
            from,
            past: Arc::new(inputs::past_of(self.cx, record)),
        }
    }

    /// `None` after a warning, if that version cannot be had.
    pub(super) fn or_warn<T>(&self, old: Result<T>, record: &Record) -> Result<Option<T>> {
        match old {
            Ok(old) => Ok(Some(old)),
            Err(error) if error.kind == Kind::Interrupted => Err(error),
            Err(error) => {
                let (version, name) = (record.run.origin.version.name(), record.run.name());
                let doing = format!("cannot get version {version} of {name}");
                let hint = match record.foreign {
                    Some(_) => {
                        "without it, each file that differs from the new version is a conflict"
                    }
                    None => {
                        "without it, only files that you have not edited can be updated; the others are conflicts"
                    }
                };
                self.cx.console.warn(&error.context(doing).hint(hint));
                Ok(None)
            }
        }
    }

    /// What the hooks of the recorded version make of its files. `None` if it has none to run.
    pub(super) fn run_recorded_hooks(
        &mut self,
        record: &Record,
        newest: &Patterns,
        old: &Snapshot,
        seed: &Seed,
    ) -> Result<Option<Outputs>> {
        if !old.has_hooks || !self.view.runs_hooks() {
            return Ok(None);
        }
        // Trust in the newest version is none in whichever commit a record names.
        let patterns = self.versions.recorded_for_hooks(record, newest)?;
        let resolver = (self.request.resolver)(self.cx);
        hooks::run(&self.rerun(record, patterns, None), old, seed, resolver).map(Some)
    }

    /// The files that earlier updates have left at earlier versions.
    pub(super) fn owed_bases(
        &mut self,
        record: &Record,
        newest: &Patterns,
        secrets: &Answers,
        (seed, is_shaped): (&Seed, bool),
    ) -> Result<Bases> {
        let mut all = Bases::new();
        for (index, run) in record.upkeep.owed.bases.iter().enumerate() {
            let earlier = &record.with_run(run.clone());
            let patterns = self.versions.recorded(earlier, newest);
            let old = patterns
                .and_then(|it| Recorded::render(&self.rerun(earlier, it, None), secrets, seed));
            let old = self.or_warn(old, earlier)?;
            let shaped = match old.as_ref().filter(|_| is_shaped) {
                Some(old) => self.run_recorded_hooks(earlier, newest, &old.snapshot, seed)?,
                None => None,
            };
            for (path, base) in bases(earlier, old.as_ref(), shaped)? {
                if run.outputs.contains_key(&record.key(&path)) {
                    let earlier = Some(index);
                    all.insert(path, Base { earlier, ..base });
                }
            }
        }
        Ok(all)
    }

    /// The run of a record that is not being updated, if it can be had with no secret.
    pub(super) fn render_offline(&self, record: &Record) -> Option<Recorded> {
        let mut versions = self.versions.offline();
        let newest = versions.newest(record);
        let patterns = newest.and_then(|(newest, _)| versions.recorded(record, &newest));
        let old = patterns.and_then(|patterns| {
            Recorded::render(
                &self.rerun(record, patterns, None),
                &Answers::new(),
                &self.seed,
            )
        });
        old.ok()
    }
}

impl Recorded {
    /// Secrets are not recorded, so it gets those that were given for the new version.
    pub fn render(rerun: &Rerun, secrets: &Answers, seed: &Seed) -> Result<Self> {
        let answers = Resolved {
            plain: rerun.record.answers(),
            secret: secrets.clone(),
        };
        let plain = rerun.replay(&answers, &Seed::default())?;
        if plain.random.is_empty() {
            return Ok(Self {
                snapshot: plain,
                plain: None,
                known: RandomValues::new(),
            });
        }
        let known = random::in_project(&plain, rerun.record);
        Ok(Self {
            snapshot: rerun.replay(&answers, &seed.with_values(&known))?,
            plain: Some(plain),
            known,
        })
    }

    /// Fails if the run wrote a file that this rendering lacks, since nothing says what that file
    /// has become in another version.
    pub fn require_all_files(&self, record: &Record) -> Result<()> {
        let is_lacking = |key: &&String| {
            let path = record.project.join(key);
            !self.snapshot.outputs.contains_key(&path) && !self.snapshot.excludes(&path)
        };
        match record.run.outputs.keys().find(is_lacking) {
            None => Ok(()),
            Some(key) => Err(Error::failed(format!(
                "the run wrote {key}, and rendering it again does not, so it depends on something that has changed"
            ))
            .hint("if that was a file that it read, restore it; otherwise remove the record")),
        }
    }
}

/// The old side of each file. `shaped` is what the hooks have made of them.
pub(super) fn bases(
    record: &Record,
    old: Option<&Recorded>,
    shaped: Option<Outputs>,
) -> Result<Bases> {
    let recorded = |path: &_| record.run.outputs.get(&record.key(path)).cloned();
    let Some(old) = old else {
        let hashes = record.run.outputs.iter().map(|(key, hash)| {
            let hash = hash.clone();
            (
                record.project.join(key),
                Base {
                    hash,
                    ..Base::default()
                },
            )
        });
        return Ok(hashes.collect());
    };
    let (rendered, plain) = (
        &old.snapshot.outputs,
        &old.plain.as_ref().unwrap_or(&old.snapshot).outputs,
    );
    let mut bases = Bases::new();
    for (path, output) in shaped.unwrap_or_else(|| rendered.clone()) {
        let hash: String = recorded(&path).unwrap_or_default();
        let is_doubtful = match (rendered.get(&path), plain.get(&path)) {
            (Some(rendered), Some(plain)) if !hash.is_empty() => {
                // Version 1 has the hashes of the run's own random values, which may be lost.
                let is_random =
                    || crate::plan::holds_the_same(&rendered.node, &plain.node).map(|it| !it);
                !(has_hash(&plain.node, &hash)? || (record.is_version_1 && is_random()?))
            }
            _ => false,
        };
        let base = Base {
            output: Some(output),
            hash,
            is_doubtful,
            earlier: None,
        };
        bases.insert(path, base);
    }
    Ok(bases)
}

/// The record's edits, with the steps that it does not list taken from the rendering.
pub(super) fn edits(record: &Record, old: Option<&Recorded>) -> Vec<RecordedEdit> {
    let listed = &record.run.edits;
    let Some(old) = old else {
        return listed.clone();
    };
    let mut unlisted = old
        .snapshot
        .recorded_edits(&record.project, old.plain.as_ref());
    for edit in &mut unlisted {
        if !listed.iter().any(|it| it.path == edit.path) {
            edit.path = record.key(&record.place_of(&record.project.join(&edit.path)));
        }
    }
    unlisted.retain(|edit| {
        !listed
            .iter()
            .any(|it| (&it.path, &it.step) == (&edit.path, &edit.step))
    });
    let mut edits = Vec::new();
    for edit in listed {
        let is_told = edit.step.is_none() && !record.upkeep.owed.edits.contains(&edit.path);
        let count = if record.is_version_1 { usize::MAX } else { 1 };
        let told = unlisted.extract_if(.., |it| is_told && it.path == edit.path);
        let told = Vec::from_iter(told.take(count).map(|it| RecordedEdit {
            owner: edit.owner,
            ..it
        }));
        match told.is_empty() {
            true => edits.push(edit.clone()),
            false => edits.extend(told),
        }
    }
    // Version 1 did not list that a package joined a Cargo workspace.
    edits.extend(unlisted.into_iter().filter(|_| record.is_version_1));
    edits
}
