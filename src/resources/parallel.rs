//! Spreads work over the cores when there is enough of it to pay for starting threads.

use std::sync::{Arc, LazyLock};

use rayon::prelude::{IntoParallelRefIterator, ParallelIterator};
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::budget::{self, Budget};

/// Fewer files than this are done sooner than a pool starts.
const THRESHOLD: usize = 48;

/// The stacks hold templates that nest as deep as the limits allow.
static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
    // Otherwise glibc grows each thread's heap a page at a time, with a system call for each.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it only sets a number, under the allocator's own lock.
    unsafe {
        libc::mallopt(libc::M_TOP_PAD, 4 << 20)
    };
    ThreadPoolBuilder::new().stack_size(16 << 20).build().ok()
});

fn pool_for<T>(items: &[T]) -> Option<&'static ThreadPool> {
    (items.len() >= THRESHOLD).then(|| POOL.as_ref()).flatten()
}

/// Runs `all` in the pool. It gets the caller's budget, for the threads to draw on.
fn install<R: Send>(pool: &ThreadPool, all: impl FnOnce(Option<&Arc<Budget>>) -> R + Send) -> R {
    let inherited = budget::inherited();
    budget::exempt(|| pool.install(|| all(inherited.as_ref())))
}

fn under<R>(budget: Option<&Arc<Budget>>, work: impl FnOnce() -> R) -> R {
    match budget {
        Some(budget) => budget.apply(work),
        None => work(),
    }
}

/// The results, in the order of `items`.
pub fn map<'a, T: Sync, R: Send>(items: &'a [T], work: impl Fn(&'a T) -> R + Sync) -> Vec<R> {
    match pool_for(items) {
        Some(pool) => install(pool, |budget| {
            items
                .par_iter()
                .map(|item| under(budget, || work(item)))
                .collect()
        }),
        None => items.iter().map(work).collect(),
    }
}

/// Starts no further item once one has failed.
pub fn try_each<T: Sync, E: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<(), E> + Sync,
) -> Result<(), E> {
    match pool_for(items) {
        Some(pool) => install(pool, |budget| {
            items
                .par_iter()
                .try_for_each(|item| under(budget, || work(item)))
        }),
        None => items.iter().try_for_each(work),
    }
}
