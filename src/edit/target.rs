//! A file that is being edited. It keeps its tree and what earlier injections have learnt, so that
//! a batch does not read the whole file again for each of its edits.

use std::cell::{OnceCell, RefCell};
use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::import::Repeats;
use super::inject::Shortcuts;
use super::plain::Notation;
use super::search::Search;
use super::splice::{self, Splice};
use crate::error::{Error, Place, Result};
use crate::syntax::Syntax;
use crate::text::lines::{line_start, next_line};
use crate::text::with_line_ending;

/// How many anchors are kept.
const REMEMBERED: usize = 16;
/// How many bytes on each side of a change are looked at again.
const NEAR: usize = 400;

pub struct Target {
    file: PathBuf,
    notation: Notation,
    /// With line feeds in place of carriage returns if `ends_lines_with_returns`.
    text: String,
    ends_lines_with_returns: bool,
    ending: &'static str,
    /// The tree of this text or of an earlier one.
    syntax: RefCell<Option<Rc<Syntax>>>,
    /// The start of each line that the file has or had.
    line_starts: OnceCell<HashSet<String>>,
    /// Anchors of one line that were looked for, and where each first is.
    anchors: RefCell<Vec<(String, usize)>>,
    pub(super) shortcuts: Shortcuts,
    pub(super) repeats: Repeats,
    /// How many merges in a row had to read the whole file.
    pub(super) slow_merges: usize,
    /// The lines that have changed, as they became.
    written: Vec<String>,
}

impl Target {
    pub fn new(file: &Path, mut text: String) -> Self {
        let ends_lines_with_returns = splice::ends_lines_with_returns(&text);
        if ends_lines_with_returns {
            text = text.replace('\r', "\n");
        }
        Self {
            file: file.to_owned(),
            notation: Notation::of(file),
            ending: splice::line_ending(&text),
            text,
            ends_lines_with_returns,
            syntax: RefCell::default(),
            line_starts: OnceCell::new(),
            anchors: RefCell::default(),
            shortcuts: Shortcuts::default(),
            repeats: Repeats::default(),
            slow_merges: 0,
            written: Vec::new(),
        }
    }

    /// The file's text as it is to be saved.
    pub fn to_text(&self) -> String {
        match self.ends_lines_with_returns {
            true => self.text.replace('\n', "\r"),
            false => self.text.clone(),
        }
    }

    /// Takes another version of [`Self::to_text`].
    pub fn set_text(&mut self, text: String) {
        if self.ends_lines_with_returns || splice::ends_lines_with_returns(&text) {
            *self = Self::new(&self.file, text);
            self.written = self.text.lines().map(str::to_owned).collect();
        } else if let Some(change) = Splice::between(&self.text, &text) {
            match self
                .shortcuts
                .adopt(&self.file, &change, [&self.text, &text])
            {
                Some((shortcut, entry)) => {
                    let changed = self.replace(entry.range.clone(), &entry.text);
                    self.repeats.note_code(&entry);
                    self.shortcuts.put_back(shortcut);
                    self.note_unread(changed);
                }
                None => self.change(&change.aligned(&self.text, &text)),
            }
            self.ending = splice::line_ending(&self.text);
        }
    }

    /// False once a run of merges is better served by keeping the file open as data.
    pub fn suits_merges(&self) -> bool {
        self.slow_merges < 4
    }

    pub fn file(&self) -> &Path {
        &self.file
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The lines that have changed since the last call. It is empty if the text has not.
    pub fn take_written(&mut self) -> Vec<String> {
        std::mem::take(&mut self.written)
    }

    pub(super) fn notation(&self) -> Notation {
        self.notation
    }

    pub(super) fn ending(&self) -> &'static str {
        self.ending
    }

    /// Nothing if the file has no grammar.
    pub(super) fn syntax(&self) -> Result<Option<Rc<Syntax>>> {
        let mut known = self.syntax.borrow_mut();
        *known = match known.take() {
            Some(syntax) if syntax.text() == self.text => Some(syntax),
            Some(earlier) => Some(Rc::new(earlier.reparse(self.text.clone())?)),
            None => Syntax::parse(&self.file, &self.text)?.map(Rc::new),
        };
        Ok(known.clone())
    }

