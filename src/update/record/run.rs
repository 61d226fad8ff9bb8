//! What a record says of one run: enough to render it again as it was. Paths start at the project
//! and have forward slashes, unless a field says otherwise.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

use super::{RecordedEdit, check_path};
use crate::answers::{Answers, Resolved};
use crate::context::Clock;
use crate::data::document;
use crate::error::{Error, Result};
use crate::format::Revision;
use crate::remote::Pin;
use crate::update::inputs::RecordedInputs;

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct TrackedRun {
    #[serde(flatten)]
    pub origin: Origin,
    /// Made only of `..` if the run itself made the project's folder.
    pub dest: String,
    /// Whether `--dest` chose it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub dest_given: bool,
    /// What the run called the project's folder, if it made that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub root: Option<String>,
    #[serde(serialize_with = "write_time", deserialize_with = "read_time")]
    pub time: Timestamp,
    /// Of the run's time zone, in seconds east of UTC.
    #[serde(default)]
    pub utc_offset: i32,
    /// The names of the answers that are not recorded.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub secrets: BTreeSet<String>,
    /// The outermost folders that the run made.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub made: BTreeSet<String>,
    #[serde(default)]
    pub answers: toml::Table,
    /// The migrations that it has behind it: its pattern's under `.`, and each used one's by name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub migrations: BTreeMap<String, Vec<String>>,
    /// The patterns of other sources that `use` reached.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub uses: Vec<Origin>,
    #[serde(default, skip_serializing_if = "RecordedInputs::is_empty")]
    pub inputs: RecordedInputs,
    /// The hash of each file as it is rendered with the default seed and no hooks. It is empty for
    /// a file that depends on a secret.
    #[serde(default)]
    pub outputs: BTreeMap<String, String>,
    /// The edits whose results are in the project's own files.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub edits: Vec<RecordedEdit>,
}

/// One version of a pattern.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Origin {
    /// The pattern's name in its source.
    pub pattern: String,
    /// `local`, `global`, `builtin`, a remote's alias, or the name of a repository.
    pub source: String,
    pub format: String,
    #[serde(flatten)]
    pub version: Version,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Version {
    Remote(Pin),
    /// A folder of patterns, which has no commit.
    Folder {
        /// `None` if the source's name is enough to find it.
        path: Option<String>,
        digest: String,
        /// The digest without the files that git ignores, if there are any.
        #[serde(default)]
        in_git: Option<String>,
    },
    /// As the record of another tool names it.
    Foreign(Revision),
}

fn write_time<S: Serializer>(time: &Timestamp, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(time)
}

fn read_time<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Timestamp, D::Error> {
    let text = String::deserialize(deserializer)?;
    text.parse()
        .map_err(|_| serde::de::Error::custom("expected a time such as 2024-01-31T12:00:00Z"))
}

impl Version {
    /// What the user is shown: its release, or else [`Self::short`].
    pub fn name(&self) -> &str {
        match self {
            Self::Remote(pin) => pin.version(),
            _ => self.short(),
        }
    }

    /// The start of its commit or digest.
    pub fn short(&self) -> &str {
        match self {
            Self::Remote(pin) => pin.short_revision(),
            Self::Folder { digest, .. } => &digest.trim_start_matches("sha256:")[..10],
            Self::Foreign(revision) => match revision.name() {
                hash if hash.len() >= 40 && hash.bytes().all(|it| it.is_ascii_hexdigit()) => {
                    &hash[..7]
                }
                name => name,
            },
        }
    }
}

pub fn is_hash(text: &str) -> bool {
    text.strip_prefix("sha256:").is_some_and(|digits| {
        digits.len() == 64 && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
    })
}

pub fn answers_of(table: &toml::Table) -> Answers {
    let answers = table.clone().into_iter();
    answers
        .map(|(name, value)| (name, document::from_toml(value)))
        .collect()
}

/// TOML has no null, so an answer that holds one is stored as JSON text.
pub fn table_of(answers: &Answers) -> toml::Table {
    let to_toml =
        |value: &Value| toml::Value::try_from(value).unwrap_or_else(|_| value.to_string().into());
    let given = answers.iter().filter(|(_, value)| !value.is_null());
    given
        .map(|(name, value)| (name.clone(), to_toml(value)))
        .collect()
}

impl Origin {
    pub fn name(&self) -> String {
        match (&self.version, self.pattern.as_str()) {
            // A pattern that was run by its path goes by the name of its folder.
            (Version::Folder { path, .. }, "") => {
                let folder = path.as_deref().and_then(|path| Path::new(path).file_name());
                folder.map_or_else(|| self.source.clone(), |name| name.to_string_lossy().into())
            }
            (_, "") => self.source.clone(),
            (Version::Remote(_) | Version::Foreign(_), name) => format!("{}/{name}", self.source),
            (Version::Folder { .. }, name) => name.to_owned(),
        }
    }
}

impl TrackedRun {
    /// A run at the time of `clock` that has done nothing yet.
    pub fn new(origin: Origin, dest: String, dest_given: bool, clock: &Clock) -> Result<Self> {
        let now = clock.now()?;
        Ok(Self {
            origin,
            dest,
            dest_given,
            root: None,
            time: now.timestamp(),
            utc_offset: now.offset().seconds(),
            secrets: BTreeSet::new(),
            made: BTreeSet::new(),
            answers: toml::Table::new(),
            migrations: BTreeMap::new(),
            uses: Vec::new(),
            inputs: RecordedInputs::default(),
            outputs: BTreeMap::new(),
            edits: Vec::new(),
        })
    }

    pub fn name(&self) -> String {
        self.origin.name()
    }

    pub fn clock(&self) -> Clock {
        let offset = Offset::from_seconds(self.utc_offset).unwrap_or(Offset::UTC);
        Clock::at(self.time.to_zoned_datetime(TimeZone::fixed(offset)))
    }

    pub fn answers(&self) -> Answers {
        answers_of(&self.answers)
    }

    pub fn set_answers(&mut self, answers: &Resolved) {
        self.answers = table_of(&answers.plain);
        self.secrets = answers.secret.keys().cloned().collect();
    }

    /// How many folders the project lies below the destination.
    pub fn levels_above(&self) -> usize {
        self.dest
            .split('/')
            .take_while(|part| *part == "..")
            .count()
    }

    /// With `is_foreign`, it has to be a run of another tool, and otherwise one of pat's.
    pub(super) fn check(&self, is_foreign: bool) -> Result<()> {
        let leads_up = self.dest.split('/').all(|part| part == "..");
        let mut paths =
            (self.outputs.keys().chain(&self.made)).chain(Some(&self.dest).filter(|_| !leads_up));
        paths.try_for_each(check_path)?;
        self.edits.iter().try_for_each(RecordedEdit::check)?;
        let is_well_formed = |origin: &Origin| match &origin.version {
            Version::Remote(pin) => !is_foreign && pin.is_well_formed(),
            Version::Foreign(_) => is_foreign,
            Version::Folder { digest, .. } => !is_foreign && is_hash(digest),
        };
        match self.uses.iter().chain([&self.origin]).all(is_well_formed) {
            true => Ok(()),
            false => Err(Error::failed(
                "its commit or digest is not a full hexadecimal hash",
            )),
        }
    }
}
