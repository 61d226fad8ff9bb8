//! A change, spliced into TOML.
//!
//! `toml_edit` only supplies the spans: printing its document would change line endings and
//! regroup dotted keys.

use std::ops::Range;

use serde_json::{Map, Value};
use toml_edit::{Document, InlineTable, Item, Table, TableLike};

use super::brackets::List;
use super::change::{Action, Change};
use super::toml_text::{self, dotted, inline, pair};
use crate::error::{Error, Result};
use crate::plan::edit::splice::{Splice, indentation, indentation_at, line_start, next_line};

pub fn splices(text: &str, change: &Change) -> Result<Vec<Splice>> {
    let has_null = match &change.action {
        Action::Set(value) => toml_text::has_null(value),
        Action::AddKeys(keys) => keys.values().any(toml_text::has_null),
        Action::AddItems(items) => items.iter().any(toml_text::has_null),
    };
    if has_null {
        return Err(Error::failed(format!(
            "the value for {} holds a null, which TOML lacks",
            change.name()
        ))
        .hint("give the answer a default, or leave the step out with `when`"));
    }
    let document = Document::parse(text).map_err(|_| change.cannot_place())?;
    let is_dotted = |item: &Item| item.as_table_like().is_some_and(TableLike::is_dotted);
    // `a.b = 1` is written in the table that holds `a`: the holder, `depth` keys down the path.
    let mut item = document.as_item();
    let (mut holder, mut depth) = (item, 0);
    for (index, key) in change.path.iter().enumerate() {
        item = item.get(key).ok_or_else(|| change.cannot_place())?;
        if !is_dotted(item) {
            (holder, depth) = (item, index + 1);
        }
    }
    let (path, prefix) = (&change.path, &change.path[depth..]);

    let splices = match (&change.action, item) {
        (Action::Set(value), Item::Value(old)) if !is_dotted(item) => old.span().map(|span| {
            vec![Splice::replace(
                span.clone(),
                respell(&text[span], old, value),
            )]
        }),
        (Action::Set(_), _) => {
            return Err(Error::failed(format!(
                "{} is a table in the file, and the value is not",
                change.name()
            ))
            .hint("name the keys to change inside it"));
        }
        (Action::AddKeys(keys), Item::Table(table)) => {
            Some(add_keys(text, table, path, prefix, keys))
        }
        (Action::AddKeys(keys), _) => holder.as_inline_table().and_then(|table| {
            let pairs = keys.iter().map(|(key, value)| pair(prefix, key, value));
            Some(append(
                text,
                table.span()?,
                inline_entries(text, table),
                pairs.collect(),
            ))
        }),
        (Action::AddItems(items), Item::ArrayOfTables(_)) => {
            let tables: Option<Vec<_>> = items.iter().map(Value::as_object).collect();
            tables.map(|tables| {
                let sections = tables
                    .iter()
                    .map(|table| toml_text::array_section(path, table));
                let at = next_line(text, end_of(item));
                vec![Splice::insert(at, sections.collect::<String>())]
            })
        }
        (Action::AddItems(items), _) => item.as_array().and_then(|array| {
            let entries = array.iter().filter_map(toml_edit::Value::span).collect();
            Some(append(
                text,
                array.span()?,
                entries,
                items.iter().map(inline).collect(),
            ))
        }),
    };
    splices.ok_or_else(|| change.cannot_place())
}

/// A string keeps its single quotes, and a date stays a date.
fn respell(spelling: &str, old: &toml_edit::Value, new: &Value) -> String {
    match new.as_str() {
        Some(date) if old.is_datetime() && date.parse::<toml_edit::Datetime>().is_ok() => {
            date.into()
        }
        Some(new)
            if spelling.starts_with('\'')
                && !new.contains(|c: char| c == '\'' || c.is_control()) =>
        {
            format!("'{new}'")
        }
        _ => inline(new),
    }
}

