//! The files, links and empty folders in a tree of templates.

use std::borrow::Cow;
use std::ffi::OsString;
use std::fs::{self, FileType};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use super::links::check_followable;
use super::litter::is_litter;
use crate::error::{Error, IoContext, Place, Result};
use crate::plan;
use crate::resources::limits;
use crate::text::{self, Encoding};

/// How much text is kept between looking for variables and rendering.
const KEPT_BYTES: u64 = 24 << 20;
/// A file larger than this is read only if its start looks like text.
const SNIFF_ABOVE: u64 = 256 << 10;

/// What a listing leaves out at any depth, besides `.git`.
#[derive(Clone, Copy, Default)]
pub struct Skip<'a> {
    pub names: &'a [&'a str],
    /// A subfolder that holds a file with one of these names is left out as a whole.
    pub folders_with: &'a [&'a str],
    /// The folder of the pattern's source, if litter that git ignores is left out.
    pub litter_in: Option<&'a Path>,
    /// The links in whose place their targets are listed, if those lie in the given source.
    pub links: Option<(&'a Path, IsFollowed<'a>)>,
}

/// Gets a link, and its target as it is written.
pub type IsFollowed<'a> = &'a dyn Fn(&Path, &Path) -> bool;

pub struct Listing {
    /// Sorted by path.
    pub entries: Vec<TreeEntry>,
    /// What was skipped, from the folder that is rendered.
    pub left_out: Vec<PathBuf>,
    pub is_one_file: bool,
    kept: AtomicU64,
}

pub struct TreeEntry {
    pub path: PathBuf,
    /// From the folder that is rendered.
    pub relative: PathBuf,
    pub kind: EntryKind,
    file: OnceLock<File>,
}

pub enum EntryKind {
    File,
    EmptyFolder,
    Link(PathBuf),
}

#[derive(Clone)]
pub struct File {
    pub body: Body,
    pub executable: bool,
    /// The mode for its output, if others may not read it.
    pub private_mode: Option<u32>,
    /// The permission bits, where the system has them.
    pub exact_mode: Option<u32>,
}

#[derive(Clone)]
pub enum Body {
    Text(String, Encoding),
    Binary,
}

impl Listing {
    pub fn of(root: &Path, skip: Skip) -> Result<Self> {
        let mut listing = Self {
            entries: Vec::new(),
            left_out: Vec::new(),
            is_one_file: root.is_file(),
            kept: AtomicU64::new(0),
        };
        if listing.is_one_file {
            let name = root.file_name().unwrap_or_default();
            listing.push(root.to_owned(), name.into(), EntryKind::File);
        } else {
            listing.add_folder(root, Path::new(""), skip)?;
        }
        Ok(listing)
    }

    /// Recursion is bounded by the system's limit on the length of a path.
    fn add_folder(&mut self, folder: &Path, relative: &Path, skip: Skip) -> Result<()> {
        let limit = limits::PLAN_FILES;
        let children = fs::read_dir(folder).and_then(|children| {
            let named = children
                .map(|child| child.and_then(|child| Ok((child.file_name(), child.file_type()?))));
            named.collect::<std::io::Result<Vec<(OsString, FileType)>>>()
        });
        let mut children = children.cannot("read", folder)?;
        children.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        if self.entries.len() + self.left_out.len() + children.len() > limit {
            let message = format!("the pattern has more than the limit of {limit} files");
            return Err(Error::failed(message));
        } else if relative != Path::new("") {
            let is_marker = |(name, kind): &(OsString, FileType)| {
                !kind.is_dir() && skip.folders_with.iter().any(|marker| name == marker)
            };
            if children.is_empty() {
                self.push(folder.into(), relative.into(), EntryKind::EmptyFolder);
                return Ok(());
            } else if children.iter().any(is_marker) {
                self.left_out.push(relative.to_owned());
                return Ok(());
            }
        }
        for (name, kind) in children {
            let (path, relative) = (folder.join(&name), relative.join(&name));
            if name == ".git"
                || skip.names.iter().any(|skipped| name == *skipped)
                || (skip.litter_in).is_some_and(|top| is_litter(&path, kind.is_dir(), top))
            {
                self.left_out.push(relative);
                continue;
            }
            if kind.is_dir() {
                self.add_folder(&path, &relative, skip)?;
            } else if kind.is_symlink() {
                self.add_link(path, relative, skip)?;
            } else {
                self.push(path, relative, EntryKind::File);
            }
        }
        Ok(())
    }

