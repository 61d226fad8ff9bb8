//! Adds text at an anchor, unless it is already there.

mod anchor;
mod between;
mod defined;
mod edges;
mod groups;
mod inline;
mod into;
mod item;
mod layout;
mod lines;
mod list;
mod new_text;
mod opening;
mod present;
mod reorder;
mod request;
mod section;
mod separators;
mod shortcut;
mod sorted;
mod start;
#[cfg(test)]
mod tests;
mod trial;

use std::ops::Range;
use std::rc::Rc;

pub use request::{Anchor, Inject, Which};
use request::{Change, Placement};
use shortcut::Request;
pub(super) use shortcut::Shortcuts;
pub use shortcut::merge_into;

use super::check::past_limits;
use super::plain::Source;
use super::search::Search;
use super::splice::without_final_newlines;
use super::target::Target;
use crate::error::{Error, Result};
use crate::syntax::Syntax;
use crate::text::lines::next_line;

/// What an injection did.
#[derive(Debug, Default)]
pub struct Injection {
    /// Where the text is, if it was already there.
    pub found_at: Option<Range<usize>>,
    pub warning: Option<Error>,
}

pub fn inject(target: &mut Target, text: &str, how: &Inject) -> Result<Injection> {
    if is_skipped(target, how)? {
        return Ok(Injection::default());
    }
    let (file, step) = (target.file().to_owned(), format!("{how:?}"));
    let found = quick_anchor(target, text, how)?;
    let request = found.as_ref().map(|anchor| Request {
        file: &file,
        step: &step,
        anchor: anchor.start,
        text,
    });
    let forecast = request
        .as_ref()
        .and_then(|it| target.shortcuts.forecast(it));
    let earlier = target.shortcuts.take(&step);
    let forecast = match forecast {
        Some(forecast) if forecast.is_confirmed => {
            target.apply(&forecast.splice);
            target.repeats.note_code(&forecast.splice);
            target.shortcuts.advance(earlier, forecast);
            return Ok(Injection::default());
        }
        forecast => forecast,
    };
    let mut placement = place(target, text, how)?;
    let (Some(request), Some(lesson), Change::Add(addition)) =
        (request, placement.lesson.take(), &placement.change)
    else {
        if !matches!(placement.change, Change::Add(_)) {
            target.shortcuts.put_back(earlier);
        }
        return Ok(carry_out(target, placement));
    };
    let old = target.text().to_owned();
    addition
        .splices()
        .rev()
        .for_each(|splice| target.apply(splice));
    let mut shortcuts = std::mem::take(&mut target.shortcuts);
    shortcuts.learn(
        &request,
        earlier,
        forecast,
        lesson,
        addition,
        [&old, target.text()],
    );
    target.shortcuts = shortcuts;
    Ok(Injection::default())
}

/// Where the anchor is as far as a search can tell, for a step that a batch may repeat.
fn quick_anchor(target: &Target, text: &str, how: &Inject) -> Result<Option<Range<usize>>> {
    Ok(match how.anchor {
        _ if how.inline => None,
        Anchor::Before(pattern) | Anchor::After(pattern) | Anchor::Into(pattern) => {
            let search = Search::new(pattern, how.regex)?;
            // A text that matches the anchor may become the anchor, which only sorting makes up for.
            match search.first(text) {
                Some(_) if how.sorted => Some(empty_at(0)),
                Some(_) => None,
                None => target.find(&search),
            }
        }
        Anchor::Start | Anchor::End => Some(empty_at(0)),
        Anchor::Line(_) | Anchor::Between(..) => None,
    })
}

/// The tree, unless the file has no grammar or the step can do without one that is out of reach.
fn syntax_of(target: &Target, how: &Inject) -> Result<Option<Rc<Syntax>>> {
    match target.syntax() {
        Err(_) if !how.check_syntax => Ok(None),
        syntax => syntax.map_err(|error| past_limits(error, target.file())),
    }
}

