//! Finds the entries of a table or a list of data in the file's text, by their indentation.

use crate::syntax::Entry;
use crate::text::lines::{indentation, next_line};

/// The entries below the line that starts at `heading`, if each starts a line and they have
/// these names.
pub fn below(text: &str, heading: usize, names: &[String]) -> Option<Vec<Entry>> {
    let mut entries: Vec<Entry> = Vec::new();
    let (mut at, mut margin, mut gap) = (next_line(text, heading), None, None);
    for line in text[at..].split_inclusive('\n') {
        let (code, indent) = (line.trim(), indentation(line).len());
        let (start, end) = (at + indent, at + line.trim_end().len());
        at += line.len();
        if code.is_empty() || code.starts_with(['#', '/']) {
            gap.get_or_insert(start);
            continue;
        }
        let margin = *margin.get_or_insert(indent);
        if indent > margin || (indent == margin && code.starts_with(['}', ']'])) {
            entries.last_mut()?.tail = end;
        } else if indent < margin || entries.len() == names.len() {
            break;
        } else {
            entries.push(Entry {
                start: gap.unwrap_or(start),
                ..Entry::new(start..end)
            });
        }
        gap = None;
    }
    for (entry, name) in entries.iter_mut().zip(names) {
        let start = entry.head + text[entry.head..entry.tail].find(name.as_str())?;
        entry.name = Some(start..start + name.len());
    }
    (entries.len() == names.len()).then_some(entries)
}
