//! Where lines belong among their neighbours, in alphabetical order.

use std::ops::Range;

use super::edges::Landing;
use super::item::{Item, sort_key, sort_key_of};
use super::layout::{Slot, has_blank_line};
use super::list::{Joint, List};
use super::new_text::NewText;
use super::request::Addition;
use super::section::{Section, Side};
use super::trial::Trial;
use crate::edit::plain::{LineKind, Notation, Source, first_word};
use crate::edit::splice::Splice;
use crate::edit::target::Target;
use crate::error::{Error, Result};
use crate::syntax::{Entry, Rank};
use crate::text::lines::{indentation_at, is_blank, line_start, next_line, starts_line};

/// The addition, and the entries that the text was sorted among.
type Sorted = Option<(Addition, Vec<Entry>)>;

/// What is to be sorted into which entries.
struct Sorting<'a> {
    source: &'a Source<'a>,
    list: &'a List,
    /// The entries that count.
    range: Range<usize>,
    origin: usize,
    side: Side,
    block: &'a str,
    item: &'a Item,
}

/// Nothing if the list has no entry of the text's kind.
pub fn place(target: &Target, section: &Section, landing: Option<&Landing>) -> Result<Sorted> {
    let (source, new, side) = (section.source, section.new, section.side);
    let mut lines = section.lines.clone();
    match side {
        Side::Above => lines.end = section.origin,
        Side::Below => lines.start = section.origin,
        Side::Both => {}
    }
    let unsortable = |range: Range<usize>| {
        let line = range.start..range.end.min(next_line(source.text, range.start));
        let error = target.error_at(
            line,
            "the text cannot be sorted: pat cannot tell where this entry ends",
        );
        error.hint("correct its brackets, or leave out `sorted`")
    };
    if let Some(Landing {
        list,
        at,
        block,
        items,
        ..
    }) = landing
    {
        let bytes = if section.has_marker() {
            section.bytes()
        } else {
            0..source.text.len() + 1
        };
        let from = list.index_at(if side == Side::Below {
            *at
        } else {
            bytes.start
        });
        let to = list.index_at(if side == Side::Above { *at } else { bytes.end });
        let sorting = Sorting {
            source,
            list,
            range: from..to.max(from),
            origin: *at,
            side,
            block,
            item: &items[0],
        };
        return sorting.place(&unsortable);
    }
    let origin = source.offset(section.origin);
    if !source.is_quoted(section.origin) && new.next_code(0).is_some() {
        return among_lines(source, new, lines, origin, side, &unsortable);
    }

    // A comment is sorted among comments, and a line among those of one long comment or string.
    let is_listed = |at: &usize| {
        source.is_quoted(section.origin)
            || (source.kind(*at) == LineKind::Comment
                && !source.is_quoted(*at)
                && !source.is_quoted(at + 1))
    };
    let above = (lines.start..section.origin)
        .rev()
        .take_while(is_listed)
        .count();
    let below = (section.origin..lines.end).take_while(is_listed).count();
    let start = source.offset(section.origin - above);
    let old = Source::plain(
        &source.text[start..source.offset(section.origin + below)],
        Notation::TEXT,
    );
    let new = Source::plain(new.text, Notation::TEXT);
    let unsortable = |range: Range<usize>| unsortable(start + range.start..start + range.end);
    let sorted = among_lines(
        &old,
        &new,
        0..old.lines.len(),
        origin - start,
        side,
        &unsortable,
    )?;
    let moved = |Addition { text, .. }| Splice::insert(start + text.range.start, text.text);
    Ok(sorted.map(|(addition, _)| (Addition::new(moved(addition)), Vec::new())))
}

