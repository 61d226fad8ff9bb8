//! Where a file starts, for new text: below all that only counts if it comes first.

use crate::edit::scan::{Family, LineKind, Source, first_word, scan_lines};
use crate::edit::splice::next_line;
use crate::edit::target::Target;

/// The parts of a file's header, in the order that they have to keep.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// `#!`, `<?php`, front matter.
    FirstLine,
    /// A comment that only counts in the first lines, such as `# coding:`.
    FixedComment,
    /// A licence, or a comment that sets an option for the whole file.
    Comment,
    /// `'use client'`, a docstring, `#![…]`.
    Directive,
    /// `package`, `from __future__`, an include guard.
    Declaration,
    Code,
}

/// Comments that are about the whole file have one of these, in any case.
const FILE_COMMENTS: [&str; 17] = [
    "copyright",
    "license",
    "licence",
    "spdx-",
    "@ts-nocheck",
    "@ts-check",
    "@flow",
    "@jsx",
    "@file",
    "-environment",
    "<reference",
    "go:build",
    "frozen_string_literal:",
    "# typed:",
    "shellcheck ",
    "eslint-disable ",
    "$schema",
];

pub fn offset(target: &Target, text: &str, is_inline: bool) -> usize {
    if is_inline {
        let skips = is_shebang(target.text()) && !is_shebang(text);
        return if skips {
            next_line(target.text(), 0)
        } else {
            0
        };
    }
    let source = target.source();
    let new = Source {
        text,
        lines: &scan_lines(text, source.language),
        language: source.language,
    };
    let own = rank_of_text(new);
    let (mut start, mut at) = (0, 0);
    while let Some((rank, end)) = part(source, at) {
        match rank {
            Some(rank) if rank >= own => break,
            Some(_) => start = end,
            None => {}
        }
        at = end;
    }
    source.offset(start)
}

fn rank_of_text(new: Source) -> Rank {
    let (mut highest, mut at) = (None, 0);
    while let Some((rank, end)) = part(new, at) {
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
fn part(source: Source, at: usize) -> Option<(Option<Rank>, usize)> {
    let kind = source.lines.get(at)?.kind;
    let (line, family) = (source.trimmed(at), source.language.family);
    let lower = line.to_lowercase();
    let starts = |starts: &[&str]| starts.iter().any(|start| lower.starts_with(start));
    if at == 0 && line == "---" && matches!(family, Family::Markdown | Family::Markup) {
        let closing = (1..source.lines.len()).find(|at| source.trimmed(*at) == "---");
        return Some((closing.map(|_| Rank::FirstLine), closing.unwrap_or(0) + 1));
    }
    // Astro's code lies inside its front matter.
    let opens_code = at == 0 && line == "---" && family == Family::JavaScript;
    if (at == 0 && is_shebang(line))
        || opens_code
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
        LineKind::Code => Some(statement(source, at)),
    }
}

fn comment(source: Source, at: usize) -> (Option<Rank>, usize) {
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
    if source.language.family == Family::Rust && is_inner_doc(line) {
        return (Some(Rank::Directive), end);
    }
    let is_about_file = |at: &usize| {
        let line = source.trimmed(*at).to_lowercase();
        FILE_COMMENTS.iter().any(|mark| line.contains(mark))
    };
    let is_item_doc = line.starts_with("///") && !line.contains("<reference");
    match (at..end).any(|at| is_about_file(&at)) && !is_item_doc {
        true => (Some(Rank::Comment), end),
        false => (None, end),
    }
}

fn statement(source: Source, at: usize) -> (Option<Rank>, usize) {
    let code = source.code(at);
    let word = first_word(code);
    let starts = |starts: &[&str]| starts.iter().any(|start| code.starts_with(start));
    let is_over = |end: &usize| {
        *end >= source.lines.len()
            || (!source.is_quoted(*end) && source.depth(*end) <= source.depth(at))
    };
    let end = (at + 1..).find(is_over).unwrap_or(at + 1);
    let is_guard = code.strip_prefix("#ifndef").is_some_and(|name| {
        source.code(at + 1).strip_prefix("#define").map(str::trim) == Some(name.trim())
    });
    let unprefixed = code.strip_prefix(['r', 'u', 'R', 'U']).unwrap_or(code);
    let rank = match source.language.family {
        Family::C if is_guard => return (Some(Rank::Declaration), at + 2),
        Family::C if starts(&["#pragma once", "syntax =", "edition ="]) => Rank::Declaration,
        Family::JavaScript | Family::Unknown if starts(&["'use ", "\"use "]) => Rank::Directive,
        Family::Python if unprefixed.starts_with(['"', '\'']) => Rank::Directive,
        Family::Python if starts(&["from __future__"]) => Rank::Declaration,
        Family::Rust if starts(&["#!["]) => Rank::Directive,
        Family::Php if word == "declare" => Rank::Directive,
        Family::Php if word == "namespace" && code.ends_with(';') => Rank::Declaration,
        Family::Kotlin if starts(&["@file:"]) => Rank::Directive,
        Family::Kotlin if word == "library" => Rank::Declaration,
        Family::Go | Family::Java | Family::Kotlin | Family::Perl if word == "package" => {
            Rank::Declaration
        }
        Family::Css if starts(&["@use", "@forward"]) => Rank::Directive,
        Family::Css if starts(&["@import"]) => Rank::Declaration,
        Family::Yaml if code == "---" => Rank::Directive,
        _ => Rank::Code,
    };
    (Some(rank), end)
}
