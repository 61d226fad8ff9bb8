//! Keeps an argument that a script reads from `argv` from also being pat's option or an answer.

use std::path::{Path, PathBuf};

use super::driver::file;
use crate::format::Pattern;
use crate::plan::{self, View};
use crate::script::{Usage, minimist};
use crate::text;

/// pat's options that would swallow or misread a script's value. The others mean the same to both.
const VALUE_OPTIONS: [&str; 8] = [
    "answers", "dest", "json", "only", "ref", "source", "track", "watch",
];

pub fn reads_option(pattern: &Pattern, view: &View, option: &str) -> bool {
    VALUE_OPTIONS.contains(&option)
        && (usage(pattern, view).members_of("argv")).any(|member| member == option)
}

/// `arguments` without the words that the script takes from `argv._`. `None` if it takes none.
pub fn left_for_questions(
    pattern: &Pattern,
    view: &View,
    arguments: &[String],
) -> Option<Vec<String>> {
    let operands = operand_positions(arguments);
    if operands.is_empty() {
        return None;
    }
    let usage = usage(pattern, view);
    let uses = usage.members.iter().filter(|(_, name)| name == "_").count();
    let indexes = usage.members_of("_").filter_map(|it| it.parse().ok());
    let indexes: Vec<usize> = indexes.collect();
    // The pattern's name is at index 0. A use without a fixed index may reach any word.
    let is_read = |index: &usize| uses > indexes.len() || indexes.contains(index);
    let taken = (1..).zip(operands).filter(|(index, _)| is_read(index));
    let taken = Vec::from_iter(taken.map(|(_, at)| at));
    let left = (arguments.iter().enumerate())
        .filter(|(at, word)| !taken.contains(at) || is_named_answer(word))
        .map(|(_, word)| word.clone());
    (!taken.is_empty()).then(|| left.collect())
}

/// Where the words that minimist puts in `_` stand among `arguments`.
fn operand_positions(arguments: &[String]) -> Vec<usize> {
    let is_operand = |at: &usize| {
        let count = |words: &[String]| minimist::parse(words)["_"].as_array().map_or(0, Vec::len);
        let previous = at.saturating_sub(1);
        count(&arguments[previous..=*at]) > count(&arguments[previous..*at])
    };
    (0..arguments.len()).filter(is_operand).collect()
}

fn is_named_answer(word: &str) -> bool {
    (word.split_once('=')).is_some_and(|(name, _)| crate::answers::is_name(name))
}

/// What the script reads, with the files that it requires by a relative path.
fn usage(pattern: &Pattern, view: &View) -> Usage {
    let (mut usage, mut files) = (Usage::default(), vec![file(pattern)]);
    let mut next = 0;
    while let Some(file) = files.get(next).cloned() {
        next += 1;
        let Ok(Ok((code, _))) = view.peek(&file).map(text::decode) else {
            continue;
        };
        usage.scan(&code, &file);
        for specifier in std::mem::take(&mut usage.imports) {
            let found = required_file(view, &file, &specifier);
            files.extend(found.filter(|found| !files.contains(found)));
        }
    }
    usage
}

fn required_file(view: &View, importer: &Path, specifier: &str) -> Option<PathBuf> {
    if !specifier.starts_with('.') || specifier.ends_with(".json") {
        return None;
    }
    let files = ["", ".js", ".ts", "/index.js"]
        .map(|end| plan::normalize(&importer.with_file_name(format!("{specifier}{end}"))));
    let file = files.into_iter().find(|file| file.is_file())?;
    view.real_path(&file).ok()
}
