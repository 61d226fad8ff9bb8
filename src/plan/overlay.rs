//! The file system as it will be: planned entries over what is on disk.
//!
//! Links are followed here rather than by the system, because they may be planned, or lead to
//! something that is.

use std::collections::{BTreeMap, HashMap};
use std::ffi::{OsStr, OsString};
use std::fs;
use std::io::ErrorKind;
use std::ops::Bound;
use std::path::{Component, Path, PathBuf};
use std::sync::Weak;

use crate::apply::{Body, Digest, FileInfo, FileKind, Node};
use crate::edit::Target;
use crate::error::{Error, IoContext, Kind, Result};
use crate::os::{self, Slashed};
use crate::resources::limits;
use crate::text::Encoding;

const PATH_BYTES: usize = 4095;

/// What entitles a planned entry to replace what is on disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// Nothing: to replace other content is a conflict.
    None,
    /// It was made from the content with this digest.
    Read(Digest),
    /// The pattern removed what it found, or changed only its mode.
    Seen,
    /// The pattern or the user said to overwrite it, or this run wrote it.
    Granted,
}

#[derive(Debug)]
pub struct Entry {
    /// What was on disk when the path was first planned.
    pub found: Option<FileInfo>,
    pub node: Node,
    pub claim: Claim,
    /// Whether its mode was asked for, rather than taken over from a template.
    pub sets_mode: bool,
    /// A folder that is only there for what is in it.
    pub implied: bool,
    pub moved_from: Option<PathBuf>,
    /// Its place in the report.
    pub order: usize,
}

/// A path with no link among its folders, and what is there.
pub struct Location {
    pub path: PathBuf,
    /// What is there with the plan applied.
    pub kind: Option<FileKind>,
    /// What is there now.
    pub found: Option<FileInfo>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Follow {
    /// A link at the end of the path stands for what it leads to.
    Link,
    No,
}

/// A planned file as the last injection left it.
pub struct OpenTarget {
    /// The planned content that `target` was saved as. Any other write replaces it.
    pub content: Weak<Vec<u8>>,
    pub target: Target,
    pub encoding: Encoding,
}

#[derive(Default)]
pub struct Overlay {
    /// In this order, all that lies in a folder comes right after it.
    pub entries: BTreeMap<PathBuf, Entry>,
    /// Folders as they were asked for: their real path, and whether they are on disk.
    folders: HashMap<OsString, (PathBuf, bool)>,
    planned: usize,
    /// The most recent first.
    pub open_targets: Vec<OpenTarget>,
}

impl Overlay {
    pub fn locate(&mut self, path: &Path, follow: Follow) -> Result<Location> {
        if path.as_os_str().len() > PATH_BYTES {
            let start: String = path.to_string_lossy().chars().take(80).collect();
            let message = format!("the path {start}… is over the limit of {PATH_BYTES} bytes");
            return Err(Error::failed(message).with_io(ErrorKind::InvalidFilename));
        }
        self.walk(path, follow, &mut 0)
    }

    fn walk(&mut self, path: &Path, follow: Follow, links: &mut u8) -> Result<Location> {
        let mut parts = path.components();
        let (mut path, on_disk) = match parts.next_back() {
            Some(Component::Normal(name)) => {
                let (folder, on_disk) = self.folder(parts.as_path(), links)?;
                // Windows would take a name that it forbids for a device, or for another file.
                let on_disk = on_disk && os::name_problem(name).is_none();
                let path = folder.join(name);
                (if on_disk { with_long_name(path) } else { path }, on_disk)
            }
            Some(Component::ParentDir) => {
                let (mut folder, _) = self.folder(parts.as_path(), links)?;
                folder.pop();
                return self.walk(&folder, follow, links);
            }
            _ => (path.to_owned(), true),
        };
        let (kind, found) = match self.entry(&path) {
            Some(entry) => (entry.node.kind(), entry.found),
            None if on_disk => FileInfo::at(&path).map(|found| (found.map(|f| f.kind), found))?,
            None => (None, None),
        };
        if kind != Some(FileKind::Link) || follow == Follow::No {
            return Ok(Location { path, kind, found });
        }
        *links += 1;
        if *links > os::MAX_LINKS {
            let message = format!("the link {} leads round in a circle", path.slashed());
            return Err(Error::failed(message).with_io(ErrorKind::InvalidInput));
        }
        let target = self.link_target(&path)?;
        path.pop();
        self.walk(&path.join(target), follow, links)
    }

    pub fn entry(&self, path: &Path) -> Option<&Entry> {
        // Files are mostly planned in the order of their paths, and comparing paths is slow.
        let (last, _) = self.entries.last_key_value()?;
        (path <= last).then(|| self.entries.get(path))?
    }

    /// A folder that is missing is no error: nothing is in it, and a write will make it.
    fn folder(&mut self, path: &Path, links: &mut u8) -> Result<(PathBuf, bool)> {
        if let Some(known) = self.folders.get(path.as_os_str()) {
            return Ok(known.clone());
        }
        let location = self.walk(path, Follow::Link, links)?;
        let folder = (
            location.path.clone(),
            location.found.is_some_and(FileInfo::is_folder),
        );
        match location.kind {
            Some(FileKind::Folder) => drop(self.folders.insert(path.into(), folder.clone())),
            Some(_) => return Err(self.in_the_way(&location)),
            None => {}
        }
        Ok(folder)
    }

