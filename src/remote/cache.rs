//! The trees on disk. Everything here can be deleted at any time and fetched again.
//!
//! ```text
//! remotes/guard                        a lock: shared while a tree is in use, exclusive for pruning
//! remotes/scratch/                     downloads under way
//! remotes/URL-HASH/REVISION-DIGEST/
//!     tree/  record.json
//!     stamps                           for checking a part of the tree without the rest
//!     users/                           names the lock files that have pointed here
//! ```

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use super::address::Address;
use super::listing::{self, sha256};
use super::lock::{Lock, Pin};
use super::release::NewerRelease;
use super::stamp::{self, Stamps};
use super::store;
use super::unpack::Unpacked;
use crate::context::Context;
use crate::error::{IoContext, Result};
use crate::os;

/// How long an unused tree is kept, since the lock on another branch may still name it.
const GRACE: Duration = Duration::from_secs(30 * 24 * 60 * 60);

const STAMPS: &str = "stamps";

#[derive(Clone, Debug)]
pub struct Tree {
    /// The whole repository or archive, or its `path`.
    pub root: PathBuf,
    /// Where its patterns lie.
    pub patterns: PathBuf,
    pub digest: String,
    /// `None` for an archive.
    pub commit: Option<String>,
    /// What `git describe --tags --always` said of the commit when it was fetched. It is set only
    /// for a source whose format follows release tags.
    pub description: Option<String>,
    /// Known only to a fetch that has just asked the server.
    pub newer_release: Option<NewerRelease>,
    pub(super) is_from_first_release: bool,
    /// Keeps other processes from pruning the tree while it is in use.
    _guard: Option<Arc<File>>,
}

impl Tree {
    /// Whether these folders and hidden files are as they were fetched, and hold no link.
    pub fn has_intact(&self, paths: &[PathBuf]) -> bool {
        let Ok(table) = fs::read(self.root.with_file_name(STAMPS)) else {
            return false;
        };
        stamp::is_whole(&table)
            && paths.iter().all(|path| {
                let inner = path.strip_prefix(&self.root);
                inner.is_ok_and(|inner| stamp::is_unchanged(&table, &self.root, inner))
            })
    }

    /// The files and links that differ from those of `old`, by path from the root.
    pub fn changes_since(&self, old: &Self) -> Result<Vec<PathBuf>> {
        let read = |tree: &Self| listing::read(&tree.root).cannot("read", &tree.root);
        let (mut old, new) = (read(old)?, read(self)?);
        let mut changes = Vec::new();
        for (path, entry) in new {
            if old.remove(&path).as_ref() != Some(&entry) {
                changes.push(path);
            }
        }
        changes.extend(old.into_keys());
        Ok(changes)
    }
}

/// The content of `record.json`. The first release wrote only the first four fields.
#[derive(Deserialize, Serialize)]
struct EntryInfo {
    version: u32,
    digest: String,
    stamp: String,
    patterns: PathBuf,
    /// The digest of the files on disk, which `.gitattributes` may have converted.
    files_digest: Option<String>,
    commit: Option<String>,
    path: Option<String>,
    description: Option<String>,
}

/// The part of the cache that belongs to one URL.
pub struct UrlCache {
    pub folder: PathBuf,
    guard: Option<Arc<File>>,
}

fn root(cx: &Context) -> PathBuf {
    cx.folders.cache.join("remotes")
}

/// A temporary folder on the cache's file system, deleted when dropped.
pub struct Scratch {
    folder: TempDir,
    _guard: Option<Arc<File>>,
}

impl Scratch {
    pub fn new(cx: &Context) -> Result<Self> {
        let guard = lock_shared(cx);
        let parent = root(cx).join("scratch");
        fs::create_dir_all(&parent).cannot("create", &parent)?;
        Ok(Self {
            folder: TempDir::new_in(&parent).cannot("write to", &parent)?,
            _guard: guard,
        })
    }

    pub fn join(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }
}

/// Blocks pruning until it is dropped. `None` for a read-only cache, which cannot be pruned.
fn lock_shared(cx: &Context) -> Option<Arc<File>> {
    let guard = store::open_lock_file(&root(cx).join("guard")).ok()?;
    guard.lock_shared().ok().map(|()| Arc::new(guard))
}

