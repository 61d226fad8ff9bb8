//! Walks minijinja's syntax tree with Python's values and Jinja2's rules of scope.

mod calls;
mod expressions;
mod loops;
mod state;
mod statements;
mod templates;

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use minijinja::syntax::SyntaxConfig;
use state::Interpreter;
pub use state::Yield;
use typed_arena::Arena;

use super::context::Context;
use super::runtime::Runtime;
use super::syntax::Prepared;
use crate::error::Result;

pub(super) fn render(
    source: &Prepared,
    syntax: &SyntaxConfig,
    runtime: &Runtime,
    context: &Context,
) -> Result<(String, Option<Yield>)> {
    let sources = Arena::default();
    let templates = Arena::default();
    let mut interpreter = Interpreter {
        runtime,
        syntax,
        context,
        sources: &sources,
        templates: &templates,
        loaded: HashMap::new(),
        closures: Vec::new(),
        identity: Arc::new(()),
        depth: 0,
        yielded: None,
    };
    let mut out = String::new();
    let template = templates.alloc(source.parse(syntax)?);
    interpreter.render(template, Rc::default(), true, &mut out)?;
    Ok((out, interpreter.yielded))
}
