//! What a template can reach outside itself: the clock, randomness, files and the environment.

use std::cell::{Cell, RefCell, RefMut};
use std::path::{Path, PathBuf};

use super::options::EnvironmentOptions;
use super::random::HashedRandom;
use super::value::Value;
use crate::context::{Clock, Draw, Seed};
use crate::error::{Error, Result};
use crate::os::{self, environment};

/// What the caller decides for a whole run.
#[derive(Clone)]
pub struct Host {
    /// The one instant that every template sees.
    pub clock: Clock,
    /// All randomness derives from this and a template's name.
    pub seed: Seed,
    /// No include may lead out of this folder, not even through a link.
    pub source: PathBuf,
    /// Where includes are looked for, in order.
    pub include_folders: Vec<PathBuf>,
    /// What the relative paths of filters start from.
    pub current_folder: PathBuf,
    pub workspace: PathBuf,
    /// Otherwise the environment is empty, and only the source and the workspace can be read.
    pub is_trusted: bool,
}

impl Host {
    /// The file of an include, if there is one.
    pub(super) fn find_include(&self, name: &str) -> Result<Option<PathBuf>> {
        let outside = || {
            Error::failed(format!("the include `{name}` leads outside the template"))
                .hint("copy the file into the template")
        };
        let mut relative = PathBuf::new();
        for part in name.split('/').filter(|part| !matches!(*part, "" | ".")) {
            if part == ".." || (cfg!(windows) && part.contains(['\\', ':'])) {
                return Err(outside());
            }
            relative.push(part);
        }
        let mut candidates = self.include_folders.iter().map(|dir| dir.join(&relative));
        let Some(file) = candidates.find(|file| file.is_file()) else {
            return Ok(None);
        };
        match os::is_inside(&file, &self.source) {
            true => Ok(Some(file)),
            false => Err(outside()),
        }
    }

    pub(super) fn variable(&self, name: &str) -> Option<String> {
        let is_valid = !name.is_empty() && !name.contains(['=', '\0']);
        (self.is_trusted && is_valid).then(|| environment::text(name))?
    }

    /// Whether a filter may look at `path`.
    pub(super) fn may_read(&self, path: &Path) -> bool {
        self.is_trusted || os::is_inside(path, &self.source) || os::is_inside(path, &self.workspace)
    }
}

/// The state of one render that filters and functions use.
pub(super) struct Runtime<'a> {
    pub options: &'a EnvironmentOptions,
    pub host: &'a Host,
    name: String,
    random: RefCell<HashedRandom>,
    /// How many random texts it has given.
    texts: Cell<usize>,
    pub autoescape: Cell<bool>,
}

impl<'a> Runtime<'a> {
    pub fn new(options: &'a EnvironmentOptions, host: &'a Host, name: &str) -> Self {
        Self {
            options,
            host,
            name: name.to_owned(),
            random: RefCell::new(HashedRandom::new(&host.seed.key, name)),
            texts: Cell::new(0),
            autoescape: Cell::new(options.autoescape),
        }
    }

    /// For numbers and choices.
    pub fn random(&self) -> RefMut<'_, HashedRandom> {
        let draw = Draw::Choices(self.name.clone());
        self.host.seed.draw(draw, String::new());
        self.random.borrow_mut()
    }

    /// The text that `make` draws, or the one that a past run drew here.
    pub fn random_text(
        &self,
        make: impl FnOnce(&mut HashedRandom) -> Result<String>,
    ) -> Result<Value> {
        let fresh = make(&mut self.random.borrow_mut())?;
        let draw = Draw::Nth(self.name.clone(), self.texts.replace(self.texts.get() + 1));
        Ok(self.host.seed.draw(draw, fresh).into())
    }

    pub fn undefined(&self, error: Error) -> Value {
        Value::undefined(self.options.is_strict, error)
    }
}
