//! The rules of a merge, on data alone.

use std::collections::{HashMap, HashSet};

use super::data::{Anchors, Data, Segment, Table, describe_path, has_day, keys, merge_key};
use super::items::{ItemCounts, fingerprint, is_option_with_value};
use super::order::key_index;
use super::rules::{Existing, FileRules};
use crate::error::{Error, Result};

/// How far a merge got. After any but `Done`, the caller updates the text and merges again; what
/// is merged by then is found to be there.
pub enum Progress {
    Done,
    /// A value under a YAML anchor changed, so what its aliases repeat is out of date.
    ChangedAnchor,
    /// The table at a path inherits a table or a list through `<<`, and that has to change.
    NeedsOwnCopy {
        table: Vec<Segment>,
        key: String,
        copy: Data,
    },
}

pub struct Combiner<'a> {
    how: FileRules<'a>,
    counts: &'a mut ItemCounts,
    /// What leads to the value being merged.
    path: Vec<Segment>,
    changes: usize,
    /// About the items that were left out, since the file defines the same thing another way.
    pub warnings: Vec<Error>,
}

impl<'a> Combiner<'a> {
    pub fn new(how: FileRules<'a>, counts: &'a mut ItemCounts) -> Self {
        Self {
            how,
            counts,
            path: Vec::new(),
            changes: 0,
            warnings: Vec::new(),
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
        let present = old.resolved(self.how.anchors);
        if !self.can_add(present, new) {
            if let Some(replacement) = self.replacement(present, new)? {
                self.counts.forget(&self.path);
                self.changes += 1;
                *old = replacement;
            }
            return Ok(Progress::Done);
        }
        match (old.content_mut(), new) {
            (Data::Table(table), Data::Table(new)) => return self.merge_table(table, new),
            (Data::List(items), Data::List(new)) => return self.merge_list(items, new),
            (alias, _) => {
                if self.would_change(alias.resolved(self.how.anchors), new)? {
                    return Err(self.through_alias());
                }
            }
        }
        Ok(Progress::Done)
    }

    fn merge_table(&mut self, table: &mut Table, new: &Table) -> Result<Progress> {
        for (key, value) in new {
            self.path.push(Segment::Key(key.clone()));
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

    fn merge_list(&mut self, items: &mut Vec<Data>, new: &[Data]) -> Result<Progress> {
        let how = self.how;
        let mut wanted = HashMap::new();
        for group in new.chunk_by(is_option_with_value) {
            let counts = self.counts.of(how, &self.path, items);
            let counterparts = match group {
                [item] if counts.may_have(how, &self.path, item) => {
                    how.counterparts(&self.path, items, item)
                }
                _ => Vec::new(),
            };
            if counterparts.is_empty() {
                let fingerprint = fingerprint(group, how.anchors);
                let times: &mut usize = wanted.entry(fingerprint).or_default();
                *times += 1;
                if *times > counts.times(fingerprint) {
                    counts.add(how, &self.path, items, group);
                    self.changes += 1;
                }
            } else if let [Data::Text(text)] = group {
                self.keep_definition(counterparts.iter().map(|&index| &items[index]), text);
            } else {
                match self.merge_item(items, &counterparts, &group[0])? {
                    Progress::Done => {}
                    progress => return Ok(progress),
                }
            }
        }
        Ok(Progress::Done)
    }

    fn keep_definition<'b>(&mut self, present: impl Iterator<Item = &'b Data>, new: &str) {
        let texts = Vec::from_iter(
            present.filter_map(|it| match it.resolved(self.how.anchors) {
                Data::Text(text) => Some(text.clone()),
                _ => None,
            }),
        );
        let is_same = |old: &String| old.replace(' ', "") == new.replace(' ', "");
        if let Some(old) = texts.first()
            && !texts.iter().any(is_same)
            && self.how.rules.existing != Existing::Keep
        {
            let message = format!("`{new}` was not added: {} already has `{old}`", self.name());
            (self.warnings)
                .push(Error::failed(message).hint("if it should change, change it by hand"));
        }
    }

    /// Merges `new` into the item that agrees with it in the rules' key.
    fn merge_item(
        &mut self,
        items: &mut [Data],
        indexes: &[usize],
        new: &Data,
    ) -> Result<Progress> {
        let &[index] = indexes else {
            let holds_it =
                |index: &usize| matches!(self.would_change(&items[*index], new), Ok(false));
            if indexes.iter().any(holds_it) {
                return Ok(Progress::Done);
            }
            let key = self.how.rules.key.as_deref().unwrap_or_default();
            let (count, name) = (indexes.len(), self.name());
            return Err(Error::failed(format!(
                "{count} items of {name} have the same `{key}` as the step's item"
            ))
            .hint("use a `key` that tells them apart"));
        };
        // Items move, so the lists inside one are counted afresh.
        let mut counts = ItemCounts::default();
        let mut inner = Combiner::new(self.how, &mut counts);
        inner.path = [&self.path[..], &[Segment::Item(index)]].concat();
        let progress = inner.merge(&mut items[index], new)?;
        self.warnings.append(&mut inner.warnings);
        if inner.changes > 0 {
            self.changes += inner.changes;
            self.counts.forget(&self.path);
        }
        Ok(progress)
    }

    /// Adds a key that `table` does not have itself, unless it inherits all that is wanted.
    fn add_key(&mut self, table: &mut Table, key: &str, new: &Data) -> Result<Progress> {
        let own = match inherited(table, key, self.how.anchors) {
            None => Some(new.clone()),
            Some(old) if !self.can_add(old, new) => self.replacement(old, new)?,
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
            let at = match self.how.rules.sorted {
                true => key_index(&self.path[..self.path.len() - 1], table, key, &own),
                false => table.len(),
            };
            table.shift_insert(at, key.to_owned(), own);
        }
        Ok(Progress::Done)
    }

    fn would_change(&self, old: &Data, new: &Data) -> Result<bool> {
        let mut counts = ItemCounts::default();
        let mut trial = Combiner::new(self.how, &mut counts);
        trial.path.clone_from(&self.path);
        let progress = trial.merge(&mut old.clone(), new)?;
        Ok(trial.changes > 0 || !matches!(progress, Progress::Done))
    }

    /// What takes the place of `old`, if anything does.
    fn replacement(&self, old: &Data, new: &Data) -> Result<Option<Data>> {
        let is_list_for_list = can_add(old, new);
        let new = match (old, new) {
            // A template gives text, also where it spells a date.
            (Data::Date(old), Data::Text(new)) if has_day(new) == has_day(old) => {
                Data::Date(new.clone())
            }
            (Data::Tagged(tag, _), Data::List(_)) if can_add(old, new) => {
                Data::Tagged(tag.clone(), Box::new(new.clone()))
            }
            _ => new.clone(),
        };
        if *old == new {
            return Ok(None);
        }
        match self.how.rules.existing {
            _ if matches!(old, Data::Null) || is_list_for_list => Ok(Some(new)),
            Existing::Keep => Ok(None),
            Existing::ReplaceSingleValues if old.is_collection() || new.is_collection() => {
                Err(self.mismatch(old, &new))
            }
            _ => Ok(Some(new)),
        }
    }

    fn can_add(&self, old: &Data, new: &Data) -> bool {
        can_add(old, new) && !(self.how.rules.replace_lists && matches!(new, Data::List(_)))
    }

    fn name(&self) -> String {
        describe_path(&keys(&self.path))
    }

    fn mismatch(&self, old: &Data, new: &Data) -> Error {
        Error::failed(format!(
            "{} is {} in the file, but the step gives {}",
            self.name(),
            shape(old),
            shape(new)
        ))
        .hint("write it in the same shape in the file and in the step")
        .hint("or let the step decide, with `replace_mismatched = true` or `keep_existing = true`")
    }

    fn through_alias(&self) -> Error {
        let name = self.name();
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
pub fn inherited<'a>(table: &'a Table, key: &str, anchors: &'a Anchors) -> Option<&'a Data> {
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
