//! The records that other tools keep of their runs. `pat update` reads them and keeps them up.

use std::path::{Path, PathBuf};

use super::{Pattern, Revision};
use crate::answers::Answers;
use crate::error::Result;

/// How to find, read and rewrite the records of one tool.
pub trait RecordFormat: Sync {
    /// The project that `file` belongs to, if it has the name of a record.
    fn project_of<'a>(&self, file: &'a Path) -> Option<&'a Path>;

    /// `None` if the file names no commit, so that there is nothing to update from.
    fn read(&self, file: &Path, text: &str) -> Result<Option<ForeignRecord>>;

    /// The project that `file` belongs to, if its template says where in a project it lies.
    fn project_by_template<'a>(&self, _file: &'a Path, _pattern: &Pattern) -> Option<&'a Path> {
        None
    }

    /// Whether going from `recorded` to `newest` would be a step back.
    fn is_ahead(&self, _recorded: &Revision, _newest: &Revision) -> bool {
        false
    }

    /// The record's `text` after an update, which `reference` chose if it is given. `None` if the
    /// record is one of the files that the pattern renders.
    fn rewrite(
        &self,
        _text: &str,
        _revision: &Revision,
        _reference: Option<&str>,
        _answers: &Answers,
    ) -> Result<Option<String>> {
        Ok(None)
    }
}

/// What another tool's record says.
#[derive(Clone, Default)]
pub struct ForeignRecord {
    pub file: PathBuf,
    /// Of the git repository, as it is written. A path starts at the project.
    pub url: String,
    /// The pattern's folder in the repository.
    pub folder: Option<String>,
    /// A tag, a commit, or what `git describe` calls one.
    pub revision: String,
    /// What an update goes to, if not the default ref.
    pub follows: Option<&'static str>,
    pub answers: Answers,
    /// Whether the run made the project's folder, rather than writing into it.
    pub made_project: bool,
    /// Globs from the project for the files and folders that an update leaves alone.
    pub left_alone: Vec<String>,
}

impl ForeignRecord {
    /// Python's tools write `git+` before a URL to say that it is git's.
    pub fn git_url(&self) -> &str {
        self.url.strip_prefix("git+").unwrap_or(&self.url)
    }
}

/// What a run is told if it is rendered for `pat update`.
#[derive(Clone, Copy)]
pub struct Update<'a> {
    /// The recorded version, if it is a commit that can be had.
    pub from: Option<&'a Revision>,
    pub foreign: Option<&'a ForeignRecord>,
}
