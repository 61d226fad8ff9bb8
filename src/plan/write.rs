//! All that a generator can change through its view. None of it touches the disk.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::overlay::{self, Claim, Follow, Spot};
use super::report::Action;
use super::view::{View, failure};
use super::{confine, paths, settle, trust};
use crate::apply::{self, FileKind, Node};
use crate::error::{Error, Result};
use crate::{limits, text};

/// What to do about a file that is already there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Exists {
    #[default]
    Ask,
    Skip,
    Overwrite,
}

pub enum Content {
    Bytes(Vec<u8>),
    /// The content of this file, streamed when the plan is applied.
    Copy(PathBuf),
}

/// With neither `executable` nor `mode`, a file that is replaced keeps its mode.
#[derive(Clone, Copy, Debug, Default)]
pub struct Write {
    pub exists: Exists,
    pub executable: Option<bool>,
    pub mode: Option<u32>,
}

impl View {
    /// Makes the folders it needs, and writes through a link. A second write replaces the first.
    pub fn write(&self, path: &Path, content: Content, how: Write) -> Result<()> {
        let spot = self.writable(path, Follow::Link, Some(FileKind::File))?;
        let body = match content {
            Content::Bytes(bytes) => self.plan.spill.borrow_mut().keep(bytes)?,
            Content::Copy(source) => self.content(&self.readable(&source)?, &source)?.0,
        };
        let current = match self.plan.overlay.borrow().node(&spot)? {
            Node::File { mode, .. } => Some(mode),
            _ => None,
        };
        let mode = match (how.mode, current, how.executable) {
            (Some(mode), ..) => mode & 0o7777,
            (None, None, executable) => apply::default_mode(executable == Some(true)),
            (None, Some(mode), Some(true)) if mode & 0o100 == 0 => mode | (mode & 0o444) >> 2,
            (None, Some(mode), Some(false)) => mode & !0o111,
            (None, Some(mode), _) => mode,
        };
        self.place(spot, Node::File { body, mode }, how.exists)
            .map(drop)
    }

    /// Reports that a file is left as it is, for a pattern that has not even rendered the new one.
    pub fn pass_over(&self, path: &Path) -> Result<()> {
        let spot = self.visible(path, Follow::Link)?;
        let order = self.plan.overlay.borrow_mut().next_order()?;
        self.plan
            .ledger
            .borrow_mut()
            .passed_over
            .push((order, spot.path, Action::Skip));
        Ok(())
    }

    /// Changes a file's text and keeps its encoding and byte-order mark.
    pub fn edit_text(&self, path: &Path, edit: impl FnOnce(&str) -> Result<String>) -> Result<()> {
        let (old, encoding) = text::decode_input(self.read(path)?, path)?;
        let new = edit(&old)?;
        let bytes = limits::check_text_size(new.len() as u64)
            .and_then(|()| encoding.encode(new))
            .map_err(|error| error.context(format_args!("cannot edit {}", path.display())))?;
        self.write(path, Content::Bytes(bytes), Write::default())
    }

    /// Makes a folder and its parents, unless it is there.
    pub fn mkdir(&self, path: &Path) -> Result<()> {
        let is_there = |spot: Spot| spot.kind == Some(FileKind::Folder) && spot.found.is_some();
        if self.visible(path, Follow::Link).is_ok_and(is_there) {
            return Ok(());
        }
        let spot = self.writable(path, Follow::Link, Some(FileKind::Folder))?;
        match spot.kind {
            Some(FileKind::Folder) => Ok(()),
            Some(_) => Err(self.plan.overlay.borrow().in_the_way(&spot)),
            None => {
                self.make_parents(&spot.path)?;
                let mode = apply::default_mode(true);
                let mut overlay = self.plan.overlay.borrow_mut();
                let entry = overlay.put(spot, Node::Folder { mode }, Claim::Seen)?;
                entry.sets_mode = entry.found.is_some();
                Ok(())
            }
        }
    }

    pub fn symlink(&self, link: &Path, target: &Path, exists: Exists) -> Result<()> {
        let spot = self.writable(link, Follow::No, Some(FileKind::Link))?;
        if target.as_os_str().is_empty() {
            return Err(failure("create the link", link, ErrorKind::NotFound));
        }
        self.place(spot, Node::Link(target.to_owned()), exists)
            .map(drop)
    }

    /// Removes a file, a link, or a folder with all that is in it.
    pub fn remove(&self, path: &Path) -> Result<()> {
        let spot = self.removable(path, "remove")?;
        if spot.kind == Some(FileKind::Folder) {
            let children = self.plan.overlay.borrow().children(&spot)?;
            for (name, _) in children {
                self.remove(&spot.path.join(name))?;
            }
        }
        self.vacate(spot)
    }

    /// To replace a file by this is a conflict, as it is for [`Self::write`].
    pub fn rename(&self, from: &Path, to: &Path) -> Result<()> {
        let source = self.removable(from, "move")?;
        let target = self.writable(to, Follow::No, source.kind)?;
        if source.path == target.path {
            return Ok(());
        } else if target.path.starts_with(&source.path) {
            return Err(failure("move a folder into", to, ErrorKind::InvalidInput));
        }
        let node = self.plan.overlay.borrow().node(&source)?;
        if !node.is_folder() {
            let path = target.path.clone();
            if !self.place(target, node, Exists::Ask)? {
                return Ok(());
            } else if let Some(entry) = self.plan.overlay.borrow_mut().entries.get_mut(&path) {
                entry.moved_from = Some(source.path.clone());
                entry.sets_mode = true;
            }
            return self.vacate(source);
        }
        let children = |spot| self.plan.overlay.borrow().children(spot);
        match target.kind {
            Some(FileKind::Folder) if children(&target)?.is_empty() => {}
            Some(FileKind::Folder) => {
                return Err(failure("move to", to, ErrorKind::DirectoryNotEmpty));
            }
            Some(_) => return Err(self.plan.overlay.borrow().in_the_way(&target)),
            None => self.make_parents(&target.path)?,
        }
        let (children, to) = (children(&source)?, target.path.clone());
        self.plan
            .overlay
            .borrow_mut()
            .put(target, node, Claim::Seen)?
            .sets_mode = true;
        for (name, _) in children {
            self.rename(&source.path.join(&name), &to.join(&name))?;
        }
        self.vacate(source)
    }

