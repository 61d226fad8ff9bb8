//! The outline of TOML, in the order of its text.

use std::ops::Range;

use toml_edit::{Document, Item, TableLike, Value};

use super::data::Builder;
use super::{Container, Entry, Role, bare};
use crate::text::lines::{indentation_at, line_end, line_start};

/// A dotted key with its value.
struct Field<'a> {
    key: String,
    /// Where the last part of the key starts.
    name: usize,
    value: &'a Value,
    span: Range<usize>,
}

pub fn read(data: &mut Builder) -> Option<Vec<Entry>> {
    let text = data.text;
    let document = Document::parse(text).ok()?;
    let mut entries = lines(data, document.as_table())?;
    let mut tables = Vec::new();
    find_headers(document.as_table(), "", false, &mut tables);
    for (name, table, is_in_list) in tables {
        let start = table.span()?.start;
        let fields = data.under(&name, |data| lines(data, table))?;
        let section = data.section(&name, start..line_end(text, start), fields);
        entries.push(match is_in_list {
            false => section,
            true => Entry {
                key: None,
                label: data.label(&section).map(|label| name + label.as_str()),
                role: Role::Step,
                ..section
            },
        });
    }
    entries.sort_by_key(|entry| entry.range.start);
    Some(entries)
}

/// Each table below `table` that has a header, with its name and whether it lies in a list.
fn find_headers<'a>(
    table: &'a toml_edit::Table,
    path: &str,
    is_in_list: bool,
    found: &mut Vec<(String, &'a toml_edit::Table, bool)>,
) {
    for (key, item) in table {
        let name = dotted(path, key);
        let is_in_list = is_in_list || item.is_array_of_tables();
        let listed = item.as_array_of_tables().into_iter().flatten();
        for table in listed.chain(item.as_table()) {
            if !table.is_implicit() && !table.is_dotted() {
                found.push((name.clone(), table, is_in_list));
            }
            find_headers(table, &name, is_in_list, found);
        }
    }
}

fn dotted(path: &str, key: &str) -> String {
    match (path, key.contains('.')) {
        ("", false) => key.to_owned(),
        (_, false) => format!("{path}.{key}"),
        (_, true) => format!("{path}.{key:?}"),
    }
}

fn find_fields<'a>(table: &'a dyn TableLike, path: &str, found: &mut Vec<Field<'a>>) -> Option<()> {
    for (name, item) in table.iter() {
        let key = dotted(path, name);
        match (item, item.as_table_like().filter(|it| it.is_dotted())) {
            (_, Some(inner)) => find_fields(inner, &key, found)?,
            (Item::Value(value), _) => found.push(Field {
                key,
                name: table.key(name)?.span()?.start,
                value,
                span: value.span()?,
            }),
            _ => {}
        }
    }
    Some(())
}

fn fields(table: &dyn TableLike) -> Option<Vec<Field<'_>>> {
    let mut fields = Vec::new();
    find_fields(table, "", &mut fields)?;
    fields.sort_by_key(|field| field.name);
    Some(fields)
}

/// The fields of a table that has each on a line of its own.
fn lines(data: &mut Builder, table: &dyn TableLike) -> Option<Vec<Entry>> {
    let text = data.text;
    let line = |field: Field| {
        let start = line_start(text, field.name) + indentation_at(text, field.name).len();
        entry(data, &field, start..line_end(text, field.span.end))
    };
    fields(table)?.into_iter().map(line).collect()
}

fn entry(data: &mut Builder, field: &Field, range: Range<usize>) -> Option<Entry> {
    let head = range.start..field.span.start;
    data.add_value(head.clone(), bare(&data.text[head]));
    let inner = data.under(&field.key, |data| value(data, field.value))?;
    Some(data.field(&field.key, range, inner))
}

/// The container that the value is, if it is one.
fn value(data: &mut Builder, node: &Value) -> Option<Option<Container>> {
    let (text, span) = (data.text, node.span()?);
    let (kind, entries) = match node {
        Value::Array(array) => {
            let mut items = Vec::new();
            for item in array {
                let inner = data.under("", |data| value(data, item))?;
                let entry = Entry::new(item.span()?, Vec::from_iter(inner));
                items.push((entry, item.as_str().map(str::to_owned)));
            }
            ("[", data.items(items))
        }
        Value::InlineTable(table) => {
            let mut entries = Vec::new();
            for field in fields(table)? {
                let after = text[..field.name].rfind(['{', ',', '\n'])? + 1;
                let start = field.name - text[after..field.name].trim_start().len();
                entries.push(entry(data, &field, start..field.span.end)?);
            }
            ("{", entries)
        }
        _ => {
            data.add_value(span.clone(), node.as_str().ok_or(&text[span]));
            return Some(None);
        }
    };
    let inside = span.start + 1..span.end - 1;
    Some(Some(Container::new(text, kind, inside, true, entries)))
}
