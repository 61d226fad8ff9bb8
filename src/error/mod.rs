//! The one error type: what failed, where, and what to do next.
//!
//! An error holds plain text. Colour, the source excerpt and the exit code are added when the
//! command line prints it.

use std::fmt;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::os::{self, Slashed};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a run stopped. Each kind has its own exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Failed,
    /// Bad usage, an unknown pattern or bad answers.
    Usage,
    /// An existing file is in the way.
    Conflict,
    Untrusted,
    Interrupted,
    /// A step's command failed, or an action that may. Unlike after other failures, the files stay.
    CommandFailed,
    /// A dry run cannot go on without the result of a command that it did not run.
    PreviewEnded,
}

impl Kind {
    pub fn exit_code(self) -> u8 {
        match self {
            Self::PreviewEnded => 0,
            Self::Failed | Self::CommandFailed => 1,
            Self::Usage => 2,
            Self::Conflict => 3,
            Self::Untrusted => 4,
            Self::Interrupted => 130,
        }
    }
}

/// Also serves as a warning, which has the same parts.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub kind: Kind,
    pub message: String,
    pub place: Option<Place>,
    pub hints: Vec<String>,
    /// Set when a file operation failed. A script may catch these errors, and no others.
    pub io: Option<io::ErrorKind>,
    /// How many bytes of `message` were put in front by [`Error::context`].
    context_len: usize,
}

impl Error {
    pub fn new(kind: Kind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            place: None,
            hints: Vec::new(),
            io: None,
            context_len: 0,
        }))
    }

    pub fn failed(message: impl Into<String>) -> Self {
        Self::new(Kind::Failed, message)
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(Kind::Usage, message)
    }

    pub fn interrupted() -> Self {
        Self::new(Kind::Interrupted, "interrupted")
    }

    /// A failed file operation: "cannot `verb` `path`: reason".
    pub fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or(&reason);
        let failure = Self::failed(format!("cannot {verb} {}: {reason}", path.slashed()));
        match os::may_be_busy(error) {
            true => failure.hint("check that no other program has it open"),
            false => failure,
        }
        .with_io(error.kind())
    }

    pub fn with_io(mut self, kind: io::ErrorKind) -> Self {
        self.0.io = Some(kind);
        self
    }

    pub fn with_kind(mut self, kind: Kind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Adds a next step.
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hints.push(hint.into());
        self
    }

    /// Adds "did you mean" when one of `known` is close to `word`.
    pub fn guess<S: AsRef<str>>(self, word: &str, known: impl IntoIterator<Item = S>) -> Self {
        match closest(word, known) {
            Some(guess) => self.hint(format!("did you mean `{guess}`?")),
            None => self,
        }
    }

    /// Says where it happened, unless a more exact place is already known.
    pub fn at(mut self, place: Place) -> Self {
        self.0.place.get_or_insert(place);
        self
    }

    /// Says where it happened, in place of what was known.
    pub fn moved_to(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    /// For an error in a text that is no file, so that the caller can say where that came from.
    pub fn without_place(mut self) -> Self {
        self.0.place = None;
        self
    }

    /// Puts what was being done in front of the message.
    pub fn context(mut self, doing: impl fmt::Display) -> Self {
        let context = format!("{doing}: ");
        self.0.message.insert_str(0, &context);
        self.0.context_len += context.len();
        self
    }

    /// The message without what was being done.
    pub fn cause(&self) -> &str {
        &self.0.message[self.0.context_len..]
    }
}

impl std::ops::Deref for Error {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Names the file in the error of a failed file operation.
pub trait IoContext<T> {
    fn cannot(self, verb: &str, path: &Path) -> Result<T>;
}

impl<T> IoContext<T> for io::Result<T> {
    fn cannot(self, verb: &str, path: &Path) -> Result<T> {
        self.map_err(|error| Error::io(verb, path, &error))
    }
}

/// A position in a file, with the line to show.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub file: PathBuf,
    /// Counted from 1; 0 stands for the file as a whole.
    pub line: usize,
    /// The text of that line, without its line ending.
    pub excerpt: String,
    /// The bytes of `excerpt` to underline.
    pub span: Range<usize>,
}

impl Place {
    pub fn file(file: impl Into<PathBuf>) -> Self {
        Self {
            file: file.into(),
            line: 0,
            excerpt: String::new(),
            span: 0..0,
        }
    }

    /// The place of a byte range of `text`. A range that spans lines is cut to the first.
    pub fn span(file: impl Into<PathBuf>, text: &str, span: Range<usize>) -> Self {
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let excerpt = text[line_start..].lines().next().unwrap_or("");
        let within = |at: usize| excerpt.floor_char_boundary(at.max(start) - line_start);
        Self {
            file: file.into(),
            line: text[..start].matches('\n').count() + 1,
            span: within(start)..within(span.end),
            excerpt: excerpt.to_owned(),
        }
    }

    /// The place of a line and a column in characters, both counted from 1.
    pub fn line(file: impl Into<PathBuf>, text: &str, line: usize, column: usize) -> Self {
        let excerpt = text.lines().nth(line.saturating_sub(1)).unwrap_or("");
        let start = excerpt.char_indices().nth(column.saturating_sub(1));
        let start = start.map_or(excerpt.len(), |(at, _)| at);
        Self {
            file: file.into(),
            line: line.max(1),
            excerpt: excerpt.to_owned(),
            span: start..start,
        }
    }
}

/// The known word that `word` is most likely a typo of.
pub fn closest<S: AsRef<str>>(word: &str, known: impl IntoIterator<Item = S>) -> Option<String> {
    let word = word.to_lowercase();
    let length = word.chars().count();
    if length > 200 {
        return None;
    }
    let tolerance = (length / 3).max(1);
    known
        .into_iter()
        .filter_map(|candidate| {
            let lower = candidate.as_ref().to_lowercase();
            let last_part = lower.rsplit('/').next().unwrap_or(&lower);
            let distance = strsim::damerau_levenshtein(&word, &lower)
                .min(strsim::damerau_levenshtein(&word, last_part));
            let abbreviates = length >= 3 && lower.starts_with(&word);
            (distance <= tolerance || abbreviates).then_some((distance, candidate))
        })
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate.as_ref().to_owned())
}

#[cfg(test)]
mod tests {
    use super::{Place, closest};

    #[test]
    fn a_span_becomes_a_line_and_an_underline() {
        let place = Place::span("f", "one\r\ntwö {{x}}\r\nthree", 10..40);
        assert_eq!(place.line, 2);
        assert_eq!(&place.excerpt[place.span], "{{x}}");
        assert_eq!(Place::span("f", "a\n", 99..100).line, 2);
    }

    #[test]
    fn guesses_are_near_or_absent() {
        let known = ["name", "react/component"];
        assert_eq!(closest("nmae", known).as_deref(), Some("name"));
        assert_eq!(
            closest("compnent", known).as_deref(),
            Some("react/component")
        );
        assert_eq!(closest("zebra", known), None);
    }
}
