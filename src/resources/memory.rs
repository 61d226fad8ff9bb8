//! Counts every allocation, so that no built-in of any engine or parser gets round the limits.
//!
//! A thread adds to the shared count, and looks at the limits, only once its own count has moved by
//! a [`BATCH`]. An ordinary allocation therefore costs one addition.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicI64, Ordering};

use super::limits::{PROCESS_BYTES, SCRIPT_BYTES};
use super::stop::{Reason, stop};

const BATCH: i64 = 256 << 10;
/// An engine is asked to stop at [`SCRIPT_BYTES`], where it can say at which line. This leaves it
/// room to finish the operation that took it there, such as doubling a list.
const ENGINE_BYTES: i64 = 2 * SCRIPT_BYTES as i64;

#[global_allocator]
static ALLOCATOR: Counting = Counting;
static TOTAL: AtomicI64 = AtomicI64::new(0);

thread_local! {
    /// What this thread has taken, less what it has given back, and not yet added to [`TOTAL`].
    static PENDING: Cell<i64> = const { Cell::new(0) };
    /// The same since the running template or script began, without [`PENDING`].
    static ENGINE: Cell<Option<i64>> = const { Cell::new(None) };
}

/// The bytes that this thread's template or script holds.
pub fn held() -> usize {
    let held = ENGINE.get().map_or(0, |engine| engine + PENDING.get());
    usize::try_from(held).unwrap_or(0)
}

/// Counts on from `held`, or with `None` counts for no template or script.
pub fn set_held(held: Option<usize>) {
    ENGINE.set(held.map(|held| held as i64 - PENDING.get()));
}

#[inline]
fn count(bytes: i64) {
    let pending = PENDING.get().saturating_add(bytes);
    PENDING.set(pending);
    if pending.unsigned_abs() > BATCH as u64 {
        settle();
    }
}

#[cold]
fn settle() {
    let bytes = PENDING.replace(0);
    ENGINE.set(ENGINE.get().map(|engine| engine.saturating_add(bytes)));
    let total = TOTAL.fetch_add(bytes, Ordering::Relaxed);
    if ENGINE.get().is_some_and(|engine| engine > ENGINE_BYTES) {
        stop(Reason::ScriptMemory);
    } else if total.saturating_add(bytes) > PROCESS_BYTES {
        stop(Reason::ProcessMemory);
    }
}

/// Rust would abort on a block that the system refuses, as it does under `ulimit -v`.
#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        stop(Reason::SystemMemory);
    }
    block
}

struct Counting;

// SAFETY: every block comes from `System` and goes back to it, under the caller's own promises.
// Counting neither allocates nor unwinds.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as i64);
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as i64);
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as i64 - layout.size() as i64);
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as i64));
        unsafe { System.dealloc(block, layout) }
    }
}
