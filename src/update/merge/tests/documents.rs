//! Random edits of a small tree, which is written as code or data and read back by other parsers
//! than the merge's.

use proptest::prelude::*;
use serde_json::Value;

pub const FILES: [&str; 5] = ["a.json", "a.toml", "a.yml", "a.py", "a.js"];

/// A key, an item or a statement. Its name is unique in its document.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub name: String,
    pub value: usize,
    /// Those of a table, a list or a block. A list's name starts with `l`.
    pub children: Vec<Node>,
}

fn node(name: &str, children: Vec<Node>) -> Node {
    Node {
        name: name.to_owned(),
        value: 0,
        children,
    }
}

pub fn base() -> Node {
    let leaves = |names: &str| names.split(' ').map(|it| node(it, Vec::new())).collect();
    let mut build: Vec<Node> = leaves("target mode");
    build.push(node("lsteps", leaves("fetch compile pack sign")));
    let tables = vec![
        node("server", leaves("host port workers timeout")),
        node("build", build),
        node("cache", leaves("size folder")),
    ];
    node("", tables)
}

#[derive(Clone, Copy, Debug)]
pub enum Edit {
    Change,
    Delete,
    /// Both sides draw from the same few names.
    Add(usize),
    AddBlock(usize),
    Swap,
    MoveTo(usize),
}

/// Each with a container and a place in it.
pub fn edits() -> impl Strategy<Value = Vec<(usize, usize, Edit)>> {
    let edit = prop_oneof![
        4 => Just(Edit::Change),
        2 => Just(Edit::Delete),
        5 => (0..8_usize).prop_map(Edit::Add),
        2 => (0..4_usize).prop_map(Edit::AddBlock),
        1 => Just(Edit::Swap),
        1 => (0..9_usize).prop_map(Edit::MoveTo),
    ];
    prop::collection::vec((0..9_usize, 0..9_usize, edit), 1..5)
}

impl Node {
    /// Itself and all below it, parents first.
    pub fn all(&self) -> Vec<&Node> {
        let below = self.children.iter().flat_map(Node::all);
        [self].into_iter().chain(below).collect()
    }

    fn find(&mut self, name: &str) -> Option<&mut Node> {
        match self.name == name {
            true => Some(self),
            false => self.children.iter_mut().find_map(|it| it.find(name)),
        }
    }

    /// One of the containers below the top level.
    fn container(&mut self, number: usize) -> &mut Vec<Node> {
        let mut all = self.all();
        all.retain(|it| !it.children.is_empty() && !it.name.is_empty());
        let name = all[number % all.len()].name.clone();
        &mut self.find(&name).unwrap().children
    }

    /// `author` is the value that this side gives to what it changes.
    pub fn edited(mut self, edits: &[(usize, usize, Edit)], author: usize) -> Self {
        for &(number, place, edit) in edits {
            let names = Vec::from_iter(self.all().iter().map(|it| it.name.clone()));
            let is_free = |name: &String| !names.contains(name);
            let children = self.container(number);
            let (count, at) = (children.len(), place % children.len());
            let is_leaf = children[at].children.is_empty();
            match edit {
                Edit::Change if is_leaf => children[at].value = author,
                Edit::Delete if count > 1 => drop(children.remove(at)),
                Edit::Add(name) if is_free(&format!("n{name}")) => {
                    children.insert(place % (count + 1), node(&format!("n{name}"), Vec::new()));
                }
                Edit::AddBlock(name) if is_free(&format!("b{name}")) => {
                    let inner = vec![node(&format!("in{name}by{author}"), Vec::new())];
                    let at = place % (self.children.len() + 1);
                    self.children.insert(at, node(&format!("b{name}"), inner));
                }
                Edit::Swap => children.swap(at, (at + 1) % count),
                Edit::MoveTo(other) if is_leaf && count > 1 => {
                    let moved = children.remove(at);
                    self.container(other).push(moved);
                }
                _ => {}
            }
        }
        self
    }