    fn add_link(&mut self, path: PathBuf, relative: PathBuf, skip: Skip) -> Result<()> {
        let written = fs::read_link(&path).cannot("read", &path)?;
        let is_followed = skip.links.is_some_and(|(source, is_followed)| {
            is_followed(&path, &written) && check_followable(&path, source).is_ok()
        });
        match is_followed {
            true if path.is_dir() => self.add_folder(&path, &relative, skip)?,
            true => self.push(path, relative, EntryKind::File),
            false => self.push(path, relative, EntryKind::Link(written)),
        }
        Ok(())
    }

    fn push(&mut self, path: PathBuf, relative: PathBuf, kind: EntryKind) {
        let file = OnceLock::new();
        self.entries.push(TreeEntry {
            path,
            relative,
            kind,
            file,
        });
    }

    /// Reads a file that will be needed again.
    pub fn keep<'a>(&self, entry: &'a TreeEntry) -> Result<Cow<'a, File>> {
        let file = entry.read()?;
        Ok(match file {
            Cow::Owned(file)
                if self.kept.fetch_add(file.size(), Ordering::Relaxed) < KEPT_BYTES =>
            {
                Cow::Borrowed(entry.file.get_or_init(|| file))
            }
            file => file,
        })
    }
}

impl TreeEntry {
    pub fn is_file(&self) -> bool {
        matches!(self.kind, EntryKind::File)
    }

    /// The parts of its path and, for a link, of its target. Each is a template.
    pub fn names(&self) -> impl Iterator<Item = Cow<'_, str>> {
        let target = match &self.kind {
            EntryKind::Link(target) => target.as_path(),
            _ => Path::new(""),
        };
        self.relative
            .iter()
            .chain(target)
            .map(|name| name.to_string_lossy())
    }

    pub fn read(&self) -> Result<Cow<'_, File>> {
        if let Some(file) = self.file.get() {
            return Ok(Cow::Borrowed(file));
        }
        let path = &self.path;
        let (mut file, metadata) = text::open(path)?;
        let length = metadata.len();
        let mut bytes =
            text::read_up_to(&mut file, length.min(SNIFF_ABOVE)).cannot("read", path)?;
        if length > SNIFF_ABOVE {
            if text::starts_binary(&bytes) {
                return Ok(Cow::Owned(File::new(Body::Binary, &metadata)));
            }
            limits::check_text_size(length).map_err(|error| {
                error
                    .at(Place::file(path))
                    .hint("list the file under `raw` to copy it as it is")
            })?;
            bytes.extend(text::read_up_to(&mut file, length - SNIFF_ABOVE).cannot("read", path)?);
        }
        let body =
            text::decode(bytes).map_or(Body::Binary, |(text, encoding)| Body::Text(text, encoding));
        Ok(Cow::Owned(File::new(body, &metadata)))
    }

    /// The file without its content, which is copied as it is.
    pub fn unread(&self) -> Result<File> {
        Ok(File::new(Body::Binary, &text::open(&self.path)?.1))
    }
}

#[cfg(unix)]
fn exact_mode(metadata: &fs::Metadata) -> Option<u32> {
    use std::os::unix::fs::PermissionsExt;
    Some(metadata.permissions().mode() & 0o777)
}

#[cfg(not(unix))]
fn exact_mode(_: &fs::Metadata) -> Option<u32> {
    None
}

impl File {
    fn new(body: Body, metadata: &fs::Metadata) -> Self {
        Self {
            body,
            executable: plan::is_executable(metadata),
            private_mode: plan::private_mode(metadata),
            exact_mode: exact_mode(metadata),
        }
    }

    fn size(&self) -> u64 {
        match &self.body {
            Body::Text(text, _) => text.len() as u64,
            Body::Binary => 0,
        }
    }
}
