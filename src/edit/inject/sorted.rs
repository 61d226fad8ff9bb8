//! Where an entry belongs among its neighbours, in alphabetical order.

use std::ops::Range;

use super::kind::{is_value_of_block, kind, looks_alike};
use super::section::{Section, Side};
use crate::edit::known_list::KnownList;
use crate::edit::scan::{Entry, Family, Language, LineKind, Source, scan_lines, sort_key};
use crate::edit::splice::{Splice, is_blank};

/// Where the text goes, and how it reads there.
pub struct Spot {
    pub at: usize,
    pub text: String,
    /// The comma that the entry above needs now.
    pub separator: Option<Splice>,
    /// The list before the change, with no id yet, if any entry like this one can go in as it is.
    pub list: Option<KnownList>,
}

pub enum Unsortable {
    Text,
    /// The bytes of the entry's first line.
    Entry(Range<usize>),
}

/// Nothing if the list has no entry of the text's kind.
pub fn place(section: &Section) -> Result<Option<Spot>, Unsortable> {
    let (source, new) = (section.source, section.new);
    let mut lines = section.lines.clone();
    match section.side {
        Side::Above => lines.end = section.origin,
        Side::Below => lines.start = section.origin,
        Side::Both => {}
    }
    if source.is_quoted(section.origin) || new.next_code(0).is_none() {
        return place_as_text(section, lines);
    }
    place_among(source, new, lines, section.origin, section.side)
}

/// Sorts a comment among comments, or a line among those of one long comment or string.
fn place_as_text(section: &Section, lines: Range<usize>) -> Result<Option<Spot>, Unsortable> {
    let (source, origin) = (section.source, section.origin);
    if let Some(line) = source.lines.get(origin).filter(|line| line.is_broken) {
        return Err(Unsortable::Entry(line.code_range()));
    }
    let is_quoted = source.is_quoted(origin);
    let is_listed = |at: &usize| {
        is_quoted
            || (source.kind(*at) == LineKind::Comment
                && !source.is_quoted(*at)
                && !source.is_quoted(at + 1))
    };
    let above = (lines.start..origin).rev().take_while(is_listed).count();
    let below = (origin..lines.end).take_while(is_listed).count();
    let start = source.offset(origin - above);
    let text = &source.text[start..source.offset(origin + below)];
    let (old_lines, new_lines) = (
        scan_lines(text, Language::TEXT),
        scan_lines(section.new.text, Language::TEXT),
    );
    let as_text = |text, lines| Source {
        text,
        lines,
        language: Language::TEXT,
    };
    let (old, new) = (
        as_text(text, &old_lines),
        as_text(section.new.text, &new_lines),
    );
    let spot = place_among(old, new, 0..old_lines.len(), above, section.side)?;
    Ok(spot.map(|spot| Spot {
        at: start + spot.at,
        text: section.new.text.to_owned(),
        separator: None,
        list: None,
    }))
}

