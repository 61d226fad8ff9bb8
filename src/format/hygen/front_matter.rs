//! Splits a template into its front matter and its body.

use std::ops::Range;
use std::path::Path;

use indexmap::IndexMap;
use serde_json::{Value, json};

use crate::data::yaml::{self, Kind, Node};
use crate::error::{Error, Place, Result};
use crate::script::minimist;

/// The key of the object that stands for `!!js/regexp /…/`.
pub const REGEXP: &str = "!!js/regexp";

pub struct Attribute {
    pub value: Value,
    /// The bytes of its key in the file.
    pub span: Range<usize>,
}

#[derive(Default)]
pub struct Document {
    pub attributes: IndexMap<String, Attribute>,
    /// Where the YAML and its fences lie in the file. The rest is the body.
    pub block: Range<usize>,
}

impl Document {
    pub fn body(&self, text: &str) -> String {
        [&text[..self.block.start], &text[self.block.end..]].concat()
    }
}

pub fn parse(text: &str, file: &Path) -> Result<Document> {
    let Some((block, yaml)) = locate(text) else {
        return Ok(Document::default());
    };
    let source = &text[yaml.clone()];
    let start = yaml.end - source.trim_start().len();
    let attributes = attributes(source.trim(), start, file).map_err(|error| {
        let place = error.place.clone().unwrap_or_else(|| Place::file(file));
        let line = place.line + text[..start].matches('\n').count();
        error
            .context("in the front matter")
            .moved_to(Place { line, ..place })
    })?;
    Ok(Document { attributes, block })
}

const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// The whole block and the YAML within it. Blank lines after the closing fence are part of the
/// block, and a first line that merely holds a fence lets the block start further down.
fn locate(text: &str) -> Option<(Range<usize>, Range<usize>)> {
    const FENCES: [&str; 2] = ["---", "= yaml ="];
    let first = text.lines().next()?;
    if !FENCES.iter().any(|fence| first.contains(fence)) {
        return None;
    }
    let mut lines = text.split_inclusive(LINE_ENDS).scan(0, |at, line| {
        *at += line.len();
        Some((*at - line.len(), line.trim_end_matches(LINE_ENDS)))
    });
    let (start, opening) = lines.find(|(_, line)| FENCES.contains(&without_mark(line)))?;
    let closes = |line: &str| [without_mark(opening), "..."].contains(&line.trim_end());
    let (closing, _) = lines.find(|(_, line)| closes(line))?;
    let after = text[closing..].trim_start_matches(|c| !LINE_ENDS.contains(&c));
    let blank = &after[..after.len() - after.trim_start().len()];
    let swallowed = match blank.rfind(LINE_ENDS) {
        Some(at) if blank != after => at + usize::from(blank[at..].starts_with('\n')),
        _ => blank.len(),
    };
    let end = text.len() - after.len() + swallowed;
    Some((start..end, start + opening.len()..closing))
}

fn without_mark(line: &str) -> &str {
    line.strip_prefix('\u{feff}').unwrap_or(line)
}

/// `source` lies at `start` in the file. Anything but a mapping has no attributes.
fn attributes(source: &str, start: usize, file: &Path) -> Result<IndexMap<String, Attribute>> {
    let documents = yaml::parse(source, file)?;
    let root = documents.first().map(yaml::Document::root);
    let Some(root) = root.filter(|root| root.kind() == Kind::Mapping) else {
        return Ok(IndexMap::new());
    };
    let mut values = yaml::to_json(root, file, &|node| scalar(node, file))?;
    let attribute = |(key, _): (Node, Node)| {
        let (name, span) = (key.resolved().text(), key.span());
        let (value, span) = (values[name].take(), start + span.start..start + span.end);
        (name.to_owned(), Attribute { value, span })
    };
    Ok(root
        .entries_with_inherited()
        .into_iter()
        .map(attribute)
        .collect())
}

fn scalar(node: Node, file: &Path) -> Result<Value> {
    let text = node.text();
    Ok(match node.standard_tag().or(node.tag()) {
        None if node.is_bare() => plain(text),
        None | Some("str") => text.into(),
        Some("js/regexp") => json!({ REGEXP: text }),
        Some("js/undefined") => Value::Null,
        Some("bool" | "int" | "float" | "null") => plain(text),
        Some(tag) => {
            return Err(
                Error::failed(format!("the tag `{tag}` is not supported")).at(node.place(file))
            );
        }
    })
}

/// The type of a scalar without quotes, in hygen's YAML: `yes` is text and `010` is eight.
fn plain(text: &str) -> Value {
    let octal = || i64::from_str_radix(text.strip_prefix('0')?, 8).ok();
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "true" | "True" | "TRUE" => true.into(),
        "false" | "False" | "FALSE" => false.into(),
        _ if text.starts_with('0') && text.bytes().all(|b| b.is_ascii_digit()) && text != "0" => {
            octal().map_or_else(|| text.into(), Value::from)
        }
        _ => minimist::number(text).unwrap_or_else(|| text.into()),
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::parse;

    #[test]
    fn blank_lines_after_the_fence_are_no_part_of_the_body() {
        let text = "\u{feff}---\r\nto: a\r\nforce: true\r\n--- \r\n\r\n  x\r\n";
        let document = parse(text, Path::new("t")).unwrap();
        assert_eq!(document.body(text), "  x\r\n");
        assert_eq!(document.attributes["force"].value, true);
        assert_eq!(&text[document.attributes["force"].span.clone()], "force");
    }
}
