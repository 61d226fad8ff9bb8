//! Reads `cookiecutter.json`, and finds the folder of templates beside it.

use std::fs;
use std::path::{Path, PathBuf};

use jsonc_parser::common::Ranged;
use serde_json::{Map, Value as Json};

use crate::context::{Clock, Seed};
use crate::data::document;
use crate::engine::jinja::{Engine, EnvironmentOptions, Host, Value};
use crate::error::{Error, IoContext, Place, Result};
use crate::format::tree::inside_source;
use crate::text;

pub const FILE: &str = "cookiecutter.json";

pub struct Config {
    /// The folder that holds the file.
    pub folder: PathBuf,
    /// Nothing is read from outside this folder.
    pub source: PathBuf,
    pub file: PathBuf,
    text: String,
    /// In the file's order, without `__prompts__`.
    pub variables: Map<String, Json>,
    pub prompts: Json,
}

impl Config {
    pub fn read(folder: &Path, source: &Path) -> Result<Self> {
        let file = folder.join(FILE);
        inside_source(&file, source)?;
        let text = text::read(&file)?;
        let Json::Object(mut variables) = document::Syntax::Json.parse(&text, &file)? else {
            return Err(Error::failed(format!("{FILE} has to hold an object"))
                .at(Place::span(&file, &text, 0..1))
                .hint(r#"for example: {"project_name": "My Project"}"#));
        };
        Ok(Self {
            folder: folder.to_owned(),
            source: source.to_owned(),
            prompts: variables.shift_remove("__prompts__").unwrap_or_default(),
            file,
            text,
            variables,
        })
    }

    /// Points `error` at the value of a variable.
    pub fn blame(&self, error: Error, name: &str) -> Error {
        let parsed =
            jsonc_parser::parse_to_ast(&self.text, &Default::default(), &document::json_options());
        let place = parsed.ok().and_then(|parsed| {
            let range = parsed.value?.as_object()?.get(name)?.value.range();
            Some(Place::span(&self.file, &self.text, range.start..range.end))
        });
        error.moved_to(place.unwrap_or_else(|| Place::file(&self.file)))
    }

    /// A setting that is a list of strings.
    pub fn strings(&self, name: &str) -> Result<Vec<&str>> {
        let strings = match self.variables.get(name) {
            None => Some(Vec::new()),
            Some(list) => list
                .as_array()
                .and_then(|list| list.iter().map(Json::as_str).collect()),
        };
        strings.ok_or_else(|| {
            self.blame(
                Error::failed(format!("`{name}` has to be a list of strings")),
                name,
            )
        })
    }

    /// The line ending that `_new_lines` sets for all files.
    pub fn line_ending(&self) -> Result<Option<&'static str>> {
        let setting = self.variables.get("_new_lines").unwrap_or(&Json::Null);
        if matches!(setting, Json::Null | Json::Bool(false)) || setting == "" {
            return Ok(None);
        }
        let invalid = || Error::failed(r#"`_new_lines` has to be "\n", "\r\n" or "\r""#);
        let known = ["\n", "\r\n", "\r"]
            .into_iter()
            .find(|ending| setting == ending);
        known
            .map(Some)
            .ok_or_else(|| self.blame(invalid(), "_new_lines"))
    }

    fn options(&self) -> Result<EnvironmentOptions> {
        const SETTINGS: &str = "_jinja2_env_vars";
        let mut options = EnvironmentOptions::cookiecutter();
        for extension in self.strings("_extensions")? {
            options
                .add_extension(extension)
                .map_err(|error| self.blame(error, "_extensions"))?;
        }
        match self.variables.get(SETTINGS) {
            None => Ok(()),
            Some(Json::Object(settings)) => settings
                .iter()
                .try_for_each(|(name, value)| options.set(name, &Value::from_json(value))),
            Some(_) => Err(Error::failed(format!("`{SETTINGS}` has to be an object"))),
        }
        .map_err(|error| self.blame(error, SETTINGS))?;
        Ok(options)
    }

    /// What an untrusted template in the folder `templates` can reach, at the current time.
    pub fn host(&self, templates: &Path) -> Host {
        Host {
            clock: Clock::default(),
            seed: Seed::default(),
            source: self.source.clone(),
            include_folders: vec![templates.to_owned(), self.folder.join("templates")],
            current_folder: templates.to_owned(),
            workspace: self.source.clone(),
            is_trusted: false,
        }
    }

    pub fn engine(&self, host: Host) -> Result<Engine> {
        Engine::new(self.options()?, host).map_err(|error| self.blame(error, "_jinja2_env_vars"))
    }

    /// The folder that becomes the project, such as `{{cookiecutter.name}}`.
    pub fn templates(&self) -> Result<PathBuf> {
        let delimiter = |name: &str, usual| {
            let settings = self.variables.get("_jinja2_env_vars");
            settings
                .and_then(|settings| settings[name].as_str())
                .unwrap_or(usual)
        };
        let (open, close) = (
            delimiter("variable_start_string", "{{"),
            delimiter("variable_end_string", "}}"),
        );
        let is_templated = |name: &str| {
            ["cookiecutter", open, close]
                .iter()
                .all(|part| name.contains(part))
        };
        let entries = fs::read_dir(&self.folder)
            .cannot("read", &self.folder)?
            .flatten();
        let named = entries.filter(|entry| entry.file_name().to_str().is_some_and(is_templated));
        let Some(folder) = named
            .map(|entry| entry.path())
            .filter(|path| path.is_dir())
            .min()
        else {
            return Err(Error::failed(format!("there is no project folder beside {FILE}"))
                .at(Place::file(&self.file))
                .hint(format!("put the templates in a folder named like `{open}cookiecutter.project_name{close}`")));
        };
        inside_source(&folder, &self.source)
    }
}
