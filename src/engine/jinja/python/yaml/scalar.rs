//! What a scalar without quotes means in YAML 1.1, where `yes` is true and `010` is 8.

use crate::engine::jinja::python::time::DateTime;
use crate::engine::jinja::value::Value;

/// The value of `text`, or `None` if it is a string.
pub fn resolve(text: &str) -> Option<Value> {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Some(Value::None),
        "yes" | "Yes" | "YES" | "true" | "True" | "TRUE" | "on" | "On" | "ON" => Some(true.into()),
        "no" | "No" | "NO" | "false" | "False" | "FALSE" | "off" | "Off" | "OFF" => {
            Some(false.into())
        }
        ".nan" | ".NaN" | ".NAN" => Some(Value::Float(f64::NAN)),
        _ => number(text).or_else(|| timestamp(text)),
    }
}

/// Whether the string `text` reads back as a string without quotes.
pub fn stays_text(text: &str) -> bool {
    !matches!(text, "<<" | "=") && !is_timestamp(text) && resolve(text).is_none()
}

/// Digits and underscores.
fn is_digits(text: &str, radix: u32) -> bool {
    text.chars().all(|c| c == '_' || c.is_digit(radix))
}

fn number(text: &str) -> Option<Value> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let size = match unsigned.split_once('.') {
        Some(("", "inf" | "Inf" | "INF")) => Value::Float(f64::INFINITY),
        Some(("", _)) if unsigned != text => return None,
        Some((whole, fraction)) => Value::Float(float(whole, fraction)?),
        None => Value::Int(integer(unsigned)?),
    };
    if text.starts_with('-') {
        size.negated().ok()
    } else {
        Some(size)
    }
}

fn integer(text: &str) -> Option<i128> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'b', _, ..] => (&text[2..], 2),
        [b'0', b'x', _, ..] => (&text[2..], 16),
        [b'0', ..] => (text, 8),
        [b'1'..=b'9', ..] => return sexagesimal(text),
        _ => return None,
    };
    is_digits(digits, radix).then(|| in_radix(digits, radix))
}

/// A number that is too large still is one, so that it gets quotes when it is a string.
fn in_radix(digits: &str, radix: u32) -> i128 {
    let digits = digits.chars().filter_map(|digit| digit.to_digit(radix));
    digits.fold(0_i128, |sum, digit| {
        sum.saturating_mul(radix.into())
            .saturating_add(digit.into())
    })
}

/// A decimal number, or one in base 60 such as `1:30`.
fn sexagesimal(text: &str) -> Option<i128> {
    let mut parts = text.split(':');
    let first = parts
        .next()
        .filter(|first| is_digits(first, 10) && !first.starts_with('_') && !first.is_empty())?;
    parts.try_fold(in_radix(first, 10), |sum, part| match part.as_bytes() {
        [b'0'..=b'9'] | [b'0'..=b'5', b'0'..=b'9'] => {
            Some(sum.saturating_mul(60).saturating_add(in_radix(part, 10)))
        }
        _ => None,
    })
}

fn float(whole: &str, rest: &str) -> Option<f64> {
    let (fraction, exponent) = rest.split_once(['e', 'E']).unwrap_or((rest, "+0"));
    let has_digit = !whole.is_empty() || fraction.starts_with(|c: char| c.is_ascii_digit());
    if !has_digit || !is_digits(fraction, 10) || !exponent.starts_with(['+', '-']) {
        return None;
    }
    let whole = match whole {
        "" => 0,
        _ if whole.contains(':') && fraction != rest => return None,
        _ => sexagesimal(whole)?,
    };
    format!("{whole}.{}0e{exponent}", fraction.replace('_', ""))
        .parse()
        .ok()
}

fn is_timestamp(text: &str) -> bool {
    static PATTERN: std::sync::LazyLock<regex::Regex> = std::sync::LazyLock::new(|| {
        let time = r"([Tt]|[ \t]+)\d\d?:\d\d:\d\d(\.\d*)?([ \t]*(Z|[-+]\d\d?(:\d\d)?))?";
        let pattern = format!(r"(?-u)^\d{{4}}-(\d\d-\d\d|\d\d?-\d\d?{time})$");
        regex::Regex::new(&pattern).expect("the pattern is valid")
    });
    matches!(
        text.as_bytes(),
        [b'0'..=b'9', _, _, _, b'-', _, _, _, _, _, ..]
    ) && PATTERN.is_match(text)
}

/// A date or a time. One with a zone becomes the text that Python prints for it.
fn timestamp(text: &str) -> Option<Value> {
    if !is_timestamp(text) {
        return None;
    }
    let clock_at = text.find(':').unwrap_or(text.len());
    let zone_at = (text[clock_at..].find(['Z', '+', '-'])).map_or(text.len(), |at| at + clock_at);
    let (time, zone) = text.split_at(zone_at);
    // A month, a day or an hour may have one digit.
    let (whole, fraction) = time
        .trim_end()
        .split_at(time.find('.').unwrap_or(time.trim_end().len()));
    let numbers = whole
        .split(|sign: char| !sign.is_ascii_digit())
        .filter(|it| !it.is_empty());
    let parts = numbers.zip(["", "-", "-", "T", ":", ":"]);
    let whole = String::from_iter(parts.map(|(number, before)| format!("{before}{number:0>2}")));
    let time = Value::object(DateTime {
        time: (whole + fraction.trim_end_matches('.')).parse().ok()?,
        is_date: text.len() == 10,
    });
    let (sign, size) = match zone {
        "" => return Some(time),
        "Z" => ("+", "0"),
        zone => zone.split_at(1),
    };
    let (hours, minutes) = size.split_once(':').unwrap_or((size, "00"));
    Some(format!("{}{sign}{hours:0>2}:{minutes}", &*time.text().ok()?).into())
}
