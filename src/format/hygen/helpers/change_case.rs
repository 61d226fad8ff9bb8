//! `h.changeCase`, with the results of change-case 3. These differ from pat's own cases around
//! digits (`step 1` is `step_1` in camel case) and combining marks.

use unicode_normalization::char::is_combining_mark;

use crate::text::words::{self, Class};

/// Each function by its short name. Most also answer to that name followed by `Case`.
pub const NAMES: [&str; 18] = [
    "no", "dot", "swap", "path", "upper", "lower", "camel", "snake", "title", "param", "kebab",
    "hyphen", "header", "pascal", "constant", "sentence", "ucFirst", "lcFirst",
];

/// The arguments after the text.
#[derive(Default)]
pub struct Settings {
    pub locale: String,
    /// For camel and Pascal case: no `_` before a word that starts with a digit.
    pub merge_numbers: bool,
    /// For `no`: what to put between words instead of a space.
    pub separator: Option<String>,
}

pub fn apply(name: &str, text: &str, settings: &Settings) -> Option<String> {
    let joined = |separator: &str| settings.lower(&words::split(text, class).join(separator));
    let upper = |text: &str| settings.upper(text);
    let capitalized = |separator: &str| {
        let joined = joined(separator);
        let words = joined.split_inclusive(separator);
        words.map(|word| with_first(word, upper)).collect()
    };
    let camel = || {
        let joined = joined(" ");
        let mut words = joined.split(' ');
        let first = words.next().unwrap_or_default().to_owned();
        words.fold(first, |camel, word| {
            match word.starts_with(|c: char| c.is_ascii_digit()) && !settings.merge_numbers {
                true => camel + "_" + word,
                false => camel + with_first(word, upper).as_str(),
            }
        })
    };
    Some(match name {
        "no" => joined(settings.separator.as_deref().unwrap_or(" ")),
        "dot" => joined("."),
        "path" => joined("/"),
        "snake" => joined("_"),
        "param" | "kebab" | "hyphen" => joined("-"),
        "constant" => upper(&joined("_")),
        "sentence" => with_first(&joined(" "), upper),
        "title" => capitalized(" "),
        "header" => capitalized("-"),
        "camel" => camel(),
        "pascal" => with_first(&camel(), upper),
        "upper" => upper(text),
        "lower" => settings.lower(text),
        "ucFirst" => with_first(text, upper),
        "lcFirst" => with_first(text, |first| settings.lower(first)),
        "swap" => text
            .split_inclusive(|_| true)
            .map(|c| settings.swap(c))
            .collect(),
        _ => return None,
    })
}

impl Settings {
    fn upper(&self, text: &str) -> String {
        match self.locale.as_str() {
            "tr" | "az" => text.replace('i', "İ").to_uppercase(),
            _ => text.to_uppercase(),
        }
    }

    fn lower(&self, text: &str) -> String {
        match self.locale.as_str() {
            "tr" => text.replace('İ', "i").replace('I', "ı").to_lowercase(),
            "az" => text.replace('İ', "i").to_lowercase(),
            _ => text.to_lowercase(),
        }
    }

    fn swap(&self, letter: &str) -> String {
        with_first(letter, |letter| match self.upper(letter) {
            upper if upper == letter => self.lower(letter),
            upper => upper,
        })
    }
}

pub fn upper_first(text: &str) -> String {
    with_first(text, str::to_uppercase)
}

pub fn lower_first(text: &str) -> String {
    with_first(text, str::to_lowercase)
}

/// JavaScript sees only half of a character beyond 16 bits there, and so leaves it as it is.
fn with_first(text: &str, change: impl Fn(&str) -> String) -> String {
    match text.chars().next().filter(|first| first.len_utf16() == 1) {
        Some(first) => change(&text[..first.len_utf8()]) + &text[first.len_utf8()..],
        None => text.to_owned(),
    }
}

fn class(c: char) -> Class {
    match c {
        'a'..='z' => Class::Lower,
        'A'..='Z' => Class::Upper,
        '\u{10000}'.. | 'Ⓐ'..='ⓩ' => Class::Separator,
        _ if c.is_numeric() => Class::Digit,
        _ if !c.is_alphabetic() || is_combining_mark(c) => Class::Separator,
        'ª' | 'º' | 'ʰ'..='˿' | 'ა'..='ჿ' => Class::Caseless,
        _ if c.is_uppercase() => Class::Upper,
        _ if c.is_lowercase() => Class::Lower,
        _ => Class::Caseless,
    }
}
