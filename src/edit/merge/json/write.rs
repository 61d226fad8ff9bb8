//! New JSON, laid out like the file that it goes into.

use serde_json::Value;

use crate::edit::merge::data::Data;

#[derive(Clone, Copy)]
pub struct Style<'a> {
    /// One level of indentation.
    pub unit: &'a str,
    pub colon: &'a str,
    pub comma: &'a str,
    /// The whole file is on one line.
    pub one_line: bool,
    /// Short arrays stay on a line, as Prettier has them; npm unfolds them all.
    pub short_arrays: bool,
}

impl Style<'_> {
    pub fn fits_a_line(&self, items: &[Data]) -> bool {
        let width = |item: &Data| scalar(item).len() + 2;
        self.short_arrays
            && !items.iter().any(Data::is_collection)
            && items.iter().map(width).sum::<usize>() <= 60
    }

    pub fn entry(&self, key: &str, value: &Data, margin: Option<&str>) -> String {
        let value = self.value(value, margin);
        format!("{}{}{value}", Value::from(key), self.colon)
    }

    /// Over several lines at `margin`, or without one on a single line.
    pub fn value(&self, value: &Data, margin: Option<&str>) -> String {
        let is_short = matches!(value, Data::List(items) if self.fits_a_line(items));
        let margin = margin.filter(|_| !is_short);
        let inner = margin.map(|margin| format!("{margin}{}", self.unit));
        let inner = inner.as_deref();
        let (open, close, entries): (_, _, Vec<String>) = match value {
            Data::List(items) => {
                let items = items.iter().map(|item| self.value(item, inner));
                ('[', ']', items.collect())
            }
            Data::Table(table) => {
                let entry = |(key, value): (&String, _)| self.entry(key, value, inner);
                ('{', '}', table.iter().map(entry).collect())
            }
            _ => return scalar(value),
        };
        match margin.zip(inner) {
            _ if entries.is_empty() => format!("{open}{close}"),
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

fn scalar(value: &Data) -> String {
    match value {
        Data::Bool(flag) => flag.to_string(),
        Data::Integer(number) => number.to_string(),
        Data::Float(number) => Value::from(*number).to_string(),
        Data::Text(text) => Value::from(text.as_str()).to_string(),
        _ => "null".to_owned(),
    }
}
