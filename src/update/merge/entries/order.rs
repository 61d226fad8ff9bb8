//! Decides which entries a merged container has, and in which order.

use std::collections::{HashMap, HashSet};

use super::SIDES;
use super::identity::{Id, Lists};
use crate::update::merge::diff::{are_alike, regions};
use crate::update::merge::outline::Role;
use crate::update::merge::{BASE, NEW, YOURS, pick};

/// Past this, entries are not compared pair by pair to find a renamed one.
const MOST_COMPARISONS: usize = 10_000;

pub enum Slot {
    Entry(Id),
    /// Each side's entries at a place that both changed. Their lines may still merge.
    Overlap([Vec<Id>; 3]),
    Conflict([Vec<Id>; 3]),
}

/// The three versions of one place in a container.
type Region = [Vec<Id>; 3];

pub fn merge(lists: &Lists) -> Vec<Slot> {
    let regions = regions(lists.ids.each_ref().map(Vec::as_slice));
    let mut regions = Vec::from_iter(regions.into_iter().map(|it| it.map(<[Id]>::to_vec)));
    let contested = settle_arrivals(lists, &mut regions);
    let mut slots = Vec::new();
    for (index, region) in regions.into_iter().enumerate() {
        if contested.contains(&index) {
            slots.push(Slot::Conflict(region));
        } else if let Some(ids) = resolve(lists, &region) {
            slots.extend(
                ids.into_iter()
                    .map(|id| match is_deleted_and_edited(lists, id) {
                        true => Slot::Conflict(
                            SIDES.map(|side| Vec::from_iter(lists.get(side, id).map(|_| id))),
                        ),
                        false => Slot::Entry(id),
                    }),
            );
        } else {
            slots.push(Slot::Overlap(region));
        }
    }
    slots
}

/// The entries that `side` has in a region and the base has elsewhere, or not at all.
fn arrivals(region: &Region, side: usize) -> Vec<Id> {
    without(&region[side], &region[BASE])
}

fn without(ids: &[Id], others: &[Id]) -> Vec<Id> {
    let others = HashSet::<&Id>::from_iter(others);
    ids.iter()
        .copied()
        .filter(|id| !others.contains(id))
        .collect()
}

/// Keeps one of a set where the user has it, if the two sides put it at different places. Gives the
/// regions where the sides disagree on the place of anything else, or on whether it stays.
fn settle_arrivals(lists: &Lists, regions: &mut [Region]) -> HashSet<usize> {
    let [yours, new] = [YOURS, NEW].map(|side| {
        let places = regions.iter().enumerate();
        let places =
            places.flat_map(|(at, it)| arrivals(it, side).into_iter().map(move |id| (id, at)));
        HashMap::<Id, usize>::from_iter(places)
    });
    let mut contested = HashSet::new();
    for (id, at) in &new {
        let Some(own) = yours.get(id).filter(|own| *own != at) else {
            continue;
        };
        let ids = &mut regions[*at][NEW];
        let above = ids.iter().take_while(|it| *it != id).last();
        let has_comment = above.is_some_and(|it| lists.any(*it).role == Role::Comment);
        match lists.any(*id).role == Role::Member && !has_comment {
            true => ids.retain(|it| it != id),
            false => contested.extend([*own, *at]),
        }
    }
    for (moved, other) in [(&yours, NEW), (&new, YOURS)] {
        let is_deleted =
            |id: &Id| lists.get(BASE, *id).is_some() && lists.get(other, *id).is_none();
        contested.extend(
            moved
                .iter()
                .filter(|(id, _)| is_deleted(id))
                .map(|(_, at)| *at),
        );
    }
    contested
}

fn is_deleted_and_edited(lists: &Lists, id: Id) -> bool {
    let [base, yours, new] = SIDES.map(|side| lists.meaning(side, id));
    base.is_some() && yours.xor(new).is_some_and(|kept| Some(kept) != base)
}

