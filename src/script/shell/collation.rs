//! The order in which Node's `localeCompare` puts texts, which decides the order of hygen's
//! templates and of ShellJS's `sort`. Exact for ASCII; other letters sort by their base letter.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// These come before digits and letters, in this order.
const SIGNS: &str = "\t\n\x0b\x0c\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$";

/// Accents count only between texts with the same letters, and case only after accents.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct SortKey {
    letters: Vec<u32>,
    accents: Vec<u32>,
    capitals: Vec<bool>,
}

pub fn sort_key(text: &str) -> SortKey {
    let mut key = SortKey::default();
    for c in text.nfd() {
        let weight = match SIGNS.find(c) {
            Some(rank) => rank as u32,
            None if c.is_control() => continue,
            None if is_combining_mark(c) => {
                key.accents.push(c.into());
                continue;
            }
            None => c.to_lowercase().next().unwrap_or(c).into(),
        };
        key.letters.push(weight);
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
        let sorted = ["_z", "a_b", "a-b", "a.b", "a/b", "a1", "ab", "aB", "Ab", "áb", "b"];
        assert!(sorted.is_sorted_by_key(|text| sort_key(text)));
    }
}
