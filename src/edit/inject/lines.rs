//! Places whole lines by an anchor.

use std::ops::Range;

use super::kind::kind;
use super::present;
use super::request::{Anchor, Change, Inject, Placement};
use super::section::{Section, Side};
use super::sorted::{self, Unsortable};
use crate::edit::scan::{Source, first_word, scan_lines, sort_key};
use crate::edit::search::Search;
use crate::edit::splice::{
    Splice, indentation_at, indented, is_blank, line_start, lone_return, next_line,
};
use crate::edit::target::Target;
use crate::error::Result;

pub fn place(target: &Target, text: &str, anchor: Range<usize>, how: &Inject) -> Result<Placement> {
    if is_blank(text) {
        return Ok(Change::Nothing.into());
    }
    let content = target.text();
    let last_byte = anchor.end.saturating_sub(1).max(anchor.start);
    let (at, model) = match how.anchor {
        Anchor::Before(_) => (line_start(content, anchor.start), anchor.start),
        Anchor::After(_) => (next_line(content, last_byte), anchor.start),
        Anchor::End => (anchor.start, content.trim_end().len()),
        _ => (anchor.start, anchor.start),
    };
    match how.anchor {
        Anchor::Before(_) => require_clear_lines(target, at..anchor.start)?,
        Anchor::After(_) => require_clear_lines(target, anchor.start..at)?,
        Anchor::Line(_) => require_clear_lines(target, 0..at)?,
        _ => {}
    }
    let margin = if how.indent {
        indentation_at(content, model)
    } else {
        ""
    };
    let block = indented(text, margin);
    let first_line = block.lines().find(|line| !is_blank(line));
    let may_be_there = target.may_have_line(first_line.unwrap_or_default());
    let at_anchor = || Change::add(whole_lines(content, at, &block));
    if !may_be_there && !how.sorted {
        return Ok(at_anchor().into());
    }

    let source = target.source();
    let new = Source {
        text: &block,
        lines: &scan_lines(&block, source.language),
        language: source.language,
    };
    let (side, anchor_line) = match how.anchor {
        Anchor::Before(pattern) | Anchor::After(pattern) => {
            // An anchor that the text also matches is a member of the list, not its marker.
            let search = Search::new(pattern, how.regex)?;
            let side = match how.anchor {
                _ if how.sorted && search.first(&block).is_some() => Side::Both,
                Anchor::Before(_) => Side::Above,
                _ => Side::Below,
            };
            (side, Some(source.index_of(anchor.start)))
        }
        Anchor::End => (Side::Above, None),
        _ => (Side::Below, None),
    };
    let entry = single_line(new, side, how).filter(|_| content.ends_with('\n'));
    if !may_be_there
        && let Some((id, key)) = &entry
        && let Some(mut list) = target.take_list(id, anchor.start)
        && let Some(at) = list.add(Some(key.clone()), target.length_of(&block))
    {
        let change = Change::add(Splice::insert(at, &block));
        return Ok(Placement {
            list: Some(list),
            ..change.into()
        });
    }
    let section = Section::new(
        source,
        new,
        source.index_of(at),
        anchor_line,
        side,
        how.sorted,
    );
    if may_be_there && let Some(range) = present::find(&section, how.indent) {
        return Ok(Change::AlreadyThere(range).into());
    }
    if !how.sorted {
        return Ok(at_anchor().into());
    }
    Ok(match sorted::place(&section) {
        Ok(None) => at_anchor().into(),
        Ok(Some(spot)) => {
            let list = spot.list.zip(entry).and_then(|(mut list, (id, key))| {
                list.id = id;
                (list.add(Some(key), target.length_of(&block)) == Some(spot.at)).then_some(list)
            });
            Placement {
                change: Change::Add {
                    text: whole_lines(content, spot.at, &spot.text),
                    separator: spot.separator,
                },
                warning: None,
                list,
            }
        }
        Err(reason) => {
            let (range, cause) = match reason {
                Unsortable::Text => (anchor, "the text is not a whole entry"),
                Unsortable::Entry(range) => (range, "pat cannot tell where this entry ends"),
            };
            let message = format!("the text was added at the anchor, not in order: {cause}");
            let warning = target.error_at(range, message);
            Placement {
                change: at_anchor(),
                warning: Some(warning.hint("check that it is in the right place")),
                list: None,
            }
        }
    })
}

/// For a text that is one entry on one line, the id of its list and its sort key.
fn single_line(new: Source, side: Side, how: &Inject) -> Option<(String, String)> {
    let ([line], [entry]) = (new.lines, &new.entries(0..new.lines.len(), "")[..]) else {
        return None;
    };
    let code = &new.text[entry.code.clone()];
    let mark = |end: Option<char>| end.filter(char::is_ascii_punctuation);
    let shape = (
        line.indent,
        kind(code, new.language),
        mark(code.chars().next()),
        mark(code.chars().next_back()),
    );
    let is_alone = entry.is_whole
        && !new.is_heading(0)
        && !new.language.continuing_words().contains(&first_word(code));
    is_alone.then(|| {
        (
            format!("{:?} {side:?} {shape:?}", how.anchor),
            sort_key(code),
        )
    })
}

/// Inserts lines. A file that ends without a newline still does afterwards.
fn whole_lines(content: &str, at: usize, block: &str) -> Splice {
    if at == content.len() && !content.is_empty() && !content.ends_with('\n') {
        return Splice::insert(
            at,
            format!("\n{}", block.strip_suffix('\n').unwrap_or(block)),
        );
    }
    Splice::insert(at, block)
}

/// Among line feeds, a carriage return alone may or may not end a line.
fn require_clear_lines(target: &Target, range: Range<usize>) -> Result<()> {
    match lone_return(target.text(), range) {
        None => Ok(()),
        Some(at) => Err(target
            .error_at(
                at..at + 1,
                "the file mixes line feeds with a lone carriage return (CR)",
            )
            .hint("save it with one kind of line ending")),
    }
}
