//! JSON as Python's `json.dumps` writes it.

use std::fmt::Write;

use crate::engine::jinja::budget;
use crate::engine::jinja::value::{Arg, Args, SeqKind, Value, float_text, repeat, sort_by_key};
use crate::error::Result;

pub struct Style {
    indent: Option<String>,
    item_separator: String,
    key_separator: String,
    sort_keys: bool,
    ensure_ascii: bool,
    /// Writes paths and dates as strings, as copier's `to_json` does, rather than fail.
    pub takes_objects: bool,
}

impl Style {
    /// `indent` is a number of spaces, a string, or `None` for one line.
    pub fn new(indent: &Value, sort_keys: bool) -> Result<Self> {
        let indent = match indent {
            Value::None => None,
            Value::Str(text) => Some(text.to_string()),
            _ => Some(repeat(
                " ",
                usize::try_from(indent.expect_int()?).unwrap_or(0),
            )?),
        };
        Ok(Self {
            item_separator: if indent.is_some() { "," } else { ", " }.to_owned(),
            key_separator: ": ".to_owned(),
            indent,
            sort_keys,
            ensure_ascii: true,
            takes_objects: false,
        })
    }

    /// Applies the remaining keyword arguments of `json.dumps`.
    pub(in crate::engine::jinja) fn with_options(mut self, mut args: Args) -> Result<Self> {
        self.ensure_ascii = args.take("ensure_ascii").flag_or(true)?;
        if let Some(separators) = Arg::given(args.take("separators")) {
            let separators = separators.unpack(2)?;
            self.item_separator = separators[0].expect_str()?.to_string();
            self.key_separator = separators[1].expect_str()?.to_string();
        }
        args.none().map(|()| self)
    }

    pub fn dump(&self, value: &Value) -> Result<String> {
        let mut out = String::new();
        self.write(value, 0, &mut out)?;
        Ok(out)
    }

    fn write(&self, value: &Value, depth: usize, out: &mut String) -> Result<()> {
        match value {
            Value::Str(text) => self.write_string(text, out),
            Value::Object(object) if self.takes_objects && object.compares_as_text() => {
                self.write_string(&object.text(), out);
            }
            Value::Seq(seq) if seq.is_tuple() || seq.kind == SeqKind::List => {
                self.write_each(&seq.get(), ['[', ']'], depth, out, |item, out| {
                    self.write(item, depth + 1, out)
                })?;
            }
            Value::Dict(dict) => {
                let mut entries: Vec<_> = (*dict.get()).clone().into_iter().collect();
                if self.sort_keys {
                    entries = sort_by_key(entries, false)?;
                }
                self.write_each(&entries, ['{', '}'], depth, out, |(key, value), out| {
                    match key.as_str() {
                        Some(key) => self.write_string(key, out),
                        None => self.write_string(&scalar(key)?, out),
                    }
                    out.push_str(&self.key_separator);
                    self.write(value, depth + 1, out)
                })?;
            }
            _ => out.push_str(&scalar(value)?),
        }
        budget::check_text(out.len())
    }

    fn write_each<T>(
        &self,
        items: &[T],
        [open, close]: [char; 2],
        depth: usize,
        out: &mut String,
        write: impl Fn(&T, &mut String) -> Result<()>,
    ) -> Result<()> {
        budget::check_depth(depth)?;
        let new_line = |depth: usize, out: &mut String| {
            if let Some(indent) = self.indent.as_ref().filter(|_| !items.is_empty()) {
                out.extend(["\n", &repeat(indent, depth)?]);
            }
            Ok(())
        };
        out.push(open);
        for (index, item) in items.iter().enumerate() {
            out.push_str(if index == 0 { "" } else { &self.item_separator });
            new_line(depth + 1, out).and_then(|()| write(item, out))?;
        }
        new_line(depth, out)?;
        out.push(close);
        Ok(())
    }

    fn write_string(&self, text: &str, out: &mut String) {
        for character in serde_json::Value::from(text).to_string().chars() {
            match character {
                ' '..='~' => out.push(character),
                _ if !self.ensure_ascii => out.push(character),
                _ => {
                    for unit in character.encode_utf16(&mut [0; 2]) {
                        let _ = write!(out, "\\u{unit:04x}");
                    }
                }
            }
        }
    }
}

fn scalar(value: &Value) -> Result<String> {
    Ok(match value {
        Value::None => "null".to_owned(),
        Value::Bool(flag) => flag.to_string(),
        Value::Int(number) => number.to_string(),
        Value::Float(number) => float_text(*number)
            .replace("inf", "Infinity")
            .replace("nan", "NaN"),
        _ => return Err(value.is_not("a value that JSON can hold")),
    })
}
