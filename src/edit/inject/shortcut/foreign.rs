//! Keeps shortcuts true across changes that none of them foresaw.

use std::ops::Range;
use std::path::Path;

use super::words::{fingerprint, shape, words};
use super::{Shortcuts, Taken};
use crate::edit::inject::defined::definition;
use crate::edit::splice::Splice;

impl Shortcuts {
    /// Records that the bytes `changed` are new, whatever entries they hold.
    pub fn note_unread(&mut self, file: &Path, text: &str, changed: Range<usize>) {
        if self.0.is_empty() {
            return;
        }
        let (at, changed) = (changed.clone(), &text[changed]);
        // An entry's name is among the first words of its line, or is one of its values.
        let names = changed.lines().flat_map(|line| words(line).take(4));
        let values = changed.split([':', '=', ',', '"', '\'', '\n']);
        let mut taken: Vec<String> = changed
            .lines()
            .chain(names)
            .chain(values)
            .chain([changed])
            .map(fingerprint)
            .collect();
        for shortcut in &self.0 {
            taken.extend(
                changed
                    .lines()
                    .filter_map(|line| Some(definition(file, &shortcut.keys, line)?.name)),
            );
        }
        self.note(at, taken);
    }

    /// If `change` appends to a list just as a shortcut would have, takes that shortcut out, as it
    /// will be after the change, and gives the change as it would have made it.
    pub fn adopt(
        &mut self,
        file: &Path,
        change: &Splice,
        [old, new]: [&str; 2],
    ) -> Option<(Taken, Splice)> {
        let starts = change.starts(old, new);
        let (index, entry) = self.0.iter().enumerate().find_map(|(index, it)| {
            let appends = change.range.is_empty()
                && it.moves
                && it.slots.is_none()
                && starts.contains(&it.end);
            let text = new
                .get(it.end..it.end + change.text.len())
                .filter(|_| appends)?;
            let own = shape(file, text);
            let mut forms = it.forms.values();
            forms
                .any(|form| shape(file, &form.inserted) == own)
                .then(|| (index, Splice::insert(it.end, text)))
        })?;
        let mut shortcut = self.0.remove(index);
        shortcut.grow(entry.range.start, &entry.text, None);
        Some((Taken(Some(shortcut)), entry))
    }

    /// Ends the shortcuts of other merges into the place that `prefix` names, since they may know
    /// its entries by another key.
    pub(super) fn end_rivals(&mut self, prefix: &str, step: &str) {
        self.0
            .retain(|it| it.step == step || !it.step.starts_with(prefix));
    }
}
