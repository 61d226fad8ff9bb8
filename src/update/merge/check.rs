//! Tests a result by reading it again, and comparing what it holds with the three sides.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::chunks::Chunks;
use super::outline::{Entry, Outline, Reader, hash};
use super::{BASE, NEW, YOURS, head};

pub struct Check<'a> {
    pub file: &'a Path,
    pub sides: [&'a str; 3],
    reader: Option<Reader<'a>>,
    outlines: [OnceCell<Option<Outline<'a>>>; 3],
}

impl<'a> Check<'a> {
    pub fn new(file: &'a Path, sides: [&'a str; 3]) -> Self {
        Self {
            file,
            sides,
            reader: Reader::of(file, sides[YOURS]),
            outlines: Default::default(),
        }
    }

    fn outline(&self, side: usize) -> Option<&Outline<'a>> {
        let read = || self.reader?.read(self.sides[side]);
        self.outlines[side].get_or_init(read).as_ref()
    }

    /// Nothing unless all three parse.
    pub fn outlines(&self) -> Option<[&Outline<'a>; 3]> {
        Some([
            self.outline(BASE)?,
            self.outline(YOURS)?,
            self.outline(NEW)?,
        ])
    }

    /// Whether `text` parses if both sides do, and has no key or name twice that neither has twice.
    pub fn is_sound(&self, text: &str) -> bool {
        self.is_sound_outline(self.reader.and_then(|it| it.read(text)).as_ref())
    }

    fn is_sound_outline(&self, result: Option<&Outline>) -> bool {
        let repeated = |outline: &Outline| repeated_keys(outline, self.file);
        let found = result.map(repeated);
        if found.as_ref().is_some_and(HashMap::is_empty) {
            return true;
        }
        let sides = [YOURS, NEW].map(|side| self.outline(side).map(repeated));
        let Some(found) = found else {
            return sides.contains(&None);
        };
        let had = |key: &String, count| sides.iter().flatten().any(|it| it.get(key) >= Some(count));
        found.iter().all(|(key, count)| had(key, count))
    }

    /// Whether a result that goes beyond git's is sound whichever side wins its conflicts, keeps
    /// the file's head, and has each word under the keys and at the depth where a side has it.
    pub fn passes(&self, result: &Chunks) -> bool {
        let texts = match result.clean() {
            Some(text) => vec![text],
            None => vec![result.version(YOURS), result.version(NEW)],
        };
        let changed = [self.sides[YOURS], self.sides[NEW]];
        if !texts.iter().all(|it| head::is_kept(self.file, changed, it)) {
            return false;
        }
        let read = |text| self.reader?.read(text);
        let results = Vec::from_iter(texts.iter().map(String::as_str).map(read));
        if !results.iter().all(|it| self.is_sound_outline(it.as_ref())) {
            return false;
        }
        let Some(sides) = self.outlines() else {
            return true;
        };
        // A key that one side lacks may have been renamed, so only its depth counts.
        let shared = &paths(sides[YOURS]) & &paths(sides[NEW]);
        let [base, yours, new] = sides.map(|side| placed_words(side, &shared));
        let found = results.iter().flatten();
        let found = HashSet::<_>::from_iter(found.flat_map(|it| placed_words(it, &shared)));
        let is_wanted = |word: &&u64| !base.contains(word);
        found
            .iter()
            .all(|it| yours.contains(it) || new.contains(it))
            && yours
                .union(&new)
                .filter(is_wanted)
                .all(|it| found.contains(it))
    }
}

/// For each key that a container has more than once, and each imported name that is bound more than
/// once, how many there are too many.
fn repeated_keys(outline: &Outline, file: &Path) -> HashMap<String, usize> {
    let (mut repeated, mut rest) = (HashMap::new(), vec![&outline.root]);
    while let Some(entry) = rest.pop() {
        for container in &entry.containers {
            let mut seen = HashSet::new();
            for key in container.entries.iter().filter_map(|it| it.key.as_deref()) {
                if !seen.insert(key) {
                    *repeated.entry(key.to_owned()).or_default() += 1;
                }
            }
            rest.extend(&container.entries);
        }
    }
    for name in outline.clashing_names(file) {
        *repeated.entry(format!("import {name}")).or_default() += 1;
    }
    repeated
}

/// Visits each entry with a hash of the keys that lead to it. Those that `counts` refuses are left out.
fn visit(outline: &Outline, counts: impl Fn(u64) -> bool, mut each: impl FnMut(&Entry, u64)) {
    let mut rest = vec![(&outline.root, 0)];
    while let Some((entry, parent)) = rest.pop() {
        let named = Some(hash((parent, &entry.key))).filter(|path| counts(*path));
        let path = named.unwrap_or(hash((parent, None::<String>)));
        each(entry, path);
        let inner = entry.containers.iter().flat_map(|it| &it.entries);
        rest.extend(inner.map(|entry| (entry, path)));
    }
}

fn paths(outline: &Outline) -> HashSet<u64> {
    let mut paths = HashSet::new();
    visit(outline, |_| true, |_, path| _ = paths.insert(path));
    paths
}

/// A hash of each word with its place. A comment's place does not count.
fn placed_words(outline: &Outline, shared: &HashSet<u64>) -> HashSet<u64> {
    let mut placed = HashSet::new();
    let add = |entry: &Entry, path| {
        let ranges = entry.pieces().chain([entry.trail.clone()]);
        for word in ranges.flat_map(|range| outline.words(range)) {
            placed.insert(hash((word.hash, (!word.is_comment).then_some(path))));
        }
    };
    visit(outline, |path| shared.contains(&path), add);
    placed
}
