//! A change, spliced into YAML.

use serde_json::{Map, Value};

use super::brackets::List;
use super::change::{Action, Change};
use super::yaml_text::{self, Style};
use super::yaml_tree::{self, Kind, Node};
use crate::error::{Error, Result};
use crate::plan::edit::splice::{Splice, indentation, indentation_at, line_end, next_line};

pub fn splices(text: &str, change: &Change, data: &Value) -> Result<Vec<Splice>> {
    let root = yaml_tree::parse(text).filter(|root| !matches!(root.kind, Kind::Empty));
    let file = File {
        text,
        style: style_of(text, root.as_ref()),
    };
    let Some(root) = &root else {
        let Action::Set(value) = &change.action else {
            return Err(change.cannot_place());
        };
        return Ok(vec![Splice::insert(text.len(), file.style.document(value))]);
    };

    let (mut node, mut key, mut in_block) = (root, None, true);
    for (depth, name) in change.path.iter().enumerate() {
        let Kind::Mapping(entries) = &node.kind else {
            return Err(through_alias(&change.path[..depth]));
        };
        let is_named = |key: &Node| matches!(&key.kind, Kind::Scalar(text) if text == name);
        let Some(entry) = entries.iter().find(|(key, _)| is_named(key)) else {
            // The key comes in through `<<`, so it is overridden here, as a whole.
            let mut merged = data.clone();
            change.apply(&mut merged);
            let value = (change.path[..=depth].iter()).fold(&merged, |value, key| &value[key]);
            return Ok(file.add_keys(node, &Map::from_iter([(name.clone(), value.clone())])));
        };
        (in_block, key, node) = (node.is_block, Some(&entry.0), &entry.1);
    }
    let splices = match (&change.action, key) {
        (Action::Set(value), Some(key)) => file.set(key, node, value, in_block),
        (Action::Set(value), None) => {
            let document = file.style.document(value);
            Some(vec![Splice::replace(
                node.span.clone(),
                document.trim_end(),
            )])
        }
        _ if matches!(node.kind, Kind::Alias) => return Err(through_alias(&change.path)),
        (Action::AddKeys(keys), _) => Some(file.add_keys(node, keys)),
        (Action::AddItems(items), _) => file.add_items(key, node, items),
    };
    splices.ok_or_else(|| change.cannot_place())
}

fn through_alias(path: &[String]) -> Error {
    Error::failed(format!(
        "`{}` is an alias for another part of the file",
        path.join(".")
    ))
    .hint("merge into the part that has the anchor, or write the alias as `<<: *name`")
}

struct File<'a> {
    text: &'a str,
    style: Style,
}