/// An entry that one side deleted and the other edited stays among the ids, for its own conflict.
fn resolve(lists: &Lists, region: &Region) -> Option<Vec<Id>> {
    let mut disputed = region[BASE].clone();
    disputed.retain(|id| is_deleted_and_edited(lists, *id));
    if !disputed.is_empty() {
        let is_set = (region.iter().flatten()).all(|id| lists.any(*id).role == Role::Member);
        let added = [YOURS, NEW].map(|side| arrivals(region, side));
        let mut rest = region.clone();
        rest[BASE] = without(&region[BASE], &disputed);
        let is_apart = is_set && !may_be_renamed(lists, &region[BASE], &added);
        return union(lists, &rest).filter(|_| is_apart);
    } else if let Some(side) = pick(region) {
        return Some(region[side].clone());
    } else if replaces_deleted(lists, region) {
        return None;
    }
    contained(lists, region, YOURS, NEW)
        .or_else(|| contained(lists, region, NEW, YOURS))
        .or_else(|| union(lists, region))
}

/// Whether an entry that both sides lack was replaced in two ways, or renamed on one side only.
fn replaces_deleted(lists: &Lists, region: &Region) -> bool {
    let gone = without(&without(&region[BASE], &region[YOURS]), &region[NEW]);
    let added = [(YOURS, NEW), (NEW, YOURS)]
        .map(|(side, other)| without(&arrivals(region, side), &region[other]));
    !gone.is_empty()
        && (added.iter().all(|ids| !ids.is_empty()) || may_be_renamed(lists, &gone, &added))
}

/// Whether one of the entries that the user and the pattern have `added` is like one of `old`.
fn may_be_renamed(lists: &Lists, old: &[Id], added: &[Vec<Id>; 2]) -> bool {
    [YOURS, NEW].into_iter().zip(added).any(|(side, ids)| {
        let is_like = |old: &Id, id: &Id| {
            lists.get(side, *old).is_none()
                && are_alike(lists.text(BASE, *old), lists.text(side, *id))
        };
        old.len() * ids.len() > MOST_COMPARISONS
            || old.iter().any(|old| ids.iter().any(|id| is_like(old, id)))
    })
}

/// The entries of side `outer`, if both sides only add and `inner` adds a part of those.
fn contained(lists: &Lists, region: &Region, outer: usize, inner: usize) -> Option<Vec<Id>> {
    let (all, part) = (&region[outer], &region[inner]);
    let keeps_old = |ids: &[Id]| without(&region[BASE], ids).len() < region[BASE].len();
    if part.is_empty() || keeps_old(all) || keeps_old(part) || region[BASE].len() > part.len() {
        return None;
    }
    let is_same = |(one, other): (&Id, &Id)| {
        one == other || lists.meaning(outer, *one) == lists.meaning(inner, *other)
    };
    let mut windows = all.windows(part.len());
    let is_part = windows.any(|window| window.iter().zip(part).all(is_same));
    is_part.then(|| all.clone())
}

