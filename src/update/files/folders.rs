//! The folders that an update has taken files out of.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use super::FileUpdate;
use crate::error::{Error, Result};
use crate::plan::{self, Action, FileKind};

impl FileUpdate<'_, '_> {
    /// Removes those that are empty, and names the user's files in those that have moved.
    pub(super) fn tidy_folders(&self) -> Result<()> {
        if self.outcome.vacated.is_empty() {
            return Ok(());
        }
        let new = self.change.new.keys();
        let in_use = HashSet::<&Path>::from_iter(new.flat_map(|path| path.ancestors()));
        // Each with its new place, if its files have kept their paths below that.
        let mut folders: BTreeMap<&Path, Option<&Path>> = BTreeMap::new();
        for (from, to) in &self.outcome.vacated {
            let is_left = |it: &&Path| *it != self.record.project && !in_use.contains(it);
            for (level, folder) in from.ancestors().skip(1).take_while(is_left).enumerate() {
                let to = to
                    .as_ref()
                    .filter(|to| to.ends_with(plan::relative(from, folder)));
                let place = folders.entry(folder).or_default();
                *place = place.or(to.and_then(|to| to.ancestors().nth(level + 1)));
            }
        }
        for (folder, place) in folders.iter().rev() {
            if (self.view.link_stat(folder)?).is_none_or(|it| it.kind != FileKind::Folder) {
                continue;
            }
            let children = self.view.read_dir(folder)?;
            if children.is_empty() && !self.cx.cwd.starts_with(folder) {
                self.view.remove(folder)?;
            }
            let left = children.iter().map(|(name, _)| folder.join(name));
            let left = left.filter(|it| !folders.contains_key(&**it) && !self.project.wants(it));
            let left = Vec::from_iter(left);
            if let Some(place) = place.filter(|_| !left.is_empty()) {
                (left.iter()).try_for_each(|path| self.view.report(path, Action::Keep))?;
                let names = Vec::from_iter(left.iter().map(|path| self.shown(path))).join("\n  ");
                let (from, to) = (self.shown(folder), self.shown(place));
                let message =
                    format!("{from} has moved to {to}, and these stay behind:\n  {names}");
                (self.cx.console)
                    .warn(&Error::failed(message).hint("move those that belong there"));
            }
        }
        Ok(())
    }
}
