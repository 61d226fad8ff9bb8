//! Keeps the files that were last injected into open, so that a batch does not decode and scan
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
    /// Like [`Self::edit_text`], for edits that work on a [`Target`].
    pub fn edit_target<T>(
        &self,
        path: &Path,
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
        self.write(path, Content::Bytes(bytes), Write::default())?;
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
