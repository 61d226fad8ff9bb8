//! Whether a list already has what a text says, or defines the same things otherwise.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::Path;

use super::groups::{self, Member};
use super::item::Item;
use super::request::{Change, Placement};
use crate::edit::definition::Definition;
use crate::edit::plain::{LineKind, Source};
use crate::edit::target::Target;
use crate::error::{Error, Result};
use crate::syntax::{Entry, Rank};

/// The entries that new ones are compared with.
pub struct Scope<'a> {
    target: &'a Target,
    source: &'a Source<'a>,
    old: Vec<Item>,
    /// The keys that lead to the list.
    keys: Vec<String>,
    at: usize,
    members: OnceCell<Vec<Member>>,
}

/// What is left of a text once the entries that the file defines are taken out.
pub struct Remainder {
    text: String,
    found: Range<usize>,
    warning: Option<Error>,
}

impl<'a> Scope<'a> {
    /// `at` is an offset on the line of the list's key, or on one of a line that is indented by `indent` below it.
    pub fn new(
        target: &'a Target,
        source: &'a Source<'a>,
        entries: &[Entry],
        at: usize,
        indent: usize,
    ) -> Self {
        Self {
            target,
            source,
            old: entries
                .iter()
                .map(|entry| Item::of(source, entry))
                .collect(),
            keys: keys_above(source, at, indent),
            at,
            members: OnceCell::new(),
        }
    }

    pub fn file(&self) -> &Path {
        self.target.file()
    }

    pub fn items(&self) -> &[Item] {
        &self.old
    }

    pub fn keys(&self) -> &[String] {
        &self.keys
    }

    /// The entries anywhere in the file whose definitions hold in this list too.
    pub fn members(&self) -> &[Member] {
        self.members
            .get_or_init(|| groups::members(self.file(), self.source, &self.keys, self.at))
    }

    /// Where the new entries follow each other, within the bytes `section`.
    pub fn find(&self, new: &[Item], section: Range<usize>) -> Option<Range<usize>> {
        let mut runs = self
            .old
            .windows(new.len().max(1))
            .filter(|_| !new.is_empty());
        let run = runs.find(|run| {
            section.contains(&run[0].range.start)
                && new.iter().zip(*run).all(|(new, old)| new.is_said_by(old))
        })?;
        // The comments and attributes of the file's entry are the text's only if that has some.
        let start = if new[0].says_in_full != run[0].says_in_full {
            run[0].range.end - run[0].code.len()
        } else if new[0].outer.start < new[0].range.start {
            run[0].outer.start
        } else {
            run[0].range.start
        };
        Some(start..run[run.len() - 1].outer.end)
    }

    /// Nothing if the file defines none of the new entries.
    pub fn remainder(&self, new: &[Item]) -> Option<Remainder> {
        let (mut text, mut found, mut warning) = (String::new(), None, None);
        for item in new {
            let Some((old, name)) = self.rival(item) else {
                text.push_str(&item.text);
                continue;
            };
            if !item.is_said_by(&old) && item.says != old.says && warning.is_none() {
                let message = format!("`{name}` is already defined otherwise, and stays as it is");
                let line = old.range.start
                    ..old.range.start
                        + self.source.text[old.range.clone()]
                            .lines()
                            .next()
                            .unwrap_or_default()
                            .len();
                let hint = match item.code.contains('\n') {
                    true => "if it should be what the step has, change it by hand".to_owned(),
                    false => format!("if it should be `{}`, change it by hand", item.code),
                };
                warning = Some(self.target.error_at(line, message).hint(hint));
            }
            found.get_or_insert(old.range);
        }
        Some(Remainder {
            text,
            found: found?,
            warning,
        })
    }

    /// The entry that defines what `new` does, and the name of that.
    fn rival(&self, new: &Item) -> Option<(Item, String)> {
        let is_rival = |old: &&Item| {
            (new.key.is_some() && old.key == new.key)
                || (new.rank == Rank::Import && new.is_said_by(old))
        };
        if let Some(old) = self.old.iter().find(is_rival) {
            return Some((old.clone(), new.label.trim_matches(['"', '\'']).to_owned()));
        }
        let file = self.target.file();
        let own = definition(file, &self.keys, &new.code)?;
        let clashes =
            |code: &str| definition(file, &self.keys, code).is_some_and(|it| it.clashes_with(&own));
        let old = self
            .old
            .iter()
            .find(|old| clashes(&old.code))
            .cloned()
            .or_else(|| {
                let member = self
                    .members()
                    .iter()
                    .find(|it| clashes(&self.source.text[it.code.clone()]))?;
                let mut old = Item::of(self.source, &Entry::new(member.code.clone()));
                if member.is_narrower {
                    // Under a condition it does not say what the text does, however alike they are.
                    old.says.clear();
                    old.says_in_full.clear();
                }
                Some(old)
            })?;
        Some((old, own.name))
    }
}

impl Remainder {
    pub fn followed_by(mut self, text: &str) -> Self {
        self.text.push_str(text);
        self
    }

    /// `place` finds the place for what is left, if anything is.
    pub fn place(self, place: impl FnOnce(&str) -> Result<Placement>) -> Result<Placement> {
        let placement = match (self.text.is_empty(), &self.warning) {
            (true, None) => Change::AlreadyThere(self.found).into(),
            (true, Some(_)) => Change::Nothing.into(),
            (false, _) => place(&self.text)?,
        };
        Ok(Placement {
            warning: self.warning,
            lesson: None,
            ..placement
        })
    }
}

/// The setting or package that an entry stands for, in the list that `keys` lead to.
pub fn definition(file: &Path, keys: &[String], code: &str) -> Option<Definition> {
    let keys: Vec<&str> = keys.iter().map(String::as_str).collect();
    let line = code.lines().next()?.trim();
    let item = line
        .trim_start_matches("- ")
        .trim_end_matches(',')
        .trim_matches(['"', '\'']);
    Definition::of_item(file, &keys, item)
        .or_else(|| Definition::of_line(file, line))
        .or_else(|| Definition::of_element(code))
}

/// The parts of the heading above the offset `at`, and the first word of each line from there up
/// that is indented less than `indent` and than those below it.
fn keys_above(source: &Source, at: usize, mut indent: usize) -> Vec<String> {
    let mut keys = Vec::new();
    let is_key_char = |c: char| c.is_alphanumeric() || "-_".contains(c);
    let last = source
        .index_of(at)
        .min(source.lines.len().saturating_sub(1));
    for (index, line) in source.lines.iter().enumerate().take(last + 1).rev() {
        let code = source.code(index);
        let is_heading = source.is_heading(index);
        // A list in YAML may be indented no further than its key.
        let is_parent = line.indent < indent
            || (line.indent == indent && keys.is_empty() && code.ends_with([':', '[']));
        if is_heading || (line.kind == LineKind::Code && !line.is_quoted && is_parent) {
            let name = code.split([':', '=']).next().unwrap_or_default();
            let words = name
                .split(|c| !is_key_char(c))
                .filter(|word| !matches!(*word, "" | "-"));
            keys.extend(words.rev().map(str::to_owned));
            indent = line.indent;
        }
        if is_heading {
            break;
        }
    }
    keys.reverse();
    keys
}
