//! Standard error: warnings, notes, a pattern's own words and progress bars.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use annotate_snippets::Level;
use indicatif::{MultiProgress, ProgressBar, ProgressStyle};

use super::diagnostic;
use super::style::{DIM, paint};
use crate::console::secrets::Secrets;
use crate::console::{Console, Progress, Silent, Unit, printable};
use crate::context::Context;
use crate::error::Error;

pub static STDERR: Stderr = Stderr {
    quiet: AtomicBool::new(false),
    cx: OnceLock::new(),
};

static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);
static HAS_BARS: AtomicBool = AtomicBool::new(false);

/// Work that ends sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(200);

pub struct Stderr {
    quiet: AtomicBool,
    cx: OnceLock<Context>,
}

impl Stderr {
    /// From now on only warnings and errors are shown.
    pub fn hush(&self) {
        self.quiet.store(true, Ordering::Relaxed);
    }

    /// From now on the secrets of this context are masked, and its remotes go by their aliases.
    pub fn mask_for(&self, cx: &Context) {
        self.cx.get_or_init(|| cx.clone());
    }

    fn secrets(&self) -> Arc<Secrets> {
        self.cx
            .get()
            .map(|cx| cx.secrets.clone())
            .unwrap_or_default()
    }

    fn diagnose(&self, level: Level<'static>, error: &Error) {
        let trees = self
            .cx
            .get()
            .map(|cx| cx.tree_names.clone())
            .unwrap_or_default();
        self.print(&diagnostic::render(level, error, &self.secrets(), &trees));
    }

    pub fn error(&self, error: &Error) {
        self.diagnose(Level::ERROR, error);
    }

    /// Prints text that is already safe to show. There is nowhere to report a failure to.
    pub fn print(&self, text: &str) {
        let write = || {
            let _ = if anstream::AutoStream::choice(&std::io::stderr())
                == anstream::ColorChoice::Never
            {
                std::io::stderr()
                    .write_all(anstream::adapter::strip_str(text).to_string().as_bytes())
            } else {
                anstream::stderr().write_all(text.as_bytes())
            };
        };
        if HAS_BARS.load(Ordering::Relaxed) {
            BARS.suspend(write);
        } else {
            write();
        }
    }

    fn is_quiet(&self) -> bool {
        self.quiet.load(Ordering::Relaxed)
    }
}

impl Console for Stderr {
    fn warn(&self, warning: &Error) {
        self.diagnose(Level::WARNING, warning);
    }

    fn note(&self, text: &str) {
        if !self.is_quiet() {
            self.print(&(paint(DIM, printable(&self.secrets().mask(text))) + "\n"));
        }
    }

    fn say(&self, text: &str) {
        if !self.is_quiet() {
            self.print(&keep_only_colours(&self.secrets().mask_output(text)));
        }
    }

    fn progress(&self, label: &str, total: Option<u64>, unit: Unit) -> Box<dyn Progress> {
        if self.is_quiet() || !std::io::stderr().is_terminal() {
            return Box::new(Silent);
        }
        let template = match (total, unit) {
            (Some(_), Unit::Files) => "{msg} [{bar:30}] {human_pos}/{human_len} files",
            (Some(_), Unit::Bytes) => "{msg} [{bar:30}] {bytes}/{total_bytes}",
            (Some(_), Unit::Projects) => "{msg} [{bar:30}] {human_pos}/{human_len} projects",
            (None, Unit::Files | Unit::Projects) => "{spinner} {msg} {elapsed}",
            (None, Unit::Bytes) => "{spinner} {msg} {bytes}",
        };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::hidden().with_message(printable(label));
        bar.set_style(style.progress_chars("=> "));
        if let Some(total) = total {
            bar.set_length(total);
        }
        let waiting = Arc::new(Mutex::new(Some(bar.clone())));
        let reveal = waiting.clone();
        // Without a thread to reveal it, the bar stays hidden and the work goes on.
        let _ = std::thread::Builder::new().spawn(move || {
            std::thread::sleep(PATIENCE);
            if let Some(bar) = &*reveal.lock().unwrap_or_else(PoisonError::into_inner) {
                HAS_BARS.store(true, Ordering::Relaxed);
                BARS.add(bar.clone())
                    .enable_steady_tick(Duration::from_millis(100));
            }
        });
        Box::new(Bar { bar, waiting })
    }
}

struct Bar {
    bar: ProgressBar,
    waiting: Arc<Mutex<Option<ProgressBar>>>,
}

impl Progress for Bar {
    fn advance(&self, units: u64) {
        self.bar.inc(units);
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.waiting
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take();
        self.bar.finish_and_clear();
    }
}

/// `text` with every control character made harmless, but for the sequences that set colours.
fn keep_only_colours(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let mut safe = printable(pieces.next().unwrap_or_default());
    let mut coloured = false;
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        if rest.starts_with('m') {
            coloured = true;
            safe += "\x1b[";
        } else {
            safe += &printable("\x1b[");
        }
        safe += &printable(piece);
    }
    // A colour left switched on could hide what pat prints next.
    if coloured { safe + "\x1b[0m" } else { safe }
}
