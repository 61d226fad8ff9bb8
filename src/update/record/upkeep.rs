//! What updates have learnt about a run's files, and what they have not yet delivered.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{TrackedRun, check_path};
use crate::error::Result;
use crate::format::Revision;

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct Upkeep {
    /// Globs for the files that are the project's own, from `--skip`.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub skip: BTreeSet<String>,
    /// The files that got conflict markers, and that only a hook makes.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub marked: BTreeSet<String>,
    /// The outputs that the project had before the pattern wrote them, and that so are never removed.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub found: BTreeSet<String>,
    /// Where the user moved an output.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub moved: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "Owed::is_empty")]
    pub owed: Owed,
    /// The changes that `skip` has kept out. They are owed once their glob is gone.
    #[serde(skip_serializing_if = "Owed::is_empty")]
    pub skipped: Owed,
}

/// What the recorded version has, and the project has not got. Each update tries it again.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct Owed {
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub files: BTreeSet<String>,
    /// The files whose listed edits are not those of the recorded version.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub edits: BTreeSet<String>,
    /// As they are shown. They only pick among the pattern's commands, and are never run as text.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub commands: Vec<String>,
    /// The version that the owed migrations start from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub since: Option<Revision>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub migrations: Vec<OwedMigration>,
    /// The earlier runs that owed files are still from, each with only those as its outputs.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub bases: Vec<TrackedRun>,
}

/// A migration of a `pattern.toml` whose files are changed, and whose commands have not all succeeded.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct OwedMigration {
    pub pattern: String,
    pub name: String,
    /// Only for showing. The newest version says what runs, so that a release can mend a command.
    pub commands: Vec<String>,
    /// Those that have succeeded.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ran: Vec<String>,
    /// As they were at its turn.
    pub answers: toml::Table,
}

impl Owed {
    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
            && self.edits.is_empty()
            && self.commands.is_empty()
            && self.migrations.is_empty()
    }

    /// Moves the files and edits that `is_taken` picks from `other` to here.
    pub fn take_from(&mut self, other: &mut Self, is_taken: impl Fn(&String) -> bool) {
        self.edits.extend(other.edits.extract_if(.., &is_taken));
        self.files.extend(other.files.extract_if(.., &is_taken));
        for base in &mut other.bases {
            for key in base.outputs.keys().filter(|key| is_taken(key)) {
                self.keep_base(key, base);
            }
            base.outputs.retain(|key, _| !is_taken(key));
        }
        other.bases.retain(|base| !base.outputs.is_empty());
    }

    /// All the commands, in the order that they are to run.
    pub fn lines(&self) -> Vec<String> {
        let first = self.migrations.iter().flat_map(|it| &it.commands);
        first.chain(&self.commands).cloned().collect()
    }

    /// Notes that the file at `key` is still as `run` made it.
    pub fn keep_base(&mut self, key: &str, run: &TrackedRun) {
        self.files.insert(key.to_owned());
        let is_same = |base: &TrackedRun| {
            (
                &base.origin,
                &base.answers,
                &base.uses,
                &base.inputs,
                base.time,
            ) == (&run.origin, &run.answers, &run.uses, &run.inputs, run.time)
        };
        let at = self.bases.iter().position(is_same).unwrap_or_else(|| {
            self.bases.push(TrackedRun {
                outputs: BTreeMap::new(),
                edits: Vec::new(),
                ..run.clone()
            });
            self.bases.len() - 1
        });
        let hash = run.outputs.get(key).cloned().unwrap_or_default();
        self.bases[at].outputs.insert(key.to_owned(), hash);
    }
}

impl Upkeep {
    pub(super) fn check(&self, is_foreign: bool) -> Result<()> {
        for owed in [&self.owed, &self.skipped] {
            owed.files
                .iter()
                .chain(&owed.edits)
                .try_for_each(check_path)?;
            owed.bases
                .iter()
                .try_for_each(|base| base.check(is_foreign))?;
        }
        self.moved
            .values()
            .chain(&self.marked)
            .try_for_each(check_path)
    }
}
