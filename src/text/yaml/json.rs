//! A node as JSON data, with its aliases and `<<` written out.

use std::path::Path;

use serde_json::{Map, Value};

use super::scalar::Scalar;
use super::tree::{Kind, Node};
use crate::error::{Error, Place, Result};

const DEPTH: usize = 256;

/// `scalar` gives the value of each scalar that is not a key; [`Node::scalar_to_json`] is the
/// usual choice. A key is its text.
pub fn to_json(
    node: Node,
    file: &Path,
    scalar: &mut dyn FnMut(Node) -> Result<Value>,
) -> Result<Value> {
    node.document().check_aliases(file)?;
    Converter { file, scalar }.convert(node, 0)
}

impl Node<'_> {
    /// A number that JSON cannot hold, such as `.inf`, stays the text that it is written as.
    pub fn scalar_to_json(self) -> Value {
        let number = match self.scalar() {
            Scalar::Null => return Value::Null,
            Scalar::Bool(flag) => return flag.into(),
            Scalar::Integer(number) => serde_json::Number::from_i128(number),
            Scalar::Float(number) => serde_json::Number::from_f64(number),
            Scalar::Text(_) => None,
        };
        number.map_or_else(|| self.text().into(), Value::Number)
    }
}

struct Converter<'a> {
    file: &'a Path,
    scalar: &'a mut dyn FnMut(Node) -> Result<Value>,
}

impl Converter<'_> {
    fn convert(&mut self, written: Node, depth: usize) -> Result<Value> {
        if depth > DEPTH {
            let problem = &format!("the data nests deeper than the limit of {DEPTH}");
            return Err(self.error(written, problem));
        }
        let node = written.resolved();
        match node.kind() {
            Kind::Sequence => node
                .children()
                .map(|item| self.convert(item, depth + 1))
                .collect(),
            Kind::Mapping => {
                let mut table = Map::new();
                for (key, value) in node.entries_with_inherited() {
                    let name = key.resolved();
                    if name.kind() != Kind::Scalar {
                        return Err(self
                            .error(key, "a key here is a list or a table, not text")
                            .hint("put a text that starts with `{` or `[` in quotes"));
                    }
                    table.insert(name.text().to_owned(), self.convert(value, depth + 1)?);
                }
                Ok(Value::Object(table))
            }
            _ => (self.scalar)(node),
        }
    }

    fn error(&self, node: Node, problem: &str) -> Error {
        Error::failed(problem).at(Place::span(self.file, node.source(), node.span()))
    }
}
