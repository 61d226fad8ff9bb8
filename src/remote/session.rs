//! What one download works with: a scratch folder, git's config, and a meter of its progress.

use std::cell::{Cell, OnceCell, RefCell};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::address::Address;
use super::cache::Scratch;
use super::failure::{Attempt, Failure};
use super::unpack::too_large;
use crate::console::{Console, Progress, Unit};
use crate::context::Context;
use crate::context::git::GitConfig;
use crate::error::{Error, Result};
use crate::os::environment;
use crate::resources::limits::{NETWORK_SILENCE, REMOTE_BYTES};

pub struct Session<'a> {
    pub cx: &'a Context,
    pub scratch: Scratch,
    /// How long to wait for the next byte from a server.
    pub timeout: Duration,
    label: String,
    paths_given: Cell<usize>,
}

impl<'a> Session<'a> {
    pub fn new(cx: &'a Context, name: &str) -> Result<Self> {
        Ok(Self {
            cx,
            timeout: timeout()?,
            scratch: Scratch::new(cx)?,
            label: format!("fetching {name}"),
            paths_given: Cell::new(0),
        })
    }

    /// A path in the scratch folder that no earlier attempt has used.
    pub fn fresh_path(&self) -> PathBuf {
        let number = self.paths_given.replace(self.paths_given.get() + 1);
        self.scratch.join(&number.to_string())
    }

    /// An unreadable config is an error, since it may be the one that names the user's proxy.
    pub fn git_config(&self, address: &Address) -> Result<Rc<GitConfig>> {
        let config = GitConfig::for_fetch(&self.cx.cwd, address.url());
        match config.error {
            Some(error) if address.local_path().is_none() => Err(error),
            _ => Ok(Rc::new(config)),
        }
    }

    pub fn meter(&self) -> Rc<Meter> {
        Rc::new(Meter {
            console: self.cx.console,
            label: self.label.clone(),
            timeout: self.timeout,
            total: Cell::new(None),
            bytes: Cell::new(0),
            bar: OnceCell::new(),
            failure: RefCell::new(None),
        })
    }
}

pub fn create_repository(path: &Path, hash: gix::hash::Kind) -> Attempt<()> {
    let options = gix::create::Options {
        object_hash: Some(hash),
        ..Default::default()
    };
    gix::create::into(path, gix::create::Kind::Bare, options)?;
    Ok(())
}

fn timeout() -> Result<Duration> {
    let Some(text) = environment::text("PAT_NETWORK_TIMEOUT").filter(|it| !it.is_empty()) else {
        return Ok(NETWORK_SILENCE);
    };
    match text.parse::<u32>() {
        Ok(seconds @ 1..=86_400) => Ok(Duration::from_secs(seconds.into())),
        _ => Err(Error::usage(format!(
            "PAT_NETWORK_TIMEOUT is `{text}`, not a number of seconds from 1 to 86400"
        ))),
    }
}

/// Held while something may ask for a password, so that parallel fetches ask one after another.
pub fn lock_terminal(interactive: bool) -> Option<MutexGuard<'static, ()>> {
    static TERMINAL: Mutex<()> = Mutex::new(());
    interactive.then(|| TERMINAL.lock().unwrap_or_else(PoisonError::into_inner))
}

/// Counts the bytes of one transfer, and keeps its failure, which libraries pass on only as text.
pub struct Meter {
    console: &'static dyn Console,
    label: String,
    timeout: Duration,
    pub total: Cell<Option<u64>>,
    bytes: Cell<u64>,
    /// Appears with the first byte, so that it never draws over a password prompt.
    bar: OnceCell<Box<dyn Progress>>,
    failure: RefCell<Option<Failure>>,
}

impl Meter {
    pub fn count(&self, bytes: u64) -> Result<()> {
        let start = || {
            self.console
                .progress(&self.label, self.total.get(), Unit::Bytes)
        };
        self.bar.get_or_init(start).advance(bytes);
        self.bytes.set(self.bytes.get() + bytes);
        if self.bytes.get() > REMOTE_BYTES {
            return Err(too_large());
        }
        Ok(())
    }

    /// Keeps `failure`, and gives an error to stop the reader with.
    pub fn fail(&self, failure: Failure) -> io::Error {
        self.failure.borrow_mut().get_or_insert(failure);
        io::Error::other("the transfer failed")
    }

    /// The failure behind a library's error, if the transfer had one.
    pub fn explain(&self, otherwise: impl Into<Failure>) -> Failure {
        self.failure.take().unwrap_or_else(|| otherwise.into())
    }

    pub fn watch<R: Read>(self: &Rc<Self>, stream: R) -> Metered<R> {
        Metered(Rc::clone(self), stream)
    }
}

pub struct Metered<R>(Rc<Meter>, R);

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self(meter, stream) = self;
        let failure = match stream.read(buffer) {
            Ok(length) => match meter.count(length as u64) {
                Ok(()) => return Ok(length),
                Err(error) => error.into(),
            },
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Err(error),
            Err(error) if is_timeout(&error) => Failure::stalled(meter.timeout),
            Err(error) => Failure::cut_off(&error),
        };
        Err(meter.fail(failure))
    }
}

fn is_timeout(error: &io::Error) -> bool {
    let inner = error.get_ref().and_then(|inner| inner.downcast_ref());
    matches!(
        error.kind(),
        io::ErrorKind::TimedOut | io::ErrorKind::WouldBlock
    ) || inner.is_some_and(reqwest::Error::is_timeout)
}
