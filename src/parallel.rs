//! Spreads work over the cores when there is enough of it to pay for starting threads.

use std::sync::LazyLock;

use rayon::prelude::{IntoParallelRefIterator, ParallelIterator};
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Fewer files than this are done sooner than a pool starts.
const THRESHOLD: usize = 48;

/// The stacks hold templates that nest as deep as the limits allow.
static POOL: LazyLock<Option<ThreadPool>> =
    LazyLock::new(|| ThreadPoolBuilder::new().stack_size(16 << 20).build().ok());

/// The results, in the order of `items`.
pub fn map<'a, T: Sync, R: Send>(items: &'a [T], work: impl Fn(&'a T) -> R + Sync) -> Vec<R> {
    match (items.len() >= THRESHOLD).then(|| POOL.as_ref()).flatten() {
        Some(pool) => pool.install(|| items.par_iter().map(&work).collect()),
        None => items.iter().map(work).collect(),
    }
}