/// Sorts by the plain reader's entries, and copies their separators.
fn among_lines(
    source: &Source,
    new: &Source,
    lines: Range<usize>,
    origin: usize,
    side: Side,
    unsortable: &dyn Fn(Range<usize>) -> Error,
) -> Result<Sorted> {
    let text = source.text;
    let written = NewText::as_written(new.text, new.notation);
    let is_continued = written.separator.ends_with('\\');
    let own = new.entries(0..new.lines.len(), is_continued);
    if own.is_empty() || own.iter().any(|entry| entry.is_broken) {
        let error = Error::failed("the text cannot be sorted: it is not a whole entry");
        return Err(error.hint("close its brackets, or leave out `sorted`"));
    }
    let mut entries = source.entries(lines.clone(), is_continued);
    let ending = |entry: &Entry| text[entry.code.end..entry.end].trim();
    let has_commas = source.depth(source.index_of(origin)) > 0
        && written.separator != ";"
        && (written.separator == ","
            || source.notation.has_keys
            || entries.iter().any(|it| ending(it) == ","));
    let is_chain = written.code.trim_start().starts_with(['.', '|'])
        && !new.notation.is_prose()
        && written.separator != ";"
        && !written.code.ends_with('}');
    // A semicolon ends a chain of calls, and the constants of an enum.
    let mut closer = None;
    if let Some(last) = entries
        .iter()
        .position(|it| (has_commas || is_chain) && ending(it) == ";" && it.tail >= origin)
    {
        entries.truncate(last + 1);
        entries[last].end = entries[last].code.end;
        closer = Some(entries[last].end);
    }
    let list = List {
        kind: None,
        opener: origin..origin,
        inside: source.offset(lines.start)..closer.unwrap_or(source.offset(lines.end)),
        has_closer: closer.is_some(),
        joint: match (is_continued, has_commas) {
            (true, _) => Joint::Between(" \\".to_owned()),
            (false, true) => Joint::Between(",".to_owned()),
            (false, false) => Joint::After(String::new()),
        },
        entries,
    };
    let item = &Item::all_of(new, &own)[0];
    Sorting {
        source,
        list: &list,
        range: 0..list.entries.len(),
        origin,
        side,
        block: new.text,
        item,
    }
    .place(unsortable)
}

