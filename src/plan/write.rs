//! All that a generator can change through its view. None of it touches the disk.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::overlay::{self, Claim, Follow, Location};
use super::report::Action;
use super::settings::Exists;
use super::state::State;
use super::view::{View, failure};
use super::{confine, paths, prepare, trust};
use crate::apply::{self, FileKind, Node};
use crate::error::{Error, Result};
use crate::os::Slashed;
use crate::resources::limits;
use crate::text;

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
        let location = self.writable(path, Follow::Link, Some(FileKind::File))?;
        let body = match content {
            Content::Bytes(bytes) => self.plan.state().spill.keep(bytes)?,
            Content::Copy(source) => self.content(&self.readable(&source)?, &source)?.0,
        };
        let current = match self.plan.state().overlay.node(&location)? {
            Node::File { body, .. } if self.plan.is_snapshot() && body.lies_at(&location.path) => {
                None
            }
            Node::File { mode, .. } => Some(mode),
            _ => None,
        };
        let mode = match (how.mode, current, how.executable) {
            (Some(mode), ..) => mode,
            (None, None, executable) => apply::default_mode(executable == Some(true)),
            (None, Some(mode), Some(true)) if mode & 0o100 == 0 => mode | (mode & 0o444) >> 2,
            (None, Some(mode), Some(false)) => mode & !0o111,
            (None, Some(mode), _) => mode,
        };
        let mode = apply::storable_mode(mode, false);
        self.place(location, Node::File { body, mode }, how.exists)
            .map(drop)
    }

    /// Reports that a file is left as it is, for a pattern that has not even rendered the new one.
    pub fn report_skipped(&self, path: &Path) -> Result<()> {
        self.report(&self.visible(path, Follow::Link)?.path, Action::Skip)
    }

    /// Adds a line to the report that no write would.
    pub fn report(&self, path: &Path, action: Action) -> Result<()> {
        let location = self.visible(path, Follow::No)?;
        let order = self.plan.state().overlay.next_order()?;
        self.plan
            .state()
            .log
            .skipped
            .push((order, location.path, action));
        Ok(())
    }

    /// Changes a file's text and keeps its encoding and byte-order mark. In an unknown encoding,
    /// `edit` may be called a second time, as a check.
    pub fn edit_text(
        &self,
        path: &Path,
        mut edit: impl FnMut(&str) -> Result<String>,
    ) -> Result<()> {
        let (old, encoding) = text::decode_input(self.read(path)?, path)?;
        let new = edit(&old)?;
        let bytes = limits::check_text_size(new.len() as u64)
            .and_then(|()| encoding.check_edit(&old, &new, edit))
            .and_then(|()| encoding.encode_change(&old, new))
            .map_err(|error| error.context(format_args!("cannot edit {}", path.slashed())))?;
        self.write(path, Content::Bytes(bytes), Write::default())
    }

    /// Makes a folder and its parents, unless it is there.
    pub fn mkdir(&self, path: &Path) -> Result<()> {
        let is_there = |location: Location| {
            location.kind == Some(FileKind::Folder) && location.found.is_some()
        };
        if self.visible(path, Follow::Link).is_ok_and(is_there) {
            // An update has to know of an empty folder, to remove it when the pattern drops it.
            let location = self.locate(path, Follow::Link)?;
            if self.plan.is_snapshot() && self.plan.state().overlay.children(&location)?.is_empty()
            {
                let mode = apply::default_mode(true);
                self.plan
                    .state()
                    .overlay
                    .put(location, Node::Folder { mode }, Claim::Seen)?;
            }
            return Ok(());
        }
        let location = self.writable(path, Follow::Link, Some(FileKind::Folder))?;
        match location.kind {
            Some(FileKind::Folder) => Ok(()),
            Some(_) => Err(self.plan.state().overlay.in_the_way(&location)),
            None => {
                self.make_parents(&location.path)?;
                let mode = apply::default_mode(true);
                let overlay = &mut self.plan.state().overlay;
                let entry = overlay.put(location, Node::Folder { mode }, Claim::Seen)?;
                entry.sets_mode = entry.found.is_some();
                Ok(())
            }
        }
    }

    pub fn symlink(&self, link: &Path, target: &Path, exists: Exists) -> Result<()> {
        let location = self.writable(link, Follow::No, Some(FileKind::Link))?;
        if target.as_os_str().is_empty() {
            return Err(failure("create the link", link, ErrorKind::NotFound));
        }
        self.place(location, Node::Link(target.to_owned()), exists)
            .map(drop)
    }

    /// Removes a file, a link, or a folder with all that is in it.
    pub fn remove(&self, path: &Path) -> Result<()> {
        match self.is_outside_snapshot(path) {
            true => Ok(()),
            false => self.remove_all(path),
        }
    }

    fn remove_all(&self, path: &Path) -> Result<()> {
        let location = self.removable(path, "remove")?;
        if location.kind == Some(FileKind::Folder) {
            let children = self.plan.state().overlay.children(&location)?;
            for (name, _) in children {
                self.remove_all(&location.path.join(name))?;
            }
        }
        self.remove_entry(location)
    }

    /// To replace a file by this is a conflict, as it is for [`Self::write`].
    pub fn rename(&self, from: &Path, to: &Path) -> Result<()> {
        if self.is_outside_snapshot(to) && self.locate(to, Follow::No)?.kind.is_some() {
            // This is what the tracked run moved there.
            self.remove_all(to)?;
        }
        let source = self.removable(from, "move")?;
        let target = self.writable(to, Follow::No, source.kind)?;
        if source.path == target.path {
            return Ok(());
        } else if target.path.starts_with(&source.path) {
            return Err(failure("move a folder into", to, ErrorKind::InvalidInput));
        }
        let node = self.plan.state().overlay.node(&source)?;
        if !node.is_folder() {
            let path = target.path.clone();
            if !self.place(target, node, Exists::Ask)? {
                return Ok(());
            } else if let Some(entry) = self.plan.state().overlay.entries.get_mut(&path) {
                entry.moved_from = Some(source.path.clone());
                entry.sets_mode = true;
            }
            return self.remove_entry(source);
        }
        let children = |location| self.plan.state().overlay.children(location);
        match target.kind {
            Some(FileKind::Folder) if children(&target)?.is_empty() => {}
            Some(FileKind::Folder) => {
                return Err(failure("move to", to, ErrorKind::DirectoryNotEmpty));
            }
            Some(_) => return Err(self.plan.state().overlay.in_the_way(&target)),
            None => self.make_parents(&target.path)?,
        }
        let (mut children, to) = (children(&source)?, target.path.clone());
        if self.plan.is_snapshot() {
            // The user's files in the folder are no outputs.
            children.retain(|(name, _)| self.plan.state().has_made(&source.path.join(name), true));
        }
        self.plan
            .state()
            .overlay
            .put(target, node, Claim::Seen)?
            .sets_mode = true;
        for (name, _) in children {
            self.rename(&source.path.join(&name), &to.join(&name))?;
        }
        self.remove_entry(source)
    }

    pub fn chmod(&self, path: &Path, new_mode: u32) -> Result<()> {
        let location = self.writable(path, Follow::Link, None)?;
        let overlay = &mut self.plan.state().overlay;
        let mut node = overlay.node(&location)?;
        let is_folder = node.is_folder();
        let (Node::File { mode, .. } | Node::Folder { mode }) = &mut node else {
            return Err(failure("set the mode of", path, ErrorKind::NotFound));
        };
        *mode = apply::storable_mode(new_mode, is_folder);
        overlay.put(location, node, Claim::Seen)?.sets_mode = true;
        Ok(())
    }

    /// Locates `path`, and refuses unless this pattern may put a `kind` there.
    pub(super) fn writable(
        &self,
        path: &Path,
        follow: Follow,
        kind: Option<FileKind>,
    ) -> Result<Location> {
        self.plan.check_writable(path)?;
        let location = self.locate(path, follow)?;
        let change = confine::Change {
            removes: kind.is_none() && follow == Follow::No,
            affects_link: kind == Some(FileKind::Link) || location.kind == Some(FileKind::Link),
            trusted: self.access.trusted,
        };
        let (workspace, real) = (self.workspace(), &location.path);
        confine::check(workspace, &mut self.plan.state().git, path, real, change)?;
        if !self.access.trusted {
            let formats = self.plan.cx.format_files;
            let is_named =
                |path: &Path| trust::is_named_as_pattern(formats, path, kind.or(location.kind));
            let is_guarded = |place: &PathBuf| {
                confine::starts_with(&location.path, place)
                    || (change.affects_link && confine::starts_with(place, &location.path))
            };
            let programs = self.plan.search_folders();
            let is_program = match kind.or(location.kind) {
                Some(FileKind::Folder) => false,
                _ if change.affects_link && programs.iter().any(|it| it.starts_with(real)) => true,
                _ => trust::is_on_search_path(programs, real),
            };
            if is_named(&location.path)
                || is_named(&paths::normalize(path))
                || self.plan.guarded_places().iter().any(is_guarded)
                || is_program
            {
                let path = paths::shown(path, &self.plan.cx.cwd);
                let action =
                    format!("write {path}, where pat looks for patterns, settings or programs");
                return Err(self.access.refuse(&action));
            }
            let log = &mut self.plan.state().log;
            log.untrusted.insert(real.clone(), self.access.clone());
        }
        Ok(location)
    }

    fn removable(&self, path: &Path, verb: &str) -> Result<Location> {
        let location = self.writable(path, Follow::No, None)?;
        if location.kind.is_none() {
            return Err(failure(verb, path, ErrorKind::NotFound));
        } else if location.path == self.workspace() {
            let path = location.path.slashed();
            let message = format!("cannot {verb} {path}: it is the workspace itself");
            return Err(Error::failed(message).hint("check the answers that the path is made from"));
        }
        // What cannot be journalled cannot be removed.
        overlay::node_on_disk(&location.path, location.found.filter(|found| found.special))?;
        Ok(location)
    }

    fn remove_entry(&self, location: Location) -> Result<()> {
        let overlay = &mut self.plan.state().overlay;
        if location.found.is_none() {
            overlay.entries.remove(&location.path);
            overlay.forget_folders();
            return Ok(());
        }
        let entry = overlay.put(location, Node::Absent, Claim::Seen)?;
        if entry.claim == Claim::None {
            entry.claim = Claim::Seen;
        }
        Ok(())
    }

    /// Plans a file or a link. False if what is there stays instead.
    fn place(&self, location: Location, node: Node, exists: Exists) -> Result<bool> {
        let plan = &self.plan;
        if location.kind == Some(FileKind::Folder) {
            return Err(plan.state().overlay.in_the_way(&location));
        } else if location.kind.is_none() {
            self.make_parents(&location.path)?;
        }
        let State { overlay, log, .. } = &mut *plan.state();
        let current = overlay.node(&location)?;
        // A change of mode alone gives no right to the content.
        let is_planned = overlay.entry(&location.path).is_some()
            && !matches!(&current, Node::File { body, .. } if body.lies_at(&location.path));
        let read = log.read.get(&(location.path.clone(), self.reader));
        let (claim, keeps) = match (read, plan.settings.existing) {
            (Some(digest), _) => (Claim::Read(*digest), false),
            _ if is_planned || log.has_applied(&location.path) => (Claim::Granted, false),
            (None, Exists::Skip) => (Claim::None, true),
            _ if exists == Exists::Overwrite => (Claim::Granted, false),
            _ => (Claim::None, false),
        };
        if plan.is_snapshot() && !is_planned {
            if exists == Exists::Skip {
                log.only_if_missing.insert(location.path.clone());
            }
        } else if location.kind.is_some() && (keeps || exists == Exists::Skip) {
            let same = prepare::holds_the_same(&current, &node)?;
            let action = if same { Action::Same } else { Action::Skip };
            let order = overlay.next_order()?;
            log.skipped.push((order, location.path, action));
            return Ok(false);
        }
        let entry = overlay.put(location, node, claim)?;
        if !is_planned {
            entry.claim = claim;
        }
        Ok(true)
    }

    fn make_parents(&self, path: &Path) -> Result<()> {
        let Some(parent) = path.parent() else {
            return Ok(());
        };
        if self.plan.state().overlay.is_known_folder(parent) {
            return Ok(());
        }
        let location = self.locate(parent, Follow::No)?;
        if location.kind.is_none() {
            self.make_parents(parent)?;
            let mode = apply::default_mode(true);
            let overlay = &mut self.plan.state().overlay;
            overlay
                .put(location, Node::Folder { mode }, Claim::Seen)?
                .implied = true;
        }
        Ok(())
    }
}
