//! Which words of a run name the pattern, and which of pat's options are the pattern's own flags.

use std::ops::Range;

use super::arguments::{Arguments, SharedOption};
use super::options::Yields;
use crate::answers;
use crate::catalog::{Catalog, Purpose};
use crate::console::Silent;
use crate::context::Context;
use crate::error::Result;
use crate::format::{Pattern, full_outline};

/// A pattern, and the words of [`Arguments::rest`] that name it.
pub type Choice = (Pattern, Range<usize>);

/// `None` if no word can be a name, and no pattern is implied.
pub fn choose(catalog: &mut Catalog, arguments: &Arguments) -> Result<Option<Choice>> {
    let (name, rest) = (&arguments.name(), arguments.rest());
    if name.is_empty() {
        let (name, start) = name_after_flags(&rest);
        if rest.is_empty() {
            return Ok(None);
        } else if !catalog.has(name) {
            return Ok(catalog.implied(&[]).map(|pattern| (pattern, 0..0)));
        }
        let (pattern, count) = catalog.choose(name)?;
        let is_allowed = pattern.format.takes_flags_first();
        return Ok(is_allowed.then_some((pattern, start..start + count)));
    }
    match catalog.choose(name) {
        Ok((pattern, count)) => Ok(Some((pattern, 0..count))),
        Err(error) => Ok(Some((catalog.implied(name).ok_or(error)?, 0..0))),
    }
}

/// The first bare words, and where they start. A flag without `=` owns the word after it.
fn name_after_flags(words: &[String]) -> (&[String], usize) {
    let is_flag = |word: &String| word.starts_with('-');
    let takes_value =
        |word: &String| is_flag(word) && !word.contains('=') && !word.starts_with("--no-");
    let is_bare =
        |at: &usize| !is_flag(&words[*at]) && !words[..*at].last().is_some_and(takes_value);
    let start = (0..words.len()).find(is_bare).unwrap_or(words.len());
    let count = words[start..]
        .iter()
        .take_while(|word| !is_flag(word))
        .count();
    (&words[start..start + count], start)
}

/// Gives the pattern its options, apart from those that have already served to find it.
pub fn give_options(cx: &Context, catalog: &Catalog, arguments: &mut Arguments, choice: &Choice) {
    arguments.give_to_pattern(|option| {
        !picks_source(option) && is_patterns(cx, catalog, option, choice)
    });
}

/// Gives the pattern its options early, if as pat's they would keep it from being found.
pub fn give_options_before_search(cx: &Context, arguments: &mut Arguments) {
    let shared = Vec::from_iter(arguments.shared_options().cloned());
    if shared.is_empty() || (!shared.iter().any(picks_source) && arguments.options("pat").is_ok()) {
        return;
    }
    // Whatever is wrong is reported when the run looks for the pattern again.
    let cx = &Context {
        console: &Silent,
        ..cx.clone()
    };
    // Nothing is fetched from a source that the options may yet rule out.
    let purpose = match shared.iter().all(|it| it.yields == Yields::ToQuestion) {
        true => Purpose::Run,
        false => Purpose::Browse,
    };
    let mut without = arguments.clone();
    without.give_to_pattern(|_| true);
    let find = || {
        let sources = without.options("pat").ok()?.sources;
        let mut catalog = sources.catalog(cx, purpose).ok()?;
        let (pattern, count) = catalog.choose(&without.name()).ok()?;
        Some((catalog, (pattern, 0..count)))
    };
    if let Some((catalog, choice)) = find() {
        arguments.give_to_pattern(|option| is_patterns(cx, &catalog, option, &choice));
    }
}

fn picks_source(option: &SharedOption) -> bool {
    matches!(&*option.name, "source" | "plopfile" | "ref" | "path")
}

fn is_patterns(
    cx: &Context,
    catalog: &Catalog,
    option: &SharedOption,
    (pattern, name): &Choice,
) -> bool {
    let could_be_asked = || {
        // A pattern that is broken says so when it runs.
        full_outline(pattern, catalog, cx).map_or(true, |outline| {
            let mut names = outline.questions.iter().map(|question| &question.name);
            let is_script = outline.takes_other_answers && outline.uses.is_empty();
            (is_script && option.has_value) || names.any(|name| answers::alike(name, &option.name))
        })
    };
    option.position >= name.end
        && (pattern.format.reads_option(pattern, &option.name, cx)
            || (option.yields == Yields::ToQuestion && could_be_asked()))
}
