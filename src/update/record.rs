//! The record of a tracked run: a small TOML file in the project, meant to be committed.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Component, Path, PathBuf};

use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

use crate::answers::Answers;
use crate::context::{Clock, PATTERNS_FOLDER};
use crate::data::document;
use crate::error::{Error, Place, Result};
use crate::format::{FORMATS, ForeignRecord, RecordFormat, Revision};
use crate::os::Slashed;
use crate::plan::{self, Access, Content, Exists, View, Write};
use crate::remote::{self, Pin};
use crate::text;

/// In a project's `.patterns`.
pub const FOLDER: &str = "_applied";
const VERSION: u64 = 1;
const REMEDY: &str = "restore the record from git, or remove it and run `pat update --adopt`";

#[derive(Clone)]
pub struct Record {
    pub file: PathBuf,
    /// The folder that its paths start from.
    pub project: PathBuf,
    pub run: TrackedRun,
    /// Set for the record of another tool. `run` then says the same in pat's terms.
    pub foreign: Option<Foreign>,
}

#[derive(Clone)]
pub struct Foreign {
    pub format: &'static dyn RecordFormat,
    pub content: ForeignRecord,
}

/// What a record's file holds. Paths have forward slashes.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct TrackedRun {
    /// The pattern's name in its source.
    pub pattern: String,
    /// `local`, `global`, `builtin`, a remote's alias, or the name of a repository.
    pub source: String,
    pub format: String,
    /// Made only of `..` if the run itself made the project's folder.
    pub dest: String,
    /// Whether `--dest` chose it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub dest_given: bool,
    #[serde(serialize_with = "write_time", deserialize_with = "read_time")]
    pub time: Timestamp,
    /// Of the run's time zone, in seconds east of UTC.
    #[serde(default)]
    pub utc_offset: i32,
    /// The project's own files that a step changed.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub edited: BTreeSet<String>,
    /// Those that had a step's text before the run. That text is not the pattern's to replace.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub already_there: BTreeSet<String>,
    #[serde(flatten)]
    pub version: Version,
    #[serde(default)]
    pub answers: toml::Table,
    /// The hash of each file as it was rendered. It is empty for a file that depends on a password.
    #[serde(default)]
    pub outputs: BTreeMap<String, String>,
    /// Where the user moved an output.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub moved: BTreeMap<String, String>,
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
    },
    /// As the record of another tool names it.
    #[serde(skip)]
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

impl TrackedRun {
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

    pub fn clock(&self) -> Clock {
        let offset = Offset::from_seconds(self.utc_offset).unwrap_or(Offset::UTC);
        Clock::at(self.time.to_zoned_datetime(TimeZone::fixed(offset)))
    }

    pub fn answers(&self) -> Answers {
        let answers = self.answers.clone().into_iter();
        answers
            .map(|(name, value)| (name, document::from_toml(value)))
            .collect()
    }

    /// TOML has no null, so an answer that holds one is stored as JSON text.
    pub fn set_answers(&mut self, answers: &Answers) {
        let to_toml = |value: &Value| {
            toml::Value::try_from(value).unwrap_or_else(|_| value.to_string().into())
        };
        let given = answers.iter().filter(|(_, value)| !value.is_null());
        self.answers = given
            .map(|(name, value)| (name.clone(), to_toml(value)))
            .collect();
    }

    /// How many folders the project lies below the destination.
    pub fn levels_above(&self) -> usize {
        self.dest
            .split('/')
            .take_while(|part| *part == "..")
            .count()
    }

    /// Where the outputs and the edited files are today.
    pub fn paths(&self) -> impl Iterator<Item = &String> {
        let outputs = self.outputs.keys();
        let outputs = outputs.map(|path| self.moved.get(path).unwrap_or(path));
        outputs.chain(&self.edited)
    }

    fn check(&self) -> Result<()> {
        let leads_up = self.dest.split('/').all(|part| part == "..");
        let paths = (self
            .outputs
            .keys()
            .chain(self.paths())
            .chain(&self.already_there))
        .chain(Some(&self.dest).filter(|_| !leads_up));
        for path in paths {
            let mut parts = Path::new(path).components();
            if !parts.all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
                return Err(Error::failed(format!(
                    "the path `{path}` leads out of the project"
                )));
            }
        }
        let is_well_formed = match &self.version {
            Version::Remote(pin) => pin.is_well_formed(),
            Version::Foreign(_) => false,
            Version::Folder { digest, .. } => {
                digest.strip_prefix("sha256:").is_some_and(|digits| {
                    digits.len() == 64 && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
                })
            }
        };
        match is_well_formed {
            true => Ok(()),
            false => Err(Error::failed(
                "its commit or digest is not a full hexadecimal hash",
            )),
        }
    }
}