fn place_among(
    source: Source,
    new: Source,
    lines: Range<usize>,
    origin: usize,
    side: Side,
) -> Result<Option<Spot>, Unsortable> {
    let last_code = (0..new.lines.len()).rfind(|at| new.kind(*at) == LineKind::Code);
    let is_continued = last_code.is_some_and(|at| new.code(at).ends_with('\\'));
    let joiner = if is_continued { "\\" } else { "" };
    let own = new.entries(0..new.lines.len(), joiner);
    let (Some(own_first), Some(own_last)) = (own.first(), own.last()) else {
        return Err(Unsortable::Text);
    };
    if own.iter().any(|entry| !entry.is_whole) {
        return Err(Unsortable::Text);
    }
    let own_code = &new.text[own_first.code.clone()];
    let code = |entry: &Entry| &source.text[entry.code.clone()];

    let entries = source.entries(lines.clone(), joiner);
    let is_spaced = own_first.first > 0 || own_last.end < new.lines.len();
    let has_body = own_first.end - own_first.head > 1;
    let mut list = &entries[neighbours(&entries, origin, side, is_spaced, has_body)];
    if let Some(broken) = list.iter().find(|entry| !entry.is_whole) {
        return Err(Unsortable::Entry(source.lines[broken.head].code_range()));
    }
    // Past a blank line there may as well be other code.
    let nearest = match side {
        Side::Above => list.last().filter(|entry| entry.end < origin),
        Side::Below => list.first().filter(|entry| entry.first > origin),
        Side::Both => None,
    };
    let is_code = !source.language.is_prose();
    if is_code && nearest.is_some() && !list.iter().any(|e| looks_alike(code(e), own_code)) {
        return Ok(None);
    }
    // A semicolon ends the constants of a Java enum.
    if own_code.ends_with(',')
        && side != Side::Above
        && let Some(last) = list.iter().position(|entry| code(entry).ends_with(';'))
    {
        list = &list[..=last];
    }
    let indent = list
        .iter()
        .map(|entry| source.lines[entry.head].indent)
        .min();
    let own_kind = kind(own_code, source.language);
    let is_peer = |entry: &&Entry| {
        let line = &source.lines[entry.head];
        kind(code(entry), source.language) == own_kind
            && !(own_code.ends_with(';') && is_value_of_block(source, entry))
            && (Some(line.indent) == indent || line.depth > 0)
    };
    let peers: Vec<&Entry> = list.iter().filter(is_peer).collect();
    let Some(last) = peers.last() else {
        // The anchor's own entry must not be split.
        let around = list
            .iter()
            .find(|entry| side == Side::Both && entry.end > origin);
        return Ok(around.map(|entry| Spot {
            at: source.offset(entry.end),
            text: new.text.to_owned(),
            separator: None,
            list: None,
        }));
    };

    let in_brackets = source.lines[last.head].depth > 0;
    let ending = new.text[own_last.code.clone()].chars().next_back();
    let has_commas = in_brackets
        && ending != Some(';')
        && (ending == Some(',')
            || source.language.family == Family::Json
            || peers.iter().any(|entry| code(entry).ends_with(',')));
    let own_key = sort_key(own_code);
    let is_uniform = code(last).chars().next_back() == ending
        || !(in_brackets || is_continued || own_code.starts_with(['.', '|']));
    let is_plain = is_uniform && (!has_commas || ending == Some(',')) && nearest.is_none();
    let known = is_plain.then(|| {
        let slot = |(index, entry): (usize, &&Entry)| {
            let is_title = index == 0 && entry.first < entry.head;
            (
                sort_key(code(entry)),
                (!is_title).then(|| source.offset(entry.first)),
            )
        };
        let start = source.offset(list[0].first.min(origin).saturating_sub(1));
        let end = source.offset(list[list.len() - 1].end.max(origin) + 1);
        KnownList::new(
            String::new(),
            start..end,
            peers.iter().enumerate().map(slot),
            source.offset(last.end),
        )
    });
    let mut text = Rewrite::new(new.text, own_last.code.end);
    if let Some(next) = peers.iter().find(|entry| sort_key(code(entry)) > own_key) {
        // A comment at the top is the list's title, unless other entries have comments too.
        let has_comment = |entry: &&Entry| source.kind(entry.first) == LineKind::Comment;
        let is_top = next.first == list[0].first && !peers[1..].iter().any(has_comment);
        let first = if is_top {
            source.first_attached(next)
        } else {
            next.first
        };
        if has_commas && !(ending == Some('}') && source.language.family == Family::Rust) {
            text.end_with(",");
        }
        return Ok(Some(Spot {
            at: source.offset(first),
            text: text.finish(Spacing::Below),
            separator: None,
            list: known,
        }));
    }

    // The last entry of a list may end differently from the others.
    let last_code = code(last);
    let is_final = entries.last().is_some_and(|entry| entry.head == last.head)
        && source
            .next_code(last.end)
            .is_none_or(|next| source.lines[next].least_depth < source.lines[last.head].depth);
    let terminator = last.code.end - 1..last.code.end;
    let is_chain = own_code.starts_with(['.', '|']) && !own_code.starts_with("..");
    let mut separator = None;
    if is_continued && !last_code.ends_with('\\') {
        separator = Some(Splice::insert(last.code.end, " \\"));
        text.end_with("");
    } else if has_commas && last_code.ends_with(';') {
        separator = Some(Splice::replace(terminator, ","));
        text.end_with(";");
    } else if has_commas && (last_code.ends_with(',') || !is_final) {
        text.end_with(",");
    } else if has_commas {
        separator = Some(Splice::insert(last.code.end, ","));
        text.end_with("");
    } else if is_chain && is_code && last_code.ends_with(';') && ending != Some(';') {
        separator = Some(Splice::replace(terminator, ""));
        text.end_with(";");
    }
    Ok(Some(Spot {
        at: source.offset(last.end),
        text: text.finish(Spacing::Above),
        separator,
        list: known,
    }))
}

/// The entries next to `origin`, as far as a blank line. If blank lines part every entry from the
/// next, as they do functions, they do not end the list.
fn neighbours(
    entries: &[Entry],
    origin: usize,
    side: Side,
    is_spaced: bool,
    has_body: bool,
) -> Range<usize> {
    if entries.is_empty() {
        return 0..0;
    }
    let nearest = match side {
        Side::Below => 0,
        Side::Above | Side::Both => {
            let before = entries.partition_point(|entry| entry.end <= origin);
            before.min(entries.len() - 1)
        }
    };
    let touches_next = |at: &usize| entries[*at].end == entries[at + 1].first;
    let above = (0..nearest).rev().take_while(touches_next).count();
    let below = (nearest..entries.len() - 1)
        .take_while(touches_next)
        .count();
    match is_spaced || (has_body && above + below == 0) {
        true => 0..entries.len(),
        false => nearest - above..nearest + below + 1,
    }
}

/// Which side of the text its blank lines go.
enum Spacing {
    Above,
    Below,
}

/// The text, split where its last entry's code ends.
struct Rewrite<'a> {
    code: String,
    tail: &'a str,
}

impl<'a> Rewrite<'a> {
    fn new(text: &'a str, code_end: usize) -> Self {
        Self {
            code: text[..code_end].to_owned(),
            tail: &text[code_end..],
        }
    }

    fn end_with(&mut self, separator: &str) {
        let bare = self
            .code
            .trim_end_matches([',', '\\'])
            .trim_end_matches(' ');
        self.code = format!("{bare}{separator}");
    }

    /// Blank lines at one end of the text go to the side that faces its neighbour.
    fn finish(self, spacing: Spacing) -> String {
        let text = format!("{}{}", self.code, self.tail);
        let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
        let leading = lines.iter().take_while(|line| is_blank(line)).count();
        let trailing = lines.iter().rev().take_while(|line| is_blank(line)).count();
        match spacing {
            Spacing::Above if leading == 0 => lines.rotate_right(trailing),
            Spacing::Below if trailing == 0 => lines.rotate_left(leading),
            _ => {}
        }
        lines.concat()
    }
}
