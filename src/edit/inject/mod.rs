//! Adds text at an anchor, unless it is already there.

mod between;
mod inline;
mod into;
mod kind;
mod lines;
mod list;
mod new_item;
mod present;
mod reorder;
mod request;
mod section;
mod sorted;
mod start;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use request::{Anchor, Inject};
use request::{Change, Placement};

use super::search::Search;
use super::splice::{next_line, without_final_newlines};
use super::target::Target;
use crate::error::{Error, Result};

/// What an injection did.
#[derive(Debug, Default)]
pub struct Injection {
    /// Where the text is, if it was already there.
    pub found_at: Option<Range<usize>>,
    /// Whether `skip_if` matched.
    pub is_skipped: bool,
    pub warning: Option<Error>,
}

pub fn inject(target: &mut Target, text: &str, how: &Inject) -> Result<Injection> {
    if is_skipped(target, how)? {
        return Ok(Injection {
            is_skipped: true,
            ..Injection::default()
        });
    }
    let content = target.text();
    let anchor = match how.anchor {
        Anchor::Between(open, close) => {
            let placement = between::place(target, text, open, close, how)?;
            return Ok(carry_out(target, placement));
        }
        Anchor::Into(opening) => {
            let placement = into::place(target, text, opening, how)?;
            return Ok(carry_out(target, placement));
        }
        Anchor::Before(pattern) | Anchor::After(pattern) => {
            let search = Search::new(pattern, how.regex)?;
            find_anchor(target, &search, text, how)?
        }
        Anchor::Start => empty_at(start::offset(target, text, how.inline)),
        Anchor::End if how.inline => empty_at(without_final_newlines(content).len()),
        Anchor::End => empty_at(content.len()),
        Anchor::Line(number) => empty_at(start_of_line(content, number, how)?),
    };
    let placement = place(target, text, anchor, how)?;
    Ok(carry_out(target, placement))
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
        let placement = place(target, text, anchor.clone(), how)?;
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

/// The first match. An anchor that matches the text too stands for an entry like it, and the lines
/// of a long comment or string are no entries.
fn find_anchor(target: &Target, search: &Search, text: &str, how: &Inject) -> Result<Range<usize>> {
    let first = target
        .find(search)
        .ok_or_else(|| search.not_found(target.text()))?;
    if how.inline || search.first(text).is_none() {
        return Ok(first);
    }
    let source = target.source();
    let is_quoted = |found: &Range<usize>| source.is_quoted(source.index_of(found.start));
    if !is_quoted(&first) {
        return Ok(first);
    }
    let mut matches = search.all(source.text).into_iter().map(|found| found.range);
    Ok(matches.find(|found| !is_quoted(found)).unwrap_or(first))
}

fn place(target: &Target, text: &str, anchor: Range<usize>, how: &Inject) -> Result<Placement> {
    match how.inline {
        true => Ok(inline::place(target, text, anchor, how).into()),
        false => lines::place(target, text, anchor, how),
    }
}

fn carry_out(target: &mut Target, placement: Placement) -> Injection {
    let mut found_at = None;
    match placement.change {
        Change::Nothing => {}
        Change::AlreadyThere(range) => found_at = Some(range),
        Change::Add { text, separator } => {
            target.apply(&text);
            if let Some(separator) = separator {
                target.apply(&separator);
            }
        }
    }
    if let Some(list) = placement.list {
        target.remember(list);
    }
    Injection {
        found_at,
        is_skipped: false,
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
