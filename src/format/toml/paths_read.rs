//! The parts of its source that a run of a pattern may read.

use std::path::{Component, Path, PathBuf};

use super::manifest::{Action, Text};
use super::templates::HELPERS_FILE;
use crate::format::{Pattern, SUPPORT_FOLDER};

/// `None` if a script, another pattern or a template's name could lead anywhere.
pub fn of(pattern: &Pattern) -> Option<Vec<PathBuf>> {
    let manifest = pattern.source.manifests.load(&pattern.path).ok()?;
    let stays_inside = |name: &Text| {
        let mut parts = Path::new(&name.value).components();
        !name.value.contains(manifest.opening())
            && parts.all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
    };
    let reads_own_files = |action: &Action| match action {
        Action::Use(_) => false,
        Action::Render(step) => stays_inside(&step.render),
        other => other.template().is_none_or(stays_inside),
    };
    let later = manifest.migrations.iter().flat_map(|it| &it.steps);
    if !(manifest.steps.iter().chain(later)).all(|step| reads_own_files(&step.action)) {
        return None;
    }
    let mut paths = vec![pattern.path.clone()];
    let root = &pattern.source.access.source_root;
    let levels = pattern.path.ancestors();
    for folder in levels.take_while(|folder| folder.starts_with(root)) {
        let support = folder.join(SUPPORT_FOLDER);
        if support.join(HELPERS_FILE).exists() {
            return None;
        }
        // The second decides which files are litter.
        paths.extend([support, folder.join(".gitignore")]);
    }
    Some(paths)
}
