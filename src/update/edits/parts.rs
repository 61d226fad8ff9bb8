//! The parts of a merged value: its keys at any depth, and the items of its lists.

use crate::edit::Data;

/// The parts of `value` that `other` lacks. A key that it has with any value is not lacking.
pub fn without(value: &Data, other: &Data) -> Option<Data> {
    match (value, other) {
        (Data::Table(table), Data::Table(others)) => {
            let left = table.iter().filter_map(|(key, value)| {
                let left = others
                    .get(key)
                    .map_or(Some(value.clone()), |it| without(value, it));
                Some((key.clone(), left?))
            });
            let left = Vec::from_iter(left);
            (!left.is_empty()).then(|| Data::table(left))
        }
        (Data::List(items), Data::List(others)) => {
            let left = Vec::from_iter(items.iter().filter(|it| !others.contains(it)).cloned());
            (!left.is_empty()).then_some(Data::List(left))
        }
        _ => None,
    }
}

/// The parts of `value` that none of `others` has.
pub fn without_all<'a>(value: &Data, others: impl IntoIterator<Item = &'a Data>) -> Option<Data> {
    (others.into_iter()).try_fold(value.clone(), |left, other| without(&left, other))
}

/// The parts of `value` that one of `others` has too.
pub fn shared<'a>(value: &Data, others: impl IntoIterator<Item = &'a Data>) -> Option<Data> {
    match without_all(value, others) {
        Some(left) => without(value, &left),
        None => Some(value.clone()),
    }
}

/// The parts of `value` that `other` has with the same value.
pub fn equal(value: &Data, other: &Data) -> Option<Data> {
    match (value, other) {
        (Data::Table(table), Data::Table(others)) => {
            let same = (table.iter())
                .filter_map(|(key, value)| Some((key.clone(), equal(value, others.get(key)?)?)));
            let same = Vec::from_iter(same);
            (!same.is_empty()).then(|| Data::table(same))
        }
        (Data::List(_), Data::List(_)) => shared(value, [other]),
        _ => (value == other).then(|| value.clone()),
    }
}

/// The single values of `value` whose keys `other` has with another value.
pub fn differing(value: &Data, other: &Data) -> Option<Data> {
    match (value, other) {
        (Data::Table(table), Data::Table(others)) => {
            let changed = (table.iter()).filter_map(|(key, value)| {
                Some((key.clone(), differing(value, others.get(key)?)?))
            });
            let changed = Vec::from_iter(changed);
            (!changed.is_empty()).then(|| Data::table(changed))
        }
        _ => (!value.is_collection() && value != other).then(|| value.clone()),
    }
}
