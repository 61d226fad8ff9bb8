//! Arguments, one file per command, and all printing.

pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::FAILURE
}
