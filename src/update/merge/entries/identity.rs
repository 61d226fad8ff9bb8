//! Finds which entries of a container's three versions are the same entry.

use std::collections::HashMap;

use super::SIDES;
use crate::update::merge::diff::{hunks, is_one_for_one, matches};
use crate::update::merge::outline::{Container, Entry, Outline, Role, hash};
use crate::update::merge::{BASE, NEW, YOURS};

/// The same for an entry on every side that has it.
pub type Id = usize;

pub struct Lists<'a> {
    pub outlines: [&'a Outline<'a>; 3],
    pub ids: [Vec<Id>; 3],
    entries: [&'a [Entry]; 3],
    meanings: [Vec<u64>; 3],
    positions: [HashMap<Id, usize>; 3],
}

impl<'a> Lists<'a> {
    pub fn new(outlines: [&'a Outline<'a>; 3], containers: [Option<&'a Container>; 3]) -> Self {
        let entries = containers.map(|it| it.map_or(&[][..], |it| &it.entries));
        let mut next = 0..;
        let mut lists = Self {
            outlines,
            ids: entries.map(|it| next.by_ref().take(it.len()).collect()),
            entries,
            meanings: SIDES.map(|side| {
                let outline = outlines[side];
                let meaning =
                    |it: &Entry| hash((outline.meaning(it), outline.wording(it.trail.clone())));
                entries[side].iter().map(meaning).collect()
            }),
            positions: Default::default(),
        };
        let signatures = lists.signatures();
        for side in [YOURS, NEW] {
            lists.match_unchanged(side, &signatures);
            lists.match_labels(side);
        }
        let shared = lists.match_additions(&signatures);
        for side in [YOURS, NEW] {
            lists.match_replacements(side, &shared);
        }
        lists.positions = (lists.ids.each_ref()).map(|ids| ids.iter().copied().zip(0..).collect());
        lists
    }

    pub fn position(&self, side: usize, id: Id) -> Option<usize> {
        self.positions[side].get(&id).copied()
    }

    pub fn get(&self, side: usize, id: Id) -> Option<&'a Entry> {
        Some(&self.entries[side][self.position(side, id)?])
    }

    /// The entry on some side that has it.
    pub fn any(&self, id: Id) -> &'a Entry {
        let mut entries = [YOURS, NEW, BASE].into_iter();
        (entries.find_map(|side| self.get(side, id))).expect("an id comes from a side")
    }

    pub fn meaning(&self, side: usize, id: Id) -> Option<u64> {
        Some(self.meanings[side][self.position(side, id)?])
    }

    pub fn text(&self, side: usize, id: Id) -> &'a str {
        self.position(side, id)
            .map_or("", |at| self.text_at(side, at))
    }

    fn text_at(&self, side: usize, at: usize) -> &'a str {
        &self.outlines[side].text[self.entries[side][at].range.clone()]
    }

    /// An entry's key, unless it has none or some side has that twice; then what it says.
    fn signatures(&self) -> [Vec<u64>; 3] {
        let keys = self
            .entries
            .map(|it| places(it.iter().map(|it| it.key.as_ref())));
        SIDES.map(|side| {
            let signature = |(entry, meaning): (&Entry, &u64)| {
                let key = entry.key.as_ref();
                let is_repeated = keys.iter().any(|it| it.get(&key) == Some(&None));
                key.filter(|_| !is_repeated).map_or(*meaning, hash)
            };
            let entries = self.entries[side].iter().zip(&self.meanings[side]);
            entries.map(signature).collect()
        })
    }

    /// Entries with the same signature: in their order, or anywhere if there is only one.
    fn match_unchanged(&mut self, side: usize, signatures: &[Vec<u64>; 3]) {
        let [old, own] = [BASE, side].map(|side| places(signatures[side].iter()));
        let moved = own
            .iter()
            .filter_map(|(it, at)| Some(((*old.get(it)?)?, (*at)?)));
        for (old, own) in moved.chain(matches(&signatures[BASE], &signatures[side])) {
            self.ids[side][own] = old;
        }
    }

    /// Entries with the same label, between the same neighbours.
    fn match_labels(&mut self, side: usize) {
        let mut is_matched = self.matched(side);
        for hunk in hunks(&self.ids[BASE], &self.ids[side]) {
            let labels = |entries: &'a [Entry]| places(entries.iter().map(|it| it.label.as_ref()));
            let old = labels(&self.entries[BASE][hunk.old.clone()]);
            for (label, at) in labels(&self.entries[side][hunk.new.clone()]) {
                if let (Some(_), Some(at), Some(Some(old))) = (label, at, old.get(&label)) {
                    let (old, at) = (hunk.old.start + old, hunk.new.start + at);
                    if !is_matched[old] && self.is_added(side, at) {
                        (self.ids[side][at], is_matched[old]) = (old, true);
                    }
                }
            }
        }
    }

    /// Entries that both sides added. Gives their ids.
    fn match_additions(&mut self, signatures: &[Vec<u64>; 3]) -> Vec<Id> {
        let [yours, new] = [YOURS, NEW].map(|side| places(signatures[side].iter()));
        let mut shared = Vec::new();
        for (signature, at) in new {
            if let (Some(at), Some(&Some(own))) = (at, yours.get(signature))
                && self.is_added(NEW, at)
                && self.is_added(YOURS, own)
            {
                self.ids[NEW][at] = self.ids[YOURS][own];
                shared.push(self.ids[NEW][at]);
            }
        }
        shared.sort_unstable();
        shared
    }

    /// Entries that took the places of as many others.
    fn match_replacements(&mut self, side: usize, shared: &[Id]) {
        let is_matched = self.matched(side);
        for hunk in hunks(&self.ids[BASE], &self.ids[side]) {
            let pairs = hunk.old.clone().zip(hunk.new.clone());
            let fits = |(old, at): (usize, usize)| {
                let (before, after) = (&self.entries[BASE][old], &self.entries[side][at]);
                !is_matched[old]
                    && self.is_added(side, at)
                    && shared.binary_search(&self.ids[side][at]).is_err()
                    && (before.role, before.rank) == (after.role, after.rank)
                    && before.role != Role::Argument
            };
            let old = Vec::from_iter(hunk.old.map(|at| self.text_at(BASE, at)));
            let new = Vec::from_iter(hunk.new.map(|at| self.text_at(side, at)));
            if pairs.clone().all(fits) && is_one_for_one(&old, &new) {
                pairs.for_each(|(old, at)| self.ids[side][at] = old);
            }
        }
    }

    /// The ids of the base are its indexes, and those of additions lie beyond.
    fn is_added(&self, side: usize, at: usize) -> bool {
        self.ids[side][at] >= self.ids[BASE].len()
    }

    /// For each entry of the base, whether it has been found on `side`.
    fn matched(&self, side: usize) -> Vec<bool> {
        let mut is_matched = vec![false; self.ids[BASE].len()];
        for id in self.ids[side]
            .iter()
            .filter(|id| **id < self.ids[BASE].len())
        {
            is_matched[*id] = true;
        }
        is_matched
    }
}

/// The index of each value, or `None` for one that occurs more than once.
fn places<T: std::hash::Hash + Eq>(values: impl Iterator<Item = T>) -> HashMap<T, Option<usize>> {
    let mut places = HashMap::new();
    for (at, value) in values.enumerate() {
        places
            .entry(value)
            .and_modify(|it| *it = None)
            .or_insert(Some(at));
    }
    places
}