impl Record {
    fn read(file: PathBuf, project: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u64,
        }
        let text = text::read(&file)?;
        let damaged = |error: Error| error.at(Place::file(&file)).hint(REMEDY);
        // A newer record may have any shape, so its version is read first.
        let Versioned { version } = document::toml(&text, &file).map_err(damaged)?;
        if version > VERSION {
            let message = format!(
                "the record has version {version}, and this pat reads only up to version {VERSION}"
            );
            return Err(Error::failed(message)
                .at(Place::file(&file))
                .hint("upgrade pat"));
        }
        let run: TrackedRun = document::toml(&text, &file).map_err(damaged)?;
        run.check().map_err(damaged)?;
        let project = project.to_owned();
        Ok(Self {
            file,
            project,
            run,
            foreign: None,
        })
    }

    /// `None` if `file` is no record of another tool, or names no commit.
    pub fn read_foreign(file: &Path) -> Result<Option<Self>> {
        let found = FORMATS.iter().find_map(|format| {
            let records = format.records()?;
            Some((format.name(), records, records.project_of(file)?))
        });
        let Some((name, format, project)) = found else {
            return Ok(None);
        };
        let damaged = |error: Error| {
            error
                .at(Place::file(file))
                .hint("correct it, or restore it from git")
        };
        let Some(content) = format.read(file, &text::read(file)?).map_err(damaged)? else {
            return Ok(None);
        };
        // It has no time, so both versions are rendered as of now.
        let clock = Clock::default();
        let now = clock.now()?;
        let run = TrackedRun {
            pattern: String::new(),
            source: remote::Remote::once(content.git_url(), None, None, project)
                .map_err(damaged)?
                .alias,
            format: name.to_owned(),
            dest: if content.made_project { ".." } else { "." }.to_owned(),
            dest_given: true,
            time: now.timestamp(),
            utc_offset: now.offset().seconds(),
            edited: BTreeSet::new(),
            already_there: BTreeSet::new(),
            version: Version::Foreign(Revision {
                commit: content.revision.clone(),
                description: None,
            }),
            answers: toml::Table::new(),
            outputs: BTreeMap::from([(key(file, project), String::new())]),
            moved: BTreeMap::new(),
        };
        Ok(Some(Self {
            file: file.to_owned(),
            project: project.to_owned(),
            run,
            foreign: Some(Foreign { format, content }),
        }))
    }

    pub fn answers(&self) -> Answers {
        match &self.foreign {
            Some(foreign) => foreign.content.answers.clone(),
            None => self.run.answers(),
        }
    }

    /// Plans the record's file. It is pat's own, so the pattern's trust does not matter.
    pub fn write(&self, view: &View) -> Result<()> {
        let body = toml::to_string(&self.run)
            .map_err(|error| Error::failed(format!("cannot write the record: {error}")))?;
        let text = format!(
            "# Written by pat. `pat update` uses it, so commit it.\nversion = {VERSION}\n{body}"
        );
        let view = view.with_access(Access::own(&self.project));
        // A checkout on Windows has CRLF, and a rewrite should not show every line as changed.
        let old = view.read(&self.file).unwrap_or_default();
        let ending = text::line_ending(&String::from_utf8_lossy(&old));
        let how = Write {
            exists: Exists::Overwrite,
            ..Write::default()
        };
        let bytes = text::with_line_ending(&text, ending).into_bytes();
        view.write(&self.file, Content::Bytes(bytes), how)
    }

    /// `path` as a record has it.
    pub fn key(&self, path: &Path) -> String {
        key(path, &self.project)
    }
}

/// The way from `project` to `path`, with forward slashes.
pub fn key(path: &Path, project: &Path) -> String {
    match plan::relative(path, project).slashed() {
        way if way.is_empty() => ".".to_owned(),
        way => way.into_owned(),
    }
}

pub fn folder_of(project: &Path) -> PathBuf {
    project.join(PATTERNS_FOLDER).join(FOLDER)
}

pub fn read_all(project: &Path) -> Result<Vec<Record>> {
    let entries = fs::read_dir(folder_of(project))
        .into_iter()
        .flatten()
        .flatten();
    let files = entries.map(|entry| entry.path());
    let files = files.filter(|file| file.extension().is_some_and(|end| end == "toml"));
    files.map(|file| Record::read(file, project)).collect()
}
