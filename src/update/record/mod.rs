//! The record of a tracked run: a small TOML file in the project, meant to be committed.

mod edit;
mod run;
mod upkeep;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::answers::{Answers, Resolved};
use crate::context::{Clock, PATTERNS_FOLDER};
use crate::data::document;
use crate::error::{Error, Place, Result};
use crate::format::{FORMATS, ForeignRecord, RecordFormat, Revision};
use crate::os::Slashed;
use crate::plan::{self, Access, Content, Exists, View, Write};
use crate::remote;
use crate::text;
pub use edit::{Owner, RecordedEdit};
pub use run::{Origin, TrackedRun, Version, answers_of, is_hash, table_of};
pub use upkeep::{Owed, OwedMigration, Upkeep};

/// In a project's `.patterns`.
pub const FOLDER: &str = "_applied";
/// Ends the name of the file that holds the [`Upkeep`] of another tool's record.
const UPKEEP_SUFFIX: &str = ".upkeep.toml";
const VERSION: u64 = 2;
const REMEDY: &str = "restore the record from git, or remove it and run `pat update --adopt`";

#[derive(Clone)]
pub struct Record {
    /// Its name is the run's identity, and stays when the answers change.
    pub file: PathBuf,
    /// The folder that its paths start from.
    pub project: PathBuf,
    pub run: TrackedRun,
    pub upkeep: Upkeep,
    /// Such a record has no inputs, one entry for all the edits of a file, and hashes of the run's
    /// own random values.
    pub is_version_1: bool,
    /// Set for the record of another tool. `run` then says the same in pat's terms.
    pub foreign: Option<Foreign>,
}

#[derive(Clone)]
pub struct Foreign {
    pub format: &'static dyn RecordFormat,
    pub content: ForeignRecord,
    /// It is there only while it has something to hold.
    pub upkeep_file: PathBuf,
}

/// What a record's file holds.
#[derive(Deserialize, Serialize)]
struct Stored {
    #[serde(flatten)]
    run: TrackedRun,
    #[serde(flatten)]
    upkeep: Upkeep,
    /// Version 1's files that a step changed.
    #[serde(default, skip_serializing)]
    edited: BTreeSet<String>,
    /// Those of them that had a step's text before the run.
    #[serde(default, skip_serializing)]
    already_there: BTreeSet<String>,
}

impl Record {
    pub fn new(file: PathBuf, project: &Path, run: TrackedRun) -> Self {
        Self {
            file,
            project: project.to_owned(),
            run,
            upkeep: Upkeep::default(),
            is_version_1: false,
            foreign: None,
        }
    }

