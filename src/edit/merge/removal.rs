//! Finds the entries that have to be taken out of a file for it to become other data.

use super::align::align;
use super::data::{Data, Segment};

/// An entry of the table or list at `path`.
pub struct Removal {
    pub path: Vec<Segment>,
    pub index: usize,
    /// `None` for an item of a list.
    pub key: Option<String>,
}

impl Removal {
    /// The first entry of `current` that `wanted` lacks. The only entry of a collection is not
    /// taken out, since the collection is then replaced as a whole.
    pub fn first(current: &Data, wanted: &Data) -> Option<Self> {
        let entry = |index, key: Option<&String>| Self {
            path: Vec::new(),
            index,
            key: key.cloned(),
        };
        match (current.without_anchor(), wanted.without_anchor()) {
            (Data::List(items), Data::List(wanted)) => {
                let mut pairs = align(items, wanted).into_iter().enumerate();
                pairs.find_map(|(index, at)| match at {
                    None => (items.len() > 1).then(|| entry(index, None)),
                    Some(at) => Self::below(Segment::Item(index), &items[index], &wanted[at]),
                })
            }
            (Data::Table(table), Data::Table(wanted)) => {
                table.iter().enumerate().find_map(|(index, (key, value))| {
                    let Some(wanted) = wanted.get(key) else {
                        return (table.len() > 1).then(|| entry(index, Some(key)));
                    };
                    Self::below(Segment::Key(key.clone()), value, wanted)
                })
            }
            _ => None,
        }
    }

    fn below(segment: Segment, current: &Data, wanted: &Data) -> Option<Self> {
        let mut inner = Self::first(current, wanted)?;
        inner.path.insert(0, segment);
        Some(inner)
    }

    pub fn apply(&self, root: &mut Data) {
        match root.at_mut(&self.path) {
            Some(Data::Table(table)) => drop(table.shift_remove_index(self.index)),
            Some(Data::List(items)) => drop(items.remove(self.index)),
            _ => {}
        }
    }
}
