//! Times whole processes of pat and its peers on the same templates, and prints the ratios.
//!
//! `cargo bench` installs the peers with npm, pip and cargo. `cargo bench -- FOLDER` works in that
//! folder in place of the usual one in memory.
#![allow(clippy::disallowed_methods, reason = "this is not pat itself")]
#![allow(clippy::print_stdout, reason = "the figures are this program's output")]

#[cfg(unix)]
mod clock;
#[cfg(unix)]
mod edits;
#[cfg(unix)]
mod race;
#[cfg(unix)]
mod remotes;
#[cfg(unix)]
mod table;
#[cfg(unix)]
mod tools;

fn main() -> std::io::Result<()> {
    #[cfg(unix)]
    return race::run();
    #[cfg(not(unix))]
    Err(std::io::ErrorKind::Unsupported.into())
}
