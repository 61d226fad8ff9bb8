//! Makes the values of a YAML text, as PyYAML's `safe_load` does.

use std::collections::HashMap;
use std::path::Path;

use super::scalar::resolve;
use crate::data::yaml::{self, Dialect, Kind, Node};
use crate::engine::jinja::value::{Dict, Entries, Value};
use crate::error::{Error, Result};

/// Gives the value of a scalar with a tag of its own, from the tag (`!include`) and the text.
type Tags<'a> = &'a mut dyn FnMut(&str, &str) -> Result<Value>;

/// The one document of `text`, or `None` if it has none. Errors name `file`.
pub fn load(text: &str, file: Option<&Path>) -> Result<Value> {
    let mut documents = load_all(text, file)?;
    match documents.len() {
        0 | 1 => Ok(documents.pop().into()),
        count => Err(Error::failed(format!(
            "expected one YAML document, found {count}"
        ))),
    }
}

pub fn load_all(text: &str, file: Option<&Path>) -> Result<Vec<Value>> {
    let loaded = load_all_with_tags(text, file.unwrap_or(Path::new("")), &mut |tag, _| {
        Err(unknown_tag(tag))
    });
    loaded.map_err(|error| {
        if file.is_some() {
            error
        } else {
            error.without_place()
        }
    })
}

pub fn load_all_with_tags(text: &str, file: &Path, tags: Tags) -> Result<Vec<Value>> {
    let mut loader = Loader {
        file,
        tags,
        aliased: HashMap::new(),
    };
    let documents = yaml::parse_as(Dialect::PyYaml, text, file)?;
    let values = documents.iter().map(|document| {
        document.check_aliases(file)?;
        loader.value(document.root())
    });
    values.collect()
}

fn unknown_tag(tag: &str) -> Error {
    Error::failed(format!("unknown YAML tag `{tag}`"))
}

struct Loader<'a> {
    file: &'a Path,
    tags: Tags<'a>,
    /// By node. As in Python, an alias is the same object as its anchor.
    aliased: HashMap<usize, Value>,
}

impl Loader<'_> {
    fn value(&mut self, node: Node) -> Result<Value> {
        let value = match node.kind() {
            _ if matches!(node.standard_tag(), Some("omap" | "pairs" | "set")) => {
                Err(unknown_tag(node.tag().unwrap_or_default()))
            }
            Kind::Alias => return Ok(self.aliased.get(&node.resolved().id()).cloned().into()),
            Kind::Scalar => self.scalar(node),
            Kind::Mapping => self.mapping(node),
            Kind::Sequence => {
                let items: Result<Vec<_>> = node.children().map(|item| self.value(item)).collect();
                items.map(Value::list)
            }
        };
        let value = value.map_err(|error| error.at(node.place(self.file)))?;
        if node.is_aliased() {
            self.aliased.insert(node.id(), value.clone());
        }
        Ok(value)
    }

    fn scalar(&mut self, node: Node) -> Result<Value> {
        let text = node.text();
        let resolved = || resolve(text).unwrap_or_else(|| text.into());
        match (node.tag(), node.standard_tag()) {
            (None, _) if node.is_bare() => Ok(resolved()),
            (None, _) | (_, Some("str" | "merge")) => Ok(text.into()),
            (_, Some("float")) => resolved().expect_float().map(Value::Float),
            (Some("!"), _) | (_, Some("int" | "bool" | "null")) => Ok(resolved()),
            (Some(tag), Some(_)) => Err(unknown_tag(tag)),
            (Some(tag), None) => (self.tags)(tag, text),
        }
    }

    fn mapping(&mut self, node: Node) -> Result<Value> {
        let (mut merged, mut own) = (Entries::new(), Entries::new());
        for (key, value) in node.entries() {
            let (name, value) = (self.value(key)?, self.value(value)?);
            if !key.is_merge_key() {
                let name = name
                    .as_key()
                    .map_err(|error| error.at(key.place(self.file)))?;
                own.insert(name.clone(), value);
                continue;
            }
            let sources = match value {
                Value::Seq(sources) => sources.get().to_vec(),
                single => vec![single],
            };
            for source in sources.iter().rev() {
                match source {
                    Value::Dict(dict) => merged.extend((*dict.get()).clone()),
                    other => {
                        return Err(other.is_not("a mapping to merge").at(key.place(self.file)));
                    }
                }
            }
        }
        merged.extend(own);
        Ok(Value::Dict(Dict::new(merged, false)))
    }
}
