//! A QuickJS runtime that starts and ends as Node does.

use std::rc::Rc;
use std::sync::Arc;

use rquickjs::{Context, Ctx};

use super::javascript::brake::{Brake, Limited};
use super::javascript::event_loop;
use super::javascript::failure::{self, STACK_BYTES};
use super::javascript::state::{self, Host, Stop, state};
use super::{globals, node};
use crate::console::Silent;
use crate::error::{Error, Result};
use crate::resources::budget::{self, Budget};
use crate::resources::watchdog;

/// Most scripts end before they have allocated this much, and so never pay for a collection.
const FIRST_COLLECTION_BYTES: usize = 8 << 20;

pub struct Engine {
    context: Context,
    budget: Arc<Budget>,
}

impl Engine {
    /// Needs the large stack of pat's main thread.
    pub fn start(mut host: Host) -> Result<Self> {
        host.view = host.view.for_script();
        watchdog::start();
        let mut budget = Budget::current();
        if host.asker.is_none() {
            budget = Budget::new(host.listing_time);
            host.cx.console = &Silent;
        }
        let brake = Rc::new(Brake::default());
        let cannot = |error| Error::failed(format!("cannot start the script engine: {error}"));
        let runtime = rquickjs::Runtime::new_with_alloc(Limited(brake.clone())).map_err(cannot)?;
        runtime.set_max_stack_size(STACK_BYTES);
        runtime.set_gc_threshold(FIRST_COLLECTION_BYTES);
        runtime.set_host_promise_rejection_tracker(Some(Box::new(event_loop::track_rejection)));
        let context = Context::full(&runtime).map_err(cannot)?;
        let (watched, raw) = (brake.clone(), context.get_runtime_ptr());
        runtime.set_interrupt_handler(Some(Box::new(move || {
            let over = watched.is_on();
            if over {
                // SAFETY: the runtime owns this handler, so it is alive whenever the handler runs.
                unsafe { failure::exhaust_stack(raw) };
            }
            over
        })));
        let installed = context.with(|ctx| {
            state::install(&ctx, host, brake.clone())?;
            globals::install(&ctx)
        });
        installed.map_err(cannot)?;
        Ok(Self { context, budget })
    }

    /// Runs `work` within the limits. An exception becomes an error with its file and line.
    pub fn with<T>(&self, work: impl FnOnce(Ctx<'_>) -> rquickjs::Result<T>) -> Result<T> {
        self.context.with(|ctx| {
            self.budget.apply(|| {
                let _meter = budget::meter(&state::entry(&ctx).unwrap_or_default());
                failure::check(&ctx)
                    .and_then(|()| work(ctx.clone()))
                    .and_then(|value| failure::check(&ctx).map(|()| value))
                    .map_err(|error| failure::caught(&ctx, error))
            })
        })
    }

    /// Ends a run as Node would: what is still queued runs, and `process.exit(0)` is a success.
    pub fn finish(&self, outcome: Result<()>) -> Result<()> {
        let outcome = outcome.and_then(|()| {
            self.with(|ctx| {
                event_loop::drain(&ctx)?;
                node::process::finish(&ctx)
            })
        });
        if self
            .context
            .with(|ctx| matches!(*state(&ctx).stop.borrow(), Some(Stop::Quit)))
        {
            return Ok(());
        }
        outcome
    }
}
