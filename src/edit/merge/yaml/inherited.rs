//! Copies an entry that a mapping inherits through `<<` into the mapping, as it is written.

use std::path::Path;

use super::lines::{below, column};
use super::{brackets, read};
use crate::data::yaml::{Node, Style};
use crate::edit::merge::data::Segment;
use crate::edit::splice::{Splice, indentation, indentation_at, line_end};

/// `path` leads to the mapping. `None` if the entry cannot be written there.
pub fn copy_inherited(
    text: &str,
    file: &Path,
    path: &[Segment],
    name: &str,
) -> Option<Vec<Splice>> {
    let document = read::document(text, file).ok()??;
    let mapping = super::node_at(document.root(), path)?;
    let mut entries = mapping.entries_with_inherited().into_iter();
    let (key, value) = entries.find(|(key, _)| key.resolved().text() == name)?;
    let value = value.resolved();
    let mut entry = format!("{}:", without_anchors(key, key.span().end));
    if let Some(tag) = value.tag() {
        entry.push_str(&format!(" {tag}"));
    }

    if value.style() != Style::Block {
        entry.push_str(&format!(" {}", without_anchors(value, value.span().end)));
        if mapping.style() != Style::Block {
            return Some(brackets::add(mapping, &[(None, vec![entry])], 2));
        }
    } else if mapping.style() != Style::Block {
        return None;
    }
    // The lines move as far as the key does.
    let new_column = column(mapping);
    let old_column = indentation_at(text, value.indicator()?).len();
    if value.style() == Style::Block {
        let lines = without_anchors(value, line_end(text, value.span().end));
        entry.push_str(&format!("\n{}{lines}", " ".repeat(column(value))));
    }
    let mut lines = " ".repeat(new_column);
    for (number, line) in entry.replace("\r\n", "\n").split('\n').enumerate() {
        if number > 0 && !line.is_empty() {
            lines.push_str(&" ".repeat(new_column));
            lines.push_str(&line[old_column.min(indentation(line).len())..]);
        } else {
            lines.push_str(line);
        }
        lines.push('\n');
    }
    Some(vec![Splice::insert(below(mapping), lines)])
}

/// The text of `node` up to `end`. A copied anchor would capture the aliases below it.
fn without_anchors(node: Node, end: usize) -> String {
    let text = node.source();
    let mut copy = String::new();
    let mut at = node.span().start;
    for anchor in node.subtree().skip(1).filter_map(Node::anchor_span) {
        let before = &text[at..anchor.start];
        if text[anchor.end..].starts_with(' ') {
            copy.push_str(before);
            at = anchor.end + 1;
        } else {
            copy.push_str(before.trim_end_matches(' '));
            at = anchor.end;
        }
    }
    copy.push_str(&text[at.min(end)..end]);
    copy
}
