//! Which files are left out, and which are copied without rendering.

use std::path::{Path, PathBuf};

use super::config::{self, Config, Rules};
use super::files::{Files, Node};
use crate::error::{Place, Result};
use crate::glob::IgnoreRules;
use crate::plan;

pub const FILE: &str = ".genignore";

/// Removes cargo-generate's own files, the paths under `ignore`, and what `.genignore` matches.
pub fn remove_ignored(files: &mut Files, rules: &Rules) -> Result<()> {
    let mut ignored = matched_by_ignore_files(files)?;
    ignored.extend([FILE, config::FILE, ".cargo-ok"].map(PathBuf::from));
    ignored.extend(
        rules
            .ignore
            .iter()
            .map(|path| plan::normalize(Path::new(path))),
    );
    for path in ignored {
        files.remove(&path);
    }
    Ok(())
}

/// A `.genignore` in a subfolder counts only if the root has one too.
fn matched_by_ignore_files(files: &Files) -> Result<Vec<PathBuf>> {
    if files.file(Path::new(FILE)).is_none() {
        return Ok(Vec::new());
    }
    let mut rules = IgnoreRules::default();
    for path in files.nodes.keys().filter(|path| path.ends_with(FILE)) {
        if let Some((file, folder)) = files.file(path).zip(path.parent())
            && let Some((text, ..)) = file.text()?
        {
            rules.add_file(folder, &text);
        }
    }
    let nodes = files.nodes.iter();
    let ignored = nodes.filter(|(path, node)| rules.ignores(path, matches!(node, Node::Folder)));
    Ok(ignored.map(|(path, _)| path.clone()).collect())
}

/// Tells the files whose content is a template.
pub struct Rendered {
    list: IgnoreRules,
    /// Whether the list is `include` rather than `exclude`.
    includes: bool,
}

impl Rendered {
    pub fn new(rules: &Rules, config: &Config) -> Result<Self> {
        let (mut list, includes) = (IgnoreRules::default(), rules.include.is_some());
        let lines = rules.include.as_ref().unwrap_or(&rules.exclude);
        let added = list.add(Path::new(""), lines, false);
        added.map_err(|error| error.at(Place::file(config.file())))?;
        Ok(Self { list, includes })
    }

    pub fn contains(&self, path: &Path) -> bool {
        let verdict = (path.ancestors()).find_map(|level| self.list.verdict(level, level != path));
        verdict.unwrap_or(false) == self.includes
    }
}
