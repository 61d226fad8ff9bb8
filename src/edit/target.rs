//! A file that text is injected into. It remembers what it has scanned, so that a batch of
//! injections reads the file once and then only the lines that it adds.

use std::cell::{OnceCell, RefCell};
use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::known_list::KnownList;
use super::scan::{Family, Language, Line, Source, scan_lines, scan_part};
use super::search::Search;
use super::splice::{self, Splice, line_start, next_line};
use crate::error::{Error, Place};
use crate::text::with_line_ending;

/// How many anchors, and how many lists, are kept.
const REMEMBERED: usize = 16;

pub struct Target {
    file: PathBuf,
    language: Language,
    /// With line feeds in place of carriage returns if `ends_lines_with_returns`.
    text: String,
    ends_lines_with_returns: bool,
    ending: &'static str,
    lines: OnceCell<Vec<Line>>,
    /// The start of each line that the file has or had.
    line_starts: OnceCell<HashSet<String>>,
    /// Anchors of one line that were looked for, and where each first is.
    anchors: RefCell<Vec<(String, usize)>>,
    lists: RefCell<Vec<KnownList>>,
}

impl Target {
    pub fn new(file: &Path, mut text: String) -> Self {
        let ends_lines_with_returns = splice::ends_lines_with_returns(&text);
        if ends_lines_with_returns {
            text = text.replace('\r', "\n");
        }
        Self {
            file: file.to_owned(),
            language: Language::of(file),
            ending: splice::line_ending(&text),
            text,
            ends_lines_with_returns,
            lines: OnceCell::new(),
            line_starts: OnceCell::new(),
            anchors: RefCell::default(),
            lists: RefCell::default(),
        }
    }

    /// The file's text as it is to be saved.
    pub fn to_text(&self) -> String {
        self.as_saved(&self.text)
    }

    /// `text` from [`Self::text`] in the file's own line endings.
    pub(super) fn as_saved(&self, text: &str) -> String {
        match self.ends_lines_with_returns {
            true => text.replace('\n', "\r"),
            false => text.to_owned(),
        }
    }

    pub fn file(&self) -> &Path {
        &self.file
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn language(&self) -> Language {
        self.language
    }

    pub(super) fn ending(&self) -> &'static str {
        self.ending
    }

    pub(super) fn source(&self) -> Source<'_> {
        Source {
            text: &self.text,
            lines: self
                .lines
                .get_or_init(|| scan_lines(&self.text, self.language)),
            language: self.language,
        }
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

    /// The list with this id that the byte `anchor` belongs to.
    pub(super) fn take_list(&self, id: &str, anchor: usize) -> Option<KnownList> {
        let mut lists = self.lists.borrow_mut();
        let is_it = |list: &KnownList| {
            list.id == id && (list.range.start..=list.range.end).contains(&anchor)
        };
        let index = lists.iter().position(is_it)?;
        Some(lists.remove(index))
    }

    /// `list` has to describe the file as it is after the last change.
    pub(super) fn remember(&mut self, list: KnownList) {
        // Without its lines, the file may read differently than it did.
        if self.lines.get().is_some() {
            self.lists.get_mut().insert(0, list);
            self.lists.get_mut().truncate(REMEMBERED);
        }
    }

    /// The length of `line` once it is in the file, with its line ending.
    pub(super) fn length_of(&self, line: &str) -> usize {
        line.trim_end_matches('\n').len() + self.ending.len()
    }

    /// False if no line of the file is `line`, whatever its indentation, separator or comment.
    pub(super) fn may_have_line(&self, line: &str) -> bool {
        let starts = || self.text.lines().map(start_of).collect();
        self.line_starts
            .get_or_init(starts)
            .contains(&start_of(line))
    }

    pub(super) fn error_at(&self, range: Range<usize>, message: impl Into<String>) -> Error {
        Error::failed(message).at(Place::span(&self.file, &self.text, range))
    }

    /// Makes the change, in the file's line endings, and gives the range of the new text.
    pub(super) fn apply(&mut self, splice: &Splice) -> Range<usize> {
        let text = with_line_ending(&splice.text, self.ending);
        let Range { start, end } = splice.range;
        let is_whole_lines = start == end && text.ends_with('\n');
        let from = line_start(&self.text, start);
        let to = match is_whole_lines && start == from {
            true => from,
            false => next_line(&self.text, end),
        };
        self.text.replace_range(start..end, &text);
        let changed = from..to - (end - start) + text.len();
        self.anchors.get_mut().retain_mut(|(needle, at)| {
            if *at + needle.len() <= start {
                return true;
            } else if *at < end || self.text[changed.clone()].contains(needle.as_str()) {
                return false;
            }
            *at = *at - (end - start) + text.len();
            true
        });
        if let Some(starts) = self.line_starts.get_mut() {
            starts.extend(self.text[changed.clone()].lines().map(start_of));
        }
        if self.rescan(from..to, changed).is_none() {
            self.lines.take();
            self.lists.get_mut().clear();
        }
        self.lists
            .get_mut()
            .retain_mut(|list| list.survives(&splice.range, text.len()));
        start..start + text.len()
    }

    /// Scans only the lines that changed. Nothing if the change may alter how others are read.
    fn rescan(&mut self, old: Range<usize>, new: Range<usize>) -> Option<()> {
        let lines = self.lines.get_mut()?;
        let first = lines.partition_point(|line| line.start < old.start);
        let end = lines.partition_point(|line| line.start < old.end);
        let depth_at = |index: usize| match lines.get(index) {
            Some(line) => (!line.is_quoted).then_some(line.depth),
            None => lines
                .last()
                .filter(|last| !last.is_broken)
                .map(|last| last.depth_after),
        };
        let (depth, depth_after) = (depth_at(first)?, depth_at(end)?);
        let (mut added, scanned) = scan_part(&self.text, new.clone(), self.language);
        let text = &self.text[new.clone()];
        let family = self.language.family;
        // What these mean depends on the lines above.
        let needs_context = (family == Family::Yaml && first > 0 && lines[first - 1].is_quoted)
            || (family == Family::Yaml && self.text[..new.start].trim_end().ends_with(['|', '>']))
            || (matches!(family, Family::C | Family::CSharp) && text.contains("#e"))
            || (self.language.has_stray_brackets() && depth > 0 && text.contains([')', ']', '}']));
        let is_balanced = depth == depth_after
            && added.last()?.depth_after == 0
            && lines[first..end]
                .iter()
                .all(|line| line.least_depth >= depth)
            && !added
                .iter()
                .chain(&lines[first..end])
                .any(|line| line.is_broken);
        if needs_context || !is_balanced || scanned != new.end {
            return None;
        }
        for line in &mut added {
            line.depth += depth;
            line.depth_after += depth;
            line.least_depth += depth;
        }
        for line in &mut lines[end..] {
            line.start = line.start - old.end + new.end;
        }
        lines.splice(first..end, added);
        Some(())
    }
}

/// A line up to where a comment may start, without its indentation and separator.
fn start_of(line: &str) -> String {
    let line = line.trim_start();
    let marks = [" //", "\t//", ";//", ",//", " /*", " #", "\t#", " --"];
    let end = marks.iter().filter_map(|mark| line.find(mark)).min();
    let code = &line[..end.unwrap_or(line.len())];
    code.trim_end_matches(|c: char| c.is_whitespace() || ",;\\".contains(c))
        .to_owned()
}
