//! The folder that a run makes for a new project, and that its record then lies in.

use std::path::{Path, PathBuf};

use super::snapshot::Snapshot;
use crate::answers::Answers;
use crate::format::Pattern;

/// The folder in `dest` that holds all that the run writes, if there is one.
pub fn only_folder(snapshot: &Snapshot, dest: &Path) -> Option<PathBuf> {
    let edited = snapshot.edits.iter().map(|edit| &edit.path);
    let mut paths = snapshot
        .outputs
        .keys()
        .chain(edited)
        .filter(|it| *it != dest);
    let first = paths.clone().next()?.strip_prefix(dest).ok()?;
    let folder = dest.join(first.iter().next()?);
    let is_inside = |path: &PathBuf| path.starts_with(&folder) && *path != folder;
    paths.all(is_inside).then_some(folder)
}

/// Whether `folder` is a project by its format's rules, or the user named it. A folder such as
/// `src`, which a pattern always calls the same, is only a part of one.
pub fn is_project(folder: &Path, pattern: &Pattern, answers: &Answers) -> bool {
    if pattern.format.files().is_project_template {
        return !pattern.format.fills_destination();
    }
    let letters = |text: &str| {
        text.to_lowercase()
            .replace(|it: char| !it.is_alphanumeric(), "")
    };
    let name = letters(&folder.file_name().unwrap_or_default().to_string_lossy());
    let mut texts = answers.values().filter_map(|it| it.as_str()).map(letters);
    texts.any(|text| name == text || (text.len() > 2 && name.contains(&text)))
}
