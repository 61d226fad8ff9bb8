//! Keeps the files that were last edited open, so that a batch does not decode and read
//! one file again for each of its edits.

use std::path::Path;
use std::sync::{Arc, Weak};

use super::overlay::OpenTarget;
use super::view::View;
use super::write::{Content, Write};
use crate::apply::Body;
use crate::edit::Target;
use crate::error::Result;
use crate::os::Slashed;
use crate::resources::limits;
use crate::text::{self, Encoding};

/// How many files stay open.
const MOST: usize = 16;

impl View {
    /// Like [`Self::edit_text`], for edits that work on a [`Target`]. With `check_syntax`, the
    /// run fails if the edit leaves a syntax error.
    pub fn edit_target<T>(
        &self,
        path: &Path,
        check_syntax: bool,
        mut edit: impl FnMut(&mut Target) -> Result<T>,
    ) -> Result<T> {
        let (mut target, encoding) = match self.take_open_target(path) {
            Some(open) => (open.target, open.encoding),
            None => {
                let (text, encoding) = text::decode_input(self.read(path)?, path)?;
                (Target::new(path, text), encoding)
            }
        };
        let old = match encoding {
            Encoding::Unknown => target.to_text(),
            _ => String::new(),
        };
        let outcome = edit(&mut target)?;
        let new = target.to_text();
        let edit_again = |text: &str| {
            let mut target = Target::new(path, text.to_owned());
            edit(&mut target).map(|_| target.to_text())
        };
        let bytes = limits::check_text_size(new.len() as u64)
            .and_then(|()| encoding.check_edit(&old, &new, edit_again))
            .and_then(|()| encoding.encode_change(&old, new))
            .map_err(|error| error.context(format_args!("cannot edit {}", path.slashed())))?;
        let written = target.take_written();
        let write = || self.write(path, Content::Bytes(bytes), Write::default());
        match check_syntax && !written.is_empty() {
            true => self.write_checked(path, written, write)?,
            false => write()?,
        }
        if let Some(content) = self.planned_content(path) {
            let open = &mut self.plan.state().overlay.open_targets;
            open.insert(
                0,
                OpenTarget {
                    content,
                    target,
                    encoding,
                },
            );
            open.truncate(MOST);
        }
        Ok(outcome)
    }

    /// Whether a merge is to go through [`Self::edit_target`], because other edits do.
    pub(super) fn has_target_for_merge(&self, path: &Path) -> bool {
        let state = self.plan.state();
        let is_it = |open: &OpenTarget| {
            open.target.file() == path
                && open.content.strong_count() > 0
                && open.target.suits_merges()
        };
        state.overlay.open_targets.iter().any(is_it)
    }

    fn take_open_target(&self, path: &Path) -> Option<OpenTarget> {
        let content = self.planned_content(path)?;
        let open = &mut self.plan.state().overlay.open_targets;
        let is_current =
            |open: &OpenTarget| open.content.ptr_eq(&content) && open.target.file() == path;
        let index = open.iter().position(is_current)?;
        Some(open.remove(index))
    }

    fn planned_content(&self, path: &Path) -> Option<Weak<Vec<u8>>> {
        match self.content(&self.readable(path).ok()?, path).ok()?.0 {
            Body::Memory(bytes) => Some(Arc::downgrade(&bytes)),
            _ => None,
        }
    }
}
