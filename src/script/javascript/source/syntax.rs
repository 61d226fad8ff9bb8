//! Parses JavaScript and TypeScript, and places their syntax errors.

use std::path::Path;

use oxc::allocator::Allocator;
use oxc::ast::ast::Program;
use oxc::diagnostics::Diagnostics;
use oxc::parser::{ParseOptions, Parser};
use oxc::span::SourceType;

use crate::error::{Error, Place, Result};

/// The offset of a line counted from 0.
pub fn line_start(text: &str, line: usize) -> usize {
    text.split_inclusive('\n').take(line).map(str::len).sum()
}

pub fn parse<'a>(
    allocator: &'a Allocator,
    text: &'a str,
    file: &Path,
    kind: SourceType,
) -> Result<Program<'a>> {
    let options = ParseOptions {
        allow_return_outside_function: true,
        ..ParseOptions::default()
    };
    let parsed = Parser::new(allocator, text, kind)
        .with_options(options)
        .parse();
    check(&parsed.diagnostics, text, file)?;
    Ok(parsed.program)
}

/// Fails with the first error among `diagnostics`.
pub fn check(diagnostics: &Diagnostics, text: &str, file: &Path) -> Result<()> {
    let Some(first) = diagnostics.errors().next() else {
        return Ok(());
    };
    let mut error = Error::failed(format!("SyntaxError: {}", first.message));
    if let Some(help) = &first.help {
        error = error.hint(help.to_string());
    }
    Err(error.at(first.labels.first().map_or_else(
        || Place::file(file),
        |label| {
            let start = label.offset() as usize;
            Place::span(file, text, start..start + label.len() as usize)
        },
    )))
}
