//! Plans one rendered file, and notices two templates that render to one path.

use std::path::Path;

use crate::error::{Error, Result};
use crate::format::Run;
use crate::os::Slashed;
use crate::plan::{self, Content, Exists, Write};

/// Writes what `template` rendered to, unless that would lose what another template gave.
pub fn put(run: &Run, path: &Path, template: &Path, content: Content, how: Write) -> Result<()> {
    let items = run.receipt.current_items.borrow();
    if !items.is_empty() {
        (run.receipt.items.borrow_mut()).insert(plan::normalize(path), items.clone());
    }
    let mut rendered = run.receipt.rendered.borrow_mut();
    if let Some(earlier) = rendered.insert(plan::normalize(path), template.to_owned())
        && run.view.is_planned(path)
    {
        let repeats = how.exists == Exists::Ask
            && earlier == template
            && match &content {
                Content::Bytes(bytes) => run.view.peek(path)? == *bytes,
                Content::Copy(_) => true,
            };
        match how.exists {
            Exists::Ask if !repeats => return Err(collision(path, &earlier, template)),
            Exists::Ask | Exists::Skip => return Ok(()),
            Exists::Overwrite => {}
        }
    }
    run.view.write(path, content, how)
}

pub(super) fn collision(path: &Path, first: &Path, second: &Path) -> Error {
    let path = plan::normalize(path);
    let error = if first == second {
        Error::failed(format!(
            "{} renders to {} twice, with different content",
            first.slashed(),
            path.slashed()
        ))
    } else {
        Error::failed(format!(
            "both {} and {} render to {}",
            first.slashed(),
            second.slashed(),
            path.slashed()
        ))
    };
    error.hint(r#"give each its own path, or let a later step win with exists = "overwrite""#)
}
