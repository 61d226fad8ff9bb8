//! A change, spliced into YAML.

mod brackets;
mod inherited;
mod lines;
mod read;
mod write;

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use super::change::{Change, ListChange, TableChange};
use super::comments::above_entry;
use super::data::{Data, Segment};
use super::removal::Removal;
use crate::data::yaml::{Document, Kind, Node, Style};
use crate::edit::splice::{Splice, line_end, line_start, next_line, starts_line};
use crate::error::Result;
pub use inherited::copy_inherited;
use lines::{below, below_comments, column, layout_above, layout_of};
pub use read::read;
use write::Layout;

pub fn splices(text: &str, file: &Path, change: &Change) -> Result<Vec<Splice>> {
    let document = read::document(text, file)?;
    let root = document.as_ref().map(Document::root);
    let mut editor = Editor {
        text,
        layout: layout_of(root),
        splices: Vec::new(),
    };
    match (root, change) {
        (_, Change::Set(value)) => editor.set_root(root, value),
        (Some(root), Change::Table(change)) => editor.change_mapping(root, change),
        (Some(root), Change::List(change)) => editor.change_sequence(root, change),
        (None, _) => {}
    }
    Ok(editor.splices)
}

pub fn remove(text: &str, file: &Path, removal: &Removal) -> Option<Vec<Splice>> {
    let document = read::document(text, file).ok()??;
    let node = node_at(document.root(), &removal.path)?;
    let entries = entries(node);
    if node.style() != Style::Block {
        return super::brackets::remove(text, &entries, removal.index);
    }
    let entry = entries.get(removal.index)?;
    let range = match starts_line(text, entry.start) {
        true => line_start(text, entry.start)..next_line(text, entry.end),
        // The dash before it goes to the next entry.
        false => entry.start..entries.get(removal.index + 1)?.start,
    };
    Some(vec![Splice::replace(range, "")])
}

fn node_at<'a>(root: Node<'a>, path: &[Segment]) -> Option<Node<'a>> {
    path.iter().try_fold(root, |node, segment| match segment {
        Segment::Key(key) => Some(read::named_entries(node).find(|(name, ..)| name == key)?.2),
        Segment::Item(index) => node.children().nth(*index),
    })
}

/// Each entry, with its dash if it has one.
fn entries(collection: Node) -> Vec<Range<usize>> {
    let mut entries = brackets::entries(collection);
    if collection.kind() == Kind::Sequence && collection.style() == Style::Block {
        for (entry, item) in entries.iter_mut().zip(collection.children()) {
            entry.start = item.indicator().unwrap_or(entry.start);
        }
    }
    entries
}

pub fn ends_with_block_scalar(text: &str, file: &Path) -> bool {
    let Ok(Some(document)) = read::document(text, file) else {
        return false;
    };
    document.root().subtree().last().is_some_and(|last| {
        last.style() == Style::Block && next_line(text, last.span().end) == text.len()
    })
}

struct Editor<'a> {
    text: &'a str,
    layout: Layout,
    /// Those for the inside of a block come before those for its end, which may be the same place.
    splices: Vec<Splice>,
}

