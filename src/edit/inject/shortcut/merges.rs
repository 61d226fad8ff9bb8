//! Merges that take turns with other edits of one file, and so cannot keep it open as data.

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;

use super::words::{fingerprint, words};
use super::{Lesson, Order, Request};
use crate::edit::inject::defined::definition;
use crate::edit::inject::item::Item;
use crate::edit::inject::request::Addition;
use crate::edit::merge::{Data, Merge, MergeRules};
use crate::edit::splice::Splice;
use crate::edit::target::Target;
use crate::error::{Error, Result};
use crate::syntax::Entry;
use crate::text::lines::{indentation, line_start, next_line};
use crate::text::with_line_ending;

/// A table or a list in a value, which may be all that is new to the file.
struct Part {
    keys: Vec<String>,
    step: String,
    /// Its entries, one on each line.
    text: String,
    items: Vec<Item>,
}

/// Merges a value, and gives the warnings.
pub fn merge_into(target: &mut Target, value: &Data, rules: &MergeRules) -> Result<Vec<Error>> {
    let (file, parts) = (target.file().to_owned(), parts(value, rules));
    let forecasts = parts
        .iter()
        .map(|part| target.shortcuts.forecast(&part.request(&file)));
    let forecast = forecasts.enumerate().find_map(|(at, it)| Some((at, it?)));
    let forecast = match forecast {
        Some((at, forecast)) if forecast.is_confirmed => {
            let earlier = target.shortcuts.take(&parts[at].step);
            target.apply(&forecast.splice);
            target.shortcuts.advance(earlier, forecast);
            return Ok(Vec::new());
        }
        forecast => forecast.map(|(_, forecast)| forecast),
    };

    let slow_merges = target.slow_merges + 1;
    let old = target.to_text();
    let mut merge = Merge::open(&old, &file)?;
    let taken: Vec<_> = parts
        .iter()
        .map(|part| part.taken_in(merge.data(), target))
        .collect();
    let warnings = merge.add(value.clone(), rules)?;
    let new = merge.finish()?;
    let insertion = Splice::between(&old, &new).filter(|it| {
        it.range.is_empty()
            && old == target.text()
            && with_line_ending(&it.text, target.ending()) == it.text
    });
    let mut parts = parts.into_iter().zip(taken);
    let added = insertion.and_then(|splice| {
        let (part, taken) = parts.find(|(part, _)| words(&part.text).eq(words(&splice.text)))?;
        Some((splice, part, taken?))
    });
    match added.filter(|_| warnings.is_empty()) {
        None => target.set_text(new),
        Some((splice, part, taken)) => {
            let at = splice.range.start;
            let heading = heading(&old, &new, &splice);
            let lesson = Lesson {
                scope: heading.start..at,
                heading: heading.end.min(at) - heading.start,
                keys: part.keys.clone(),
                taken,
                items: part.items.clone(),
                order: Order::Last { until: at },
            };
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

/// The value and what lies below each of its only keys. None where more than an entry's own words
/// decide how it is merged.
fn parts(mut value: &Data, rules: &MergeRules) -> Vec<Part> {
    let (mut parts, mut keys) = (Vec::new(), Vec::new());
    if rules.sorted || rules.key.is_some() || rules.replace_lists {
        return parts;
    }
    loop {
        let Some(entries) = entries(value) else {
            return parts;
        };
        let (mut text, mut labels) = (String::new(), Vec::new());
        for (label, rest) in entries {
            labels.push(text.len()..text.len() + label.len());
            text.extend([label.as_str(), &rest, "\n"]);
        }
        let item = |label| Item::new(&text, &Entry::new(label), 0, |_| Vec::new());
        let items = labels.into_iter().map(item).collect();
        let step = format!("{keys:?} {rules:?}");
        parts.push(Part {
            keys: keys.clone(),
            step,
            text,
            items,
        });
        match value
            .as_table()
            .filter(|it| it.len() == 1)
            .and_then(|it| it.first())
        {
            Some((key, inner)) => {
                keys.push(key.clone());
                value = inner;
            }
            None => return parts,
        }
    }
}

/// What each entry is known by, and the rest of it.
fn entries(value: &Data) -> Option<Vec<(String, String)>> {
    match value {
        Data::Table(table) => table
            .iter()
            .map(|(key, it)| Some((key.clone(), format!(": {}", spelled(it)?))))
            .collect(),
        Data::List(items) => items
            .iter()
            .map(|it| Some((spelled(it)?, String::new())))
            .collect(),
        _ => None,
    }
}

/// Nothing for a value that may be written otherwise than one of the same shape.
fn spelled(value: &Data) -> Option<String> {
    let is_like_date =
        |text: &str| text.starts_with(|c: char| c.is_ascii_digit()) && text.contains(['-', ':']);
    let inner = || {
        Some(Vec::from_iter(entries(value)?.into_iter().map(|(a, b)| a + b.as_str())).join(", "))
    };
    Some(match value {
        Data::Null => "null".to_owned(),
        Data::Bool(flag) => flag.to_string(),
        Data::Integer(number) => number.to_string(),
        Data::Text(text) if !is_like_date(text) => format!("\"{text}\""),
        Data::List(_) => format!("[{}]", inner()?),
        Data::Table(_) => format!("{{{}}}", inner()?),
        _ => return None,
    })
}

impl Part {
    fn request<'a>(&'a self, file: &'a Path) -> Request<'a> {
        Request {
            file,
            step: &self.step,
            anchor: 0,
            text: &self.text,
        }
    }

    /// The fingerprints of the entries that the file has in this part's place. Nothing if YAML's
    /// aliases may give it others.
    fn taken_in(&self, root: &Data, target: &Target) -> Option<HashSet<String>> {
        let place = self.keys.iter().try_fold(root, |data, key| match data {
            Data::Table(table) => table.get(key),
            _ => None,
        });
        let labels: Vec<String> = match place? {
            Data::Table(table) if !table.keys().any(|key| key.starts_with('\0')) => {
                table.keys().cloned().collect()
            }
            Data::List(items) => items.iter().map(spelled).collect::<Option<_>>()?,
            _ => return None,
        };
        let defined = labels
            .iter()
            .filter_map(|it| Some(definition(target.file(), &self.keys, it)?.name));
        Some(
            labels
                .iter()
                .map(|it| fingerprint(it))
                .chain(defined)
                .collect(),
        )
    }
}
