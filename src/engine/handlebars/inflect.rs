//! English plurals of names. Only the last word changes, and it keeps its case.

use crate::text::words::words;

/// Nouns that just add `s`, and that the rules of `pluralizer` get wrong in one direction. Each
/// may also be the end of a longer word, as in `webcache`.
const ADD_S: &str = "avalanche backache brioche cache cliche creche fiche headache moustache \
    mustache niche psyche quiche toothache tranche \
    birdie budgie freebie hoodie indie prairie roomie selfie \
    excuse fuse misuse recluse reuse crevasse impasse mousse \
    cpu gpu guru haiku sku tofu \
    epoch monarch patriarch stomach tech golf gulf \
    abdomen lumen regimen specimen german ottoman roman shaman talisman";

/// The same, for nouns that are the end of unrelated words: `ache` of `coach`, `omen` of `women`.
const ADD_S_ALONE: &str = "ache muse omen ruse";

/// Nouns that add `es`, and that those rules get wrong.
const ADD_ES: &str = "bias lens mantis pelvis trellis";

pub fn plural(name: &str) -> String {
    inflect(name, 2)
}

pub fn singular(name: &str) -> String {
    inflect(name, 1)
}

fn inflect(name: &str, count: isize) -> String {
    let Some(word) = words(name).pop() else {
        return name.to_owned();
    };
    let start = name.rfind(word).unwrap_or_default();
    let (before, after) = (&name[..start], &name[start + word.len()..]);
    // `userIDs` ends in the word `Ds`, but is the plural of `userID`.
    if let [capital, b's'] = word.as_bytes()
        && capital.is_ascii_uppercase()
        && before.ends_with(char::is_uppercase)
    {
        return [before, if count == 1 { &word[..1] } else { word }, after].concat();
    }
    let lower = word.to_lowercase();
    let changed =
        exception(&lower, count).unwrap_or_else(|| pluralizer::pluralize(&lower, count, false));
    let pairs = lower.chars().zip(changed.chars());
    let shared = pairs.take_while(|(old, new)| old == new).count();
    let mut ending: String = changed.chars().skip(shared).collect();
    if name.contains(char::is_uppercase) && !name.contains(char::is_lowercase) {
        ending = ending.to_uppercase();
    }
    let stem: String = word.chars().take(shared).collect();
    [before, &stem, &ending, after].concat()
}

fn exception(word: &str, count: isize) -> Option<String> {
    let is_listed = |stem: &str, ending: &str| match ending {
        "s" => {
            ADD_S.split(' ').any(|noun| stem.ends_with(noun))
                || ADD_S_ALONE.split(' ').any(|noun| stem == noun)
        }
        _ => ADD_ES.split(' ').any(|noun| stem == noun),
    };
    for ending in ["s", "es"] {
        for stem in [word.strip_suffix(ending), Some(word)]
            .into_iter()
            .flatten()
        {
            if is_listed(stem, ending) {
                return Some([stem, if count == 1 { "" } else { ending }].concat());
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::{plural, singular};

    #[test]
    fn each_number_leads_to_the_other_and_stays_itself() {
        for (one, many) in [
            ("diskCache", "diskCaches"),
            ("NICHE", "NICHES"),
            ("coach", "coaches"),
            ("branch", "branches"),
            ("epoch", "epochs"),
            ("product_sku", "product_skus"),
            ("status", "statuses"),
            ("excuse", "excuses"),
            ("selfie", "selfies"),
            ("entry", "entries"),
            ("specimen", "specimens"),
            ("woman", "women"),
            ("lens", "lenses"),
        ] {
            assert_eq!([singular(many), singular(one)], [one, one]);
            assert_eq!([plural(one), plural(many)], [many, many]);
        }
    }
}
