//! What a record's run put into the project, for the commands that need no newer version.

use super::Updater;
use super::recorded::{self, Recorded};
use crate::answers::Answers;
use crate::error::{Error, Kind, Result};
use crate::format::full_outline;
use crate::os::Slashed;
use crate::plan::Access;
use crate::update::files::{Base, Bases};
use crate::update::record::{Record, RecordedEdit, Version};
use crate::update::rerun::Patterns;
use crate::update::secrets::verify;
use crate::update::snapshot::{Snapshot, hash};

/// Takes the place of a secret that is not given. What depends on it is left out of the result.
const STAND_IN: &str = "Stand-in-for-a-secret-0123456789";

pub(super) struct AsRecorded {
    pub record: Record,
    /// One with neither an output nor a hash depends on a secret.
    pub files: Bases,
    pub edits: Vec<RecordedEdit>,
    /// That of the pattern, if the recorded version can be had.
    pub access: Option<Access>,
    /// Whether the run wrote files whose names depend on a secret, and which `files` so lacks.
    pub has_secret_paths: bool,
    /// Why the secrets that were given cannot be the run's.
    pub doubt: Option<Error>,
}

impl Updater<'_> {
    /// `ask` gives the run's secrets, if it can.
    pub(super) fn as_recorded(
        &mut self,
        record: &Record,
        ask: impl FnOnce(&Self, &Record, &Patterns) -> Result<Option<Answers>>,
    ) -> Result<AsRecorded> {
        let by_hash = AsRecorded {
            record: record.clone(),
            files: recorded::bases(record, None, None)?,
            edits: record.run.edits.clone(),
            access: None,
            has_secret_paths: false,
            doubt: None,
        };
        let error = match self.render_as_recorded(record.clone(), ask) {
            Ok(mut rendered) => {
                for (path, base) in by_hash.files {
                    rendered.files.entry(path).or_insert(base);
                }
                return Ok(rendered);
            }
            Err(error) => error,
        };
        let (version, name) = (record.run.origin.version.name(), record.run.name());
        let mut error = error.context(format_args!("cannot get version {version} of {name}"));
        let is_fetched = !matches!(record.run.origin.version, Version::Folder { .. });
        if self.request.selection.offline && is_fetched && error.kind == Kind::Failed {
            // Its own hints speak of --offline, which `pat status` lacks.
            error = Error::failed(&error.message)
                .hint("`pat update --check` fetches what the cache lacks");
        }
        // Another tool's record has no hashes to go by.
        if error.kind == Kind::Interrupted || record.foreign.is_some() {
            return Err(error);
        }
        let hint = "without it, each file that fails its recorded hash counts as edited";
        self.cx.console.warn(&error.hint(hint));
        Ok(by_hash)
    }

    fn render_as_recorded(
        &mut self,
        mut record: Record,
        ask: impl FnOnce(&Self, &Record, &Patterns) -> Result<Option<Answers>>,
    ) -> Result<AsRecorded> {
        let patterns = self.versions.recorded_alone(&record)?;
        let mut names = record.run.secrets.clone();
        if let Some(foreign) = &record.foreign {
            let project = (foreign.format).project_by_template(&record.file, &patterns.main);
            record.project = project.unwrap_or(&record.project).to_owned();
            let questions = full_outline(&patterns.main, self.catalog, self.cx)?.questions;
            let secret = questions.iter().filter(|it| it.is_secret());
            names.extend(secret.map(|it| it.name.clone()));
        }
        let given = match names.is_empty() {
            true => Some(Answers::new()),
            false => ask(self, &record, &patterns)?,
        };
        let knows_secrets = given.is_some();
        let secrets =
            given.unwrap_or_else(|| names.into_iter().map(|it| (it, STAND_IN.into())).collect());
        let seed = &self.seed.derive(&record.file.slashed());
        let old = Recorded::render(&self.rerun(&record, patterns.clone(), None), &secrets, seed)?;
        // With a mistyped secret, an edit would seem to be gone already.
        let doubt = knows_secrets
            .then(|| {
                verify(
                    self.cx,
                    &record,
                    [&old.snapshot, &Snapshot::default()],
                    false,
                )
                .err()
            })
            .flatten();
        if old.snapshot.has_hooks {
            self.cx.console.note(&format!(
                "the hooks of {} are not run, so what they changed counts as your change",
                record.run.name()
            ));
        }
        let mut files = recorded::bases(&record, Some(&old), None)?;
        files.extend(self.owed_bases(&record, &patterns, &secrets, (seed, false))?);
        files.remove(&record.file);
        let hashes = old.snapshot.hashes(None)?;
        let mut has_secret_paths = false;
        for (path, base) in std::mem::take(&mut files) {
            let is_folder = base.output.as_ref().is_some_and(|it| it.node.is_folder());
            let is_listed = record.foreign.is_some()
                || base.earlier.is_some()
                || record.run.outputs.contains_key(&record.key(&path));
            let base = match (hashes.get(&path), &base.output) {
                _ if is_folder => base,
                (None, _) if base.earlier.is_none() && !knows_secrets => {
                    has_secret_paths = true;
                    continue;
                }
                (Some(_), _) if !is_listed => continue,
                (Some(hash), _) if hash.is_empty() && !knows_secrets => Base::default(),
                (_, Some(output)) if base.hash.is_empty() => Base {
                    hash: hash(&output.node)?,
                    ..base
                },
                _ => base,
            };
            files.insert(path, base);
        }
        let mut edits = recorded::edits(&record, Some(&old));
        if !knows_secrets {
            for edit in edits.iter_mut().filter(|it| it.is_private) {
                edit.step = None;
            }
        }
        Ok(AsRecorded {
            access: Some(patterns.main.source.access.clone()),
            record,
            files,
            edits,
            has_secret_paths,
            doubt,
        })
    }
}
