//! The merge by entry, on the outlines of the three sides.
//!
//! `identity` finds each entry on the other sides, `order` decides which entries the result has,
//! and `layout` puts the commas and white space between them.

mod identity;
mod layout;
mod order;

use std::ops::Range;

use super::outline::{Container, Entry, Outline, Role};
use super::{BASE, NEW, Versions, YOURS, lines, pick};
use crate::text::lines::{line_end, line_start};
use identity::{Id, Lists};
use layout::{Layout, Margins, Part};
use order::Slot;

const SIDES: [usize; 3] = [BASE, YOURS, NEW];

pub fn merge(outlines: [&Outline; 3]) -> Versions {
    let roots = outlines.map(|outline| Some(&outline.root));
    Merger { outlines }.entry(roots, &Margins::default())
}

struct Merger<'a> {
    outlines: [&'a Outline<'a>; 3],
}

fn agreed(text: &str) -> Versions {
    SIDES.map(|_| text.to_owned())
}

fn is_clean(versions: &Versions) -> bool {
    versions[YOURS] == versions[NEW]
}

/// The merge of texts that start after the indentation `margin`, and end before a line ending.
fn by_line(texts: &Versions, margin: &str) -> Versions {
    let whole = texts.each_ref().map(|text| match text.is_empty() {
        true => String::new(),
        false => format!("{margin}{text}\n"),
    });
    // An outline has sections as entries, so none starts inside these lines.
    let merged = lines::beyond_git(whole.each_ref().map(String::as_str), |_| false);
    SIDES.map(|side| {
        let text = merged.version(side);
        let text = text.strip_suffix('\n').unwrap_or(&text);
        text.strip_prefix(margin).unwrap_or(text).to_owned()
    })
}

