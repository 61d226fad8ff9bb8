//! TypeScript to JavaScript. Types are dropped, not checked.

use std::path::Path;

use oxc::allocator::Allocator;
use oxc::codegen::{Codegen, CodegenOptions};
use oxc::semantic::SemanticBuilder;
use oxc::span::SourceType;
use oxc::transformer::{TransformOptions, Transformer};

use super::syntax::{check, line_start, parse};
use crate::error::Result;

/// A line and a column, both counted from 0.
type Position = (usize, usize);

pub struct Stripped {
    pub code: String,
    /// Positions in the code, in order, each with its position in the text.
    map: Vec<(Position, Position)>,
}

pub fn strip<'a>(
    allocator: &'a Allocator,
    text: &'a str,
    file: &Path,
    mapped: bool,
) -> Result<Stripped> {
    let is_jsx = file.extension().is_some_and(|extension| extension == "tsx");
    let kind = SourceType::ts().with_jsx(is_jsx);
    let mut program = parse(allocator, text, file, kind.with_unambiguous(true))
        .or_else(|error| parse(allocator, text, file, kind.with_module(true)).map_err(|_| error))?;
    let semantic = SemanticBuilder::new().with_enum_eval(true).build(&program);
    let scoping = semantic.semantic.into_scoping();
    let transformed = Transformer::new(allocator, file, &TransformOptions::default())
        .build_with_scoping(scoping, &mut program);
    check(&transformed.diagnostics, text, file)?;
    let options = CodegenOptions {
        source_map_path: mapped.then(|| file.to_owned()),
        ..CodegenOptions::default()
    };
    let printed = Codegen::new().with_options(options).build(&program);
    let tokens = printed.map.iter().flat_map(|map| map.get_tokens());
    let map = tokens.map(|token| {
        let code = (token.get_dst_line() as usize, token.get_dst_col() as usize);
        (
            code,
            (token.get_src_line() as usize, token.get_src_col() as usize),
        )
    });
    Ok(Stripped {
        map: map.collect(),
        code: printed.code,
    })
}

impl Stripped {
    /// The offset in `text` of an offset in the code.
    pub fn origin(&self, text: &str, offset: usize) -> usize {
        let before = &self.code[..self.code.floor_char_boundary(offset)];
        let last_line = before.rsplit('\n').next().unwrap_or_default();
        let position = (
            before.matches('\n').count(),
            last_line.encode_utf16().count(),
        );
        let token = self.map.iter().rfind(|(code, _)| *code <= position);
        let (line, column) = token.or(self.map.first()).map_or((0, 0), |token| token.1);
        let start = line_start(text, line);
        let within = text[start..]
            .chars()
            .take_while(|c| *c != '\n')
            .take(column);
        start + within.map(char::len_utf8).sum::<usize>()
    }
}
