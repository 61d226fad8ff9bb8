//! UUIDs, which Handlebars and Jinja both make.

use crate::text::hex;

/// The text of the UUID with the first 16 of `bytes`, but for the bits that mark its version and
/// its variant, as RFC 9562 places them.
pub fn text(bytes: &[u8], version: u8) -> String {
    let mut bytes = bytes.to_vec();
    bytes[6] = bytes[6] & 0x0f | version << 4;
    bytes[8] = bytes[8] & 0x3f | 0x80;
    [0..4, 4..6, 6..8, 8..10, 10..16]
        .map(|group| hex(&bytes[group]))
        .join("-")
}
