//! Jinja's filters for HTML and URLs.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use unicode_normalization::UnicodeNormalization;

use super::Filter;
use crate::engine::jinja::python::{self, Regex, is_space, json};
use crate::engine::jinja::runtime::Runtime;
use crate::engine::jinja::value::{Args, Text, Value};
use crate::error::{Error, Result};

pub const FILTERS: &[(&str, Filter)] = &[
    ("escape", escape),
    ("e", escape),
    ("forceescape", |runtime, value, args| {
        escape(runtime, value.text()?.with_markup(false).into(), args)
    }),
    ("safe", |_, value, args| {
        args.none().and_then(|()| Ok(Value::markup(&value.text()?)))
    }),
    ("tojson", to_json),
    ("urlencode", url_encode),
    ("striptags", strip_tags),
    ("xmlattr", xml_attributes),
];

fn escape(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    args.none()?;
    value.escaped().map(Value::from)
}

fn to_json(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [indent] = args.bind(["indent"])?;
    let mut json = json::Style::new(&indent.value.into(), true)?.dump(&value)?;
    for sign in ["<", ">", "&", "'"] {
        json = python::replace(
            &json,
            sign,
            &format!("\\u{:04x}", sign.as_bytes()[0]),
            usize::MAX,
        )?;
    }
    Ok(Value::markup(&json))
}

fn percent_encode(value: &Value, in_query: bool) -> Result<String> {
    const ENCODED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'_')
        .remove(b'.')
        .remove(b'-')
        .remove(b'~');
    let (code, sign) = if in_query { ("%20", "+") } else { ("%2F", "/") };
    Ok(utf8_percent_encode(&value.text()?, ENCODED)
        .to_string()
        .replace(code, sign))
}

fn url_encode(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    args.none()?;
    let pairs = match &value {
        Value::Dict(dict) => dict.pairs(),
        Value::Seq(_) => value.items()?.to_vec(),
        _ => return percent_encode(&value, false).map(Value::from),
    };
    let fields = pairs.iter().map(|pair| {
        let pair = pair.unpack(2)?;
        Ok(format!(
            "{}={}",
            percent_encode(&pair[0], true)?,
            percent_encode(&pair[1], true)?
        ))
    });
    python::join(fields, "&").map(Value::from)
}

fn strip_tags(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    args.none()?;
    let text = Regex::new("(?s)<!--.*?-->|<[^>]*>", false, false)?.replace(&value.text()?, "")?;
    let words: Vec<&str> = text
        .split(is_space)
        .filter(|word| !word.is_empty())
        .collect();
    decode_entities(&words.join(" "), |_| true).map(Value::from)
}

fn xml_attributes(runtime: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [leading_space] = args.bind(["autospace"])?;
    let Value::Dict(dict) = &value else {
        return Err(value.is_not("a dictionary"));
    };
    let entries = dict.get();
    let present = entries
        .iter()
        .filter(|(_, value)| !value.is_none() && !value.is_undefined());
    let attributes = present.map(|(name, value)| {
        if name
            .expect_str()?
            .contains(|c: char| c.is_ascii_whitespace() || "/>=".contains(c))
        {
            return Err(Error::failed(format!(
                "{name:?} cannot be the name of an attribute"
            )));
        }
        Ok(format!(" {}=\"{}\"", &*name.escaped()?, &*value.escaped()?))
    });
    let text = python::join(attributes, "")?;
    let text = if leading_space.flag_or(true)? {
        &text
    } else {
        text.trim_start()
    };
    Ok(Text::new(text).with_markup(runtime.autoescape.get()).into())
}

/// Replaces each `&NAME;` for which `is_wanted(NAME)`. An entity that pat does not know is an error.
pub fn decode_entities(text: &str, is_wanted: impl Fn(&str) -> bool) -> Result<String> {
    let mut pieces = text.split('&');
    let mut out = pieces.next().unwrap_or("").to_owned();
    for piece in pieces {
        let is_name = |name: &str| {
            name.len() > 1 && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'#')
        };
        match piece
            .split_once(';')
            .filter(|(name, _)| is_name(name) && is_wanted(name))
        {
            Some((name, rest)) => {
                let unknown =
                    || Error::failed(format!("pat does not know the HTML entity `&{name};`"));
                out.push(entity(name).ok_or_else(unknown)?);
                out.push_str(rest);
            }
            None => out.extend(["&", piece]),
        }
    }
    Ok(out)
}

fn entity(name: &str) -> Option<char> {
    if let Some(number) = name.strip_prefix('#') {
        let (digits, radix) = number
            .strip_prefix(['x', 'X'])
            .map_or((number, 10), |digits| (digits, 16));
        return char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    }
    let names =
        "amp lt gt quot nbsp copy reg trade ndash mdash hellip laquo raquo szlig euro".split(' ');
    if let Some((_, sign)) = names
        .zip("&<>\"\u{A0}©®™–—…«»ß€".chars())
        .find(|(known, _)| *known == name)
    {
        return Some(sign);
    }
    let (letter, accent) = name.split_at(1);
    let accents = "grave acute circ tilde uml ring cedil".split(' ');
    let marks = "\u{300}\u{301}\u{302}\u{303}\u{308}\u{30A}\u{327}".chars();
    let (_, mark) = accents.zip(marks).find(|(known, _)| *known == accent)?;
    letter
        .chars()
        .chain([mark])
        .nfc()
        .collect::<String>()
        .parse()
        .ok()
}
