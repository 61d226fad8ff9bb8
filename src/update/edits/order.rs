//! Puts the texts that steps inject at one anchor into the order that a fresh run gives them.

use std::ops::Range;
use std::path::Path;

use super::injected::{self, Step};
use crate::error::{Error, Result};
use crate::format::{EditKind, InjectPlace};
use crate::text;
use crate::update::record::{Owner, RecordedEdit};

/// A step, and whether its text may be moved. One that the pattern left alone stays where it is.
pub type Member<'a> = (Step<'a>, bool);

/// The steps of `new` that share a file and an anchor, where one has come or changed its turn.
/// In a file that `is_owed`, any of them may have.
pub fn groups<'a>(
    old: &[RecordedEdit],
    new: &'a [RecordedEdit],
    is_owed: impl Fn(&String) -> bool,
) -> Vec<(&'a String, Vec<Member<'a>>)> {
    let mut groups: Vec<(&String, Vec<Member>, Option<usize>)> = Vec::new();
    for edit in new.iter().filter(|it| it.owner == Owner::Pattern) {
        let Some(EditKind::Inject { text, place }) = &edit.step else {
            continue;
        };
        if place.sorted || !place.between.is_empty() || text.trim().is_empty() {
            continue;
        }
        let at = groups.iter().position(|(path, members, _)| {
            **path == edit.path && members[0].0.1.has_same_anchor(place)
        });
        let at = at.unwrap_or_else(|| {
            groups.push((&edit.path, Vec::new(), None));
            groups.len() - 1
        });
        let (_, members, latest) = &mut groups[at];
        let turn = (old.iter()).position(|it| (&it.path, &it.step) == (&edit.path, &edit.step));
        members.push(((text, place), turn <= *latest || is_owed(&edit.path)));
        *latest = turn.max(*latest);
    }
    groups.retain(|(_, members, _)| members.len() > 1 && members.iter().any(|it| it.1));
    Vec::from_iter(groups.into_iter().map(|(path, members, _)| (path, members)))
}

/// With `wins`, texts that cannot be moved one by one are all injected anew.
pub fn arrange(current: &str, file: &Path, members: &[Member], wins: bool) -> Result<String> {
    let mut members = members.to_vec();
    members.retain(|(step, _)| injected::find(current, file, *step).is_some());
    let mut fresh = current.to_owned();
    for (step, _) in &members {
        fresh = injected::take_out(&fresh, file, *step)?;
    }
    for ((text, place), _) in &members {
        let unconditional = InjectPlace {
            skip_if: None,
            ..(*place).clone()
        };
        fresh = injected::inject(&fresh, file, text, &unconditional)?;
    }
    let wanted = Vec::from_iter(places(&fresh, file, &members).into_iter().map(|it| it.0));
    let mut result = current.to_owned();
    for (turn, &member) in wanted.iter().enumerate().filter(|it| members[*it.1].1) {
        let (order, ranges): (Vec<_>, Vec<_>) = places(&result, file, &members).into_iter().unzip();
        let position = |member: &usize| order.iter().position(|it| it == member);
        let Some(at) = position(&member) else {
            continue;
        };
        let above = wanted[..turn].last().and_then(position);
        let below = wanted[turn..].iter().find(|it| !members[**it].1);
        let (ranges, is_down) = match (above, below.and_then(position)) {
            (Some(above), _) if at < above => (&ranges[at..=above], true),
            (_, Some(below)) if below < at => (&ranges[below..=at], false),
            _ => continue,
        };
        result = match rotate(&result, ranges, is_down, members[member].0.1) {
            Some(moved) => moved,
            None if wins => return Ok(fresh),
            None => {
                let texts = Vec::from_iter(wanted.iter().map(|it| members[*it].0.0.trim()));
                return Err(Error::failed(
                    "the order of the steps has changed, and other text stands between their results",
                )
                .hint(format!("the pattern's order is: {}", texts.join(" "))));
            }
        };
    }
    Ok(result)
}

/// The index and the range of each member that `text` has, from the top.
fn places(text: &str, file: &Path, members: &[Member]) -> Vec<(usize, Range<usize>)> {
    let found = |(index, it): (usize, &Member)| Some((index, injected::find(text, file, it.0)?));
    let mut places = Vec::from_iter(members.iter().enumerate().filter_map(found));
    places.sort_by_key(|(_, range)| range.start);
    places
}

/// Moves the first of `ranges` below the last, or the last above the first. All other text keeps
/// its order, and `None` says that it could not.
fn rotate(
    text: &str,
    ranges: &[Range<usize>],
    is_down: bool,
    place: &InjectPlace,
) -> Option<String> {
    let (first, last) = (ranges.first()?, ranges.last()?);
    let gaps = ranges.windows(2).map(|it| text.get(it[0].end..it[1].start));
    let gaps = gaps.collect::<Option<Vec<_>>>()?;
    let is_blank = |gap: &&str| {
        gap.chars()
            .all(|it| it.is_whitespace() || ",;".contains(it))
    };
    let line_start = |at: usize| text[..at].rfind(['\n', '\r']).map_or(0, |it| it + 1);
    let line_end = |at: usize| {
        text[at..]
            .find(['\n', '\r'])
            .map_or(text.len(), |it| at + it)
    };
    let is_lines = !place.inline && place.into.is_none();
    // A comment after the last text belongs to it.
    let rest = &text[last.end..line_end(last.end)];
    if gaps.iter().all(is_blank) && (is_blank(&rest) || !is_lines) {
        let mut texts = Vec::from_iter(ranges.iter().map(|it| &text[it.clone()]));
        match is_down {
            true => texts.rotate_left(1),
            false => texts.rotate_right(1),
        }
        let after = gaps.into_iter().chain([&text[last.end..]]);
        let parts = texts.into_iter().zip(after).flat_map(<[&str; 2]>::from);
        return Some([&text[..first.start]].into_iter().chain(parts).collect());
    }
    let (start, end) = (line_start(first.start), line_end(last.end));
    let ending = text::line_ending(text);
    let cut = match is_down {
        true => line_end(first.end),
        false => line_start(last.start).checked_sub(ending.len())?,
    };
    let (upper, lower) = (
        text.get(start..cut)?,
        text.get(cut..end)?.strip_prefix(ending)?,
    );
    is_lines.then(|| [&text[..start], lower, ending, upper, &text[end..]].concat())
}
