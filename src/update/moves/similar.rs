//! Pairs the files that are gone with those that have appeared, by the lines that they share.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;

/// The share of lines that two files must have in common, as for git.
const SIMILAR: f64 = 0.5;

/// A file's lines that are not blank, without the white space around them.
pub struct Lines<'a> {
    pub path: &'a Path,
    /// Each line's hash, with how many such lines came before it.
    lines: Vec<(u64, u32)>,
}

impl<'a> Lines<'a> {
    pub fn of(path: &'a Path, bytes: Vec<u8>) -> Self {
        let bytes = crate::text::decode(bytes).map_or_else(|it| it, |(text, _)| text.into_bytes());
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        let lines = bytes.split(|byte| *byte == b'\n').map(<[u8]>::trim_ascii);
        let lines = lines.filter(|line| !line.is_empty());
        let mut lines = Vec::from_iter(lines.map(|line| (hasher.hash_one(line), 0)));
        lines.sort_unstable();
        for at in 1..lines.len() {
            if lines[at].0 == lines[at - 1].0 {
                lines[at].1 = lines[at - 1].1 + 1;
            }
        }
        Self { path, lines }
    }

    pub fn count(&self) -> usize {
        self.lines.len()
    }
}

/// The pairs where each is clearly the best match for the other. `accepts` gets two paths and their
/// similarity, from 0.5 to 1.
pub fn pair<'a>(
    gone: &[Lines<'a>],
    appeared: &[Lines<'a>],
    accepts: impl Fn(&Path, &Path, f64) -> bool,
) -> Vec<(&'a Path, &'a Path)> {
    let mut holders: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, file) in appeared.iter().enumerate() {
        for line in &file.lines {
            holders.entry(*line).or_default().push(index);
        }
    }
    let mut claims: HashMap<usize, Vec<_>> = HashMap::new();
    let mut shared = vec![0_usize; appeared.len()];
    for old in gone {
        shared.fill(0);
        for holders in old.lines.iter().filter_map(|line| holders.get(line)) {
            holders.iter().for_each(|&index| shared[index] += 1);
        }
        let scores = (shared.iter().enumerate().filter(|it| *it.1 > 0)).map(|(index, shared)| {
            let both = old.count() + appeared[index].count();
            (index, (2 * shared) as f64 / both as f64)
        });
        let mut scores = Vec::from_iter(scores.filter(|it| it.1 >= SIMILAR));
        scores.sort_unstable_by(|one, other| other.1.total_cmp(&one.1));
        for equals in scores.chunk_by(|one, other| one.1 == other.1) {
            let accepted =
                (equals.iter()).filter(|it| accepts(old.path, appeared[it.0].path, it.1));
            let ranked = Vec::from_iter(accepted.map(|&(index, score)| {
                // For numbers above zero, the bits are in the same order.
                (
                    (score.to_bits(), shared_end(old.path, appeared[index].path)),
                    index,
                )
            }));
            if !ranked.is_empty() {
                if let Some((rank, index)) = only_best(ranked) {
                    claims.entry(index).or_default().push((rank, old.path));
                }
                break;
            }
        }
    }
    let claims = claims.into_iter();
    Vec::from_iter(
        claims.filter_map(|(index, all)| Some((only_best(all)?.1, appeared[index].path))),
    )
}

/// How many names at their end two paths have in common.
fn shared_end(one: &Path, other: &Path) -> usize {
    let pairs = one.iter().rev().zip(other.iter().rev());
    pairs.take_while(|(one, other)| one == other).count()
}

fn only_best<R: Ord + Copy, T: Copy>(mut ranked: Vec<(R, T)>) -> Option<(R, T)> {
    ranked.sort_unstable_by_key(|it| Reverse(it.0));
    match ranked[..] {
        [best, second, ..] if best.0 == second.0 => None,
        _ => ranked.first().copied(),
    }
}
