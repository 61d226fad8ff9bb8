//! The ways to write new text among the entries of a list, the likeliest first. A tree says which
//! of them is right; without one the first is taken.

use super::list::{Joint, List};
use super::new_text::NewText;
use super::request::Addition;
use super::separators::Separators;
use crate::edit::plain::{LineKind, Source};
use crate::edit::splice::Splice;
use crate::syntax::Entry;
use crate::text::lines::{
    indentation, indentation_at, is_blank, line_start, next_line, starts_line,
};

/// A place between the entries of a list.
pub struct Slot<'a> {
    pub source: &'a Source<'a>,
    pub list: &'a List,
    /// How many entries lie above it.
    pub index: usize,
    pub new: &'a NewText,
    /// The kind of the new entry, once it is known.
    pub kind: Option<&'a str>,
}

/// Inserts lines. A file that ends without a newline still does afterwards.
pub fn whole_lines(content: &str, at: usize, block: &str) -> Splice {
    if at == content.len() && !content.is_empty() && !content.ends_with('\n') {
        return Splice::insert(
            at,
            format!("\n{}", block.strip_suffix('\n').unwrap_or(block)),
        );
    }
    Splice::insert(at, block)
}

impl Slot<'_> {
    /// The text's own lines, at the start `at` of a line.
    pub fn as_written(&self, at: usize) -> Vec<Addition> {
        let written = self.new.separator.clone();
        let mut ways = self.separators(&written);
        if let Joint::After(_) = self.list.joint {
            // Only a comma is added to the text: without its semicolon it may be half a statement.
            ways.retain(|(_, own)| *own == written || own == ",");
            ways.insert(0, (None, written));
        }
        let addition = |(above, own): Separators| {
            let block = self.new.with(&own);
            let text = match self
                .above()
                .filter(|_| self.list.has_closer && at > self.list.inside.end)
            {
                // What ends the list is on the last entry's line.
                Some(last) => Splice::insert(last.end, format!("\n{}", block.trim_end())),
                None => whole_lines(self.source.text, at, &block),
            };
            Addition {
                text,
                above: Vec::from_iter(above),
            }
        };
        ways.into_iter().map(addition).collect()
    }

    /// The text laid out like the entries beside it. With `follows`, it goes right below the entry
    /// above rather than right above the one below.
    pub fn laid_out(&self, follows: bool) -> Vec<Addition> {
        let mut additions = Vec::new();
        let ways = self.separators(if self.allows_final_comma() { "," } else { "" });
        for (above, own) in &ways {
            let text = match (self.above(), self.below()) {
                (None, None) => Some(self.only_entry(own)),
                (Some(last), None) => self
                    .on_next_line(last, own)
                    .or_else(|| self.after(last, above.is_some(), own)),
                (last, Some(next)) => last
                    .filter(|_| follows)
                    .and_then(|last| self.on_next_line(last, own))
                    .or_else(|| self.before(next, own)),
            };
            additions.extend(text.map(|text| Addition {
                text,
                above: Vec::from_iter(above.clone()),
            }));
        }
        if self.list.entries.is_empty() && self.list.has_separators() && !self.new.is_multiline() {
            // In Python and Rust, `(a)` is no tuple.
            let text = Splice::insert(self.list.inside.end, self.new.with(","));
            additions.push(Addition::new(text));
        } else if !self.list.entries.is_empty() {
            additions.extend(
                ways.iter()
                    .map(|(above, own)| self.unfolded(above.clone(), own)),
            );
        }
        additions.dedup();
        additions
    }

    pub fn above(&self) -> Option<&Entry> {
        self.list.entries[..self.index].last()
    }

    pub fn below(&self) -> Option<&Entry> {
        self.list.entries.get(self.index)
    }

    /// The space between two entries on one line, as the list has it.
    fn gap(&self) -> &'static str {
        let is_markup =
            self.source.text[self.list.opener.clone()].ends_with('>') && self.list.opener.len() > 2;
        match self.list.entries.as_slice() {
            [first, second, ..] if first.end == second.start => "",
            [_] if is_markup => "",
            _ => " ",
        }
    }

    /// A blank line, if one parts entries like the new one.
    fn blank_line(&self, neighbour: &Entry) -> &'static str {
        if self.list.has_separators() || self.list.kind.is_none() {
            return "";
        }
        let text = self.source.text;
        let pairs = self.list.entries.windows(2);
        let alike = pairs.filter(|pair| pair.iter().all(|it| Some(it.kind.as_str()) == self.kind));
        let gaps: Vec<bool> = alike
            .map(|pair| has_blank_line(text, &pair[0], &pair[1]))
            .collect();
        let is_spaced = match gaps.len() {
            0 => {
                let is_definition = |kind: &str| {
                    ["function", "method", "class", "constructor"]
                        .iter()
                        .any(|it| kind.contains(it))
                };
                let is_long =
                    text[neighbour.code.clone()].contains('\n') && neighbour.name.is_some();
                self.new.is_multiline() && (is_long || self.kind.is_some_and(is_definition))
            }
            _ => {
                gaps.iter().all(|gap| *gap) && (neighbour.name.is_some() || self.new.is_multiline())
            }
        };
        if is_spaced { "\n" } else { "" }
    }

    fn before(&self, next: &Entry, own: &str) -> Option<Splice> {
        let text = self.source.text;
        let start = self.list.start_of(self.source, self.index, self.index == 0);
        let margin = margin_of(text, next);
        if starts_line(text, start) {
            let lines = format!(
                "{margin}{}\n{}",
                self.new.indented(margin, own),
                self.blank_line(next)
            );
            return Some(Splice::insert(line_start(text, start), lines));
        }
        self.fits_on_line()
            .then(|| Splice::insert(start, self.new.inline(margin, own) + self.gap()))
    }

    /// Nothing if more of the list is on the last line of `last`.
    fn on_next_line(&self, last: &Entry, own: &str) -> Option<Splice> {
        let text = self.source.text;
        let at = next_line(text, last.tail);
        let is_beside_opener = line_start(text, last.head) < self.list.opener.end;
        let is_free = match self.below() {
            Some(next) => at <= next.start,
            None if self.list.has_closer => at <= self.list.inside.end,
            None => starts_line(text, last.head) && is_blank(&text[last.tail..at]),
        };
        let mut margin = margin_of(text, last).to_owned();
        if is_beside_opener {
            margin.push_str(self.indent_step());
        }
        let lines = format!(
            "{}{margin}{}\n",
            self.blank_line(last),
            self.new.indented(&margin, own)
        );
        is_free.then(|| whole_lines(text, at, &lines))
    }

    /// On the last line of `last`, or on one that what ends the list moves to.
    fn after(&self, last: &Entry, gains_separator: bool, own: &str) -> Option<Splice> {
        let text = self.source.text;
        let margin = indentation_at(text, last.head);
        let is_stacked = starts_line(text, last.head)
            && (self.list.entries.len() > 1 || !self.list.has_separators());
        let space = if is_stacked {
            format!("\n{margin}")
        } else {
            self.gap().to_owned()
        };
        let is_bare = gains_separator && self.new.separator != ";";
        let item = self.new.inline(margin, if is_bare { "" } else { own });
        let at = if gains_separator { last.end } else { last.tail };
        (is_stacked || self.fits_on_line()).then(|| Splice::insert(at, space + item.as_str()))
    }

    /// Whether the text may share a line with its neighbours.
    fn fits_on_line(&self) -> bool {
        !matches!(self.list.joint, Joint::After(_)) || !self.new.is_multiline()
    }

    /// Breaks a block of one line into several.
    fn unfolded(&self, separator: Option<Splice>, own: &str) -> Addition {
        let (text, list) = (self.source.text, self.list);
        let margin = indentation_at(text, list.opener.start);
        let inner = format!("{margin}{}", self.indent_step());
        let gap = |from: usize, to: usize| {
            if is_blank(&text[from..to.max(from)]) {
                from..to.max(from)
            } else {
                from..from
            }
        };
        let first = gap(list.inside.start, list.entries[0].start);
        let opening = (self.index > 0).then(|| Splice::replace(first, format!("\n{inner}")));
        let from = self.above().map_or(list.inside.start, |entry| entry.tail);
        let (to, end) = match self.below() {
            Some(next) => (next.start, format!("\n{inner}")),
            None if list.has_closer => (list.inside.end, format!("\n{margin}")),
            None => (from, String::new()),
        };
        Addition {
            text: Splice::replace(
                gap(from, to),
                format!("\n{inner}{}{end}", self.new.indented(&inner, own)),
            ),
            above: opening.into_iter().chain(separator).collect(),
        }
    }

    fn only_entry(&self, own: &str) -> Splice {
        let (text, list, new) = (self.source.text, self.list, self.new);
        let margin = indentation_at(text, list.opener.start);
        let inner = format!("{margin}{}", self.indent_step());
        let line = format!("{inner}{}\n", new.indented(&inner, own));
        let (opener, inside) = (&text[list.opener.clone()], list.inside.clone());
        if !list.has_closer && !list.has_separators() {
            return whole_lines(text, next_line(text, inside.end), &line);
        } else if starts_line(text, inside.end) && next_line(text, list.opener.start) <= inside.end
        {
            return Splice::insert(line_start(text, inside.end), line);
        } else if list.joint == Joint::Space && !opener.ends_with(['(', '[', '{']) {
            return Splice::insert(inside.start, format!(" {}", new.inline(margin, "")));
        }
        let is_elements_text =
            opener.len() > 2 && opener.ends_with('>') && !new.code.starts_with(['<', '{']);
        let is_block = matches!(list.joint, Joint::After(_)) && !is_elements_text;
        let kept = text[inside.clone()].trim_matches([' ', '\t', ';']);
        if is_block || new.is_multiline() || !new.rest.is_empty() {
            let space = if kept.is_empty() { "" } else { " " };
            return Splice::replace(inside, format!("{space}{kept}\n{line}{margin}"));
        } else if !kept.is_empty() {
            return Splice::insert(inside.end, new.with(""));
        }
        let is_padded = opener == "{"
            && self
                .source
                .syntax
                .is_none_or(|it| it.language().pads_braces);
        let space = if is_padded { " " } else { "" };
        Splice::replace(inside, format!("{space}{}{space}", new.with("")))
    }

    /// The indentation of the first line of code that has any.
    fn indent_step(&self) -> &str {
        let source = self.source;
        let mut lines = source.lines.iter();
        match (
            lines.find(|line| line.indent > 0 && line.kind == LineKind::Code && !line.is_quoted),
            source.syntax,
        ) {
            (Some(line), _) => indentation(&source.text[line.start..]),
            (None, Some(syntax)) => syntax.language().indent,
            (None, None) if source.notation.has_keys => "  ",
            (None, None) => "    ",
        }
    }
}

/// Whether a blank line lies between two entries that follow each other.
pub fn has_blank_line(text: &str, above: &Entry, below: &Entry) -> bool {
    let lines: Vec<&str> = text[above.tail.min(below.start)..below.start]
        .split('\n')
        .collect();
    lines.len() > 2 && lines[1..lines.len() - 1].iter().any(|line| is_blank(line))
}

/// A label on a line of its own may stand further out than its statement.
fn margin_of<'a>(text: &'a str, entry: &Entry) -> &'a str {
    let below = next_line(text, entry.head);
    let has_label = entry.kind == "labeled_statement" && text[..below].trim_end().ends_with(':');
    indentation_at(text, if has_label { below } else { entry.head })
}
