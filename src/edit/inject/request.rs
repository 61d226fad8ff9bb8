//! What a step asks for, and the change that answers it.

use std::ops::Range;

use crate::edit::known_list::KnownList;
use crate::edit::splice::Splice;
use crate::error::Error;
use crate::text::with_line_ending;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor<'a> {
    /// The first match.
    Before(&'a str),
    After(&'a str),
    /// Below all that has to come first, such as a `#!` line.
    Start,
    End,
    /// The text becomes this line, counted from 1.
    Line(usize),
    /// Replaces what lies between two markers.
    Between(&'a str, &'a str),
    /// The text becomes an item of the bracketed list that this opens.
    Into(&'a str),
}

#[derive(Clone, Copy, Debug)]
pub struct Inject<'a> {
    pub anchor: Anchor<'a>,
    /// The anchor and `skip_if` are regular expressions.
    pub regex: bool,
    /// Right beside the anchor rather than on lines of its own.
    pub inline: bool,
    /// Take the indentation of the anchor's line.
    pub indent: bool,
    pub sorted: bool,
    pub skip_if: Option<&'a str>,
}

pub enum Change {
    /// The text is empty.
    Nothing,
    AlreadyThere(Range<usize>),
    Add {
        text: Splice,
        /// The comma that the entry above needs now. It lies before `text`.
        separator: Option<Splice>,
    },
}

impl Change {
    pub fn add(text: Splice) -> Self {
        Self::Add {
            text,
            separator: None,
        }
    }
}

pub struct Placement {
    pub change: Change,
    pub warning: Option<Error>,
    /// The list as it is after the change.
    pub list: Option<KnownList>,
}

impl Placement {
    /// Where the file grows, and by how many bytes.
    pub fn shifts(&self, ending: &str) -> Vec<(usize, usize)> {
        let Change::Add { text, separator } = &self.change else {
            return Vec::new();
        };
        let growth = |splice: &Splice| {
            let length = with_line_ending(&splice.text, ending).len();
            (splice.range.end, length.saturating_sub(splice.range.len()))
        };
        separator.iter().chain([text]).map(growth).collect()
    }
}

impl From<Change> for Placement {
    fn from(change: Change) -> Self {
        Self {
            change,
            warning: None,
            list: None,
        }
    }
}
