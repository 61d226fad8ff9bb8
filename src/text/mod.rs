//! Text as people save it: encodings, byte-order marks, lines, and the words of a name.

pub mod case;
mod encoding;
pub mod lines;
pub mod words;

use std::borrow::Cow;
use std::fs;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Error, IoContext, Place, Result};
use crate::os::Slashed;
use crate::resources::limits;

pub use encoding::{Encoding, decode, differ_only_in_ascii, starts_binary};

/// Reads one of pat's own inputs, such as a manifest or a config.
pub fn read(path: &Path) -> Result<String> {
    let text = decode_certain(read_bytes(path)?, path)?;
    Ok(without_lone_returns(&text).into_owned())
}

/// The text of a file whose characters have to be understood, not just passed on.
pub fn decode_certain(bytes: Vec<u8>, path: &Path) -> Result<String> {
    let (text, encoding) = decode_input(bytes, path)?;
    understood(text, encoding, path)
}

/// Refuses the decoded `text` of `path` at its first stray byte, if its encoding is unknown.
pub fn understood(text: String, encoding: Encoding, path: &Path) -> Result<String> {
    if encoding != Encoding::Unknown {
        return Ok(text);
    }
    let bytes = encoding_rs::mem::encode_latin1_lossy(&text);
    let at = bytes.utf8_chunks().next().map_or(0, |it| it.valid().len());
    let place = Place::span(
        path,
        &String::from_utf8_lossy(&bytes),
        at..at + "\u{fffd}".len(),
    );
    Err(Error::failed("the file is not UTF-8")
        .at(place)
        .hint("save it as UTF-8"))
}

/// `text` with a newline for each line that ends in a carriage return alone, as on old Macs.
pub fn without_lone_returns(text: &str) -> Cow<'_, str> {
    if text.matches('\r').count() == text.matches("\r\n").count() {
        return text.into();
    }
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    text.replace('\r', "\n").into()
}

pub fn read_with_encoding(path: &Path) -> Result<(String, Encoding)> {
    decode_input(read_bytes(path)?, path)
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let (mut file, metadata) = open(path)?;
    limits::check_text_size(metadata.len()).map_err(|error| error.at(Place::file(path)))?;
    read_up_to(&mut file, metadata.len()).cannot("read", path)
}

/// Opens a regular file. A named pipe in its place is refused, not waited for.
pub fn open(path: &Path) -> Result<(fs::File, fs::Metadata)> {
    let mut options = fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NONBLOCK);
    let file = options.read(true).open(path).cannot("read", path)?;
    let metadata = file.metadata().cannot("read", path)?;
    if !metadata.is_file() {
        return Err(Error::failed(format!("{} is not a file", path.slashed())));
    }
    Ok((file, metadata))
}

/// Reads `length` bytes, or all if there are fewer, in one system call as a rule.
pub fn read_up_to(file: &mut fs::File, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(usize::try_from(length).unwrap_or_default());
    file.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Decodes the bytes of `path`, which has to be text.
pub fn decode_input(bytes: Vec<u8>, path: &Path) -> Result<(String, Encoding)> {
    decode(bytes).map_err(|_| not_text(path))
}

pub fn not_text(path: &Path) -> Error {
    Error::failed(format!("{} is not a text file", path.slashed()))
        .hint("if it is text, save it as UTF-8")
}

/// The line ending that most lines of `text` have.
pub fn line_ending(text: &str) -> &'static str {
    if text.matches("\r\n").count() * 2 > text.matches('\n').count() {
        "\r\n"
    } else {
        "\n"
    }
}

/// `text` with every line ending replaced by `ending`.
pub fn with_line_ending(text: &str, ending: &str) -> String {
    text.replace("\r\n", "\n").replace('\n', ending)
}

/// Two lower-case digits for each byte.
pub fn hex(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len() * 2);
    for byte in bytes {
        for half in [byte >> 4, byte & 15] {
            text.push(b"0123456789abcdef"[usize::from(half)].into());
        }
    }
    text
}
