//! Pairs the items of a list with what they have become, so that their text and comments can stay.

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::data::{Anchors, Data};

/// For each of `old`, its index in `new` if it has one. The indexes rise.
pub fn align(old: &[Data], new: &[Data]) -> Vec<Option<usize>> {
    let mut rest = new.iter().enumerate();
    let mut next_equal = |item| rest.find(|(_, other)| *other == item).map(|(at, _)| at);
    let mut pairs = Vec::from_iter(old.iter().map(&mut next_equal));
    if !pairs.contains(&None) {
        return pairs;
    }
    let anchors = Anchors::new();
    let [before, after] =
        [old, new].map(|items| Vec::from_iter(items.iter().map(|it| it.fingerprint(&anchors))));
    for operation in capture_diff_slices(Algorithm::Myers, &before, &after) {
        let (tag, olds, mut news) = operation.as_tag_tuple();
        for index in olds {
            pairs[index] = match tag {
                DiffTag::Equal => Some(news.start),
                _ => (news.clone().rev())
                    .map(|at| (likeness(&old[index], &new[at]), at))
                    .max_by_key(|(likeness, _)| *likeness)
                    .and_then(|(likeness, at)| (likeness > 0).then_some(at)),
            };
            news.start = pairs[index].map_or(news.start, |at| at + 1);
        }
    }
    pairs
}

/// Tables are alike by their equal entries, and texts by a first word, as in `flask>=2`.
fn likeness(old: &Data, new: &Data) -> usize {
    let ends_word = |sign: char| !sign.is_alphanumeric() && !"_-./".contains(sign);
    match (old.content(), new.content()) {
        (Data::Table(old), Data::Table(new)) => {
            let is_kept = |(key, value): &(&String, &Data)| new.get(*key) == Some(value);
            old.iter().filter(is_kept).count()
        }
        (Data::Text(old), Data::Text(new)) => {
            usize::from(old.split(ends_word).next() == new.split(ends_word).next())
        }
        _ => 0,
    }
}
