//! Where a file starts, for new text: below all that only counts if it comes first.

use super::layout::whole_lines;
use crate::edit::comments::is_about_the_file;
use crate::edit::plain::{LineKind, Source, Style};
use crate::edit::splice::{self, indented};
use crate::edit::target::Target;
use crate::error::{Error, Result};
use crate::syntax::{self, Entry, Syntax};
use crate::text::lines::next_line;

/// The parts of a file's header, in the order that they have to keep.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// `#!`, `<?php`, front matter.
    FirstLine,
    /// A comment that only counts in the first lines, such as `# coding:`.
    FixedComment,
    /// A licence, or a comment that sets an option for the whole file.
    Comment,
    /// `'use client'`, a docstring, `package`, an include guard. The number orders them.
    Header(usize),
    Code,
}

/// Statements of a file with no grammar that come first, in their order.
const HEADERS: [&[&str]; 3] = [
    &[
        "'use ",
        "\"use ",
        "@use",
        "@forward",
        "#pragma once",
        "syntax =",
        "edition =",
    ],
    &["package ", "library "],
    &["@import"],
];

pub fn inline_offset(content: &str, text: &str) -> usize {
    let skips = is_shebang(content) && !is_shebang(text);
    if skips { next_line(content, 0) } else { 0 }
}

pub fn offset(target: &Target, source: &Source, text: &str) -> Result<usize> {
    let new = Source::plain(text, source.notation);
    let is_markup = text.trim_start().starts_with('<') || text.starts_with("---");
    let Some(syntax) = source
        .syntax
        .filter(|it| it.scripts().is_none() || !is_markup)
    else {
        return Ok(below(source, &[], 0, rank_of_text(&new, None)));
    };
    let Some(top) = syntax.main_top_level() else {
        let error = Error::failed("the file has no script for the text to start");
        return Err(error.hint("add one to the file, or use `at = 1`"));
    };
    let mut first = 0;
    if syntax.scripts().is_some() {
        first = source.index_of(top.inside.start) + 1;
        if top.entries.first().map_or(top.inside.end, |it| it.start) < source.offset(first) {
            let error = target.error_at(top.inside, "this script starts on the line of its tag");
            return Err(error.hint("give the script lines of its own"));
        }
    }
    let headers = headers(syntax, &top.entries);
    // What the text is shows where it follows the whole header.
    let at = below(source, &headers, first, Rank::Code);
    let tried = splice::apply(
        source.text,
        vec![whole_lines(source.text, at, &indented(text, ""))],
    );
    let tried = syntax.reparse(tried)?;
    let entries = tried
        .main_top_level()
        .map(|top| top.entries)
        .unwrap_or_default();
    let own = entries
        .iter()
        .find(|entry| entry.head >= at)
        .map(|entry| rank_of(syntax, entry));
    Ok(below(
        source,
        &headers,
        first,
        rank_of_text(&new, Some(own.unwrap_or(Rank::Code))),
    ))
}

fn rank_of(syntax: &Syntax, entry: &Entry) -> Rank {
    match entry.rank {
        syntax::Rank::First(order) => Rank::Header(order),
        syntax::Rank::Import if syntax.language().has_imports_first => Rank::Header(usize::MAX),
        _ => Rank::Code,
    }
}

/// Where each of the first entries ends, and its rank.
fn headers(syntax: &Syntax, entries: &[Entry]) -> Vec<(usize, Rank)> {
    let ranked = entries
        .iter()
        .map(|entry| (entry.tail, rank_of(syntax, entry)));
    let headers = ranked.take_while(|(_, rank)| *rank != Rank::Code);
    headers.chain([(usize::MAX, Rank::Code)]).collect()
}

/// The offset below all from the line `at` on that ranks above `own`.
fn below(source: &Source, headers: &[(usize, Rank)], mut at: usize, own: Rank) -> usize {
    let mut start = at;
    while let Some((rank, end)) = part(source, headers, at) {
        match rank {
            Some(rank) if rank >= own => break,
            Some(_) => start = end,
            None => {}
        }
        at = end;
    }
    source.offset(start)
}

/// `parsed` is the rank of the text's first entry, if a tree gives it.
fn rank_of_text(new: &Source, parsed: Option<Rank>) -> Rank {
    let headers = Vec::from_iter(parsed.map(|rank| (new.text.len(), rank)));
    let (mut highest, mut at) = (None, 0);
    while let Some((rank, end)) = part(new, &headers, at) {
        if rank == Some(Rank::FirstLine) {
            return Rank::FirstLine;
        }
        highest = highest.max(rank);
        at = end;
    }
    highest.unwrap_or(Rank::Comment)
}

