//! The text of each file that the engine has compiled, to show an error's line.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::translate::{is_in_package, translate};
use super::translation::wrap;
use crate::error::Place;
use crate::os::Slashed;

/// Bytes of a minified line to show on each side of the spot.
const EXCERPT_REACH: usize = 120;

/// How the code that ran was made from the text.
#[derive(Clone, Copy)]
pub enum Form {
    /// Line for line, by a template compiler.
    Generated,
    Wrapped,
    Translated,
}

struct CompiledFile {
    file: PathBuf,
    text: String,
    form: Form,
}

/// One line of a stack trace, in the code that ran.
pub struct Frame {
    source: Rc<CompiledFile>,
    line: usize,
    column: usize,
}

/// The compiled files, by the names that stack traces have for them.
#[derive(Default)]
pub struct CompiledFiles(RefCell<HashMap<String, Rc<CompiledFile>>>);

impl CompiledFiles {
    /// Makes `name`, which code is compiled under, stand for this file.
    pub fn set(&self, name: &str, file: &Path, text: &str, form: Form) {
        let source = CompiledFile {
            file: file.to_owned(),
            text: text.to_owned(),
            form,
        };
        self.0.borrow_mut().insert(name.to_owned(), Rc::new(source));
    }

    pub fn count(&self) -> usize {
        self.0.borrow().len()
    }

    /// Reads "at name (file:line:column)" or "at file:line:column", if the file is known.
    pub fn frame(&self, trace: &str) -> Option<Frame> {
        let trace = trace.strip_prefix("    at ")?;
        let mut parts = trace.strip_suffix(')').unwrap_or(trace).rsplitn(3, ':');
        let (column, line) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
        let rest = parts.next()?;
        // Both a function's name and a folder's may hold " (".
        let starts = rest.match_indices(" (").map(|(at, _)| at + 2);
        let sources = self.0.borrow();
        let source = starts.chain([0]).find_map(|at| sources.get(&rest[at..]))?;
        Some(Frame {
            source: source.clone(),
            line,
            column,
        })
    }
}

impl Frame {
    pub fn is_in_package(&self) -> bool {
        is_in_package(&self.source.file)
    }

    pub fn place(&self) -> Place {
        let CompiledFile { file, text, form } = &*self.source;
        let translation = match form {
            Form::Generated => return Place::line(file, text, self.line, 1),
            Form::Wrapped => Ok(wrap(text)),
            // Made again, since keeping every file's map would cost more than the rare error.
            Form::Translated => translate(text, file, true),
        };
        let Ok(translation) = translation else {
            return Place::file(file);
        };
        let at = translation.origin(text, self.line, self.column);
        shorten(Place::span(file, text, at..at))
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.source.file.slashed();
        let from = file.rfind("node_modules").unwrap_or(0);
        write!(f, "{}:{}", &file[from..], self.line)
    }
}

fn shorten(mut place: Place) -> Place {
    let at = place.span.start;
    let start = place
        .excerpt
        .floor_char_boundary(at.saturating_sub(EXCERPT_REACH));
    let end = place.excerpt.floor_char_boundary(at + EXCERPT_REACH);
    place.excerpt = place.excerpt[start..end].to_owned();
    place.span = at - start..at - start;
    place
}
