//! Adds text at an anchor, unless it is already there.

use std::ops::Range;

use super::search::Search;
use super::sorted::{self, Side};
use super::splice::{
    self, Splice, indentation, indentation_at, is_blank, line_end, line_start, next_line,
};
use crate::error::{Error, Result};
use crate::text::{line_ending, with_line_ending};

#[derive(Clone, Copy, Debug)]
pub enum Anchor<'a> {
    /// The first match.
    Before(&'a str),
    After(&'a str),
    /// Below a `#!` line, if there is one.
    Start,
    End,
    /// The text becomes this line, counted from 1.
    Line(usize),
    /// Replaces what lies between two markers.
    Between(&'a str, &'a str),
}

#[derive(Clone, Copy, Debug)]
pub struct Inject<'a> {
    pub anchor: Anchor<'a>,
    /// The anchor and `skip_if` are regular expressions.
    pub regex: bool,
    /// Right beside the anchor rather than on lines of its own.
    pub inline: bool,
    /// Take the indentation of the anchor's line.
    pub indent: bool,
    pub sorted: bool,
    pub skip_if: Option<&'a str>,
}

pub fn inject(target: &str, text: &str, how: &Inject) -> Result<String> {
    if is_skipped(target, how)? {
        return Ok(target.to_owned());
    }
    let anchor = match how.anchor {
        Anchor::Between(open, close) => return between(target, text, open, close, how),
        Anchor::Before(pattern) | Anchor::After(pattern) => {
            let search = Search::new(pattern, how.regex)?;
            match search.first(target) {
                Some(found) => found.range,
                // The first run may have split the anchor by adding the text.
                None if is_anywhere(target, text, how) => return Ok(target.to_owned()),
                None => return Err(search.not_found(target)),
            }
        }
        Anchor::Start if is_shebang(target) && !is_shebang(text) => {
            next_line(target, 0)..next_line(target, 0)
        }
        Anchor::Start => 0..0,
        Anchor::End if how.inline => {
            let end = without_final_newlines(target).len();
            end..end
        }
        Anchor::End => target.len()..target.len(),
        Anchor::Line(number) => start_of_line(target, number, how).map(|at| at..at)?,
    };
    let splices = place(target, text, anchor, how)?.into_iter().collect();
    Ok(splice::apply(target, splices))
}

/// Injects at every match of the anchor, whose first group is the template for that place.
pub fn inject_from_matches(
    target: &str,
    how: &Inject,
    render: &mut dyn FnMut(&str) -> Result<String>,
) -> Result<String> {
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
        return Ok(target.to_owned());
    }
    let matches = search.all(target);
    if matches.is_empty() {
        return Err(search.not_found(target));
    }
    let mut splices = Vec::new();
    for found in matches {
        if let Some(template) = found.groups[1].clone() {
            let text = render(&target[template])?;
            splices.extend(place(target, &text, found.range, how)?);
        }
    }
    Ok(splice::apply(target, splices))
}

fn is_skipped(target: &str, how: &Inject) -> Result<bool> {
    match how.skip_if {
        None | Some("") => Ok(false),
        Some(pattern) => Ok(Search::new(pattern, how.regex)?.first(target).is_some()),
    }
}

fn is_shebang(text: &str) -> bool {
    text.starts_with("#!") && !text.starts_with("#![")
}

fn start_of_line(target: &str, number: usize, how: &Inject) -> Result<usize> {
    let last = target.lines().count() + usize::from(!how.inline);
    if !(1..=last).contains(&number) {
        return Err(Error::failed(format!("there is no line {number}"))
            .hint(format!("use a number from 1 to {last}, or `at = \"end\"`")));
    }
    let earlier = target.split_inclusive('\n').take(number - 1);
    Ok(earlier.map(str::len).sum())
}

/// The splice that puts `text` by the anchor, if one is needed.
fn place(target: &str, text: &str, anchor: Range<usize>, how: &Inject) -> Result<Option<Splice>> {
    if how.inline {
        Ok(place_inline(target, text, anchor, how))
    } else if is_blank(text) {
        Ok(None)
    } else {
        place_lines(target, text, anchor, how)
    }
}

fn place_inline(target: &str, text: &str, anchor: Range<usize>, how: &Inject) -> Option<Splice> {
    let text = with_line_ending(without_final_newlines(text), line_ending(target));
    let leftwards = matches!(how.anchor, Anchor::Before(_) | Anchor::End);
    let at = if leftwards { anchor.start } else { anchor.end };
    let from = target.floor_char_boundary(anchor.start.saturating_sub(text.len()));
    let to = target.ceil_char_boundary(anchor.end + text.len());
    let near = match text.contains('\n') {
        true => line_start(target, from)..line_end(target, to),
        false => line_start(target, anchor.start)..line_end(target, anchor.end),
    };
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let joins = |left: &str, right: &str| left.ends_with(is_word) && right.starts_with(is_word);
    let is_there = near.into_iter().any(|start| {
        let end = start + text.len();
        target.get(start..end) == Some(&text)
            && (at == if leftwards { end } else { start }
                || (start <= anchor.start && anchor.end <= end && !anchor.is_empty())
                || !(joins(&target[..start], &text) || joins(&text, &target[end..])))
    });
    (!is_there && !text.is_empty()).then(|| Splice::insert(at, text))
}

