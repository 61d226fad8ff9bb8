//! What a step asks for, and the change that answers it.

use std::ops::Range;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::shortcut::Lesson;
use crate::edit::splice::Splice;
use crate::error::Error;
use crate::text::with_line_ending;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor<'a> {
    Before(&'a str),
    After(&'a str),
    /// Below all that has to come first, such as a `#!` line.
    Start,
    End,
    /// The text becomes this line, counted from 1.
    Line(usize),
    /// Replaces what lies between two markers.
    Between(&'a str, &'a str),
    /// The text becomes an entry of the list or block that this opens or heads.
    Into(&'a str),
}

/// Which match of an anchor is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Which {
    #[default]
    First,
    Last,
    /// The first of those that are nested least deeply.
    Outermost,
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
    pub which: Which,
    /// What parts the items of a list that no grammar describes.
    pub separator: Option<&'a str>,
    /// Whether text that the file's grammar rejects is refused.
    pub check_syntax: bool,
}

pub enum Change {
    /// The text is empty, or all that it defines is defined otherwise.
    Nothing,
    AlreadyThere(Range<usize>),
    Add(Addition),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Addition {
    pub text: Splice,
    /// What has to change above the text, such as a comma after the entry there.
    pub above: Vec<Splice>,
}

impl Addition {
    pub fn new(text: Splice) -> Self {
        Self {
            text,
            above: Vec::new(),
        }
    }

    /// In the order of the file.
    pub fn splices(&self) -> impl DoubleEndedIterator<Item = &Splice> {
        self.above.iter().chain([&self.text])
    }

    /// Where the text is once it has been added.
    pub fn range(&self, ending: &str) -> Range<usize> {
        let length = |splice: &Splice| with_line_ending(&splice.text, ending).len();
        let above = self.above.iter();
        let start = above.fold(self.text.range.start, |at, it| {
            at + length(it) - it.range.len()
        });
        start..start + length(&self.text)
    }
}

impl Change {
    pub fn add(text: Splice) -> Self {
        Self::Add(Addition::new(text))
    }
}

pub struct Placement {
    pub change: Change,
    pub warning: Option<Error>,
    /// What the next injection of a batch may take from this one.
    pub lesson: Option<Lesson>,
}

impl Placement {
    /// Where the file grows, and by how many bytes.
    pub fn shifts(&self, ending: &str) -> Vec<(usize, usize)> {
        let Change::Add(addition) = &self.change else {
            return Vec::new();
        };
        let growth = |splice: &Splice| {
            let length = with_line_ending(&splice.text, ending).len();
            (splice.range.end, length.saturating_sub(splice.range.len()))
        };
        addition.splices().map(growth).collect()
    }
}

impl From<Change> for Placement {
    fn from(change: Change) -> Self {
        Self {
            change,
            warning: None,
            lesson: None,
        }
    }
}
