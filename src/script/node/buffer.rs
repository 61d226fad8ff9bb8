//! The text encodings of `Buffer`.

use base64::Engine as _;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use rquickjs::{Ctx, Exception, Function, Object, Value};

use crate::script::javascript::convert::{from_bytes, to_bytes, to_text};
use crate::text::hex;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16,
    Latin1,
    Ascii,
    Hex,
    Base64,
    Base64Url,
}

fn named(name: &str) -> Option<Encoding> {
    Some(match name.to_ascii_lowercase().as_str() {
        "utf8" | "utf-8" => Encoding::Utf8,
        "utf16le" | "utf-16le" | "ucs2" | "ucs-2" => Encoding::Utf16,
        "latin1" | "binary" => Encoding::Latin1,
        "ascii" => Encoding::Ascii,
        "hex" => Encoding::Hex,
        "base64" => Encoding::Base64,
        "base64url" => Encoding::Base64Url,
        _ => return None,
    })
}

fn required(ctx: &Ctx<'_>, name: &str) -> rquickjs::Result<Encoding> {
    named(name).ok_or_else(|| Exception::throw_type(ctx, &format!("Unknown encoding: {name}")))
}

pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    native.set("encode", Function::new(ctx.clone(), encode)?)?;
    native.set("decode", Function::new(ctx.clone(), decode)?)?;
    native.set(
        "isEncoding",
        Function::new(ctx.clone(), |name: String| named(&name).is_some())?,
    )
}

fn encode<'js>(ctx: Ctx<'js>, text: Value<'js>, encoding: String) -> rquickjs::Result<Value<'js>> {
    let text = to_text(&text)?;
    let bytes = match required(&ctx, &encoding)? {
        Encoding::Utf8 => text.into_bytes(),
        Encoding::Utf16 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Encoding::Latin1 | Encoding::Ascii => text.encode_utf16().map(|unit| unit as u8).collect(),
        Encoding::Hex => {
            let digit = |byte: u8| char::from(byte).to_digit(16);
            let pairs = text.as_bytes().as_chunks().0.iter();
            pairs
                .map_while(|[high, low]| Some((digit(*high)? * 16 + digit(*low)?) as u8))
                .collect()
        }
        Encoding::Base64 | Encoding::Base64Url => lenient_base64(&text),
    };
    from_bytes(&ctx, &bytes)
}

/// Node takes both alphabets, skips what is in neither, and stops at the padding.
fn lenient_base64(text: &str) -> Vec<u8> {
    let digits = text
        .bytes()
        .take_while(|byte| *byte != b'=')
        .filter_map(|byte| match byte {
            b'+' => Some(b'-'),
            b'/' => Some(b'_'),
            _ => (byte.is_ascii_alphanumeric() || b"-_".contains(&byte)).then_some(byte),
        });
    let mut digits: Vec<u8> = digits.collect();
    let length = digits.len() * 3 / 4;
    digits.resize(digits.len().next_multiple_of(4), b'A');
    let mut bytes = URL_SAFE_NO_PAD.decode(digits).unwrap_or_default();
    bytes.truncate(length);
    bytes
}

fn decode<'js>(ctx: Ctx<'js>, bytes: Value<'js>, encoding: String) -> rquickjs::Result<String> {
    let bytes = to_bytes(&bytes)?;
    Ok(match required(&ctx, &encoding)? {
        Encoding::Utf8 => String::from_utf8_lossy(&bytes).into_owned(),
        Encoding::Utf16 => {
            let units = bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes);
            String::from_utf16_lossy(&units.collect::<Vec<_>>())
        }
        Encoding::Latin1 => bytes.into_iter().map(char::from).collect(),
        Encoding::Ascii => bytes.iter().map(|byte| char::from(byte & 0x7f)).collect(),
        Encoding::Hex => hex(&bytes),
        Encoding::Base64 => STANDARD.encode(bytes),
        Encoding::Base64Url => URL_SAFE_NO_PAD.encode(bytes),
    })
}
