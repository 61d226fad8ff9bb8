//! Repeats an injection for a text that differs from an earlier one only in its words.
//!
//! Reading a list takes time in proportion to its length, so a batch that read it for each of its
//! entries would take quadratic time. Instead each injection leaves a forecast of the next. Once
//! one has come true, later ones are trusted for as long as nothing else changes that place. The
//! check at the end of the run still parses the whole file.

mod foreign;
mod lesson;
mod merges;
mod parts;
mod peers;
mod words;

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::Path;

pub use lesson::{Lesson, Order};
pub use merges::merge_into;
use words::{fingerprint, shape, with_words, words};

use super::defined::definition;
use super::item::{Item, sort_key, sort_key_of};
use super::request::Addition;
use crate::edit::splice::{self, Splice};
use crate::syntax::Entry;

/// How many steps are remembered for one file.
const REMEMBERED: usize = 32;

#[derive(Default)]
pub struct Shortcuts(Vec<Shortcut>);

struct Shortcut {
    /// The step's anchor and options.
    step: String,
    /// Where the anchor first matches, or 0 if that does not matter.
    anchor: usize,
    /// The bytes in which an entry counts as already there, and the words of those entries.
    scope: Range<usize>,
    taken: HashSet<String>,
    /// How many bytes at the start of the scope say which list it is.
    heading: usize,
    keys: Vec<String>,
    /// A change in these bytes may change the place.
    watched: Range<usize>,
    /// Where a text goes that is not sorted above another, and whether the next goes below it.
    end: usize,
    moves: bool,
    /// For a sorted step, the greatest sort key up to each entry, and the start of that entry if no
    /// comment is in the way.
    slots: Option<Vec<(String, Option<usize>)>>,
    /// By the shape of the text and by whether it goes above an entry.
    forms: HashMap<(String, bool), Form>,
}

/// What was inserted for a text of one shape.
struct Form {
    inserted: String,
    items: Vec<Item>,
    is_confirmed: bool,
}

/// An injection that a shortcut expects.
pub struct Forecast {
    pub splice: Splice,
    pub is_confirmed: bool,
    /// The index of the slot, and the sort key.
    slot: Option<(usize, String)>,
    taken: Vec<String>,
}

/// A step with its text, in a file.
pub struct Request<'a> {
    pub file: &'a Path,
    pub step: &'a str,
    pub anchor: usize,
    pub text: &'a str,
}

impl Shortcuts {
    /// Nothing if the text may be there already, or is unlike the earlier ones.
    pub fn forecast(&self, request: &Request) -> Option<Forecast> {
        let shortcut = self
            .0
            .iter()
            .find(|it| it.step == request.step && it.anchor == request.anchor)?;
        let (shape, own) = (
            shape(request.file, request.text),
            Vec::from_iter(words(request.text)),
        );
        let form = |is_above| shortcut.forms.get(&(shape.clone(), is_above));
        let items = &form(false).or(form(true))?.items;
        let label = |item: &Item| {
            with_words(
                &item.label,
                &own[words(&item.lead).count().min(own.len())..],
            )
        };
        let mut taken: Vec<String> = items.iter().map(|item| fingerprint(&label(item))).collect();
        let defined = request
            .text
            .lines()
            .chain([request.text])
            .filter_map(|it| definition(request.file, &shortcut.keys, it));
        taken.extend(defined.map(|definition| definition.name));
        if taken.iter().any(|it| shortcut.taken.contains(it)) {
            return None;
        }
        let (mut at, mut slot, mut is_above) = (shortcut.end, None, false);
        if let Some(slots) = &shortcut.slots {
            let key = sort_key(&label(&items[0]), items[0].has_name);
            let index = slots.partition_point(|(greatest, _)| *greatest <= key);
            if let Some((_, start)) = slots.get(index) {
                (at, is_above) = ((*start)?, true);
            }
            slot = Some((index, key));
        }
        let form = form(is_above)?;
        let splice = Splice::insert(at, with_words(&form.inserted, &own));
        Some(Forecast {
            splice,
            is_confirmed: form.is_confirmed,
            slot,
            taken,
        })
    }

