//! Which items a list lacks.
//!
//! A list gets each item as often as the new list has it. An option and the word after it count as
//! one item, so `["-e", "B"]` merged into `["-e", "A"]` leaves a command line that works.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::data::{Anchors, Data, Segment, hash};
use super::order::item_index;
use super::rules::FileRules;

/// By fingerprint, how often a list has each item, and each option with its value.
type Counts = HashMap<u64, usize>;

/// What the lists merged into so far hold, by path, so that each list is counted only once.
#[derive(Default)]
pub struct ItemCounts(BTreeMap<Vec<Segment>, ListCounts>);

impl ItemCounts {
    pub fn of(&mut self, how: FileRules, path: &[Segment], items: &[Data]) -> &mut ListCounts {
        let counts = self.0.entry(path.to_vec()).or_default();
        if counts.length != items.len() || counts.key != how.rules.key {
            *counts = ListCounts {
                key: how.rules.key.clone(),
                ..ListCounts::default()
            };
            counts.count(how, path, items);
        }
        counts
    }

    /// Forgets the lists at and under `path`, whose value is being replaced.
    pub fn forget(&mut self, path: &[Segment]) {
        while let Some((first, _)) = self.0.range(path.to_vec()..).next()
            && first.starts_with(path)
        {
            self.0.remove(&first.clone());
        }
    }
}

#[derive(Default)]
pub struct ListCounts {
    length: usize,
    counts: Counts,
    /// The fingerprints of the items' identities under `key`.
    identities: HashSet<u64>,
    key: Option<String>,
}

impl ListCounts {
    /// False if no item stands for the same thing as `item`.
    pub fn may_have(&self, how: FileRules, path: &[Segment], item: &Data) -> bool {
        let identity = how.identity(path, item);
        identity.is_some_and(|it| self.identities.contains(&it.fingerprint(how.anchors)))
    }

    pub fn times(&self, fingerprint: u64) -> usize {
        self.counts.get(&fingerprint).copied().unwrap_or(0)
    }

    pub fn add(&mut self, how: FileRules, path: &[Segment], items: &mut Vec<Data>, group: &[Data]) {
        let at = match group {
            [item] if how.rules.sorted => item_index(how, path, items, item),
            _ => items.len(),
        };
        items.splice(at..at, group.iter().cloned());
        self.count(how, path, group);
    }

    fn count(&mut self, how: FileRules, path: &[Segment], items: &[Data]) {
        self.length += items.len();
        for (index, item) in items.iter().enumerate() {
            let follows_option = index > 0 && is_option(items[index - 1].resolved(how.anchors));
            for first in index - usize::from(follows_option)..=index {
                let group = fingerprint(&items[first..=index], how.anchors);
                *self.counts.entry(group).or_default() += 1;
            }
            let identity = how.identity(path, item);
            (self.identities).extend(identity.map(|it| it.fingerprint(how.anchors)));
        }
    }
}

pub fn fingerprint(group: &[Data], anchors: &Anchors) -> u64 {
    let fingerprints = group.iter().map(|item| item.fingerprint(anchors));
    fingerprints.fold(0, |before, item| hash((before, item)))
}

pub fn is_option_with_value(first: &Data, second: &Data) -> bool {
    let starts_with_dash = matches!(second, Data::Text(text) if text.starts_with('-'));
    is_option(first) && !starts_with_dash && !second.is_collection()
}

/// `-e` or `--env`, but not `--env=A`, which has its value.
pub fn is_option(item: &Data) -> bool {
    let Data::Text(text) = item else {
        return false;
    };
    let name = text.trim_start_matches('-');
    name.len() < text.len()
        && name.starts_with(|c: char| c.is_ascii_alphabetic())
        && !name.contains(['=', ' '])
}