/// Both sides' changes, if those of one are all to entries whose order does not matter.
fn union(lists: &Lists, region: &Region) -> Option<Vec<Id>> {
    let base = &region[BASE];
    let role = |id: &Id| lists.any(*id).role;
    let keeps_order = |side: usize| {
        without(&region[side], &arrivals(region, side))
            == without(base, &without(base, &region[side]))
    };
    let changes_set = |side: usize| {
        let changed = match keeps_order(side) {
            true => [arrivals(region, side), without(base, &region[side])].concat(),
            false => [&base[..], &region[side]].concat(),
        };
        (changed.iter()).all(|id| matches!(role(id), Role::Member | Role::Comment))
    };
    // A comment that one side added is about the entry below it.
    let strands_comment = |side: usize, other: usize| {
        let own = without(&arrivals(region, side), &region[other]);
        let lacking = without(base, &region[other]);
        region[side].windows(2).any(|pair| {
            role(&pair[0]) == Role::Comment && own.contains(&pair[0]) && lacking.contains(&pair[1])
        })
    };
    let (first, second) = match (keeps_order(YOURS), keeps_order(NEW)) {
        (_, true) => (YOURS, NEW),
        (true, false) => (NEW, YOURS),
        (false, false) => return None,
    };
    if !(changes_set(YOURS) || changes_set(NEW))
        || strands_comment(YOURS, NEW)
        || strands_comment(NEW, YOURS)
    {
        return None;
    }
    let mut merged = without(&region[first], &without(base, &region[second]));
    let [own, others] = [(first, second), (second, first)].map(|(side, other)| {
        HashSet::<Id>::from_iter(without(&arrivals(region, side), &region[other]))
    });
    let (present, mut above) = (HashSet::<Id>::from_iter(merged.iter().copied()), None);
    for run in region[second].chunk_by(|a, b| others.contains(a) && others.contains(b)) {
        if others.contains(&run[0]) {
            let at = merged
                .iter()
                .position(|id| Some(*id) == above)
                .map_or(0, |at| at + 1);
            let count = merged[at..]
                .iter()
                .take_while(|id| own.contains(id))
                .count();
            let both = join(lists, &merged[at..at + count], run)?;
            above = both.last().copied();
            merged.splice(at..at + count, both);
        } else if present.contains(&run[0]) {
            above = Some(run[0]);
        }
    }
    // Steps that both added have to stay in the order of each side.
    let keeps_steps = |side: usize| {
        let steps = |ids: Vec<Id>| ids.into_iter().filter(|id| role(id) != Role::Member);
        let common = |one: &[Id], other: &[Id]| without(one, &without(one, other));
        steps(common(&merged, &region[side])).eq(steps(common(&region[side], &merged)))
    };
    (keeps_steps(YOURS) && keeps_steps(NEW)).then_some(merged)
}

/// What two sides added at one place: `first` first, unless comments, ranks or sorting say otherwise.
fn join(lists: &Lists, first: &[Id], second: &[Id]) -> Option<Vec<Id>> {
    let is_comment = |id: &Id| lists.any(*id).role == Role::Comment;
    let [leads_on, other_leads_on] = [first, second].map(|ids| ids.last().is_some_and(is_comment));
    let rank = |id: &Id| (!is_comment(id)).then(|| lists.any(*id).rank);
    let is_in_rank = |ids: &Vec<Id>| ids.iter().filter_map(rank).is_sorted();
    let (forwards, backwards) = ([first, second].concat(), [second, first].concat());
    match (leads_on, other_leads_on) {
        (true, true) => None,
        (true, false) => Some(backwards).filter(is_in_rank),
        (false, true) => Some(forwards).filter(is_in_rank),
        (false, false) => {
            (sorted(lists, &forwards)).or([forwards, backwards].into_iter().find(is_in_rank))
        }
    }
}

/// The ids in the order of their keys, if each has that place among its neighbours on its own side.
fn sorted(lists: &Lists, ids: &[Id]) -> Option<Vec<Id>> {
    let key = |id: &Id| {
        let entry = lists.any(*id);
        let key = entry.key.as_ref().filter(|_| entry.role == Role::Member)?;
        Some((entry.rank, key.to_lowercase()))
    };
    let is_in_place = |id: &Id| {
        let mut sides = [YOURS, NEW].into_iter();
        let (side, at) = sides.find_map(|side| Some((side, lists.position(side, *id)?)))?;
        let all = &lists.ids[side];
        let near = &all[at.saturating_sub(2)..all.len().min(at + 3)];
        let keys = Vec::from_iter(
            near.iter()
                .filter_map(key)
                .filter(|it| it.0 == lists.any(*id).rank),
        );
        Some(key(id).is_some() && keys.len() > 2 && keys.is_sorted())
    };
    let mut ids = Vec::from(ids);
    ids.iter().all(|id| is_in_place(id) == Some(true)).then(|| {
        ids.sort_by_cached_key(key);
        ids
    })
}
