//! How a generator reads files: from the plan if they are planned, else from the disk.

use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use super::overlay::{Follow, Location};
use super::settings::Exists;
use super::state::Plan;
use super::trust::Access;
use crate::apply::{Body, Command, FileKind, Finished, Node};
use crate::error::{Error, Result};
use crate::os::environment;

#[derive(Clone, Copy, Debug)]
pub struct Stat {
    pub kind: FileKind,
    pub len: u64,
    /// The permission bits.
    pub mode: u32,
    pub modified: SystemTime,
}

/// Paths are absolute and may hold `..`. An error that a script may catch has `io` set.
#[derive(Clone)]
pub struct View {
    pub(super) plan: Rc<Plan>,
    pub(super) access: Rc<Access>,
    pub(super) reader: Reader,
}

/// To have read a file lets only the one who read it replace it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reader {
    /// Its steps, actions and templates.
    Pattern,
    /// JavaScript, be it a script or a file of helpers. Each has its own number.
    Script(usize),
}

impl Plan {
    pub fn view(self: &Rc<Self>, access: Access) -> View {
        View {
            plan: Rc::clone(self),
            access: Rc::new(access),
            reader: Reader::Pattern,
        }
    }
}

impl View {
    pub fn access(&self) -> &Access {
        &self.access
    }

    pub fn with_access(&self, access: Access) -> Self {
        self.plan.view(access)
    }

    /// The same view for JavaScript, whose reads give no step and no other script a right to a file.
    pub fn for_script(self) -> Self {
        let reader = {
            let log = &mut self.plan.state().log;
            log.scripts += 1;
            Reader::Script(log.scripts)
        };
        Self { reader, ..self }
    }

    pub fn workspace(&self) -> &Path {
        self.plan.workspace()
    }

    pub fn is_dry_run(&self) -> bool {
        self.plan.settings.dry_run
    }

    /// What `--force` or `--skip-existing` says about files that are there.
    pub fn existing(&self) -> Exists {
        self.plan.settings.existing
    }

    /// Waits until no other run is using the workspace. The first [`Self::read`] in it and the
    /// first write do this by themselves, so questions asked before them block no one.
    pub fn lock_workspace(&self) -> Result<()> {
        self.plan.lock_workspace()
    }

    /// Empty for a pattern that is not trusted.
    pub fn environment(&self) -> Vec<(String, String)> {
        let text = |text: OsString| text.to_string_lossy().into_owned();
        let variables = environment::all().filter(|_| self.access.trusted);
        variables.map(|(k, v)| (text(k), text(v))).collect()
    }

    pub fn stat(&self, path: &Path) -> Result<Option<Stat>> {
        self.look(path, Follow::Link)
    }

    /// Like [`Self::stat`], but of a link itself.
    pub fn link_stat(&self, path: &Path) -> Result<Option<Stat>> {
        self.look(path, Follow::No)
    }

    fn look(&self, path: &Path, follow: Follow) -> Result<Option<Stat>> {
        let location = match self.visible(path, follow) {
            Err(error) if error.io == Some(ErrorKind::NotADirectory) => return Ok(None),
            location => location?,
        };
        let today = self.stat_at(&location);
        Ok(self.input_stat(&location, today))
    }

    fn stat_at(&self, location: &Location) -> Option<Stat> {
        let overlay = &self.plan.state().overlay;
        let Some(entry) = overlay.entries.get(&location.path) else {
            return location.found.map(|found| Stat {
                kind: found.kind,
                len: found.len,
                mode: found.mode,
                modified: found.modified,
            });
        };
        let (len, mode) = match &entry.node {
            Node::File { body, mode } => (body.len(), *mode),
            Node::Folder { mode } => (0, *mode),
            Node::Link(target) => (target.as_os_str().len() as u64, 0o777),
            Node::Absent => (0, 0),
        };
        location.kind.map(|kind| Stat {
            kind,
            len,
            mode,
            modified: SystemTime::now(),
        })
    }

    /// The content of a file. To write that file later is then an edit, not a conflict.
    pub fn read(&self, path: &Path) -> Result<Vec<u8>> {
        let mut location = self.readable(path)?;
        if !location.path.starts_with(self.workspace()) {
            return self.content(&location, path)?.0.bytes(path);
        }
        if self.plan.needs_lock() {
            self.lock_workspace()?;
            location = self.readable(path)?;
        }
        let is_input = self.plan.is_snapshot() && self.input_at(&location).is_some();
        // What a step is about to edit is no input: a snapshot notes the edit, and reads nothing.
        let bytes = match is_input || self.reader != Reader::Pattern {
            true => self.input_bytes(&location, path)?,
            false => self.content(&location, path)?.0.bytes(path)?,
        };
        if is_input || self.content(&location, path)?.0.lies_at(&location.path) {
            let log = &mut self.plan.state().log;
            log.read
                .insert((location.path, self.reader), Body::digest_of(&bytes));
        }
        Ok(bytes)
    }

    /// Undoes the effect of [`Self::read`], so that replacing the file is a conflict again.
    pub fn forget_read(&self, path: &Path) {
        if let Ok(location) = self.locate(path, Follow::Link) {
            self.plan
                .state()
                .log
                .read
                .remove(&(location.path, self.reader));
        }
    }

