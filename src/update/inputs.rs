//! What a run read of the project, as its record lists it.
//!
//! A file is listed by its hash. Its content is found as a local pattern's old version is: in the
//! project, in the user's state folder, or in git's history.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::record::{self, Record};
use super::snapshot::hash_of;
use super::{history, local};
use crate::context::Context;
use crate::error::{IoContext, Result};
use crate::os::Slashed;
use crate::plan::{self, FileKind, Inputs, Past};
use crate::resources::limits;

/// Paths start at the run's destination.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct RecordedInputs {
    /// A file's hash if the run read it. Otherwise `file`, `folder`, `link` or `absent`.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    paths: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    globs: BTreeMap<String, Vec<String>>,
    /// What was in each folder that the run listed, with the kind of each.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    folders: BTreeMap<String, BTreeMap<String, String>>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    values: BTreeMap<String, String>,
}

const KINDS: [(&str, Option<FileKind>); 4] = [
    ("absent", None),
    ("file", Some(FileKind::File)),
    ("folder", Some(FileKind::Folder)),
    ("link", Some(FileKind::Link)),
];

fn word_for(kind: Option<FileKind>) -> String {
    let found = KINDS.iter().find(|(_, it)| *it == kind);
    found.map_or("file", |(word, _)| word).to_owned()
}

fn kind_for(word: &str) -> Option<FileKind> {
    let found = KINDS.iter().find(|(it, _)| *it == word);
    found.map_or(Some(FileKind::File), |(_, kind)| *kind)
}

/// The same for a teammate whose git has converted the line endings.
fn hash(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => hash_of(text.replace("\r\n", "\n").as_bytes()),
        Err(_) => hash_of(bytes),
    }
}

impl RecordedInputs {
    /// Leaves out a path or a glob that holds a secret.
    pub fn of(cx: &Context, inputs: &Inputs) -> Self {
        let key = |path: &PathBuf| path.slashed().into_owned();
        let kinds = (inputs.kinds.iter()).map(|(path, kind)| (key(path), word_for(*kind)));
        let files = (inputs.files.iter()).map(|(path, bytes)| (key(path), hash(bytes)));
        let globs = (inputs.globs.iter())
            .map(|(glob, matches)| (glob.clone(), matches.iter().map(key).collect()));
        let folders = inputs.folders.iter().map(|(folder, listing)| {
            let listing = listing.iter();
            let listing =
                listing.map(|(name, kind)| (name.to_string_lossy().into(), word_for(Some(*kind))));
            (key(folder), listing.collect())
        });
        let is_public = |key: &String| cx.secrets.mask(key) == **key;
        Self {
            paths: kinds.chain(files).filter(|it| is_public(&it.0)).collect(),
            globs: globs.filter(|it| is_public(&it.0)).collect(),
            folders: folders.filter(|it| is_public(&it.0)).collect(),
            values: inputs.values.clone(),
        }
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// Keeps a copy of each file that a run read.
pub fn save(cx: &Context, inputs: &Inputs) -> Result<()> {
    for bytes in inputs.files.values() {
        let (store, copy) = (local::store(cx), local::copy_of(cx, &hash(bytes)));
        let write = || {
            fs::create_dir_all(&store)?;
            let mut file = tempfile::NamedTempFile::new_in(&store)?;
            file.write_all(bytes)?;
            file.persist(&copy).map(drop).map_err(|it| it.error)
        };
        if !copy.is_file() {
            write().cannot("create", &copy)?;
        }
    }
    Ok(())
}

/// The project as the run of `record` found it. A file whose old content cannot be had is read as
/// it is today, and the hashes of the outputs then show whether that matters.
pub fn past_of(cx: &Context, record: &Record) -> Past {
    let (run, recorded) = (&record.run, &record.run.inputs);
    let start = plan::normalize(&record.project.join(&run.dest));
    let paths = recorded.paths.iter();
    let folders = recorded.folders.iter().map(|(folder, listing)| {
        let listing = listing.iter();
        let listing = listing.filter_map(|(name, word)| Some((name.into(), kind_for(word)?)));
        (folder.into(), listing.collect())
    });
    let globs = (recorded.globs.iter())
        .map(|(glob, matches)| (glob.clone(), matches.iter().map(PathBuf::from).collect()));
    let made = run.outputs.keys().chain(&run.made);
    Past {
        inputs: Inputs {
            kinds: paths
                .map(|(path, word)| (path.into(), kind_for(word)))
                .collect(),
            files: contents(cx, recorded, &start, &record.project),
            folders: folders.collect(),
            globs: globs.collect(),
            values: recorded.values.clone(),
        },
        made: made
            .map(|key| plan::relative(&record.project.join(key), &start))
            .collect(),
    }
}

fn contents(
    cx: &Context,
    recorded: &RecordedInputs,
    start: &Path,
    project: &Path,
) -> BTreeMap<PathBuf, Vec<u8>> {
    let (mut found, mut missing) = (BTreeMap::new(), HashMap::<_, Vec<_>>::new());
    for (way, wanted) in recorded.paths.iter().filter(|it| record::is_hash(it.1)) {
        let read = |file: PathBuf| {
            let is_text = |it: &fs::Metadata| it.is_file() && it.len() <= limits::TEXT_BYTES;
            file.metadata().ok().filter(is_text)?;
            fs::read(file).ok().filter(|bytes| hash(bytes) == *wanted)
        };
        match read(start.join(way)).or_else(|| read(local::copy_of(cx, wanted))) {
            Some(bytes) => drop(found.insert(way.into(), bytes)),
            None => missing.entry(wanted.clone()).or_default().push(way),
        }
    }
    let keys = missing.values().flatten();
    let keys = Vec::from_iter(keys.map(|way| record::key(&start.join(way), project)));
    if !keys.is_empty() {
        let keys = Vec::from_iter(keys.iter().map(String::as_str));
        history::old_contents(project, &keys, |bytes| {
            for way in missing.remove(&hash(bytes)).unwrap_or_default() {
                found.insert(way.into(), bytes.to_vec());
            }
        });
    }
    found
}
