//! Finds where the user has moved an output or its folder.

use std::path::{Path, PathBuf};

use super::FileUpdate;
use crate::error::Result;
use crate::plan;
use crate::update::moves::Moves;

impl FileUpdate<'_, '_> {
    /// Where the old output `path` is today. `None` if the user deleted it.
    pub(super) fn locate(&self, path: &Path) -> Result<Option<PathBuf>> {
        for place in [self.record.place_of(path), path.to_owned()] {
            if self.view.link_stat(&place)?.is_some() {
                return Ok(Some(place));
            }
        }
        let found = self.found().get(path);
        if let Some(file) = found {
            let (from, to) = (self.shown(path), self.shown(file));
            self.cx.console.note(&format!("{from} has moved to {to}"));
        }
        Ok(found.cloned())
    }

    /// Where the user moved a folder, if all its outputs that were found agree on that.
    pub(super) fn moved_folder(&self, folder: &Path) -> Option<PathBuf> {
        let after = self.change.old.range(folder.to_owned()..).map(|it| it.0);
        let inside = after.take_while(|path| path.starts_with(folder));
        let mut places = inside.filter_map(|path| {
            let now = self.found().get(path).cloned();
            let now = now.unwrap_or_else(|| self.record.place_of(path));
            let way = plan::relative(path, folder);
            let above = now.ancestors().nth(way.iter().count());
            (above.filter(|_| now.ends_with(&way) && !self.is_gone(&now))).map(Path::to_owned)
        });
        let first = places.next()?;
        places.all(|place| place == first).then_some(first)
    }

    /// Whether there is nothing at `path`, and no migration has brought anything there.
    fn is_gone(&self, path: &Path) -> bool {
        path.symlink_metadata().is_err()
            && (self.change.migrated.0.is_empty() || !self.view.is_planned(path))
    }

    /// All the missing outputs are looked for at once, so that no file is taken for two of them.
    fn found(&self) -> &Moves {
        self.found.get_or_init(|| {
            let is_gone = |path: &Path| self.is_gone(path);
            let old = self.change.old.iter();
            let missing = old.filter(|it| is_gone(it.0) && is_gone(&self.record.place_of(it.0)));
            let missing = missing.filter_map(|(path, base)| Some((path, base.output.as_ref()?)));
            let mut found = match self.change.lacks_hooks {
                true => Moves::new(),
                false => (self.project.untracked).find(&Vec::from_iter(missing), self.record),
            };
            for place in found.values_mut() {
                *place = self.change.migrated.of(place);
            }
            found
        })
    }
}
