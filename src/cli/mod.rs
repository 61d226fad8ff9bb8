//! The command line: arguments, one file per command, and all printing.

mod diagnostic;
mod output;
mod stderr;
mod style;

pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::SUCCESS
}
