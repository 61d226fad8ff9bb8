//! Where the tables of a TOML file start and end.

use toml_edit::{Item, Table};

use crate::edit::comments::is_about_the_file;
use crate::edit::splice::next_line;

/// In a file with no top-level key: above the first header and the comment that touches it, but
/// below the lines that have to come first, such as `#:schema`.
pub fn above_first_section(text: &str) -> usize {
    let (mut at, mut top) = (0, 0);
    for line in text.split_inclusive('\n') {
        at += line.len();
        let line = line.trim();
        if line.starts_with('[') {
            return top;
        }
        if line.is_empty() || is_about_the_file(line) {
            top = at;
        }
    }
    text.len()
}

/// The line after `end`, and after the comments that touch it and not the next header.
pub fn section_end(text: &str, end: usize) -> usize {
    let below = next_line(text, end);
    let mut at = below;
    for line in text[below..].split_inclusive('\n') {
        match line.trim().chars().next() {
            Some('#') => at += line.len(),
            Some(_) => return below,
            None => break,
        }
    }
    at
}

/// A place on the first line of `item`.
pub fn start_of(item: &Item) -> Option<usize> {
    match item {
        Item::Table(table) => start_of_table(table),
        Item::ArrayOfTables(tables) => start_of_table(tables.get(0)?),
        _ => Some(item.span()?.start),
    }
}

pub fn start_of_table(table: &Table) -> Option<usize> {
    let header = table
        .span()
        .filter(|_| !table.is_implicit() && !table.is_dotted());
    let inner = table.iter().filter_map(|(_, item)| start_of(item));
    inner.chain(header.map(|span| span.start)).min()
}

/// Where the last thing in `item` ends, its sub-tables included.
fn end_of(item: &Item) -> usize {
    match item {
        Item::Table(table) => end_of_table(table),
        Item::ArrayOfTables(tables) => tables.iter().map(end_of_table).max().unwrap_or(0),
        _ => item.span().map_or(0, |span| span.end),
    }
}

pub fn end_of_table(table: &Table) -> usize {
    let header = table.span().map_or(0, |span| span.end);
    table
        .iter()
        .map(|(_, item)| end_of(item))
        .fold(header, usize::max)
}
