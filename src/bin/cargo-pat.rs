//! `cargo pat`.

mod handover;

fn main() -> std::process::ExitCode {
    let mut arguments = std::env::args_os().skip(1).peekable();
    // Cargo passes the name of the subcommand on.
    arguments.next_if(|first| first == "pat");
    handover::to_pat("cargo", arguments)
}
