//! The difference between two states of a file's data, which each syntax turns into splices.

use super::data::{Data, describe_path};
use crate::error::Error;

pub enum Change<'a> {
    /// Another value takes the place of this one.
    Set(&'a Data),
    /// A list gains items at its end.
    Append(&'a [Data]),
    Table(TableChange<'a>),
}

pub struct TableChange<'a> {
    pub changed: Vec<(&'a str, Change<'a>)>,
    pub added: Vec<(&'a str, &'a Data)>,
}

impl<'a> Change<'a> {
    /// What turns `old` into `new`, if they differ.
    pub fn between(old: &Data, new: &'a Data) -> Option<Self> {
        match (old.without_anchor(), new.without_anchor()) {
            (Data::Tagged(_, old), Data::Tagged(_, new)) => Self::between(old, new),
            (Data::List(old), Data::List(new)) if new.starts_with(old) => {
                (new.len() > old.len()).then(|| Self::Append(&new[old.len()..]))
            }
            (Data::Table(old), Data::Table(new)) if old.keys().all(|key| new.contains_key(key)) => {
                let (mut changed, mut added) = (Vec::new(), Vec::new());
                for (key, value) in new.iter() {
                    match old.get(key).map(|old| Self::between(old, value)) {
                        Some(Some(change)) => changed.push((key.as_str(), change)),
                        Some(None) => {}
                        None => added.push((key.as_str(), value)),
                    }
                }
                let differs = !changed.is_empty() || !added.is_empty();
                differs.then_some(Self::Table(TableChange { changed, added }))
            }
            (old, new) => (old != new).then_some(Self::Set(new)),
        }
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

pub fn cannot_place(path: &[String]) -> Error {
    Error::failed(format!(
        "cannot change {} without disturbing the rest of the file",
        describe_path(path)
    ))
    .hint("write that part of the file in a plainer way, or use `inject` or `edit`")
}
