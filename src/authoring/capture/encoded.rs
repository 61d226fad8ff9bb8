//! Recognises checksums, keys and base64, which hold a short word now and then by chance.

use super::occurrence::Occurrence;
use crate::text::words::words;

/// A word of this many bytes does not turn up by chance.
const LONG_WORD: usize = 8;

pub fn holds(found: &Occurrence) -> bool {
    found.spelling.text.len() < LONG_WORD && (is_hexadecimal(found) || is_base64(found))
}

fn is_hexadecimal(found: &Occurrence) -> bool {
    let is_hex = |text: &str| text.chars().all(|c| c.is_ascii_hexdigit() || c == '-');
    let name = found.run(|c| c.is_ascii_alphanumeric());
    let with_dashes = found.run(|c| c.is_ascii_hexdigit() || c == '-');
    let is_uuid = with_dashes.split('-').map(str::len).eq([8, 4, 4, 4, 12]);
    name.strip_prefix("0x").is_some_and(is_hex)
        || (name.len() >= 12 && is_hex(&name))
        || (is_uuid && is_hex(&with_dashes))
}

fn is_base64(found: &Occurrence) -> bool {
    let is_standard = |c: char| c.is_ascii_alphanumeric() || c == '+' || c == '/';
    let head = found.before.trim_end_matches(is_standard);
    let standard = found.run(is_standard);
    let is_announced = ["base64,", "sha1-", "sha256-", "sha384-", "sha512-", "h1:"]
        .iter()
        .any(|mark| head.ends_with(mark));
    let is_padded = found.after.trim_start_matches(is_standard).starts_with('=');
    let for_urls = found.run(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
    let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    (standard.len() >= 20 && is_announced)
        || (standard.len() >= 20 && (is_padded || has_digit(&standard)) && looks_random(&standard))
        || (for_urls.len() >= 32 && has_digit(&for_urls) && looks_random(&for_urls))
}

/// Whether it mixes capitals and small letters, and little of it could be read aloud.
fn looks_random(text: &str) -> bool {
    let is_readable = |part: &&str| {
        part.len() >= 3
            && part.contains(char::is_lowercase)
            && part.to_lowercase().contains(['a', 'e', 'i', 'o', 'u', 'y'])
    };
    let parts = text.split(|c: char| c.is_ascii_digit()).flat_map(words);
    let readable: usize = parts.filter(is_readable).map(str::len).sum();
    let capitals = text.chars().filter(char::is_ascii_uppercase).count();
    // Two fifths of base64 are capitals, and as many are small letters.
    let smalls = text.chars().filter(char::is_ascii_lowercase).count();
    let is_constant = text.matches('_').count() * 10 > text.len();
    capitals * 6 >= text.len() && smalls > 0 && !is_constant && readable * 2 < text.len()
}