fn is_shebang(text: &str) -> bool {
    text.starts_with("#!") && !text.starts_with("#![")
}

/// The rank of what starts at the line `at`, and the line after it. Blank lines and ordinary
/// comments have no rank.
fn part(source: &Source, headers: &[(usize, Rank)], at: usize) -> Option<(Option<Rank>, usize)> {
    let kind = source.lines.get(at)?.kind;
    let line = source.trimmed(at);
    let lower = line.to_lowercase();
    let starts = |starts: &[&str]| starts.iter().any(|start| lower.starts_with(start));
    if at == 0 && line == "---" && source.notation.is_prose() {
        let closing = (1..source.lines.len()).find(|at| source.trimmed(*at) == "---");
        return Some((closing.map(|_| Rank::FirstLine), closing.unwrap_or(0) + 1));
    }
    if (at == 0 && is_shebang(line))
        || starts(&[
            "<?php",
            "<?xml",
            "<!doctype",
            "@charset",
            "@echo off",
            "%yaml",
        ])
    {
        let mut ends = (at + 1..).filter(|end| !source.is_quoted(*end));
        return Some((Some(Rank::FirstLine), ends.next()?));
    }
    let is_fixed = starts(&[
        "# syntax=",
        "# escape=",
        "#:schema",
        "// swift-tools-version",
    ]) || (at < 2
        && line.starts_with('#')
        && (line.contains("coding:") || line.contains("coding=")));
    if is_fixed {
        return Some((Some(Rank::FixedComment), at + 1));
    }
    match kind {
        LineKind::Blank => Some((None, at + 1)),
        LineKind::Comment => Some(comment(source, at)),
        // A preprocessor's line, such as `#nullable enable`.
        LineKind::Code
            if !headers.is_empty()
                && line.starts_with('#')
                && line[1..].starts_with(char::is_alphabetic)
                && source.syntax.is_some()
                && source.depth(at + 1) == 0
                && !line.contains('{') =>
        {
            Some((
                line.starts_with("#define").then_some(Rank::FixedComment),
                at + 1,
            ))
        }
        LineKind::Code => match headers.iter().find(|(end, _)| *end > source.offset(at)) {
            Some((end, rank)) => Some((Some(*rank), source.index_of(*end) + 1)),
            None => Some(statement(source, at)),
        },
    }
}

fn comment(source: &Source, at: usize) -> (Option<Rank>, usize) {
    let line = source.trimmed(at);
    let is_inner_doc = |line: &str| line.starts_with("//!") || line.starts_with("/*!");
    // One block comment, or a run of line comments of one style.
    let goes_on = |next: &usize| {
        let other = source.trimmed(*next);
        source.is_quoted(*next)
            || (source.kind(*next) == LineKind::Comment
                && !line.starts_with("/*")
                && other.get(..1) == line.get(..1)
                && !other.starts_with("/*")
                && other.starts_with("///") == line.starts_with("///")
                && is_inner_doc(other) == is_inner_doc(line))
    };
    let end = at + 1 + (at + 1..source.lines.len()).take_while(goes_on).count();
    if is_inner_doc(line) {
        return (Some(Rank::Header(0)), end);
    }
    let is_item_doc = line.starts_with("///") && !line.contains("<reference");
    match (at..end).any(|at| is_about_the_file(source.trimmed(at))) && !is_item_doc {
        true => (Some(Rank::Comment), end),
        false => (None, end),
    }
}

fn statement(source: &Source, at: usize) -> (Option<Rank>, usize) {
    let code = source.code(at);
    let is_over = |end: &usize| {
        *end >= source.lines.len()
            || (!source.is_quoted(*end) && source.depth(*end) <= source.depth(at))
    };
    let end = (at + 1..).find(is_over).unwrap_or(at + 1);
    let is_guard = code.strip_prefix("#ifndef").is_some_and(|name| {
        source.code(at + 1).strip_prefix("#define").map(str::trim) == Some(name.trim())
    });
    if is_guard {
        return (Some(Rank::Header(0)), at + 2);
    }
    let rank = match source.notation.style {
        Style::Yaml if code == "---" => Some(0),
        Style::Code | Style::Unknown => HEADERS
            .iter()
            .position(|starts| starts.iter().any(|it| code.starts_with(it))),
        _ => None,
    };
    (Some(rank.map_or(Rank::Code, Rank::Header)), end)
}
