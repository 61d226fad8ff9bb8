//! A change, spliced into JSON that may have comments and trailing commas.

use std::ops::Range;

use jsonc_parser::ast;
use jsonc_parser::common::Ranged;
use serde_json::Value;

use super::brackets::List;
use super::change::{Action, Change};
use crate::error::Result;
use crate::plan::edit::splice::{Splice, indentation_at, starts_line};

pub fn splices(text: &str, change: &Change) -> Result<Vec<Splice>> {
    let parsed = jsonc_parser::parse_to_ast(text, &Default::default(), &Default::default());
    let root = parsed.map_err(|_| change.cannot_place())?.value;
    let style = Style::of(text, root.as_ref());
    let Some(root) = &root else {
        let Action::Set(value) = &change.action else {
            return Err(change.cannot_place());
        };
        let document = style.write(value, Some("")) + "\n";
        return Ok(vec![Splice::insert(text.len(), document)]);
    };

    let mut node = root;
    let mut on_own_line = !style.one_line;
    for key in &change.path {
        // Of two equal keys the later one counts.
        let properties = node
            .as_object()
            .map_or(&[][..], |object| &object.properties);
        let property = properties.iter().rfind(|known| known.name.as_str() == key);
        let property = property.ok_or_else(|| change.cannot_place())?;
        on_own_line = starts_line(text, property.range.start);
        node = &property.value;
    }
    let list = |unfold| List {
        text,
        span: span(node),
        entries: entries(node),
        unit: style.unit,
        separator: style.comma,
        unfold,
    };
    Ok(match &change.action {
        Action::Set(value) => {
            let margin = on_own_line.then(|| indentation_at(text, node.start()));
            vec![Splice::replace(span(node), style.write(value, margin))]
        }
        Action::AddKeys(keys) => list(on_own_line).append(|margin| {
            let entry = |(key, value): (&String, _)| style.entry(key, value, margin);
            keys.iter().map(entry).collect()
        }),
        Action::AddItems(items) => list(on_own_line && !style.fits_a_line(items))
            .append(|margin| items.iter().map(|item| style.write(item, margin)).collect()),
    })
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

/// How the file is laid out, for new text to follow.
struct Style<'a> {
    unit: &'a str,
    colon: &'a str,
    comma: &'a str,
    one_line: bool,
    /// Short arrays stay on a line, as Prettier has them; npm unfolds them all.
    short_arrays: bool,
}

impl<'a> Style<'a> {
    fn of(text: &'a str, root: Option<&ast::Value>) -> Self {
        let first = root.and_then(|root| entries(root).into_iter().next());
        let property = root.and_then(|root| root.as_object()?.properties.first());
        let tight =
            property.is_some_and(|first| &text[first.name.end()..first.value.start()] == ":");
        Self {
            unit: match &first {
                Some(first) if starts_line(text, first.start) => indentation_at(text, first.start),
                _ => "  ",
            },
            colon: if tight { ":" } else { ": " },
            comma: if tight { "," } else { ", " },
            one_line: first.is_some() && root.is_some_and(|root| !text[span(root)].contains('\n')),
            short_arrays: root.is_some_and(|root| has_short_array(text, root)),
        }
    }

    fn fits_a_line(&self, items: &[Value]) -> bool {
        let width = |item: &Value| item.to_string().len() + 2;
        self.short_arrays
            && !items.iter().any(|item| item.is_object() || item.is_array())
            && items.iter().map(width).sum::<usize>() <= 60
    }

    fn entry(&self, key: &str, value: &Value, margin: Option<&str>) -> String {
        format!(
            "{}{}{}",
            Value::from(key),
            self.colon,
            self.write(value, margin)
        )
    }

    /// Over several lines at `margin`, or without one on a single line.
    fn write(&self, value: &Value, margin: Option<&str>) -> String {
        let margin = margin.filter(|_| {
            !value
                .as_array()
                .is_some_and(|items| self.fits_a_line(items))
        });
        let inner = margin.map(|margin| format!("{margin}{}", self.unit));
        let inner = inner.as_deref();
        let (open, close, entries): (_, _, Vec<String>) = match value {
            Value::Array(items) if !items.is_empty() => (
                '[',
                ']',
                items.iter().map(|item| self.write(item, inner)).collect(),
            ),
            Value::Object(table) if !table.is_empty() => {
                let entry = |(key, value): (&String, _)| self.entry(key, value, inner);
                ('{', '}', table.iter().map(entry).collect())
            }
            _ => return value.to_string(),
        };
        match margin.zip(inner) {
            Some((margin, inner)) => {
                let entries = entries.join(&format!(",\n{inner}"));
                format!("{open}\n{inner}{entries}\n{margin}{close}")
            }
            None => {
                let pad = if open == '{' { &self.comma[1..] } else { "" };
                format!("{open}{pad}{}{pad}{close}", entries.join(self.comma))
            }
        }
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