impl Merger<'_> {
    fn text(&self, side: usize, range: Range<usize>, margins: &Margins) -> String {
        margins.shift(side, &self.outlines[side].text[range])
    }

    /// Only the base may lack the entry, or else one side, if it is new on the other.
    fn entry(&self, entries: [Option<&Entry>; 3], margins: &Margins) -> Versions {
        let text = |side: usize| Some(self.text(side, entries[side]?.range.clone(), margins));
        let texts = SIDES.map(|side| text(side).unwrap_or_default());
        if let Some(side) = pick(&texts) {
            return agreed(&texts[side]);
        }
        let inner = match self.inside(entries, margins) {
            Some(inner) if is_clean(&inner) => return inner,
            inner => inner,
        };
        let meanings = SIDES.map(|side| Some(self.outlines[side].meaning(entries[side]?)));
        match pick(&meanings) {
            Some(side) => agreed(&texts[side]),
            None => inner.unwrap_or_else(|| by_line(&texts, &margins.merged)),
        }
    }

    /// Merges an entry piece by piece, if all sides have the same thing with the same containers.
    fn inside(&self, entries: [Option<&Entry>; 3], margins: &Margins) -> Option<Versions> {
        let yours = entries[YOURS]?;
        let is_same = |other: &Entry| {
            let kinds = other.containers.iter().map(|it| &it.kind);
            let is_root = std::ptr::eq(yours, &self.outlines[YOURS].root);
            let has_same_label = yours.label.is_some() && other.label == yours.label;
            kinds.eq(yours.containers.iter().map(|it| &it.kind))
                && (is_root || has_same_label || (yours.key.is_some() && other.key == yours.key))
        };
        // Two new blocks with one name are two definitions, but two new tables are one.
        let is_table = |it: &Container| it.entries.iter().all(|it| it.role != Role::Step);
        let may_be_new = entries[BASE].is_some() || yours.containers.iter().all(is_table);
        if yours.containers.is_empty() || !may_be_new || !entries.into_iter().flatten().all(is_same)
        {
            return None;
        }
        let pieces = entries.map(|entry| entry.map(|it| Vec::from_iter(it.pieces())));
        let mut merged = Versions::default();
        let mut add = |next: Versions| merged.iter_mut().zip(next).for_each(|(a, b)| *a += &b);
        for index in 0..=yours.containers.len() {
            add(self.piece(
                SIDES.map(|side| Some(pieces[side].as_ref()?[index].clone())),
                margins,
            ));
            if index < yours.containers.len() {
                let containers = entries.map(|entry| Some(&entry?.containers[index]));
                if self.share_line(&pieces, containers, index) {
                    return None;
                }
                add(self.container(containers, margins)?);
            }
        }
        Some(merged)
    }

    /// Whether both sides changed the line of a list, and one of them outside that list.
    fn share_line(
        &self,
        pieces: &[Option<Vec<Range<usize>>>; 3],
        containers: [Option<&Container>; 3],
        index: usize,
    ) -> bool {
        let around = SIDES.map(|side| {
            let (outline, pieces) = (self.outlines[side], pieces[side].as_ref()?);
            let (before, after) = (&pieces[index], &pieces[index + 1]);
            let start = line_start(outline.text, before.end).max(before.start);
            let end = line_end(outline.text, after.start).min(after.end);
            Some([start..before.end, after.start..end].map(|it| outline.wording(it)))
        });
        let content = |side: usize| Some(self.outlines[side].content(containers[side]?));
        let lines = SIDES.map(|side| (around[side], content(side)));
        // Where the sides agree on the rest of the line, the entries of the list can merge.
        containers[BASE].is_some_and(|it| it.margin.is_none())
            && around[YOURS] != around[NEW]
            && pick(&lines).is_none()
            && (pick(&around).is_none() || content(YOURS) != content(NEW))
    }

    fn piece(&self, ranges: [Option<Range<usize>>; 3], margins: &Margins) -> Versions {
        let texts = SIDES.map(|side| Some(self.text(side, ranges[side].clone()?, margins)));
        let wording = |side: usize| Some(self.outlines[side].wording(ranges[side].clone()?));
        let side = pick(&texts).or_else(|| pick(&SIDES.map(wording)));
        let texts = texts.map(Option::unwrap_or_default);
        side.map_or_else(|| by_line(&texts, ""), |side| agreed(&texts[side]))
    }

    fn container(&self, containers: [Option<&Container>; 3], outer: &Margins) -> Option<Versions> {
        let texts = SIDES.map(|side| Some(self.text(side, containers[side]?.range.clone(), outer)));
        if let Some(side) = pick(&texts) {
            return texts[side].as_deref().map(agreed);
        }
        let lists = Lists::new(self.outlines, containers);
        let layout = Layout::new(&lists, containers, outer)?;
        let mut parts: [Vec<Part>; 3] = Default::default();
        for slot in order::merge(&lists) {
            let next = match slot {
                Slot::Entry(id) => self.part(&lists, id, &layout).map(|part| vec![part]),
                Slot::Overlap(ids) => (self.run(&lists, &ids, &layout))
                    .unwrap_or_else(|| self.conflict(&lists, &ids, &layout)),
                Slot::Conflict(ids) => self.conflict(&lists, &ids, &layout),
            };
            parts
                .iter_mut()
                .zip(next)
                .for_each(|(all, next)| all.extend(next));
        }
        let [base, yours, new] = parts.map(|parts| layout.write(&parts));
        Some([base.unwrap_or_default(), yours?, new?])
    }

    fn part(&self, lists: &Lists, id: Id, layout: &Layout) -> [Part; 3] {
        let entries = SIDES.map(|side| lists.get(side, id));
        let own = SIDES.map(|side| entries[side].map(|_| self.own_part(lists, side, id, layout)));
        let trails = own
            .each_ref()
            .map(|it| it.as_ref().map(|it| it.trail.clone()));
        // A comment is about the line that its side had.
        let last_lines = own.each_ref().map(|it| {
            let part = it.as_ref()?;
            Some((part.text.lines().next_back(), &part.trail))
        });
        let trail = match trails[YOURS] == trails[NEW] {
            true => Some(YOURS),
            false => pick(&last_lines),
        };
        let part = |text, side: usize| Part {
            ids: (id, id),
            text,
            trail: trails[side].clone().unwrap_or_default(),
            is_comment: lists.any(id).role == Role::Comment,
        };
        let meanings = SIDES.map(|side| lists.meaning(side, id));
        match (trail, pick(&meanings)) {
            (Some(side), _) => self
                .entry(entries, &layout.margins)
                .map(|text| part(text, side)),
            (None, Some(side)) => SIDES.map(|_| self.own_part(lists, side, id, layout)),
            (None, None) => {
                SIDES.map(|side| own[side].clone().unwrap_or(part(String::new(), side)))
            }
        }
    }

    fn own_part(&self, lists: &Lists, side: usize, id: Id, layout: &Layout) -> Part {
        let entry = lists.get(side, id).expect("the side has it");
        Part {
            ids: (id, id),
            text: self.text(side, entry.range.clone(), &layout.margins),
            trail: self.text(side, entry.trail.clone(), &layout.margins),
            is_comment: entry.role == Role::Comment,
        }
    }

    fn conflict(&self, lists: &Lists, ids: &[Vec<Id>; 3], layout: &Layout) -> [Vec<Part>; 3] {
        SIDES.map(|side| {
            let own = |id: &Id| self.own_part(lists, side, *id, layout);
            ids[side].iter().map(own).collect()
        })
    }

    /// Merges neighbouring entries as lines, as git would.
    fn run(&self, lists: &Lists, ids: &[Vec<Id>; 3], layout: &Layout) -> Option<[Vec<Part>; 3]> {
        let ends = SIDES.map(|side| {
            let (first, last) = (*ids[side].first()?, *ids[side].last()?);
            Some((lists.get(side, first)?, lists.get(side, last)?))
        });
        let takes_comma = |last: &Entry| last.role != Role::Comment && last.trail.is_empty();
        if layout.has_commas && !ends.iter().flatten().all(|(_, last)| takes_comma(last)) {
            return None;
        }
        let texts = SIDES.map(|side| {
            let range = ends[side].map(|(first, last)| first.range.start..last.range.end);
            self.text(side, range.unwrap_or_default(), &layout.margins)
        });
        // If the lines show no overlap, it lies in what they leave out.
        if pick(&texts).is_some() {
            return None;
        }
        let model = [YOURS, NEW]
            .into_iter()
            .find(|side| !ids[*side].is_empty())?;
        let ids = (*ids[model].first()?, *ids[model].last()?);
        Some(by_line(&texts, &layout.margins.merged).map(|text| {
            vec![Part {
                ids,
                text,
                trail: String::new(),
                is_comment: false,
            }]
        }))
    }
}
