//! The outline of YAML, with any number of documents.

use std::mem::discriminant;
use std::path::Path;

use super::data::Builder;
use super::{Container, Entry, bare};
use crate::data::yaml::{self, Kind, Node, Scalar, Style};
use crate::text::lines::{indentation, is_blank, line_end, line_start};

pub fn read(data: &mut Builder, file: &Path) -> Option<Vec<Entry>> {
    let documents = yaml::parse(data.text, file).ok()?;
    let mut entries = Vec::new();
    for root in documents
        .iter()
        .filter(|it| !it.is_empty())
        .map(|it| it.root())
    {
        let start = root.full_span().start;
        let inner = value(data, root, start)?;
        let end = line_end(data.text, root.span().end);
        let end = end.max(inner.as_ref().map_or(0, |it| it.range.end));
        entries.push(Entry {
            label: Some(label(root)),
            ..Entry::new(start..end, Vec::from_iter(inner))
        });
    }
    if let [only] = &mut entries[..] {
        only.label = Some(String::new());
    }
    Some(entries)
}

/// A document's `kind` and `metadata.name`, by which Kubernetes knows it.
fn label(root: Node) -> String {
    fn get<'a>(table: Node<'a>, key: &str) -> Option<Node<'a>> {
        Some(table.entries().find(|(name, _)| name.text() == key)?.1)
    }
    let name = get(root, "metadata").and_then(|it| get(it, "name"));
    let parts = get(root, "kind").into_iter().chain(name);
    parts.map(Node::text).collect()
}

/// The container that the value is, if it is one. `after` is the end of what introduces it.
fn value(data: &mut Builder, node: Node, after: usize) -> Option<Option<Container>> {
    let (text, span) = (data.text, node.span());
    let is_block = node.style() == Style::Block;
    let end = |node: Node, inner: &Option<Container>| match is_block {
        true => line_end(text, node.span().end).max(inner.as_ref().map_or(0, |it| it.range.end)),
        false => node.span().end,
    };
    let content = |node: Node| node.indicator().map_or(node.full_span().start, |at| at + 1);
    let (kind, entries) = match node.kind() {
        Kind::Mapping if node.style() != Style::Pair => {
            let mut fields = Vec::new();
            for (key, inner) in node.entries() {
                value(data, key, key.span().start)?;
                let name = match key.kind() {
                    Kind::Scalar => key.text().to_owned(),
                    _ => bare(&text[key.span()]),
                };
                let start = key.indicator().filter(|at| text[*at..].starts_with('?'));
                let start = start.unwrap_or(key.full_span().start);
                let container = data.under(&name, |data| value(data, inner, content(inner)))?;
                let end = end(inner, &container).max(key.span().end);
                fields.push(data.field(&name, start..end, container));
            }
            (if is_block { ":" } else { "{" }, fields)
        }
        Kind::Sequence => {
            let mut items = Vec::new();
            for item in node.children() {
                let dash = item.indicator().filter(|_| is_block);
                let inner = data.under("", |data| value(data, item, content(item)))?;
                let range = dash.unwrap_or(item.full_span().start)..end(item, &inner);
                let is_string =
                    item.kind() == Kind::Scalar && matches!(item.scalar(), Scalar::Text(_));
                let string = is_string.then(|| item.text().to_owned());
                items.push((Entry::new(range, Vec::from_iter(inner)), string));
            }
            (if is_block { "-" } else { "[" }, data.items(items))
        }
        Kind::Scalar => {
            let is_typed = node.is_bare() && may_have_a_type(node.text());
            let meaning = (node.text(), node.tag(), node.anchor(), is_typed);
            data.add_value(node.full_span(), (meaning, discriminant(&node.scalar())));
            return Some(None);
        }
        _ => {
            data.add_value(span.clone(), &text[span]);
            return Some(None);
        }
    };
    let properties = node.tag_span().into_iter().chain(node.anchor_span());
    let inside = match is_block {
        true => {
            let start = properties.fold(after, |at, span| at.max(span.end));
            start..with_comments(text, entries.last()?)
        }
        false => span.start + 1..span.end - 1,
    };
    Some(Some(Container::new(text, kind, inside, !is_block, entries)))
}

/// Whether a reader of YAML 1.1 may take `text` for something else without quotes, as it does `no`.
fn may_have_a_type(text: &str) -> bool {
    ["y", "n", "yes", "no", "on", "off"].contains(&&*text.to_lowercase())
        || text.starts_with(|it: char| it.is_ascii_digit() || "+-.".contains(it))
            && !text.contains(|it: char| it.is_alphabetic() && !"bxeEtTZ".contains(it))
}

/// The end of a block's `last` entry, or of the comments below it that are indented as part of it.
fn with_comments(text: &str, last: &Entry) -> usize {
    let column = last.range.start - line_start(text, last.range.start);
    let below = || text[last.range.end..].split_inclusive('\n');
    let is_comment = |line: &str| line.trim_start().starts_with('#');
    let next = below().find(|line| !is_blank(line) && !is_comment(line));
    let least = column.max(next.map_or(0, |line| indentation(line).len()) + 1);
    let (mut at, mut end) = (last.range.end, last.range.end);
    for line in below() {
        if is_comment(line) && indentation(line).len() >= least {
            end = at + line.trim_end().len();
        } else if !is_blank(line) {
            break;
        }
        at += line.len();
    }
    end
}
