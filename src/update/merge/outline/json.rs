//! The outline of JSON.

use std::ops::Range;

use jsonc_parser::ast::Value;
use jsonc_parser::common::Ranged;

use super::data::Builder;
use super::{Container, Entry};
use crate::data::document::json_options;

pub fn read(data: &mut Builder) -> Option<Vec<Entry>> {
    let parsed = jsonc_parser::parse_to_ast(data.text, &Default::default(), &json_options());
    let Some(root) = parsed.ok()?.value else {
        return Some(Vec::new());
    };
    Some(vec![Entry {
        key: Some(String::new()),
        ..Entry::new(span(&root), Vec::from_iter(value(data, &root)?))
    }])
}

fn span(node: &impl Ranged) -> Range<usize> {
    node.start()..node.end()
}

/// The container that the value is, if it is one.
fn value(data: &mut Builder, node: &Value) -> Option<Option<Container>> {
    let (kind, entries) = match node {
        Value::Object(object) => {
            let mut fields = Vec::new();
            for field in &object.properties {
                let key = field.name.as_str();
                data.add_value(span(&field.name), key);
                let inner = data.under(key, |data| value(data, &field.value))?;
                fields.push(data.field(key, span(field), inner));
            }
            ("{", fields)
        }
        Value::Array(array) => {
            let mut items = Vec::new();
            for item in &array.elements {
                let inner = data.under("", |data| value(data, item))?;
                let string = item.as_string_lit().map(|it| it.value.to_string());
                items.push((Entry::new(span(item), Vec::from_iter(inner)), string));
            }
            ("[", data.items(items))
        }
        _ => {
            data.add_value(span(node), &data.text[span(node)]);
            return Some(None);
        }
    };
    let inside = node.start() + 1..node.end() - 1;
    Some(Some(Container::new(data.text, kind, inside, true, entries)))
}
