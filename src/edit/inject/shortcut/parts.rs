//! The tables and lists of a merge's value, as texts that a shortcut can repeat.

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;

use super::Request;
use super::words::fingerprint;
use crate::edit::definition::Definition;
use crate::edit::inject::defined::definition;
use crate::edit::inject::item::Item;
use crate::edit::merge::{Data, MergeRules};
use crate::syntax::Entry;

/// A table or a list in a value, which may be all that is new to the file.
pub struct Part {
    pub keys: Vec<String>,
    pub step: String,
    /// Its entries, one on each line.
    pub text: String,
    pub items: Vec<Item>,
}

/// What the file has in a part's place.
pub struct Present {
    /// The fingerprints of its entries.
    pub taken: HashSet<String>,
    /// What each is sorted by, if the merge sorts and all are in plain alphabetical order.
    pub names: Option<Vec<String>>,
}

/// The value and what lies below each of its only keys. None where more than an entry's own words
/// decide how it is merged.
pub fn parts(file: &Path, mut value: &Data, rules: &MergeRules) -> Vec<Part> {
    let (mut parts, mut keys) = (Vec::new(), Vec::new());
    loop {
        parts.extend(Part::new(file, &keys, value, rules));
        let only = value.as_table().filter(|it| it.len() == 1);
        let Some((key, inner)) = only.and_then(|it| it.first()) else {
            return parts;
        };
        keys.push(key.clone());
        value = inner;
    }
}

/// Each entry as text, and the bytes of that which it is known by.
fn entries(value: &Data, key: Option<&str>) -> Option<Vec<(String, Range<usize>)>> {
    let item = |item: &Data| {
        let text = spelled(item)?;
        let index = key.and_then(|key| item.as_table()?.get_index_of(key));
        let Some(index) = index else {
            return Some((text.clone(), 0..text.len()));
        };
        let fields = entries(item, None)?;
        let start = "{".len()
            + fields[..index]
                .iter()
                .map(|(it, _)| it.len() + ", ".len())
                .sum::<usize>();
        let (field, name) = &fields[index];
        Some((text, start + name.end + ": ".len()..start + field.len()))
    };
    match value {
        Data::Table(table) => table
            .iter()
            .map(|(key, it)| Some((format!("{key}: {}", spelled(it)?), 0..key.len())))
            .collect(),
        Data::List(items) => items.iter().map(item).collect(),
        _ => None,
    }
}

/// Nothing for a value that may be written otherwise than one of the same shape.
fn spelled(value: &Data) -> Option<String> {
    let is_like_date =
        |text: &str| text.starts_with(|c: char| c.is_ascii_digit()) && text.contains(['-', ':']);
    let inner =
        || Some(Vec::from_iter(entries(value, None)?.into_iter().map(|(text, _)| text)).join(", "));
    Some(match value {
        Data::Null => "null".to_owned(),
        Data::Bool(flag) => flag.to_string(),
        Data::Integer(number) => number.to_string(),
        Data::Text(text) if !is_like_date(text) => format!("\"{text}\""),
        Data::List(_) => format!("[{}]", inner()?),
        Data::Table(_) => format!("{{{}}}", inner()?),
        _ => return None,
    })
}

/// The bytes of a key, or of a spelled item, by whose letters alone `merge` sorts it.
fn sort_name(file: &Path, keys: &[String], label: &str, is_item: bool) -> Option<Range<usize>> {
    let text = match is_item {
        true => label.strip_prefix('"')?.strip_suffix('"')?,
        false => label,
    };
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "-_./@".contains(c));
    let name = &text[..text.len() - rest.len()];
    let keys = Vec::from_iter(keys.iter().map(String::as_str));
    let is_all = match Definition::of_item(file, &keys, text).filter(|_| is_item) {
        Some(definition) => definition.name.eq_ignore_ascii_case(name),
        None => rest.is_empty(),
    };
    let start = usize::from(is_item);
    (is_all && name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '@'))
        .then_some(start..start + name.len())
}

impl Part {
    fn new(file: &Path, keys: &[String], value: &Data, rules: &MergeRules) -> Option<Self> {
        let is_list = matches!(value, Data::List(_));
        let entries = entries(value, rules.key.as_deref())?;
        if (is_list && rules.replace_lists)
            || ((rules.sorted || is_list && rules.key.is_some()) && entries.len() != 1)
        {
            return None;
        }
        let (mut text, mut labels) = (String::new(), Vec::new());
        for (entry, mut label) in entries {
            if rules.sorted {
                let name = sort_name(file, keys, &entry[label.clone()], is_list)?;
                label = label.start + name.start..label.start + name.end;
            }
            labels.push(text.len() + label.start..text.len() + label.end);
            text.extend([entry.as_str(), "\n"]);
        }
        let item = |label| Item::new(&text, &Entry::new(label), 0, |_| Vec::new());
        let items: Vec<Item> = labels.into_iter().map(item).collect();
        // Items of one shape may have the rules' key in different places.
        let key_place = match (value, &rules.key) {
            (Data::List(items), Some(key)) => {
                items[0].as_table().and_then(|it| it.get_index_of(key))
            }
            _ => None,
        };
        Some(Self {
            keys: keys.to_vec(),
            step: format!("{keys:?} {rules:?} {key_place:?}"),
            text,
            items,
        })
    }

    /// What the steps of all merges into this place start with.
    pub fn place(&self) -> String {
        format!("{:?} ", self.keys)
    }

    pub fn request<'a>(&'a self, file: &'a Path) -> Request<'a> {
        Request {
            file,
            step: &self.step,
            anchor: 0,
            text: &self.text,
        }
    }

    /// Nothing if the file lacks this part's place, or if YAML's aliases may give it other entries.
    pub fn present_in(&self, root: &Data, file: &Path, rules: &MergeRules) -> Option<Present> {
        let place = self.keys.iter().try_fold(root, |data, key| match data {
            Data::Table(table) => table.get(key),
            _ => None,
        })?;
        let labels: Vec<String> = match place {
            Data::Table(table) if !table.keys().any(|key| key.starts_with('\0')) => {
                table.keys().cloned().collect()
            }
            Data::List(_) => {
                let entries = entries(place, rules.key.as_deref())?.into_iter();
                entries
                    .map(|(text, label)| text[label].to_owned())
                    .collect()
            }
            _ => return None,
        };
        let defined = labels
            .iter()
            .filter_map(|it| Some(definition(file, &self.keys, it)?.name));
        let name = |label: &String| {
            let name = sort_name(file, &self.keys, label, matches!(place, Data::List(_)))?;
            Some(label[name].to_owned())
        };
        let names: Option<Vec<String>> = rules
            .sorted
            .then(|| labels.iter().map(name).collect())
            .flatten();
        Some(Present {
            taken: labels
                .iter()
                .map(|it| fingerprint(it))
                .chain(defined)
                .collect(),
            names: names.filter(|names| names.is_sorted_by_key(|it| it.to_lowercase())),
        })
    }
}
