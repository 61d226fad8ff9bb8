//! Ends the process when a single built-in computes past the limit, or overflows the stack.

use std::cell::{Cell, OnceCell};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError, Weak};
use std::time::Duration;

use super::budget::Budget;
use super::clock::{Of, processor_time};
use super::stop::{Reason, stop_in};

const TICK: Duration = Duration::from_millis(250);
/// How long past the limit a built-in may take to return, so that its engine can name the line.
const GRACE: Duration = Duration::from_secs(2);

/// What one thread is doing.
#[derive(Default)]
struct Activity {
    file: PathBuf,
    /// `None` outside a template or a script.
    budget: Option<Arc<Budget>>,
    /// What the process has computed since this thread last reported.
    silence: Duration,
}

static THREADS: Mutex<Vec<Weak<Mutex<Activity>>>> = Mutex::new(Vec::new());

thread_local! {
    static OWN: OnceCell<Arc<Mutex<Activity>>> = const { OnceCell::new() };
    /// The highest position that this thread's stack has had in a template or a script.
    static STACK_TOP: Cell<usize> = const { Cell::new(0) };
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn with_own<T>(act: impl FnOnce(&mut Activity) -> T) -> T {
    let register = || {
        let activity = Arc::default();
        lock(&THREADS).push(Arc::downgrade(&activity));
        activity
    };
    OWN.with(|own| act(&mut lock(own.get_or_init(register))))
}

/// Says which template or script this thread is running.
pub fn name(file: &Path) {
    with_own(|own| file.clone_into(&mut own.file));
}

/// An address that falls as calls nest.
pub fn stack_position() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

pub(super) fn named() -> PathBuf {
    with_own(|own| own.file.clone())
}

/// Says that this thread has charged all of its time, and what it draws on from here.
pub(super) fn report(budget: Option<Arc<Budget>>) {
    STACK_TOP.set(STACK_TOP.get().max(stack_position()));
    with_own(|own| (own.budget, own.silence) = (budget, Duration::ZERO));
}

/// Calls `act` with the file that this thread is running, if any. It neither allocates nor waits.
pub(super) fn with_running_file(act: impl FnOnce(&Path)) {
    let _ = OWN.try_with(|own| {
        let own = own.get().and_then(|own| own.try_lock().ok());
        if let Some(own) = own.filter(|own| own.budget.is_some()) {
            act(&own.file);
        }
    });
}

/// For an engine to call before it runs anything. Handlebars does not, which spares a small run
/// the thread: its helpers are pat's own, and each takes time in proportion to its text.
pub fn start() {
    static STARTED: Once = Once::new();
    // A unit test shares its process with the others.
    if cfg!(test) {
        return;
    }
    STARTED.call_once(|| {
        #[cfg(unix)]
        catch_stack_overflow();
        // Without the thread, the engines' own checks still hold.
        let _ = std::thread::Builder::new()
            .stack_size(64 << 10)
            .spawn(watch);
    });
}

fn watch() {
    let mut earlier = processor_time(Of::Process);
    loop {
        std::thread::sleep(TICK);
        let now = processor_time(Of::Process);
        // One thread cannot have computed for longer than the tick.
        let computed = now.saturating_sub(earlier).min(TICK);
        earlier = now;
        for thread in lock(&THREADS).iter().filter_map(Weak::upgrade) {
            let activity = &mut *lock(&thread);
            let Some(budget) = &activity.budget else {
                continue;
            };
            activity.silence += computed;
            if activity.silence > budget.limit.saturating_sub(budget.spent()) + GRACE {
                stop_in(&activity.file, Reason::Time(budget.limit));
            }
        }
    }
}

/// An engine limits the depth of calls, but a script can still build a value, such as a chain of
/// closures, that is too deep to print or to free.
#[cfg(unix)]
fn catch_stack_overflow() {
    use super::limits::STACK_BYTES;
    use super::stop::stop;

    /// More than any stack of pat's, with the guard below it.
    const REACH: usize = STACK_BYTES + (1 << 20);

    extern "C" fn handle(_: libc::c_int, details: *mut libc::siginfo_t, _: *mut libc::c_void) {
        // SAFETY: with `SA_SIGINFO` the system passes the details of the fault.
        let address = unsafe { (*details).si_addr() }.addr();
        let depth = STACK_TOP.get().checked_sub(address);
        if depth.is_some_and(|depth| depth < REACH) {
            stop(Reason::Stack);
        }
        // Any other fault comes again, now without a handler, and is the crash that it should be.
    }
    for signal in [libc::SIGSEGV, libc::SIGBUS] {
        // SAFETY: all zeroes is a valid `sigaction`. The handler neither allocates nor waits for a
        // lock of its own thread, and runs on the spare stack that Rust gives every thread.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            action.sa_sigaction = handle as *const () as libc::sighandler_t;
            action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_RESETHAND;
            libc::sigaction(signal, &raw const action, std::ptr::null_mut());
        }
    }
}
