//! Swaps the old value of a `merge` step for its new one, in data that the user may have changed.

use super::data::{Data, Segment, Table};
use super::items::{is_option, is_option_with_value};
use super::order::{item_index, key_index};
use super::rules::FileRules;

pub struct KeyMerge {
    /// With the user's value wherever both sides changed one.
    pub kept: Data,
    /// With the new value there.
    pub taken: Data,
}

/// `base` and `new` are two values of a step that has the rules `how`.
pub fn merge_by(how: FileRules, base: &Data, yours: &Data, new: &Data) -> KeyMerge {
    let mut merger = Merger {
        how,
        path: Vec::new(),
        takes_new: false,
    };
    let mut merge = |takes_new| {
        merger.takes_new = takes_new;
        merger
            .value(Some(base), Some(yours), Some(new))
            .unwrap_or_else(|| Data::table([]))
    };
    KeyMerge {
        kept: merge(false),
        taken: merge(true),
    }
}

struct Merger<'a> {
    how: FileRules<'a>,
    path: Vec<Segment>,
    takes_new: bool,
}

impl Merger<'_> {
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
                if !self.how.rules.replace_lists
                    && let Some(items) = self.step_list(items_of(old), own, items_of(next))
                {
                    return Some(Data::List(items));
                }
            }
            _ => {}
        }
        if self.takes_new { new } else { yours }.cloned()
    }

    fn table(&mut self, base: &Table, yours: &Table, new: &Table) -> Table {
        let added = new.keys().filter(|key| !yours.contains_key(*key));
        let mut merged = Table::new();
        for key in yours.keys().chain(added) {
            self.path.push(Segment::Key(key.clone()));
            let value = self.value(base.get(key), yours.get(key), new.get(key));
            self.path.pop();
            let Some(value) = value else { continue };
            let at = match self.how.rules.sorted && !yours.contains_key(key) {
                true => key_index(&self.path, &merged, key, &value),
                false => merged.len(),
            };
            merged.shift_insert(at, key.clone(), value);
        }
        merged
    }

    /// Items that have an identity merge like the entries of a table.
    fn step_list(&mut self, base: &[Data], yours: &[Data], new: &[Data]) -> Option<Vec<Data>> {
        let (how, path) = (self.how, self.path.clone());
        if base.iter().chain(new).any(is_option) {
            return command_line(base, yours, new);
        }
        let is_plain = |item: &&Data| how.identity(&path, item).is_none();
        let [plain_base, mut plain_new] =
            [base, new].map(|items| Vec::from_iter(items.iter().filter(is_plain).cloned()));
        if how.rules.sorted {
            // The step's own order says nothing.
            plain_new.sort_by_key(|item| {
                plain_base
                    .iter()
                    .position(|it| it == item)
                    .unwrap_or(usize::MAX)
            });
        }
        let mut items = list(&plain_base, yours, &plain_new)?;
        let kept = items.iter().take_while(|item| yours.contains(item)).count();
        let mut added = items.split_off(kept);

        let is_gone = |item: &&Data| how.counterparts(&path, new, item).is_empty();
        let named = new.iter().chain(base.iter().filter(is_gone));
        for item in named.filter(|item| !is_plain(item)) {
            let [old, next] = [base, new].map(|items| {
                let indexes = how.counterparts(&path, items, item);
                indexes.first().map(|&index| &items[index])
            });
            if old == next {
                continue;
            }
            match how.counterparts(&path, &items, item)[..] {
                [] => added.extend(self.value(old, None, next)),
                [index] => match self.item(how, old, &items[index], next) {
                    Some(merged) => items[index] = merged,
                    None => drop(items.remove(index)),
                },
                _ => return None,
            }
        }
        added.sort_by_key(|item| new.iter().position(|it| it == item));
        for item in added {
            let at = match how.rules.sorted {
                true => item_index(how, &path, &items, &item),
                false => items.len(),
            };
            items.insert(at, item);
        }
        Some(items)
    }

    /// An item that keeps some of the user's keys also keeps the one that it is known by.
    fn item(
        &mut self,
        how: FileRules,
        base: Option<&Data>,
        yours: &Data,
        new: Option<&Data>,
    ) -> Option<Data> {
        let mut merged = self.value(base, Some(yours), new)?;
        if let (Data::Table(table), Data::Table(own)) = (&mut merged, yours.content())
            && let Some((at, key, value)) = how.rules.key.as_ref().and_then(|key| own.get_full(key))
            && !table.contains_key(key)
        {
            table.shift_insert(at.min(table.len()), key.clone(), value.clone());
        }
        Some(merged)
    }
}

/// An option means nothing without the word after it, so the step's words are swapped as one run.
fn command_line(base: &[Data], yours: &[Data], new: &[Data]) -> Option<Vec<Data>> {
    let find = |words: &[Data]| yours.windows(words.len()).position(|it| it == words);
    let mut items = yours.to_vec();
    if let Some(added) = new.strip_prefix(base) {
        let groups = added.chunk_by(is_option_with_value);
        items.extend(groups.filter(|it| find(it).is_none()).flatten().cloned());
    } else if let Some(at) = find(base) {
        items.splice(at..at + base.len(), new.iter().cloned());
    } else if new.is_empty() || find(new).is_none() {
        return None;
    }
    Some(items)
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

/// Whether `data`, at `path`, already has one of the single values or list items that `value` sets.
pub fn overlaps(how: FileRules, path: &[Segment], data: &Data, value: &Data) -> bool {
    let in_table = |table: &Table, value: &Table, skipped: Option<&String>| {
        let mut entries = value.iter().filter(|(key, _)| Some(*key) != skipped);
        entries.any(|(key, value)| {
            let path = [path, &[Segment::Key(key.clone())]].concat();
            table
                .get(key)
                .is_some_and(|data| overlaps(how, &path, data, value))
        })
    };
    match (data.without_anchor(), value) {
        (Data::Table(table), Data::Table(value)) => in_table(table, value, None),
        (Data::List(items), Data::List(value)) if !how.rules.replace_lists => {
            value.iter().any(|item| {
                let mut same = how.counterparts(path, items, item).into_iter();
                items.contains(item)
                    || same.any(|index| match (items[index].content(), item) {
                        (Data::Table(own), Data::Table(item)) if own.len() > 1 => {
                            in_table(own, item, how.rules.key.as_ref())
                        }
                        _ => true,
                    })
            })
        }
        _ => true,
    }
}
