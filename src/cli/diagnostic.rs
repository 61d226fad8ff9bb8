//! An error or a warning as the user sees it: message, source excerpt, next steps.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::output::short_path;
use crate::console::secrets::Secrets;
use crate::console::tree_names::TreeNames;
use crate::console::{printable, printable_line};
use crate::error::{Error, Place};
use crate::os::{self, Slashed};
use crate::remote::redact;

pub fn exit_code(error: &Error) -> u8 {
    error.kind.exit_code()
}

/// With colours and a final newline.
pub fn render(
    level: Level<'static>,
    error: &Error,
    secrets: &Secrets,
    trees: &TreeNames,
) -> String {
    let cwd = os::real_path(".").unwrap_or_default();
    // Messages name files in full, as the inner layers know no current folder.
    let inside = format!(" {}/", cwd.slashed());
    let clean = |text: &str| {
        printable(&trees.with_aliases(&redact(&secrets.mask(text)))).replace(&inside, " ")
    };
    let mut group = Group::with_title(level.primary_title(clean(&error.message)));
    if let Some(place) = &error.place {
        // A remote's file becomes `ALIAS:path`, which no longer starts with any folder.
        let file = trees.with_aliases(&place.file.slashed());
        let path = printable_line(&secrets.mask(&short_path(file.as_ref(), &cwd)));
        let (excerpt, span) = excerpt(place, secrets);
        group = if place.line == 0 {
            group.element(Origin::path(path))
        } else if excerpt.trim().is_empty() {
            group.element(Origin::path(path).line(place.line))
        } else {
            let snippet = Snippet::source(excerpt).line_start(place.line).path(path);
            group.element(snippet.annotation(AnnotationKind::Primary.span(span)))
        };
    }
    let hints = error
        .hints
        .iter()
        .map(|hint| Level::HELP.message(clean(hint)));
    let text = Renderer::styled().render(&[group.elements(hints)]);
    // Without an excerpt, the line that would part it from the hints parts nothing.
    let is_rule = |line: &&str| anstream::adapter::strip_str(line).to_string() == " |";
    text.lines()
        .filter(|line| !is_rule(line))
        .flat_map(|line| [line, "\n"])
        .collect()
}

/// The line made safe to show, and the underline moved to match.
fn excerpt(place: &Place, secrets: &Secrets) -> (String, Range<usize>) {
    let line = &place.excerpt;
    let start = line.floor_char_boundary(place.span.start);
    let end = line.floor_char_boundary(place.span.end).max(start);
    let masked = redact(&secrets.mask(line));
    if masked != *line {
        return (printable(&masked), 0..0);
    }
    let [before, marked, after] = [&line[..start], &line[start..end], &line[end..]].map(printable);
    let span = before.len()..before.len() + marked.len();
    (before + marked.as_str() + after.as_str(), span)
}
