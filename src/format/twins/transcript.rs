//! A console that keeps what a twin would have printed.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::console::{Console, Progress, Silent, Unit};
use crate::error::Error;

/// The pattern's output, and pat's messages.
#[derive(Default)]
pub struct Transcript(Mutex<(String, String)>);

impl Transcript {
    pub fn take(&self) -> (String, String) {
        std::mem::take(&mut self.texts())
    }

    fn texts(&self) -> MutexGuard<'_, (String, String)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Console for Transcript {
    fn warn(&self, warning: &Error) {
        self.note(&text_of(warning));
    }

    fn note(&self, text: &str) {
        self.texts().1.extend([text, "\n"]);
    }

    fn say(&self, text: &str) {
        self.texts().0.extend([text, "\n"]);
    }

    fn progress(&self, _: &str, _: Option<u64>, _: Unit) -> Box<dyn Progress> {
        Box::new(Silent)
    }
}

/// Each part that is printed, on lines of its own.
pub fn text_of(error: &Error) -> String {
    let mut parts = vec![error.message.as_str()];
    parts.extend(error.place.iter().map(|place| place.excerpt.as_str()));
    parts.extend(error.hints.iter().map(String::as_str));
    parts.join("\n")
}
