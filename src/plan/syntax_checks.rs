//! The files whose syntax is checked before the plan is applied. One step may need the next to make
//! a file whole again, and a batch parses its file only once.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::state::Plan;
use super::view::View;
use crate::apply::{Body, Node};
use crate::edit;
use crate::error::Result;
use crate::text;

/// A file that steps have edited.
pub(super) struct SyntaxCheck {
    /// As the first step named it.
    path: PathBuf,
    /// Before the first edit and after the last.
    before: Body,
    after: Body,
    /// The lines that the edits wrote, without the white space around them.
    written: HashSet<String>,
    /// Whether anything that is not checked has changed the file too.
    is_mixed: bool,
}

impl View {
    /// Calls `write`, which changes the lines `written` of the file.
    pub(super) fn write_checked(
        &self,
        path: &Path,
        written: Vec<String>,
        write: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        // An old version of a pattern has to render as it did.
        if self.plan.is_snapshot() || !edit::is_checked(path) {
            return write();
        }
        let location = self.readable(path)?;
        let before = self.content(&location, path)?.0;
        write()?;
        let after = self.content(&self.readable(path)?, path)?.0;
        let checks = &mut self.plan.state().syntax_checks;
        let check = checks.entry(location.path).or_insert_with(|| SyntaxCheck {
            path: path.to_owned(),
            before: before.clone(),
            after: before.clone(),
            written: HashSet::new(),
            is_mixed: false,
        });
        check.is_mixed = check.is_mixed || !is_same(&check.after, &before)?;
        check.after = after;
        check
            .written
            .extend(written.iter().map(|line| line.trim().to_owned()));
        Ok(())
    }
}

impl Plan {
    pub(super) fn check_syntax(&self) -> Result<()> {
        let checks = std::mem::take(&mut self.state().syntax_checks);
        for (real_path, check) in checks {
            // A file that has moved since is checked as it was.
            let last = match self
                .state()
                .overlay
                .entries
                .get(&real_path)
                .map(|it| &it.node)
            {
                Some(Node::File { body, .. }) => body.clone(),
                _ => check.after.clone(),
            };
            let is_mixed = check.is_mixed || !is_same(&check.after, &last)?;
            let path = &check.path;
            let old = text::decode_input(check.before.bytes(path)?, path)?.0;
            if let Ok((new, _)) = text::decode_input(last.bytes(path)?, path) {
                edit::check(path, &old, &new, is_mixed.then_some(&check.written))?;
            }
        }
        Ok(())
    }
}

fn is_same(a: &Body, b: &Body) -> Result<bool> {
    match (a, b) {
        (Body::Memory(a), Body::Memory(b)) => Ok(Arc::ptr_eq(a, b) || a == b),
        _ if a.len() != b.len() => Ok(false),
        // The first edit of a file compares it with itself.
        (Body::File { path, .. }, b) if b.lies_at(path) => Ok(true),
        _ => a.equals(b),
    }
}
