//! pat, a code scaffolder. The library exists for the binaries and offers only [`main`].
//!
//! `docs/architecture.md` explains the modules.

mod answers;
mod apply;
mod authoring;
mod catalog;
mod cli;
mod config;
mod console;
mod context;
mod document;
mod error;
#[cfg(any(fuzzing, test))]
#[doc(hidden)]
pub mod fuzzing;
mod generator;
mod limits;
mod parallel;
mod plan;
mod remote;
mod script;
mod secrets;
#[cfg(test)]
mod seeded;
mod template;
mod text;

/// Runs pat with the arguments of this process.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
