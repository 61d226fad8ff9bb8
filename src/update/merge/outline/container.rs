//! A list, table or block, with the commas, comments and white space between its entries.

use std::ops::Range;

use super::{Entry, Role};
use crate::text::lines::{line_end, starts_line};

pub struct Container {
    pub kind: String,
    /// Without brackets, and without a comment on the line that opens it.
    pub range: Range<usize>,
    pub entries: Vec<Entry>,
    /// The white space after the last entry.
    pub closing: Range<usize>,
    pub has_commas: bool,
    pub has_last_comma: bool,
    /// The indentation of its entries, unless they start on the line that opens it.
    pub margin: Option<String>,
}

impl Container {
    /// Fills in what lies between `entries`. If that is more than commas and comments, all of the
    /// text becomes one entry.
    pub(super) fn new(
        text: &str,
        kind: &str,
        mut range: Range<usize>,
        has_commas: bool,
        entries: Vec<Entry>,
    ) -> Self {
        let first = entries.first().map(|entry| entry.range.start);
        let lead = text.get(range.start..first.unwrap_or(range.end));
        if let Some(length) = lead.and_then(|lead| lead.find('\n'))
            && !starts_line(text, range.start)
        {
            range.start += length;
        }
        let margin = first.and_then(|at| {
            // YAML may start a block on the line of its dash.
            let above = text[..at].trim_end_matches([' ', '\t', '-']);
            (above.is_empty() || above.ends_with('\n'))
                .then(|| text[above.len()..at].replace('-', " "))
        });
        let mut container = Self {
            kind: kind.to_owned(),
            closing: range.start..range.end,
            range,
            entries: Vec::new(),
            has_commas,
            has_last_comma: false,
            margin,
        };
        if container.fill(text, entries).is_none() {
            let Range { start, end } = container.range;
            container.entries = vec![Entry::new(start..end, Vec::new())];
            container.closing = end..end;
            (container.has_commas, container.kind) = (false, "unknown".to_owned());
        }
        container
    }

    /// `closing` is the text that is not yet accounted for.
    fn fill(&mut self, text: &str, entries: Vec<Entry>) -> Option<()> {
        let mut entries = entries.into_iter().peekable();
        while let Some(mut entry) = entries.next() {
            self.add_comments(text, entry.range.start)?;
            entry.space = self.closing.start..entry.range.start;
            let next = entries.peek().map(|next| next.range.start);
            let limit = next.unwrap_or(self.range.end);
            let gap = text.get(entry.range.end..limit)?;
            let comma = gap.trim_start_matches(' ').strip_prefix(',');
            let comma = comma.filter(|_| self.has_commas);
            if self.has_commas && comma.is_none() && next.is_some() {
                return None;
            }
            self.has_last_comma = comma.is_some();
            let end = limit - comma.unwrap_or(gap).len();
            let ends_line = text[end..limit].contains('\n') || text[limit..].starts_with('\n');
            let tail = match ends_line {
                true => end + text[end..line_end(text, end)].trim_end().len(),
                false => end,
            };
            match self.has_commas {
                true => entry.trail = end..tail,
                false => (entry.range.end, entry.trail) = (tail, tail..tail),
            }
            self.closing.start = tail;
            self.entries.push(entry);
        }
        self.add_comments(text, self.range.end)
    }

    /// Makes an entry of each comment before the offset `limit`.
    fn add_comments(&mut self, text: &str, limit: usize) -> Option<()> {
        loop {
            let rest = text.get(self.closing.start..limit)?.trim_start();
            if rest.is_empty() {
                return Some(());
            } else if rest.starts_with(',') {
                return None;
            }
            let mut blocks = [("/*", "*/"), ("<!--", "-->")].into_iter();
            let block = blocks.find(|(opener, _)| rest.starts_with(opener));
            let last_line = block.and_then(|(_, closer)| rest.find(closer)).unwrap_or(0);
            let start = limit - rest.len();
            let end = start + rest[..line_end(rest, last_line)].trim_end().len();
            self.entries.push(Entry {
                space: self.closing.start..start,
                role: Role::Comment,
                ..Entry::new(start..end, Vec::new())
            });
            self.closing.start = end;
        }
    }
}
