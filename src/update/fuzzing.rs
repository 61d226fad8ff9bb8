//! Fuzz targets for the three-way merge and for records.

use std::path::Path;

use super::merge::{has_markers, merge};
use super::record::{self, Record, TrackedRun};
use crate::data::document::Syntax;
use crate::testing::fuzzing::{Sandbox, accepted, fields};

/// A file's name, the old output, the user's file and the new output.
pub fn three_way(input: &[u8]) {
    let [name, base, yours, new] = fields(input);
    let file = Path::new(&name);
    let merged = |base: Option<&str>, new: &str| {
        merge(
            base.map(Vec::from),
            yours.clone().into(),
            new.into(),
            file,
            None,
        )
    };
    merged(None, &new);
    let Some(result) = merged(Some(&base), &new) else {
        return;
    };
    let text = String::from_utf8_lossy(&result.bytes);
    // Spacing and spelling may change, but a capital that the old output lacks is new content.
    let letters = yours.chars().chain(new.chars());
    for letter in letters.filter(|it| ('G'..='Z').contains(it) && !base.contains(*it)) {
        assert!(text.contains(letter), "`{letter}` was lost: {text}");
    }
    if let Some(unchanged) = merged(Some(&base), &base) {
        assert!(!unchanged.has_conflict, "a conflict without a change");
    }
    if result.has_conflict {
        assert!(has_markers(result.bytes.clone()), "no markers: {text}");
    } else if let Some(syntax) = Syntax::of(file) {
        let is_table = |text: &str| syntax.parse(text, file).is_ok_and(|it| it.is_object());
        if is_table(&base) && is_table(&yours) && is_table(&new) {
            assert!(syntax.parse(&text, file).is_ok(), "it is broken: {text}");
        }
    }
}

/// Read as a record of pat, of copier and of cruft. pat's has to survive being written again.
pub fn record(input: &[u8]) {
    let sandbox = Sandbox::new();
    for name in [".copier-answers.yml", ".cruft.json"] {
        if let Some(record) = accepted(Record::read_foreign(&sandbox.put(name, input))).flatten() {
            record.run.origin.version.short();
        }
    }
    sandbox.put(".patterns/_applied/r.toml", input);
    for record in accepted(record::read_all(&sandbox.root)).unwrap_or_default() {
        let run = &record.run;
        let _ = (run.origin.version.short(), run.clock(), run.answers());
        for path in record.paths() {
            let path = crate::plan::normalize(&path);
            assert!(path.starts_with(&sandbox.root), "{path:?}");
        }
        let written = toml::to_string(run).unwrap();
        let again: TrackedRun = toml::from_str(&written).unwrap();
        assert_eq!(toml::to_string(&again).unwrap(), written);
    }
}
