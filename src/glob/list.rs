//! The lists of globs in the settings of copier and cookiecutter.

use std::path::Path;

use regex::RegexSet;

use super::{Dialect, levels, subject};
use crate::error::{Error, Result};

/// The last glob that matches a path decides.
pub struct GlobList {
    set: RegexSet,
    is_negated: Vec<bool>,
}

impl GlobList {
    pub fn fnmatch(globs: &[&str]) -> Result<Self> {
        let globs = globs.iter().map(|glob| (glob.to_string(), false));
        Self::new(globs, Dialect::Fnmatch)
    }

    /// The rules look like those of `.gitignore`, but each path is judged alone. So `!docs/keep`
    /// brings a file back from an excluded folder, and `docs/` and `docs/*` do not match `docs`.
    pub fn pathspec(texts: &[String]) -> Result<Self> {
        let lines = texts.iter().flat_map(|text| text.split(['\r', '\n']));
        Self::new(lines.filter_map(pathspec_rule), Dialect::Pathspec)
    }

    fn new(globs: impl Iterator<Item = (String, bool)>, dialect: Dialect) -> Result<Self> {
        let (globs, is_negated): (Vec<_>, _) = globs.unzip();
        let regexes = globs.iter().map(|glob| dialect.regex(glob));
        let set = RegexSet::new(regexes.collect::<Result<Vec<_>>>()?)
            .map_err(|_| Error::failed("the list has too many globs"))?;
        Ok(Self { set, is_negated })
    }

    pub fn matches(&self, path: &Path) -> bool {
        let last = self.set.matches(&subject(path)).into_iter().next_back();
        last.is_some_and(|index| !self.is_negated[index])
    }

    /// Whether it matches `path` or a folder that `path` lies in.
    pub fn covers(&self, path: &Path) -> bool {
        !self.set.is_empty() && levels(path).any(|level| self.matches(level))
    }
}

/// The glob for a whole path that `line` stands for, and whether it is negated.
fn pathspec_rule(line: &str) -> Option<(String, bool)> {
    let line = match line.ends_with("\\ ") {
        true => line,
        false => line.trim_end(),
    };
    let rule = line.strip_prefix('!').unwrap_or(line);
    let glob = match rule.strip_prefix('/') {
        _ if rule.is_empty() || line.starts_with('#') => return None,
        Some(anchored) => anchored.to_owned(),
        None if rule.trim_end_matches('/').contains('/') => rule.to_owned(),
        None => format!("**/{rule}"),
    };
    let below = match glob.rsplit('/').next()? {
        // Some folder has to come before a last slash.
        "" if !glob.is_empty() && glob.split_terminator('/').all(|part| part == "**") => "*/*",
        "" => "**/*",
        "**" => "/*",
        "*" => "",
        _ => "/**",
    };
    Some((glob + below, line.starts_with('!')))
}
