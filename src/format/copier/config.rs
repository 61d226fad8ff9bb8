//! `copier.yml`: its settings, whose names start with `_`, and its questions.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use pep440_rs::Version;

use super::documents::Reader;
use crate::engine::jinja::{Engine, EnvironmentOptions, Host, Value};
use crate::error::{Error, Place, Result};
use crate::format::Pattern;

pub const FILES: &[&str] = &["copier.yml", "copier.yaml"];

/// The release of copier that pat is tested against.
const COPIER_VERSION: &str = "9.19.1";

/// The lists that several documents add to. For any other key the last document wins.
const JOINED: [&str; 4] = [
    "_exclude",
    "_jinja_extensions",
    "_secret_questions",
    "_skip_if_exists",
];

pub struct Config {
    /// The template's folder.
    pub folder: PathBuf,
    /// No link or include may lead out of this folder.
    pub source: PathBuf,
    pub file: PathBuf,
    pub entries: IndexMap<String, Value>,
    /// The text of the file and of its includes.
    texts: Vec<(PathBuf, String)>,
}

impl Config {
    pub fn read(pattern: &Pattern) -> Result<Self> {
        let folder = &pattern.path;
        let file = find_file(folder)?;
        let mut reader = Reader::new(folder);
        let documents = reader.read(&file);
        let documents = documents.map_err(|error| error.at(Place::file(&file)))?;
        let mut config = Self {
            folder: folder.clone(),
            source: pattern.source.access.source_root.clone(),
            file,
            entries: IndexMap::new(),
            texts: reader.files,
        };
        documents.iter().try_for_each(|it| config.add(it))?;
        config.check_version()?;
        Ok(config)
    }

    fn add(&mut self, document: &Value) -> Result<()> {
        let Value::Dict(entries) = document else {
            return Err(document
                .is_not("a mapping of questions and settings")
                .at(Place::file(&self.file))
                .hint("for example: `name: my-project`"));
        };
        for (key, value) in entries.get().iter() {
            let Some(key) = key.as_str() else {
                let message = format!("the name {} is not text", key.repr()?);
                return Err(Error::failed(message)
                    .at(Place::file(&self.file))
                    .hint("YAML reads `no`, `on` and numbers as other things; put it in quotes"));
            };
            let value = match self.entries.get(key) {
                Some(earlier) if JOINED.contains(&key) => earlier
                    .plus(value)
                    .map_err(|error| self.blame(error, key))?,
                _ => value.clone(),
            };
            self.entries.insert(key.to_owned(), value);
        }
        Ok(())
    }

    fn check_version(&self) -> Result<()> {
        let key = "_min_copier_version";
        let Some(wanted) = self.get(key).map(Value::text).transpose()? else {
            return Ok(());
        };
        let wanted = &*wanted;
        let error = match wanted.parse::<Version>().ok() {
            None => Error::failed(format!("`{wanted}` is not a version")),
            version if version <= COPIER_VERSION.parse().ok() => return Ok(()),
            _ => Error::failed(format!(
                "the template needs copier {wanted}, and pat does what copier {COPIER_VERSION} does"
            ))
            .hint("upgrade pat, or take an older release of the template with --ref"),
        };
        Err(self.blame(error, key))
    }

    /// Points an error at the entry `key`, unless it is in a template that the entry includes.
    pub fn blame(&self, error: Error, key: &str) -> Error {
        if (error.place.as_ref()).is_some_and(|place| place.file != self.file) {
            return error;
        }
        let starts_entry = |line: &str| {
            let rest = line.trim_start_matches(['"', '\'']).strip_prefix(key);
            rest.is_some_and(|rest| rest.trim_start_matches(['"', '\'', ' ']).starts_with(':'))
        };
        let place = self.texts.iter().rev().find_map(|(file, text)| {
            let (number, _) = (1..)
                .zip(text.lines())
                .filter(|(_, it)| starts_entry(it))
                .last()?;
            Some(Place::line(file, text, number, 1))
        });
        let place = place.unwrap_or_else(|| Place::file(&self.file));
        error.context(format_args!("`{key}`")).moved_to(place)
    }

    /// A setting that is there and not null.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.entries.get(key).filter(|value| !value.is_none())
    }

    pub fn string<'a>(&'a self, key: &str, default: &'a str) -> Result<&'a str> {
        let text = self.get(key).map(Value::expect_str).transpose();
        let text = text.map_err(|error| self.blame(error, key))?;
        Ok(text.map_or(default, |text| &**text))
    }

    pub fn list(&self, key: &str) -> Result<Vec<Value>> {
        match self.get(key) {
            None => Ok(Vec::new()),
            Some(Value::Seq(items)) => Ok(items.get().to_vec()),
            Some(other) => Err(self.blame(other.is_not("a list"), key)),
        }
    }

    pub fn strings(&self, key: &str) -> Result<Vec<String>> {
        let text = |item: &Value| item.expect_str().map(|text| text.to_string());
        let strings: Result<_> = self.list(key)?.iter().map(text).collect();
        strings.map_err(|error| self.blame(error, key))
    }

    pub fn mapping(&self, key: &str) -> Result<Vec<(String, Value)>> {
        let entry = |(name, value): (&Value, &Value)| Ok((name.text()?.to_string(), value.clone()));
        match self.get(key) {
            None => Ok(Vec::new()),
            Some(Value::Dict(entries)) => entries.get().iter().map(entry).collect(),
            Some(other) => Err(self.blame(other.is_not("a mapping"), key)),
        }
    }

    /// What a template's name ends with. If this is empty, every text file is one.
    pub fn suffix(&self) -> Result<&str> {
        self.string("_templates_suffix", ".jinja")
    }

    /// What templates can reach when the pattern is only looked at.
    pub fn host(&self) -> Host {
        Host {
            clock: Default::default(),
            seed: Default::default(),
            source: self.source.clone(),
            include_folders: vec![self.folder.clone()],
            current_folder: self.folder.clone(),
            workspace: self.source.clone(),
            is_trusted: false,
        }
    }

    pub fn engine(&self, host: Host) -> Result<Engine> {
        let mut options = EnvironmentOptions::copier();
        for name in self.strings("_jinja_extensions")? {
            let added = options.add_extension(&name);
            added.map_err(|error| self.blame(error, "_jinja_extensions"))?;
        }
        let settings = self.mapping("_envops")?;
        (settings.iter())
            .try_for_each(|(name, value)| options.set(name, value))
            .and_then(|()| Engine::new(options, host))
            .map_err(|error| self.blame(error, "_envops"))
    }
}

fn find_file(folder: &Path) -> Result<PathBuf> {
    let mut files = FILES.iter().map(|name| folder.join(name));
    let first = files.find(|file| file.is_file());
    let file = first.unwrap_or_else(|| folder.join(FILES[0]));
    match files.find(|file| file.is_file()) {
        None => Ok(file),
        Some(second) => Err(
            Error::failed("the template has both copier.yml and copier.yaml")
                .at(Place::file(second))
                .hint("keep one of them"),
        ),
    }
}
