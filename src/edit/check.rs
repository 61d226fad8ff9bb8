//! Whether edits have left a syntax error in a file.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use similar::{DiffTag, TextDiff};

use super::merge::Merge;
use super::splice::ends_lines_with_returns;
use crate::error::{Error, Place, Result};
use crate::syntax::{Syntax, has_grammar};
use crate::text::lines::{line_start, next_line};

const WAY_OUT: &str =
    "if the syntax is only newer than pat's, add `check_syntax = false` to the step";

fn is_data(file: &Path) -> bool {
    let extension = file.extension().unwrap_or_default();
    ["json", "jsonc", "toml", "yaml", "yml"]
        .iter()
        .any(|it| extension.eq_ignore_ascii_case(it))
}

/// Whether [`check`] has anything to say about files of this name.
pub fn is_checked(file: &Path) -> bool {
    has_grammar(file) || is_data(file)
}

/// The error of a parser that was past its limits.
pub(super) fn past_limits(error: Error, file: &Path) -> Error {
    let hint = "to edit it as plain text, add `check_syntax = false` to the step";
    error.at(Place::file(file)).hint(hint)
}

/// Fails if `new` has a syntax error that comes from what differs in it from `old`. If some of that
/// is not to be checked, `checked` has the lines that are.
pub fn check(file: &Path, old: &str, new: &str, checked: Option<&HashSet<String>>) -> Result<()> {
    if ends_lines_with_returns(new) {
        return check(
            file,
            &old.replace('\r', "\n"),
            &new.replace('\r', "\n"),
            checked,
        );
    }
    let Some(after) = Syntax::parse(file, new).map_err(|error| past_limits(error, file))? else {
        return check_data(file, old, new, checked);
    };
    let errors = after.errors(0..new.len());
    if errors.is_empty() {
        return Ok(());
    }
    let before = Syntax::parse(file, old).map_err(|error| past_limits(error, file))?;
    let old_errors = before.map(|it| it.errors(0..old.len())).unwrap_or_default();
    // An error that was there is known by its line, wherever that has moved to.
    let mut known: HashMap<&str, usize> = HashMap::new();
    for error in &old_errors {
        *known.entry(line_at(old, error.start)).or_default() += 1;
    }
    let mut is_fresh = |error: &&Range<usize>| match known.get_mut(line_at(new, error.start)) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    };
    let fresh: Vec<&Range<usize>> = errors.iter().filter(|it| is_fresh(it)).collect();

    let changes = changes(old, new);
    let is_to_blame = |change: &Change| {
        change.is_among(new, checked) && !old_errors.iter().any(|it| touches(it, &change.old))
    };
    // An error may show far below its cause, as after a bracket that is never closed.
    let is_certain = errors.len() > old_errors.len() && changes.iter().all(is_to_blame);
    let nearby = fresh.iter().find_map(|error| {
        let mut near = changes
            .iter()
            .filter(|it| touches(error, &it.new))
            .peekable();
        let first = near.peek()?.new.clone();
        let own =
            error.start.clamp(first.start, first.end)..error.end.clamp(first.start, first.end);
        near.all(is_to_blame).then_some(own)
    });
    let Some(place) = nearby.or(fresh.first().filter(|_| is_certain).map(|it| (*it).clone()))
    else {
        return Ok(());
    };
    let place = place.start..place.end.min(next_line(new, place.start));
    let message = format!(
        "the edit would leave a syntax error in this {} file",
        after.language().name
    );
    Err(Error::failed(message)
        .at(Place::span(file, new, place))
        .hint("correct the step's text or its place")
        .hint(WAY_OUT))
}

