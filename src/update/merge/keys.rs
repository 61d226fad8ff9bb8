//! The merge by key, for JSON, TOML and YAML where the merge by line fails.

use std::collections::HashMap;
use std::path::Path;

use super::text::{OnConflict, merge_lines};
use crate::data::document::Syntax;
use crate::data::yaml;
use crate::edit::{Merge, merge_keys};

/// A better result than `by_line`, and whether it has a conflict. `None` if there is none.
pub fn improve(
    base: &str,
    yours: &str,
    new: &str,
    by_line: &(String, bool),
    file: &Path,
) -> Option<(String, bool)> {
    // A name such as `.prettierrc` says nothing, but a first brace does.
    if Syntax::of(file).is_none()
        && !(file.extension().is_none() && yours.trim_start().starts_with('{'))
    {
        return None;
    }
    let open = |text: &str| Merge::open(text, file).ok();
    let (merged, has_conflict) = by_line;
    let mark_changes = || Some(merge_lines(None, yours, merged, OnConflict::Mark));
    let (Some(old), Some(own), Some(next)) = (open(base), open(yours), open(new)) else {
        // Several YAML documents are not merged by key, but a key must still not stand twice.
        let parses =
            |text: &str| Syntax::of(file) == Some(Syntax::Yaml) && yaml::parse(text, file).is_ok();
        let is_broken = !has_conflict && parses(yours) && parses(new) && !parses(merged);
        return if is_broken { mark_changes() } else { None };
    };
    let keys = merge_keys(old.data(), own.data(), next.data());
    // JSON lets a key stand twice, so parsing does not show that.
    let is_doubled = |key: &String| {
        let count = |text: &str| text.matches(&format!("\"{key}\"")).count();
        count(merged) > count(yours).max(count(new))
    };
    let is_decided = keys.kept == keys.taken;
    let holds_the_keys =
        |text: &str| is_decided && open(text).is_some_and(|it| *it.data() == keys.kept);
    // Lines can merge cleanly and yet put a key into another table.
    let is_right = || match keys.has_inner_conflict {
        true => open(merged).is_some(),
        false => holds_the_keys(merged),
    };
    if !has_conflict && is_right() && !keys.added_twice.iter().any(is_doubled) {
        return None;
    }
    let by_key = || {
        // Whole lines keep the pattern's comments and spelling, so those are tried first.
        let (both, _) = merge_lines(Some(base), yours, new, OnConflict::KeepBoth);
        if matches!(Syntax::of(file), Some(Syntax::Toml | Syntax::Yaml)) && holds_the_keys(&both) {
            return Some((both, false));
        }
        let (start, _) = merge_lines(Some(base), yours, new, OnConflict::KeepYours);
        let start =
            open(&start).filter(|_| is_decided && *has_conflict && keys.added_twice.is_empty());
        let kept = start.or_else(|| open(yours))?.rewrite(&keys.kept).ok()?;
        let result = match is_decided {
            true => (kept.clone(), false),
            false => merge_lines(
                None,
                &kept,
                &open(&kept)?.rewrite(&keys.taken).ok()?,
                OnConflict::Mark,
            ),
        };
        (keeps_comments(base, yours, &kept) && has_new_words(base, yours, new, &result.0))
            .then_some(result)
    };
    match (!keys.has_inner_conflict).then(by_key).flatten() {
        // The lines merged, but into a broken file.
        None if !has_conflict => mark_changes(),
        result => result,
    }
}

/// Whether each comment that the user added to `base` is in `result`.
pub fn keeps_comments(base: &str, yours: &str, result: &str) -> bool {
    let comments = yours.lines().filter_map(|line| {
        let starts = [" #", " //", "/*"].map(|sign| format!(" {line}").find(sign));
        let start = starts.into_iter().flatten().min()?;
        Some(line[line.floor_char_boundary(start.saturating_sub(1))..].trim())
    });
    let mut own = comments.filter(|comment| !base.contains(comment));
    own.all(|comment| result.contains(comment))
}

/// Whether `result` has each word that the new version added, as it is spelled there. Data does not
/// keep comments, nor tell `3.10` from `3.1`.
fn has_new_words(base: &str, yours: &str, new: &str, result: &str) -> bool {
    let count = |text: &str| {
        let mut counts: HashMap<String, usize> = HashMap::new();
        for word in text.split(|sign: char| sign.is_whitespace() || ",:=[]{}".contains(sign)) {
            *counts.entry(word.replace('\'', "\"")).or_default() += 1;
        }
        counts
    };
    let [base, yours, new, result] = [base, yours, new, result].map(count);
    let of = |counts: &HashMap<String, usize>, word: &str| counts.get(word).copied().unwrap_or(0);
    let mut added = new
        .iter()
        .filter(|(word, count)| word.contains(char::is_alphanumeric) && **count > of(&base, word));
    added.all(|(word, _)| {
        // Quotes that a text does not need may go.
        let found = of(&result, word).max(of(&result, word.trim_matches('"')));
        found > of(&base, word).min(of(&yours, word))
    })
}
