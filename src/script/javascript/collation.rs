//! The order in which Node's `localeCompare` puts texts, which also decides the order of hygen's
//! templates and of ShellJS's `sort`.
//!
//! It is Unicode's default one for Latin letters, digits and ASCII punctuation. Other letters
//! follow in the order of their code points.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const PUNCTUATION: &str = "\t\n\u{b}\u{c}\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$";
/// Acute, grave, breve, circumflex, caron, ring, diaeresis, double acute, tilde, dot, stroke, cedilla.
const ACCENTS: &str =
    "\u{301}\u{300}\u{306}\u{302}\u{30c}\u{30a}\u{308}\u{30b}\u{303}\u{307}\u{338}\u{327}";

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Base {
    Punctuation(usize),
    Symbol(char),
    /// The count of digits without leading zeros, then the digits.
    Number(usize, String),
    Letter(char),
}

/// Letters decide first, then their accents, then their case.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    pub bases: Vec<Base>,
    pub accents: Vec<usize>,
    pub capitals: Vec<bool>,
}

pub fn sort_key(text: &str) -> Key {
    key(text, false)
}

/// With `numeric`, a run of digits counts as one number.
pub fn key(text: &str, numeric: bool) -> Key {
    let mut key = Key::default();
    let text = text
        .replace('ß', "s\u{36f}s")
        .replace('ø', "o\u{338}")
        .replace('Ø', "O\u{338}");
    let mut chars = text.nfkd().peekable();
    while let Some(c) = chars.next() {
        if is_combining_mark(c) {
            key.accents.push(1 + ACCENTS.find(c).unwrap_or(c as usize));
            continue;
        }
        key.bases.push(if let Some(rank) = PUNCTUATION.find(c) {
            Base::Punctuation(rank)
        } else if c.is_ascii_digit() {
            let rest = std::iter::from_fn(|| chars.next_if(|c| numeric && c.is_ascii_digit()));
            let digits: String = std::iter::once(c)
                .chain(rest)
                .skip_while(|c| *c == '0')
                .collect();
            Base::Number(digits.len(), digits)
        } else if c.is_alphanumeric() {
            Base::Letter(c.to_lowercase().next().unwrap_or(c))
        } else {
            Base::Symbol(c)
        });
        key.accents.push(0);
        key.capitals.push(c.is_uppercase());
    }
    key
}

#[cfg(test)]
mod tests {
    use super::sort_key;

    #[test]
    fn signs_come_first_and_case_counts_last() {
        let sorted = [
            "_z", "a_b", "a-b", "a.b", "a/b", "a1", "ab", "aB", "Ab", "áb", "b",
        ];
        assert!(sorted.is_sorted_by_key(|text| sort_key(text)));
    }
}
