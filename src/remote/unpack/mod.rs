//! Writes a commit's or an archive's entries into a folder, within limits and never outside it.

mod finish;
mod names;

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

pub use self::finish::Unpacked;
use self::names::Names;
pub use self::names::refuse_backslash;
use super::listing::{self, ListedItem, Listing};
use crate::context::{AllFormatFiles, PATTERNS_FOLDER};
use crate::error::{Error, IoContext, Result};
use crate::os::Slashed;
use crate::resources::limits::{PLAN_FILES, REMOTE_BYTES};

/// Where patterns are looked for before the root.
pub const PATTERN_FOLDERS: [&str; 2] = [PATTERNS_FOLDER, "patterns"];

const LFS_POINTER: &[u8] = b"version https://git-lfs.github.com/spec/";
/// How much of a file is read before the first write, which is then the only one for most.
const START_BYTES: u64 = 8 << 10;

/// Links are only listed until [`Unpacker::finish`], so no write can pass through one.
pub struct Unpacker {
    root: PathBuf,
    pub formats: AllFormatFiles,
    pub rules: Rules,
    pub warnings: Vec<Error>,
    listing: Listing,
    names: Names,
    entries: usize,
    bytes: AtomicU64,
    /// The SHA-256 of each content that is a Git LFS pointer.
    lfs_pointers: HashSet<String>,
}

/// A file that is on disk, and has yet to be listed.
pub struct WrittenFile {
    path: PathBuf,
    executable: bool,
    sha256: String,
    is_lfs_pointer: bool,
    /// The SHA-256 before `.gitattributes` converted it, which stays the one in the digest.
    pub committed: Option<String>,
}

/// Which entries belong in a tree. A lock's digest is only reproduced by the rules that made it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rules {
    Current,
    /// These kept macOS's metadata files and submodules with `update = none`, and left out
    /// `__MACOSX` even in a repository, and submodules that the patterns only link to.
    FirstRelease,
}

pub fn too_many() -> Error {
    Error::failed(format!(
        "the remote holds more than the limit of {PLAN_FILES} files and folders"
    ))
}

pub fn too_large() -> Error {
    let limit = REMOTE_BYTES >> 30;
    Error::failed(format!(
        "the remote is larger than the limit of {limit} GiB"
    ))
}

/// An entry's name as a path inside the tree.
pub fn inside(name: &Path) -> Result<PathBuf> {
    let mut path = PathBuf::new();
    for part in name.components() {
        match part {
            Component::CurDir => {}
            // On Windows, a name such as `C:` would start the path anew.
            Component::Normal(part)
                if Path::new(part).components().eq([Component::Normal(part)]) =>
            {
                path.push(part);
            }
            _ => {
                let name = name.slashed();
                return Err(Error::failed(format!(
                    "`{name}` lies outside the remote's folder"
                )));
            }
        }
    }
    Ok(path)
}

fn two_kinds(path: &Path) -> Error {
    Error::failed(format!(
        "`{}` is both a folder and a file or link",
        path.slashed()
    ))
}

impl Unpacker {
    pub fn new(root: PathBuf, formats: AllFormatFiles, rules: Rules) -> Result<Self> {
        fs::create_dir(&root).cannot("create", &root)?;
        Ok(Self {
            root,
            formats,
            rules,
            warnings: Vec::new(),
            listing: Listing::new(),
            names: Names::default(),
            entries: 0,
            bytes: AtomicU64::new(0),
            lfs_pointers: HashSet::new(),
        })
    }

    pub fn folder(&mut self, name: &Path) -> Result<()> {
        match self.admit(name)? {
            Some(path) => self.make_folder(&path),
            None => Ok(()),
        }
    }

    /// Refuses a file of `size` bytes before it is read, if it would pass the limit.
    pub fn expect(&self, size: u64) -> Result<()> {
        if self.bytes.load(Ordering::Relaxed).saturating_add(size) > REMOTE_BYTES {
            return Err(too_large());
        }
        Ok(())
    }

    pub fn file(
        &mut self,
        name: &Path,
        executable: bool,
        size: u64,
        from: impl Read,
    ) -> Result<()> {
        match self.admit(name)? {
            Some(path) => {
                // An archive that was appended to holds a file twice, and the later one counts.
                if self.listing.contains_key(&path) {
                    fs::remove_file(self.root.join(&path)).ok();
                }
                let written = self.write(path, executable, size, from)?;
                self.list(written);
                Ok(())
            }
            None => self.count_bytes(size),
        }
    }

    fn count_bytes(&self, size: u64) -> Result<()> {
        self.expect(size)?;
        self.bytes.fetch_add(size, Ordering::Relaxed);
        self.expect(0)
    }

