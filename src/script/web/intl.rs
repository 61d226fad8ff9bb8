//! The natives under `Intl`: the order of texts, their graphemes, and time zones.
//!
//! The order is Unicode's default one for Latin letters, digits and ASCII punctuation. Other
//! letters follow in the order of their code points.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use rquickjs::{Ctx, Function, Object, Value};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;

use crate::script::convert::to_text;

const PUNCTUATION: &str = "\t\n\u{b}\u{c}\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$";
/// Acute, grave, breve, circumflex, caron, ring, diaeresis, double acute, tilde, dot, stroke, cedilla.
const ACCENTS: &str = "\u{301}\u{300}\u{306}\u{302}\u{30c}\u{30a}\u{308}\u{30b}\u{303}\u{307}\u{338}\u{327}";

pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    native.set("compare", Function::new(ctx.clone(), compare)?)?;
    let graphemes = |text: Value<'js>| {
        to_text(&text).map(|text| text.graphemes(true).map(str::to_owned).collect::<Vec<_>>())
    };
    native.set("graphemes", Function::new(ctx.clone(), graphemes)?)?;
    let offset = |zone: String, milliseconds: f64| {
        let instant = Timestamp::from_millisecond(milliseconds as i64).ok()?;
        let zone = if zone == "UTC" { TimeZone::UTC } else { TimeZone::get(&zone).ok()? };
        Some(zone.to_offset(instant).seconds())
    };
    native.set("zoneOffset", Function::new(ctx.clone(), offset)?)?;
    let zone = || TimeZone::system().iana_name().unwrap_or("UTC").to_owned();
    native.set("zone", Function::new(ctx.clone(), zone)?)
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Base {
    Punctuation(usize),
    Symbol(char),
    /// The count of digits without leading zeros, then the digits.
    Number(usize, String),
    Letter(char),
}

/// Letters decide first, then their accents, then their case.
#[derive(Default)]
struct Key {
    bases: Vec<Base>,
    accents: Vec<usize>,
    capitals: Vec<bool>,
}

fn key(text: &str, numeric: bool) -> Key {
    let mut key = Key::default();
    let text = text.replace('ß', "s\u{36f}s").replace('ø', "o\u{338}").replace('Ø', "O\u{338}");
    let mut chars = text.nfkd().peekable();
    while let Some(c) = chars.next() {
        if is_combining_mark(c) {
            key.accents.push(1 + ACCENTS.find(c).unwrap_or(c as usize));
            continue;
        }
        key.bases.push(if let Some(rank) = PUNCTUATION.find(c) {
            Base::Punctuation(rank)
        } else if c.is_ascii_digit() {
            let rest = std::iter::from_fn(|| chars.next_if(|c| numeric && c.is_ascii_digit()));
            let digits: String = std::iter::once(c).chain(rest).skip_while(|c| *c == '0').collect();
            Base::Number(digits.len(), digits)
        } else if c.is_alphanumeric() {
            Base::Letter(c.to_lowercase().next().unwrap_or(c))
        } else {
            Base::Symbol(c)
        });
        key.accents.push(0);
        key.capitals.push(c.is_uppercase());
    }
    key
}

fn compare<'js>(a: Value<'js>, b: Value<'js>, options: Object<'js>) -> rquickjs::Result<i32> {
    let numeric = options.get("numeric")?;
    let (a, b) = (key(&to_text(&a)?, numeric), key(&to_text(&b)?, numeric));
    let sensitivity: String = options.get("sensitivity")?;
    let mut order = a.bases.cmp(&b.bases);
    if matches!(sensitivity.as_str(), "accent" | "variant") {
        order = order.then_with(|| a.accents.cmp(&b.accents));
    }
    if matches!(sensitivity.as_str(), "case" | "variant") {
        let by_case = a.capitals.cmp(&b.capitals);
        order = order.then(if options.get("upperFirst")? { by_case.reverse() } else { by_case });
    }
    Ok(order as i32)
}
