//! The checks that keep a template within the limits.

use crate::error::{Error, Result};
pub use crate::resources::budget::{check, check_room};
use crate::resources::limits::check_text_size;

/// How deep calls, blocks and values may nest. Python stops at about the same depth.
pub const DEPTH: usize = 1000;

/// Fails if a string of this length would be past the limit.
pub fn check_text(bytes: usize) -> Result<()> {
    check_text_size(bytes as u64)
}

/// Guards each level of a walk through a value that may be very deep, very large or circular.
pub fn check_depth(depth: usize) -> Result<()> {
    if depth > DEPTH {
        return Err(Error::failed(format!(
            "the template nests deeper than the limit of {DEPTH} levels"
        ))
        .hint("look for a macro, an include or a value that contains itself"));
    }
    check()
}
