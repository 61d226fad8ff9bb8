//! One QuickJS runtime, from its start to the end of its event loop.

use std::rc::Rc;
use std::sync::Arc;

use rquickjs::{Context, Ctx};

use super::brake::{Brake, Limited};
use super::event_loop;
use super::failure::{self, STACK_BYTES};
use super::library::Library;
use super::state::{self, Host, Stop, state};
use crate::console::Silent;
use crate::error::{Error, Result};
use crate::resources::budget::{self, Budget};
use crate::resources::watchdog;

/// Most scripts end before they have allocated this much, and so never pay for a collection.
const FIRST_COLLECTION_BYTES: usize = 8 << 20;

pub struct Runtime {
    context: Context,
    budget: Arc<Budget>,
}

impl Runtime {
    /// Needs the large stack of pat's main thread.
    pub fn start(mut host: Host, library: &'static Library) -> Result<Self> {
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
            state::install(&ctx, host, brake.clone(), library)?;
            (library.install_globals)(&ctx)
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

    /// Whether the script has asked to end, with success.
    pub fn has_quit(&self) -> bool {
        self.context
            .with(|ctx| matches!(*state(&ctx).stop.borrow(), Some(Stop::Quit)))
    }
}
