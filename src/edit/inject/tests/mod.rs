//! Injections into source files. In an expected file, `«` and `»` mark what is added.

mod blocks;
mod defined;
mod edges;
mod into;
mod plain;
mod present;
mod sorted;
mod start;

use std::path::Path;

use super::Injection;
use crate::edit::tests::{at, edits, inject_in};
use crate::edit::{Anchor, Inject, Target, inject};

/// Also checks a second run, and both with CRLF.
#[track_caller]
fn check(file: &str, how: Inject, text: &str, marked: &str) {
    let before: String = marked.split(['«', '»']).step_by(2).collect();
    let after = marked.replace(['«', '»'], "");
    edits(&before, &after, |target| {
        inject_in(file, target, text, &how)
    });
    assert!(outcome(file, &before, text, how).warning.is_none());
}

fn outcome(file: &str, content: &str, text: &str, how: Inject) -> Injection {
    inject(
        &mut Target::new(Path::new(file), content.to_owned()),
        text,
        &how,
    )
    .unwrap()
}

fn sorted(anchor: Anchor<'_>) -> Inject<'_> {
    Inject {
        sorted: true,
        ..at(anchor)
    }
}

/// Checks rows of a file's name, an anchor, a text and the marked file, and reports all that fail.
#[track_caller]
fn check_all<'a>(how: impl Fn(&'a str) -> Inject<'a>, rows: &[[&'a str; 4]]) {
    let fails = |[file, anchor, text, marked]: &&[&'a str; 4]| {
        let how = how(anchor);
        std::panic::catch_unwind(|| check(file, how, text, marked)).is_err()
    };
    let failed: Vec<_> = rows.iter().filter(fails).collect();
    assert!(failed.is_empty(), "{failed:#?}");
}
