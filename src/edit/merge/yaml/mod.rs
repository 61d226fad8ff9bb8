//! A change, spliced into YAML.

mod brackets;
mod inherited;
mod lines;
mod read;
mod write;

use std::collections::HashMap;
use std::path::Path;

use super::change::{Change, TableChange};
use super::data::Data;
use super::removal::Removal;
use crate::edit::splice::{Splice, line_end, line_start, next_line, starts_line};
use crate::error::Result;
use crate::text::yaml::{Document, Kind, Node, Style};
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
        (Some(root), Change::Append(items)) => editor.append(root, items),
        (None, _) => {}
    }
    Ok(editor.splices)
}

pub fn remove(text: &str, file: &Path, removal: &Removal) -> Option<Vec<Splice>> {
    let document = read::document(text, file).ok()??;
    let mut node = document.root();
    for key in &removal.path {
        (_, _, node) = read::named_entries(node).find(|(name, ..)| name == key)?;
    }
    let entries = brackets::entries(node);
    if node.style() != Style::Block {
        return super::brackets::remove(text, &entries, removal.index);
    }
    let entry = entries.get(removal.index)?;
    let start = match removal.key {
        Some(_) => entry.start,
        None => node.children().nth(removal.index)?.indicator()?,
    };
    let lines = line_start(text, start)..next_line(text, entry.end);
    Some(vec![Splice::replace(lines, "")])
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
        for (name, key, value) in read::named_entries(mapping) {
            match changed.remove(name.as_str()) {
                Some(Change::Set(new)) => self.set(mapping, key, value, new),
                Some(Change::Append(items)) => self.append(value, items),
                Some(Change::Table(change)) => self.change_mapping(value, change),
                None if changed.is_empty() => break,
                None => {}
            }
        }
        if change.added.is_empty() {
            return;
        }
        let added = change.added.iter().copied();
        if mapping.style() == Style::Block {
            self.add_lines(mapping, |layout, margin| layout.mapping(added, margin));
        } else {
            let pairs = added.map(|(key, value)| write::flow_pair(key, value));
            self.add_in_brackets(mapping, pairs.collect());
        }
    }

    fn append(&mut self, sequence: Node, items: &[Data]) {
        if sequence.style() == Style::Block {
            self.add_lines(sequence, |layout, margin| layout.sequence(items, margin));
        } else {
            self.add_in_brackets(sequence, items.iter().map(write::flow).collect());
        }
    }

    fn add_lines(&mut self, block: Node, write: impl FnOnce(Layout, &str) -> String) {
        let (at, column) = (below(block), column(block));
        let layout = layout_above(self.layout, self.text, at, column);
        let lines = write(layout, &" ".repeat(column));
        self.splices.push(Splice::insert(at, lines));
    }

    fn add_in_brackets(&mut self, collection: Node, entries: Vec<String>) {
        let splices = brackets::append(collection, &entries, self.layout.unit);
        self.splices.extend(splices);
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
        let (mut head, body) = match in_block {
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