impl UrlCache {
    /// Takes no lock, so another process may prune a tree while it is being read.
    pub fn open_unlocked(cx: &Context, address: &Address) -> Self {
        Self {
            folder: root(cx).join(sha256(address.canonical())),
            guard: None,
        }
    }

    /// The trees that this returns cannot be pruned until they are dropped.
    pub fn open_locked(cx: &Context, address: &Address) -> Self {
        Self {
            guard: lock_shared(cx),
            ..Self::open_unlocked(cx, address)
        }
    }

    /// The tree of `pin`, without checking its files.
    pub fn unverified_tree(&self, pin: &Pin) -> Option<Tree> {
        let tree = self.tree(pin, &self.info(pin)?);
        tree.patterns.is_dir().then_some(tree)
    }

    /// The tree of `pin`, unless it is missing or damaged.
    pub fn verified_tree(&self, pin: &Pin) -> Option<Tree> {
        let mut info = self.info(pin)?;
        let tree = self.tree(pin, &info);
        let stamps = Stamps::of_tree(&tree.root).ok()?;
        if stamps.stamp != info.stamp {
            // A cache that was copied or restored has new times and the same content.
            let expected = info.files_digest.as_ref().unwrap_or(&pin.digest);
            if listing::digest(&listing::read(&tree.root).ok()?) != *expected {
                return None;
            }
            info.stamp = stamps.stamp;
            let entry = self.entry(pin);
            store::replace(&entry.join(STAMPS), &stamps.table, false).ok();
            info.write(&entry).ok();
        }
        Some(tree)
    }

    /// The commit and digest of a cached tree whose commit starts with `digits`, and that holds
    /// the folder `path` of it.
    pub fn find_commit(&self, digits: &str, path: Option<&str>) -> Option<(String, String)> {
        let digits = digits.to_ascii_lowercase();
        children(&self.folder).find_map(|entry| {
            let info = EntryInfo::read(&entry).filter(|info| info.path.as_deref() == path)?;
            let commit = info.commit.filter(|commit| commit.starts_with(&digits))?;
            Some((commit, info.digest))
        })
    }

    /// Moves a whole tree into place, over a damaged or outdated one if need be.
    pub fn install(
        &self,
        pin: &Pin,
        unpacked: Unpacked,
        description: Option<String>,
        scratch: &Scratch,
    ) -> Result<Tree> {
        let (staged, entry) = (scratch.join("staged"), self.entry(pin));
        fs::create_dir(&staged).cannot("create", &staged)?;
        let root = staged.join("tree");
        os::retry_change(|| fs::rename(&unpacked.root, &root)).cannot("create", &root)?;
        let stamps = Stamps::of_tree(&root).cannot("read", &root)?;
        fs::write(staged.join(STAMPS), &stamps.table).cannot("write to", &staged)?;
        let mut info = EntryInfo {
            version: store::VERSION,
            digest: pin.digest.clone(),
            stamp: stamps.stamp,
            patterns: unpacked.patterns,
            files_digest: Some(unpacked.files_digest),
            commit: pin.commit.clone(),
            path: pin.path.clone(),
            description,
        };
        info.write(&staged)?;

        let guard = self.folder.join("guard");
        let lock = store::open_lock_file(&guard)?;
        lock.lock().cannot("lock", &guard)?;
        if self.verified_tree(pin).is_some()
            && let Some(old) = self.info(pin)
            && old.files_digest.or(Some(old.digest)) == info.files_digest
        {
            // Another pat may be reading these files, so they stay.
            info.stamp = old.stamp;
            info.write(&entry)?;
            return Ok(self.tree(pin, &info));
        }
        if entry.symlink_metadata().is_ok() {
            fs::rename(entry.join("users"), staged.join("users")).ok();
            os::retry_change(|| fs::rename(&entry, scratch.join("damaged")))
                .cannot("replace", &entry)?;
        }
        os::retry_change(|| fs::rename(&staged, &entry)).cannot("create", &entry)?;
        Ok(self.tree(pin, &info))
    }

