//! Finds the programs that a template's hooks and tasks need.

use crate::os::{self, environment};

pub const PYTHONS: &[&str] = if cfg!(windows) {
    &["py", "python", "python3"]
} else {
    &["python3", "python"]
};

/// The name of the system's Python 3, or its usual name if there is none.
pub fn python() -> &'static str {
    let installed = PYTHONS.iter().find(|name| is_installed(name));
    installed.unwrap_or(&PYTHONS[0])
}

/// Whether there is such a program, by its path or on `PATH`.
pub fn is_installed(program: &str) -> bool {
    let folders = environment::search_path();
    os::find_program(program, &folders).is_some()
}
