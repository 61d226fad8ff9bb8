//! Globs and ignore rules: pat's own, and those of the tools whose templates it runs.

mod dialect;
mod ignore;
mod list;
mod search;
#[cfg(test)]
mod tests;
mod text;

use std::path::Path;

use globset::{GlobBuilder, GlobSet};

pub use self::dialect::Dialect;
pub use self::ignore::IgnoreRules;
pub use self::list::GlobList;
pub use self::search::Search;
pub use self::text::{anchored, escape, readings};
use crate::error::{Error, Result};
use crate::os::Slashed;

pub enum Glob {
    /// A set needs no regular expression for a plain name or an extension, and so is built faster.
    Own(GlobSet),
    Translated(fancy_regex::Regex),
}

impl Glob {
    pub fn new(text: &str, dialect: Dialect) -> Result<Self> {
        if dialect != Dialect::Pat {
            let regex = fancy_regex::Regex::new(&dialect.regex(text)?);
            return Ok(Self::Translated(regex.map_err(|it| invalid(text, it))?));
        }
        let mut builder = GlobBuilder::new(text);
        builder.literal_separator(true).backslash_escape(true);
        let glob = builder.empty_alternates(true).build();
        let set = glob.and_then(|glob| GlobSet::new([glob]));
        Ok(Self::Own(set.map_err(|it| invalid(text, it.kind()))?))
    }

    pub fn matches(&self, path: impl AsRef<Path>) -> bool {
        match self {
            Self::Own(set) => set.is_match(path),
            Self::Translated(regex) => regex.is_match(&subject(path.as_ref())).unwrap_or(false),
        }
    }

    /// Whether it matches `path` or a folder that `path` lies in.
    pub fn covers(&self, path: &Path) -> bool {
        levels(path).any(|level| self.matches(level))
    }
}

/// `path` and the folders that it lies in.
pub fn levels(path: &Path) -> impl Iterator<Item = &Path> {
    path.ancestors().filter(|it| !it.as_os_str().is_empty())
}

/// What a dialect's regular expression is tried on: the path with a slash before each name.
fn subject(path: &Path) -> String {
    String::from_iter(
        path.iter()
            .map(|it| format!("/{}", Path::new(it).slashed())),
    )
}

fn invalid(text: &str, reason: impl std::fmt::Display) -> Error {
    Error::failed(format!("bad glob `{text}`: {reason}"))
}
