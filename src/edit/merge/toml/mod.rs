//! A change, spliced into TOML.
//!
//! `toml_edit` only supplies the spans: printing its document would change line endings and
//! regroup dotted keys.

mod positions;
mod read;
mod write;

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;

use toml_edit::{ArrayOfTables, InlineTable, Item, Table, Value};

use super::brackets::{self, List};
use super::change::{Change, ListChange, TableChange, cannot_place};
use super::comments::above_entry;
use super::data::{Data, Segment, describe_path};
use super::removal::Removal;
use crate::edit::splice::{
    Splice, indentation, indentation_at, is_blank, line_start, next_line, starts_line,
};
use crate::error::{Error, Result};
use positions::{above_first_section, end_of_table, section_end, start_of, start_of_table};
pub use read::read;
use write::{child, dotted, inline, pair};

pub fn splices(text: &str, file: &Path, change: &Change) -> Result<Vec<Splice>> {
    let document = read::parse(text, file)?;
    let unit = text.lines().map(indentation).find(|unit| !unit.is_empty());
    let mut editor = Editor {
        text,
        unit: unit.unwrap_or("    "),
        splices: Vec::new(),
        sections: Vec::new(),
    };
    match change {
        Change::Table(change) => editor.change_table(document.as_table(), change, &[], 0)?,
        _ => return Err(cannot_place(&[""; 0])),
    }
    Ok(editor.finish())
}

pub fn remove(text: &str, file: &Path, removal: &Removal) -> Option<Vec<Splice>> {
    let document = read::parse(text, file).ok()?;
    let mut item = document.as_item();
    for segment in &removal.path {
        item = match segment {
            Segment::Key(key) => item.get(key)?,
            Segment::Item(index) => item.get(*index)?,
        };
    }
    let mut editor = Editor {
        text,
        unit: "",
        splices: Vec::new(),
        sections: Vec::new(),
    };
    let entries = match item {
        Item::Value(Value::Array(array)) => array.iter().filter_map(Value::span).collect(),
        Item::Value(Value::InlineTable(table)) => inline_entries(text, table),
        Item::ArrayOfTables(tables) => {
            editor.remove_table(tables.get(removal.index)?);
            return Some(editor.splices);
        }
        _ => {
            editor.remove(item.get(removal.key.as_ref()?)?);
            return Some(editor.splices);
        }
    };
    brackets::remove(text, &entries, removal.index)
}

/// New entries as they are written, and what they go before.
type Addition = (Option<usize>, Vec<String>);

struct Editor<'a> {
    text: &'a str,
    /// One level of indentation.
    unit: &'a str,
    splices: Vec<Splice>,
    /// New headers with their pairs, each after a blank line. They go below any other new text at
    /// the same place, which belongs to the header above.
    sections: Vec<Splice>,
}