fn append(
    text: &str,
    span: Range<usize>,
    entries: Vec<Range<usize>>,
    new: Vec<String>,
) -> Vec<Splice> {
    let unit = text.lines().map(indentation).find(|unit| !unit.is_empty());
    let list = List {
        text,
        span,
        entries,
        unit: unit.unwrap_or("    "),
        separator: ", ",
        unfold: false,
    };
    list.append(|_| new.clone())
}

fn inline_entries(text: &str, table: &InlineTable) -> Vec<Range<usize>> {
    let spans = table.get_values().into_iter().filter_map(|(keys, value)| {
        let (key, value) = (keys.last()?.span()?, value.span()?);
        // Only the last part of a dotted key has a span of its own.
        let before = &text[line_start(text, key.start)..key.start];
        let lead = before.rsplit(['{', ',']).next()?.trim_start();
        Some(key.start - lead.len()..value.end)
    });
    let mut spans: Vec<_> = spans.collect();
    spans.sort_by_key(|span| span.end);
    spans
}

fn add_keys(
    text: &str,
    table: &Table,
    path: &[String],
    prefix: &[String],
    keys: &Map<String, Value>,
) -> Vec<Splice> {
    let values = table.get_values().into_iter();
    let last_value = values
        .filter_map(|(_, value)| value.span())
        .max_by_key(|span| span.end);
    let margin = last_value
        .as_ref()
        .map_or("", |span| indentation_at(text, span.start));
    let has_header = !path.is_empty() && !table.is_implicit();
    let prefers_sections = last_value.is_none() && table.iter().next().is_some();

    let (mut pairs, mut sections) = (String::new(), String::new());
    for (key, value) in keys {
        let is_section = !table.is_dotted()
            && toml_text::can_be_section(value)
            && (path.is_empty() || prefers_sections || toml_text::is_deep(value));
        match is_section {
            true => {
                sections += &toml_text::sections(&[path, std::slice::from_ref(key)].concat(), value)
            }
            false => pairs += &format!("{margin}{}\n", pair(prefix, key, value)),
        }
    }

    let end = match path.is_empty() {
        true => text.len(),
        false => next_line(text, end_of_table(table)),
    };
    let at = match (last_value, table.span()) {
        (Some(value), _) => next_line(text, value.end),
        (None, Some(header)) if has_header => next_line(text, header.end),
        _ if pairs.is_empty() => end,
        _ if path.is_empty() => {
            let top = above_first_section(text);
            pairs += if top < text.len() { "\n" } else { "" };
            top
        }
        _ => {
            pairs = format!("\n[{}]\n{pairs}", dotted(path));
            end
        }
    };
    let follows_gap = text[..end]
        .lines()
        .last()
        .is_none_or(|line| line.trim().is_empty());
    if follows_gap && (pairs.is_empty() || at < end) && !sections.is_empty() {
        sections.remove(0);
    }
    vec![Splice::insert(at, pairs), Splice::insert(end, sections)]
}

/// In a file with no top-level key: above the first header and the comment that touches it.
fn above_first_section(text: &str) -> usize {
    let (mut at, mut after_gap) = (0, 0);
    for line in text.split_inclusive('\n') {
        at += line.len();
        match line.trim().chars().next() {
            Some('[') => return after_gap,
            None => after_gap = at,
            Some(_) => {}
        }
    }
    text.len()
}

/// Where the last thing in `item` ends, its sub-tables included.
fn end_of(item: &Item) -> usize {
    match item {
        Item::Table(table) => end_of_table(table),
        Item::ArrayOfTables(tables) => tables.iter().map(end_of_table).max().unwrap_or(0),
        _ => item.span().map_or(0, |span| span.end),
    }
}

fn end_of_table(table: &Table) -> usize {
    let header = table.span().map_or(0, |span| span.end);
    table
        .iter()
        .map(|(_, item)| end_of(item))
        .fold(header, usize::max)
}