impl File<'_> {
    fn add_keys(&self, mapping: &Node, keys: &Map<String, Value>) -> Vec<Splice> {
        if !mapping.is_block {
            let pair = |(key, value): (&String, _)| yaml_text::flow_pair(key, value);
            return self.append(mapping, keys.iter().map(pair).collect());
        }
        let margin = indentation_at(self.text, first_key(mapping).span.start);
        let lines = self.style.mapping(keys, margin);
        vec![Splice::insert(self.below(mapping, margin), lines)]
    }

    fn add_items(
        &self,
        key: Option<&Node>,
        sequence: &Node,
        items: &[Value],
    ) -> Option<Vec<Splice>> {
        if !sequence.is_block {
            return Some(self.append(sequence, items.iter().map(yaml_text::flow).collect()));
        }
        let margin = dash_margin(self.text, key)?;
        let lines = self.style.sequence(items, margin);
        Some(vec![Splice::insert(self.below(sequence, margin), lines)])
    }

    fn append(&self, node: &Node, new: Vec<String>) -> Vec<Splice> {
        let entries = match &node.kind {
            Kind::Mapping(entries) => (entries.iter())
                .map(|(key, value)| match value.kind {
                    Kind::Empty => key.span.start..self.after_colon(key).unwrap_or(key.span.end),
                    _ => key.span.start..value.span.end,
                })
                .collect(),
            Kind::Sequence(items) => items.iter().map(|item| item.span.clone()).collect(),
            _ => Vec::new(),
        };
        let list = List {
            text: self.text,
            span: node.span.clone(),
            entries,
            unit: &self.style.unit,
            separator: ", ",
            unfold: false,
        };
        list.append(|_| new.clone())
    }

    /// The line after a block, and after the indented comments that belong to its last entry.
    fn below(&self, block: &Node, margin: &str) -> usize {
        let mut at = next_line(self.text, block.span.end);
        let mut scanned = at;
        for line in self.text[at..].split_inclusive('\n') {
            scanned += line.len();
            match line.trim() {
                "" => {}
                "-" if indentation(line).len() >= margin.len() => at = scanned,
                rest if rest.starts_with('#') && indentation(line).len() > margin.len() => {
                    at = scanned
                }
                _ => break,
            }
        }
        at
    }

    fn after_colon(&self, key: &Node) -> Option<usize> {
        let rest = self.text[key.span.end..].trim_start().strip_prefix(':')?;
        Some(self.text.len() - rest.len())
    }

    fn set(&self, key: &Node, old: &Node, value: &Value, in_block: bool) -> Option<Vec<Splice>> {
        let text = self.text;
        let (head, body) = match in_block {
            true => self
                .style
                .value(value, indentation_at(text, key.span.start)),
            false => (format!(" {}", yaml_text::flow(value)), String::new()),
        };
        let is_empty = matches!(old.kind, Kind::Empty);
        if body.is_empty() && !old.is_block && !is_empty {
            let spelling = yaml_text::requote(&text[old.span.clone()], value);
            let spelling = spelling.unwrap_or_else(|| head.trim_start().to_owned());
            return Some(vec![Splice::replace(old.span.clone(), spelling)]);
        }
        // A comment on the key's line stays there.
        let colon = self.after_colon(key)?;
        let rest = &text[colon..line_end(text, colon)];
        let head_end = match old.kind {
            Kind::Scalar(_) if old.is_block => colon + rest.split(" #").next()?.trim_end().len(),
            _ if old.is_block || is_empty => colon,
            _ => old.span.end,
        };
        let body_start = next_line(text, head_end);
        let body_end = if old.is_block {
            next_line(text, old.span.end)
        } else {
            body_start
        };
        Some(vec![
            Splice::replace(colon..head_end, head),
            Splice::replace(body_start..body_end.max(body_start), body),
        ])
    }
}

fn first_key(mapping: &Node) -> &Node {
    match &mapping.kind {
        Kind::Mapping(entries) => entries.first().map_or(mapping, |(key, _)| key),
        _ => mapping,
    }
}

/// The indentation of the dashes of the block sequence under `key`, or at the top level.
fn dash_margin<'a>(text: &'a str, key: Option<&Node>) -> Option<&'a str> {
    let from = key.map_or(0, |key| next_line(text, key.span.end));
    let is_item = |line: &&str| line.split_whitespace().next() == Some("-");
    text[from..].lines().find(is_item).map(indentation)
}

/// The indentation of the first nested mapping and of the first nested sequence.
fn style_of(text: &str, root: Option<&Node>) -> Style {
    let (mut unit, mut dash) = (None, None);
    let mut pending: Vec<&Node> = root.into_iter().collect();
    while let Some(node) = pending.pop() {
        let Kind::Mapping(entries) = &node.kind else {
            continue;
        };
        for (key, value) in entries.iter().filter(|(_, value)| value.is_block) {
            let step = |inner: &str| {
                inner
                    .len()
                    .checked_sub(indentation_at(text, key.span.start).len())
            };
            match value.kind {
                Kind::Mapping(_) => {
                    unit = unit.or_else(|| step(indentation_at(text, first_key(value).span.start)));
                }
                Kind::Sequence(_) => dash = dash.or_else(|| step(dash_margin(text, Some(key))?)),
                _ => {}
            }
            pending.push(value);
        }
    }
    let unit = unit.or(dash).filter(|unit| *unit > 0).unwrap_or(2);
    Style {
        unit: " ".repeat(unit),
        dash: " ".repeat(dash.unwrap_or(unit)),
    }
}
