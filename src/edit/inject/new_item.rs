//! The text of an `into` step, as an item of a list.

use crate::edit::scan::{Source, scan_lines};
use crate::edit::splice::{indentation, is_blank};
use crate::error::{Error, Result};

/// The text to add, without its own indentation and separator.
pub struct NewItem {
    /// Up to the end of its code.
    pub text: String,
    /// Where its code starts, after any comments and attributes.
    pub code_start: usize,
    /// A comment after its code.
    pub comment: String,
    pub has_semicolon: bool,
}

impl NewItem {
    /// Nothing if the text is blank.
    pub fn read(text: &str, source: Source) -> Result<Option<Self>> {
        let filled = text.lines().filter(|line| !is_blank(line));
        let Some(margin) = filled.map(|line| indentation(line).len()).min() else {
            return Ok(None);
        };
        let lines = text
            .lines()
            .map(|line| if is_blank(line) { "" } else { &line[margin..] });
        let text = lines.collect::<Vec<_>>().join("\n");
        let text = text.trim().trim_start_matches([',', ' ']);
        let lines = scan_lines(text, source.language);
        let new = Source {
            text,
            lines: &lines,
            ..source
        };
        let entries = new.entries(0..lines.len(), "");
        let (Some(first), Some(last), true) = (
            entries.first(),
            entries.last(),
            entries.iter().all(|entry| entry.is_whole),
        ) else {
            return Err(
                Error::failed(format!("`{text}` is not a whole item of a list")).hint(
                    "an item has some code, and its brackets, strings and comments all close",
                ),
            );
        };
        let code = &text[..last.code.end];
        let bare = code.trim_end_matches([',', ';']);
        Ok(Some(Self {
            text: bare.to_owned(),
            code_start: first.code.start.min(bare.len()),
            comment: text[last.code.end..].to_owned(),
            has_semicolon: code.ends_with(';'),
        }))
    }

    /// The item with its separator, and `margin` before each line but the first.
    pub fn written(&self, margin: &str, separator: &str) -> String {
        let is_block = separator == ";" && self.text.ends_with('}') && !self.has_semicolon;
        let separator = if is_block { "" } else { separator };
        let text = format!("{}{separator}{}", self.text, self.comment);
        let mut lines = text.split('\n');
        let mut written = lines.next().unwrap_or_default().to_owned();
        for line in lines {
            written.push('\n');
            written.push_str(if line.is_empty() { "" } else { margin });
            written.push_str(line);
        }
        written
    }

    /// Like [`Self::written`], for when more code follows, which a comment must not swallow.
    pub fn written_inline(&self, margin: &str, separator: &str) -> String {
        let written = self.written(margin, separator);
        match self.comment.is_empty() {
            true => written,
            false => format!("{written}\n{margin}"),
        }
    }
}
