//! pat, a code scaffolder. The library exists for the binaries and offers only [`main`].
//!
//! `docs/architecture.md` explains the modules.

// `tests/fuzz/run` builds the unit tests with the `main` of libFuzzer in place of their own.
#![cfg_attr(fuzzing, no_main)]
// On MinGW, this lint does not see that an initializer is `const` already.
#![cfg_attr(windows, allow(clippy::missing_const_for_thread_local))]

mod answers;
mod apply;
mod authoring;
mod catalog;
mod cli;
mod console;
mod context;
mod data;
mod edit;
mod engine;
mod error;
mod format;
mod glob;
mod os;
mod plan;
mod remote;
mod resources;
mod script;
mod syntax;
#[cfg(test)]
mod testing;
mod text;
mod update;

/// Runs pat with the arguments of this process.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
