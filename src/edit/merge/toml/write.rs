//! New TOML, written the way people write it by hand.

use crate::edit::merge::data::{Data, Table};

pub fn child(path: &[String], key: &str) -> Vec<String> {
    [path, &[key.to_owned()]].concat()
}

/// `prefix.key = value`
pub fn pair(prefix: &[String], key: &str, value: &Data) -> String {
    format!("{} = {}", dotted(&child(prefix, key)), inline(value))
}

pub fn dotted(path: &[String]) -> String {
    let is_bare = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    let key = |key: &String| match !key.is_empty() && key.chars().all(is_bare) {
        true => key.clone(),
        false => quoted(key),
    };
    path.iter().map(key).collect::<Vec<_>>().join(".")
}

/// JSON's escapes are all valid in TOML, which also wants one for DEL.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text)
        .to_string()
        .replace('\x7f', "\\u007f")
}

pub fn inline(value: &Data) -> String {
    match value {
        Data::Text(text) => quoted(text),
        Data::List(items) => {
            format!(
                "[{}]",
                items.iter().map(inline).collect::<Vec<_>>().join(", ")
            )
        }
        Data::Table(table) if !table.is_empty() => {
            let pairs: Vec<_> = table
                .iter()
                .map(|(key, value)| pair(&[], key, value))
                .collect();
            format!("{{ {} }}", pairs.join(", "))
        }
        Data::Bool(flag) => flag.to_string(),
        Data::Integer(number) => number.to_string(),
        Data::Float(number) => format!("{number:?}").to_lowercase(),
        Data::Date(date) => date.clone(),
        _ => "{}".to_owned(),
    }
}

/// A string keeps the single quotes of the one that it replaces.
pub fn in_quotes_of(old: &str, new: &Data) -> String {
    let needs_escape = |c: char| c == '\'' || c.is_control();
    match new {
        Data::Text(new) if old.starts_with('\'') && !new.contains(needs_escape) => {
            format!("'{new}'")
        }
        _ => inline(new),
    }
}

pub fn can_be_section(value: &Data) -> bool {
    match value {
        Data::List(items) => {
            !items.is_empty() && items.iter().all(|item| item.as_table().is_some())
        }
        _ => value.as_table().is_some(),
    }
}

/// A table of tables, which would be hard to read on one line.
pub fn is_deep(value: &Data) -> bool {
    value
        .as_table()
        .is_some_and(|table| table.values().any(can_be_section))
}

/// A value that [`can_be_section`] under its headers, each after a blank line.
pub fn sections(path: &[String], value: &Data) -> String {
    let table = match value {
        Data::Table(table) => table,
        Data::List(items) => {
            let tables = items.iter().filter_map(Data::as_table);
            return tables.map(|table| array_section(path, table)).collect();
        }
        _ => return String::new(),
    };
    // `[profile.release]`, but `serde = { … }` under `[dependencies]`.
    let only_groups = !table.is_empty()
        && table.values().all(can_be_section)
        && !path
            .last()
            .is_some_and(|name| name.ends_with("dependencies"));
    let (mut own, mut below) = (String::new(), String::new());
    if !only_groups {
        own = format!("\n[{}]\n", dotted(path));
    }
    for (key, value) in table.iter() {
        match only_groups || is_deep(value) {
            true => below.push_str(&sections(&child(path, key), value)),
            false => own.push_str(&(pair(&[], key, value) + "\n")),
        }
    }
    own + below.as_str()
}

pub fn array_section(path: &[String], table: &Table) -> String {
    let pairs = table
        .iter()
        .map(|(key, value)| pair(&[], key, value) + "\n");
    format!("\n[[{}]]\n{}", dotted(path), pairs.collect::<String>())
}
