//! Differences between sequences, placed where git places them.

use std::collections::HashSet;
use std::hash::Hash;
use std::ops::Range;

use gix_imara_diff::{Algorithm, Diff, InternedInput, Interner};

use super::{BASE, NEW, YOURS};

/// Longer replacements are not compared item by item, which takes quadratic time.
const LONGEST_PAIRING: usize = 200;

pub struct Hunk {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

pub fn lines(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}

pub fn hunks<T: Hash + Eq>(old: &[T], new: &[T]) -> Vec<Hunk> {
    let mut interner = Interner::new(old.len());
    let [before, after] =
        [old, new].map(|it| Vec::from_iter(it.iter().map(|it| interner.intern(it))));
    let input = InternedInput {
        before,
        after,
        interner,
    };
    let mut diff = Diff::compute(Algorithm::Myers, &input);
    diff.postprocess_no_heuristic(&input);
    let widen = |range: Range<u32>| range.start as usize..range.end as usize;
    let hunk = |it: gix_imara_diff::Hunk| Hunk {
        old: widen(it.before),
        new: widen(it.after),
    };
    diff.hunks().map(hunk).collect()
}

/// The index in `old` and in `new` of each item that stays.
pub fn matches<T: Hash + Eq>(old: &[T], new: &[T]) -> Vec<(usize, usize)> {
    let (mut pairs, mut from) = (Vec::new(), (0, 0));
    for hunk in hunks(old, new) {
        pairs.extend((from.0..hunk.old.start).zip(from.1..));
        from = (hunk.old.end, hunk.new.end);
    }
    pairs.extend((from.0..old.len()).zip(from.1..));
    pairs
}

/// Cuts three versions into regions that neither side changed and regions that one or both did.
/// Changes that touch are one region.
pub fn regions<T: Hash + Eq>(sides: [&[T]; 3]) -> Vec<[&[T]; 3]> {
    let mut queues =
        [YOURS, NEW].map(|side| hunks(sides[BASE], sides[side]).into_iter().peekable());
    let (mut regions, mut from) = (Vec::new(), [0; 3]);
    // Where each side's last hunk ends, in the base and in that side.
    let mut ends = [(0, 0); 2];
    let mut cut = |at: usize, ends: [(usize, usize); 2]| {
        let [yours, new] = ends.map(|(old, own)| own + at - old);
        let to = [at, yours, new];
        if to != from {
            regions.push([BASE, YOURS, NEW].map(|side| &sides[side][from[side]..to[side]]));
        }
        from = to;
    };
    while let Some(start) = (queues.iter_mut())
        .filter_map(|queue| Some(queue.peek()?.old.start))
        .min()
    {
        cut(start, ends);
        let mut end = start;
        while let Some((side, hunk)) =
            (0..2).find_map(|side| Some((side, queues[side].next_if(|it| it.old.start <= end)?)))
        {
            end = end.max(hunk.old.end);
            ends[side] = (hunk.old.end, hunk.new.end);
        }
        cut(end, ends);
    }
    cut(sides[BASE].len(), ends);
    regions
}

/// Whether each of `new` replaces the text at its own place in `old`, and none has shifted.
pub fn is_one_for_one(old: &[&str], new: &[&str]) -> bool {
    if old.len() != new.len() || old.len() > LONGEST_PAIRING {
        return false;
    }
    let [old, new] = [old, new].map(|texts| Vec::from_iter(texts.iter().map(|it| words(it))));
    let own = Vec::from_iter(old.iter().zip(&new).map(|(old, new)| overlap(old, new)));
    let mut pairs = (0..old.len()).flat_map(|at| (0..new.len()).map(move |to| (at, to)));
    pairs.all(|(at, to)| overlap(&old[at], &new[to]) <= own[at].max(own[to]))
}

/// Whether two texts have at least half of their words in common.
pub fn are_alike(one: &str, other: &str) -> bool {
    overlap(&words(one), &words(other)) >= 50
}

fn words(text: &str) -> HashSet<&str> {
    let words = text.split(|sign: char| !sign.is_alphanumeric());
    words.filter(|word| !word.is_empty()).collect()
}

/// In per cent.
fn overlap(one: &HashSet<&str>, other: &HashSet<&str>) -> usize {
    200 * one.intersection(other).count() / (one.len() + other.len()).max(1)
}