    fn read(file: PathBuf, project: &Path) -> Result<Self> {
        let (version, stored): (_, Stored) = read_file(&file)?;
        let (mut run, upkeep) = (stored.run, stored.upkeep);
        run.edits
            .extend(stored.edited.into_iter().map(|path| RecordedEdit {
                owner: match stored.already_there.contains(&path) {
                    true => Owner::Unknown,
                    false => Owner::Pattern,
                },
                path,
                ..RecordedEdit::default()
            }));
        let checked = run.check(false).and_then(|()| upkeep.check(false));
        checked.map_err(|error| damaged(error, &file))?;
        Ok(Self {
            upkeep,
            is_version_1: version == 1,
            ..Self::new(file, project, run)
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
        let in_file = |error: Error| {
            error
                .at(Place::file(file))
                .hint("correct it, or restore it from git")
        };
        let Some(content) = format.read(file, &text::read(file)?).map_err(in_file)? else {
            return Ok(None);
        };
        let remote = remote::Remote::once(content.git_url(), None, None, project);
        let origin = Origin {
            pattern: String::new(),
            source: remote.map_err(in_file)?.alias,
            format: name.to_owned(),
            version: Version::Foreign(Revision {
                commit: content.revision.clone(),
                description: None,
            }),
        };
        let dest = if content.made_project { ".." } else { "." };
        // It has no time, so both versions are rendered as of now.
        let mut run = TrackedRun::new(origin, dest.to_owned(), true, &Clock::default())?;
        run.set_answers(&Resolved {
            plain: content.answers.clone(),
            ..Resolved::default()
        });
        let upkeep_file = folder_of(project).join(readable(&key(file, project)) + UPKEEP_SUFFIX);
        let upkeep = match upkeep_file.exists() {
            true => read_file(&upkeep_file)?.1,
            false => Upkeep::default(),
        };
        (upkeep.check(true)).map_err(|error| damaged(error, &upkeep_file))?;
        Ok(Some(Self {
            upkeep,
            foreign: Some(Foreign {
                format,
                content,
                upkeep_file,
            }),
            ..Self::new(file.to_owned(), project, run)
        }))
    }

    /// The record as it would be of `run`, which is an earlier state of its own.
    pub fn with_run(&self, run: TrackedRun) -> Self {
        let mut foreign = self.foreign.clone();
        if let (Some(foreign), Version::Foreign(revision)) = (&mut foreign, &run.origin.version) {
            foreign.content.revision.clone_from(&revision.commit);
            foreign.content.answers = run.answers();
        }
        let mut record = Self::new(self.file.clone(), &self.project, run);
        record.upkeep.moved.clone_from(&self.upkeep.moved);
        Self { foreign, ..record }
    }

    /// Makes `folder` the source of its next version, and leaves what it uses to the catalog.
    pub fn follow_folder(&mut self, folder: &Path) {
        if let Version::Folder { path, .. } = &mut self.run.origin.version {
            *path = Some(folder.slashed().into_owned());
        }
        self.run.uses.clear();
    }

    pub fn answers(&self) -> Answers {
        match &self.foreign {
            Some(foreign) => foreign.content.answers.clone(),
            None => self.run.answers(),
        }
    }

    /// Where the output that was rendered at `path` is today, as far as the record knows.
    pub fn place_of(&self, path: &Path) -> PathBuf {
        let moved = &self.upkeep.moved;
        match (!moved.is_empty())
            .then(|| moved.get(&self.key(path)))
            .flatten()
        {
            Some(now) => self.project.join(now),
            None => path.to_owned(),
        }
    }

    /// Where the outputs are today. Another tool's record lists none, and stands for them itself.
    pub fn output_paths(&self) -> impl Iterator<Item = PathBuf> {
        let Upkeep {
            moved,
            marked,
            owed,
            ..
        } = &self.upkeep;
        let unmoved = self
            .run
            .outputs
            .keys()
            .filter(|it| !moved.contains_key(*it));
        // `moved` also leads to the files that steps have changed, and those are no outputs.
        let places = moved.iter().filter(|(from, to)| {
            self.run.outputs.contains_key(*from) || !self.run.edits.iter().any(|it| it.path == **to)
        });
        let others = places.map(|(_, to)| to).chain(marked).chain(&owed.files);
        let keys = BTreeSet::from_iter(unmoved.chain(others)).into_iter();
        let own = self.foreign.as_ref().map(|_| self.file.clone());
        keys.map(|key| self.project.join(key)).chain(own)
    }

    /// Where the outputs and the edited files are today.
    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        let edited = self.run.edits.iter();
        (self.output_paths()).chain(edited.map(|edit| self.project.join(&edit.path)))
    }

    /// The file that [`Self::write`] plans.
    pub fn own_file(&self) -> &Path {
        self.foreign
            .as_ref()
            .map_or(&self.file, |it| &it.upkeep_file)
    }

    /// Plans what pat keeps of the run. That is pat's own, so the pattern's trust does not matter.
    pub fn write(&self, view: &View) -> Result<()> {
        let (view, file) = (
            view.with_access(Access::own(&self.project)),
            self.own_file(),
        );
        let body = match self.foreign {
            Some(_) if self.upkeep == Upkeep::default() => return self.remove_own_file(&view),
            Some(_) => toml::to_string(&self.upkeep),
            None => toml::to_string(&Stored {
                run: self.run.clone(),
                upkeep: self.upkeep.clone(),
                edited: BTreeSet::new(),
                already_there: BTreeSet::new(),
            }),
        };
        let body = body.map_err(|it| Error::failed(format!("cannot write the record: {it}")))?;
        let text = format!(
            "# Written by pat. `pat update` uses it, so commit it.\nversion = {VERSION}\n{body}"
        );
        // A checkout on Windows has CRLF, and a rewrite should not show every line as changed.
        let old = view.read(file).unwrap_or_default();
        let ending = text::line_ending(&String::from_utf8_lossy(&old));
        let how = Write {
            exists: Exists::Overwrite,
            ..Write::default()
        };
        let bytes = text::with_line_ending(&text, ending).into_bytes();
        view.write(file, Content::Bytes(bytes), how)
    }

    /// Plans that the run is tracked no further.
    pub fn remove(&self, view: &View) -> Result<()> {
        let view = view.with_access(Access::own(&self.project));
        if self.foreign.is_some() {
            view.remove(&self.file)?;
        }
        self.remove_own_file(&view)
    }

    /// Its folders go too, if nothing else is in them.
    fn remove_own_file(&self, view: &View) -> Result<()> {
        let file = self.own_file();
        if view.link_stat(file)?.is_some() {
            view.remove(file)?;
            for folder in file.ancestors().skip(1).take(2) {
                if view.read_dir(folder)?.is_empty() {
                    view.remove(folder)?;
                }
            }
        }
        Ok(())
    }

    /// `path` as a record has it.
    pub fn key(&self, path: &Path) -> String {
        key(path, &self.project)
    }
}

/// The version of a file of pat's, and its content.
fn read_file<T: DeserializeOwned>(file: &Path) -> Result<(u64, T)> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    let text = text::read(file)?;
    // A newer record may have any shape, so its version is read first.
    let Versioned { version } = document::toml(&text, file).map_err(|it| damaged(it, file))?;
    if version > VERSION {
        let message = format!(
            "the record has version {version}, and this pat reads only up to version {VERSION}"
        );
        return Err(Error::failed(message)
            .at(Place::file(file))
            .hint("upgrade pat"));
    }
    let content = document::toml(&text, file).map_err(|it| damaged(it, file))?;
    Ok((version, content))
}

