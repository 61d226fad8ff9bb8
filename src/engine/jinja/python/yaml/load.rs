//! Reads YAML as PyYAML's `safe_load` does.

use std::collections::HashMap;
use std::path::Path;

use granit_parser::{Event, Parser, ScalarStyle, StrInput, Tag};

use super::scalar::resolve;
use crate::engine::jinja::budget;
use crate::engine::jinja::value::{Dict, Entries, Value};
use crate::error::{Error, Place, Result};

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
    load_all_with_tags(text, file, &mut |tag, _| Err(unknown_tag(tag)))
}

pub fn load_all_with_tags(text: &str, file: Option<&Path>, tags: Tags) -> Result<Vec<Value>> {
    let name = file.unwrap_or(Path::new("the YAML text"));
    for document in crate::text::yaml::parse(text, name).unwrap_or_default() {
        document.check_aliases(name)?;
    }
    let mut loader = Loader {
        events: Parser::new_from_str(text),
        anchors: HashMap::new(),
        tags,
        position: (1, 0),
    };
    let documents: Result<_> = std::iter::from_fn(|| loader.node(0).transpose()).collect();
    let (line, column) = loader.position;
    documents.map_err(|error| match file {
        Some(file) => error.at(Place::line(file, text, line, column + 1)),
        None => error,
    })
}

fn unknown_tag(tag: &str) -> Error {
    Error::failed(format!("unknown YAML tag `{tag}`"))
}

struct Loader<'a, 'b> {
    events: Parser<'a, StrInput<'a>>,
    anchors: HashMap<usize, Value>,
    tags: Tags<'b>,
    /// The line and column of the last event.
    position: (usize, usize),
}

impl Loader<'_, '_> {
    /// The next value, or `None` at the end of a collection or of the text.
    fn node(&mut self, depth: usize) -> Result<Option<Value>> {
        budget::check_depth(depth)?;
        let (value, anchor) = loop {
            let event = match self.events.next_event() {
                None => return Ok(None),
                Some(Ok((event, span))) => {
                    self.position = (span.start.line(), span.start.col());
                    event
                }
                Some(Err(error)) => {
                    self.position = (error.marker().line(), error.marker().col());
                    return Err(Error::failed(format!("invalid YAML: {}", error.info())));
                }
            };
            match event {
                Event::Scalar {
                    value,
                    style,
                    anchor_id,
                    tag,
                    ..
                } => {
                    let is_plain = matches!(style, ScalarStyle::Plain { .. });
                    break (self.scalar(&value, is_plain, tag.as_deref())?, anchor_id);
                }
                Event::SequenceStart { anchor_id, .. } => {
                    let items: Result<Vec<_>> =
                        std::iter::from_fn(|| self.node(depth + 1).transpose()).collect();
                    break (Value::list(items?), anchor_id);
                }
                Event::MappingStart { anchor_id, .. } => {
                    break (self.mapping(depth + 1)?, anchor_id);
                }
                Event::Alias { anchor_id, .. } => {
                    let circular = || Error::failed("the YAML alias is inside its own anchor");
                    return self
                        .anchors
                        .get(&anchor_id)
                        .cloned()
                        .ok_or_else(circular)
                        .map(Some);
                }
                Event::SequenceEnd { .. } | Event::MappingEnd { .. } | Event::StreamEnd { .. } => {
                    return Ok(None);
                }
                _ => {}
            }
        };
        if anchor != 0 {
            self.anchors.insert(anchor, value.clone());
        }
        Ok(Some(value))
    }

    fn scalar(&mut self, text: &str, is_plain: bool, tag: Option<&Tag>) -> Result<Value> {
        let resolved = || resolve(text).unwrap_or_else(|| text.into());
        let Some(tag) = tag else {
            return Ok(if is_plain { resolved() } else { text.into() });
        };
        match tag.core_suffix() {
            Some("str") => Ok(text.into()),
            Some("float") => resolved().expect_float().map(Value::Float),
            Some("int" | "bool" | "null") => Ok(resolved()),
            Some(_) => Err(unknown_tag(&tag.original())),
            None => (self.tags)(&tag.original(), text),
        }
    }

    fn mapping(&mut self, depth: usize) -> Result<Value> {
        let (mut merged, mut own) = (Entries::new(), Entries::new());
        while let Some(key) = self.node(depth)? {
            let value = Value::from(self.node(depth)?);
            if key.as_str() != Some("<<") {
                own.insert(key.as_key()?.clone(), value);
                continue;
            }
            let sources = match value {
                Value::Seq(sources) => sources.get().to_vec(),
                single => vec![single],
            };
            for source in sources.iter().rev() {
                match source {
                    Value::Dict(dict) => merged.extend((*dict.get()).clone()),
                    other => return Err(other.is_not("a mapping to merge")),
                }
            }
        }
        merged.extend(own);
        Ok(Value::Dict(Dict::new(merged, false)))
    }
}