    /// Notes that `lock_file` points at this tree, as of now. Does nothing in a read-only cache.
    pub fn mark_used(&self, pin: &Pin, lock_file: &Path) {
        let mark = self.mark(pin, lock_file);
        let write = || fs::write(&mark, lock_file.as_os_str().as_encoded_bytes());
        if write().is_err() && fs::create_dir(self.entry(pin).join("users")).is_ok() {
            write().ok();
        }
    }

    /// Notes that `lock_file` will not come back to this tree.
    pub fn mark_unused(&self, pin: &Pin, lock_file: &Path) {
        fs::remove_file(self.mark(pin, lock_file)).ok();
    }

    fn mark(&self, pin: &Pin, lock_file: &Path) -> PathBuf {
        let name = sha256(lock_file.as_os_str().as_encoded_bytes());
        self.entry(pin).join("users").join(&name[..16])
    }

    fn entry(&self, pin: &Pin) -> PathBuf {
        self.folder.join(pin.folder_name())
    }

    fn info(&self, pin: &Pin) -> Option<EntryInfo> {
        EntryInfo::read(&self.entry(pin)).filter(|info| info.digest == pin.digest)
    }

    fn tree(&self, pin: &Pin, info: &EntryInfo) -> Tree {
        let root = self.entry(pin).join("tree");
        let mut patterns = root.clone();
        if pin.path.is_none() {
            patterns.extend(&info.patterns);
        }
        Tree {
            root,
            patterns,
            digest: info.digest.clone(),
            commit: pin.commit.clone(),
            description: info.description.clone(),
            newer_release: None,
            is_from_first_release: info.files_digest.is_none(),
            _guard: self.guard.clone(),
        }
    }
}

impl EntryInfo {
    fn read(entry: &Path) -> Option<Self> {
        let bytes = fs::read(entry.join("record.json")).ok()?;
        let info: Self = serde_json::from_slice(&bytes).ok()?;
        (info.version == store::VERSION).then_some(info)
    }

    fn write(&self, entry: &Path) -> Result<()> {
        let file = entry.join("record.json");
        let bytes = serde_json::to_vec(self).map_err(std::io::Error::from);
        store::replace(&file, &bytes.cannot("write", &file)?, false)
    }
}

/// Deletes the trees that nothing uses and what killed downloads left. It does nothing while any
/// tree is in use, in this process or another, and what it cannot delete waits for the next time.
pub fn prune(cx: &Context) {
    let root = root(cx);
    let Ok(guard) = File::open(root.join("guard")) else {
        return;
    };
    if guard.try_lock().is_err() {
        return;
    }
    let own_lock = cx.folders.state.join(super::lock::FILE_NAME);
    fs::remove_dir_all(root.join("scratch")).ok();
    for cache in children(&root).filter(|path| path.is_dir()) {
        let mut is_empty = true;
        for entry in children(&cache).filter(|path| path.is_dir()) {
            if is_wanted(&entry, &own_lock, &root) {
                is_empty = false;
            } else {
                // This goes first, so that a half-removed entry is never taken for a whole one.
                fs::remove_file(entry.join("record.json")).ok();
                fs::remove_dir_all(&entry).ok();
            }
        }
        if is_empty {
            fs::remove_dir_all(&cache).ok();
        }
    }
}

fn is_wanted(entry: &Path, own_lock: &Path, cache: &Path) -> bool {
    let is_named_in = |file: &Path| match Lock::read(file) {
        Ok(lock) => (lock.remotes.values().chain(&lock.remote))
            .any(|pin| entry.ends_with(pin.folder_name())),
        Err(_) => true,
    };
    is_named_in(own_lock)
        || children(&entry.join("users")).any(|mark| {
            let lock_file = PathBuf::from(fs::read_to_string(&mark).unwrap_or_default());
            let used = mark.metadata().and_then(|metadata| metadata.modified());
            let is_recent = used.is_ok_and(|at| at.elapsed().unwrap_or_default() < GRACE);
            is_recent || (!lock_file.starts_with(cache) && is_named_in(&lock_file))
        })
}

fn children(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.path())
}
