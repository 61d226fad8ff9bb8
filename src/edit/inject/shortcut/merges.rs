//! Merges that take turns with other edits of one file, and so cannot keep it open as data.

use std::ops::Range;

use super::parts::{Part, Present, parts};
use super::words::{fingerprint, words};
use super::{Lesson, Order, peers};
use crate::edit::inject::request::Addition;
use crate::edit::merge::{Data, Merge, MergeRules};
use crate::edit::splice::Splice;
use crate::edit::target::Target;
use crate::error::{Error, Result};
use crate::text::lines::{indentation, line_start, next_line};
use crate::text::with_line_ending;

/// Merges a value, and gives the warnings.
pub fn merge_into(target: &mut Target, value: &Data, rules: &MergeRules) -> Result<Vec<Error>> {
    let file = target.file().to_owned();
    let parts = parts(&file, value, rules);
    let forecasts = parts
        .iter()
        .map(|part| target.shortcuts.forecast(&part.request(&file)));
    let forecast = forecasts.enumerate().find_map(|(at, it)| Some((at, it?)));
    let forecast = match forecast {
        Some((at, forecast)) if forecast.is_confirmed => {
            let earlier = target.shortcuts.take(&parts[at].step);
            target.apply(&forecast.splice);
            target.shortcuts.advance(earlier, forecast);
            target
                .shortcuts
                .end_rivals(&parts[at].place(), &parts[at].step);
            return Ok(Vec::new());
        }
        forecast => forecast.map(|(_, forecast)| forecast),
    };

    let slow_merges = target.slow_merges + 1;
    let old = target.to_text();
    let mut merge = Merge::open(&old, &file)?;
    let present: Vec<_> = parts
        .iter()
        .map(|part| part.present_in(merge.data(), &file, rules))
        .collect();
    let warnings = merge.add(value.clone(), rules)?;
    let new = merge.finish()?;
    let insertion = Splice::between(&old, &new).filter(|it| {
        it.range.is_empty()
            && old == target.text()
            && with_line_ending(&it.text, target.ending()) == it.text
    });
    let mut parts = parts.into_iter().zip(present);
    let added = insertion.and_then(|splice| {
        let (part, lesson) = parts.find_map(|(part, present)| {
            let lesson = lesson(&part, present?, rules, &splice, [&old, &new])?;
            Some((part, lesson))
        })?;
        Some((splice, part, lesson))
    });
    match added.filter(|_| warnings.is_empty()) {
        None => target.set_text(new),
        Some((splice, part, lesson)) => {
            target.shortcuts.end_rivals(&part.place(), &part.step);
            let earlier = target.shortcuts.take(&part.step);
            target.apply(&splice);
            let (request, addition) = (part.request(&file), Addition::new(splice));
            target
                .shortcuts
                .learn(&request, earlier, forecast, lesson, &addition, [&old, &new]);
        }
    }
    target.slow_merges = slow_merges;
    Ok(warnings)
}

/// Nothing unless the insertion `splice` may be just this part.
fn lesson(
    part: &Part,
    present: Present,
    rules: &MergeRules,
    splice: &Splice,
    [old, new]: [&str; 2],
) -> Option<Lesson> {
    let at = splice.range.start;
    let (heading, end, order) = if rules.sorted {
        if present.taken.contains(&fingerprint(&part.items[0].label)) {
            return None;
        }
        let heading = heading(old, new, &splice.clone().aligned(old, new));
        let peers = peers::below(old, heading.start, &present.names?)?;
        (heading, peers.last()?.tail, Order::Sorted(peers))
    } else if words(&part.text).eq(words(&splice.text)) {
        (heading(old, new, splice), at, Order::Last { until: at })
    } else {
        return None;
    };
    Some(Lesson {
        scope: heading.start..end,
        heading: heading.end.min(end) - heading.start,
        keys: part.keys.clone(),
        taken: present.taken,
        items: part.items.clone(),
        order,
    })
}

/// The line that names the table or the list which an insertion is in, up to its entries.
fn heading(old: &str, new: &str, splice: &Splice) -> Range<usize> {
    let at = splice.range.start;
    let first_word = at + splice.text.find(char::is_alphanumeric).unwrap_or(0);
    let own = line_start(new, first_word);
    let indent = indentation(&new[own..]).len();
    let is_inline = own < at && new[own..at].contains(['[', '{']);
    let mut start = line_start(old, at);
    while !is_inline && start > 0 {
        start = line_start(old, start - 1);
        let line = &old[start..next_line(old, start)];
        let is_outer =
            indentation(line).len() < indent && !line.trim_start().starts_with(['#', '/']);
        if (is_outer && !line.trim().is_empty())
            || (line.starts_with('[') && !new[own..].starts_with('['))
        {
            break;
        }
    }
    let line = &old[start..next_line(old, start)];
    start..start + line.find([':', '=']).unwrap_or(line.trim_end().len())
}
