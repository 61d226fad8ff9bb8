//! The files that a record leaves to the user, by `--skip` or by another tool's own list.

use std::collections::BTreeSet;
use std::path::Path;

use super::files::FileChange;
use super::record::{Owed, Record, RecordedEdit};
use super::secrets::is_public;
use crate::context::Context;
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

/// What a record keeps of the files that it skips, so that they can catch up.
#[derive(Default)]
pub struct Skipped {
    pub changes: Owed,
    /// The edits whose results those files have.
    pub edits: Vec<RecordedEdit>,
}

impl Skipped {
    /// `files` and `edits` are those of the old and the new version, with nothing left out.
    pub fn of(
        cx: &Context,
        record: &Record,
        files: &FileChange,
        [old, new]: &[Vec<RecordedEdit>; 2],
    ) -> Result<Self> {
        if record.upkeep.skip.is_empty() {
            return Ok(Self::default());
        }
        // Another tool's list is that tool's to take back.
        let own = Record {
            foreign: None,
            ..record.clone()
        };
        let is_users = users_files(&own)?;
        let is_skipped = |key: &String| is_users(&record.project.join(key)) && is_public(cx, key);
        let mut changes = record.upkeep.skipped.clone();
        changes.take_from(&mut record.upkeep.owed.clone(), is_skipped);
        for path in BTreeSet::from_iter(files.old.keys().chain(files.new.keys())) {
            let key = record.key(path);
            if !is_skipped(&key) || changes.files.contains(&key) {
                continue;
            }
            match files.old.get(path) {
                Some(base) if files.new.contains_key(path) && !files.is_changed(base, path)? => {}
                Some(_) => changes.keep_base(&key, &record.run),
                None => changes.files.extend([key]),
            }
        }
        for (ours, theirs) in [(old, new), (new, old)] {
            let is_in_both = |edit: &&RecordedEdit| {
                (theirs.iter()).any(|it| (&it.path, &it.step) == (&edit.path, &edit.step))
            };
            let changed = ours.iter().filter(|it| !is_in_both(it));
            (changes.edits).extend(changed.map(|it| it.path.clone()).filter(is_skipped));
        }
        let edits = old.iter().filter(|it| is_skipped(&it.path));
        let edits = edits.cloned().collect();
        Ok(Self { changes, edits })
    }
}

/// Makes what was kept out of a file owed, if no glob covers that file any more.
pub fn take_back(record: &mut Record) -> Result<()> {
    if !record.upkeep.skipped.is_empty() {
        let before = record.clone();
        let is_users = users_files(&before)?;
        let is_back = |key: &String| !is_users(&before.project.join(key));
        (record.upkeep.owed).take_from(&mut record.upkeep.skipped, is_back);
    }
    Ok(())
}