fn place_lines(
    target: &str,
    text: &str,
    anchor: Range<usize>,
    how: &Inject,
) -> Result<Option<Splice>> {
    let last_byte = anchor.end.saturating_sub(1).max(anchor.start);
    let (mut at, model) = match how.anchor {
        Anchor::Before(_) => (line_start(target, anchor.start), anchor.start),
        Anchor::After(_) => (next_line(target, last_byte), anchor.start),
        Anchor::End => (anchor.start, target.trim_end().len()),
        _ => (anchor.start, anchor.start),
    };
    let margin = if how.indent {
        indentation_at(target, model)
    } else {
        ""
    };
    let block = indented(text, margin);
    let wanted = significant_lines(&block);
    let lines: Vec<&str> = target.split_inclusive('\n').collect();
    let index_of = |at: usize| target[..at].split_inclusive('\n').count();

    let pattern = match how.anchor {
        Anchor::Before(pattern) | Anchor::After(pattern) => Some(pattern),
        _ => None,
    };
    let scope = match pattern {
        Some(_) => enclosing_block(&lines, index_of(at), &wanted),
        None => 0..lines.len(),
    };
    // An anchor may match the very lines that an earlier run added, at another indentation.
    let anchor_line = index_of(line_start(target, model));
    let around_anchor = (anchor_line + 1).saturating_sub(wanted.len())
        ..(anchor_line + wanted.len()).min(lines.len());
    if holds(&lines[scope], &wanted, str::trim_end)
        || ((pattern.is_some() || how.indent) && holds(&lines[around_anchor], &wanted, str::trim))
        || (pattern.is_none() && how.indent && holds(&lines, &wanted, str::trim))
    {
        return Ok(None);
    }

    if how.sorted {
        let side = match (pattern, how.anchor) {
            // An anchor that the text also matches is a member of the list, not its marker.
            (Some(pattern), _) if Search::new(pattern, how.regex)?.first(&block).is_some() => {
                Side::Both
            }
            (_, Anchor::Before(_) | Anchor::End) => Side::Above,
            _ => Side::Below,
        };
        let index = sorted::position(&lines, index_of(at), side, &wanted);
        at = lines[..index].iter().map(|line| line.len()).sum();
    }
    // A file that ends without a newline still does afterwards.
    let block = match at == target.len() && !target.is_empty() && !target.ends_with('\n') {
        true => format!("\n{}", &block[..block.len() - 1]),
        false => block,
    };
    Ok(Some(Splice::insert(at, block)))
}

/// The lines around `index` that are indented at least as far as `wanted`. The same line in
/// another block, such as a second list that names the same class, is not "already there".
fn enclosing_block(lines: &[&str], index: usize, wanted: &[&str]) -> Range<usize> {
    let filled = wanted.iter().filter(|line| !is_blank(line));
    let depth = filled
        .map(|line| indentation(line).len())
        .min()
        .unwrap_or(0);
    let inside = |line: &&&str| is_blank(line) || indentation(line).len() >= depth;
    let above = lines[..index].iter().rev().take_while(inside).count();
    let below = lines[index..].iter().take_while(inside).count();
    index - above..index + below
}

fn holds(lines: &[&str], wanted: &[&str], trim: fn(&str) -> &str) -> bool {
    let same = |window: &[&str]| window.iter().zip(wanted).all(|(a, b)| trim(a) == trim(b));
    !wanted.is_empty() && lines.windows(wanted.len()).any(same)
}

fn is_anywhere(target: &str, text: &str, how: &Inject) -> bool {
    let lines: Vec<&str> = target.lines().collect();
    !how.inline && holds(&lines, &significant_lines(text), str::trim)
}

/// The lines of `text` without the blank ones at either end.
fn significant_lines(text: &str) -> Vec<&str> {
    let lines = text.trim_end().lines();
    lines.skip_while(|line| is_blank(line)).collect()
}

/// Whole lines, each but the blank ones behind `margin`.
fn indented(text: &str, margin: &str) -> String {
    let indent = |line| [if is_blank(line) { "" } else { margin }, line, "\n"];
    text.lines().flat_map(indent).collect()
}

fn without_final_newlines(text: &str) -> &str {
    text.trim_end_matches(['\r', '\n'])
}

fn between(target: &str, text: &str, open: &str, close: &str, how: &Inject) -> Result<String> {
    let (opening, closing) = (
        Search::new(open, how.regex)?,
        Search::new(close, how.regex)?,
    );
    let first = opening.first(target);
    let first = first.ok_or_else(|| opening.not_found(target))?.range;
    let rest = &target[first.end..];
    let Some(second) = closing.first(rest) else {
        return Err(match closing.first(target) {
            Some(_) => Error::failed(format!("cannot find `{close}` after `{open}`"))
                .hint("`between` takes the markers in the order that they have in the file"),
            None => closing.not_found(target),
        });
    };
    if closing.first(text).is_some() {
        return Err(
            Error::failed(format!("the text contains the closing marker `{close}`"))
                .hint("a second run would stop there; choose a marker that the text cannot hold"),
        );
    }
    let gap = first.end..first.end + second.range.start;
    let margin = if how.indent {
        indentation_at(target, first.start)
    } else {
        ""
    };
    let mut block = indented(text, margin);
    if how.sorted {
        block = sorted::lines(&block);
    }
    let bare = without_final_newlines(text);
    let share_a_line = !target[first.start..gap.end].contains('\n');
    let splice = if how.inline || (share_a_line && !bare.contains('\n')) {
        Splice::replace(gap, bare)
    } else if share_a_line {
        Splice::replace(gap, format!("\n{block}{margin}"))
    } else {
        let end = line_start(target, gap.end);
        let start = next_line(target, first.end.saturating_sub(1).max(first.start));
        Splice::replace(start.min(end)..end, block)
    };
    let plain = |text: &str| with_line_ending(text, "\n");
    Ok(
        match plain(&target[splice.range.clone()]) == plain(&splice.text) {
            true => target.to_owned(),
            false => splice::apply(target, vec![splice]),
        },
    )
}
