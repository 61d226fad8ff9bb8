//! Parses a template into a tree, as handlebars.js does.
//!
//! `scan` finds the tags, `token` splits one into words, `grammar` has the `handlebars` crate parse
//! those, and `tree` pairs the tags into blocks. The crate is given one tag at a time, because:
//!
//! - it knows only `{{` and `}}`, and a pattern may choose other delimiters;
//! - it has no `{{^name}}` or `{{#pkg.files}}`, and at most two block parameters;
//! - it trims white space around `else` chains and partials differently from handlebars.js;
//! - its parser looks at each character of literal text, which is most of a template.

mod grammar;
mod scan;
mod token;
mod tree;
mod whitespace;

use std::ops::Range;
use std::path::{self, PathBuf};
use std::sync::Arc;

use crate::error::{Error, Place, Result};
use crate::resources::limits;

use grammar::Form;

pub use whitespace::is_space;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Delimiters {
    pub open: String,
    pub close: String,
}

impl Default for Delimiters {
    fn default() -> Self {
        Self {
            open: "{{".into(),
            close: "}}".into(),
        }
    }
}

/// A template's text, and the file that its errors name.
#[derive(Clone, Copy)]
pub struct SourceText<'a> {
    pub text: &'a str,
    pub file: &'a path::Path,
}

impl SourceText<'_> {
    fn error(self, message: impl Into<String>, span: Range<usize>) -> Error {
        Error::failed(message).at(Place::span(self.file, self.text, span))
    }
}

/// An owned [`SourceText`]. The spans in a tree are offsets into its text.
#[derive(Debug)]
pub struct OwnedSourceText {
    pub text: String,
    pub file: PathBuf,
}

impl OwnedSourceText {
    fn new(source: SourceText) -> Result<Arc<Self>> {
        limits::check_text_size(source.text.len() as u64)
            .map_err(|error| error.at(Place::file(source.file)))?;
        Ok(Arc::new(Self {
            text: source.text.to_owned(),
            file: source.file.to_owned(),
        }))
    }
}

/// A whole template, or one part of a block.
#[derive(Debug)]
pub struct Program {
    pub origin: Arc<OwnedSourceText>,
    pub nodes: Vec<Node>,
    /// The names in `as |item index|`.
    pub parameters: Vec<String>,
    /// The partials that `{{#*inline}}` defines here.
    pub inlines: Vec<(String, Arc<Program>)>,
}

#[derive(Debug)]
pub enum Node {
    Text(Range<usize>),
    Print {
        tag: Tag,
        escaped: bool,
    },
    Block(Arc<Block>),
    Partial(Box<Partial>),
    /// Prints nothing. It is kept because a `~` does not trim past it.
    Comment,
}

/// Tags with the same text share one [`Call`], whose spans are relative to the offset `at`.
#[derive(Clone, Debug)]
pub struct Tag {
    pub call: Arc<Call>,
    pub at: usize,
}

/// `{{#a}} {{else b}} {{else}} {{/a}}`. A list, not nested blocks, so that a long chain cannot
/// overflow the stack.
#[derive(Debug)]
pub struct Block {
    pub branches: Vec<(Tag, Arc<Program>)>,
    pub otherwise: Option<Arc<Program>>,
}

#[derive(Debug)]
pub struct Partial {
    /// The first argument is the name, and a second the context.
    pub tag: Tag,
    pub indent: Range<usize>,
    /// The content between `{{#> name}}` and `{{/name}}`.
    pub block: Option<Arc<Program>>,
}

/// A variable, or a helper with its arguments.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub head: Path,
    pub arguments: Vec<Expression>,
    pub hash: Vec<(String, Expression)>,
}

impl Call {
    /// Whether it is only a name, with no arguments.
    pub fn is_bare(&self) -> bool {
        self.arguments.is_empty() && self.hash.is_empty()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    Path(Path),
    Literal(Literal),
    Call(Box<Call>),
}

impl Expression {
    /// A path or a literal taken as a name, as in `{{> forms/input}}`.
    pub fn as_name(&self) -> Option<String> {
        Some(match self {
            Self::Path(path) => path.name.clone(),
            Self::Literal(Literal::Text(text)) => text.clone(),
            Self::Literal(Literal::Number(number)) => number.to_string(),
            Self::Literal(Literal::Bool(flag)) => flag.to_string(),
            Self::Literal(Literal::Null) => "null".into(),
            Self::Literal(Literal::Undefined) => "undefined".into(),
            Self::Call(_) => return None,
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Text(String),
    Number(f64),
    Bool(bool),
    Null,
    Undefined,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    /// The path as written, without square brackets.
    pub name: String,
    pub parts: Vec<String>,
    /// How many `../` it starts with.
    pub up: usize,
    /// Starts with `@`.
    pub data: bool,
    /// Starts with `this`, `.` or `..`, so it is neither a helper nor a block's parameter.
    pub scoped: bool,
    pub span: Range<usize>,
}

impl Path {
    /// The name, if the path is a single word and so could name a helper.
    pub fn word(&self) -> Option<&str> {
        match self.parts.as_slice() {
            [word] if !self.scoped && !self.data => Some(word),
            _ => None,
        }
    }
}

/// Whether a block tag or a comment that is alone on its line is removed with that line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StandaloneTags {
    RemoveLine,
    KeepLine,
}

pub fn parse(
    source: SourceText,
    delimiters: &Delimiters,
    standalone: StandaloneTags,
) -> Result<Arc<Program>> {
    let mut builder = tree::TreeBuilder::new(OwnedSourceText::new(source)?, source, standalone);
    scan::Scanner::new(source, delimiters).run(&mut |segment| builder.add(segment))?;
    builder.finish()
}

/// Parses an expression that has no braces into a program of one tag.
pub fn parse_expression(source: SourceText) -> Result<Arc<Program>> {
    let origin = OwnedSourceText::new(source)?;
    let mut tokens = Vec::new();
    token::tokenize(source, 0, None, &mut tokens)?;
    let wrapped = tokens.first().is_some_and(|token| token.is('('));
    let form = match wrapped {
        true => Form::ArgumentsOnly,
        false => Form::NameFirst,
    };
    let whole = 0..source.text.len();
    let mut call = grammar::parse_call(source, whole.clone(), &tokens, form)?;
    if wrapped {
        call = match (call.arguments.as_slice(), call.hash.as_slice()) {
            ([Expression::Call(inner)], []) => Arc::new(Call::clone(inner)),
            _ => return Err(source.error("expected a helper's name first", whole)),
        };
    }
    let tag = Tag { call, at: 0 };
    Ok(Arc::new(Program {
        origin,
        nodes: vec![Node::Print { tag, escaped: true }],
        parameters: Vec::new(),
        inlines: Vec::new(),
    }))
}
