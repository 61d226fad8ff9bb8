//! `cargo-generate.toml`. Keys that pat does not know are passed over, as cargo-generate does.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;

use super::placeholder;
use crate::answers::Question;
use crate::data::document;
use crate::error::{Error, Place, Result};
use crate::text;

pub const FILE: &str = "cargo-generate.toml";

/// They stay unread until they are needed, so a mistake in one that is never asked does no harm.
pub type Placeholders = IndexMap<Spanned<String>, toml::Value>;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Config {
    pub template: Settings,
    pub placeholders: Placeholders,
    pub hooks: Hooks,
    /// By their Rhai expressions.
    pub conditional: IndexMap<Spanned<String>, Conditional>,
    #[serde(skip)]
    file: PathBuf,
    #[serde(skip)]
    text: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub sub_templates: Vec<Spanned<String>>,
    pub include: Option<Vec<String>>,
    pub exclude: Vec<String>,
    pub ignore: Vec<String>,
    pub init: bool,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Conditional {
    pub include: Option<Vec<String>>,
    pub exclude: Vec<String>,
    pub ignore: Vec<String>,
    pub placeholders: Placeholders,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Hooks {
    pub init: Vec<Spanned<String>>,
    pub pre: Vec<Spanned<String>>,
    pub post: Vec<Spanned<String>>,
}

/// Which files are rendered, and which are left out.
pub struct Rules {
    /// If there is such a list, only these are rendered.
    pub include: Option<Vec<String>>,
    /// Copied without rendering.
    pub exclude: Vec<String>,
    pub ignore: Vec<String>,
}

impl Config {
    /// The config of `folder`, or else the nearest one above it as far as `top`.
    pub fn find(folder: &Path, top: &Path) -> Result<Self> {
        let folders = folder.ancestors().take_while(|it| it.starts_with(top));
        let Some(file) = folders.map(|it| it.join(FILE)).find(|it| it.is_file()) else {
            return Ok(Self::default());
        };
        let text = text::read(&file)?;
        let config = document::toml(&text, &file)?;
        Ok(Self {
            file,
            text,
            ..config
        })
    }

    pub fn place(&self, entry: &Spanned<String>) -> Place {
        Place::span(&self.file, &self.text, entry.span())
    }

    pub fn file(&self) -> &Path {
        &self.file
    }

    pub fn question(&self, name: &Spanned<String>, table: &toml::Value) -> Result<Question> {
        placeholder::question(name.get_ref(), table).map_err(|error: Error| {
            let context = format!("the placeholder `{}`", name.get_ref());
            error.context(context).at(self.place(name))
        })
    }

    /// Every placeholder, each with the condition under which it is asked.
    pub fn questions(&self) -> Vec<Result<Question>> {
        let conditionals = self.conditional.iter();
        let conditionals = conditionals.map(|(when, it)| (Some(when.get_ref()), &it.placeholders));
        let mut questions = Vec::new();
        for (condition, table) in [(None, &self.placeholders)].into_iter().chain(conditionals) {
            questions.extend(table.iter().map(|(name, table)| {
                Ok(Question {
                    condition: condition.cloned(),
                    ..self.question(name, table)?
                })
            }));
        }
        questions
    }

    pub fn rules(&self) -> Rules {
        Rules {
            include: self.template.include.clone(),
            exclude: self.template.exclude.clone(),
            ignore: self.template.ignore.clone(),
        }
    }
}

impl Hooks {
    pub fn all(&self) -> impl Iterator<Item = &Spanned<String>> {
        self.init.iter().chain(&self.pre).chain(&self.post)
    }
}

impl Rules {
    pub fn add(&mut self, conditional: &Conditional) {
        if let Some(more) = &conditional.include {
            self.include.get_or_insert_default().extend_from_slice(more);
        }
        self.exclude.extend_from_slice(&conditional.exclude);
        self.ignore.extend_from_slice(&conditional.ignore);
    }
}
