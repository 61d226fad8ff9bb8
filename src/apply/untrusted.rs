//! Remembers which files came from patterns that are not trusted, so that pat does not later run
//! them as the user's own. A file is known by its stamp: it may move, but not be written again.
//!
//! The stamps lie in `untrusted/` of the state folder, in one list for each minute of writing.
//! The list `replaced` has the files that pat has since replaced, which an undo may bring back.

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File, Metadata};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::body::Body;
use super::step::{Node, Step};
use super::{disk, store};
use crate::context::Context;
use crate::error::Result;
use crate::text::hex;

const REPLACED: &str = "replaced";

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
        let list = (self.0.entry(minute)).or_insert_with(|| read(cx, &minute.to_string()));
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
    let mut lists = lists.into_iter();
    lists.try_for_each(|(minute, lines)| append(cx, &minute.to_string(), &lines))
}

/// Calls `take`, which carries out `steps`. pat writes a file anew to move it or, if the steps
/// `restore`, to bring it back, and that must not make it the user's own.
pub fn keeping_stamps(
    cx: &Context,
    steps: &[Step],
    restores: bool,
    take: impl FnOnce() -> Result<()>,
) -> Result<()> {
    if !UntrustedFiles::exist(cx) {
        return take();
    }
    let key = |step: &Step, digest: &[u8]| {
        hex(&Body::digest_of(&[step.path.as_os_str().as_encoded_bytes(), digest].concat())[..16])
    };
    let (mut known, mut leaving, mut lines) =
        (UntrustedFiles::default(), HashMap::new(), String::new());
    for step in steps {
        if let Some(found) = step.found.filter(|found| found.is_file() && found.len > 0)
            && let Some(source) = known.source_of(cx, &step.path)
        {
            let digest = Body::file(&step.path, found.len).digest()?;
            lines += &format!("{} {source}\n", key(step, &digest));
            leaving.insert(digest, source);
        }
    }
    let replaced = if restores {
        read(cx, REPLACED)
    } else {
        HashMap::new()
    };
    let mut arriving = Vec::new();
    for step in steps
        .iter()
        .filter(|_| !(leaving.is_empty() && replaced.is_empty()))
    {
        if let Node::File { body, .. } = &step.node {
            let digest = body.digest()?;
            let source = leaving.get(&digest).or(replaced.get(&key(step, &digest)));
            arriving.extend(source.map(|source| (step.path.clone(), source.clone())));
        }
    }
    if !lines.is_empty() {
        append(cx, REPLACED, &lines)?;
    }
    take()?;
    remember_untrusted(cx, &arriving)
}

/// Each line of a list is a key and a source.
fn read(cx: &Context, list: &str) -> HashMap<String, String> {
    let text = fs::read_to_string(folder(cx).join(list)).unwrap_or_default();
    let lines = text.lines().filter_map(|line| line.split_once(' '));
    HashMap::from_iter(lines.map(|(key, source)| (key.into(), source.into())))
}

fn append(cx: &Context, list: &str, lines: &str) -> Result<()> {
    let path = folder(cx).join(list);
    let open = || File::options().append(true).create(true).open(&path);
    let list = store::in_private_folder(&path, || disk::attempt("open", &path, open))?;
    disk::write(&list, lines.as_bytes(), &path)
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
