//! How a YAML file lays out its blocks, and where new lines go.

use super::write::Layout;
use crate::data::yaml::{Kind, Node, Style};
use crate::edit::splice::{indentation, is_blank, line_start, next_line};

/// How far the keys or dashes of a block collection are from the left edge.
pub fn column(block: Node) -> usize {
    let start = block.span().start;
    start - line_start(block.source(), start)
}

/// The indentation of the first nested mapping and of the first nested sequence.
pub fn layout_of(root: Option<Node>) -> Layout {
    let step = |kind: Kind| {
        let is_block = |node: &Node| node.style() == Style::Block;
        root?.subtree().filter(is_block).find_map(|mapping| {
            let mut values = mapping.entries().map(|(_, value)| value);
            let nested = values.find(|value| is_block(value) && value.kind() == kind)?;
            column(nested).checked_sub(column(mapping))
        })
    };
    let dash = step(Kind::Sequence);
    let unit = step(Kind::Mapping).or(dash).filter(|unit| *unit > 0);
    let unit = unit.unwrap_or(2);
    Layout {
        unit,
        dash: dash.unwrap_or(unit),
        block_scalars: true,
    }
}

/// The line after a block, and after the indented comments that belong to its last entry.
pub fn below(block: Node) -> usize {
    let text = block.source();
    let column = column(block);
    let mut at = next_line(text, block.span().end);
    let mut scanned = at;
    for line in text[at..].split_inclusive('\n') {
        scanned += line.len();
        if line.trim_start().starts_with('#') && indentation(line).len() > column {
            at = scanned;
        } else if !is_blank(line) {
            break;
        }
    }
    at
}

/// The line after the one at `at`, and after all comments and blank lines below it.
pub fn below_comments(text: &str, at: usize) -> usize {
    let start = next_line(text, at);
    let lines = text[start..].split_inclusive('\n');
    let comments = lines.take_while(|line| is_blank(line) || line.trim_start().starts_with('#'));
    start + comments.map(str::len).sum::<usize>()
}

/// `layout`, for an entry at `column` that ends just above `at`. A `|` text there would take in
/// any comment or spaces below it that are indented further, so then it is written in quotes.
pub fn layout_above(layout: Layout, text: &str, at: usize, column: usize) -> Layout {
    let mut block_scalars = true;
    for line in text[at..].lines() {
        block_scalars &= indentation(line).len() <= column && !indentation(line).contains('\t');
        if !is_blank(line) {
            break;
        }
    }
    Layout {
        block_scalars,
        ..layout
    }
}
