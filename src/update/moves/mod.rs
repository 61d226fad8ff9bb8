//! Finds the files that moved: between two versions of a pattern, and in the project.

mod identity;
mod similar;

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::files::Bases;
use super::history::Arrivals;
use super::record::Record;
use super::snapshot::{Output, Outputs};
use crate::context::PATTERNS_FOLDER;
use crate::os;
use crate::plan::Node;
use crate::resources::parallel;
use similar::Lines;

/// The share of lines for a file of the project with another name, which may be only a relative.
const VERY_SIMILAR: f64 = 0.7;
/// Fewer lines than this say too little to follow a file.
const FEWEST_LINES: usize = 3;
/// Larger files are not compared.
const COMPARED_BYTES: u64 = 4 << 20;

pub type Moves = BTreeMap<PathBuf, PathBuf>;

/// For each output that only the old version has, the one that took its place in the new, whose
/// templates are in `templates`.
pub fn between_versions(old: &Bases, new: &Outputs, templates: &Path) -> Moves {
    let is_file = |it: &(&PathBuf, &Output)| !it.1.node.is_folder();
    let dropped = old.iter().filter(|(path, _)| !new.contains_key(*path));
    let dropped = dropped.filter_map(|(path, base)| Some((path, base.output.as_ref()?)));
    let added = new.iter().filter(|(path, _)| !old.contains_key(*path));
    let mut dropped = Vec::from_iter(dropped.filter(is_file));
    let mut added = Vec::from_iter(added.filter(is_file));
    let mut moves = respelled(old, new);
    let new_origins = by_origin(&added);
    for (origin, from) in by_origin(&dropped) {
        if let ([from], Some([to])) = (&from[..], new_origins.get(&origin).map(Vec::as_slice)) {
            moves.entry((*from).clone()).or_insert((*to).clone());
        }
    }
    let taken = HashSet::<&PathBuf>::from_iter(moves.values());
    added.retain(|(path, _)| !taken.contains(path));
    // A template that is still there was switched off, and its output has not moved.
    dropped.retain(|(path, output)| {
        let is_still_there = |origin: &String| templates.join(origin).is_file();
        !added.is_empty()
            && !moves.contains_key(*path)
            && !output.origin.as_ref().is_some_and(is_still_there)
    });
    if !dropped.is_empty() {
        let is_same_item = |from: &Path, to: &Path, _| {
            (old[from].output.as_ref()).is_some_and(|output| output.items == new[to].items)
        };
        let pairs = similar::pair(&lines_of(&dropped), &lines_of(&added), is_same_item);
        moves.extend(pairs.into_iter().map(|(from, to)| (from.into(), to.into())));
    }
    moves
}

/// The outputs that the new version spells differently, though here both spellings are one file.
fn respelled(old: &Bases, new: &Outputs) -> Moves {
    let added = new.keys().filter(|path| !old.contains_key(*path));
    let added: HashMap<String, &PathBuf> = added.map(|path| (os::folded(path), path)).collect();
    let dropped = old.keys().filter(|path| !new.contains_key(*path));
    let pairs = dropped.filter_map(|from| {
        let to = *added.get(&os::folded(from))?;
        os::is_one_file(from, to).then(|| (from.clone(), to.clone()))
    });
    pairs.collect()
}

fn by_origin<'a>(
    outputs: &[(&'a PathBuf, &'a Output)],
) -> HashMap<(&'a str, &'a [String]), Vec<&'a PathBuf>> {
    let mut paths: HashMap<_, Vec<_>> = HashMap::new();
    for (path, output) in outputs {
        if let Some(origin) = &output.origin {
            let key = (origin.as_str(), output.items.as_slice());
            paths.entry(key).or_default().push(*path);
        }
    }
    paths
}

fn lines_of<'a>(outputs: &[(&'a PathBuf, &'a Output)]) -> Vec<Lines<'a>> {
    parallel::map(outputs, |&(path, output)| {
        let bytes = match &output.node {
            Node::File { body, .. } if body.len() <= COMPARED_BYTES => body.bytes(path).ok(),
            _ => None,
        };
        Lines::of(path, bytes.unwrap_or_default())
    })
}

/// The files of a project that no record names. They are listed when the first output is missed.
pub struct UntrackedFiles {
    project: PathBuf,
    /// The files and folders that are not candidates.
    excluded: HashSet<PathBuf>,
    files: OnceCell<Vec<PathBuf>>,
    arrivals: OnceCell<Arrivals>,
}

impl UntrackedFiles {
    pub fn new(project: &Path, excluded: HashSet<PathBuf>) -> Self {
        Self {
            project: project.to_owned(),
            excluded,
            files: OnceCell::new(),
            arrivals: OnceCell::new(),
        }
    }

    /// Where the user moved those of the `missing` outputs of `record` that have a clear match.
    pub fn find(&self, missing: &[(&PathBuf, &Output)], record: &Record) -> Moves {
        let extensions = HashSet::<_>::from_iter(missing.iter().map(|it| it.0.extension()));
        let files = self.files.get_or_init(|| self.list()).iter();
        let files = Vec::from_iter(files.filter(|file| extensions.contains(&file.extension())));
        if files.is_empty() {
            return Moves::new();
        }
        let mut gone = lines_of(missing);
        gone.retain(|lines| lines.count() >= FEWEST_LINES);
        let appeared = parallel::map(&files, |&it| {
            Lines::of(it, fs::read(it).unwrap_or_default())
        });
        let outputs =
            HashMap::<&Path, &Output>::from_iter(missing.iter().map(|it| (it.0.as_path(), it.1)));
        let pairs = similar::pair(&gone, &appeared, |from, to, score| {
            let arrivals = || self.arrivals.get_or_init(|| Arrivals::of(&self.project));
            from.extension() == to.extension()
                && (from.file_name() == to.file_name() || score >= VERY_SIMILAR)
                && !arrivals().had_before(to, &record.place_of(from), &record.file)
                && (identity::is_kept(record, (from, outputs[from]), to)
                    || arrivals().took_place_of(to, &record.place_of(from)))
        });
        Moves::from_iter(pairs.into_iter().map(|(from, to)| (from.into(), to.into())))
    }

    fn list(&self) -> Vec<PathBuf> {
        let excluded = self.excluded.clone();
        let mut walk = ignore::WalkBuilder::new(&self.project);
        walk.hidden(false)
            .require_git(false)
            .max_filesize(Some(COMPARED_BYTES));
        walk.filter_entry(move |entry| {
            let name = entry.file_name();
            ![".git", "node_modules", PATTERNS_FOLDER]
                .iter()
                .any(|skipped| name == *skipped)
                && !excluded.contains(entry.path())
        });
        let entries = walk.build().flatten();
        let files = entries.filter(|entry| entry.file_type().is_some_and(|kind| kind.is_file()));
        files.map(ignore::DirEntry::into_path).collect()
    }
}