    pub fn write(&self, file: &str) -> String {
        match file {
            "a.json" => serde_json::to_string_pretty(&self.value()).unwrap() + "\n",
            "a.toml" => toml::to_string_pretty(&self.value()).unwrap(),
            _ => self.lines(file, ""),
        }
    }

    fn value(&self) -> Value {
        let children = self.children.iter();
        if self.children.is_empty() {
            self.value.into()
        } else if self.name.starts_with('l') {
            children
                .map(|it| format!("{} {}", it.name, it.value))
                .collect()
        } else {
            children.map(|it| (it.name.clone(), it.value())).collect()
        }
    }

    fn lines(&self, file: &str, indent: &str) -> String {
        let line = |it: &Node| {
            let (name, value) = (&it.name, it.value);
            let inner = it.lines(file, &format!("{indent}  "));
            match (file, inner.is_empty()) {
                ("a.yml", true) if self.name.starts_with('l') => {
                    format!("{indent}- {name} {value}\n")
                }
                ("a.yml", true) => format!("{indent}{name}: {value}\n"),
                ("a.yml", false) => format!("{indent}{name}:\n{inner}"),
                (_, true) => format!("{indent}{name}({value})\n"),
                ("a.py", false) => format!("{indent}def {name}():\n{inner}"),
                (_, false) => format!("{indent}function {name}() {{\n{inner}{indent}}}\n"),
            }
        };
        self.children.iter().map(line).collect()
    }

    /// Nothing if the text is broken, or a container has a name twice.
    pub fn read(file: &str, text: &str) -> Option<Self> {
        let root = match file {
            "a.json" => Self::from_value("", &serde_json::from_str(text).ok()?)?,
            "a.toml" => Self::from_value("", &toml::from_str(text).ok()?)?,
            _ => node("", Self::from_lines(&Vec::from_iter(text.lines()), 0)?),
        };
        let has_twice = |it: &&Node| {
            let mut children = it.children.iter().enumerate();
            children.any(|(at, one)| it.children[..at].iter().any(|it| it.name == one.name))
        };
        // Writing it again shows a key that a parser took twice, and a misplaced brace or dash.
        let bare = |text: &str| text.replace([' ', '\n', ','], "");
        let is_whole = bare(&root.write(file)).len() == bare(text).len();
        (is_whole && !root.all().iter().any(has_twice)).then_some(root)
    }

    fn from_value(name: &str, value: &Value) -> Option<Self> {
        let children: Option<Vec<Node>> = match value {
            Value::Object(table) => table
                .iter()
                .map(|(key, it)| Self::from_value(key, it))
                .collect(),
            Value::Array(items) => items
                .iter()
                .map(|it| Self::from_words(it.as_str()?))
                .collect(),
            _ => return Self::from_words(&format!("{name} {value}")),
        };
        Some(node(name, children.filter(|it| !it.is_empty())?))
    }

    fn from_words(line: &str) -> Option<Self> {
        let words = line.split(|sign: char| !sign.is_alphanumeric());
        let mut words = words.filter(|word| !["", "def", "function"].contains(word));
        let mut leaf = node(words.next()?, Vec::new());
        leaf.value = words.next().map_or(Some(0), |it| it.parse().ok())?;
        Some(leaf)
    }

    fn from_lines(mut lines: &[&str], depth: usize) -> Option<Vec<Self>> {
        let indent = |line: &str| line.len() - line.trim_start().len();
        let mut nodes = Vec::new();
        while let [line, rest @ ..] = lines {
            let count = rest.iter().take_while(|it| indent(it) > depth).count();
            let mut node = Self::from_words(line).filter(|_| indent(line) == depth)?;
            node.children = Self::from_lines(&rest[..count], depth + 2)?;
            lines = &rest[count..];
            if line.ends_with([':', '{']) == node.children.is_empty() {
                return None;
            } else if line.ends_with('{') {
                lines = lines.split_first().filter(|it| it.0.trim() == "}")?.1;
            }
            nodes.push(node);
        }
        Some(nodes)
    }
}
