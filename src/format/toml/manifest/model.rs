//! The manifest as a whole.

use std::ops::Range;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::migration::Migration;
use super::prompt::{Data, Prompt};
use super::step::{Action, Step};
use super::text::{Text, Tree};
use crate::context::Context;
use crate::error::{Error, Place};
use crate::plan;

pub const FILE_NAME: &str = "pattern.toml";

/// The manifest of a pattern for pat. An empty one renders its folder into the destination.
#[derive(Default, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "pattern.toml")]
pub struct Manifest {
    #[serde(skip)]
    pub file: PathBuf,
    #[serde(skip)]
    pub(super) text: String,
    /// One line for the list of patterns.
    #[schemars(with = "Option<String>")]
    pub description: String,
    /// Keep it out of `pat list` and the picker, as a part that other patterns `use`.
    #[schemars(with = "Option<bool>")]
    pub hidden: bool,
    #[schemars(with = "Option<Base>")]
    pub base: Base,
    /// Keep a record of each run, as `--track` does, so that `pat update` can update it.
    #[schemars(with = "Option<bool>")]
    pub track: bool,
    /// What opens and closes a tag, in place of `{{` and `}}`.
    pub delimiters: Option<[String; 2]>,
    /// With none, the variables that the templates use are asked for.
    #[schemars(with = "Option<Vec<Prompt>>")]
    pub prompts: Vec<Prompt>,
    /// Variables computed in order, after the prompts.
    #[schemars(with = "Option<IndexMap<String, Tree>>")]
    pub values: IndexMap<String, Tree>,
    /// Variables read from the project.
    #[schemars(with = "Option<IndexMap<String, Data>>")]
    pub data: IndexMap<String, Data>,
    /// With none, the one step is `render = "."`.
    #[schemars(with = "Option<Vec<Action>>")]
    pub steps: Vec<Step>,
    /// Its earlier names in its source, so that `pat update` finds it for their records.
    #[schemars(with = "Option<Vec<String>>")]
    pub renamed_from: Vec<String>,
    /// What `pat update` does to the projects of earlier versions: once each, in order.
    #[schemars(with = "Option<Vec<Migration>>")]
    pub migrations: Vec<Migration>,
}

/// Where paths start, unless `--dest` says.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Base {
    /// The current folder.
    #[default]
    Cwd,
    /// The project's root.
    Project,
}

impl Base {
    /// Where paths start for a run in the folder `from`.
    pub fn folder(self, from: &Path, cx: &Context) -> PathBuf {
        let project = (self == Self::Project).then(|| plan::project_root(cx, from));
        project.flatten().unwrap_or_else(|| from.to_owned())
    }
}

impl Manifest {
    /// What starts a tag.
    pub fn opening(&self) -> &str {
        self.delimiters.as_ref().map_or("{{", |[open, _]| open)
    }

    pub fn place(&self, span: &Range<usize>) -> Place {
        match span.end {
            0 => Place::file(&self.file),
            _ => Place::span(&self.file, &self.text, span.clone()),
        }
    }

    /// The place in the file of a part of one of its strings.
    pub fn place_within(&self, text: &Text, part: &Place) -> Place {
        let written = self.text.get(text.span.clone()).unwrap_or_default();
        let marked = part.excerpt.get(part.span.clone()).unwrap_or_default();
        // Escapes make a string differ from how it is written, so look for the words.
        let in_line = written.find(&part.excerpt).map(|at| at + part.span.start);
        match in_line.or_else(|| written.find(marked).filter(|_| !marked.is_empty())) {
            Some(at) => self.place(&(text.span.start + at..text.span.start + at + marked.len())),
            None => self.place(&text.span),
        }
    }

    pub fn has_uses(&self) -> bool {
        self.steps
            .iter()
            .any(|step| matches!(step.action, Action::Use(_)))
    }

    /// Whether `name` is a variable that needs no question.
    pub fn provides(&self, name: &str) -> bool {
        name == "pat" || self.values.contains_key(name) || self.data.contains_key(name)
    }
}

impl Step {
    /// Says in `error` that it happened in this step.
    pub fn blame(&self, error: Error, manifest: &Manifest) -> Error {
        match self.span.end {
            0 => error,
            _ => (error.context(format!("step {} ({})", self.number, self.verb)))
                .at(manifest.place(&self.span)),
        }
    }
}
