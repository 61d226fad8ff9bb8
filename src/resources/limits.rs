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
/// Items in a range or a list of Liquid or Rhai, and parts that `split` makes.
pub const LIST_ITEMS: usize = 1 << 20;
/// Matches of one `edit`, which are held all at once.
pub const EDIT_MATCHES: usize = 4_000_000;
/// Patterns that one run starts through `use`.
pub const USES: usize = 50_000;
/// Bytes of memory for all of pat.
pub const PROCESS_BYTES: i64 = 4 << 30;
/// Bytes of memory for one template or script.
pub const SCRIPT_BYTES: usize = 512 << 20;
/// Room for scripts and templates that nest as deep as the limits allow. It is address space,
/// not memory, until it is used.
pub const STACK_BYTES: usize = 64 << 20;
/// Computing time for all the templates and scripts of a run.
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

/// Fails if `text.replace(find, with)` would be too large.
pub fn check_replaced_size(text: &str, find: &str, with: &str) -> Result<()> {
    let count = text.matches(find).count();
    let kept = text.len() - count * find.len();
    check_text_size(kept as u64 + count as u64 * with.len() as u64)
}

/// `what` is a plural, such as `items`.
pub fn check_count(count: usize, what: &str) -> Result<()> {
    if count <= LIST_ITEMS {
        return Ok(());
    }
    Err(Error::failed(format!(
        "there are more {what} than the limit of {LIST_ITEMS}"
    )))
}
