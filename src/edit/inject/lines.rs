//! Places whole lines by an anchor.

use std::ops::Range;

use super::defined::{Scope, definition};
use super::edges::{Landing, Lines};
use super::item::Item;
use super::layout::whole_lines;
use super::present;
use super::request::{Addition, Anchor, Change, Inject, Placement};
use super::section::{Section, Side};
use super::shortcut::{Lesson, Order};
use super::sorted;
use crate::edit::comments::is_about_the_file;
use crate::edit::plain::{LineKind, Source, Style, is_closing_word};
use crate::edit::search::Search;
use crate::edit::splice::{indented, lone_return};
use crate::edit::target::Target;
use crate::error::Result;
use crate::syntax::has_grammar;
use crate::text::lines::{indentation_at, is_blank, line_start, next_line};

/// The start of the line that the text would become, and the text as it would be written there.
fn at_anchor(
    target: &Target,
    text: &str,
    anchor: &Range<usize>,
    how: &Inject,
) -> Result<(usize, String)> {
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
    let at = match how.anchor {
        Anchor::Before(_) if !how.sorted => {
            above_its_notes(target, text, continued(target, &block, at).start)
        }
        Anchor::After(_) if !how.sorted => continued(target, &block, at).end,
        _ => at,
    };
    Ok((at, block))
}

/// In a file that is read by lines, the statement that backslashes continue across `at`, if `block`
/// is a statement of its own. Otherwise the empty range at `at`.
fn continued(target: &Target, block: &str, at: usize) -> Range<usize> {
    let content = target.text();
    let goes_on = |above: &str| above.trim_end_matches(['\r', '\n']).ends_with('\\');
    let line_above = |at: usize| &content[line_start(content, at.saturating_sub(1))..at];
    if has_grammar(target.file()) || target.notation().style == Style::Markdown || goes_on(block) {
        return at..at;
    }
    let (mut start, mut end) = (at, at);
    while goes_on(line_above(start)) {
        start -= line_above(start).len();
    }
    while end < content.len() && goes_on(line_above(end)) {
        end = next_line(content, end);
    }
    match indentation_at(block, 0).len() <= indentation_at(content, start).len() {
        true => start..end,
        false => at..at,
    }
}

/// In a file that is read by lines, the start of the comments and attributes right above the item
/// at `at`. A marker, a closing line and a new note of the item itself keep their place.
fn above_its_notes(target: &Target, text: &str, mut at: usize) -> usize {
    let (content, notation) = (target.text(), target.notation());
    let is_component = (target.file().extension())
        .is_some_and(|end| end == "vue" || end == "svelte" || end == "astro");
    let is_note = |line: &str| {
        let code = line.trim();
        let is_whole =
            |(open, close): &(&str, &str)| code.starts_with(open) && code.ends_with(close);
        match is_component {
            true => is_whole(&("<!--", "-->")),
            false => {
                notation.line_comments.iter().any(|it| code.starts_with(it))
                    || notation.block_comments.iter().any(is_whole)
                    || (notation.style == Style::Code
                        && code.starts_with('@')
                        && !code.split('(').next().is_some_and(|it| it.contains(' '))
                        && !code.ends_with([';', '{', '}']))
            }
        }
    };
    let item = content[at..next_line(content, at)].trim();
    let closes =
        item.starts_with([')', ']', '}']) || item.starts_with("</") || is_closing_word(item);
    if (has_grammar(target.file()) && !is_component)
        || notation.is_prose()
        || closes
        || is_note(item)
        || text.lines().all(|line| is_blank(line) || is_note(line))
    {
        return at;
    }
    let margin = indentation_at(content, at);
    while at > 0 {
        let above = line_start(content, at - 1);
        let line = &content[above..at];
        let mut words = line
            .split(|sign: char| !sign.is_alphabetic())
            .filter(|it| !it.is_empty());
        let opens_region = (words.next())
            .is_some_and(|it| ["begin", "start", "region"].contains(&&*it.to_lowercase()));
        let is_own = indentation_at(content, above) == margin && !is_about_the_file(line.trim());
        if !is_note(line) || !is_own || opens_region {
            break;
        }
        at = above;
    }
    at
}

/// The place for lines that plainly are new to a file with no syntax to mind, which need not be read.
pub fn place_unread(
    target: &Target,
    text: &str,
    anchor: &Range<usize>,
    how: &Inject,
) -> Result<Option<Placement>> {
    let (file, notation) = (target.file(), target.notation());
    let Some(first) = text.lines().find(|line| !is_blank(line)) else {
        return Ok(Some(Change::Nothing.into()));
    };
    let may_define = notation.has_keys
        || text
            .lines()
            .any(|line| definition(file, &[], line).is_some())
        || first.starts_with([' ', '\t']) && notation.line_comments.contains(&";");
    if how.sorted || may_define || has_grammar(file) || target.may_have_line(first) {
        return Ok(None);
    }
    let (at, block) = at_anchor(target, text, anchor, how)?;
    Ok(Some(
        Change::add(whole_lines(target.text(), at, &block)).into(),
    ))
}

