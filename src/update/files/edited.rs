//! Keeps the results of the records' steps in a file whose template changes.

use std::path::Path;

use super::{Base, FileUpdate};
use crate::error::Result;
use crate::plan::{Content, Write};
use crate::update::edits;
use crate::update::merge::Side;

impl FileUpdate<'_, '_> {
    /// Like [`Self::change`]. A template may drop a line that a step has too, and that stays.
    pub(super) fn change_around_edits(
        &mut self,
        from: &Path,
        base: &Base,
        to: &Path,
    ) -> Result<bool> {
        let (view, project, file) = (self.view, self.project, &self.record.place_of(from));
        let mut keys = vec![self.record.key(file)];
        keys.extend((from != to).then(|| self.record.key(to)));
        let edits = keys
            .iter()
            .flat_map(|key| project.wanted_edits.of_file(key));
        let steps = Vec::from_iter(edits.flat_map(|it| &it.step));
        let before = (!steps.is_empty()).then(|| view.current_text(file));
        let Some(before) = before.flatten() else {
            return self.change(from, base, to);
        };
        let bytes = view.peek(file)?;
        let is_settled = self.change(from, base, to)?;
        let file = view.link_stat(file)?.map_or(to, |_| file.as_path());
        let after = view.current_text(file);
        let Some(after) = after.filter(|it| *it != before && !self.conflicts.is_marked(file))
        else {
            return Ok(is_settled);
        };
        let put_back = |text, step| edits::put_back(step, &before, text, file);
        match steps.into_iter().try_fold(after.clone(), put_back) {
            Ok(text) if text != after => view.edit_target(file, true, |target| {
                target.set_text(text.clone());
                Ok(is_settled)
            }),
            Err(error) if self.conflicts.winner != Some(Side::Pattern) => {
                view.write(file, Content::Bytes(bytes), Write::default())?;
                let shown = self.shown(file);
                let error = error.context(format_args!(
                    "the pattern takes out of {shown} what another run's step has, and that cannot be put back"
                ));
                Ok(!self.conflicts.add_unmarked(view, file, error)?)
            }
            _ => Ok(is_settled),
        }
    }
}
