//! A node as JSON data, with its aliases and `<<` written out.

use std::path::Path;

use serde_json::Value;

use super::scalar::Scalar;
use super::tree::{Kind, Node};
use crate::error::{Error, Result};

const DEPTH: usize = 256;

type ScalarToJson<'a> = &'a dyn Fn(Node) -> Result<Value>;

/// `scalar` gives the value of each scalar that is not a key; [`Node::scalar_to_json`] is the
/// usual choice. A key is its text.
pub fn to_json(node: Node, file: &Path, scalar: ScalarToJson) -> Result<Value> {
    node.document().check_aliases(file)?;
    convert(node, 0, file, scalar)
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

fn convert(written: Node, depth: usize, file: &Path, scalar: ScalarToJson) -> Result<Value> {
    let node = written.resolved();
    match node.kind() {
        _ if depth > DEPTH => {
            let problem = format!("the data nests deeper than the limit of {DEPTH}");
            Err(Error::failed(problem).at(written.place(file)))
        }
        Kind::Sequence => node
            .children()
            .map(|item| convert(item, depth + 1, file, scalar))
            .collect(),
        Kind::Mapping => {
            let entries = node.entries_with_inherited().into_iter();
            entries
                .map(|(key, value)| match key.resolved() {
                    name if name.kind() == Kind::Scalar => {
                        Ok((name.text(), convert(value, depth + 1, file, scalar)?))
                    }
                    _ => Err(Error::failed("a key here is a list or a table, not text")
                        .at(key.place(file))
                        .hint("put a text that starts with `{` or `[` in quotes")),
                })
                .collect()
        }
        _ => scalar(node),
    }
}
