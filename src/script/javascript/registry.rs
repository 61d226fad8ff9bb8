//! What an engine knows about its modules, but for their exports.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::library::{Module, Precedence};
use super::resolve::Packages;
use super::source::CompiledFiles;

#[derive(Default)]
pub struct Registry {
    pub entry: OnceCell<PathBuf>,
    pub provided: RefCell<HashMap<String, (Precedence, Module)>>,
    pub sources: CompiledFiles,
    pub missing: RefCell<Vec<MissingMember>>,
    pub resolver: OnceCell<Packages>,
}

impl Registry {
    /// The first file that was loaded, which stands for the script when no line is known.
    pub fn entry(&self) -> Option<&Path> {
        self.entry.get().map(PathBuf::as_path)
    }
}

/// A member that a script read from a built-in module, which does not have it.
#[derive(PartialEq, Eq)]
pub struct MissingMember {
    pub module: String,
    pub name: String,
}

impl MissingMember {
    /// Whether `code` has the member's name as a whole word.
    pub fn is_named_in(&self, code: &str) -> bool {
        code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '$')
            .any(|word| word == self.name)
    }
}
