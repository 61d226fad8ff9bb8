//! `.env`, `.properties` and INI files as data, in which every single value is text.

use std::collections::HashMap;
use std::path::Path;

use crate::edit::merge::data::{Data, Table, describe_path};
use crate::edit::settings::{Dialect, IniDialect, Setting};
use crate::error::{Error, Place, Result};

const PYTHON: Dialect = Dialect::Ini(IniDialect::Python);

pub fn read(text: &str, file: &Path, dialect: Dialect) -> Result<Data> {
    let mut root = Table::new();
    for section in dialect.read(text, file)? {
        let table = match section.name {
            None => &mut root,
            Some(name) => match root.entry(name).or_insert_with(|| Data::table([])) {
                Data::Table(table) => table,
                _ => {
                    return Err(Error::failed("this section has the name of a key above it")
                        .at(Place::span(file, text, section.header))
                        .hint("`merge` cannot tell them apart; use `inject` or `edit`"));
                }
            },
        };
        for setting in &section.settings {
            let value = value(text, setting, dialect);
            let value = match (table.get(&setting.key), dialect) {
                // In an INI file a key may be repeated to make a list. Elsewhere the last counts.
                (Some(earlier), Dialect::Ini(_)) => {
                    Data::List([items(earlier), items(&value)].concat())
                }
                _ => value,
            };
            table.insert(setting.key.clone(), value);
        }
    }
    Ok(Data::Table(Box::new(root)))
}

fn value(text: &str, setting: &Setting, dialect: Dialect) -> Data {
    let item = |span: &std::ops::Range<usize>| Data::Text(text[span.clone()].to_owned());
    match &setting.value {
        _ if !setting.items.is_empty() => Data::List(setting.items.iter().map(item).collect()),
        None => Data::Null,
        Some(value) if dialect.is_repeatable(&setting.key) => {
            Data::List(vec![Data::Text(value.clone())])
        }
        Some(value) => single(value.clone(), dialect),
    }
}

/// Python's `key =` is the empty list as much as the empty text.
fn single(text: String, dialect: Dialect) -> Data {
    match text.is_empty() && dialect == PYTHON {
        true => Data::Null,
        false => Data::Text(text),
    }
}

fn items(value: &Data) -> &[Data] {
    match value {
        Data::List(items) => items,
        _ => std::slice::from_ref(value),
    }
}

/// `value` as the file would give it back, with the keys spelled as in `present`.
pub fn adapt(value: &Table, present: &Data, dialect: Dialect) -> Result<Data> {
    if dialect == Dialect::Ini(IniDialect::Php) {
        let present = present.as_table().map(by_section).unwrap_or_default();
        for (section, key) in by_section(value) {
            let mut same = present
                .iter()
                .filter(|(_, other)| *other == key && !dialect.is_repeatable(key));
            if let Some((other, _)) = same.next().filter(|_| !present.contains(&(section, key))) {
                let path = Vec::from_iter(other.iter().copied().chain([key]));
                return Err(
                    Error::failed(format!("the file has `{key}` in another section"))
                        .hint(format!("give it as {}", describe_path(&path))),
                );
            }
        }
    }
    adapt_table(value, Some(present), &[], dialect)
}

/// Each key, with its section.
fn by_section(root: &Table) -> Vec<(Option<&String>, &String)> {
    let mut keys = Vec::new();
    for (name, value) in root {
        match value.as_table() {
            Some(section) => keys.extend(section.keys().map(|key| (Some(name), key))),
            None => keys.push((None, name)),
        }
    }
    keys
}

fn adapt_table(
    value: &Table,
    present: Option<&Data>,
    section: &[String],
    dialect: Dialect,
) -> Result<Data> {
    let present = present.and_then(Data::as_table);
    let mut spellings = None;
    let mut adapted = Table::new();
    for (key, value) in value {
        let path = [section, std::slice::from_ref(key)].concat();
        let old = present.and_then(|table| table.get(key));
        match (value, dialect) {
            (Data::Table(inner), Dialect::Ini(_)) if section.is_empty() => {
                adapted.insert(key.clone(), adapt_table(inner, old, &path, dialect)?);
            }
            (Data::Table(inner), Dialect::Properties) => {
                let dotted =
                    |(name, value): (&String, &Data)| (format!("{key}.{name}"), value.clone());
                let flat = adapt_table(&inner.iter().map(dotted).collect(), None, &[], dialect)?;
                adapted.extend(flat.as_table().cloned().unwrap_or_default());
            }
            (Data::Table(_), _) => {
                return Err(cannot_hold(&path, "a table")
                    .hint(r#"put a name that has a dot in quotes, as in `value."a.b"`"#));
            }
            _ if dialect.write_key(key, "").is_none() => {
                let name = describe_path(&path);
                return Err(Error::failed(format!(
                    "{name} cannot be a key in this file"
                )));
            }
            _ => {
                let spelled = match (old, dialect) {
                    (None, Dialect::Ini(_)) => spellings
                        .get_or_insert_with(|| spellings_of(present, dialect))
                        .get(&dialect.fold(key))
                        .copied(),
                    _ => None,
                };
                let key = spelled.unwrap_or(key);
                let old = present.and_then(|table| table.get(key));
                let has_list = dialect.is_repeatable(key) || matches!(old, Some(Data::List(_)));
                adapted.insert(key.clone(), adapt_value(value, &path, has_list, dialect)?);
            }
        }
    }
    Ok(Data::Table(Box::new(adapted)))
}

fn spellings_of(table: Option<&Table>, dialect: Dialect) -> HashMap<String, &String> {
    let keys = table.into_iter().flat_map(Table::keys);
    keys.map(|key| (dialect.fold(key), key)).collect()
}

fn adapt_value(value: &Data, path: &[String], has_list: bool, dialect: Dialect) -> Result<Data> {
    let text = |value: &Data| match value {
        Data::Text(text) if text.contains(['\n', '\r']) && matches!(dialect, Dialect::Ini(_)) => {
            Err(cannot_hold(path, "text of several lines").hint("give a list of the lines"))
        }
        Data::Text(text) | Data::Date(text) => Ok(text.clone()),
        Data::Null => Ok(String::new()),
        Data::Bool(flag) => Ok(flag.to_string()),
        Data::Integer(number) => Ok(number.to_string()),
        Data::Float(number) => Ok(format!("{number:?}")),
        _ => Err(cannot_hold(path, "a list").hint("make it text, as in \"{{join names ','}}\"")),
    };
    match value {
        Data::List(items) if items.is_empty() && !has_list && dialect == PYTHON => Ok(Data::Null),
        Data::List(items) if has_list || dialect == PYTHON => {
            let items = items.iter().map(|item| text(item).map(Data::Text));
            Ok(Data::List(items.collect::<Result<_>>()?))
        }
        _ if path.last().is_some_and(|key| dialect.is_repeatable(key)) => {
            Ok(Data::List(vec![Data::Text(text(value)?)]))
        }
        _ => Ok(single(text(value)?, dialect)),
    }
}

fn cannot_hold(path: &[String], shape: &str) -> Error {
    let name = describe_path(path);
    Error::failed(format!(
        "{name} is {shape} in the step, which the file cannot hold there"
    ))
}
