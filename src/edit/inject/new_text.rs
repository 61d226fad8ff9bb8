//! The text of a step, split where a separator would go.

use crate::edit::plain::{Notation, Tokens};
use crate::syntax::TokenKind;
use crate::text::lines::{indentation, is_blank};

pub struct NewText {
    /// Up to the end of its code.
    pub code: String,
    /// The comma, semicolon or backslash that it was written with.
    pub separator: String,
    /// What follows that: a comment, or line breaks.
    pub rest: String,
}

impl NewText {
    /// Keeps every byte.
    pub fn as_written(text: &str, notation: Notation) -> Self {
        let tokens = Tokens::new(text, 0, notation);
        let last = tokens
            .filter(|token| token.kind != TokenKind::Comment)
            .last();
        let end = last.map_or(0, |token| token.range.end);
        let code = text[..end]
            .strip_suffix([',', ';', '\\'])
            .map_or(&text[..end], str::trim_end);
        // `&amp;` is whole.
        let is_entity = notation.is_prose() && text[..end].ends_with(';');
        let code = if is_entity { &text[..end] } else { code };
        Self {
            code: code.to_owned(),
            separator: text[code.len()..end].to_owned(),
            rest: text[end..].to_owned(),
        }
    }

    /// Without its own indentation and the blank lines around it.
    pub fn dedented(text: &str, notation: Notation) -> Self {
        let filled = text.lines().filter(|line| !is_blank(line));
        let margin = filled
            .map(|line| indentation(line).len())
            .min()
            .unwrap_or(0);
        let lines = text
            .lines()
            .map(|line| if is_blank(line) { "" } else { &line[margin..] });
        let text = lines.collect::<Vec<_>>().join("\n");
        Self::as_written(text.trim().trim_start_matches([',', ' ']), notation)
    }

    pub fn is_multiline(&self) -> bool {
        self.code.trim().contains('\n')
    }

    pub fn with(&self, separator: &str) -> String {
        format!("{}{separator}{}", self.code, self.rest)
    }

    /// With its separator, and `margin` before each line but the first.
    pub fn indented(&self, margin: &str, separator: &str) -> String {
        let text = self.with(separator);
        let mut lines = text.split('\n');
        let mut written = lines.next().unwrap_or_default().to_owned();
        for line in lines {
            written.extend(["\n", if line.is_empty() { "" } else { margin }, line]);
        }
        written
    }

    /// Like [`Self::indented`], for when more code follows, which a comment must not swallow.
    pub fn inline(&self, margin: &str, separator: &str) -> String {
        let written = self.indented(margin, separator);
        match self.rest.is_empty() {
            true => written,
            false => format!("{written}\n{margin}"),
        }
    }
}
