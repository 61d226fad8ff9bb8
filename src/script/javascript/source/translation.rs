//! The code that runs in a module's place, and the way back to the module's text.

use std::ops::Range;

use super::syntax::line_start;
use super::typescript::Stripped;

pub const HEAD: &str = "(function (exports, require, module, __filename, __dirname, __pat) {";

/// Code made of pieces of a text and of insertions.
#[derive(Default)]
pub struct Translation {
    pub code: String,
    /// Where each piece starts in the code, and the range of the text that it stands for.
    pieces: Vec<(usize, Range<usize>)>,
    pub(super) stripped: Option<Stripped>,
}

impl Translation {
    /// Adds code that stands for the spot `at` of the text.
    pub fn insert(&mut self, code: &str, at: usize) {
        self.pieces.push((self.code.len(), at..at));
        self.code.push_str(code);
    }

    pub fn copy(&mut self, text: &str, range: Range<usize>) {
        self.pieces.push((self.code.len(), range.clone()));
        match text[range.clone()]
            .strip_prefix("#!")
            .filter(|_| range.start == 0)
        {
            Some(rest) => self.code.extend(["//", rest]),
            None => self.code.push_str(&text[range]),
        }
    }

    /// The offset in `text` of a line and a column of the code, both counted from 1.
    pub fn origin(&self, text: &str, line: usize, column: usize) -> usize {
        let offset = line_start(&self.code, line.saturating_sub(1)) + column.saturating_sub(1);
        let piece = self.pieces.iter().rfind(|(start, _)| *start <= offset);
        let at = piece.map_or(0, |(start, range)| {
            (range.start + offset - start).min(range.end)
        });
        match &self.stripped {
            Some(stripped) => stripped.origin(text, at),
            None => at,
        }
    }
}

/// Plain CommonJS, which needs no parser.
pub fn wrap(text: &str) -> Translation {
    let mut translation = Translation::default();
    translation.insert(HEAD, 0);
    translation.copy(text, 0..text.len());
    translation.insert("\n})", text.trim_end().len());
    translation
}