fn place(target: &Target, text: &str, how: &Inject) -> Result<Placement> {
    let content = target.text();
    let known = match how.anchor {
        Anchor::Before(pattern) | Anchor::After(pattern) => {
            let search = Search::new(pattern, how.regex)?;
            let first = target
                .find(&search)
                .ok_or_else(|| search.not_found(content))?;
            let is_plainly_it =
                how.which == Which::First && (how.inline || search.first(text).is_none());
            is_plainly_it.then_some(first)
        }
        Anchor::Start if how.inline => Some(empty_at(start::inline_offset(content, text))),
        Anchor::End if how.inline => Some(empty_at(without_final_newlines(content).len())),
        Anchor::End => Some(empty_at(content.len())),
        Anchor::Line(number) => Some(empty_at(start_of_line(content, number, how)?)),
        Anchor::Start | Anchor::Between(..) | Anchor::Into(_) => None,
    };
    if let Some(anchor) = known {
        return place_at(target, text, anchor, how);
    }
    let syntax = syntax_of(target, how)?;
    let source = Source::new(content, target.notation(), syntax.as_deref());
    let anchor = match how.anchor {
        Anchor::Between(open, close) => {
            return between::place(target, &source, text, open, close, how);
        }
        Anchor::Into(opening) => return into::place(target, &source, text, opening, how),
        Anchor::Before(pattern) | Anchor::After(pattern) => anchor::find(
            target,
            &source,
            &Search::new(pattern, how.regex)?,
            text,
            how,
        )?,
        _ => empty_at(start::offset(target, &source, text)?),
    };
    match how.inline {
        true => Ok(inline::place(target, text, anchor, how).into()),
        false => lines::place(target, &source, text, anchor, how),
    }
}

fn place_at(target: &Target, text: &str, anchor: Range<usize>, how: &Inject) -> Result<Placement> {
    if how.inline {
        return Ok(inline::place(target, text, anchor, how).into());
    } else if let Some(placement) = lines::place_unread(target, text, &anchor, how)? {
        return Ok(placement);
    }
    let syntax = syntax_of(target, how)?;
    let source = Source::new(target.text(), target.notation(), syntax.as_deref());
    lines::place(target, &source, text, anchor, how)
}

/// Injects at every match of the anchor, whose first group is the template for that place.
pub fn inject_from_matches(
    target: &mut Target,
    how: &Inject,
    render: &mut dyn FnMut(&str, Range<usize>) -> Result<String>,
) -> Result<Vec<Injection>> {
    let (Anchor::Before(pattern) | Anchor::After(pattern)) = how.anchor else {
        return Err(Error::failed("there is no text to inject")
            .hint("add `text` or `template`; only `before` and `after` can find it in the file"));
    };
    let search = Search::new(pattern, true)?;
    if matches!(&search, Search::Regex(regex) if regex.captures_len() < 2) {
        return Err(Error::failed("there is no text to inject").hint(format!(
            "add `text`, or put parentheses around the part of `{pattern}` that is the template"
        )));
    }
    if is_skipped(target, how)? {
        return Ok(Vec::new());
    }
    let matches = search.all(target.text());
    if matches.is_empty() {
        return Err(search.not_found(target.text()));
    }
    let mut pending = Vec::new();
    for found in matches {
        if let Some(template) = found.groups[1].clone() {
            pending.push((render(target.text(), template)?, found.range));
        }
    }
    let mut injections = Vec::new();
    for done in 0..pending.len() {
        let (text, anchor) = &pending[done];
        let placement = place_at(target, text, anchor.clone(), how)?;
        let edits = placement.shifts(target.ending());
        injections.push(carry_out(target, placement));
        for (_, later) in &mut pending[done + 1..] {
            let earlier = edits.iter().filter(|(at, _)| *at <= later.start);
            let shift: usize = earlier.map(|(_, length)| length).sum();
            let text = target.text();
            *later = text.floor_char_boundary(later.start + shift)
                ..text.floor_char_boundary(later.end + shift);
        }
    }
    Ok(injections)
}

fn carry_out(target: &mut Target, placement: Placement) -> Injection {
    let mut found_at = None;
    match placement.change {
        Change::Nothing => {}
        Change::AlreadyThere(range) => found_at = Some(range),
        Change::Add(addition) => {
            let added = addition.range(target.ending());
            addition
                .splices()
                .rev()
                .for_each(|splice| target.apply(splice));
            target.note_unread(added);
        }
    }
    Injection {
        found_at,
        warning: placement.warning,
    }
}

fn empty_at(at: usize) -> Range<usize> {
    at..at
}

fn is_skipped(target: &Target, how: &Inject) -> Result<bool> {
    match how.skip_if {
        None | Some("") => Ok(false),
        Some(pattern) => Ok(target.find(&Search::new(pattern, how.regex)?).is_some()),
    }
}

fn start_of_line(content: &str, number: usize, how: &Inject) -> Result<usize> {
    let mut at = 0;
    let mut line = 1;
    while line < number && at < content.len() {
        at = next_line(content, at);
        line += 1;
    }
    if line == number && !(how.inline && at == content.len()) {
        return Ok(at);
    }
    let last = content.lines().count() + usize::from(!how.inline);
    Err(Error::failed(format!("there is no line {number}"))
        .hint(format!("use a number from 1 to {last}, or `at = \"end\"`")))
}
