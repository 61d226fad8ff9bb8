//! Which sources are used at their newest release.

use std::collections::HashSet;
use std::path::Path;

use gix::ObjectId;

use crate::context::AllFormatFiles;

/// Whether `folder` of the commit is a template of a format that follows release tags.
pub fn is_versioned(
    objects: &gix::Repository,
    commit: ObjectId,
    folder: Option<&Path>,
    formats: AllFormatFiles,
) -> bool {
    let root = || {
        let mut tree = objects.find_commit(commit).ok()?.tree().ok()?;
        for name in folder.into_iter().flatten() {
            let entry = tree.find_entry(name.as_encoded_bytes())?.object().ok()?;
            tree = entry.try_into_tree().ok()?;
        }
        Some(tree)
    };
    root().is_some_and(|root| {
        let names = root.iter().flatten().map(|it| it.filename().to_string());
        formats.follows_releases(&names.collect::<Vec<_>>())
            && !holds_patterns(objects, root, formats)
    })
}

/// Whether patterns of an older format lie anywhere in the tree. These outrank the template.
fn holds_patterns<'a>(
    objects: &'a gix::Repository,
    root: gix::Tree<'a>,
    formats: AllFormatFiles,
) -> bool {
    let (mut trees, mut seen) = (vec![root], HashSet::new());
    while let Some(tree) = trees.pop() {
        for entry in tree.iter().flatten() {
            if formats
                .nested_markers()
                .any(|name| entry.filename() == name)
            {
                return true;
            } else if entry.mode().is_tree() && seen.insert(entry.object_id()) {
                trees.extend(objects.find_tree(entry.object_id()));
            }
        }
    }
    false
}
