//! The trees on disk. Everything here can be deleted at any time and fetched again.
//!
//! ```text
//! remotes/guard                        shared by each pat that uses a tree; pruning takes it alone
//! remotes/scratch/                     downloads under way
//! remotes/URL-HASH/REVISION-DIGEST/
//!     tree/  record.json  users/       users/ names the lock files that have pointed here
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
use super::store;
use super::unpack::Unpacked;
use crate::context::Context;
use crate::error::{IoContext, Result};

/// How long a tree outlives its last use, when a project's other branches may still name it.
const GRACE: Duration = Duration::from_secs(30 * 24 * 60 * 60);

#[derive(Clone, Debug)]
pub struct Tree {
    /// The whole repository or archive, or its `path`.
    pub root: PathBuf,
    /// Where its patterns lie.
    pub patterns: PathBuf,
    pub digest: String,
    /// Keeps other processes from pruning the tree while it is in use.
    _guard: Option<Arc<File>>,
}

impl Tree {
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

#[derive(Deserialize, Serialize)]
struct Record {
    version: u32,
    digest: String,
    stamp: String,
    patterns: PathBuf,
}

/// The part of the cache that belongs to one URL.
pub struct Shelf {
    pub folder: PathBuf,
    guard: Option<Arc<File>>,
}

fn root(cx: &Context) -> PathBuf {
    cx.folders.cache.join("remotes")
}

/// A folder on the cache's file system that goes when dropped.
pub struct Scratch {
    folder: TempDir,
    _guard: Option<Arc<File>>,
}

impl Scratch {
    pub fn new(cx: &Context) -> Result<Self> {
        let guard = share(cx);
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

/// Nothing can prune a cache that cannot be written, so it needs no guard.
fn share(cx: &Context) -> Option<Arc<File>> {
    let guard = store::open_guard(&root(cx).join("guard")).ok()?;
    guard.lock_shared().ok().map(|()| Arc::new(guard))
}

impl Shelf {
    /// For a look that may race with pruning.
    pub fn glance(cx: &Context, address: &Address) -> Self {
        Self {
            folder: root(cx).join(sha256(address.canonical())),
            guard: None,
        }
    }

    /// The trees that come from this shelf stay until they are dropped.
    pub fn hold(cx: &Context, address: &Address) -> Self {
        Self {
            guard: share(cx),
            ..Self::glance(cx, address)
        }
    }

    /// The tree of `pin`, unchecked.
    pub fn find(&self, pin: &Pin) -> Option<Tree> {
        let tree = self.tree(pin, &self.record(pin)?);
        tree.patterns.is_dir().then_some(tree)
    }

    /// The tree of `pin`, unless it is missing or damaged.
    pub fn sound(&self, pin: &Pin) -> Option<Tree> {
        let mut record = self.record(pin)?;
        let tree = self.tree(pin, &record);
        let stamp = listing::stamp(&tree.root).ok()?;
        if stamp != record.stamp {
            // A cache that was copied or restored has new times and the same content.
            if listing::digest(&listing::read(&tree.root).ok()?) != pin.digest {
                return None;
            }
            record.stamp = stamp;
            record.write(&self.place(pin)).ok();
        }
        Some(tree)
    }

    /// Moves a whole tree into place, over a damaged one if need be.
    pub fn install(&self, pin: &Pin, unpacked: Unpacked, scratch: &Scratch) -> Result<Tree> {
        let (staged, place) = (scratch.join("staged"), self.place(pin));
        fs::create_dir(&staged).cannot("create", &staged)?;
        let root = staged.join("tree");
        fs::rename(&unpacked.root, &root).cannot("create", &root)?;
        let record = Record {
            version: store::VERSION,
            digest: pin.digest.clone(),
            stamp: listing::stamp(&root).cannot("read", &root)?,
            patterns: unpacked.patterns,
        };
        record.write(&staged)?;

        let guard = self.folder.join("guard");
        let turn = store::open_guard(&guard)?;
        turn.lock().cannot("lock", &guard)?;
        if let Some(tree) = self.sound(pin) {
            return Ok(tree);
        }
        if place.symlink_metadata().is_ok() {
            fs::rename(place.join("users"), staged.join("users")).ok();
            fs::rename(&place, scratch.join("damaged")).cannot("replace", &place)?;
        }
        fs::rename(&staged, &place).cannot("create", &place)?;
        Ok(self.tree(pin, &record))
    }

    /// Notes that `lock_file` points at this tree, as of now. A read-only cache goes without.
    pub fn mark_used(&self, pin: &Pin, lock_file: &Path) {
        let mark = self.mark(pin, lock_file);
        let write = || fs::write(&mark, lock_file.as_os_str().as_encoded_bytes());
        if write().is_err() && fs::create_dir(self.place(pin).join("users")).is_ok() {
            write().ok();
        }
    }

    /// Notes that `lock_file` will not come back to this tree.
    pub fn mark_unused(&self, pin: &Pin, lock_file: &Path) {
        fs::remove_file(self.mark(pin, lock_file)).ok();
    }

    fn mark(&self, pin: &Pin, lock_file: &Path) -> PathBuf {
        let name = sha256(lock_file.as_os_str().as_encoded_bytes());
        self.place(pin).join("users").join(&name[..16])
    }

    fn place(&self, pin: &Pin) -> PathBuf {
        self.folder.join(pin.folder_name())
    }

    fn record(&self, pin: &Pin) -> Option<Record> {
        let bytes = fs::read(self.place(pin).join("record.json")).ok()?;
        let record: Record = serde_json::from_slice(&bytes).ok()?;
        (record.version == store::VERSION && record.digest == pin.digest).then_some(record)
    }

    fn tree(&self, pin: &Pin, record: &Record) -> Tree {
        let root = self.place(pin).join("tree");
        let mut patterns = root.clone();
        if !pin.has_path() {
            patterns.extend(&record.patterns);
        }
        Tree {
            root,
            patterns,
            digest: record.digest.clone(),
            _guard: self.guard.clone(),
        }
    }
}

impl Record {
    fn write(&self, place: &Path) -> Result<()> {
        let file = place.join("record.json");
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
    for shelf in children(&root).filter(|path| path.is_dir()) {
        let mut is_empty = true;
        for place in children(&shelf).filter(|path| path.is_dir()) {
            if is_wanted(&place, &own_lock, &root) {
                is_empty = false;
            } else {
                // Without its record, what an interrupted removal leaves is not taken for a tree.
                fs::remove_file(place.join("record.json")).ok();
                fs::remove_dir_all(&place).ok();
            }
        }
        if is_empty {
            fs::remove_dir_all(&shelf).ok();
        }
    }
}

fn is_wanted(place: &Path, own_lock: &Path, cache: &Path) -> bool {
    let is_named_in = |file: &Path| match Lock::read(file) {
        Ok(lock) => (lock.remotes.values()).any(|pin| place.ends_with(pin.folder_name())),
        Err(_) => true,
    };
    is_named_in(own_lock)
        || children(&place.join("users")).any(|mark| {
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