    /// For a file where a folder must go, or the other way round.
    pub fn in_the_way(&self, location: &Location) -> Error {
        let (is, needed, io) = match location.kind {
            Some(FileKind::Folder) => ("folder", "file", ErrorKind::IsADirectory),
            _ => ("file", "folder", ErrorKind::NotADirectory),
        };
        let path = location.path.slashed();
        let error = if self.entries.contains_key(&location.path) {
            Error::failed(format!("the pattern makes {path} both a file and a folder"))
        } else {
            let message = format!("{path} is a {is}, where a {needed} must go");
            Error::new(Kind::Conflict, message).hint("move it out of the way")
        };
        error.with_io(io)
    }

    pub fn link_target(&self, path: &Path) -> Result<PathBuf> {
        match self.entries.get(path).map(|entry| &entry.node) {
            Some(Node::Link(target)) => Ok(target.clone()),
            _ => fs::read_link(path).cannot("read the link", path),
        }
    }

    /// What is at `location`, planned or not.
    pub fn node(&self, location: &Location) -> Result<Node> {
        match self.entry(&location.path) {
            Some(entry) => Ok(entry.node.clone()),
            None => node_on_disk(&location.path, location.found),
        }
    }

    /// What is in the folder at `location`, sorted.
    pub fn children(&self, location: &Location) -> Result<Vec<(OsString, FileKind)>> {
        let mut children = BTreeMap::new();
        let folder = location.path.as_path();
        if location.found.is_some_and(FileInfo::is_folder) {
            for entry in fs::read_dir(folder).cannot("read", folder)? {
                let entry = entry.cannot("read", folder)?;
                let kind = entry.file_type().cannot("read", folder)?;
                children.insert(entry.file_name(), FileKind::from(kind));
            }
        }
        for (path, entry) in self.inside(folder) {
            if let Some(name) = path.file_name().filter(|_| path.parent() == Some(folder)) {
                match entry.node.kind() {
                    Some(kind) => children.insert(name.to_owned(), kind),
                    None => children.remove(name),
                };
            }
        }
        Ok(children.into_iter().collect())
    }

    /// The entries at any depth in `folder`.
    pub fn inside<'a>(
        &'a self,
        folder: &'a Path,
    ) -> impl Iterator<Item = (&'a PathBuf, &'a Entry)> {
        let after = (Bound::Excluded(folder), Bound::Unbounded);
        let entries = self.entries.range::<Path, _>(after);
        entries.take_while(move |(path, _)| path.starts_with(folder))
    }

    /// Plans `node` for `location`. The first claim on a path is the one that counts.
    pub fn put(&mut self, location: Location, node: Node, claim: Claim) -> Result<&mut Entry> {
        if matches!(location.kind, Some(FileKind::Folder | FileKind::Link)) && !node.is_folder() {
            self.forget_folders();
        }
        let order = self.next_order()?;
        let entry = self.entries.entry(location.path).or_insert(Entry {
            found: location.found,
            node: Node::Absent,
            claim,
            sets_mode: false,
            implied: false,
            moved_from: None,
            order,
        });
        entry.node = node;
        entry.implied = false;
        Ok(entry)
    }

    pub fn next_order(&mut self) -> Result<usize> {
        if self.entries.len() >= limits::PLAN_FILES {
            let limit = limits::PLAN_FILES;
            let message = format!("the plan has more than the limit of {limit} files");
            return Err(Error::failed(message).hint("split the work into several runs"));
        }
        self.planned += 1;
        Ok(self.planned)
    }

    pub fn is_known_folder(&self, path: &Path) -> bool {
        self.folders.contains_key(path.as_os_str())
    }

    /// For when someone else may have changed the disk.
    pub fn forget_folders(&mut self) {
        self.folders.clear();
    }
}

/// On Windows a file may also answer to a short name, such as `PATTER~1` for `.patterns`, which
/// would get past every check of its own name.
fn with_long_name(path: PathBuf) -> PathBuf {
    let may_be_short = |name: &OsStr| name.as_encoded_bytes().contains(&b'~');
    if cfg!(windows) && path.file_name().is_some_and(may_be_short) && !path.is_symlink() {
        return os::real_path(&path).unwrap_or(path);
    }
    path
}

pub fn node_on_disk(path: &Path, found: Option<FileInfo>) -> Result<Node> {
    let Some(found) = found else {
        return Ok(Node::Absent);
    };
    Ok(match found.kind {
        _ if found.special => {
            let message = format!("{} is a pipe, socket or device", path.slashed());
            return Err(Error::failed(message).with_io(ErrorKind::InvalidInput));
        }
        FileKind::File => Node::File {
            body: Body::file(path, found.len),
            mode: found.mode,
        },
        FileKind::Folder => Node::Folder { mode: found.mode },
        FileKind::Link => Node::Link(fs::read_link(path).cannot("read the link", path)?),
    })
}
