//! Encoding and decoding text.

use std::sync::Arc;

use super::builtin::Builtin;
use crate::engine::jinja::value::{Args, Object, Value, quote, write_escape};
use crate::error::{Error, Result};
use crate::text::hex;

/// What `str.encode` gives.
pub struct Bytes(Arc<[u8]>);

impl Bytes {
    pub fn from_text(text: &str, args: Args) -> Result<Value> {
        let [encoding, errors] = args.bind(["encoding", "errors"])?;
        let bytes = encode(
            text,
            &encoding.string_or("utf-8")?,
            &errors.string_or("strict")?,
        )?;
        Ok(Value::object(Self(bytes.into())))
    }
}

impl Object for Bytes {
    fn type_name(&self) -> &'static str {
        "bytes"
    }

    fn repr(&self) -> String {
        let mut out = String::from("b");
        for character in quote(&self.0.iter().copied().map(char::from).collect::<String>()).chars()
        {
            match character.is_ascii() {
                true => out.push(character),
                false => write_escape(character, &mut out),
            }
        }
        out
    }

    fn attribute(&self, name: &str) -> Option<Value> {
        let bytes = Arc::clone(&self.0);
        match name {
            "decode" => Some(Builtin::value(move |args| {
                let [encoding] = args.bind(["encoding"])?;
                decode(&bytes, &encoding.string_or("utf-8")?).map(Value::from)
            })),
            "hex" => Some(Builtin::value(move |args| {
                args.none()?;
                Ok(hex(&bytes).into())
            })),
            _ => None,
        }
    }

    fn compares_as_text(&self) -> bool {
        true
    }
}

enum Encoding {
    Utf8,
    Utf16LittleEndian,
    /// One byte for each character up to this one.
    UpTo(char),
}

fn encoding(name: &str) -> Result<Encoding> {
    match name.to_lowercase().replace(['-', '_'], "").as_str() {
        "utf8" => Ok(Encoding::Utf8),
        "utf16le" => Ok(Encoding::Utf16LittleEndian),
        "ascii" | "usascii" => Ok(Encoding::UpTo('\x7F')),
        "latin1" | "iso88591" => Ok(Encoding::UpTo('\u{FF}')),
        _ => Err(Error::failed(format!(
            "pat's Jinja does not have the encoding `{name}`"
        ))),
    }
}

pub fn encode(text: &str, name: &str, errors: &str) -> Result<Vec<u8>> {
    match encoding(name)? {
        Encoding::Utf8 => Ok(text.into()),
        Encoding::Utf16LittleEndian => Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        Encoding::UpTo(last) => (text.chars())
            .filter(|character| *character <= last || errors != "ignore")
            .map(|character| match character {
                _ if character <= last => Ok(character as u8),
                _ if errors == "replace" => Ok(b'?'),
                _ => Err(Error::failed(format!(
                    "`{name}` cannot encode `{character}`"
                ))),
            })
            .collect(),
    }
}

pub fn decode(bytes: &[u8], name: &str) -> Result<String> {
    let text = match encoding(name)? {
        Encoding::Utf8 => String::from_utf8(bytes.to_vec()).ok(),
        Encoding::Utf16LittleEndian => {
            let text =
                encoding_rs::UTF_16LE.decode_without_bom_handling_and_without_replacement(bytes);
            text.map(Into::into)
        }
        Encoding::UpTo(last) => {
            let characters = bytes.iter().copied().map(char::from);
            characters.map(|c| (c <= last).then_some(c)).collect()
        }
    };
    text.ok_or_else(|| Error::failed(format!("the bytes are not text in `{name}`")))
}
