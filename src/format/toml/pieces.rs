//! Rendered text that remembers which parts the author wrote and which came from answers.

use serde_json::Value;

use crate::engine::handlebars::{CustomHelpers, Engine, SourceText};
use crate::error::Result;

/// Unicode sets these two aside for a program's own use.
const OPEN: char = '\u{fdd0}';
const CLOSE: char = '\u{fdd1}';

pub struct Pieces(String);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Author {
    Pattern,
    Answer,
}

impl Pieces {
    pub fn render(
        engine: &Engine,
        source: SourceText,
        data: &Value,
        custom: Option<&dyn CustomHelpers>,
    ) -> Result<Self> {
        if !engine.has_tags(source.text) {
            return Ok(Self::literal(source.text));
        }
        let mark = |printed: &str| format!("{OPEN}{}{CLOSE}", printed.replace([OPEN, CLOSE], ""));
        engine.render_escaped(source, data, custom, mark).map(Self)
    }

    pub fn literal(text: &str) -> Self {
        Self(text.to_owned())
    }

    /// The parts of a path as one text, with slashes between them.
    pub fn path(parts: Vec<Self>) -> Self {
        Self(Vec::from_iter(parts.into_iter().map(|part| part.0)).join("/"))
    }

    /// The text, with each piece passed through `change`.
    pub fn join(&self, mut change: impl FnMut(Author, &str, &mut String)) -> String {
        let mut text = String::with_capacity(self.0.len());
        let authors = [Author::Pattern, Author::Answer].into_iter().cycle();
        for (piece, author) in self.0.split([OPEN, CLOSE]).zip(authors) {
            change(author, piece, &mut text);
        }
        text
    }

    /// Whether a part of the path `template`, between slashes that the author wrote, came out empty.
    pub fn lost_a_part(&self, template: &str) -> bool {
        let shape = self.join(|author, piece, shape| match author {
            Author::Pattern => shape.push_str(piece),
            Author::Answer => shape.extend(piece.chars().next().map(|_| 'x')),
        });
        let empty_parts = |path: &str| {
            path.split('/')
                .filter(|part| part.trim().is_empty())
                .count()
        };
        empty_parts(&shape) > empty_parts(template)
    }
}