    /// Takes the step's shortcut out, so that its own change does not end it.
    pub fn take(&mut self, step: &str) -> Taken {
        let index = self.0.iter().position(|it| it.step == step);
        Taken(index.map(|index| self.0.remove(index)))
    }

    pub fn put_back(&mut self, taken: Taken) {
        self.0.extend(taken.0);
    }

    /// Puts a shortcut back after the change that it foresaw.
    pub fn advance(&mut self, taken: Taken, forecast: Forecast) {
        let Some(mut shortcut) = taken.0 else { return };
        let Splice { range, text } = &forecast.splice;
        shortcut.grow(range.start, text, forecast.slot);
        self.keep(shortcut, range.start, forecast.taken);
    }

    /// Makes a shortcut of an injection that turned `old` into `new`.
    pub fn learn(
        &mut self,
        request: &Request,
        earlier: Taken,
        forecast: Option<Forecast>,
        lesson: Lesson,
        addition: &Addition,
        [old, new]: [&str; 2],
    ) {
        let Lesson {
            scope,
            heading,
            keys,
            taken,
            items,
            order,
        } = lesson;
        let first = addition
            .splices()
            .next()
            .map_or(0, |splice| splice.range.start);
        let mut own: Vec<String> = items
            .iter()
            .flat_map(|it| [fingerprint(&it.label), fingerprint(&it.code)])
            .collect();
        own.extend(
            items
                .iter()
                .filter_map(|it| Some(definition(request.file, &keys, &it.code)?.name)),
        );
        let (mut at, mut slots, mut slot) = (first, None, None);
        let (watched, end, moves) = match &order {
            Order::First {
                since,
                is_at_anchor,
            } => {
                let is_loose = !is_at_anchor || *since >= at;
                (
                    since.saturating_sub(usize::from(is_loose))..at + usize::from(is_loose),
                    at,
                    false,
                )
            }
            Order::AtAnchor { until } => (at..*until.max(&at), at, true),
            Order::Last { until } => (at.saturating_sub(1)..until.max(&at) + 1, at, true),
            Order::Sorted(peers) => {
                let (Some(top), Some(last)) = (peers.first(), peers.last()) else {
                    return self.note(first..first, own);
                };
                let mut greatest = String::new();
                let slot_of = |entry: &Entry| {
                    greatest = sort_key_of(old, entry).max(std::mem::take(&mut greatest));
                    (
                        greatest.clone(),
                        (entry.start == entry.head && !entry.falls_through).then_some(entry.start),
                    )
                };
                let all: Vec<_> = peers.iter().map(slot_of).collect();
                let key = sort_key(&items[0].label, items[0].has_name);
                let index = all.partition_point(|(greatest, _)| *greatest <= key);
                at = peers.get(index).map_or(last.tail, |next| next.start);
                (slot, slots) = (Some((index, key)), Some(all));
                let line_above = splice::line_start(old, top.start).saturating_sub(1);
                (
                    line_above..splice::next_line(old, last.tail) + 1,
                    last.tail,
                    true,
                )
            }
        };
        // The change has to be one insertion at that place, with the words of the text.
        let inserted = new.get(at..(at + new.len()).saturating_sub(old.len()));
        let Some(inserted) = inserted.filter(|it| {
            new.get(..at) == old.get(..at)
                && new.get(at + it.len()..) == old.get(at..)
                && words(it).eq(words(request.text))
        }) else {
            return self.note(first..first, own);
        };
        let is_above = slots
            .as_ref()
            .zip(slot.as_ref())
            .is_some_and(|(slots, (index, _))| *index < slots.len());
        let mut forms = earlier.0.map(|it| it.forms).unwrap_or_default();
        let is_confirmed = forecast.is_some_and(|it| it.splice == Splice::insert(at, inserted));
        let form = Form {
            inserted: inserted.to_owned(),
            items,
            is_confirmed,
        };
        let known = forms.get(&(shape(request.file, request.text), is_above));
        // A text that had to be looked at closely says nothing against a form that has held.
        let has_held = known.is_some_and(|it| {
            it.is_confirmed
                && with_words(&it.inserted, &Vec::from_iter(words(inserted))) == inserted
        });
        if !has_held {
            forms.insert((shape(request.file, request.text), is_above), form);
        }
        let (step, anchor) = (request.step.to_owned(), request.anchor);
        let mut shortcut = Shortcut {
            step,
            anchor,
            scope,
            heading,
            taken,
            keys,
            watched,
            end,
            moves,
            slots,
            forms,
        };
        shortcut.grow(at, inserted, slot);
        self.keep(shortcut, at, own);
    }

