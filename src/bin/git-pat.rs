//! `git pat`.

mod handover;

fn main() -> std::process::ExitCode {
    handover::to_pat("git", std::env::args_os().skip(1))
}
