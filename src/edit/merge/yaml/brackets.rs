//! Adds entries to a YAML collection in brackets or braces.

use std::ops::Range;

use crate::data::yaml::{Kind, Node, Style};
use crate::edit::merge::brackets::List;
use crate::edit::splice::Splice;

pub fn entries(collection: Node) -> Vec<Range<usize>> {
    match collection.kind() {
        Kind::Mapping => collection.entries().map(entry_span).collect(),
        _ => (collection.children())
            .map(|item| item.full_span().start..end(item))
            .collect(),
    }
}

/// Each group of `added` goes before the entry with that index, or else last.
pub fn add(collection: Node, added: &[(Option<usize>, Vec<String>)], unit: usize) -> Vec<Splice> {
    let list = List {
        text: collection.source(),
        span: collection.span(),
        entries: entries(collection),
        unit: &" ".repeat(unit),
        separator: ", ",
        unfold: false,
    };
    let splices = added
        .iter()
        .flat_map(|(before, new)| list.add(*before, |_| new.clone()));
    splices.collect()
}

fn entry_span((key, value): (Node, Node)) -> Range<usize> {
    key.indicator().unwrap_or(key.full_span().start)..end(value)
}

/// A tag without a value keeps the space after it, or some programs take a comma for part of it.
fn end(node: Node) -> usize {
    let end = node.span().end;
    let is_bare = node.style() == Style::Omitted && node.tag().is_some();
    end + usize::from(is_bare && node.source()[end..].starts_with(' '))
}
