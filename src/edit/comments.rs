//! Where a line goes so that it parts no entry from the comment above it.

use crate::edit::splice::{indentation, indentation_at, is_blank, line_start, next_line};

/// The line above the entry at `start` and its comments. With the end of a `previous` entry, it is
/// also above blank lines.
pub fn above_entry(text: &str, previous: Option<usize>, start: usize) -> usize {
    let floor = previous.map_or(0, |end| next_line(text, end.saturating_sub(1)));
    let margin = indentation_at(text, start).len();
    let mut at = line_start(text, start);
    let mut climb = |is_passed: &dyn Fn(&str) -> bool| {
        while at > floor && is_passed(&text[line_start(text, at - 1)..at]) {
            at = line_start(text, at - 1);
        }
    };
    climb(&|line| {
        let code = line.trim();
        // The lines of a `/* */` after its first are indented by one more.
        let is_comment = match code.as_bytes() {
            [b'*', b'/' | b' ', ..] | [b'*'] => true,
            [b'#' | b';', ..] | [b'/', b'/' | b'*', ..] => indentation(line).len() <= margin,
            _ => false,
        };
        is_comment && (previous.is_some() || !is_about_the_file(code))
    });
    if previous.is_some() {
        climb(&is_blank);
    }
    at
}

/// Parts of notices, and of what tools read at the top of a file.
const FILE_MARKS: &str = "SPDX- Copyright copyright License $schema -*- coding: coding= typed: \
    frozen_string_literal @flow @jsx @ts-nocheck @ts-check <reference -environment @file @module \
    @license @packageDocumentation flake8: ruff: mypy: pyright: eslint-env auto-generated";

/// Whether a comment has to stay at the top.
pub fn is_about_the_file(comment: &str) -> bool {
    let starts = [
        "#:",
        "#!",
        "#cloud-config",
        "# type: ignore",
        "# pylint: disable=",
        "/* eslint",
    ];
    starts
        .iter()
        .any(|start| comment.starts_with(start) && !comment.contains("next-line"))
        || FILE_MARKS.split(' ').any(|mark| comment.contains(mark))
}
