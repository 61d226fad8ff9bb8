//! Brings the content and the mode of one file up to date.

use std::path::Path;

use super::{Base, FileUpdate};
use crate::error::Result;
use crate::plan::{self, Content, Exists, Node, Write};
use crate::update::merge::{self, Side};
use crate::update::snapshot::has_hash;

impl FileUpdate<'_, '_> {
    /// Puts the pattern's change from `base` to its output `to` into what is at `path`. Returns
    /// whether that is settled, be it with markers.
    pub(super) fn merge(&mut self, base: &Base, path: &Path, to: &Path) -> Result<bool> {
        let (new, current) = (&self.change.new[to].node, self.view.node(path)?);
        let old = base.output.as_ref().map(|old| &old.node);
        let is_same = |one: &Node| plan::holds_the_same(one, new);
        if is_same(&current)? || old.map_or(Ok(false), is_same)? {
            return self.carry_mode(old, path, new).map(|()| true);
        } else if self.conflicts.is_marked(path) {
            return Ok(false);
        } else if self.lacks_random_value(to) {
            return self.random_conflict(path);
        }
        let is_unedited = match old {
            _ if base.is_doubtful => false,
            Some(old) => plan::holds_the_same(old, &current)?,
            None => has_hash(&current, &base.hash)?,
        };
        if is_unedited {
            return self.replace(old, path, new).map(|()| true);
        }
        let bytes = |node: &Node| match node {
            Node::File { body, .. } => body.bytes(path).map(Some),
            _ => Ok(None),
        };
        let (winner, trusted) = (self.conflicts.winner, old.filter(|_| !base.is_doubtful));
        let merged = match (bytes(&current)?, bytes(new)?) {
            (Some(yours), Some(new)) => {
                // A new file that is empty has no line to set against the user's.
                let adds_nothing = self.change.is_old_whole && old.is_none() && new.is_empty();
                let old = trusted.map(bytes).transpose()?.flatten();
                let old = old.or(adds_nothing.then(Vec::new));
                merge::merge(old, yours, new, path, winner)
            }
            _ => None,
        };
        let Some(merged) = merged else {
            if winner == Some(Side::Pattern) && !current.is_folder() {
                return self.replace(old, path, new).map(|()| true);
            }
            let shown = self.shown(path);
            let reason = format!(
                "you and the pattern both changed {shown}, which cannot be merged as text; yours stays"
            );
            return self.conflict(path, reason);
        };
        self.edit(path, merged.bytes)?;
        self.carry_mode(old, path, new)?;
        if merged.has_conflict {
            if base.is_doubtful {
                let shown = self.shown(path);
                self.cx.console.note(&format!(
                    "{shown} cannot be rendered as it was at the run, so each difference is marked"
                ));
            }
            self.outcome.marked.push(path.to_owned());
            self.conflicts.add_marked(self.view, path)?;
        }
        Ok(true)
    }

    /// Writes the output `to` at `path`, where there is nothing. Returns whether that is settled.
    pub(super) fn create(&mut self, path: &Path, to: &Path, is_restored: bool) -> Result<bool> {
        // A value that only the lost file held is gone for good, and a new one is all there can be.
        match !is_restored && self.lacks_random_value(to) {
            true => self.random_conflict(path),
            false => self.write(path, &self.change.new[to].node).map(|()| true),
        }
    }

    fn lacks_random_value(&self, to: &Path) -> bool {
        self.change.needs_random.contains(to) && self.conflicts.winner != Some(Side::Pattern)
    }

    fn random_conflict(&mut self, path: &Path) -> Result<bool> {
        let shown = self.shown(path);
        let reason = format!(
            "{shown} needs a random value of the run, which cannot be read back from your files"
        );
        self.conflict(path, reason)
    }

    fn replace(&self, old: Option<&Node>, path: &Path, new: &Node) -> Result<()> {
        match (self.view.node(path)?, new) {
            (Node::File { .. }, Node::File { body, .. }) => {
                self.edit(path, body.bytes(path)?)?;
                self.carry_mode(old, path, new)
            }
            _ => (self.view.remove(path)).and_then(|()| self.write(path, new)),
        }
    }

    fn write(&self, path: &Path, node: &Node) -> Result<()> {
        match node {
            Node::File { body, mode } => {
                let how = Write {
                    mode: Some(*mode),
                    ..Write::default()
                };
                self.view
                    .write(path, Content::Bytes(body.bytes(path)?), how)
            }
            Node::Link(target) => self.view.symlink(path, target, Exists::Ask),
            Node::Folder { .. } => self.view.mkdir(path),
            Node::Absent => Ok(()),
        }
    }

    fn edit(&self, path: &Path, bytes: Vec<u8>) -> Result<()> {
        match self.view.read(path)? == bytes {
            true => Ok(()),
            false => self
                .view
                .write(path, Content::Bytes(bytes), Write::default()),
        }
    }

    /// Sets and clears the permission bits that the pattern did.
    fn carry_mode(&self, old: Option<&Node>, path: &Path, new: &Node) -> Result<()> {
        if let (Some(Node::File { mode: old, .. }), Node::File { mode: new, .. }) = (old, new)
            && let Node::File { mode, .. } = self.view.node(path)?
        {
            let wanted = (mode & !(old & !new)) | (new & !old);
            if wanted != mode {
                self.view.chmod(path, wanted)?;
            }
        }
        Ok(())
    }
}
