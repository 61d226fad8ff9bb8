//! Reads `config.toml`: the user's, and those of the projects around the current folder.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::context::{Context, PATTERNS_FOLDER};
use crate::data::document::{self, Spelling, Syntax};
use crate::error::Result;
use crate::text;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    #[serde(skip)]
    pub file: PathBuf,
    /// Whether this is a project's config, in a `.patterns` folder.
    #[serde(skip)]
    pub in_project: bool,
    pub remotes: IndexMap<String, RemoteEntry>,
    pub defaults: Map<String, Value>,
    pub registries: Vec<String>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(deny_unknown_fields)]
pub struct RemoteEntry {
    pub url: String,
    #[serde(rename = "ref")]
    pub reference: Option<String>,
    pub path: Option<String>,
    pub sha256: Option<String>,
}

impl Config {
    /// Every config that applies, strongest first: the projects', nearest first, then the user's.
    pub fn all(cx: &Context) -> Result<Vec<Self>> {
        let projects = cx
            .cwd
            .ancestors()
            .map(|folder| folder.join(PATTERNS_FOLDER));
        let projects = projects.map(|folder| (folder.join("config.toml"), true));
        projects
            .chain([(cx.folders.config_file(), false)])
            .filter_map(|(file, in_project)| Self::load(&file, in_project).transpose())
            .collect()
    }

    /// The config in `file`, if that file exists.
    pub fn load(file: &Path, in_project: bool) -> Result<Option<Self>> {
        let text = match text::read(file) {
            Ok(text) => text,
            Err(error) => {
                return match error.io {
                    Some(ErrorKind::NotFound | ErrorKind::NotADirectory) => Ok(None),
                    _ => Err(error),
                };
            }
        };
        let mut config = Self {
            file: file.to_owned(),
            in_project,
            ..document::toml(&text, file)?
        };
        if !config.defaults.is_empty() {
            let mut spelled = Syntax::Toml.parse_keeping(Spelling::Numbers, &text, file)?;
            if let Value::Object(defaults) = spelled["defaults"].take() {
                config.defaults = defaults;
            }
        }
        Ok(Some(config))
    }
}
