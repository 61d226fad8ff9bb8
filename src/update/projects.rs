//! Finds the projects below a folder: the folders that records belong to.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::record::{self, Record};
use crate::catalog;
use crate::context::PATTERNS_FOLDER;
use crate::error::Error;
use crate::format::{FORMATS, NOT_SEARCHED};

/// The projects at and below `top`, and the folders that could not be searched. One with a damaged
/// record counts. Links, and what git ignores below `top`, are left out.
pub fn find_projects(top: &Path) -> (BTreeSet<PathBuf>, Vec<Error>) {
    let mut walk = ignore::WalkBuilder::new(top);
    walk.hidden(false).ignore(false).parents(false);
    walk.filter_entry(|entry| {
        let mut skipped = NOT_SEARCHED.iter().chain(&[PATTERNS_FOLDER, ".git"]);
        !skipped.any(|name| entry.file_name() == *name)
    });
    let (mut projects, mut errors) = (BTreeSet::new(), Vec::new());
    for entry in walk.build() {
        match entry {
            Err(error) => errors.push(Error::failed(format!(
                "cannot search for projects: {error}"
            ))),
            Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_dir()) => {
                if record::files_in(entry.path()).next().is_some() {
                    projects.insert(entry.into_path());
                }
            }
            Ok(entry) => {
                let file = entry.path();
                let project = (FORMATS.iter()).find_map(|it| it.records()?.project_of(file));
                let project = project.filter(|it| it.starts_with(top));
                if project.is_some() && !matches!(Record::read_foreign(file), Ok(None)) {
                    projects.extend(project.map(Path::to_owned));
                }
            }
        }
    }
    projects.retain(|project| !is_in_pattern(project, top));
    (projects, errors)
}

/// A record in a pattern's folder is a template, or the result of an example.
fn is_in_pattern(project: &Path, top: &Path) -> bool {
    let inner = project
        .ancestors()
        .take_while(|it| *it != top && !it.join(".git").exists());
    let mut above = inner.filter_map(Path::parent);
    above.any(|it| catalog::format_of(it).is_some_and(|it| it.why_untrackable().is_none()))
}
