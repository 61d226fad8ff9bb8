//! Python's `pprint.pformat`.

use super::split::{is_space, split_lines};
use crate::engine::jinja::budget;
use crate::engine::jinja::value::{SeqKind, Value, quote, sort_by_key};
use crate::error::Result;

const WIDTH: usize = 80;

pub fn pprint(value: &Value) -> Result<String> {
    let mut out = String::new();
    write(&sorted(value, 0)?, 0, 0, &mut out)?;
    Ok(out)
}

/// A copy with the keys of its plain dictionaries in order.
fn sorted(value: &Value, depth: usize) -> Result<Value> {
    budget::check_depth(depth)?;
    match value {
        Value::Seq(seq) if seq.is_tuple() || seq.kind == SeqKind::List => {
            let items: Result<Vec<_>> = seq
                .get()
                .iter()
                .map(|item| sorted(item, depth + 1))
                .collect();
            Ok(Value::seq(seq.kind, items?))
        }
        Value::Dict(dict) if !dict.is_ordered_dict => {
            let entry =
                |(key, value): (&Value, &Value)| Ok((key.clone(), sorted(value, depth + 1)?));
            let entries: Result<Vec<_>> = dict.get().iter().map(entry).collect();
            Ok(Value::dict(sort_by_key(entries?, false)?))
        }
        _ => Ok(value.clone()),
    }
}

fn width(text: &str) -> usize {
    text.chars().count()
}

/// `indent` is the column that it starts in, and `trailing` the width of what follows it.
fn write(value: &Value, indent: usize, trailing: usize, out: &mut String) -> Result<()> {
    let one_line = value.repr()?;
    let separator = format!(",\n{:1$}", "", (indent + 1).min(u16::MAX.into()));
    let room_after = |index: usize, count: usize, close: &str| {
        if index + 1 == count {
            trailing + close.len()
        } else {
            1
        }
    };
    match value {
        _ if indent + width(&one_line) + trailing <= WIDTH => out.push_str(&one_line),
        Value::Str(text) if !text.is_empty() && !text.is_markup => {
            write_string(text, indent, trailing, out)
        }
        Value::Seq(seq) if seq.is_tuple() || seq.kind == SeqKind::List => {
            let items = seq.get();
            let (open, close) = match items.len() {
                _ if !seq.is_tuple() => ("[", "]"),
                1 => ("(", ",)"),
                _ => ("(", ")"),
            };
            out.push_str(open);
            for (index, item) in items.iter().enumerate() {
                out.push_str(if index == 0 { "" } else { &separator });
                write(item, indent + 1, room_after(index, items.len(), close), out)?;
            }
            out.push_str(close);
        }
        Value::Dict(dict) if dict.is_ordered_dict => {
            let pairs = Value::list(dict.pairs());
            out.push_str("OrderedDict(");
            write(
                &sorted(&pairs, 0)?,
                indent + "OrderedDict(".len(),
                trailing + 1,
                out,
            )?;
            out.push(')');
        }
        Value::Dict(dict) => {
            let entries = dict.get();
            out.push('{');
            for (index, (key, value)) in entries.iter().enumerate() {
                let key = key.repr()?;
                out.extend([if index == 0 { "" } else { &separator }, &key, ": "]);
                write(
                    value,
                    indent + width(&key) + 3,
                    room_after(index, entries.len(), "}"),
                    out,
                )?;
            }
            out.push('}');
        }
        _ => out.push_str(&one_line),
    }
    budget::check_text(out.len())
}

/// A long string becomes several literals, cut after white space.
fn write_string(text: &str, indent: usize, trailing: usize, out: &mut String) {
    let is_root = indent == 0;
    let (indent, trailing) = if is_root {
        (1, trailing + 1)
    } else {
        (indent, trailing)
    };
    let mut literals = Vec::new();
    let mut lines = split_lines(text, true).peekable();
    while let Some(mut rest) = lines.next() {
        let mut current = String::new();
        while !rest.is_empty() {
            let after = rest
                .trim_start_matches(|c| !is_space(c))
                .trim_start_matches(is_space);
            let word = &rest[..rest.len() - after.len()];
            rest = after;
            let reserved = if rest.is_empty() && lines.peek().is_none() {
                trailing
            } else {
                0
            };
            if !current.is_empty()
                && indent + width(&quote(&[&current, word].concat())) + reserved > WIDTH
            {
                literals.push(quote(&std::mem::take(&mut current)));
            }
            current.push_str(word);
        }
        literals.push(quote(&current));
    }
    let joined = literals.join(&format!("\n{}", " ".repeat(indent)));
    match is_root && literals.len() > 1 {
        true => out.extend(["(", &joined, ")"]),
        false => out.push_str(&joined),
    }
}
