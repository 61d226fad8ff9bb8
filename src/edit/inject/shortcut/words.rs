//! A text as its words and the shape that they stand in.

use std::path::Path;

use crate::syntax::Language;

/// Words that YAML or TOML reads as something other than text.
const LITERALS: &str = "true false null yes no on off y n inf nan";

fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_word_char(c))
        .filter(|word| !word.is_empty())
}

/// What any two texts that are the same entry have in common.
pub fn fingerprint(text: &str) -> String {
    words(text).collect()
}

/// `text` with `others` in place of its words.
pub fn with_words(text: &str, others: &[&str]) -> String {
    let (mut result, mut rest) = (String::new(), text);
    for other in others {
        let Some(start) = rest.find(is_word_char) else {
            break;
        };
        result.extend([&rest[..start], other]);
        rest = rest[start..].trim_start_matches(is_word_char);
    }
    result + rest
}

/// The text with only what a parser may tell its words apart by.
pub fn shape(file: &Path, text: &str) -> String {
    let language = Language::of(file);
    let classes = words(text).map(|word| match word.chars().next() {
        _ if word.len() <= 12 && language.is_some_and(|it| it.has_keyword(word)) => word,
        _ if LITERALS.split(' ').any(|it| it.eq_ignore_ascii_case(word)) || !word.is_ascii() => {
            word
        }
        Some('0'..='9')
            if (word.len() == 1 || !word.starts_with('0'))
                && word.bytes().all(|byte| byte.is_ascii_digit()) =>
        {
            "0"
        }
        Some('0'..='9' | '_') => word,
        _ if !word.contains(char::is_lowercase) => "A",
        Some(first) if first.is_uppercase() => "Aa",
        _ => "a",
    });
    with_words(text, &classes.collect::<Vec<_>>())
}