    /// Whether [`Self::read`] has read a file in `folder`, which makes writing there an edit.
    pub fn has_read_in(&self, folder: &Path) -> bool {
        let log = &self.plan.state().log;
        log.read.keys().any(|(path, _)| path.starts_with(folder))
    }

    /// Like [`Self::read`], for what is not about to be edited: templates, modules, data.
    pub fn peek(&self, path: &Path) -> Result<Vec<u8>> {
        self.input_bytes(&self.readable(path)?, path)
    }

    /// Sorted by name.
    pub fn read_dir(&self, path: &Path) -> Result<Vec<(OsString, FileKind)>> {
        let location = self.readable(path)?;
        let today = match location.kind {
            Some(FileKind::Folder) => self.plan.state().overlay.children(&location),
            Some(_) => Err(failure("list", path, ErrorKind::NotADirectory)),
            None => Err(failure("list", path, ErrorKind::NotFound)),
        };
        self.input_listing(&location, today)
    }

    pub fn read_link(&self, path: &Path) -> Result<PathBuf> {
        let location = self.visible(path, Follow::No)?;
        match location.kind {
            Some(FileKind::Link) => self.plan.state().overlay.link_target(&location.path),
            Some(_) => Err(failure("read the link", path, ErrorKind::InvalidInput)),
            None => Err(failure("read the link", path, ErrorKind::NotFound)),
        }
    }

    pub fn real_path(&self, path: &Path) -> Result<PathBuf> {
        let location = self.visible(path, Follow::Link)?;
        match location.kind {
            Some(_) => Ok(location.path),
            None => Err(failure("find", path, ErrorKind::NotFound)),
        }
    }

    /// Whether this run has written `path`.
    pub fn is_planned(&self, path: &Path) -> bool {
        self.locate_leaving_open(path, Follow::Link)
            .is_ok_and(|location| {
                location.kind.is_some()
                    && (self
                        .plan
                        .state()
                        .overlay
                        .entries
                        .contains_key(&location.path)
                        || self.plan.state().log.has_applied(&location.path))
            })
    }

    /// Applies the plan so far and runs `command`. Gives nothing if it is only listed, as in a dry
    /// run. A status other than zero is no error here.
    pub fn run(&self, command: Command) -> Result<Option<Finished>> {
        self.plan.run(&self.access, command)
    }

    pub(super) fn locate(&self, path: &Path, follow: Follow) -> Result<Location> {
        let location = self.locate_leaving_open(path, follow)?;
        self.plan.close_merge(&location.path)?;
        Ok(location)
    }

    /// Like [`Self::locate`], but a file that is open for merges stays so.
    pub(super) fn locate_leaving_open(&self, path: &Path, follow: Follow) -> Result<Location> {
        let overlay = &mut self.plan.state().overlay;
        if path.is_absolute() {
            overlay.locate(path, follow)
        } else {
            overlay.locate(&self.plan.cx.cwd.join(path), follow)
        }
    }

    /// The body and the mode of the file at `location`.
    pub(super) fn content(&self, location: &Location, asked: &Path) -> Result<(Body, u32)> {
        match self.plan.state().overlay.node(location)? {
            Node::File { body, mode } => Ok((body, mode)),
            Node::Absent => Err(failure("read", asked, ErrorKind::NotFound)),
            _ => Err(failure("read", asked, ErrorKind::IsADirectory)),
        }
    }

    pub(super) fn readable(&self, path: &Path) -> Result<Location> {
        let location = self.allowed(path, Follow::Link, |real, root| real.starts_with(root));
        location.map_err(|error| match error.io {
            Some(kind @ ErrorKind::NotADirectory) => failure("read", path, kind),
            _ => error,
        })
    }

    /// Like [`Self::readable`], but also allows the parent folders of what is readable.
    pub(super) fn visible(&self, path: &Path, follow: Follow) -> Result<Location> {
        self.allowed(path, follow, |real, root| {
            real.starts_with(root) || root.starts_with(real)
        })
    }

    fn allowed(
        &self,
        path: &Path,
        follow: Follow,
        test: fn(&Path, &Path) -> bool,
    ) -> Result<Location> {
        let location = self.locate(path, follow);
        if self.access.trusted {
            return location;
        }
        let source = self.locate(&self.access.source_root, Follow::Link)?.path;
        // Even an error would tell something about what lies outside.
        let real = match &location {
            Ok(location) => location.path.clone(),
            Err(_) => (path.ancestors().skip(1))
                .find_map(|folder| Some(self.locate(folder, Follow::Link).ok()?.path.join("_")))
                .unwrap_or_default(),
        };
        if test(&real, self.workspace()) || test(&real, &source) {
            location
        } else {
            Err(self.access.refuse_read(path))
        }
    }
}

/// The error that the system would have given.
pub(super) fn failure(verb: &str, path: &Path, kind: ErrorKind) -> Error {
    let reason = match kind {
        ErrorKind::NotFound => "No such file or directory",
        ErrorKind::NotADirectory => "Not a directory",
        ErrorKind::IsADirectory => "Is a directory",
        ErrorKind::DirectoryNotEmpty => "Directory not empty",
        _ => "Invalid argument",
    };
    Error::io(verb, path, &io::Error::new(kind, reason))
}
