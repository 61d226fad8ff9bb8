//! The limits past which pat refuses rather than exhausts the machine.
//!
//! A fuzzer meets some of them all the time, so they are lower for it.

use std::time::Duration;

use crate::error::{Error, Result};

/// Bytes in a template, in its output, or in any file that is read as text.
pub const TEXT_BYTES: u64 = 64 << 20;
/// Bytes in a file that `merge` parses, which takes many times its size in memory.
pub const MERGE_BYTES: usize = 16 << 20;
/// Bytes in a source file that is parsed, and the time for that. Garbage parses slowly.
pub const PARSE_BYTES: usize = 8 << 20;
pub const PARSE_TIME: Duration = Duration::from_secs(20);
/// Files in a plan.
pub const PLAN_FILES: usize = 200_000;
/// Bytes in an unpacked remote.
pub const REMOTE_BYTES: u64 = if cfg!(fuzzing) { 1 << 20 } else { 1 << 30 };
/// Depth of blocks, of partials and of `use`.
pub const NESTING: usize = 64;
/// Bytes of memory for a script.
pub const SCRIPT_BYTES: usize = 512 << 20;
/// Computing time for a script that runs.
pub const SCRIPT_TIME: Duration = Duration::from_millis(if cfg!(fuzzing) { 100 } else { 30_000 });
/// Computing time for a script that is only being listed.
pub const LISTING_TIME: Duration = Duration::from_secs(1);
/// The same for a trusted script that defines many patterns.
pub const COLLECTION_LISTING_TIME: Duration = Duration::from_secs(10);
/// Time without a byte from a server.
pub const NETWORK_SILENCE: Duration = Duration::from_secs(30);

pub fn check_text_size(bytes: u64) -> Result<()> {
    if bytes <= TEXT_BYTES {
        return Ok(());
    }
    Err(Error::failed(format!(
        "the text is larger than the limit of {} MiB",
        TEXT_BYTES >> 20
    )))
}
