//! Which items a list lacks.
//!
//! A list gets each item as often as the new list has it. An option and the word after it count as
//! one item, so `["-e", "B"]` merged into `["-e", "A"]` leaves a command line that works.

use std::collections::{BTreeMap, HashMap};

use super::data::{Anchors, Data, hash};

/// By fingerprint, how often a list has each item, and each option with its value.
type Counts = HashMap<u64, usize>;

/// The counts of the lists merged into so far, by path, so that each list is counted only once.
#[derive(Default)]
pub struct ItemCounts(BTreeMap<Vec<String>, Counts>);

impl ItemCounts {
    /// Appends to the list at `path` what it lacks of `new`, and says how many items that was.
    pub fn extend(
        &mut self,
        path: &[String],
        items: &mut Vec<Data>,
        new: &[Data],
        anchors: &Anchors,
    ) -> usize {
        let counts = self.0.entry(path.to_vec()).or_insert_with(|| {
            let mut counts = Counts::new();
            count(&mut counts, items, 0, anchors);
            counts
        });
        let old_length = items.len();
        let mut wanted = Counts::new();
        for group in new.chunk_by(is_option_with_value) {
            let fingerprint = fingerprint(group, anchors);
            let times = wanted.entry(fingerprint).or_default();
            *times += 1;
            if *times > counts.get(&fingerprint).copied().unwrap_or(0) {
                items.extend_from_slice(group);
            }
        }
        count(counts, items, old_length, anchors);
        items.len() - old_length
    }

    /// Forgets the lists at and under `path`, whose value is being replaced.
    pub fn forget(&mut self, path: &[String]) {
        while let Some((first, _)) = self.0.range(path.to_vec()..).next()
            && first.starts_with(path)
        {
            self.0.remove(&first.clone());
        }
    }
}

/// Counts the items from `start` on.
fn count(counts: &mut Counts, items: &[Data], start: usize, anchors: &Anchors) {
    for index in start..items.len() {
        let item = &items[index..=index];
        *counts.entry(fingerprint(item, anchors)).or_default() += 1;
        if index > 0 && is_option(items[index - 1].resolved(anchors)) {
            let pair = &items[index - 1..=index];
            *counts.entry(fingerprint(pair, anchors)).or_default() += 1;
        }
    }
}

fn fingerprint(group: &[Data], anchors: &Anchors) -> u64 {
    let fingerprints = group.iter().map(|item| item.fingerprint(anchors));
    fingerprints.fold(0, |before, item| hash((before, item)))
}

fn is_option_with_value(first: &Data, second: &Data) -> bool {
    let starts_with_dash = matches!(second, Data::Text(text) if text.starts_with('-'));
    is_option(first) && !starts_with_dash && !second.is_collection()
}

/// `-e` or `--env`, but not `--env=A`, which has its value.
fn is_option(item: &Data) -> bool {
    let Data::Text(text) = item else {
        return false;
    };
    let name = text.trim_start_matches('-');
    name.len() < text.len()
        && name.starts_with(|c: char| c.is_ascii_alphabetic())
        && !name.contains(['=', ' '])
}
