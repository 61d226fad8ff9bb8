//! Promises and timers. Files and commands are synchronous underneath, so a timer is all that a
//! script can wait for, and a promise that nothing will settle is known at once.

use std::time::{Duration, Instant};

use rquickjs::function::This;
use rquickjs::{Ctx, Function, Object, Value};

use super::failure::{self, throw};
use super::state::state;
use crate::error::Error;
use crate::resources::budget::Budget;

/// The longest sleep between two checks for Ctrl-C.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

pub fn track_rejection<'js>(ctx: Ctx<'js>, promise: Value<'js>, reason: Value<'js>, handled: bool) {
    let state = state(&ctx);
    let mut rejected = state.queue.rejected.borrow_mut();
    if !handled {
        rejected.push((promise, reason));
    } else if let Some(at) = rejected.iter().rposition(|(known, _)| *known == promise) {
        rejected.remove(at);
    }
}

/// Awaits `value`: runs jobs and timers until it is settled.
/// A value that is not a promise is returned as it is.
pub fn await_value<'js>(ctx: &Ctx<'js>, value: Value<'js>) -> rquickjs::Result<Value<'js>> {
    let Some(object) = value.as_object() else {
        return Ok(value);
    };
    if !object.get::<_, Value>("then")?.is_function() {
        return Ok(value);
    }
    let (promise, resolve, _) = ctx.promise()?;
    // Marks it as handled: its rejection is the caller's to report.
    let ignore = Function::new(ctx.clone(), || ())?;
    promise
        .catch()?
        .call::<_, ()>((This(promise.clone()), ignore))?;
    resolve.call::<_, ()>((value,))?;
    loop {
        run_jobs(ctx)?;
        if let Some(result) = promise.result() {
            return result;
        }
        if !run_timer(ctx)? {
            let error = Error::failed("the script waits for a promise that will never settle")
                .hint("look for a `new Promise` that calls neither `resolve` nor `reject`");
            return Err(throw(ctx, at_entry(ctx, error)));
        }
    }
}

/// Runs all that is still queued.
pub fn drain(ctx: &Ctx<'_>) -> rquickjs::Result<()> {
    loop {
        run_jobs(ctx)?;
        if !run_timer(ctx)? {
            return Ok(());
        }
    }
}

fn run_jobs(ctx: &Ctx<'_>) -> rquickjs::Result<()> {
    if let Err(failed) = ctx.drain_jobs() {
        return Err(ctx.throw(failed.into_value(ctx)?));
    }
    failure::check(ctx)
}

/// False if there is no timer to wait for.
fn run_timer(ctx: &Ctx<'_>) -> rquickjs::Result<bool> {
    let state = state(ctx);
    if let Some((_, reason)) = state.queue.rejected.take().into_iter().next() {
        return Err(uncaught(ctx, ctx.throw(reason)));
    }
    let Some((due, id)) = state.queue.next() else {
        return Ok(false);
    };
    let sleep = due.saturating_duration_since(Instant::now());
    let budget = Budget::current();
    budget.spend(sleep);
    if !sleep.is_zero() && budget.is_spent() {
        let error = Error::failed(format!(
            "the script's timers would keep it running past the limit of {} s",
            budget.limit.as_secs()
        ));
        let error = error.hint("look for a `setInterval` or `setTimeout` that is never cleared");
        return Err(throw(ctx, at_entry(ctx, error)));
    }
    while let Some(left) = due.checked_duration_since(Instant::now()) {
        std::thread::sleep(left.min(POLL_INTERVAL));
        failure::check(ctx)?;
    }
    state.queue.now.set(None);
    if let Some(callback) = state.queue.remove(id) {
        callback
            .call::<_, ()>(())
            .map_err(|error| uncaught(ctx, error))?;
    }
    Ok(true)
}

/// An exception that reaches the loop ends the run, even if the loop runs inside a `try`.
fn uncaught(ctx: &Ctx<'_>, error: rquickjs::Error) -> rquickjs::Error {
    failure::fail(ctx, failure::caught(ctx, error))
}

fn at_entry(ctx: &Ctx<'_>, error: Error) -> Error {
    match state(ctx).modules.entry() {
        Some(entry) => error.at(crate::error::Place::file(entry)),
        None => error,
    }
}

/// The natives under `timers.js`.
pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    native.set("schedule", Function::new(ctx.clone(), schedule)?)?;
    let cancel = |ctx: Ctx<'js>, id: u32| drop(state(&ctx).queue.remove(id));
    native.set("cancel", Function::new(ctx.clone(), cancel)?)?;
    native.set("reference", Function::new(ctx.clone(), reference)?)
}

fn schedule<'js>(ctx: Ctx<'js>, callback: Function<'js>, milliseconds: u32) -> u32 {
    let queue = &state(&ctx).queue;
    let id = queue.last_id.get().wrapping_add(1);
    queue.last_id.set(id);
    // A question or a command may have taken long since the loop last looked at the clock.
    let recent = queue.now.get().filter(|now| now.elapsed() < POLL_INTERVAL);
    let now = recent.unwrap_or_else(Instant::now);
    queue.now.set(Some(now));
    let due = now + Duration::from_millis(milliseconds.into());
    queue.due.borrow_mut().insert(id, due);
    queue.timers.borrow_mut().insert((due, id), callback);
    id
}

fn reference(ctx: Ctx<'_>, id: u32, keeps_alive: bool) {
    let queue = &state(&ctx).queue;
    if keeps_alive {
        queue.unreferenced.borrow_mut().remove(&id);
    } else if queue.due.borrow().contains_key(&id) {
        queue.unreferenced.borrow_mut().insert(id);
    }
}