    /// The first match.
    pub(super) fn find(&self, search: &Search) -> Option<Range<usize>> {
        let needle = match search {
            Search::Text(needle) if !needle.contains(['\n', '\r']) => needle,
            _ => return search.first(&self.text).map(|found| found.range),
        };
        let mut anchors = self.anchors.borrow_mut();
        if let Some((_, at)) = anchors.iter().find(|(known, _)| known == needle) {
            return Some(*at..at + needle.len());
        }
        let found = search.first(&self.text)?.range;
        anchors.insert(0, (needle.clone(), found.start));
        anchors.truncate(REMEMBERED);
        Some(found)
    }

    /// False if no line of the file is `line`, whatever its indentation, separator or comment.
    pub(super) fn may_have_line(&self, line: &str) -> bool {
        let starts = || {
            self.text
                .lines()
                .map(|it| start_of(it).to_owned())
                .collect()
        };
        self.line_starts
            .get_or_init(starts)
            .contains(start_of(line))
    }

    pub(super) fn error_at(&self, range: Range<usize>, message: impl Into<String>) -> Error {
        Error::failed(message).at(Place::span(&self.file, &self.text, range))
    }

    /// Makes the change, in the file's line endings.
    pub(super) fn apply(&mut self, splice: &Splice) {
        self.replace(
            splice.range.clone(),
            &with_line_ending(&splice.text, self.ending),
        );
    }

    /// Makes a change that has its line endings, and that no shortcut knows of.
    pub(super) fn change(&mut self, splice: &Splice) {
        let changed = self.replace(splice.range.clone(), &splice.text);
        self.note_unread(changed);
    }

    /// Tells the shortcuts that these bytes are new.
    pub(super) fn note_unread(&mut self, changed: Range<usize>) {
        self.shortcuts.note_unread(&self.file, &self.text, changed);
    }

    /// Gives the bytes of the lines that have changed.
    fn replace(&mut self, range: Range<usize>, text: &str) -> Range<usize> {
        let Range { start, end } = range;
        let from = line_start(&self.text, start);
        let is_whole_lines = start == end && start == from && text.ends_with('\n');
        let to = if is_whole_lines {
            from
        } else {
            next_line(&self.text, end)
        };
        self.text.replace_range(start..end, text);
        let changed = from..to - (end - start) + text.len();
        // In a long line, only what is near the change can be new.
        let near = self
            .text
            .floor_char_boundary(start.saturating_sub(NEAR).max(from))
            ..self
                .text
                .ceil_char_boundary((start + text.len() + NEAR).min(changed.end));
        self.anchors.get_mut().retain_mut(|(needle, at)| {
            if *at + needle.len() <= start {
                return true;
            } else if *at < end
                || needle.len() > NEAR
                || self.text[near.clone()].contains(needle.as_str())
            {
                return false;
            }
            *at = *at - (end - start) + text.len();
            true
        });
        if let Some(starts) = self.line_starts.get_mut() {
            starts.extend(self.text[changed].lines().map(|it| start_of(it).to_owned()));
        }
        self.slow_merges = 0;
        self.shortcuts.follow(&range, text.len());
        self.repeats.follow(&range, text.len());
        self.written
            .extend(self.text[near.clone()].split('\n').map(str::to_owned));
        near
    }
}

/// A line up to where a comment may start, without its indentation and separator.
fn start_of(line: &str) -> &str {
    let line = line.trim_start();
    let marks = [" //", "\t//", ";//", ",//", " /*", " #", "\t#", " --"];
    let end = marks.iter().filter_map(|mark| line.find(mark)).min();
    line[..end.unwrap_or(line.len())]
        .trim_end_matches(|c: char| c.is_whitespace() || ",;\\".contains(c))
}
