//! Finds the records of a project: pat's own, and those of other tools.

use std::path::{Path, PathBuf};

use super::record::{self, Record};
use crate::catalog;
use crate::context::{Context, PATTERNS_FOLDER};
use crate::error::Result;
use crate::format::{FORMATS, NOT_SEARCHED};
use crate::plan;

/// The records of the project that `folder` lies in, oldest first.
pub fn find_records(cx: &Context, folder: &Path) -> Result<Vec<Record>> {
    let root = plan::project_root(cx, folder);
    let top = root.as_deref().unwrap_or(folder);
    let mut records = Vec::new();
    for project in folder
        .ancestors()
        .take_while(|above| above.starts_with(top))
    {
        records.extend(record::read_all(project)?);
    }
    // Outside a project, the folders below may hold anything.
    let mut files = candidates(top, root.is_some());
    if folder != top {
        // Git may ignore it.
        files.extend(candidates(folder, false));
    }
    with_foreign(records, files)
}

/// The records of `project` itself, without those of the projects above and below it.
pub fn own_records(project: &Path) -> Result<Vec<Record>> {
    with_foreign(record::read_all(project)?, candidates(project, false))
}

fn with_foreign(mut records: Vec<Record>, mut files: Vec<PathBuf>) -> Result<Vec<Record>> {
    files.sort();
    files.dedup();
    let is_tracked = |file: &PathBuf| {
        let has = |record: &Record| record.run.outputs.contains_key(&record.key(file));
        records.iter().any(has)
    };
    files.retain(|file| !is_tracked(file));
    for file in files {
        records.extend(Record::read_foreign(&file)?);
    }
    records.sort_by(|one, other| (one.run.time, &one.file).cmp(&(other.run.time, &other.file)));
    Ok(records)
}

/// The files with the name of another tool's record: those of `top`, and with `descends` those of
/// its folders. Ignored folders, other repositories and patterns are left out.
fn candidates(top: &Path, descends: bool) -> Vec<PathBuf> {
    let mut walk = ignore::WalkBuilder::new(top);
    walk.hidden(false)
        .ignore(false)
        .max_depth((!descends).then_some(2));
    walk.filter_entry(|entry| {
        let (path, name) = (entry.path(), entry.file_name());
        let is_searched = || {
            name != PATTERNS_FOLDER
                && !NOT_SEARCHED.iter().any(|skipped| name == *skipped)
                && !path.join(".git").exists()
                && catalog::format_of(path).is_none()
        };
        !entry.file_type().is_some_and(|kind| kind.is_dir()) || is_searched()
    });
    // All that lies below the top of a template is that template's.
    let descends = descends && catalog::format_of(top).is_none();
    let is_record = |file: &PathBuf| {
        let mut projects = FORMATS
            .iter()
            .filter_map(|it| it.records()?.project_of(file));
        projects.any(|project| project == top || (descends && project.starts_with(top)))
            && file.is_file()
    };
    let own = top
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path());
    let below = walk.build().flatten().map(ignore::DirEntry::into_path);
    own.chain(below).filter(is_record).collect()
}