impl Editor<'_> {
    fn finish(mut self) -> Vec<Splice> {
        let written = self.splices.iter().filter(|it| !it.text.is_empty());
        let mut taken: HashSet<usize> = written.map(|it| it.range.start).collect();
        for mut section in self.sections {
            let at = section.range.start;
            let follows_gap = self.text[..at].lines().next_back().is_none_or(is_blank);
            if taken.insert(at) && follows_gap && section.text.starts_with('\n') {
                section.text.remove(0);
            }
            self.splices.push(section);
        }
        self.splices
    }

    /// Changes a table that is not in braces. The first `depth` keys of `path` are in the header
    /// above its pairs, and the rest are written before each key, as in `a.b = 1`.
    fn change_table(
        &mut self,
        table: &Table,
        change: &TableChange,
        path: &[String],
        depth: usize,
    ) -> Result<()> {
        let mut added = Vec::new();
        for (key, change) in &change.changed {
            let path = child(path, key);
            let item = table.get(key).ok_or_else(|| cannot_place(&path))?;
            match (item, change) {
                (Item::Value(value), _) => self.change_value(value, change, &path)?,
                (Item::Table(table), Change::Table(change)) => {
                    let depth = if table.is_dotted() { depth } else { path.len() };
                    self.change_table(table, change, &path, depth)?;
                }
                (Item::ArrayOfTables(tables), Change::List(change)) => {
                    self.change_tables(tables, change, &path)?;
                }
                (_, Change::Set(value)) => {
                    self.remove(item);
                    added.push((*key, *value));
                }
                _ => return Err(cannot_place(&path)),
            }
        }
        for (before, entries) in &change.added {
            let next = before.and_then(|key| table.get(key));
            for &(key, value) in entries {
                let is_placed = next.is_some_and(|next| {
                    self.add_before(table, next, (key, value), path, &path[depth..])
                });
                added.extend((!is_placed).then_some((key, value)));
            }
        }
        if !added.is_empty() {
            self.add_keys(table, &added, path, &path[depth..]);
        }
        Ok(())
    }

    fn change_value(&mut self, old: &Value, change: &Change, path: &[String]) -> Result<()> {
        let span = old.span().ok_or_else(|| cannot_place(path))?;
        match (old, change) {
            (Value::Array(array), Change::Set(Data::List(items)))
                if !items.is_empty()
                    && let Some(first) = array.get(0).and_then(Value::span)
                    && starts_line(self.text, first.start) =>
            {
                let [outer, inner] =
                    [span.start, first.start].map(|at| indentation_at(self.text, at));
                let lines = items
                    .iter()
                    .map(|item| format!("{inner}{},\n", inline(item)));
                let spelling = format!("[\n{}{outer}]", lines.collect::<String>());
                self.splices.push(Splice::replace(span, spelling));
            }
            (_, Change::Set(value)) => {
                let spelling = write::in_quotes_of(&self.text[span.clone()], value);
                self.splices.push(Splice::replace(span, spelling));
            }
            (Value::Array(array), Change::List(change)) => {
                for (index, change) in &change.changed {
                    let item = array.get(*index).ok_or_else(|| cannot_place(path))?;
                    self.change_value(item, change, path)?;
                }
                let entries = array.iter().filter_map(Value::span).collect();
                let added = change.added.iter();
                let added = added.map(|(before, new)| (*before, new.iter().map(inline).collect()));
                self.add_in_brackets(span, entries, added.collect());
            }
            (Value::InlineTable(table), Change::Table(change)) => {
                let entries = inline_entries(self.text, table);
                let pairs = self.change_inline(table, change, path, path.len())?;
                let index = |end| entries.iter().position(|entry| Some(entry.end) == end);
                let mut added = Vec::from_iter(pairs.into_iter().map(|(end, it)| (index(end), it)));
                let last = added.extract_if(.., |(before, _)| before.is_none());
                let last = Vec::from_iter(last.flat_map(|(_, pairs)| pairs));
                added.extend((!last.is_empty()).then_some((None, last)));
                self.add_in_brackets(span, entries, added);
            }
            _ => return Err(cannot_place(path)),
        }
        Ok(())
    }

    /// Changes a table in braces, or a dotted one inside them. Returns the pairs for the braces,
    /// with the end of the value that they go before.
    fn change_inline(
        &mut self,
        table: &InlineTable,
        change: &TableChange,
        path: &[String],
        depth: usize,
    ) -> Result<Vec<Addition>> {
        let mut pairs = Vec::new();
        for (key, change) in &change.changed {
            let path = child(path, key);
            let value = table.get(key).ok_or_else(|| cannot_place(&path))?;
            match (value.as_inline_table().filter(|it| it.is_dotted()), change) {
                (Some(table), Change::Table(change)) => {
                    pairs.extend(self.change_inline(table, change, &path, depth)?);
                }
                (Some(_), _) => return Err(cannot_place(&path)),
                (None, _) => self.change_value(value, change, &path)?,
            }
        }
        for (before, entries) in &change.added {
            let next = before.and_then(|key| table.get(key)?.span());
            let new = entries
                .iter()
                .map(|(key, value)| pair(&path[depth..], key, value));
            pairs.push((next.map(|span| span.end), new.collect()));
        }
        Ok(pairs)
    }

    fn add_in_brackets(
        &mut self,
        span: Range<usize>,
        entries: Vec<Range<usize>>,
        added: Vec<Addition>,
    ) {
        let list = List {
            text: self.text,
            span,
            entries,
            unit: self.unit,
            separator: ", ",
            unfold: false,
        };
        for (before, new) in added {
            self.splices.extend(list.add(before, |_| new.clone()));
        }
    }

    fn change_tables(
        &mut self,
        tables: &ArrayOfTables,
        change: &ListChange,
        path: &[String],
    ) -> Result<()> {
        for (index, change) in &change.changed {
            let (Some(table), Change::Table(change)) = (tables.get(*index), change) else {
                return Err(cannot_place(path));
            };
            self.change_table(table, change, path, path.len())?;
        }
        for (before, items) in &change.added {
            let mut sections = String::new();
            for item in *items {
                let table = item.as_table().ok_or_else(|| {
                    let name = describe_path(path);
                    Error::failed(format!(
                        "{name} is a list of `[[tables]]` in the file, but the step adds another value"
                    ))
                    .hint("give each item as a table")
                })?;
                sections.push_str(&write::array_section(path, table));
            }
            match before.and_then(|index| start_of_table(tables.get(index)?)) {
                Some(next) => self.add_sections_above(next, &sections),
                None => {
                    let end = tables.iter().map(end_of_table).max().unwrap_or(0);
                    (self.sections).push(Splice::insert(section_end(self.text, end), sections));
                }
            }
        }
        Ok(())
    }

    fn add_sections_above(&mut self, header: usize, sections: &str) {
        let at = above_entry(self.text, None, header);
        self.sections
            .push(Splice::insert(at, format!("{}\n", &sections[1..])));
    }

    /// Adds an entry above `next`. False if it cannot be written there, as a pair among headers.
    fn add_before(
        &mut self,
        table: &Table,
        next: &Item,
        (key, value): (&str, &Data),
        path: &[String],
        prefix: &[String],
    ) -> bool {
        let text = self.text;
        let Some(start) = start_of(next) else {
            return false;
        };
        if !next.is_value() && !next.as_table().is_some_and(Table::is_dotted) {
            let is_section = !table.is_dotted() && write::can_be_section(value);
            if is_section {
                self.add_sections_above(start, &write::sections(&child(path, key), value));
            }
            return is_section;
        } else if write::can_be_section(value) && prefix.is_empty() && path.is_empty() {
            return false;
        }
        let ends = table
            .get_values()
            .into_iter()
            .filter_map(|(_, it)| Some(it.span()?.end));
        let at = above_entry(text, ends.filter(|end| *end <= start).max(), start);
        let margin = indentation_at(text, start);
        self.insert(at, format!("{margin}{}\n", pair(prefix, key, value)));
        true
    }

    fn add_keys(
        &mut self,
        table: &Table,
        added: &[(&str, &Data)],
        path: &[String],
        prefix: &[String],
    ) {
        let text = self.text;
        let values = table.get_values().into_iter();
        let last_value = values
            .filter_map(|(_, value)| value.span())
            .max_by_key(|span| span.end);
        let margin = last_value
            .as_ref()
            .map_or("", |span| indentation_at(text, span.start));
        let prefers_sections = last_value.is_none() && !table.is_empty();

        let (mut pairs, mut sections) = (String::new(), String::new());
        for (key, value) in added {
            let is_section = !table.is_dotted()
                && write::can_be_section(value)
                && (path.is_empty() || prefers_sections || write::is_deep(value));
            match is_section {
                true => sections.push_str(&write::sections(&child(path, key), value)),
                false => pairs.push_str(&format!("{margin}{}\n", pair(prefix, key, value))),
            }
        }

        let header = table.span().filter(|_| !table.is_implicit());
        match (last_value, header) {
            _ if pairs.is_empty() => {}
            (Some(value), _) => self.insert(next_line(text, value.end), pairs),
            _ if path.is_empty() => {
                let top = above_first_section(text);
                let gap = if top < text.len() { "\n" } else { "" };
                self.insert(top, pairs + gap);
            }
            (None, Some(header)) => self.insert(next_line(text, header.end), pairs),
            (None, None) => sections = format!("\n[{}]\n{pairs}{sections}", dotted(path)),
        }
        if !sections.is_empty() {
            let end = match path.is_empty() {
                true => text.len(),
                false => section_end(text, end_of_table(table)),
            };
            self.sections.push(Splice::insert(end, sections));
        }
    }

    fn insert(&mut self, at: usize, text: String) {
        self.splices.push(Splice::insert(at, text));
    }

    /// Removes the lines of an item that is not in braces: its headers and its pairs.
    fn remove(&mut self, item: &Item) {
        match item {
            Item::Table(table) => self.remove_table(table),
            Item::ArrayOfTables(tables) => tables.iter().for_each(|it| self.remove_table(it)),
            _ => self.remove_lines(item.span()),
        }
    }

    fn remove_table(&mut self, table: &Table) {
        if !table.is_implicit() && !table.is_dotted() {
            self.remove_lines(table.span().map(|header| header.start..header.start));
        }
        table.iter().for_each(|(_, item)| self.remove(item));
    }

    fn remove_lines(&mut self, span: Option<Range<usize>>) {
        let lines = span.map(|it| line_start(self.text, it.start)..next_line(self.text, it.end));
        self.splices.extend(lines.map(|it| Splice::replace(it, "")));
    }
}

fn inline_entries(text: &str, table: &InlineTable) -> Vec<Range<usize>> {
    let spans = table.get_values().into_iter().filter_map(|(keys, value)| {
        let (key, value) = (keys.last()?.span()?, value.span()?);
        // Only the last part of a dotted key has a span of its own.
        let lead = text[..key.start].rsplit(['{', ',', '\n']).next()?;
        Some(key.start - lead.trim_start().len()..value.end)
    });
    let mut spans: Vec<_> = spans.collect();
    spans.sort_by_key(|span| span.end);
    spans
}
