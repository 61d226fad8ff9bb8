//! Splits a name into its words. The dialects differ only in how they class a character.

use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Upper,
    Lower,
    /// A capital after it starts a word.
    Digit,
    /// A capital after it goes on with the word.
    Caseless,
    /// Belongs to the character before it.
    Mark,
    Separator,
}

/// In pat's own dialect: `XMLHttp2 request` is `XML`, `Http2`, `request`.
pub fn words(text: &str) -> Vec<&str> {
    split(text, class)
}

pub fn class(c: char) -> Class {
    match c {
        // Persian and Indic words hold joiners.
        '\u{200c}' | '\u{200d}' => Class::Mark,
        _ if !c.is_ascii() && is_combining_mark(c) => Class::Mark,
        _ if c.is_uppercase() => Class::Upper,
        _ if c.is_lowercase() => Class::Lower,
        // `用户Card` is two words, as `v2Card` is.
        _ if c.is_alphanumeric() => Class::Digit,
        _ => Class::Separator,
    }
}

/// Splits at separators and changes of case.
pub fn split(text: &str, class: fn(char) -> Class) -> Vec<&str> {
    let mut words = Vec::new();
    for run in text.split(|c| class(c) == Class::Separator) {
        let letters = run.char_indices().map(|(at, c)| (at, class(c)));
        let mut letters = letters.filter(|it| it.1 != Class::Mark).peekable();
        let Some((mut start, mut before)) = letters.next() else {
            continue;
        };
        while let Some((at, current)) = letters.next() {
            let may_end_word = match before {
                Class::Upper => matches!(letters.peek(), Some((_, Class::Lower))),
                _ => before != Class::Caseless,
            };
            if current == Class::Upper && may_end_word {
                words.push(&run[start..at]);
                start = at;
            }
            before = current;
        }
        words.push(&run[start..]);
    }
    words
}
