//! Tests of the real binary, one module per capability, linked once.
//!
//! A test is for Unix alone if it needs a pseudo-terminal, signals, symlinks, modes, git or a Unix
//! program. All that is compiled for Windows passes under Wine, which has none of those.
#![allow(clippy::disallowed_methods, reason = "this is not pat itself")]

mod answers;
mod architecture;
mod authoring;
mod cargo_generate;
mod catalog;
#[cfg(unix)]
mod compatibility;
mod cookiecutter;
mod copier;
#[cfg(unix)]
mod docs;
mod generated;
mod handlebars;
mod hygen;
mod importing;
mod injecting;
#[cfg(unix)]
mod macos;
mod manifest;
mod merge;
#[cfg(unix)]
mod packaging;
mod paths;
mod plop;
mod remote;
mod safety;
mod script;
mod shell;
mod shelljs;
#[cfg(any(windows, target_os = "macos"))]
mod spellings;
mod steps;
mod support;
mod update;
#[cfg(windows)]
mod windows;