pub fn place(
    target: &Target,
    source: &Source,
    text: &str,
    anchor: Range<usize>,
    how: &Inject,
) -> Result<Placement> {
    if is_blank(text) {
        return Ok(Change::Nothing.into());
    }
    let (at, block) = at_anchor(target, text, &anchor, how)?;
    let new = Source::plain(&block, source.notation);
    let (side, anchor_line) = match how.anchor {
        Anchor::Before(pattern) | Anchor::After(pattern) => {
            // An anchor that the text also matches is a member of the list, not its marker.
            let side = match how.anchor {
                _ if how.sorted && Search::new(pattern, how.regex)?.first(&block).is_some() => {
                    Side::Both
                }
                Anchor::Before(_) => Side::Above,
                _ => Side::Below,
            };
            (side, Some(source.index_of(anchor.start)))
        }
        Anchor::End => (Side::Above, None),
        _ => (Side::Below, None),
    };
    let section = Section::new(
        source,
        &new,
        source.index_of(at),
        anchor_line,
        side,
        how.sorted,
    );
    if let Some(range) = present::find(&section, how.indent) {
        return Ok(Change::AlreadyThere(range).into());
    }

    let origin = source.offset(section.origin);
    let lines = source.syntax_at(origin).map(|syntax| Lines {
        source,
        syntax,
        new: &new,
        unindented: how.indent.then_some(text),
        at: origin,
        anchor: anchor_line.map(|_| {
            source
                .text
                .floor_char_boundary(anchor.end.saturating_sub(1).max(anchor.start))
        }),
        goes_up: section.side != Side::Below,
        is_exact: matches!(how.anchor, Anchor::Line(_) | Anchor::End),
    });
    let landing = lines.map(|lines| lines.land()).transpose()?.flatten();
    let (entries, items, bounds) = match &landing {
        Some(Landing { list, items, .. }) => (
            list.entries.clone(),
            items.clone(),
            list.inside.start..list.inside.end.max(at),
        ),
        None => (
            section.siblings(),
            section.new_items(),
            source.offset(section.block.start)..source.offset(section.block.end),
        ),
    };
    let scope = Scope::new(
        target,
        source,
        &entries,
        origin.saturating_sub(1),
        section.new_indent(),
    );
    // With no grammar, a comment or a heading in the text may matter as much as its entries.
    let is_bare = || {
        new.lines.iter().all(|line| line.kind != LineKind::Comment)
            && section.headed_text().is_empty()
    };
    let is_comparable = landing.is_some() || (is_bare() && !source.notation.is_prose());
    let searched = if landing.is_none() || section.has_marker() {
        section.bytes()
    } else {
        0..source.text.len()
    };
    if let Some(range) = scope.find(&items, searched).filter(|_| is_comparable) {
        return Ok(Change::AlreadyThere(range).into());
    } else if let Some(remainder) = scope.remainder(&items) {
        let how = Inject {
            indent: false,
            ..*how
        };
        let headed = if landing.is_none() {
            section.headed_text()
        } else {
            ""
        };
        return remainder
            .followed_by(headed)
            .place(|rest| place(target, source, rest, anchor, &how));
    }

    let unsorted = match &landing {
        Some(landing) => landing.addition.clone(),
        None => Addition::new(whole_lines(source.text, at, &block)),
    };
    let is_at_anchor = unsorted.above.is_empty() && unsorted.text.range.start == at;
    let (addition, order) = match (how.sorted, side) {
        (true, _) => match sorted::place(target, &section, landing.as_ref())? {
            Some((addition, peers)) => (addition, Order::Sorted(peers)),
            None => (unsorted, Order::Sorted(Vec::new())),
        },
        (false, Side::Below) => (
            unsorted,
            Order::First {
                since: anchor.start,
                is_at_anchor,
            },
        ),
        (false, _) if is_at_anchor => (unsorted, Order::AtAnchor { until: anchor.end }),
        (false, _) => (unsorted, Order::Last { until: anchor.end }),
    };
    // A comment that marks the place shows that the block is meant to go on there.
    let is_marked = addition.above.is_empty()
        && anchor_line.is_some_and(|line| source.kind(line) == LineKind::Comment);
    if let Some(landing) = landing.filter(|_| how.check_syntax && !is_marked) {
        landing
            .list
            .require_no_value_above(target, addition.text.range.start)?;
    }
    let items = match items.is_empty() {
        true => vec![Item::line(&block)],
        false => items,
    };
    Ok(Placement {
        lesson: Some(Lesson::new(source, &scope, bounds, items, order)),
        ..Change::Add(addition).into()
    })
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
