//! A JavaScript runtime that starts and ends as Node does.

use rquickjs::Ctx;

use super::library::LIBRARY;
use super::node;
use crate::error::Result;
use crate::script::javascript::{Host, Runtime, event_loop};

pub struct Engine(Runtime);

impl Engine {
    /// Needs the large stack of pat's main thread.
    pub fn start(mut host: Host) -> Result<Self> {
        host.view = host.view.for_script();
        Runtime::start(host, &LIBRARY).map(Self)
    }

    /// Runs `work` within the limits. An exception becomes an error with its file and line.
    pub fn with<T>(&self, work: impl FnOnce(Ctx<'_>) -> rquickjs::Result<T>) -> Result<T> {
        self.0.with(work)
    }

    /// Ends a run as Node would: what is still queued runs, and `process.exit(0)` is a success.
    pub fn finish(&self, outcome: Result<()>) -> Result<()> {
        let outcome = outcome.and_then(|()| {
            self.with(|ctx| {
                event_loop::drain(&ctx)?;
                node::process::finish(&ctx)
            })
        });
        if self.0.has_quit() {
            return Ok(());
        }
        outcome
    }
}
