//! From a file's bytes to text and back, without changing a byte.

use encoding_rs::{UTF_16BE, UTF_16LE, mem};
use regex::{Captures, Regex};

use crate::error::{Error, Result};

/// How a text file's characters are stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8WithMark,
    /// With its byte-order mark.
    Utf16 {
        big_endian: bool,
    },
    /// Any other. The text has one character for each byte, and only ASCII means what it shows.
    Unknown,
}

/// Decodes a text file, without its byte-order mark. Gives the bytes back if they are binary.
pub fn decode(bytes: Vec<u8>) -> Result<(String, Encoding), Vec<u8>> {
    if let [0xFF, 0xFE, rest @ ..] | [0xFE, 0xFF, rest @ ..] = bytes.as_slice() {
        let big_endian = bytes[0] == 0xFE;
        let utf16 = if big_endian { UTF_16BE } else { UTF_16LE };
        return match utf16.decode_without_bom_handling_and_without_replacement(rest) {
            Some(text) if !text.contains('\0') => Ok((text.into(), Encoding::Utf16 { big_endian })),
            _ => Err(bytes),
        };
    }
    if memchr::memchr(0, &bytes).is_some() {
        return Err(bytes);
    }
    match String::from_utf8(bytes).map_err(|error| error.into_bytes()) {
        Ok(text) => Ok(match text.strip_prefix('\u{feff}') {
            Some(rest) => (rest.to_owned(), Encoding::Utf8WithMark),
            None => (text, Encoding::Utf8),
        }),
        Err(bytes) if bytes.iter().any(is_control) => Err(bytes),
        Err(bytes) => Ok((mem::decode_latin1(&bytes).into(), Encoding::Unknown)),
    }
}

/// Whether a file that starts with these bytes is binary, whatever follows.
pub fn starts_binary(start: &[u8]) -> bool {
    match start {
        [0xFF, 0xFE, rest @ ..] | [0xFE, 0xFF, rest @ ..] => {
            rest.as_chunks::<2>().0.contains(&[0, 0])
        }
        _ => {
            let is_cut_utf8 =
                str::from_utf8(start).map_or_else(|error| error.error_len().is_none(), |_| true);
            start.contains(&0) || !is_cut_utf8 && start.iter().any(is_control)
        }
    }
}

fn is_control(byte: &u8) -> bool {
    matches!(byte, 0x01..=0x08 | 0x0E..=0x19 | 0x1C..=0x1F)
}

impl Encoding {
    /// The bytes of new text, with the byte-order mark if the encoding has one.
    pub fn encode(self, text: String) -> Result<Vec<u8>> {
        self.encode_change("", text)
    }

    /// The bytes of `new`, which was rendered or edited from the file's text `old`.
    pub fn encode_change(self, old: &str, new: String) -> Result<Vec<u8>> {
        match self {
            Self::Utf8 => Ok(new.into_bytes()),
            Self::Utf8WithMark => Ok(["\u{feff}", &new].concat().into_bytes()),
            Self::Utf16 { big_endian } => {
                let bytes = if big_endian {
                    u16::to_be_bytes
                } else {
                    u16::to_le_bytes
                };
                let units = std::iter::once(0xFEFF).chain(new.encode_utf16());
                Ok(units.flat_map(bytes).collect())
            }
            Self::Unknown if differ_only_in_ascii(old, &new) => {
                Ok(mem::encode_latin1_lossy(&new).into())
            }
            Self::Unknown => Err(not_utf8("pat can add or change only ASCII in it")),
        }
    }

    /// The bytes of `new`, which `render` made of `template`. In an unknown encoding it may be
    /// called again, as a check.
    pub fn encode_rendered(
        self,
        template: &str,
        new: String,
        render: impl FnOnce(&str) -> Result<String>,
    ) -> Result<Vec<u8>> {
        if self == Self::Unknown
            && !differ_only_in_ascii(template, &new)
            && render_with_labels(template, render).is_some_and(|other| other == new)
        {
            return Ok(mem::encode_latin1_lossy(&new).into());
        }
        self.encode_change(template, new)
    }

