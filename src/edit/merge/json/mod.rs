//! JSON, which may have comments and trailing commas: read as data, and changed by splices.

mod write;

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use jsonc_parser::ast;
use jsonc_parser::common::Ranged;

use super::brackets::{self, List};
use super::change::Change;
use super::data::{Data, Segment};
use super::removal::Removal;
use crate::data::document::{json_error, json_options};
use crate::edit::splice::{Splice, indentation_at, starts_line};
use crate::error::Result;
use write::Style;

fn parse<'a>(text: &'a str, file: &Path) -> Result<Option<ast::Value<'a>>> {
    let parsed = jsonc_parser::parse_to_ast(text, &Default::default(), &json_options());
    Ok(parsed
        .map_err(|error| json_error(&error, text, file))?
        .value)
}

/// JSON allows half of a surrogate pair, as in `"\ud800"`, and the parser does not. Each becomes
/// another escape of the same length, so that spans still fit the original.
fn without_lone_surrogates(text: &str) -> Cow<'_, str> {
    let unit = |at: usize| {
        let digits = text.get(at..at + 6)?.strip_prefix("\\u")?;
        u16::from_str_radix(digits, 16).ok()
    };
    let mut readable = Cow::from(text);
    let mut next = 0;
    for at in memchr::memchr_iter(b'\\', text.as_bytes()) {
        if at < next {
            continue;
        }
        next = at + 2;
        match (unit(at), unit(at + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => next = at + 12,
            (Some(0xD800..=0xDFFF), _) => readable.to_mut().replace_range(at..at + 6, "\\ufffd"),
            _ => {}
        }
    }
    readable
}

pub fn read(text: &str, file: &Path) -> Result<Data> {
    Ok(parse(&without_lone_surrogates(text), file)?.map_or(Data::Null, data))
}

/// Of two equal keys the later one counts, as in JavaScript.
fn data(node: ast::Value) -> Data {
    match node {
        ast::Value::NullKeyword(_) => Data::Null,
        ast::Value::BooleanLit(flag) => Data::Bool(flag.value),
        ast::Value::StringLit(text) => Data::Text(text.value.into_owned()),
        ast::Value::NumberLit(number) => number_data(number.value),
        ast::Value::Array(array) => Data::List(array.elements.into_iter().map(data).collect()),
        ast::Value::Object(object) => {
            let properties = object.properties.into_iter();
            Data::table(properties.map(|entry| (entry.name.into_string(), data(entry.value))))
        }
    }
}

fn number_data(spelling: &str) -> Data {
    let lower = spelling.to_ascii_lowercase();
    let radix = if lower.contains("0x") { 16 } else { 10 };
    match i128::from_str_radix(&lower.replace("0x", ""), radix) {
        Ok(number) => Data::Integer(number),
        Err(_) => Data::Float(lower.parse().unwrap_or(f64::NAN)),
    }
}

pub fn splices(text: &str, file: &Path, change: &Change) -> Result<Vec<Splice>> {
    let readable = without_lone_surrogates(text);
    let root = parse(&readable, file)?;
    let mut editor = Editor {
        text,
        style: style_of(text, root.as_ref()),
        splices: Vec::new(),
    };
    match (&root, change) {
        (Some(root), _) => editor.change(root, change, !editor.style.one_line),
        (None, Change::Set(value)) => {
            let document = editor.style.value(value, Some("")) + "\n";
            editor.splices.push(Splice::insert(text.len(), document));
        }
        (None, _) => {}
    }
    Ok(editor.splices)
}

pub fn remove(text: &str, file: &Path, removal: &Removal) -> Option<Vec<Splice>> {
    let readable = without_lone_surrogates(text);
    let root = parse(&readable, file).ok()??;
    let mut node = &root;
    for segment in &removal.path {
        node = match segment {
            Segment::Key(key) => &node.as_object()?.get(key)?.value,
            Segment::Item(index) => node.as_array()?.elements.get(*index)?,
        };
    }
    brackets::remove(text, &entries(node), removal.index)
}

struct Editor<'a> {
    text: &'a str,
    style: Style<'a>,
    splices: Vec<Splice>,
}

impl Editor<'_> {
    /// `on_own_line` says whether the key of `node` starts a line.
    fn change(&mut self, node: &ast::Value, change: &Change, on_own_line: bool) {
        let (text, style) = (self.text, self.style);
        let mut list = List {
            text,
            span: span(node),
            entries: entries(node),
            unit: style.unit,
            separator: style.comma,
            unfold: on_own_line,
        };
        match change {
            Change::Set(value) => {
                let margin = on_own_line.then(|| indentation_at(text, node.start()));
                let spelling = style.value(value, margin);
                self.splices.push(Splice::replace(span(node), spelling));
            }
            Change::List(change) => {
                let items = node.as_array().map_or(&[][..], |array| &array.elements);
                for (index, change) in &change.changed {
                    let item = &items[*index];
                    self.change(item, change, starts_line(text, item.start()));
                }
                for (before, items) in &change.added {
                    list.unfold = on_own_line && !style.fits_a_line(items);
                    self.splices.extend(list.add(*before, |margin| {
                        items.iter().map(|it| style.value(it, margin)).collect()
                    }));
                }
            }
            Change::Table(table) => {
                let properties = node.as_object().map_or(&[][..], |it| &it.properties);
                let names = properties.iter().map(|it| it.name.as_str());
                let indexes: HashMap<_, usize> = names.zip(0..).collect();
                for (key, change) in &table.changed {
                    if let Some(property) = indexes.get(key).map(|&index| &properties[index]) {
                        let on_own_line = starts_line(text, property.range.start);
                        self.change(&property.value, change, on_own_line);
                    }
                }
                for (before, added) in &table.added {
                    let before = before.and_then(|key| indexes.get(key).copied());
                    self.splices.extend(list.add(before, |margin| {
                        let entries = added.iter();
                        entries
                            .map(|(key, value)| style.entry(key, value, margin))
                            .collect()
                    }));
                }
            }
        }
    }
}

fn span(node: &impl Ranged) -> Range<usize> {
    node.start()..node.end()
}

fn entries(node: &ast::Value) -> Vec<Range<usize>> {
    match node {
        ast::Value::Object(object) => object.properties.iter().map(span).collect(),
        ast::Value::Array(array) => array.elements.iter().map(span).collect(),
        _ => Vec::new(),
    }
}

fn style_of<'a>(text: &'a str, root: Option<&ast::Value>) -> Style<'a> {
    let first = root.and_then(|root| entries(root).into_iter().next());
    let property = root.and_then(|root| root.as_object()?.properties.first());
    let colon = property.map(|first| &text[first.name.end()..first.value.start()]);
    let one_line = first.is_some() && root.is_some_and(|root| !text[span(root)].contains('\n'));
    Style {
        unit: match &first {
            Some(first) if starts_line(text, first.start) => indentation_at(text, first.start),
            _ => "  ",
        },
        colon: match colon {
            Some(colon @ (":" | " : ")) => colon,
            _ => ": ",
        },
        comma: if colon == Some(":") { "," } else { ", " },
        one_line,
        short_arrays: root.is_some_and(|root| has_short_array(text, root)),
    }
}

fn has_short_array(text: &str, node: &ast::Value) -> bool {
    match node {
        ast::Value::Array(array) => !array.elements.is_empty() && !text[span(node)].contains('\n'),
        ast::Value::Object(object) => {
            (object.properties.iter()).any(|property| has_short_array(text, &property.value))
        }
        _ => false,
    }
}