fn check_data(file: &Path, old: &str, new: &str, checked: Option<&HashSet<String>>) -> Result<()> {
    if !is_data(file) {
        return Ok(());
    }
    let Err(error) = Merge::open(new, file) else {
        return Ok(());
    };
    // A fault with no place is a limit, not one of syntax.
    let Some(place) = error
        .place
        .as_ref()
        .filter(|_| Merge::open(old, file).is_ok())
    else {
        return Ok(());
    };
    let start: usize = new
        .split_inclusive('\n')
        .take(place.line.saturating_sub(1))
        .map(str::len)
        .sum();
    let changes = changes(old, new);
    let is_own = |change: &Change| change.is_among(new, checked);
    let nearest = changes.iter().rfind(|it| it.new.start <= start);
    if !changes.iter().all(is_own) && !nearest.is_some_and(is_own) {
        return Ok(());
    }
    Err(error
        .context("the edit would leave a syntax error")
        .hint(WAY_OUT))
}

/// Whole lines that differ.
struct Change {
    old: Range<usize>,
    new: Range<usize>,
}

impl Change {
    fn is_among(&self, new: &str, checked: Option<&HashSet<String>>) -> bool {
        let mut lines = new[self.new.clone()].lines();
        checked.is_none_or(|checked| lines.all(|line| checked.contains(line.trim())))
    }
}

fn changes(old: &str, new: &str) -> Vec<Change> {
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.split_inclusive('\n')));
    let [old_starts, new_starts] = [&old, &new].map(|lines| {
        let ends = lines.iter().scan(0, |at, line| {
            *at += line.len();
            Some(*at)
        });
        Vec::from_iter([0].into_iter().chain(ends))
    });
    let diff = TextDiff::configure()
        .timeout(Duration::from_secs(2))
        .diff_slices(&old, &new);
    let changed = diff.ops().iter().filter(|op| op.tag() != DiffTag::Equal);
    let change = |op: &similar::DiffOp| Change {
        old: old_starts[op.old_range().start]..old_starts[op.old_range().end],
        new: new_starts[op.new_range().start]..new_starts[op.new_range().end],
    };
    changed.map(change).collect()
}

fn line_at(text: &str, at: usize) -> &str {
    text[line_start(text, at)..next_line(text, at)].trim()
}

fn touches(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start <= b.end && b.start <= a.end
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passes(file: &str, old: &str, new: &str) -> bool {
        check(Path::new(file), old, new, None).is_ok()
    }

    #[test]
    fn a_new_error_fails_wherever_it_shows() {
        assert!(!passes("a.js", "a();\nb();\n", "a();\nif (x) {\nb();\n"));
        assert!(!passes("a.py", "a\nb\n", "a\n  c\nb\n"));
        assert!(!passes("a.py", "f(a=1)", "f(a=1, b)"));
        assert!(passes("a.py", "", "def f(a=1, *b, c): g(d=1, *e, **h)"));
        assert!(!passes("A.java", "class A {}\n", "class A {}\nimport b;\n"));
        assert!(!passes("a.json", "[\n1\n]", "[\n1\n}\n]"));
        assert!(!passes("a.go", "", "package a\nvar x = f(\n1\n)\n"));
        assert!(passes("a.go", "", "package a\nvar x = f(\n1, // a\n2)\n"));
        assert!(!passes("a.rs", "", "fn f() { a!(1) g(); }"));
        assert!(passes(
            "a.rs",
            "",
            "a!(1); b! {} impl A { c!(); } fn f() { d![]; e!(1) }"
        ));
        assert!(!passes("a.js", "", "f(a,, b);"));
        assert!(passes("a.txt", "a\n", "a\n(\n"));
    }

    #[test]
    fn an_old_error_does_not_and_hides_no_new_one() {
        let old = "function f() { let 1 ?; }\n\na();\n";
        assert!(passes("a.js", old, &format!("b();\n\n{old}c();\n")));
        assert!(!passes("a.js", old, &format!("{old}c(;\n")));
    }

    #[test]
    fn only_checked_lines_are_blamed() {
        let new = "a(;\n\nz();\n\nb();\n";
        let result = |line: &str| {
            check(
                Path::new("a.js"),
                "\nz();\n\n",
                new,
                Some(&[line.to_owned()].into()),
            )
        };
        assert!(result("b();").is_ok());
        assert!(result("a(;").is_err());
    }
}