impl Editor<'_> {
    fn change_mapping(&mut self, mapping: Node, change: &TableChange) {
        let mut changed: HashMap<_, _> =
            change.changed.iter().map(|(key, it)| (*key, it)).collect();
        let mut indexes = HashMap::new();
        for (index, (name, key, value)) in read::named_entries(mapping).enumerate() {
            match changed.remove(name.as_str()) {
                Some(Change::Set(new)) => self.set(mapping, key, value, new),
                Some(Change::List(change)) => self.change_sequence(value, change),
                Some(Change::Table(change)) => self.change_mapping(value, change),
                None => {}
            }
            indexes.insert(name, index);
        }
        let added = change.added.iter();
        self.add(
            mapping,
            added.map(|(before, new)| (before.and_then(|key| indexes.get(key).copied()), new)),
            |new, layout, margin| layout.mapping(new.iter().copied(), margin),
            |new| Vec::from_iter(new.iter().map(|(key, value)| write::flow_pair(key, value))),
        );
    }

    fn change_sequence(&mut self, sequence: Node, change: &ListChange) {
        let items = Vec::from_iter(sequence.children());
        for (index, change) in &change.changed {
            let item = items[*index];
            match change {
                Change::Table(change) => self.change_mapping(item, change),
                Change::List(change) => self.change_sequence(item, change),
                Change::Set(new) => {
                    let requoted = write::requote(&self.text[item.span()], new);
                    let spelling = requoted.unwrap_or_else(|| write::item(new, sequence.style()));
                    self.splices.push(Splice::replace(item.span(), spelling));
                }
            }
        }
        self.add(
            sequence,
            change.added.iter().copied(),
            |new, layout, margin| layout.sequence(new, margin),
            |new| new.iter().map(write::flow).collect(),
        );
    }

    /// Adds each group of entries before the one with that index, or else last.
    fn add<T>(
        &mut self,
        collection: Node,
        added: impl ExactSizeIterator<Item = (Option<usize>, T)>,
        as_lines: impl Fn(T, Layout, &str) -> String,
        in_brackets: impl Fn(T) -> Vec<String>,
    ) {
        if added.len() == 0 {
            return;
        } else if collection.style() != Style::Block {
            let added = Vec::from_iter(added.map(|(before, new)| (before, in_brackets(new))));
            let splices = brackets::add(collection, &added, self.layout.unit);
            return self.splices.extend(splices);
        }
        let (text, entries) = (self.text, entries(collection));
        let margin = " ".repeat(column(collection));
        for (before, new) in added {
            let at = match before {
                None => below(collection),
                Some(index) if starts_line(text, entries[index].start) => {
                    let previous = entries[..index].last().map(|entry| entry.end);
                    above_entry(text, previous, entries[index].start)
                }
                // The first key of an item shares the line of its dash.
                Some(index) => {
                    let lines = as_lines(new, self.layout, &margin) + margin.as_str();
                    self.splices
                        .push(Splice::insert(entries[index].start, &lines[margin.len()..]));
                    continue;
                }
            };
            let layout = layout_above(self.layout, text, at, margin.len());
            self.splices
                .push(Splice::insert(at, as_lines(new, layout, &margin)));
        }
    }

    fn set_root(&mut self, root: Option<Node>, value: &Data) {
        let text = self.text;
        let document = self.layout.document(value);
        let Some(old) = root.map(Node::full_span) else {
            return self.splices.push(Splice::insert(text.len(), document));
        };
        if !old.is_empty() && starts_line(text, old.start) && old.end == line_end(text, old.end) {
            let lines = old.start..next_line(text, old.end);
            return self.splices.push(Splice::replace(lines, document));
        }
        let at = below_comments(text, old.end);
        self.splices.push(Splice::replace(old, ""));
        self.splices.push(Splice::insert(at, document));
    }

    /// Replaces the value of an entry. Its anchor stays, and its tag goes.
    fn set(&mut self, mapping: Node, key: Node, old: Node, new: &Data) {
        let text = self.text;
        let (span, next) = (old.span(), next_line(text, old.span().end));
        let in_block = mapping.style() == Style::Block;
        let margin = " ".repeat(if in_block { column(mapping) } else { 0 });
        let keeps_brackets = old.kind() == Kind::Sequence
            && old.style() != Style::Block
            && matches!(new, Data::List(items) if !items.iter().any(Data::is_collection));
        let (mut head, body) = match in_block && !keeps_brackets {
            true => layout_above(self.layout, text, next, margin.len()).value(new, &margin),
            false => (format!(" {}", write::flow(new)), String::new()),
        };
        let is_inline = !matches!(old.style(), Style::Block | Style::Omitted);
        if body.is_empty() && old.kind() == Kind::Scalar {
            head = write::requote(&text[span.clone()], new).map_or(head, |it| format!(" {it}"));
        }
        if let Some(anchor) = old.anchor() {
            head = format!(" &{anchor}{head}");
        }

        let Some(colon) = old.indicator() else {
            // A key without a colon, as in `{ key }` or `? key`.
            return self.splices.push(match in_block {
                true => Splice::insert(next, format!("{margin}:{head}\n{body}")),
                false => Splice::insert(key.span().end, format!(" :{head}")),
            });
        };
        if is_inline && body.is_empty() {
            let touches_colon = old.full_span().start == colon + 1;
            let spelling = if touches_colon { &head } else { &head[1..] };
            return self
                .splices
                .push(Splice::replace(old.full_span(), spelling));
        }
        // A comment on the key's line stays there.
        let rest_of_line = &text[colon + 1..line_end(text, colon)];
        let ends_inline = old.style() != Style::Block && span.start <= line_end(text, colon);
        let head_end = match ends_inline || !in_block {
            true => span.end,
            false => colon + 1 + before_comment(rest_of_line).len(),
        };
        self.splices
            .push(Splice::replace(colon + 1..head_end, head));
        let lines = next_line(text, head_end)..next;
        self.splices.push(Splice::replace(lines, body));
    }
}

/// `line` holds nothing in quotes.
fn before_comment(line: &str) -> &str {
    let end = line.find(" #").or_else(|| line.find("\t#"));
    line[..end.unwrap_or(line.len())].trim_end()
}
