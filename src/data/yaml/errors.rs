//! What is wrong with a YAML file, in its author's words.

use std::collections::HashMap;
use std::mem::discriminant;
use std::path::Path;

use granit_parser::{ErrorKind, ScanError};

use super::tree::{Document, Kind, Style};
use crate::error::{Error, Place, Result};

const CHECK_INDENTATION: &str = "check its indentation, and the quotes on the line above";
const QUOTE_IT: &str = "if it is part of a text, put the text in quotes";

pub fn explain(error: &ScanError, text: &str, file: &Path) -> Error {
    let (problem, hint) = match error.kind() {
        ErrorKind::ExpectedBlockMappingKey
        | ErrorKind::ExpectedBlockSequenceEntry
        | ErrorKind::ExpectedDocumentStart
        | ErrorKind::InvalidIndentation => (
            "this does not fit with the lines above".to_owned(),
            Some(CHECK_INDENTATION),
        ),
        ErrorKind::SimpleKeyExpected | ErrorKind::InvalidSimpleKey => (
            "a key has no `:` after it".to_owned(),
            Some("write `key: value`, with a space after the colon"),
        ),
        ErrorKind::MappingKeyNotAllowed
        | ErrorKind::MappingValueNotAllowed
        | ErrorKind::InvalidColonPlacement => (
            "a key cannot start here".to_owned(),
            Some("check the indentation, and put a text that holds `: ` in quotes"),
        ),
        ErrorKind::TabNotAllowed
        | ErrorKind::TabInBlockIndentation
        | ErrorKind::TabInIndentation
        | ErrorKind::TabInPlainScalar
        | ErrorKind::TabAtBlockScalarStart => (
            "a tab is used to indent".to_owned(),
            Some("indent with spaces"),
        ),
        ErrorKind::UnknownAnchor => (
            "this alias has no anchor above it".to_owned(),
            Some("put a text that starts with `*` in quotes"),
        ),
        ErrorKind::UnexpectedCharacter { character, .. } => (
            format!("`{}` cannot stand here", character.escape_debug()),
            Some(QUOTE_IT),
        ),
        ErrorKind::ExpectedNodeContent => ("a value is missing".to_owned(), None),
        ErrorKind::ExpectedFlowMappingSeparator => ("a `,` or `}` is missing".to_owned(), None),
        ErrorKind::ExpectedFlowSequenceSeparator => ("a `,` or `]` is missing".to_owned(), None),
        ErrorKind::InvalidTrailingSingleQuotedScalar
        | ErrorKind::InvalidTrailingDoubleQuotedScalar => (
            "the text goes on after its closing quote".to_owned(),
            Some("put all of it in one pair of quotes"),
        ),
        ErrorKind::UnknownQuotedScalarEscape | ErrorKind::InvalidQuotedScalarHexEscape => (
            "a backslash in double quotes starts no known escape".to_owned(),
            Some("use single quotes, or write `\\\\`"),
        ),
        ErrorKind::RecursionLimitExceeded => {
            ("it is nested more than 255 levels deep".to_owned(), None)
        }
        _ => (error.info(), None),
    };
    let at = error.marker();
    let error = Error::failed(format!("invalid YAML: {problem}")).at(Place::line(
        file,
        text,
        at.line(),
        at.col() + 1,
    ));
    hint.into_iter().fold(error, Error::hint)
}

/// Programs disagree on which of two equal keys counts. `1` and `"1"` are different keys.
pub fn refuse_repeated_keys(document: &Document, file: &Path) -> Result<()> {
    let nodes = document.root().subtree();
    for mapping in nodes.filter(|node| node.kind() == Kind::Mapping) {
        let mut seen = HashMap::new();
        for (key, _) in mapping.entries() {
            if key.kind() != Kind::Scalar || key.style() == Style::Omitted || key.is_merge_key() {
                continue;
            }
            let identity = (key.text(), key.tag(), discriminant(&key.scalar()));
            if let Some(first) = seen.insert(identity, key) {
                let line = first.place(file).line;
                return Err(
                    Error::failed(format!("the key `{}` is given twice", key.text()))
                        .at(key.place(file))
                        .hint(format!("the first is on line {line}; remove one of them")),
                );
            }
        }
    }
    Ok(())
}
