//! The command line: arguments, one file per command, and all printing.

mod arguments;
mod check;
mod choice;
mod commands;
mod complete;
mod completions;
mod conflict;
mod destination;
mod diagnostic;
mod dispatch;
mod generate;
mod help;
mod list;
mod man;
mod names;
mod new_pattern;
mod options;
mod output;
mod plugins;
mod projects;
mod remotes;
mod remove;
mod report;
mod run;
mod runner;
mod show;
mod sources;
mod status;
mod stderr;
mod style;
mod undo;
mod update;
mod watch;

use std::io::IsTerminal;
use std::process::ExitCode;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::resources::limits::STACK_BYTES;
use crate::resources::stop::ROLL_BACK;
#[cfg(test)]
pub use diagnostic::render as render_diagnostic;
use stderr::STDERR;

/// `cargo-pat` and `git-pat` pass this first, so that help can use the name that was typed.
const INVOKED_AS: &str = "--invoked-as=";

pub fn main() -> ExitCode {
    let work = || {
        start().unwrap_or_else(|error| {
            STDERR.error(&error);
            diagnostic::exit_code(&error)
        })
    };
    ExitCode::from(with_large_stack(work))
}

/// Switching stacks is quicker than starting a thread.
#[cfg(target_os = "linux")]
fn with_large_stack(work: fn() -> u8) -> u8 {
    stacker::grow(STACK_BYTES, work)
}

#[cfg(not(target_os = "linux"))]
fn with_large_stack(work: fn() -> u8) -> u8 {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    match thread.spawn(work) {
        Ok(thread) => thread.join().unwrap_or(101),
        Err(_) => work(),
    }
}

/// Gives the exit code.
fn start() -> Result<u8> {
    if complete::is_requested() {
        complete::respond();
        return Ok(0);
    }
    let mut raw = Vec::from_iter(std::env::args_os().skip(1));
    let invoked_as = raw
        .first()
        .and_then(|first| first.to_str()?.strip_prefix(INVOKED_AS));
    let program = invoked_as.unwrap_or("pat").to_owned();
    raw.drain(..usize::from(invoked_as.is_some()));
    let interactive = std::io::stdin().is_terminal() && std::io::stderr().is_terminal();
    let cx = Context::new(&STDERR, interactive, crate::format::files())?;
    STDERR.mask_for(&cx);
    if raw == [ROLL_BACK] {
        return crate::plan::recover(&cx).map(|()| 1);
    }
    if let Some(plugin) = plugins::chosen(&cx, &raw) {
        return plugins::run(&plugin, &raw[1..]);
    }
    let arguments = raw.into_iter().map(|word| {
        word.into_string()
            .map_err(|word| Error::usage(format!("the argument `{}` is not UTF-8", word.display())))
    });
    let arguments: Vec<String> = arguments.collect::<Result<_>>()?;
    let parsed = dispatch::interpret(&cx, &program, &arguments);
    match parsed {
        Ok(outcome) => outcome.map(|()| 0),
        Err(refusal) if refusal.use_stderr() => {
            // It quotes the arguments, so it gets no more rights on the terminal than they have.
            let text = crate::console::printable(&refusal.render().to_string());
            STDERR.print(&crate::remote::redact(&text));
            Ok(2)
        }
        Err(answer) => output::print(&answer.render().ansi().to_string()).map(|()| 0),
    }
}
