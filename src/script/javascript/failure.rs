//! Errors on their way into a script as exceptions, and exceptions on their way out as errors.

use std::collections::HashSet;
use std::rc::Rc;

use rquickjs::{Coerced, Ctx, Exception, Function, Object, Value, qjs};

use super::errno::Errno;
use super::state::{Stop, host, state};
use crate::console::Silent;
use crate::error::{Error, Kind, Place};
use crate::plan::Plan;
use crate::script::library;

/// The part of the thread's stack that scripts may use.
pub const STACK_BYTES: usize = 8 << 20;
/// This many repeated frames in a stack trace suggest a runaway recursion.
const RECURSIVE_FRAMES: usize = 16;
const REMEMBERED_ERRORS: usize = 16;

/// Throws `error` into the script. Only a failed file operation can be caught: a refusal by the
/// plan, a missing answer or Ctrl-C ends the run.
pub fn throw(ctx: &Ctx<'_>, error: Error) -> rquickjs::Error {
    match error.io {
        Some(_) => throw_catchable(ctx, error),
        None => fail(ctx, placed(ctx, error)),
    }
}

/// Throws an ordinary exception. If nothing catches it, `error` is reported as it is.
pub fn throw_catchable(ctx: &Ctx<'_>, error: Error) -> rquickjs::Error {
    let exception = Exception::from_message(ctx.clone(), &error.message).and_then(|exception| {
        if let Some(kind) = error.io {
            exception.set("code", Errno::of(kind).code)?;
        }
        Ok(exception)
    });
    match exception {
        Ok(exception) => throw_as(ctx, exception.into_value(), error),
        Err(error) => error,
    }
}

/// Throws `exception`, to be reported as `error` if nothing catches it.
pub fn throw_as<'js>(ctx: &Ctx<'js>, exception: Value<'js>, error: Error) -> rquickjs::Error {
    let state = state(ctx);
    let mut thrown = state.thrown.borrow_mut();
    if thrown.len() == REMEMBERED_ERRORS {
        thrown.remove(0);
    }
    thrown.push((exception.clone(), error));
    ctx.throw(exception)
}

/// Ends the script, as `process.exit` does. Any status but 0 fails the run.
pub fn exit(ctx: &Ctx<'_>, status: i32) -> rquickjs::Error {
    if status == 0 {
        return stop(ctx, Stop::Quit);
    }
    fail(
        ctx,
        Error::failed(format!("the script exited with status {status}")),
    )
}

/// Ends the script with exactly this error.
pub fn fail(ctx: &Ctx<'_>, error: Error) -> rquickjs::Error {
    stop(ctx, Stop::Failed(error))
}

fn stop(ctx: &Ctx<'_>, reason: Stop) -> rquickjs::Error {
    let state = state(ctx);
    if state.stop.borrow().is_none() {
        state.stop.replace(Some(reason));
        state.brake.halt();
        // The executor of a promise swallows even this exception, so a few more instructions
        // may run. They must have no effect.
        let mut host = state.host.borrow_mut();
        let host = Rc::make_mut(&mut host);
        host.view = Plan::read_only(&host.cx).view(host.view.access().clone());
        host.asker = None;
        host.cx.console = &Silent;
    }
    unwind(ctx)
}

fn unwind(ctx: &Ctx<'_>) -> rquickjs::Error {
    match Exception::from_message(ctx.clone(), "the script was stopped") {
        Ok(exception) => {
            // SAFETY: both the context and the value are alive.
            unsafe { qjs::JS_SetUncatchableError(ctx.as_raw().as_ptr(), exception.as_raw()) };
            exception.throw()
        }
        Err(error) => error,
    }
}

/// Whether the script may not go on, whatever becomes of the exception.
pub fn is_stopped(ctx: &Ctx<'_>) -> bool {
    state(ctx).brake.is_on()
}

/// Throws if the script has been stopped or has passed a limit.
pub fn check(ctx: &Ctx<'_>) -> rquickjs::Result<()> {
    if is_stopped(ctx) {
        return Err(unwind(ctx));
    }
    Ok(())
}

/// Makes every further call fail, so that a loop around `new Promise` cannot outlive a stop.
///
/// # Safety
/// `runtime` must be alive.
pub unsafe fn exhaust_stack(runtime: *mut qjs::JSRuntime) {
    // SAFETY: the caller's promise.
    unsafe { qjs::JS_SetMaxStackSize(runtime, 1) };
}

/// Takes the pending exception and says what it means for the user.
pub fn caught(ctx: &Ctx<'_>, error: rquickjs::Error) -> Error {
    // SAFETY: a context keeps its runtime alive.
    unsafe { qjs::JS_SetMaxStackSize(qjs::JS_GetRuntime(ctx.as_raw().as_ptr()), STACK_BYTES as _) };
    let state = state(ctx);
    let exception = ctx.catch();
    let stop = state.stop.borrow().clone();
    match stop {
        Some(Stop::Failed(error)) => return error,
        Some(Stop::Quit) => return Error::failed("the script exited before it was done"),
        None => {}
    }
    let error = match (state.brake.overrun(), error) {
        (Some(error), _) if error.kind == Kind::Interrupted => return error,
        (Some(error), _) => locate(ctx, error, &exception),
        (None, rquickjs::Error::Exception) => explain(ctx, &exception),
        (None, other) => Error::failed(format!("the script gave an unexpected value: {other}")),
    };
    // Reading the exception may have thrown another.
    ctx.catch();
    match state.modules.entry() {
        Some(entry) => error.at(Place::file(entry)),
        None => error,
    }
}

