//! The time and the memory that templates and scripts may use, whatever their language.
//!
//! An engine works under a [`meter`], and calls [`check`] as it goes, which gives an error that it
//! can place. For a built-in that never returns to such a check there are the allocator and the
//! watchdog, which end the process.

use std::cell::{Cell, RefCell};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::clock::{Of, processor_time};
use super::limits::{SCRIPT_BYTES, SCRIPT_TIME};
use super::stop::Reason;
use super::{memory, watchdog};
use crate::console::signals::check_interrupt;
use crate::error::Result;

/// Reading the processor's clock is a system call, so less time than this is taken from the wall's.
const INTERVAL: Duration = Duration::from_millis(1);

thread_local! {
    static CURRENT: RefCell<Option<Arc<Budget>>> = const { RefCell::new(None) };
    /// While a meter runs, the start of the time that has not been charged yet.
    static SINCE: Cell<Option<Instant>> = const { Cell::new(None) };
    /// When the thread's processor time was last read, and what it was.
    static READING: Cell<Option<(Instant, Duration)>> = const { Cell::new(None) };
}

/// Computing time that templates and scripts share, across engines and threads.
pub struct Budget {
    pub limit: Duration,
    spent_nanos: AtomicU64,
}

impl Budget {
    pub fn new(limit: Duration) -> Arc<Self> {
        let spent_nanos = AtomicU64::new(0);
        Arc::new(Self { limit, spent_nanos })
    }

    /// That of the run. Outside a run, each template or script has one of its own.
    pub fn current() -> Arc<Self> {
        CURRENT.with_borrow(|current| current.clone().unwrap_or_else(|| Self::new(SCRIPT_TIME)))
    }

    /// Makes this the budget that `work` draws on.
    pub fn apply<T>(self: &Arc<Self>, work: impl FnOnce() -> T) -> T {
        if CURRENT.with_borrow(|current| current.as_ref().is_some_and(|it| Arc::ptr_eq(it, self))) {
            return work();
        }
        exempt(|| {
            let outer = CURRENT.replace(Some(Arc::clone(self)));
            let result = work();
            CURRENT.set(outer);
            result
        })
    }

    pub fn spend(&self, time: Duration) {
        let nanos = time.min(2 * self.limit).as_nanos() as u64;
        self.spent_nanos.fetch_add(nanos, Ordering::Relaxed);
    }

    pub fn spent(&self) -> Duration {
        Duration::from_nanos(self.spent_nanos.load(Ordering::Relaxed))
    }

    pub fn is_spent(&self) -> bool {
        self.spent() > self.limit
    }
}

/// The budget that this thread draws on, for handing to another.
pub(super) fn inherited() -> Option<Arc<Budget>> {
    CURRENT.with_borrow(Clone::clone)
}

/// Counts this thread's time and memory until it is dropped.
pub struct Meter {
    /// What was current before. `None` if another meter was running already, and goes on counting.
    outer: Option<Option<Arc<Budget>>>,
}

/// `file` is the template or script, which is named if the process has to end.
#[must_use]
pub fn meter(file: &Path) -> Meter {
    if SINCE.get().is_some() {
        return Meter { outer: None };
    }
    let outer = CURRENT.replace(Some(Budget::current()));
    watchdog::name(file);
    resume(0);
    Meter { outer: Some(outer) }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some(outer) = self.outer.take() {
            pause();
            CURRENT.set(outer);
        }
    }
}

/// Runs work that is pat's own although a script asked for it, such as writing the planned files.
pub fn exempt<T>(work: impl FnOnce() -> T) -> T {
    if SINCE.get().is_none() {
        return work();
    }
    let (held, file) = (memory::held(), watchdog::named());
    pause();
    let result = work();
    watchdog::name(&file);
    resume(held);
    result
}

fn resume(held: usize) {
    let now = Instant::now();
    if READING.get().is_none_or(|(at, _)| now - at >= INTERVAL) {
        READING.set(Some((now, processor_time(Of::Thread))));
    }
    SINCE.set(Some(now));
    watchdog::report(inherited());
    memory::set_held(Some(held));
}

fn pause() {
    memory::set_held(None);
    if let Some(since) = SINCE.take() {
        charge(since, Instant::now());
    }
    watchdog::report(None);
}

/// Time spent waiting, for an answer, a command or a processor, is free.
fn charge(since: Instant, now: Instant) {
    let mut time = now - since;
    if time >= INTERVAL {
        let reading = processor_time(Of::Thread);
        if let Some((_, earlier)) = READING.replace(Some((now, reading))) {
            time = time.min(reading.saturating_sub(earlier));
        }
    }
    CURRENT.with_borrow(|current| current.iter().for_each(|budget| budget.spend(time)));
}

/// Fails if the running template or script is past a limit, or pat was interrupted.
pub fn check() -> Result<()> {
    let Some(since) = SINCE.get() else {
        return Ok(());
    };
    check_interrupt()?;
    check_room(0)?;
    let now = Instant::now();
    if now - since >= INTERVAL {
        charge(since, now);
        SINCE.set(Some(now));
        watchdog::report(inherited());
    }
    CURRENT.with_borrow(|current| match current {
        Some(budget) if budget.is_spent() => Err(Reason::Time(budget.limit).error()),
        _ => Ok(()),
    })
}

/// Fails if `bytes` more would be past the limit on memory.
pub fn check_room(bytes: usize) -> Result<()> {
    if memory::held().saturating_add(bytes) > SCRIPT_BYTES {
        return Err(Reason::ScriptMemory.error());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::time::Duration;

    use super::{Budget, SCRIPT_BYTES, check, check_room, exempt, meter};
    use crate::resources::parallel;

    #[test]
    fn waiting_is_free() {
        Budget::new(Duration::from_millis(50)).apply(|| {
            let _meter = meter(Path::new("t"));
            std::thread::sleep(Duration::from_millis(100));
            check().unwrap();
        });
    }

    #[test]
    fn what_one_thread_spends_is_gone_for_the_others() {
        let budget = Budget::new(Duration::from_secs(1));
        budget.spend(Duration::from_secs(2));
        let render = |_: &u8| {
            let _meter = meter(Path::new("t"));
            check().is_err()
        };
        assert_eq!(budget.apply(|| parallel::map(&[0; 99], render)), [true; 99]);
        assert!(!render(&0));
    }

    #[test]
    fn memory_counts_while_a_script_holds_it() {
        let (_meter, half) = (meter(Path::new("t")), SCRIPT_BYTES / 2 + 1);
        let take = || std::hint::black_box(Vec::<u8>::with_capacity(half));
        let own = take();
        assert!(check_room(half).is_err());
        drop(own);
        let _planned = exempt(take);
        check_room(half).unwrap();
    }
}
