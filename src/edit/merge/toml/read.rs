//! TOML as data.

use std::path::Path;

use toml_edit::{Document, Item, TableLike, Value};

use crate::edit::merge::data::Data;
use crate::error::{Error, Place, Result};

pub fn parse<'a>(text: &'a str, file: &Path) -> Result<Document<&'a str>> {
    Document::parse(text).map_err(|error| {
        let place = match error.span() {
            Some(span) => Place::span(file, text, span),
            None => Place::file(file),
        };
        Error::failed(format!("invalid TOML: {}", error.message())).at(place)
    })
}

pub fn read(text: &str, file: &Path) -> Result<Data> {
    Ok(item(parse(text, file)?.as_item()))
}

fn item(item: &Item) -> Data {
    match item {
        Item::None => Data::Null,
        Item::Value(it) => value(it),
        Item::Table(it) => table(it),
        Item::ArrayOfTables(tables) => Data::List(tables.iter().map(|it| table(it)).collect()),
    }
}

fn table(table: &dyn TableLike) -> Data {
    Data::table(table.iter().map(|(key, it)| (key.to_owned(), item(it))))
}

fn value(written: &Value) -> Data {
    match written {
        Value::String(text) => Data::Text(text.value().clone()),
        Value::Integer(number) => Data::Integer((*number.value()).into()),
        Value::Float(number) => Data::Float(*number.value()),
        Value::Boolean(flag) => Data::Bool(*flag.value()),
        Value::Datetime(date) => Data::Date(date.value().to_string()),
        Value::Array(items) => Data::List(items.iter().map(value).collect()),
        Value::InlineTable(it) => table(it),
    }
}
