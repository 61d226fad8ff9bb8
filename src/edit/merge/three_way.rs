//! The three-way merge of data: an old version, the user's, and a new version.

use super::data::{Data, Table};

pub struct KeyMerge {
    /// With the user's value wherever both sides changed one.
    pub kept: Data,
    /// With the new value there.
    pub taken: Data,
    /// Whether both changed one list or one text of several lines, where keys cannot help.
    pub has_inner_conflict: bool,
    /// The keys that both sides added.
    pub added_twice: Vec<String>,
}

pub fn merge_keys(base: &Data, yours: &Data, new: &Data) -> KeyMerge {
    let mut merger = Merger::default();
    let mut merge = |takes_new| {
        merger.takes_new = takes_new;
        merger
            .value(Some(base), Some(yours), Some(new))
            .unwrap_or_else(|| Data::table([]))
    };
    KeyMerge {
        kept: merge(false),
        taken: merge(true),
        has_inner_conflict: merger.has_inner_conflict,
        added_twice: merger.added_twice,
    }
}

#[derive(Default)]
struct Merger {
    takes_new: bool,
    has_inner_conflict: bool,
    added_twice: Vec<String>,
}

impl Merger {
    /// `None` stands for a key that is missing.
    fn value(
        &mut self,
        base: Option<&Data>,
        yours: Option<&Data>,
        new: Option<&Data>,
    ) -> Option<Data> {
        if base == new {
            return yours.cloned();
        }
        let [old, own, next] = [base, yours, new].map(|data| data.map(Data::without_anchor));
        match (old, own, next) {
            (None | Some(Data::Table(_)), Some(Data::Table(own)), None | Some(Data::Table(_))) => {
                let empty = Table::new();
                let [old, next] =
                    [old, next].map(|data| data.and_then(Data::as_table).unwrap_or(&empty));
                let table = self.table(old, own, next);
                return (new.is_some() || !table.is_empty()).then(|| Data::Table(Box::new(table)));
            }
            _ if yours == new => return yours.cloned(),
            _ if base == yours => return new.cloned(),
            (None | Some(Data::List(_)), Some(Data::List(own)), None | Some(Data::List(_))) => {
                if let Some(items) = list(items_of(old), own, items_of(next)) {
                    return Some(Data::List(items));
                }
                self.has_inner_conflict = true;
            }
            (_, Some(Data::Text(own)), Some(Data::Text(_))) => {
                self.has_inner_conflict |= own.contains('\n')
            }
            _ => {}
        }
        if self.takes_new { new } else { yours }.cloned()
    }

    fn table(&mut self, base: &Table, yours: &Table, new: &Table) -> Table {
        let added = new.keys().filter(|key| !yours.contains_key(*key));
        // In a package's `exports`, a key after `default` has no effect.
        self.has_inner_conflict |= new.keys().next_back().is_some_and(|last| last == "default")
            && new
                .keys()
                .any(|key| !yours.contains_key(key) && !base.contains_key(key))
            && yours.contains_key("default");
        let mut merged = Table::new();
        for key in yours.keys().chain(added) {
            if !base.contains_key(key) && yours.contains_key(key) && new.contains_key(key) {
                self.added_twice.push(key.clone());
            }
            if let Some(value) = self.value(base.get(key), yours.get(key), new.get(key)) {
                merged.insert(key.clone(), value);
            }
        }
        merged
    }
}

fn items_of(data: Option<&Data>) -> &[Data] {
    match data {
        Some(Data::List(items)) => items,
        _ => &[],
    }
}

/// The user's items without those that the new version dropped, then those that it added. `None`
/// where the order may matter, or both sides replaced the same item.
fn list(base: &[Data], yours: &[Data], new: &[Data]) -> Option<Vec<Data>> {
    let kept = Vec::from_iter(base.iter().filter(|item| new.contains(item)));
    let added = Vec::from_iter(new.iter().filter(|item| !base.contains(item)));
    let is_dropped = |item: &Data| base.contains(item) && !new.contains(item);
    let keeps_order = kept
        .iter()
        .copied()
        .eq(new.iter().filter(|item| base.contains(item)));
    let adds_at_end = new[new.len() - added.len()..]
        .iter()
        .eq(added.iter().copied());
    let is_ordered = new.iter().any(Data::is_collection);
    let both_replaced = base
        .iter()
        .any(|item| is_dropped(item) && !yours.contains(item))
        && added.iter().any(|item| !yours.contains(item));
    let replaces_in_order = is_ordered
        && !added.is_empty()
        && base.iter().any(is_dropped)
        && yours.last() != base.last();
    if !keeps_order || both_replaced || replaces_in_order || !adds_at_end {
        return None;
    }
    let own = yours.iter().filter(|item| !is_dropped(item));
    let added = added.into_iter().filter(|item| !yours.contains(item));
    Some(own.chain(added).cloned().collect())
}

/// Whether `data` already has one of the single values or list items that `value` sets.
pub fn overlaps(data: &Data, value: &Data) -> bool {
    match (data.without_anchor(), value) {
        (Data::Table(table), Data::Table(value)) => value
            .iter()
            .any(|(key, value)| table.get(key).is_some_and(|data| overlaps(data, value))),
        (Data::List(items), Data::List(value)) => value.iter().any(|item| items.contains(item)),
        _ => true,
    }
}
