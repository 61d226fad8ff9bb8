//! Picks few rows of values, in which each pair of values of two factors occurs.
//!
//! A row may not test a pair that it holds, as when one answer skips the other's question. The
//! caller says so, and the pair is tried again beside other values.

use std::collections::{BTreeMap, HashSet};

/// How many rows are built for one pair before it counts as impossible.
const ATTEMPTS: usize = 8;

/// A factor, and one of its values.
type Setting = (usize, usize);

pub struct Pairs {
    /// How many values each factor has.
    sizes: Vec<usize>,
    /// Those still to test, with the attempts so far. A lone factor's value is paired with itself.
    open: BTreeMap<(Setting, Setting), usize>,
    tried: HashSet<Vec<usize>>,
}

impl Pairs {
    pub fn new(sizes: Vec<usize>) -> Self {
        let settings = sizes.iter().enumerate();
        let settings =
            settings.flat_map(|(factor, size)| (0..*size).map(move |value| (factor, value)));
        let settings = Vec::from_iter(settings);
        let mut open = BTreeMap::new();
        for one in &settings {
            let others = settings
                .iter()
                .filter(|other| other.0 > one.0 || *other == one);
            open.extend(others.map(|other| ((*one, *other), 0)));
        }
        Self {
            sizes,
            open,
            tried: HashSet::new(),
        }
    }

    /// A row that has not been tried, with a value for each factor.
    pub fn next_row(&mut self) -> Option<Vec<usize>> {
        loop {
            let mut first = self.open.first_entry()?;
            let (pair, attempt) = (*first.key(), *first.get());
            match attempt + 1 {
                ATTEMPTS => drop(first.remove()),
                attempts => drop(first.insert(attempts)),
            }
            let row = self.row_with(pair, attempt);
            if self.tried.insert(row.clone()) {
                return Some(row);
            }
        }
    }

    /// Notes that `row` has tested the factors for which `counts` holds.
    pub fn cover(&mut self, row: &[usize], counts: impl Fn(usize) -> bool) {
        let settings = Vec::from_iter(row.iter().copied().enumerate().filter(|it| counts(it.0)));
        for (at, one) in settings.iter().enumerate() {
            for other in &settings[at..] {
                self.open.remove(&(*one, *other));
            }
        }
    }

    fn row_with(&self, (one, other): (Setting, Setting), attempt: usize) -> Vec<usize> {
        let mut chosen = BTreeMap::from([one, other]);
        for (factor, size) in self.sizes.iter().copied().enumerate() {
            let gain = |value: &usize| {
                let own = (factor, *value);
                let pairs = chosen
                    .iter()
                    .map(|(at, it)| (own.min((*at, *it)), own.max((*at, *it))));
                pairs.filter(|pair| self.open.contains_key(pair)).count()
            };
            let value = match attempt {
                0 => (0..size).max_by_key(gain).unwrap_or(0),
                // Every other factor at its first value, then at its second, and so on.
                1..=4 => (attempt - 1) % size,
                _ => ((factor >> (attempt - 5)) + attempt) % size,
            };
            chosen.entry(factor).or_insert(value);
        }
        chosen.into_values().collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Pairs;

    fn rows(sizes: &[usize], counts: impl Fn(&[usize], usize) -> bool) -> Vec<Vec<usize>> {
        let (mut pairs, mut rows) = (Pairs::new(sizes.to_vec()), Vec::new());
        while let Some(row) = pairs.next_row() {
            pairs.cover(&row, |factor| counts(&row, factor));
            rows.push(row);
        }
        rows
    }

    #[test]
    fn twenty_switches_take_few_rows() {
        assert!(rows(&[2; 20], |_, _| true).len() < 25);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            cases: 64,
            ..ProptestConfig::default()
        })]

        /// The last factor counts only if the first has the value `needed`.
        #[test]
        fn every_pair_that_can_count_does(sizes in prop::collection::vec(2..5usize, 3..7), needed in 0..2usize) {
            let last = sizes.len() - 1;
            let rows = rows(&sizes, |row, factor| factor != last || row[0] == needed);
            for (one, other) in (1..last).flat_map(|one| (one + 1..=last).map(move |other| (one, other))) {
                for (a, b) in (0..sizes[one]).flat_map(|a| (0..sizes[other]).map(move |b| (a, b))) {
                    let has_pair = |row: &Vec<usize>| row[one] == a && row[other] == b && (other != last || row[0] == needed);
                    prop_assert!(rows.iter().any(has_pair));
                }
            }
        }
    }
}
