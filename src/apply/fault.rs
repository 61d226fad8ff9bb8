//! Lets tests break the Nth file-system operation. Release builds do not have this module.
//!
//! `PAT_TEST_FAULT` is `fail:N` (that operation fails), `fail-from:N` (so do all later ones),
//! `kill:N` (SIGKILL just before it) or `interrupt:N` (SIGINT just before it).

use std::io::{self, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::os::environment;

static FAULT: LazyLock<Option<(String, usize)>> = LazyLock::new(|| {
    let setting = environment::text("PAT_TEST_FAULT")?;
    let (kind, at) = setting.split_once(':')?;
    Some((kind.to_owned(), at.parse().ok()?))
});
static OPERATIONS: AtomicUsize = AtomicUsize::new(0);

pub fn strike() -> io::Result<()> {
    let Some((kind, at)) = &*FAULT else {
        return Ok(());
    };
    let count = OPERATIONS.fetch_add(1, Ordering::SeqCst) + 1;
    if count == *at {
        // Tells the harness that there was an Nth operation, even if its failure is harmless.
        io::stderr().write_all(b"test fault struck\n")?;
    } else if count < *at || kind != "fail-from" {
        return Ok(());
    }
    match kind.as_str() {
        #[cfg(unix)]
        "kill" => signal_hook::low_level::raise(signal_hook::consts::SIGKILL),
        #[cfg(windows)]
        "kill" => signal_hook::low_level::exit(-1),
        #[cfg(unix)]
        "interrupt" => signal_hook::low_level::raise(signal_hook::consts::SIGINT),
        _ => Err(io::Error::other("test fault")),
    }
}