    fn keep(&mut self, shortcut: Shortcut, at: usize, taken: Vec<String>) {
        self.0.insert(0, shortcut);
        self.0.truncate(REMEMBERED);
        self.0[0].taken.extend(taken.iter().cloned());
        self.note(at..at, taken);
    }

    /// Records that entries with these fingerprints were added in the bytes `at`.
    fn note(&mut self, at: Range<usize>, taken: Vec<String>) {
        for shortcut in self
            .0
            .iter_mut()
            .filter(|it| it.scope.start <= at.end && at.start <= it.scope.end)
        {
            shortcut.taken.extend(taken.iter().cloned());
        }
    }

    /// Follows the replacement of the bytes `old` by `length` others.
    pub fn follow(&mut self, old: &Range<usize>, length: usize) {
        let spares = |range: &Range<usize>| old.end <= range.start || old.start >= range.end;
        // A merge has no anchor to look for, so the key of its table has to stay as it is.
        let heading = |it: &Shortcut| it.scope.start..it.scope.start + it.heading;
        self.0
            .retain(|it| spares(&it.watched) && spares(&heading(it)));
        for it in &mut self.0 {
            let is_above = old.end <= it.watched.start;
            let shift = |at: &mut usize| *at = *at + length - old.len();
            let slots = it.slots.iter_mut().flatten().flat_map(|(_, start)| start);
            let places = slots.chain([&mut it.end, &mut it.watched.start, &mut it.watched.end]);
            places.filter(|_| is_above).for_each(shift);
            [&mut it.anchor, &mut it.scope.end]
                .into_iter()
                .filter(|at| **at >= old.end.max(1))
                .for_each(shift);
            if old.end < it.scope.start + usize::from(it.heading > 0) {
                shift(&mut it.scope.start);
            }
        }
    }
}

/// A shortcut that is out of [`Shortcuts`] for the moment.
pub struct Taken(Option<Shortcut>);

impl Shortcut {
    /// Follows its own insertion of `text` at `at`.
    fn grow(&mut self, at: usize, text: &str, slot: Option<(usize, String)>) {
        if let Some((slots, (index, key))) = self.slots.as_mut().zip(slot) {
            for start in slots[index..].iter_mut().flat_map(|(_, start)| start) {
                *start += text.len();
            }
            // Below the last entry, the insertion starts with what parts the two.
            let lead = if index == slots.len() {
                text.len()
                    - text
                        .trim_start_matches([',', ';', '\\', ' ', '\t', '\r', '\n'])
                        .len()
            } else {
                0
            };
            slots.insert(index, (key, Some(at + lead)));
        }
        if self.moves {
            self.end += text.len();
            self.watched.end += text.len();
        }
        if self.moves && self.slots.is_none() {
            self.watched.start += text.len();
        }
        if self.anchor >= at && self.anchor > 0 && self.moves {
            self.anchor += text.len();
        }
        self.scope.end += text.len();
    }
}