impl Sorting<'_> {
    fn place(&self, unsortable: &dyn Fn(Range<usize>) -> Error) -> Result<Sorted> {
        let (source, text, entries) = (self.source, self.source.text, &self.list.entries);
        let run = self.neighbours();
        if let Some(broken) = entries[run.clone()].iter().find(|entry| entry.is_broken) {
            return Err(unsortable(broken.head..broken.end));
        }
        let peers = self.peers(run.clone());
        let own_key = sort_key(&self.item.label, self.item.has_name);
        let next = peers
            .iter()
            .find(|at| self.item.rank != Rank::Last && sort_key_of(text, &entries[**at]) > own_key);
        let last = match self.item.rank {
            Rank::Last if self.list.kind.is_none() => run.clone().last(),
            // The anchor's own entry must not be split.
            _ => peers.last().copied().or_else(|| {
                run.clone()
                    .find(|at| self.side == Side::Both && entries[*at].tail >= self.origin)
            }),
        };
        let mut at = match (next, last) {
            (Some(next), _) => {
                line_start(text, self.list.start_of(source, *next, *next == run.start))
            }
            (None, Some(last)) => next_line(text, entries[last].tail),
            (None, None) => return Ok(None),
        };
        while let Some(above) = entries[..self.list.index_at(at)]
            .last()
            .filter(|it| it.falls_through)
        {
            at = line_start(text, above.start);
        }
        if self.side == Side::Below {
            at = at.max(self.origin);
        }
        let new = NewText::as_written(&facing(self.block, next.is_some()), source.notation);
        let index = self.list.index_at(at);
        let additions = Slot {
            source,
            list: self.list,
            index,
            new: &new,
            kind: Some(&self.item.kind),
        }
        .as_written(at);
        let addition = match source.syntax.filter(|_| self.list.kind.is_some()) {
            Some(syntax) => Trial::first_that_fits(syntax, self.list, index, additions)?
                .map(|(addition, _)| addition),
            None => additions.into_iter().next(),
        };
        let neighbour = &entries[next.copied().or(last).unwrap_or_default()];
        let addition = addition.ok_or_else(|| unsortable(neighbour.head..neighbour.end))?;
        Ok(Some((
            addition,
            peers.iter().map(|at| entries[*at].clone()).collect(),
        )))
    }

    /// The entries next to the origin, as far as a blank line. If blank lines part every entry from
    /// the next, as they do functions, they do not end the list.
    fn neighbours(&self) -> Range<usize> {
        let (entries, all) = (&self.list.entries, self.range.clone());
        if all.is_empty() {
            return all;
        }
        let nearest = match self.side {
            Side::Below => all.start,
            Side::Above | Side::Both => entries
                .partition_point(|it| it.tail < self.origin)
                .clamp(all.start, all.end - 1),
        };
        let touches_next =
            |at: &usize| !has_blank_line(self.source.text, &entries[*at], &entries[at + 1]);
        let above = (all.start..nearest).rev().take_while(touches_next).count();
        let below = (nearest..all.end - 1).take_while(touches_next).count();
        let is_spaced = [self.block.lines().next(), self.block.lines().last()]
            .into_iter()
            .flatten()
            .any(is_blank);
        let is_member =
            self.list.kind.is_some() && self.item.has_name && !self.list.has_separators();
        let is_alone = above + below == 0 || is_member;
        match is_spaced || (self.item.code.contains('\n') && is_alone) {
            true => all,
            false => nearest - above..nearest + below + 1,
        }
    }

    /// Those of `run` that the text is sorted among.
    fn peers(&self, run: Range<usize>) -> Vec<usize> {
        let (text, entries, item) = (self.source.text, &self.list.entries, self.item);
        let is_parsed = self.list.kind.is_some();
        let indent = |at: usize| indentation_at(text, entries[at].head).len();
        let least = run.clone().map(indent).min();
        // Nothing goes below what ends the block, such as `private`.
        let is_open = |at: &usize| {
            !is_parsed
                || self.side != Side::Below
                || entries[*at].rank <= item.rank.max(Rank::Ordinary)
        };
        let of = |is_like: &dyn Fn(&Entry) -> bool| -> Vec<usize> {
            let is_peer = |at: &usize| {
                let entry = &entries[*at];
                let is_level = is_parsed
                    || Some(indent(*at)) == least
                    || self.source.depth(self.source.index_of(entry.head)) > 0;
                entry.rank == item.rank
                    && !entry.is_conditional
                    && starts_line(text, entry.head)
                    && is_level
                    && is_like(entry)
            };
            run.clone().take_while(is_open).filter(is_peer).collect()
        };
        let alike =
            of(&|entry| entry.kind == item.kind || (is_parsed && self.list.has_separators()));
        // Past a blank line there may as well be other code.
        let gap = match self.side {
            Side::Above => entries[run.clone()]
                .last()
                .map(|it| next_line(text, it.tail)..self.origin),
            Side::Below => entries[run.clone()]
                .first()
                .map(|it| self.origin..line_start(text, it.start)),
            Side::Both => None,
        };
        let is_apart = gap.is_some_and(|gap| !gap.is_empty()) && !self.source.notation.is_prose();
        let looks_alike = |at: &usize| {
            looks_alike(
                &text[entries[*at].code.start..entries[*at].end],
                item.text.trim(),
            )
        };
        if is_apart && !(is_parsed && item.has_name) && !alike.iter().any(looks_alike) {
            Vec::new()
        } else if alike.is_empty() && item.has_name && !is_apart && item.rank == Rank::Ordinary {
            of(&|entry| entry.name.is_some())
        } else {
            alike
        }
    }
}

/// Whether two entries start with the same word, or have the same first and last punctuation.
fn looks_alike(a: &str, b: &str) -> bool {
    let shape = |code: &str| {
        let is_mark = |c: &char| c.is_ascii_punctuation() && !"_-,".contains(*c);
        (code.chars().find(is_mark), code.chars().rfind(is_mark))
    };
    (!first_word(a).is_empty() && first_word(a) == first_word(b)) || shape(a) == shape(b)
}

/// The text with the blank lines at one of its ends on the side that faces its neighbour.
fn facing(block: &str, is_below: bool) -> String {
    let mut lines: Vec<&str> = block.split_inclusive('\n').collect();
    let leading = lines.iter().take_while(|line| is_blank(line)).count();
    let trailing = lines.iter().rev().take_while(|line| is_blank(line)).count();
    match is_below {
        false if leading == 0 => lines.rotate_right(trailing),
        true if trailing == 0 => lines.rotate_left(leading),
        _ => {}
    }
    lines.concat()
}
