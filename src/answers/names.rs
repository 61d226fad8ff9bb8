//! The spellings of a question's name: `myName`, `--my-name`, `PAT_ANSWER_MY_NAME`.

use serde_json::Value;

use super::Answers;
use crate::text::words::{self, Class};

/// Whether two names differ only in letter case and separators.
pub fn alike(one: &str, other: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars()
            .filter(|c| !matches!(c, '-' | '_' | '.' | ' '))
            .flat_map(char::to_lowercase)
    }
    letters(one).eq(letters(other))
}

/// The item that is named `name`, else the first that is named alike.
pub fn find<'a, T>(
    name: &str,
    items: impl Iterator<Item = (&'a str, T)> + Clone,
) -> Option<(&'a str, T)> {
    let exact = items.clone().find(|(known, _)| *known == name);
    exact.or_else(|| items.into_iter().find(|(known, _)| alike(known, name)))
}

/// The key and the value that answer `name`. A dotted name also reaches into nested tables.
pub fn lookup<'a>(answers: &'a Answers, name: &str) -> Option<(&'a str, &'a Value)> {
    let entries = answers.iter().map(|(key, value)| (key.as_str(), value));
    find(name, entries).or_else(|| {
        let (outer, inner) = name.split_once('.')?;
        let (key, table) = lookup(answers, outer)?;
        Some((key, lookup(table.as_object()?, inner)?.1))
    })
}

/// The flag that answers `name`, without its dashes.
pub fn flag(name: &str) -> String {
    // Any other sign stays, since `alike` minds it.
    let words = words::split(name, |c| match words::class(c) {
        Class::Separator if !matches!(c, '-' | '_' | ' ') => Class::Caseless,
        class => class,
    });
    words.join("-").to_lowercase()
}

/// Whether the text before the `=` of an argument can be a question's name.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && (text.chars()).all(|c| c.is_alphanumeric() || matches!(c, '-' | '_' | '.'))
}
