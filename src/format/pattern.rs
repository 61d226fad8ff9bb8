//! A pattern, and the source it was found in.

use std::path::PathBuf;
use std::sync::Arc;

use super::Format;
use super::toml::Manifests;
use crate::error::{Error, Result};
use crate::plan::Access;

/// Holds a pattern's or a source's partials, helpers, snippets and examples.
pub const SUPPORT_FOLDER: &str = "_pattern";

/// Folders that hold no pattern.
pub const NO_PATTERNS: [&str; 2] = [".git", SUPPORT_FOLDER];

/// Folders that a list leaves out. A pattern in the other two still runs by its path.
pub const NOT_SEARCHED: [&str; 4] = [".git", "node_modules", "_unused", SUPPORT_FOLDER];

/// A folder of patterns, or a [`Collection`](super::Collection) such as a plopfile.
#[derive(Clone)]
pub struct PatternSource {
    /// `local`, `global`, `builtin` or a remote's alias.
    pub name: String,
    /// Its folder or file.
    pub path: PathBuf,
    /// Whether `name/` goes in front of its patterns' names, as for a remote.
    pub prefixed: bool,
    /// Where its patterns' paths start when no destination is given, if not in the current folder.
    pub start: Option<PathBuf>,
    /// A collection's own settings file, if it has one.
    pub config: Option<PathBuf>,
    pub access: Access,
    /// For a remote that is a whole git repository.
    pub revision: Option<Revision>,
    pub manifests: Arc<Manifests>,
}

#[derive(Clone, Debug, PartialEq, serde::Deserialize, serde::Serialize)]
pub struct Revision {
    pub commit: String,
    /// What `git describe --tags --always` says, for a format that follows releases.
    pub description: Option<String>,
}

impl Revision {
    pub fn name(&self) -> &str {
        self.description.as_ref().unwrap_or(&self.commit)
    }
}

impl PatternSource {
    pub fn new(name: &str, path: PathBuf, access: Access) -> Self {
        Self {
            name: name.to_owned(),
            path,
            prefixed: false,
            start: None,
            config: None,
            access,
            revision: None,
            manifests: Arc::default(),
        }
    }
}

#[derive(Clone)]
pub struct Pattern {
    /// Its name inside its source. Empty if the source as a whole is the pattern.
    pub name: String,
    pub format: &'static dyn Format,
    /// Its folder, or the file that defines it.
    pub path: PathBuf,
    pub source: Arc<PatternSource>,
}

impl Pattern {
    /// Fails if this is one of the patterns that lead to it through `use`.
    pub fn refuse_cycle(&self, callers: &[Self]) -> Result<()> {
        let Some(first) = callers
            .iter()
            .position(|caller| caller.path == self.path && caller.name == self.name)
        else {
            return Ok(());
        };
        let chain = Vec::from_iter(callers[first..].iter().chain([self]).map(Self::full_name));
        Err(Error::failed(format!(
            "patterns use each other in a cycle: {}",
            chain.join(" → ")
        ))
        .hint("to use a pattern of the same name from another source, write `ALIAS/NAME`"))
    }

    /// The name that it is listed under.
    pub fn full_name(&self) -> String {
        let PatternSource {
            name,
            prefixed,
            path,
            ..
        } = &*self.source;
        match (self.name.as_str(), prefixed) {
            ("", true) => name.clone(),
            ("", false) => path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into(),
            (own, true) => format!("{name}/{own}"),
            (own, false) => own.to_owned(),
        }
    }
}
