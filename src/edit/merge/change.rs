//! The difference between two states of a file's data, which each syntax turns into splices.

use super::align::align;
use super::data::{Data, Table, describe_path};
use crate::error::Error;

pub enum Change<'a> {
    /// Another value takes the place of this one.
    Set(&'a Data),
    List(ListChange<'a>),
    Table(TableChange<'a>),
}

pub struct ListChange<'a> {
    pub changed: Vec<(usize, Change<'a>)>,
    /// New items, with the index of the old one that they go before, unless they go last.
    pub added: Vec<(Option<usize>, &'a [Data])>,
}

pub struct TableChange<'a> {
    pub changed: Vec<(&'a str, Change<'a>)>,
    /// New entries, with the old key that they go before, unless they go last.
    pub added: Vec<(Option<&'a str>, Entries<'a>)>,
}

pub type Entries<'a> = Vec<(&'a str, &'a Data)>;

impl<'a> Change<'a> {
    /// What turns `old` into `new`, if they differ.
    pub fn between(old: &Data, new: &'a Data) -> Option<Self> {
        match (old.without_anchor(), new.without_anchor()) {
            (Data::Tagged(_, old), Data::Tagged(_, new)) => Self::between(old, new),
            (Data::List(old), list @ Data::List(new)) => {
                match align(old, new).into_iter().collect::<Option<Vec<_>>>() {
                    Some(indexes) => Self::between_lists(old, new, &indexes),
                    None => Some(Self::Set(list)),
                }
            }
            (Data::Table(old), Data::Table(new)) if old.keys().all(|key| new.contains_key(key)) => {
                Self::between_tables(old, new)
            }
            (old, new) => (old != new).then_some(Self::Set(new)),
        }
    }

    /// `indexes` say where in `new` each of `old` is.
    fn between_lists(old: &[Data], new: &'a [Data], indexes: &[usize]) -> Option<Self> {
        let (mut changed, mut added) = (Vec::new(), Vec::new());
        let mut next = 0;
        for (index, &at) in indexes.iter().enumerate() {
            added.extend((next < at).then(|| (Some(index), &new[next..at])));
            changed.extend(Self::between(&old[index], &new[at]).map(|change| (index, change)));
            next = at + 1;
        }
        added.extend((next < new.len()).then(|| (None, &new[next..])));
        let differs = !changed.is_empty() || !added.is_empty();
        differs.then_some(Self::List(ListChange { changed, added }))
    }

    fn between_tables(old: &Table, new: &'a Table) -> Option<Self> {
        let (mut changed, mut added, mut run) = (Vec::new(), Vec::new(), Vec::new());
        for (key, value) in new {
            let key = key.as_str();
            let Some(old) = old.get(key) else {
                run.push((key, value));
                continue;
            };
            added.extend((!run.is_empty()).then(|| (Some(key), std::mem::take(&mut run))));
            changed.extend(Self::between(old, value).map(|change| (key, change)));
        }
        added.extend((!run.is_empty()).then_some((None, run)));
        let differs = !changed.is_empty() || !added.is_empty();
        differs.then_some(Self::Table(TableChange { changed, added }))
    }

    /// The longest path that all of the change lies under.
    pub fn common_path(&self) -> Vec<String> {
        let mut path = Vec::new();
        let mut change = self;
        while let Self::Table(table) = change
            && let ([(key, inner)], []) = (&table.changed[..], &table.added[..])
        {
            path.push((*key).to_owned());
            change = inner;
        }
        path
    }
}

pub fn cannot_place(path: &[impl AsRef<str>]) -> Error {
    Error::failed(format!(
        "cannot change {} without disturbing the rest of the file",
        describe_path(path)
    ))
    .hint("write that part of the file in a plainer way, or use `inject` or `edit`")
}
