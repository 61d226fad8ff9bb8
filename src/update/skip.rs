//! The files that a record leaves to the user, by `--skip` or by another tool's own list.

use std::path::Path;

use super::record::Record;
use crate::error::Result;
use crate::glob::{self, Dialect, Glob};
use crate::os::Slashed;
use crate::plan;

/// Tells the files that the record leaves to the user.
pub fn users_files(record: &Record) -> Result<impl Fn(&Path) -> bool> {
    let own = record
        .upkeep
        .skip
        .iter()
        .map(|it| Glob::new(it, Dialect::Pat));
    let foreign = record.foreign.iter().flat_map(|it| &it.content.left_alone);
    let globs = own.chain(foreign.map(|it| Glob::new(it, Dialect::Pathlib)));
    let globs = globs.collect::<Result<Vec<_>>>()?;
    Ok(move |path: &Path| {
        let covers = |path: &Path| {
            globs
                .iter()
                .any(|glob| glob.covers(record.key(path).as_ref()))
        };
        covers(path) || (!globs.is_empty() && covers(&record.place_of(path)))
    })
}

/// A glob that was typed in `cwd`, from the top of the project.
pub fn from_project(typed: &str, cwd: &Path, project: &Path) -> String {
    let typed = plan::normalize(Path::new(typed));
    let whole = Path::new(&glob::escape(&cwd.slashed())).join(typed);
    let way = plan::relative(&whole, Path::new(&glob::escape(&project.slashed())));
    way.slashed().into_owned()
}
