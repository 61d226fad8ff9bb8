//! Stops an update while files still have the conflict markers of the last one.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::merge::has_markers;
use crate::context::Context;
use crate::error::{Error, Kind, Result};
use crate::plan;
use crate::resources::{limits, parallel};

/// Those of `paths` that have markers.
pub fn marked(paths: impl Iterator<Item = PathBuf>) -> BTreeSet<PathBuf> {
    let paths = Vec::from_iter(BTreeSet::from_iter(paths));
    let is_marked = |path: &PathBuf| {
        let size = path
            .metadata()
            .ok()
            .filter(|it| it.is_file())
            .map(|it| it.len());
        size.is_some_and(|size| size <= limits::TEXT_BYTES)
            && std::fs::read(path).is_ok_and(has_markers)
    };
    let marked = parallel::map(&paths, is_marked);
    let marked = paths.iter().zip(marked).filter(|(_, is_marked)| *is_marked);
    marked.map(|(path, _)| path.clone()).collect()
}

pub fn refuse_markers(cx: &Context, paths: impl Iterator<Item = PathBuf>) -> Result<()> {
    let names = Vec::from_iter(marked(paths).iter().map(|path| plan::shown(path, &cx.cwd)));
    if names.is_empty() {
        return Ok(());
    }
    let message = format!(
        "the last update left conflicts in:\n  {}",
        names.join("\n  ")
    );
    Err(Error::new(Kind::Conflict, message)
        .hint("keep the lines that you want, remove the markers, and update again"))
}
