//! The copy of a template that hooks and rendering work on. It is kept in memory, and reads a
//! file only when its content is needed.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Error, IoContext, Place, Result};
use crate::format::Run;
use crate::format::tree::{self, Body, EntryKind, Listing, Skip, TreeEntry};
use crate::plan::{Content, Write};
use crate::text::{self, Encoding};

pub struct Files {
    /// The template's folder.
    pub root: PathBuf,
    /// By path from the root. A folder comes right before what is in it.
    pub nodes: BTreeMap<PathBuf, Node>,
}

#[derive(Clone)]
pub enum Node {
    Folder,
    File(File),
    /// cargo-generate leaves links out.
    Link,
}

#[derive(Clone)]
pub struct File {
    /// The template that it came from.
    pub origin: PathBuf,
    pub data: Data,
}

#[derive(Clone)]
pub enum Data {
    OnDisk(Arc<TreeEntry>),
    InMemory(Vec<u8>, Mode),
}

/// A file's permission bits. `None` stands for those of a new file.
pub type Mode = Option<u32>;

impl Files {
    /// The template in `root`, with `.liquid` taken off the names.
    pub fn of_template(root: &Path) -> Result<Self> {
        let mut files = Self::list(root)?;
        files.strip_suffixes();
        Ok(files)
    }

    pub fn list(root: &Path) -> Result<Self> {
        let mut files = Self {
            root: root.to_owned(),
            nodes: BTreeMap::new(),
        };
        for entry in Listing::of(root, Skip::default())?.entries {
            let path = entry.relative.clone();
            let node = match entry.kind {
                EntryKind::EmptyFolder => Node::Folder,
                EntryKind::Link(_) => Node::Link,
                _ => Node::File(File {
                    origin: entry.path.clone(),
                    data: Data::OnDisk(Arc::new(entry)),
                }),
            };
            files.insert(path, node);
        }
        Ok(files)
    }

    /// `NAME.liquid` becomes `NAME`, and replaces a file of that name.
    fn strip_suffixes(&mut self) {
        let has_suffix = |path: &PathBuf, node: &mut Node| {
            matches!(node, Node::File(_)) && path.extension() == Some(OsStr::new("liquid"))
        };
        for (path, node) in Vec::from_iter(self.nodes.extract_if(.., has_suffix)) {
            self.nodes.insert(path.with_extension(""), node);
        }
    }

    /// Also adds the folders above it.
    pub fn insert(&mut self, path: PathBuf, node: Node) {
        for folder in path.ancestors().skip(1) {
            if self.get(folder).is_some() {
                break;
            }
            self.nodes.insert(folder.to_owned(), Node::Folder);
        }
        self.nodes.insert(path, node);
    }

    /// The empty path is the root.
    pub fn get(&self, path: &Path) -> Option<&Node> {
        match path.as_os_str().is_empty() {
            true => Some(&Node::Folder),
            false => self.nodes.get(path),
        }
    }

    pub fn file(&self, path: &Path) -> Option<&File> {
        match self.get(path)? {
            Node::File(file) => Some(file),
            _ => None,
        }
    }

    /// `path` itself and all that is in it.
    pub fn under<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = &'a PathBuf> {
        let later = self.nodes.range(path.to_owned()..).map(|(path, _)| path);
        later.take_while(move |other| other.starts_with(path))
    }

    /// Takes out `path` with all that is in it.
    pub fn remove(&mut self, path: &Path) -> Vec<(PathBuf, Node)> {
        let paths = Vec::from_iter(self.under(path).cloned());
        let removed = paths.iter().filter_map(|it| self.nodes.remove_entry(it));
        removed.collect()
    }

    /// Plans them all, in `folder`.
    pub fn write(mut self, run: &Run, folder: &Path) -> Result<()> {
        self.strip_suffixes();
        let mut nodes = self.nodes.into_iter().peekable();
        while let Some((relative, node)) = nodes.next() {
            let path = folder.join(&relative);
            let is_implied = nodes.peek().is_some_and(|(next, node)| {
                next.starts_with(&relative) && !matches!(node, Node::Link)
            });
            match node {
                _ if relative.iter().any(|name| name == ".git") => {}
                Node::Folder if is_implied => {}
                Node::Folder => run.view.mkdir(&path)?,
                Node::File(file) => file.write(run, &path, &self.root)?,
                Node::Link => {
                    let warning = Error::failed("this symlink is left out, as cargo-generate does");
                    let place = Place::file(self.root.join(relative));
                    run.cx.console.warn(&warning.at(place));
                }
            }
        }
        Ok(())
    }
}

impl File {
    /// `None` for a binary file.
    pub fn text(&self) -> Result<Option<(String, Encoding, Mode)>> {
        Ok(match &self.data {
            Data::InMemory(bytes, mode) => {
                let decoded = text::decode(bytes.clone()).ok();
                decoded.map(|(text, encoding)| (text, encoding, *mode))
            }
            Data::OnDisk(entry) => {
                let file = entry.read()?.into_owned();
                let mode = file.exact_mode;
                match file.body {
                    Body::Text(text, encoding) => Some((text, encoding, mode)),
                    Body::Binary => None,
                }
            }
        })
    }

    pub fn bytes(&self) -> Result<Cow<'_, [u8]>> {
        Ok(match &self.data {
            Data::InMemory(bytes, _) => bytes.into(),
            Data::OnDisk(entry) => fs::read(&entry.path).cannot("read", &entry.path)?.into(),
        })
    }

    pub fn mode(&self) -> Result<Mode> {
        match &self.data {
            Data::InMemory(_, mode) => Ok(*mode),
            Data::OnDisk(entry) => entry.unread().map(|file| file.exact_mode),
        }
    }

    fn write(self, run: &Run, path: &Path, root: &Path) -> Result<()> {
        let mode = self.mode()?;
        let content = match self.data {
            Data::InMemory(bytes, _) => Content::Bytes(bytes),
            Data::OnDisk(entry) if entry.path.starts_with(root) => {
                Content::Copy(entry.path.clone())
            }
            // A command made it, in a folder that the plan may not read.
            Data::OnDisk(_) => Content::Bytes(self.bytes()?.into_owned()),
        };
        let how = Write {
            mode,
            ..Write::default()
        };
        tree::put(run, path, &self.origin, content, how)
            .map_err(|error| error.at(Place::file(&self.origin)))
    }
}
