//! The line breaks that only YAML 1.1 has: NEL, and the line and paragraph separators.
//!
//! The parser knows YAML 1.2, so it is given ordinary line breaks of the same length. NEL means just
//! that. A separator stays in a scalar's value, so those values are made again from the original.

use std::path::Path;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::parse::{Dialect, parse_as};
use super::tree::{Document, Kind, Stored, Style};
use crate::error::{Error, Place, Result};

const SEPARATORS: [char; 2] = ['\u{2028}', '\u{2029}'];

pub fn are_in(text: &str) -> bool {
    text.contains(|c| c == '\u{85}' || SEPARATORS.contains(&c))
}

pub fn parse(text: &str, file: &Path) -> Result<Vec<Document<'static>>> {
    let original = text.replace('\u{85}', "\r\n");
    let source = original.replace(SEPARATORS, "  \n");
    let restore = |node: Stored| {
        let written = original.get(node.span.clone());
        let is_changed = node.kind == Kind::Scalar && written != source.get(node.span.clone());
        let text = match written {
            _ if !is_changed => node.text.into_owned(),
            Some(written) if node.style != Style::Block => value(written, node.style, file)?,
            _ => {
                let error = Error::failed("this block of text holds U+2028 or U+2029");
                return Err(error
                    .at(Place::span(file, &source, node.span))
                    .hint(r"use an ordinary line break, or write `\L` or `\P` in double quotes"));
            }
        };
        Ok(Stored {
            text: text.into(),
            ..node
        })
    };
    let documents = parse_as(Dialect::PyYaml, &source, file)?.into_iter();
    documents
        .map(|document| {
            let nodes = document
                .nodes
                .into_iter()
                .map(restore)
                .collect::<Result<_>>()?;
            Ok(Document {
                source: document.source,
                nodes,
            })
        })
        .collect()
}

/// The value of a scalar that is not a block.
fn value(written: &str, style: Style, file: &Path) -> Result<String> {
    static BREAKS: LazyLock<Regex> = LazyLock::new(|| {
        let breaks = r"[\n\u2028\u2029][ \t\n\u2028\u2029]*";
        Regex::new(&format!(r"\\{breaks}|\\.|[ \t]*{breaks}")).expect("the pattern is valid")
    });
    // In double quotes, every scalar follows the same rules.
    let escaped = |text: &str| text.replace('\\', r"\\").replace('"', "\\\"");
    let quoted = match style {
        Style::DoubleQuoted => written.to_owned(),
        Style::SingleQuoted => format!(
            "\"{}\"",
            escaped(&written[1..written.len() - 1].replace("''", "'"))
        ),
        _ => format!("\"{}\"", escaped(written)),
    };
    let quoted = quoted.replace("\r\n", "\n").replace('\r', "\n");
    let one_line = BREAKS.replace_all(&quoted, |found: &Captures| {
        let breaks = String::from_iter(found[0].chars().filter_map(|c| match c {
            '\n' => Some(r"\n"),
            '\u{2028}' => Some(r"\L"),
            '\u{2029}' => Some(r"\P"),
            _ => None,
        }));
        match breaks.as_str() {
            "" => found[0].to_owned(),
            _ if found[0].starts_with('\\') => breaks[2..].to_owned(),
            r"\n" => " ".to_owned(),
            _ => breaks.strip_prefix(r"\n").unwrap_or(&breaks).to_owned(),
        }
    });
    let documents = parse_as(Dialect::PyYaml, &one_line, file)?;
    Ok(documents
        .iter()
        .map(|document| document.root().text())
        .collect())
}
