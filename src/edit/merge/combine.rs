//! The rules of a merge, on data alone.

use std::collections::HashSet;

use super::data::{Anchors, Data, Table, describe_path, has_day, merge_key};
use super::items::ItemCounts;
use crate::error::{Error, Result};

/// What to do where the file has a value that the new one cannot be added to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Existing {
    /// Replace a single value with a single value. Any other pair of shapes is an error.
    #[default]
    ReplaceSingleValues,
    ReplaceAnyShape,
    Keep,
}

/// How far a merge got. After any but `Done`, the caller updates the text and merges again; what
/// is merged by then is found to be there.
pub enum Progress {
    Done,
    /// A value under a YAML anchor changed, so what its aliases repeat is out of date.
    ChangedAnchor,
    /// The table at a path inherits a table or a list through `<<`, and that has to change.
    NeedsOwnCopy {
        table: Vec<String>,
        key: String,
        copy: Data,
    },
}

pub struct Combiner<'a> {
    existing: Existing,
    anchors: &'a Anchors,
    counts: &'a mut ItemCounts,
    /// The keys that lead to the value being merged.
    path: Vec<String>,
    changes: usize,
}

impl<'a> Combiner<'a> {
    pub fn new(existing: Existing, anchors: &'a Anchors, counts: &'a mut ItemCounts) -> Self {
        Self {
            existing,
            anchors,
            counts,
            path: Vec::new(),
            changes: 0,
        }
    }

    pub fn merge(&mut self, old: &mut Data, new: &Data) -> Result<Progress> {
        if let Data::Anchored(old) = old {
            let before = self.changes;
            return Ok(match self.merge(old, new)? {
                Progress::Done if self.changes > before => Progress::ChangedAnchor,
                progress => progress,
            });
        }
        let present = old.resolved(self.anchors);
        if !can_add(present, new) {
            if let Some(replacement) = self.replacement(present, new)? {
                self.counts.forget(&self.path);
                self.changes += 1;
                *old = replacement;
            }
            return Ok(Progress::Done);
        }
        match (old.content_mut(), new) {
            (Data::Table(table), Data::Table(new)) => return self.merge_table(table, new),
            (Data::List(items), Data::List(new)) => {
                self.changes += self.counts.extend(&self.path, items, new, self.anchors);
            }
            (alias, _) => {
                if self.would_change(alias.resolved(self.anchors), new)? {
                    return Err(self.through_alias());
                }
            }
        }
        Ok(Progress::Done)
    }

    fn merge_table(&mut self, table: &mut Table, new: &Table) -> Result<Progress> {
        for (key, value) in new {
            self.path.push(key.clone());
            let progress = match table.get_mut(key) {
                Some(old) => self.merge(old, value),
                None => self.add_key(table, key, value),
            };
            self.path.pop();
            if !matches!(progress, Ok(Progress::Done)) {
                return progress;
            }
        }
        Ok(Progress::Done)
    }

    /// Adds a key that `table` does not have itself, unless it inherits all that is wanted.
    fn add_key(&mut self, table: &mut Table, key: &str, new: &Data) -> Result<Progress> {
        let own = match inherited(table, key, self.anchors) {
            None => Some(new.clone()),
            Some(old) if !can_add(old, new) => self.replacement(old, new)?,
            Some(old) if !self.would_change(old, new)? => None,
            Some(old) => {
                return Ok(Progress::NeedsOwnCopy {
                    table: self.path[..self.path.len() - 1].to_vec(),
                    key: key.to_owned(),
                    copy: old.clone(),
                });
            }
        };
        if let Some(own) = own {
            self.changes += 1;
            table.insert(key.to_owned(), own);
        }
        Ok(Progress::Done)
    }

    fn would_change(&self, old: &Data, new: &Data) -> Result<bool> {
        let mut counts = ItemCounts::default();
        let mut trial = Combiner::new(self.existing, self.anchors, &mut counts);
        trial.path.clone_from(&self.path);
        let progress = trial.merge(&mut old.clone(), new)?;
        Ok(trial.changes > 0 || !matches!(progress, Progress::Done))
    }

    /// What takes the place of `old`, if anything does.
    fn replacement(&self, old: &Data, new: &Data) -> Result<Option<Data>> {
        let new = match (old, new) {
            // A template gives text, also where it spells a date.
            (Data::Date(old), Data::Text(new)) if has_day(new) == has_day(old) => {
                Data::Date(new.clone())
            }
            _ => new.clone(),
        };
        if *old == new {
            return Ok(None);
        }
        match self.existing {
            _ if matches!(old, Data::Null) => Ok(Some(new)),
            Existing::Keep => Ok(None),
            Existing::ReplaceSingleValues if old.is_collection() || new.is_collection() => {
                Err(self.mismatch(old, &new))
            }
            _ => Ok(Some(new)),
        }
    }

    fn mismatch(&self, old: &Data, new: &Data) -> Error {
        Error::failed(format!(
            "{} is {} in the file, but the step gives {}",
            describe_path(&self.path),
            shape(old),
            shape(new)
        ))
        .hint("write it in the same shape in the file and in the step")
        .hint("or let the step decide, with `replace_mismatched = true` or `keep_existing = true`")
    }

    fn through_alias(&self) -> Error {
        let name = describe_path(&self.path);
        Error::failed(format!("{name} is an alias for another part of the file")).hint(
            "merge into the part that has the anchor, or write a table's alias as `<<: *name`",
        )
    }
}

/// Whether `new` goes into `old`, rather than in its place.
fn can_add(old: &Data, new: &Data) -> bool {
    match (old, new) {
        (Data::Table(_), Data::Table(_)) | (Data::List(_), Data::List(_)) => true,
        (Data::Tagged(_, old), Data::Table(_)) => can_add(old, new),
        // A tag's list holds its arguments, as in `!If [a, b, c]`. Compose's `!override` is the
        // exception: it only says how the list combines with those of other files.
        (Data::Tagged(tag, old), Data::List(_)) => &**tag == "!override" && can_add(old, new),
        _ => false,
    }
}

fn shape(data: &Data) -> String {
    match data {
        Data::Table(_) => "a table".to_owned(),
        Data::List(_) => "a list".to_owned(),
        Data::Null => "no value".to_owned(),
        Data::Tagged(tag, _) if !tag.starts_with("!!") || data.is_collection() => {
            format!("a value with the tag `{tag}`")
        }
        _ => "a single value".to_owned(),
    }
}

/// The value that `table` gets for `key` through `<<`. Earlier parents win.
fn inherited<'a>(table: &'a Table, key: &str, anchors: &'a Anchors) -> Option<&'a Data> {
    let parents = |table: &'a Table| -> Vec<&'a Data> {
        let parents = (0..).map_while(|number| table.get(&merge_key(number)));
        parents.collect::<Vec<_>>().into_iter().rev().collect()
    };
    let mut pending = parents(table);
    let mut visited = HashSet::new();
    while let Some(parent) = pending.pop() {
        if matches!(parent, Data::Alias(name) if !visited.insert(name)) {
            continue;
        }
        match parent.resolved(anchors).content() {
            Data::List(items) => pending.extend(items.iter().rev()),
            Data::Table(table) => match table.get(key) {
                Some(value) => return Some(value.resolved(anchors)),
                None => pending.extend(parents(table)),
            },
            _ => {}
        }
    }
    None
}
