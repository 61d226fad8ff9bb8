//! How the inner layers speak to the user without printing: the command line implements this.

mod frame;
mod printable;
pub mod secrets;
pub mod signals;
pub mod tree_names;

use crate::error::Error;

pub use printable::{printable, printable_line};

/// Everything goes to standard error, with control characters made harmless.
pub trait Console: Sync {
    /// Something that is likely a mistake, but does not stop the run. Shown even when quiet.
    fn warn(&self, warning: &Error);
    /// One line from pat about what is happening.
    fn note(&self, text: &str);
    /// A pattern's own output, with its own line endings. Colours are kept on a terminal.
    fn say(&self, text: &str);
    /// A bar for `total` units, else a spinner. It shows only on a terminal, and only if the
    /// work lasts; dropping it clears it.
    fn progress(&self, label: &str, total: Option<u64>, unit: Unit) -> Box<dyn Progress>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Files,
    Bytes,
    Projects,
}

pub trait Progress: Send + Sync {
    fn advance(&self, units: u64);
}

/// Says nothing, as completion and listing need.
pub struct Silent;

impl Console for Silent {
    fn warn(&self, _: &Error) {}
    fn note(&self, _: &str) {}
    fn say(&self, _: &str) {}
    fn progress(&self, _: &str, _: Option<u64>, _: Unit) -> Box<dyn Progress> {
        Box::new(Silent)
    }
}

impl Progress for Silent {
    fn advance(&self, _: u64) {}
}
