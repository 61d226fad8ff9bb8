//! Turns SIGINT, SIGTERM and SIGHUP into a flag while files or the terminal have to be restored.
//! On Windows it does that for Ctrl-C and Ctrl-Break.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Once};

use signal_hook::consts;
#[cfg(unix)]
use signal_hook::flag;

use crate::error::{Error, Result};

#[cfg(unix)]
const STOPS: [c_int; 3] = [consts::SIGINT, consts::SIGTERM, consts::SIGHUP];
/// The exit code of an interrupted run.
#[cfg(windows)]
const INTERRUPTED: c_int = 130;

static SEEN: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
/// While this is set, the signals end the process as if there were no handler.
static ENDS_AT_ONCE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));

/// Whether pat was asked to stop while the signals were caught.
pub fn interrupted() -> bool {
    received().is_some()
}

pub fn received() -> Option<c_int> {
    match SEEN.load(Ordering::Relaxed) {
        0 => None,
        signal => c_int::try_from(signal).ok(),
    }
}

pub fn check_interrupt() -> Result<()> {
    if interrupted() {
        return Err(Error::interrupted());
    }
    Ok(())
}

/// Catches the signals until it is dropped, so that a run can roll back and then exit.
pub struct CaughtSignals {
    ended_at_once: bool,
}

impl CaughtSignals {
    pub fn start() -> Self {
        static HANDLERS: Once = Once::new();
        let ended_at_once = ENDS_AT_ONCE.swap(false, Ordering::SeqCst);
        HANDLERS.call_once(install_handlers);
        survive_file_size_limit();
        Self { ended_at_once }
    }
}

#[cfg(unix)]
fn install_handlers() {
    // Without a handler a signal is a kill, which the journal covers too.
    for signal in STOPS.into_iter().filter(|signal| !is_ignored(*signal)) {
        let _ = flag::register_usize(signal, Arc::clone(&SEEN), signal as usize);
        let ends_at_once = Arc::clone(&ENDS_AT_ONCE);
        let _ = flag::register_conditional_default(signal, ends_at_once);
    }
}

/// Not through the C runtime's signals, whose default is to exit with 3, the code of a conflict.
#[cfg(windows)]
fn install_handlers() {
    use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;

    extern "system" fn handle(_event: u32) -> i32 {
        if ENDS_AT_ONCE.load(Ordering::SeqCst) {
            std::process::exit(INTERRUPTED);
        }
        SEEN.store(consts::SIGINT as usize, Ordering::SeqCst);
        1
    }
    // SAFETY: the handler is a plain function, and Windows calls it on an ordinary thread.
    unsafe { SetConsoleCtrlHandler(Some(handle), 1) };
}

impl Drop for CaughtSignals {
    fn drop(&mut self) {
        // After a signal pat is about to exit. npm passes on a Ctrl-C that pat has had from the
        // terminal already, and that copy must not cut the exit short.
        ENDS_AT_ONCE.fetch_or(self.ended_at_once && !interrupted(), Ordering::SeqCst);
    }
}

/// Delays the signals until it is dropped. One that arrived then has the effect that it would have
/// had: it ends the process, unless a [`CaughtSignals`] exists.
pub struct Deferral(CaughtSignals);

impl Deferral {
    pub fn begin() -> Self {
        Self(CaughtSignals::start())
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        #[cfg(unix)]
        if let Some(signal) = received().filter(|_| self.0.ended_at_once) {
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
        #[cfg(windows)]
        if interrupted() && self.0.ended_at_once {
            std::process::exit(INTERRUPTED);
        }
    }
}

/// Does what Ctrl-Z does outside raw mode, and returns when the shell resumes pat.
pub fn suspend() {
    #[cfg(unix)]
    {
        let _ = rustix::process::kill_current_process_group(rustix::process::Signal::TSTP);
        // Another thread may take the signal, and this one must not go on before it has.
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
}

/// Makes a write past `ulimit -f` fail like any other, rather than end the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    {
        static HANDLER: Once = Once::new();
        // A handler, since commands would inherit an ignored signal.
        HANDLER.call_once(|| {
            drop(flag::register(
                consts::SIGXFSZ,
                Arc::<AtomicBool>::default(),
            ))
        });
    }
}

/// As under `nohup`.
#[cfg(unix)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeroes is a valid `sigaction`, and with no new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
