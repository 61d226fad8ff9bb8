//! What an injection learnt about a list, so that the next of a batch need not read it again.

use std::collections::HashSet;
use std::ops::Range;

/// A list that entries of one line can be added to as they are, with no comma to change.
pub struct KnownList {
    /// All that the place of an entry depends on, other than its sort key.
    pub id: String,
    /// A change that touches these bytes may change the list.
    pub range: Range<usize>,
    pub slots: Vec<Slot>,
    /// Where a new last entry goes.
    pub end: usize,
    pub margin: String,
    pub separator: &'static str,
    /// The first words of a bracketed list's items.
    pub names: HashSet<String>,
}

/// An entry of the list.
pub struct Slot {
    /// The greatest sort key so far, which can be searched for even if the list is out of order.
    pub key: String,
    /// Where an entry goes that comes right before this one. Nothing if that takes a closer look.
    pub start: Option<usize>,
}

impl KnownList {
    /// `entries` are the sort key and the start of each entry.
    pub fn new(
        id: String,
        range: Range<usize>,
        entries: impl Iterator<Item = (String, Option<usize>)>,
        end: usize,
    ) -> Self {
        let mut greatest = String::new();
        let slot = |(key, start): (String, _)| {
            if key > greatest {
                greatest = key;
            }
            Slot {
                key: greatest.clone(),
                start,
            }
        };
        Self {
            id,
            range,
            slots: entries.map(slot).collect(),
            end,
            margin: String::new(),
            separator: "",
            names: HashSet::new(),
        }
    }

    /// Records a new entry of `length` bytes, and gives its offset. With no key it goes last.
    pub fn add(&mut self, key: Option<String>, length: usize) -> Option<usize> {
        let mut at = self.end;
        if let Some(key) = key {
            let index = self.slots.partition_point(|slot| slot.key <= key);
            if let Some(next) = self.slots.get(index) {
                at = next.start?;
            }
            for start in self.slots[index..]
                .iter_mut()
                .flat_map(|slot| &mut slot.start)
            {
                *start += length;
            }
            self.slots.insert(
                index,
                Slot {
                    key,
                    start: Some(at),
                },
            );
        }
        self.end += length;
        self.range.end += length;
        Some(at)
    }

    /// Follows the replacement of the bytes `old` by `length` others. False if the list may differ.
    pub fn survives(&mut self, old: &Range<usize>, length: usize) -> bool {
        if old.end >= self.range.start {
            return old.start > self.range.end;
        }
        let starts = self.slots.iter_mut().flat_map(|slot| &mut slot.start);
        for offset in starts.chain([&mut self.end, &mut self.range.start, &mut self.range.end]) {
            *offset = *offset - old.len() + length;
        }
        true
    }
}