fn damaged(error: Error, file: &Path) -> Error {
    error.at(Place::file(file)).hint(REMEDY)
}

fn check_path(path: impl AsRef<Path>) -> Result<()> {
    let mut parts = path.as_ref().components();
    match parts.all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
        true => Ok(()),
        false => Err(Error::failed(format!(
            "the path `{}` leads out of the project",
            path.as_ref().slashed()
        ))),
    }
}

/// `name` as a part of a file's name.
pub fn readable(name: &str) -> String {
    let name = name.trim_start_matches('.');
    let name = name.replace(|sign: char| !sign.is_ascii_alphanumeric(), "-");
    name.chars().take(60).collect()
}

/// The way from `project` to `path`, with forward slashes.
pub fn key(path: &Path, project: &Path) -> String {
    plan::relative(path, project).slashed().into_owned()
}

pub fn folder_of(project: &Path) -> PathBuf {
    project.join(PATTERNS_FOLDER).join(FOLDER)
}

pub fn read_all(project: &Path) -> Result<Vec<Record>> {
    read_all_but(project, |_| false)
}

pub fn read_all_but(project: &Path, is_known: impl Fn(&PathBuf) -> bool) -> Result<Vec<Record>> {
    let files = files_in(project).filter(|file| !is_known(file));
    files.map(|file| Record::read(file, project)).collect()
}

/// The files of pat's own records.
pub fn files_in(project: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(folder_of(project))
        .into_iter()
        .flatten()
        .flatten();
    entries.map(|entry| entry.path()).filter(|file| {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        name.ends_with(".toml") && !name.ends_with(UPKEEP_SUFFIX)
    })
}
