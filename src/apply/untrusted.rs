//! Remembers which files came from patterns that are not trusted, so that pat does not later run
//! them as the user's own. A file is known by its stamp: it may move, but not be written again.
//!
//! The stamps lie in `untrusted/` of the state folder, in one list for each minute of writing.

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File, Metadata};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{disk, store};
use crate::context::Context;
use crate::error::Result;

/// The lists that have been read: for each minute, each stamp with the source that wrote the file.
#[derive(Default)]
pub struct UntrustedFiles(HashMap<u64, HashMap<String, String>>);

impl UntrustedFiles {
    /// False for a user who has never run such a pattern.
    pub fn exist(cx: &Context) -> bool {
        folder(cx).exists()
    }

    /// How messages name the source that wrote the file at `path`, if that was not trusted.
    pub fn source_of(&mut self, cx: &Context, path: &Path) -> Option<String> {
        let (minute, stamp) = stamp(&fs::metadata(path).ok()?)?;
        let list = self.0.entry(minute).or_insert_with(|| {
            let text = fs::read_to_string(folder(cx).join(minute.to_string())).unwrap_or_default();
            let lines = text.lines().filter_map(|line| line.split_once(' '));
            HashMap::from_iter(lines.map(|(stamp, source)| (stamp.into(), source.into())))
        });
        list.get(&stamp).cloned()
    }
}

/// `files` have just been written, each by that source.
pub fn remember_untrusted(cx: &Context, files: &[(PathBuf, String)]) -> Result<()> {
    let mut lists = BTreeMap::<u64, String>::new();
    for (path, source) in files {
        if let Some((minute, stamp)) = fs::metadata(path).ok().as_ref().and_then(stamp) {
            *lists.entry(minute).or_default() += &format!("{stamp} {source}\n");
        }
    }
    lists.into_iter().try_for_each(|(minute, lines)| {
        let path = folder(cx).join(minute.to_string());
        let append = || File::options().append(true).create(true).open(&path);
        let list = store::in_private_folder(&path, || disk::attempt("open", &path, append))?;
        disk::write(&list, lines.as_bytes(), &path)
    })
}

fn folder(cx: &Context) -> PathBuf {
    cx.folders.state.join("untrusted")
}

fn stamp(file: &Metadata) -> Option<(u64, String)> {
    let written = file
        .modified()
        .ok()?
        .duration_since(SystemTime::UNIX_EPOCH)
        .ok()?;
    #[cfg(unix)]
    let identity = std::os::unix::fs::MetadataExt::ino(file);
    #[cfg(not(unix))]
    let identity = 0;
    let stamp = format!("{:x}-{:x}-{identity:x}", written.as_nanos(), file.len());
    Some((written.as_secs() / 60, stamp))
}