fn explain<'js>(ctx: &Ctx<'js>, exception: &Value<'js>) -> Error {
    let state = state(ctx);
    let ours = |(value, error): &(Value<'js>, Error)| (value == exception).then(|| error.clone());
    let ours = state.thrown.borrow().iter().find_map(ours);
    let error = ours.unwrap_or_else(|| {
        let error = describe(ctx, exception);
        match likely_cause(ctx, exception) {
            Some(hint) => error.hint(hint),
            None => error,
        }
    });
    let code = property(exception, "code");
    let is_absence = matches!(code.as_deref(), Some("ENOENT" | "MODULE_NOT_FOUND"));
    if is_absence && state.skipped_command.get() {
        return locate(ctx, cut_short(ctx, Some(&error)), exception);
    }
    locate(ctx, error, exception)
}

fn describe<'js>(ctx: &Ctx<'js>, exception: &Value<'js>) -> Error {
    let Some(message) = property(exception, "message") else {
        let shown = library::load(ctx, "util").and_then(|util| {
            let format: Function = Object::from_value(util)?.get("format")?;
            format.call::<_, String>((exception.clone(),))
        });
        return Error::failed(format!("the script threw: {}", shown.unwrap_or_default()));
    };
    match property(exception, "name") {
        Some(name) if message.is_empty() => Error::failed(name),
        Some(name) if name != "Error" => Error::failed(format!("{name}: {message}")),
        _ => Error::failed(message),
    }
}

/// A hint for the engine's own errors, whose messages say little.
fn likely_cause<'js>(ctx: &Ctx<'js>, exception: &Value<'js>) -> Option<String> {
    let state = state(ctx);
    let stack = property(exception, "stack")?;
    match property(exception, "name")?.as_str() {
        "RangeError" => {
            let frames: Vec<_> = stack.lines().collect();
            let distinct: HashSet<_> = frames.iter().collect();
            (frames.len() >= distinct.len() + RECURSIVE_FRAMES).then(|| {
                "if calls are nested too deeply, look for a recursion that never ends".into()
            })
        }
        "TypeError" => {
            let innermost = stack
                .lines()
                .find_map(|line| state.modules.sources.frame(line))?;
            let code = innermost.place().excerpt;
            let missing = state.modules.missing.borrow();
            let member = missing.iter().rfind(|member| member.is_named_in(&code))?;
            Some(format!(
                "pat's `{}` has no `{}`",
                member.module, member.name
            ))
        }
        _ => None,
    }
}

fn property(value: &Value<'_>, name: &str) -> Option<String> {
    let text: Option<Coerced<rquickjs::String>> = value.as_object()?.get(name).ok()?;
    text?.0.to_string_lossy().ok()
}

/// `error` with the place that the script has reached.
pub fn placed(ctx: &Ctx<'_>, error: Error) -> Error {
    // These are about the user's input, and the line that asked is no help.
    if matches!(error.kind, Kind::Usage | Kind::Interrupted) {
        return error;
    }
    match Exception::from_message(ctx.clone(), "") {
        Ok(here) => locate(ctx, error, here.as_value()),
        Err(_) => error,
    }
}

/// Adds the innermost place in the pattern's own code; failing that, in a package.
pub fn locate(ctx: &Ctx<'_>, error: Error, exception: &Value<'_>) -> Error {
    if error.place.is_some() {
        return error;
    }
    let state = state(ctx);
    let stack = property(exception, "stack").unwrap_or_default();
    let frames = stack
        .lines()
        .filter_map(|line| state.modules.sources.frame(line));
    let frames: Vec<_> = frames.collect();
    let Some(innermost) = frames.first() else {
        return error;
    };
    match frames.iter().find(|frame| !frame.is_in_package()) {
        Some(own) if innermost.is_in_package() => {
            error.at(own.place()).hint(format!("thrown in {innermost}"))
        }
        _ => error.at(innermost.place()),
    }
}

/// To be thrown when the script looks at the result of a command that did not run.
pub fn needs_result(ctx: &Ctx<'_>) -> rquickjs::Error {
    throw(ctx, cut_short(ctx, None))
}

/// Ends a preview with a note, and a run without commands with an error.
fn cut_short(ctx: &Ctx<'_>, symptom: Option<&Error>) -> Error {
    let mut message = "the script needs the result of a command that was not run".to_owned();
    if let Some(symptom) = symptom {
        message.push_str(&format!(" ({symptom})"));
    }
    if host(ctx).view.is_dry_run() {
        return Error::new(
            Kind::PreviewEnded,
            format!("the preview ends here: {message}"),
        );
    }
    Error::failed(message).hint("run it without --no-commands")
}
