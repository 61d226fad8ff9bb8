//! Ends the process at a limit, from a place that cannot return an error: the allocator, the
//! watchdog or a signal handler. [`stop`] therefore never allocates.
//!
//! Usually nothing has been written, as generators only fill a plan. If something has, the process
//! replaces itself with a fresh pat, which finds the journal of a run that died and rolls it back.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::limits::{PROCESS_BYTES, SCRIPT_BYTES};
use super::watchdog;
use crate::error::Error;

/// As its only argument, makes pat roll back the dead runs of the current folder and exit with 1.
pub const ROLL_BACK: &str = "--roll-back-stopped-run";

static ROLLBACK: Mutex<Option<Command>> = Mutex::new(None);

#[derive(Clone, Copy)]
pub enum Reason {
    Time(Duration),
    ScriptMemory,
    ProcessMemory,
    SystemMemory,
    Stack,
}

impl Reason {
    /// For where it can still be reported as an ordinary error.
    pub fn error(self) -> Error {
        Error::failed(self.to_string()).hint(self.hint())
    }

    fn hint(self) -> &'static str {
        match self {
            Self::Time(_) => "look for a loop that never ends",
            Self::ScriptMemory => "look for a list or a text that grows without end",
            Self::ProcessMemory => "look for a value that keeps growing, or split the run",
            Self::SystemMemory => "look for a value that keeps growing, or raise `ulimit -v`",
            Self::Stack => {
                "look for a recursion that never ends, or a value that nests without end"
            }
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Time(limit) => write!(
                f,
                "templates and scripts computed for longer than the limit of {} s",
                limit.as_secs()
            ),
            Self::ScriptMemory => write!(
                f,
                "the template or script needs more memory than the limit of {} MiB",
                SCRIPT_BYTES >> 20
            ),
            Self::ProcessMemory => write!(
                f,
                "the run needs more memory than the limit of {} GiB",
                PROCESS_BYTES >> 30
            ),
            Self::SystemMemory => f.write_str("the run needs more memory than the system's limit"),
            Self::Stack => f.write_str("calls or values nest deeper than the limit of the stack"),
        }
    }
}

/// While this lives, a stop rolls back what the run has written.
pub struct Rollback(());

impl Rollback {
    /// `cwd` is the folder that the run was started in.
    pub fn prepare(cwd: &Path) -> Self {
        let mut command = Command::new(std::env::current_exe().unwrap_or_default());
        command.arg(ROLL_BACK).current_dir(cwd);
        *ROLLBACK.lock().unwrap_or_else(PoisonError::into_inner) = Some(command);
        Self(())
    }
}

impl Drop for Rollback {
    fn drop(&mut self) {
        let command = ROLLBACK.lock().map(|mut command| command.take());
        drop(command);
    }
}

pub(super) fn stop(reason: Reason) -> ! {
    watchdog::with_running_file(|file| stop_in(file, reason));
    stop_in(Path::new(""), reason)
}

pub(super) fn stop_in(file: &Path, reason: Reason) -> ! {
    static IS_STOPPING: AtomicBool = AtomicBool::new(false);
    while IS_STOPPING.swap(true, Ordering::SeqCst) {
        std::thread::sleep(Duration::from_secs(1));
    }
    // A script may have been checking an answer.
    #[cfg(unix)]
    let _ = crossterm::terminal::disable_raw_mode();
    let _ = explain(file, reason);
    if let Ok(Some(_command)) = ROLLBACK.try_lock().as_deref_mut() {
        // This also ends the other threads, and gives up the locks. Windows has no such call.
        #[cfg(unix)]
        let _ = std::os::unix::process::CommandExt::exec(_command);
        let note = "  = help: the next pat in this folder rolls back what was written\n";
        let _ = io::stderr().write_all(note.as_bytes());
    }
    // SAFETY: it only ends the process. `exit` would run destructors that may wait for a lock.
    #[cfg(unix)]
    unsafe {
        libc::_exit(1)
    }
    #[cfg(not(unix))]
    std::process::exit(1)
}

fn explain(file: &Path, reason: Reason) -> io::Result<()> {
    let mut out = io::stderr();
    writeln!(out, "error: {reason}")?;
    if let Some(file) = file.to_str().filter(|file| !file.is_empty()) {
        write!(out, " --> ")?;
        // Letter by letter, since there may be no memory for a copy.
        for sign in file.chars().filter(|sign| !sign.is_control()) {
            write!(
                out,
                "{}",
                if std::path::is_separator(sign) {
                    '/'
                } else {
                    sign
                }
            )?;
        }
        writeln!(out)?;
    }
    writeln!(out, "  = help: {}", reason.hint())
}