    /// Creates the file at a path that [`Self::admit`] gave. Several threads may do so at once.
    pub fn write(
        &self,
        path: PathBuf,
        executable: bool,
        size: u64,
        from: impl Read,
    ) -> Result<WrittenFile> {
        self.count_bytes(size)?;
        let mut options = File::options();
        options.write(true).create_new(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(
            &mut options,
            if executable { 0o755 } else { 0o644 },
        );
        let mut file = options
            .open(self.root.join(&path))
            .cannot("unpack", &path)?;
        // Reading one byte more detects a wrong size, and makes a zip check its checksum.
        let mut content = from.take(size + 1);
        let mut start = Vec::with_capacity(size.min(START_BYTES) as usize);
        let read = content.by_ref().take(START_BYTES).read_to_end(&mut start);
        read.cannot("unpack", &path)?;
        let is_lfs_pointer = start.starts_with(LFS_POINTER);
        let mut whole = start.as_slice().chain(&mut content);
        let sha256 = listing::copy_hashing(&mut whole, &mut file).cannot("unpack", &path)?;
        if content.limit() != 1 {
            let path = path.slashed();
            return Err(Error::failed(format!("`{path}` is cut short or damaged")));
        }
        Ok(WrittenFile {
            path,
            executable,
            sha256,
            is_lfs_pointer,
            committed: None,
        })
    }

    pub fn list(&mut self, file: WrittenFile) {
        if file.is_lfs_pointer {
            self.lfs_pointers.insert(file.sha256.clone());
        }
        let entry = ListedItem::File {
            executable: file.executable,
            sha256: file.sha256,
            committed: file.committed,
        };
        self.listing.insert(file.path, entry);
    }

    pub fn link(&mut self, name: &Path, target: &Path) -> Result<()> {
        if let Some(path) = self.admit(name)? {
            let earlier = self
                .listing
                .insert(path.clone(), ListedItem::Link(target.to_owned()));
            if earlier == Some(ListedItem::Folder) {
                return Err(two_kinds(&path));
            }
        }
        Ok(())
    }

    /// A hard link, as a file or symlink of its own.
    pub fn copy(&mut self, name: &Path, original: &Path) -> Result<()> {
        let original = inside(original)?;
        // tar stores a name that it is given twice as a hard link to itself.
        let Some(path) = self.admit(name)?.filter(|path| *path != original) else {
            return Ok(());
        };
        match self.listing.get(&original).cloned() {
            Some(entry @ ListedItem::File { executable, .. }) => {
                let file = File::open(self.root.join(&original)).cannot("read", &original)?;
                let size = file.metadata().cannot("read", &original)?.len();
                self.file(name, executable, size, file)?;
                self.listing.insert(path, entry);
                Ok(())
            }
            Some(ListedItem::Link(target)) => self.link(name, &target),
            _ => {
                let name = name.slashed();
                Err(Error::failed(format!("`{name}` is a hard link to no file")))
            }
        }
    }

    /// Counts an entry and creates its parents. `None` for an entry that is left out.
    pub fn admit(&mut self, name: &Path) -> Result<Option<PathBuf>> {
        let path = inside(name)?;
        self.count()?;
        let is_git = path.iter().any(|part| part.eq_ignore_ascii_case(".git"));
        let is_left_out =
            is_git || (self.rules == Rules::FirstRelease && path.starts_with("__MACOSX"));
        let Some(parent) = path.parent().filter(|_| !is_left_out) else {
            return Ok(None);
        };
        self.names.admit(&self.root, &path)?;
        self.make_folder(parent)?;
        Ok(Some(path))
    }

    fn count(&mut self) -> Result<()> {
        self.entries += 1;
        if self.entries > PLAN_FILES {
            return Err(too_many());
        }
        Ok(())
    }

    fn make_folder(&mut self, path: &Path) -> Result<()> {
        let missing = path.ancestors().take_while(|folder| {
            folder.parent().is_some() && self.listing.get(*folder) != Some(&ListedItem::Folder)
        });
        for (depth, folder) in missing.collect::<Vec<_>>().into_iter().rev().enumerate() {
            if self
                .listing
                .insert(folder.to_owned(), ListedItem::Folder)
                .is_some()
            {
                return Err(two_kinds(folder));
            }
            if depth > 0 {
                self.count()?;
            }
            fs::create_dir_all(self.root.join(folder)).cannot("unpack", folder)?;
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.listing.is_empty()
    }

    /// The one folder that holds everything else, as archives usually have.
    pub fn lone_folder(&self) -> Option<PathBuf> {
        let (first, ListedItem::Folder) = self.listing.first_key_value()? else {
            return None;
        };
        let (last, _) = self.listing.last_key_value()?;
        last.starts_with(first).then(|| first.clone())
    }
}
