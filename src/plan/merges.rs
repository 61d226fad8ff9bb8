//! Merges into a file, which stays open so that a batch parses, writes and checks it only once.

use std::path::Path;

use super::overlay::Follow;
use super::state::OpenMerge;
use super::view::View;
use super::write::{Content, Write};
use crate::apply::FileKind;
use crate::edit::{Data, Merge, MergeRules, merge_into};
use crate::error::{Error, Result};
use crate::text;

impl View {
    /// Merges `value` into a file of data or settings, and returns the warnings.
    pub fn merge(&self, path: &Path, value: Data, rules: &MergeRules) -> Result<Vec<Error>> {
        let open = match self.take_merge(path) {
            None if self.has_target_for_merge(path) => {
                return self.edit_target(path, true, |target| merge_into(target, &value, rules));
            }
            None if self.is_planned(path) => self.open_merge(path)?,
            open => open,
        };
        // Most files get one merge. Written at once, any error in it names its step.
        let Some(mut open) = open else {
            let mut warnings = Vec::new();
            self.edit_text(path, |text| {
                let mut merge = Merge::open(text, path)?;
                warnings = merge.add(value.clone(), rules)?;
                merge.finish()
            })?;
            return Ok(warnings);
        };
        let allowed = self.writable(path, Follow::Link, Some(FileKind::File));
        let result = allowed.and_then(|_| open.merge.add(value, rules));
        self.plan.keep_merge_open(open);
        result
    }

    /// Takes the file out of the open ones, so that looking it up does not close it.
    fn take_merge(&self, path: &Path) -> Option<OpenMerge> {
        if self.plan.state().merges.is_empty() {
            return None;
        }
        let location = self.locate_leaving_open(path, Follow::Link).ok()?;
        self.plan.take_merge(&location.path)
    }

    /// `None` in an unknown encoding, where each edit has to be checked against the old text.
    fn open_merge(&self, path: &Path) -> Result<Option<OpenMerge>> {
        let bytes = self.read(path)?;
        let (text, encoding) = text::decode_input(bytes.clone(), path)?;
        if encoding == text::Encoding::Unknown {
            return Ok(None);
        }
        let merge = Merge::open(&text, path)?;
        // This plans the file as an edit, so that closing it only has to swap the content.
        self.write(path, Content::Bytes(bytes), Write::default())?;
        Ok(Some(OpenMerge {
            real_path: self.real_path(path)?,
            merge,
            encoding,
        }))
    }
}