    /// Requires that `edit`, which made `new` of `old`, took no half of a character for ASCII: it
    /// has to do the same if every byte that could be such a half is hidden from it.
    pub fn check_edit(
        self,
        old: &str,
        new: &str,
        edit: impl FnOnce(&str) -> Result<String>,
    ) -> Result<()> {
        if self != Self::Unknown {
            return Ok(());
        }
        let hidden = without_trail_bytes(old);
        let is_same = |other: String| without_trail_bytes(&other) == without_trail_bytes(new);
        if hidden == old || edit(&hidden).is_ok_and(is_same) {
            return Ok(());
        }
        Err(not_utf8("the place of the edit depends on its encoding"))
    }
}

fn not_utf8(consequence: &str) -> Error {
    Error::failed(format!("the file is not UTF-8, so {consequence}")).hint("save it as UTF-8")
}

/// In Shift JIS, GBK and Big5 the second byte of a character may be one of these.
fn may_be_trail_byte(c: char) -> bool {
    matches!(c, '@'..='~')
}

/// `text` with a letter that no byte stands for in place of each possible trail byte.
fn without_trail_bytes(text: &str) -> String {
    let before = std::iter::once(' ').chain(text.chars());
    let hide = |(before, c)| match before {
        '\u{80}'..='\u{ff}' if may_be_trail_byte(c) => 'ā',
        _ => c,
    };
    before.zip(text.chars()).map(hide).collect()
}

/// Whether `new` has all of `old` that may not be ASCII, once and in order, and nothing else of
/// that kind. Text that a filter escaped, or that an answer brought, shows in no other way.
pub fn differ_only_in_ascii(old: &str, new: &str) -> bool {
    // Each stretch outside ASCII, with the character after it.
    fn stretches(text: &str) -> Vec<(&str, Option<char>)> {
        let parts = text.split_inclusive(|c: char| c.is_ascii());
        Vec::from_iter(parts.filter(|part| !part.is_ascii()).map(|part| {
            let stretch = part.trim_end_matches(|c: char| c.is_ascii());
            (stretch, part[stretch.len()..].chars().next())
        }))
    }
    let (old, new) = (stretches(old), stretches(new));
    old.len() == new.len()
        && old.iter().zip(new).all(|(old, new)| match old.1 {
            // A brace that opens a tag is gone afterwards. As a trail byte it would open none.
            Some(next) if may_be_trail_byte(next) && next != '{' => *old == new,
            _ => old.0 == new.0,
        })
}

/// A condition or a loop drops or repeats text, and is right in any encoding. A filter or an answer
/// is not. So this renders `template` with a label for each stretch that may not be ASCII, and puts
/// the stretches back. Inside a tag, a label's quotes are a syntax error.
fn render_with_labels(
    template: &str,
    render: impl FnOnce(&str) -> Result<String>,
) -> Option<String> {
    let mut stretches = Vec::new();
    let stretch = Regex::new(r"[^\x00-\x7f]+[@-z|-~]?").ok()?;
    let labelled = stretch.replace_all(template, |found: &Captures| {
        stretches.push(found[0].to_owned());
        format!("'!\"!{}!", stretches.len() - 1)
    });
    let rendered = render(&labelled).ok().filter(|text| text.is_ascii())?;
    let mut parts = rendered.split("'!\"!");
    let start = parts.next()?.to_owned();
    parts.try_fold(start, |text, part| {
        let (index, rest) = part.split_once('!')?;
        Some(text + stretches.get(index.parse::<usize>().ok()?)?.as_str() + rest)
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::proptest;

    use super::decode;
    use crate::testing::seeded::seeded;

    proptest! {
        #![proptest_config(seeded(512))]

        #[test]
        fn decoded_text_keeps_its_bytes_and_takes_ascii(
            mark in proptest::sample::select(vec![&b""[..], b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"]),
            rest in proptest::collection::vec(0x20_u8.., 0..12),
        ) {
            let bytes = [mark, &rest].concat();
            if let Ok((text, encoding)) = decode(bytes.clone()) {
                assert_eq!(encoding.encode_change(&text, text.clone()).unwrap(), bytes);
                let longer = encoding.encode_change(&text, format!("{text}\nmore")).unwrap();
                assert!(longer.starts_with(&bytes));
            }
        }
    }
}
