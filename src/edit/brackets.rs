//! Adds and removes the entries of a list in brackets or braces, the way its other entries are laid out.
//! JSON, TOML's arrays and inline tables, YAML's flow style and the names of an import all have such lists.

use std::ops::Range;

use super::comments::above_entry;
use crate::edit::splice::{
    Splice, indentation_at, is_blank, line_end, line_start, next_line, starts_line,
};

pub struct List<'a> {
    pub text: &'a str,
    /// With both brackets.
    pub span: Range<usize>,
    /// Each entry, from its key to the end of its value.
    pub entries: Vec<Range<usize>>,
    /// One level of indentation.
    pub unit: &'a str,
    /// Between entries on one line, where the list shows no example.
    pub separator: &'a str,
    /// Whether a list that was empty gets a line for each entry.
    pub unfold: bool,
}

impl List<'_> {
    /// Adds entries `before` the one with that index, or else last. `write` gives them: for lines
    /// with the given indentation, or for one line.
    pub fn add(
        &self,
        before: Option<usize>,
        write: impl Fn(Option<&str>) -> Vec<String>,
    ) -> Vec<Splice> {
        let text = self.text;
        let Some(index) = before.filter(|index| *index < self.entries.len()) else {
            return self.append(write);
        };
        let start = self.entries[index].start;
        if !starts_line(text, start) {
            let separator = self.separator_on_a_line();
            return vec![Splice::insert(
                start,
                write(None).join(separator) + separator,
            )];
        }
        let margin = indentation_at(text, start);
        let entries = write(Some(margin)).into_iter();
        let lines = entries.map(|entry| format!("{margin}{entry},\n"));
        let previous = self.entries[..index].last().map(|entry| entry.end);
        let at = above_entry(text, previous, start);
        // Not into the middle of a `/* */`.
        let gap = &text[previous.unwrap_or(self.span.start).min(at)..at];
        let at = match gap.rfind("/*") > gap.rfind("*/") {
            true => line_start(text, start),
            false => at,
        };
        vec![Splice::insert(at, lines.collect::<String>())]
    }

    fn separator_on_a_line(&self) -> &str {
        match self.entries.as_slice() {
            [.., before, last] if &self.text[before.end..last.start] == "," => ",",
            [_, _, ..] => ", ",
            _ => self.separator,
        }
    }

    fn append(&self, write: impl Fn(Option<&str>) -> Vec<String>) -> Vec<Splice> {
        let text = self.text;
        let close = self.span.end - 1;
        let content_end = text[..close].trim_end().len();
        let closes_below = text[content_end..close].contains('\n');
        let outer = indentation_at(text, self.span.start);
        let on_lines = |margin: &str| {
            let entries = write(Some(margin)).join(&format!(",\n{margin}"));
            format!("\n{margin}{entries}")
        };

        let Some(last) = self.entries.last() else {
            let margin = format!("{outer}{}", self.unit);
            return vec![if closes_below {
                Splice::insert(line_end(text, content_end), on_lines(&margin))
            } else if self.unfold {
                Splice::replace(
                    content_end..close,
                    format!("{}\n{outer}", on_lines(&margin)),
                )
            } else {
                let padded = text[close..].starts_with('}') && self.separator.ends_with(' ');
                let pad = if padded { " " } else { "" };
                let entries = write(None).join(self.separator);
                Splice::replace(content_end..close, format!("{pad}{entries}{pad}"))
            }];
        };

        if !starts_line(text, last.start) {
            let separator = self.separator_on_a_line();
            let entries = write(None).join(separator);
            return vec![Splice::insert(last.end, format!("{separator}{entries}"))];
        }
        let lines = on_lines(indentation_at(text, last.start));
        if !closes_below {
            return vec![Splice::insert(last.end, format!(",{lines}"))];
        }
        // Below any comment, so that it stays with the entry that it is about.
        let below = line_end(text, content_end);
        match starts_with_comma(&text[last.end..close]) {
            true => vec![Splice::insert(below, lines + ",")],
            false => vec![Splice::insert(last.end, ","), Splice::insert(below, lines)],
        }
    }
}

/// Takes out one of several entries, with its comma and, if it has one to itself, its line.
pub fn remove(text: &str, entries: &[Range<usize>], index: usize) -> Option<Vec<Splice>> {
    let entry = entries.get(index)?;
    let comma_after = |entry: &Range<usize>| {
        let at = text.len() - text[entry.end..].trim_start().len();
        text[at..].starts_with(',').then_some(at..at + 1)
    };
    let (before, own_comma) = (entries[..index].last(), comma_after(entry));
    let end = own_comma.as_ref().map_or(entry.end, |comma| comma.end);
    let range = if starts_line(text, entry.start) && is_blank(&text[end..line_end(text, end)]) {
        line_start(text, entry.start)..next_line(text, end)
    } else if own_comma.is_some() {
        entry.start..text.len() - text[end..].trim_start_matches(' ').len()
    } else {
        text[..entry.start].trim_end_matches(' ').len()..end
    };
    let last_comma = before.and_then(comma_after).filter(|_| own_comma.is_none());
    let ranges = last_comma.into_iter().chain([range]);
    Some(ranges.map(|range| Splice::replace(range, "")).collect())
}

/// `rest` holds only space, comments and perhaps a comma.
fn starts_with_comma(mut rest: &str) -> bool {
    loop {
        rest = rest.trim_start();
        let comment_end = match rest.as_bytes() {
            [b'/', b'*', ..] => "*/",
            [b'/' | b'#', ..] => "\n",
            _ => return rest.starts_with(','),
        };
        rest = rest.split_once(comment_end).map_or("", |(_, after)| after);
    }
}
