//! Brings the content and the mode of one file up to date.

use std::path::Path;

use super::{Base, FileUpdate};
use crate::error::Result;
use crate::plan::{self, Action, Content, Exists, Node, Write};
use crate::update::merge::{self, Merged, Side};
use crate::update::snapshot::{Output, hash};

impl FileUpdate<'_> {
    /// Puts the pattern's change from `base` to `new` into what is at `path`.
    pub(super) fn merge(&mut self, base: Base, path: &Path, new: &Output) -> Result<()> {
        let (old, current) = (base.output.map(|old| &old.node), self.view.node(path)?);
        let is_same = |one: &Node| plan::holds_the_same(one, &new.node);
        if is_same(&current)? || old.map_or(Ok(false), is_same)? {
            return self.carry_mode(old, path, &new.node);
        } else if self.conflicts.contains(path) {
            // Another record has put markers there, and two sets could not be told apart.
            return Ok(());
        } else if self.is_unedited(base, &current)? {
            return self.replace(old, &current, path, &new.node);
        }
        let bytes = |node: &Node| match node {
            Node::File { body, .. } => body.bytes(path).map(Some),
            _ => Ok(None),
        };
        let merged = match (bytes(&current)?, bytes(&new.node)?) {
            (Some(yours), Some(new)) => merge::merge(
                old.map(bytes).transpose()?.flatten(),
                yours,
                new,
                path,
                self.winner,
            ),
            _ => None,
        };
        let Some(Merged {
            bytes,
            has_conflict,
        }) = merged
        else {
            match (self.winner, &current) {
                (Some(Side::Yours), _) => return Ok(()),
                (Some(Side::Pattern), Node::File { .. } | Node::Link(_)) => {
                    return self.replace(old, &current, path, &new.node);
                }
                _ => {}
            }
            let path_shown = self.shown(path);
            let reason = format!(
                "you and the pattern both changed {path_shown}, which cannot be merged as text; \
                 yours stays"
            );
            return self.conflict(path, &reason);
        };
        self.edit(path, bytes)?;
        self.carry_mode(old, path, &new.node)?;
        if has_conflict {
            self.conflicts.insert(path.to_owned());
            self.view.report(path, Action::Conflict)?;
        }
        Ok(())
    }

    fn replace(&self, old: Option<&Node>, current: &Node, path: &Path, new: &Node) -> Result<()> {
        if let (Node::File { .. }, Node::File { body, .. }) = (current, new) {
            self.edit(path, body.bytes(path)?)?;
            return self.carry_mode(old, path, new);
        }
        self.view.remove(path)?;
        self.write(path, new)
    }

    pub(super) fn is_unedited(&self, base: Base, current: &Node) -> Result<bool> {
        match base.output {
            // A file that matches only its hash has random values, which a merge keeps.
            Some(old) if self.new.contains_key(base.path) => {
                plan::holds_the_same(&old.node, current)
            }
            Some(old) if plan::holds_the_same(&old.node, current)? => Ok(true),
            _ => Ok(!base.hash.is_empty() && hash(current)? == base.hash),
        }
    }

    pub(super) fn write(&self, path: &Path, node: &Node) -> Result<()> {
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
