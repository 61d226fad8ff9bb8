//! The three-way merge of one file: the old output, the user's file, and the new output.

mod keys;
mod lines;
#[cfg(test)]
mod tests;
mod text;
mod white_space;

use std::path::Path;

use crate::text::{Encoding, decode, differ_only_in_ascii};
pub use keys::keeps_comments;
use text::{CLOSING, OPENING, OnConflict, merge_lines};

pub struct Merged {
    pub bytes: Vec<u8>,
    pub has_conflict: bool,
}

/// Whether an update has left conflict markers in a file.
pub fn has_markers(bytes: Vec<u8>) -> bool {
    decode(bytes).is_ok_and(|(text, _)| {
        let has =
            |marker| text.contains(marker) && text.split(['\r', '\n']).any(|line| line == marker);
        has(OPENING) || has(CLOSING)
    })
}

/// The result keeps the user's encoding, line endings and white space. With no `base`, every
/// difference is a conflict. `None` if one of the three is not text, or the result cannot be
/// saved in the user's encoding.
pub fn merge(base: Option<Vec<u8>>, yours: Vec<u8>, new: Vec<u8>, file: &Path) -> Option<Merged> {
    let base = base.map(decode).transpose().ok()?;
    let (yours, new) = (decode(yours).ok()?, decode(new).ok()?);
    let (model, encoding) = match &base {
        Some((_, encoding)) if *encoding == yours.1 => &new,
        _ => &yours,
    };
    let sides = || base.iter().chain([&yours, &new]);
    let (base, yours, new) = (base.as_ref().map(|it| it.0.as_str()), &yours.0, &new.0);
    let by_line = merge_lines(base, yours, new, OnConflict::Mark);
    let by_key = base.and_then(|base| keys::improve(base, yours, new, &by_line, file));
    let (text, has_conflict) = by_key.unwrap_or(by_line);
    let is_unknown = |side: &(String, Encoding)| side.1 == Encoding::Unknown;
    let is_ascii = |side: &(String, Encoding)| side.1 == Encoding::Utf8 && side.0.is_ascii();
    // Lines in an unknown encoding merge as bytes with their like and with ASCII. Among other
    // text, nothing but ASCII may come from another side.
    let bytes = if sides().all(|side| is_unknown(side) || is_ascii(side)) {
        Encoding::Unknown.encode_change(&text, text.clone()).ok()?
    } else if sides().any(is_unknown) && !differ_only_in_ascii(model, &text) {
        return None;
    } else {
        encoding.encode_change(model, text).ok()?
    };
    Some(Merged {
        bytes,
        has_conflict,
    })
}
