//! What the outlines of JSON, TOML, YAML and INI share: fields, items, and which lists are sets.

use std::hash::Hash;
use std::ops::Range;

use super::words::Values;
use super::{Container, Entry, Role, bare, hash};
use crate::resources::limits;
use crate::syntax::Rank;

/// Lists of packages, which are known by their name whatever the version.
const PACKAGES: [&str; 8] = [
    "additional_dependencies",
    "dependencies",
    "deps",
    "dev_dependencies",
    "install_requires",
    "requires",
    "setup_requires",
    "tests_require",
];

/// Tables in which every list is one of packages.
const PACKAGE_GROUPS: [&str; 3] = [
    "dependency_groups",
    "extras_require",
    "optional_dependencies",
];

/// Other lists whose order has no effect.
const SETS: [&str; 17] = [
    "__all__",
    "branches",
    "categories",
    "classifiers",
    "features",
    "files",
    "include",
    "keywords",
    "labels",
    "lib",
    "members",
    "needs",
    "omit",
    "recommendations",
    "tags",
    "types",
    "workspaces",
];

/// The last words of keys such as `extend-select`, whose lists have no order either.
const FILTERS: [&str; 3] = ["exclude", "ignore", "select"];

/// The keys that tell a table in a list from its neighbours, the most telling first.
const NAMING_KEYS: [&str; 6] = ["id", "name", "repo", "uses", "label", "module"];

/// `-e` or `--env`.
pub fn is_option(word: &str) -> bool {
    word.starts_with('-') && word.contains(char::is_alphabetic)
}

pub fn names_set(key: &str) -> bool {
    let key = bare(key).to_lowercase().replace('-', "_");
    let (key, last) = (key.as_str(), key.rsplit('_').next().unwrap_or_default());
    PACKAGES.contains(&key) || SETS.contains(&key) || FILTERS.contains(&last)
}

pub struct Builder<'a> {
    pub text: &'a str,
    pub values: Values,
    /// The keys that lead to what is being read.
    path: Vec<String>,
}

/// An item of a list, with its value if that is a string.
pub type Item = (Entry, Option<String>);

impl<'a> Builder<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            values: Values::new(),
            path: Vec::new(),
        }
    }

    pub fn add_value(&mut self, range: Range<usize>, meaning: impl Hash) {
        if !range.is_empty() {
            self.values.push((range, hash(meaning)));
        }
    }

    /// Reads what lies under `key`. Nothing if that is too deep.
    pub fn under<T>(&mut self, key: &str, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.path.len() > limits::NESTING {
            return None;
        }
        self.path.push(key.to_lowercase().replace('-', "_"));
        let result = read(self);
        self.path.pop();
        result
    }

    pub fn field(&self, key: &str, range: Range<usize>, inner: Option<Container>) -> Entry {
        // A package's conditions are tried in their order.
        let is_condition = !key.starts_with(['.', '#'])
            && (self.path.iter()).any(|it| matches!(it.as_str(), "exports" | "imports"));
        Entry {
            key: Some(key.to_owned()),
            role: if is_condition {
                Role::Step
            } else {
                Role::Member
            },
            ..Entry::new(range, Vec::from_iter(inner))
        }
    }

    /// A header with the fields below it.
    pub fn section(&self, name: &str, header: Range<usize>, fields: Vec<Entry>) -> Entry {
        let end = fields.last().map_or(header.end, |it| it.range.end);
        let inner = Container::new(self.text, "section", header.end..end, false, fields);
        Entry {
            rank: Rank::Late,
            ..self.field(&format!("[{name}]"), header.start..end, Some(inner))
        }
    }

    pub fn items(&self, items: Vec<Item>) -> Vec<Entry> {
        let mut keys = self.path.iter().rev().flat_map(|key| key.rsplit('.'));
        let (own, parent) = (keys.next().unwrap_or(""), keys.next().unwrap_or(""));
        let strings = || items.iter().filter_map(|(_, value)| value.as_deref());
        let is_command = strings().any(is_option);
        let has_packages = PACKAGES.contains(&own) || PACKAGE_GROUPS.contains(&parent);
        // `!pattern` takes back what the items before it said.
        let is_set = (has_packages || names_set(own)) && !strings().any(|it| it.starts_with('!'));
        let entry = |(entry, value): Item| {
            let (key, role) = match value {
                Some(value) if has_packages => (Some(package(&value)), Role::Member),
                _ if is_command => (None, Role::Argument),
                Some(value) if is_set => (Some(value), Role::Member),
                value => (value.filter(|it| !it.contains(' ')), Role::Step),
            };
            Entry {
                key,
                role,
                label: self.label(&entry),
                ..entry
            }
        };
        items.into_iter().map(entry).collect()
    }

    /// The field that names a table, without a version after `@`, or else its first field.
    pub fn label(&self, entry: &Entry) -> Option<String> {
        let fields = &entry.containers.first()?.entries;
        let find = |key: &&str| fields.iter().find(|it| it.key.as_deref() == Some(key));
        let first = || fields.iter().find(|it| it.key.is_some());
        let field = NAMING_KEYS.iter().find_map(find).or_else(first)?;
        let line = self.text[field.range.clone()].lines().next()?;
        let line = line.split(" #").next()?;
        let is_action = field.key.as_deref() == Some("uses");
        Some(bare(if is_action {
            line.split('@').next()?
        } else {
            line
        }))
    }
}

/// The name in `Flask[async] >= 2`, with the condition that may follow it.
fn package(requirement: &str) -> String {
    let ends_name = |sign: char| " <>=!~[(;".contains(sign);
    let name = match requirement.split(ends_name).next() {
        Some(name) if !is_option(name) => name,
        _ => requirement,
    };
    let condition = requirement.split_once(';').map_or("", |(_, rest)| rest);
    name.to_lowercase().replace('_', "-") + bare(condition).as_str()
}
