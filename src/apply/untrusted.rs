//! Remembers which files of a workspace came from patterns that are not trusted, so that pat does
//! not later run them as the user's own. A file counts as long as it has the length it was given.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::lock::WorkspaceLock;
use super::store::JournalDir;
use crate::context::Context;
use crate::error::{IoContext, Result};
use crate::os::Slashed;

#[derive(Deserialize, Serialize)]
pub struct UntrustedFile {
    pub len: u64,
    /// How messages name the source that wrote it.
    pub source: String,
}

/// By absolute path.
type Files = BTreeMap<String, UntrustedFile>;

/// The lists that have been read, by workspace.
#[derive(Default)]
pub struct UntrustedFiles(BTreeMap<PathBuf, Files>);

impl UntrustedFiles {
    /// A file at or below `path` that is still as such a pattern wrote it, and that pattern's source.
    pub fn find(&mut self, cx: &Context, path: &Path) -> Option<(PathBuf, String)> {
        let start = path.slashed().into_owned();
        path.ancestors().find_map(|folder| {
            let files = (self.0.entry(folder.to_owned()))
                .or_insert_with(|| read(&JournalDir::of(cx, folder)));
            let files = files.range(start.clone()..);
            let mut files = files.take_while(|(file, _)| file.starts_with(&start));
            let (file, written) = files.find(|(file, written)| {
                Path::new(file).starts_with(path) && is_unchanged(file, written)
            })?;
            Some((file.into(), written.source.clone()))
        })
    }
}

/// Call this before the files are written, so that no crash leaves one unlisted.
pub fn remember_untrusted(lock: &WorkspaceLock, new: Vec<(&Path, UntrustedFile)>) -> Result<()> {
    if new.is_empty() {
        return Ok(());
    }
    let mut files = read(&lock.journals);
    files.extend(
        new.into_iter()
            .map(|(path, file)| (path.slashed().into_owned(), file)),
    );
    let path = lock.journals.untrusted_list();
    let draft = path.with_extension("new");
    let text = serde_json::to_vec(&files).map_err(std::io::Error::from);
    text.and_then(|text| fs::write(&draft, text))
        .cannot("write", &draft)?;
    super::disk::rename(&draft, &path)
}

fn read(journals: &JournalDir) -> Files {
    let text = fs::read(journals.untrusted_list()).unwrap_or_default();
    serde_json::from_slice(&text).unwrap_or_default()
}

fn is_unchanged(path: &str, written: &UntrustedFile) -> bool {
    fs::metadata(path).is_ok_and(|now| now.len() == written.len)
}
