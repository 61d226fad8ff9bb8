//! The merge by line: git's, and the rules beyond it.

use super::chunks::{Chunk, Chunks};
use super::diff::{are_alike, hunks, is_one_for_one, lines, regions};
use super::{BASE, NEW, YOURS, pick};
use crate::text::lines::{indentation, is_blank};

type Region<'a> = [&'a [&'a str]; 3];

/// What `git merge-file` gives.
pub fn as_git(sides: [&str; 3]) -> Chunks {
    merge(sides, one_sided)
}

/// Also merges neighbouring lines that were replaced one for one, and an addition that the other
/// side's contains.
pub fn beyond_git(sides: [&str; 3], is_heading: fn(&str) -> bool) -> Chunks {
    merge(sides, |region| {
        one_sided(region)
            .or_else(|| neighbours(region))
            .or_else(|| paragraph(region, YOURS))
            .or_else(|| paragraph(region, NEW))
            .or_else(|| contained(region, YOURS, NEW, is_heading))
            .or_else(|| contained(region, NEW, YOURS, is_heading))
    })
}

/// A conflict wherever the two sides differ.
pub fn differences(sides: [&str; 3]) -> Chunks {
    merge(sides, |_| None)
}

fn merge(sides: [&str; 3], resolve: impl Fn(Region) -> Option<String>) -> Chunks {
    let lines = sides.map(lines);
    let chunk = |region: Region| match region[YOURS] == region[NEW] {
        true => Chunk::Shared(region[YOURS].concat()),
        false => resolve(region).map_or_else(
            || Chunk::Conflict(region.map(|lines| lines.concat())),
            Chunk::Taken,
        ),
    };
    let regions = regions(lines.each_ref().map(Vec::as_slice));
    Chunks(regions.into_iter().map(chunk).collect())
}

fn one_sided(region: Region) -> Option<String> {
    Some(region[pick(&region)?].concat())
}

fn neighbours(region: Region) -> Option<String> {
    let base = region[BASE];
    let keeps_places = |side: &[&str]| {
        side.len() == base.len()
            && hunks(base, side).into_iter().all(|hunk| {
                hunk.old == hunk.new && replaces_in_place(&base[hunk.old], &side[hunk.new])
            })
    };
    if !keeps_places(region[YOURS]) || !keeps_places(region[NEW]) {
        return None;
    }
    let line = |at: usize| {
        let versions = region.map(|side| side[at]);
        Some(versions[pick(&versions)?])
    };
    (0..base.len()).map(line).collect()
}

/// Neighbouring lines, above or below which `side` adds a paragraph that a blank line sets apart.
fn paragraph(region: Region, side: usize) -> Option<String> {
    let (own, count) = (region[side], region[BASE].len());
    let extra = own
        .len()
        .checked_sub(count)
        .filter(|it| *it > 0 && count > 0)?;
    // Where the old lines start, the added ones, and the line between them.
    let readings = [
        (0, &own[count..], own[count]),
        (extra, &own[..extra], own[extra - 1]),
    ];
    readings.into_iter().find_map(|(start, added, between)| {
        let mut rest = region;
        rest[side] = &own[start..start + count];
        let first = added.iter().find(|it| !is_blank(it))?;
        // Lines that were written afresh may say what the paragraph says.
        let mut pairs = rest.iter().flat_map(|it| it.iter().zip(region[BASE]));
        let is_apart = is_blank(between)
            && indentation(first).is_empty()
            && pairs.all(|(own, old)| own == old || are_alike(own, old));
        let lines = neighbours(rest).filter(|_| is_apart)?;
        Some([own[..start].concat(), lines, own[start + count..].concat()].concat())
    })
}

/// A line that changes its depth, or turns blank, changes the blocks of its neighbours.
fn replaces_in_place(old: &[&str], new: &[&str]) -> bool {
    let keeps_depth = |(old, new): (&&str, &&str)| match is_blank(old) || is_blank(new) {
        true => is_blank(old) && is_blank(new),
        false => indentation(old) == indentation(new),
    };
    old.iter().zip(new).all(keeps_depth) && is_one_for_one(old, new)
}

/// The lines of side `outer`, if they are those of side `inner` and more.
fn contained(
    region: Region,
    outer: usize,
    inner: usize,
    is_heading: fn(&str) -> bool,
) -> Option<String> {
    let (base, outer, inner) = (region[BASE], region[outer], region[inner]);
    // Unless `inner` accounts for each old line, the extra lines may be ones that it deleted.
    let only_adds = base.is_empty()
        || (base.len() == inner.len()
            && base.iter().zip(inner).all(|(old, new)| are_alike(old, new)));
    let says_something = inner.iter().any(|it| it.contains(char::is_alphanumeric));
    if !only_adds
        || !says_something
        || outer
            .iter()
            .any(|it| base.contains(it) && !inner.contains(it))
    {
        return None;
    }
    let at = outer.windows(inner.len()).position(|it| it == inner)?;
    let depth = indentation(inner.iter().find(|it| !is_blank(it))?).len();
    // Below the start of a block, a section or a paragraph, the same lines say something else.
    let starts_block = |line: &&str| match is_blank(line) {
        true => !is_blank(inner[0]),
        false => indentation(line).len() < depth || line.starts_with('['),
    };
    let starts_own_block = is_blank(inner[0]) && depth == 0;
    let (above, below) = (&outer[..at], &outer[at + inner.len()..]);
    let is_continued = above
        .last()
        .is_some_and(|it| it.trim_end().ends_with(['\\', '&', '|']));
    // Lines on both sides may be the start and the end of a condition, a comment or a string.
    let is_wrapped = [above, below]
        .iter()
        .all(|it| it.iter().any(|it| !is_blank(it)));
    let is_elsewhere = is_continued
        || is_wrapped
        || changes_section(above, inner, is_heading)
        || (!starts_own_block && above.iter().any(starts_block));
    (!is_elsewhere).then(|| outer.concat())
}

/// Whether a heading among the lines `above` takes `lines` into its section.
fn changes_section(above: &[&str], lines: &[&str], is_heading: fn(&str) -> bool) -> bool {
    let level = |line: &&str| {
        let line = line.trim();
        is_heading(line).then(|| line.len() - line.trim_start_matches('#').len())
    };
    // Prose also underlines its titles, or starts them with `==`. Their levels are not known.
    let marks_title = |line: &&str| {
        let line = line.trim_end();
        let is_rule = |sign| line.len() > 2 && line.chars().all(|it| it == sign);
        line.starts_with("==") || "-~^*+".chars().any(is_rule)
    };
    let own = lines.iter().find(|it| !is_blank(it)).and_then(level);
    let mut levels = above.iter().filter_map(level);
    above.iter().any(marks_title) || levels.any(|level| own.is_none_or(|own| own > level))
}
