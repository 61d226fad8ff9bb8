//! Reads a run's random values back from the project's files, since no record holds them.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use regex::Regex;

use super::record::Record;
use super::rerun::Rerun;
use super::snapshot::{Output, Snapshot};
use crate::context::{Draw, RandomValues, Seed};
use crate::error::Result;
use crate::format::EditKind;
use crate::text;

/// A shorter value could stand in a text by chance.
const SHORTEST: usize = 6;

/// The values that the project has where `plain` has its own.
pub fn in_project(plain: &Snapshot, record: &Record) -> RandomValues {
    let mut reader = Reader::new(&plain.random);
    let names = |paths: Vec<String>| paths.join("\n");
    reader.read(
        &names(plain.outputs.keys().map(|path| record.key(path)).collect()),
        || Some(names(record.run.outputs.keys().cloned().collect())),
    );
    let today = |path: &Path| Some(text::read_with_encoding(&record.place_of(path)).ok()?.0);
    for (path, output) in &plain.outputs {
        reader.read(&output.text().unwrap_or_default(), || today(path));
    }
    for edit in &plain.edits {
        if let EditKind::Inject { text, .. } | EditKind::Replace { with: text, .. } = &edit.kind {
            reader.read(text, || today(&edit.path));
        }
    }
    reader.finish()
}

/// The values for `new`, given those that the project has for `old`. A value with no name is known
/// by its line, as it would otherwise change when a template draws another before it.
pub fn carry_over(old: &Snapshot, known: &RandomValues, new: &Snapshot) -> RandomValues {
    let mut reader = Reader::new(&new.random);
    let dropped = dropped_text(old, new);
    for (path, output) in &new.outputs {
        reader.read(&output.text().unwrap_or_default(), || {
            (old.outputs.get(path)).map_or_else(|| Some(dropped.clone()), Output::text)
        });
    }
    let mut values = reader.finish();
    let in_project = HashSet::<&String>::from_iter(known.values());
    values.retain(|draw, value| matches!(draw, Draw::Nth(..)) && in_project.contains(value));
    let taken = HashSet::<String>::from_iter(values.values().cloned());
    for (draw, value) in known.iter().filter(|(_, value)| !taken.contains(*value)) {
        values.entry(draw.clone()).or_insert_with(|| value.clone());
    }
    values
}

/// The files and edits where `new` has a line that `old` lacks, and that depends on one of the
/// values that could not be read back.
pub fn needing(
    unread: &BTreeSet<Draw>,
    rerun: &Rerun,
    old: Option<&Snapshot>,
    new: &Snapshot,
) -> Result<BTreeSet<PathBuf>> {
    if !new.random.keys().any(|draw| unread.contains(draw)) {
        return Ok(BTreeSet::new());
    }
    let mut same = new.random.clone();
    same.retain(|draw, _| !unread.contains(draw));
    let mut paths = BTreeSet::new();
    // A choice among few may well come out the same with another seed.
    let has_choices = unread.iter().any(|draw| matches!(draw, Draw::Choices(_)));
    let dropped = old.map(|old| dropped_text(old, new)).unwrap_or_default();
    for _ in 0..if has_choices { 8 } else { 1 } {
        let other = rerun.replay(&new.answers, &Seed::random()?.with_values(&same))?;
        for (path, output) in &new.outputs {
            let text_in = |snapshot: &Snapshot| snapshot.outputs.get(path)?.text();
            let before = old.and_then(text_in).unwrap_or_else(|| dropped.clone());
            let varied = text_in(&other).unwrap_or_default();
            let settled = HashSet::<&str>::from_iter(before.lines().chain(varied.lines()));
            if (output.text()).is_some_and(|text| text.lines().any(|it| !settled.contains(it))) {
                paths.insert(path.clone());
            }
        }
        let varied = new.edits.iter().filter(|edit| !other.edits.contains(edit));
        let changed = varied.filter(|edit| old.is_none_or(|old| !old.edits.contains(edit)));
        paths.extend(changed.map(|edit| edit.path.clone()));
    }
    Ok(paths)
}

/// The text of the outputs that `new` lacks. It may have them under other names.
fn dropped_text(old: &Snapshot, new: &Snapshot) -> String {
    let dropped = old
        .outputs
        .iter()
        .filter(|it| !new.outputs.contains_key(it.0));
    Vec::from_iter(dropped.filter_map(|(_, output)| output.text())).join("\n")
}

/// `text` without the random values in it.
pub fn mask(text: &str, values: &RandomValues) -> String {
    let values = values.values().filter(|value| value.len() >= SHORTEST);
    values.fold(text.to_owned(), |text, value| text.replace(value, "…"))
}

/// Compares lines that hold the values of one run with those that hold another's.
struct Reader<'a> {
    draws: HashMap<&'a str, &'a Draw>,
    any_value: Option<Regex>,
    /// `None` where two places disagree.
    found: HashMap<&'a Draw, Option<String>>,
}

impl<'a> Reader<'a> {
    fn new(values: &'a RandomValues) -> Self {
        let values = values.iter().filter(|(_, value)| value.len() >= SHORTEST);
        let draws = HashMap::from_iter(values.map(|(draw, value)| (value.as_str(), draw)));
        let escaped = Vec::from_iter(draws.keys().map(|value| regex::escape(value)));
        Self {
            any_value: Regex::new(&escaped.join("|"))
                .ok()
                .filter(|_| !draws.is_empty()),
            draws,
            found: HashMap::new(),
        }
    }

    fn read(&mut self, rendered: &str, actual: impl FnOnce() -> Option<String>) {
        let any_value = self.any_value.as_ref().filter(|it| it.is_match(rendered));
        let Some((any_value, actual)) = any_value.and_then(|it| Some((it, actual()?))) else {
            return;
        };
        let [rendered, actual] =
            [rendered, &actual].map(|it| Vec::from_iter(it.lines().map(str::trim)));
        for (index, line) in rendered.iter().enumerate() {
            let spans = Vec::from_iter(any_value.find_iter(line).map(|found| found.range()));
            if spans.is_empty() {
                continue;
            }
            // Lines that look alike pair up in their order, if none has come or gone.
            let alike = |lines: &[&str]| {
                Vec::from_iter((0..lines.len()).filter(|&at| is_alike(line, &spans, lines[at])))
            };
            let (ours, theirs) = (alike(&rendered), alike(&actual));
            let position = ours.iter().position(|&at| at == index);
            let Some(position) = position.filter(|_| ours.len() == theirs.len()) else {
                continue;
            };
            for span in spans {
                let value = actual[theirs[position]][span.clone()].to_owned();
                let earlier = self.found.entry(self.draws[&line[span]]);
                earlier
                    .or_insert_with(|| Some(value.clone()))
                    .take_if(|earlier| *earlier != value);
            }
        }
    }

    fn finish(self) -> RandomValues {
        let found = self.found.into_iter();
        RandomValues::from_iter(found.filter_map(|(draw, value)| Some((draw.clone(), value?))))
    }
}

/// Whether `other` is `line` with other values in its `spans`.
fn is_alike(line: &str, spans: &[Range<usize>], other: &str) -> bool {
    let mut pairs = line.bytes().zip(other.bytes()).enumerate();
    line.len() == other.len()
        && pairs.all(
            |(at, (ours, theirs))| match spans.iter().any(|span| span.contains(&at)) {
                true => theirs.is_ascii_graphic(),
                false => ours == theirs,
            },
        )
}