    pub fn chmod(&self, path: &Path, new_mode: u32) -> Result<()> {
        let spot = self.writable(path, Follow::Link, None)?;
        let mut overlay = self.plan.overlay.borrow_mut();
        let mut node = overlay.node(&spot)?;
        let (Node::File { mode, .. } | Node::Folder { mode }) = &mut node else {
            return Err(failure("set the mode of", path, ErrorKind::NotFound));
        };
        *mode = new_mode & 0o7777;
        overlay.put(spot, node, Claim::Seen)?.sets_mode = true;
        Ok(())
    }

    /// Locates `path`, and refuses unless this pattern may put a `kind` there.
    fn writable(&self, path: &Path, follow: Follow, kind: Option<FileKind>) -> Result<Spot> {
        self.plan.check_writable(path)?;
        let spot = self.locate(path, follow)?;
        confine::check(self.workspace(), path, &spot.path)?;
        if !self.access.trusted {
            let is_named = |path: &Path| trust::is_named_as_pattern(path, kind.or(spot.kind));
            let reshapes = kind == Some(FileKind::Link) || spot.kind == Some(FileKind::Link);
            let is_guarded = |place: &PathBuf| {
                spot.path.starts_with(place) || (reshapes && place.starts_with(&spot.path))
            };
            if is_named(&spot.path)
                || is_named(&paths::normalize(path))
                || self.plan.guarded_places().iter().any(is_guarded)
            {
                let path = paths::shown(path, &self.plan.cx.cwd);
                let deed = format!("write {path}, where pat looks for patterns and settings");
                return Err(self.access.refuse(&deed));
            }
        }
        Ok(spot)
    }

    fn removable(&self, path: &Path, verb: &str) -> Result<Spot> {
        let spot = self.writable(path, Follow::No, None)?;
        if spot.kind.is_none() {
            return Err(failure(verb, path, ErrorKind::NotFound));
        } else if spot.path == self.workspace() {
            let path = spot.path.display();
            let message = format!("cannot {verb} {path}: it is the workspace itself");
            return Err(Error::failed(message).hint("check the answers that the path is made from"));
        }
        // What cannot be journalled cannot be removed.
        overlay::node_on_disk(&spot.path, spot.found.filter(|found| found.special))?;
        Ok(spot)
    }

    fn vacate(&self, spot: Spot) -> Result<()> {
        let mut overlay = self.plan.overlay.borrow_mut();
        if spot.found.is_none() {
            overlay.entries.remove(&spot.path);
            overlay.forget_folders();
            return Ok(());
        }
        let entry = overlay.put(spot, Node::Absent, Claim::Seen)?;
        if entry.claim == Claim::None {
            entry.claim = Claim::Seen;
        }
        Ok(())
    }

    /// Plans a file or a link. False if what is there stays instead.
    fn place(&self, spot: Spot, node: Node, exists: Exists) -> Result<bool> {
        let plan = &self.plan;
        if spot.kind == Some(FileKind::Folder) {
            return Err(plan.overlay.borrow().in_the_way(&spot));
        } else if spot.kind.is_none() {
            self.make_parents(&spot.path)?;
        }
        let (mut overlay, mut ledger) = (plan.overlay.borrow_mut(), plan.ledger.borrow_mut());
        let current = overlay.node(&spot)?;
        // A change of mode alone gives no right to the content.
        let is_planned = overlay.entries.contains_key(&spot.path)
            && !matches!(&current, Node::File { body, .. } if body.lies_at(&spot.path));
        let (claim, keeps) = match (ledger.read.get(&spot.path), plan.settings.existing) {
            (Some(digest), _) => (Claim::Read(*digest), false),
            _ if is_planned || ledger.has_applied(&spot.path) => (Claim::Granted, false),
            (None, Exists::Skip) => (Claim::None, true),
            _ if exists == Exists::Overwrite => (Claim::Granted, false),
            _ => (Claim::None, false),
        };
        if spot.kind.is_some() && (keeps || exists == Exists::Skip) {
            let same = settle::holds_the_same(&current, &node)?;
            let action = if same { Action::Same } else { Action::Skip };
            let order = overlay.next_order()?;
            ledger.passed_over.push((order, spot.path, action));
            return Ok(false);
        }
        if matches!(node, Node::Link(_)) && !self.access.trusted {
            ledger
                .untrusted_links
                .push((spot.path.clone(), self.access.clone()));
        }
        let entry = overlay.put(spot, node, claim)?;
        if !is_planned {
            entry.claim = claim;
        }
        Ok(true)
    }

    fn make_parents(&self, path: &Path) -> Result<()> {
        let Some(parent) = path.parent() else {
            return Ok(());
        };
        if self.plan.overlay.borrow().is_known_folder(parent) {
            return Ok(());
        }
        let spot = self.locate(parent, Follow::No)?;
        if spot.kind.is_none() {
            self.make_parents(parent)?;
            let mode = apply::default_mode(true);
            let mut overlay = self.plan.overlay.borrow_mut();
            overlay
                .put(spot, Node::Folder { mode }, Claim::Seen)?
                .implied = true;
        }
        Ok(())
    }
}
