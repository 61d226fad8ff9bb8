//! Gives Liquid's errors a one-line message and a place, and refuses what Liquid would crash on.

use std::path::Path;

use super::language::LANGUAGE;
use super::tags::{Tag, tags};
use crate::error::{Error, Place, Result};
use crate::resources::limits;

/// The most `elsif` tags in open blocks, each of which Liquid parses one level deeper.
const MOST_BRANCHES: usize = 512;

pub fn syntax_error(error: &liquid_core::Error, text: &str, file: &Path) -> Error {
    let report = error.to_string();
    let position = report.lines().find_map(|line| {
        let (line, column) = line.split_once("--> ")?.1.split_once(':')?;
        Some((line.parse().ok()?, column.trim().parse().ok()?))
    });
    let place = match position {
        Some((line, column)) => Place::line(file, text, line, column),
        None => place_of(tags(text).find(fails_alone), text, file),
    };
    Error::failed(format!("invalid Liquid: {}", summary(&report))).at(place)
}

/// `variable` is the one that was read last.
pub fn render_error(error: &liquid_core::Error, variable: &str, text: &str, file: &Path) -> Error {
    Error::failed(summary(&error.to_string())).at(place_of_variable(variable, text, file))
}

/// The first tag that names `variable`.
pub fn place_of_variable(variable: &str, text: &str, file: &Path) -> Place {
    let tag = tags(text).find(|tag| tag.words().any(|word| word == variable));
    place_of(tag, text, file)
}

fn fails_alone(tag: &Tag) -> bool {
    let stands_alone = tag.is_output() || tag.keyword() == Some("assign");
    stands_alone && liquid_core::parser::parse(tag.text, &LANGUAGE).is_err()
}

fn place_of(tag: Option<Tag>, text: &str, file: &Path) -> Place {
    tag.map_or_else(
        || Place::file(file),
        |tag| Place::span(file, text, tag.span),
    )
}

/// Liquid's report has a heading or an excerpt with a `= reason` line, and then `key=value` lines.
fn summary(report: &str) -> String {
    let lines = || report.lines().map(str::trim);
    let heading = lines().next().unwrap_or_default();
    let reason = lines().find_map(|line| line.strip_prefix("= "));
    let reason = reason.unwrap_or_else(|| heading.trim_start_matches("liquid: "));
    let mut letters = reason.trim_end_matches('.').chars();
    let mut summary = String::from_iter(letters.next().map(|first| first.to_ascii_lowercase()));
    summary.extend(letters);
    for (key, value) in lines().filter_map(|line| line.split_once('=')) {
        if key.starts_with("requested") {
            summary.push_str(&format!(" `{value}`"));
        } else if key == "cause" {
            summary.push_str(&format!(": {value}"));
        }
    }
    summary
}

pub fn check_limits(text: &str, file: &Path) -> Result<()> {
    // For each open block, how many `elsif` tags it has had.
    let mut open: Vec<usize> = Vec::new();
    let (mut is_raw, mut comments) = (false, 0_usize);
    for tag in tags(text) {
        match tag.keyword() {
            Some("raw") => is_raw = true,
            _ if is_raw => is_raw = !tag.text.contains("endraw"),
            Some("if" | "unless" | "for" | "case" | "capture" | "tablerow" | "ifchanged") => {
                open.push(0);
            }
            Some("elsif") => open.last_mut().into_iter().for_each(|count| *count += 1),
            Some("comment") => comments += 1,
            Some("endcomment") => comments = comments.saturating_sub(1),
            Some(keyword) if keyword.starts_with("end") => drop(open.pop()),
            _ => {}
        }
        let problem = if is_raw || tag.text.contains("endraw") {
            continue;
        } else if open.len().max(comments) > limits::NESTING
            || tag.text.matches('[').count() > limits::NESTING
        {
            format!(
                "this is nested deeper than the limit of {}",
                limits::NESTING
            )
        } else if open.iter().sum::<usize>() > MOST_BRANCHES {
            format!("this has more than the limit of {MOST_BRANCHES} `elsif` tags")
        } else if tag.words().any(is_oversized_number) {
            "this number is too large".to_owned()
        } else {
            continue;
        };
        return Err(Error::failed(problem).at(Place::span(file, text, tag.span)));
    }
    Ok(())
}

fn is_oversized_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit()) && word.parse::<i64>().is_err()
}
