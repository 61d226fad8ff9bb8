//! Renders a parsed template. A [`Dialect`] supplies the values, variables and helpers.

mod control;
mod partial;
mod scope;

use std::ops::Range;
use std::sync::Arc;

use super::syntax::{Block, Call, Expression, Literal, Node, OwnedSourceText, Program};
use crate::error::{Error, Place};
use crate::resources::{budget, limits};

pub use control::Control;
pub use partial::ResolvedPartial;
pub use scope::{Bindings, Scope};

/// The deepest nesting of blocks and partials, counted together across files.
const MAX_DEPTH: usize = 4 * limits::NESTING;

pub type DialectResult<T, D> = Result<T, <D as Dialect>::Error>;

pub trait Dialect: Sized {
    type Value: Clone;
    type Error: From<Error>;

    fn print(
        &self,
        call: &Call,
        escaped: bool,
        site: Site<Self>,
        out: &mut String,
    ) -> DialectResult<(), Self>;
    /// Renders one branch of a block. Returns false if the next `else` should be tried.
    fn branch(
        &self,
        branch: Branch,
        site: Site<Self>,
        out: &mut String,
    ) -> DialectResult<bool, Self>;
    fn argument(
        &self,
        expression: &Expression,
        site: Site<Self>,
    ) -> DialectResult<Self::Value, Self>;
    /// Finds the partial called `name`, which would run in `scope`.
    fn partial(
        &self,
        name: &Self::Value,
        scope: &Scope<Self::Value>,
    ) -> DialectResult<ResolvedPartial, Self>;
    fn partial_rules(&self) -> PartialRules;

    fn literal(&self, literal: &Literal) -> DialectResult<Self::Value, Self>;
    fn text(&self, value: &Self::Value) -> DialectResult<String, Self>;
    fn kind(&self, value: &Self::Value) -> ValueKind;
    fn same(&self, one: &Self::Value, other: &Self::Value) -> bool;
    /// The keys and values that `#each` visits.
    fn entries(&self, value: &Self::Value) -> DialectResult<Entries<Self::Value>, Self>;
    /// A new object with the fields of `base`, overridden by `fields`.
    fn extend(
        &self,
        base: &Self::Value,
        fields: Vec<(&str, Self::Value)>,
    ) -> DialectResult<Self::Value, Self>;
}

pub type Entries<V> = Vec<(V, V)>;

/// The kinds of value that blocks tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    /// Missing, null or false.
    NullOrFalse,
    True,
    Zero,
    /// Empty text, or not a number.
    Blank,
    EmptyList,
    List,
    Other,
}

impl ValueKind {
    pub fn is_truthy(self) -> bool {
        matches!(self, Self::True | Self::List | Self::Other)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct PartialRules {
    /// A partial that is alone on its line has all its lines indented like the tag.
    pub indent: bool,
    /// A partial sees the contexts around its tag.
    pub outer_contexts: bool,
    /// A partial that is given no context gets the current one.
    pub implicit_context: bool,
}

/// One of the branches of a block.
#[derive(Clone, Copy)]
pub struct Branch<'a> {
    pub block: &'a Arc<Block>,
    pub index: usize,
}

impl<'a> Branch<'a> {
    pub fn call(self) -> &'a Call {
        &self.block.branches[self.index].0.call
    }

    pub fn body(self) -> &'a Arc<Program> {
        &self.block.branches[self.index].1
    }
}

/// A tag being rendered: its position and its scope.
pub struct Site<'a, D: Dialect> {
    pub origin: &'a OwnedSourceText,
    pub at: usize,
    pub scope: &'a Scope<D::Value>,
}

impl<D: Dialect> Clone for Site<'_, D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D: Dialect> Copy for Site<'_, D> {}

impl<D: Dialect> Site<'_, D> {
    /// The file and line of `span`, which is relative to this tag.
    pub fn place(&self, span: &Range<usize>) -> Place {
        let span = self.at + span.start..self.at + span.end;
        Place::span(&self.origin.file, &self.origin.text, span)
    }
}

/// Renders `program` once, with `bindings` added to `scope`.
pub fn render<D: Dialect>(
    dialect: &D,
    program: &Arc<Program>,
    scope: &Scope<D::Value>,
    bindings: Bindings<D::Value>,
    out: &mut String,
) -> DialectResult<(), D> {
    let origin = &*program.origin;
    let scope = &scope.enter(dialect, program, bindings);
    check_limits(scope.depth, origin)?;
    for node in &program.nodes {
        let site = |at| Site { origin, at, scope };
        match node {
            Node::Text(span) => out.push_str(&origin.text[span.clone()]),
            Node::Print { tag, escaped } => {
                dialect.print(&tag.call, *escaped, site(tag.at), out)?
            }
            Node::Block(block) => render_from(dialect, Branch { block, index: 0 }, scope, out)?,
            Node::Partial(tag) => partial::render(dialect, tag, site(tag.tag.at), out)?,
            Node::Comment => {}
        }
        check_output(out.len(), origin)?;
    }
    Ok(())
}

/// Renders the first branch from `start` on whose condition is true, or else the block's `else` part.
pub fn render_from<D: Dialect>(
    dialect: &D,
    start: Branch,
    scope: &Scope<D::Value>,
    out: &mut String,
) -> DialectResult<(), D> {
    let block = start.block;
    for (index, (tag, body)) in block.branches.iter().enumerate().skip(start.index) {
        let (origin, at) = (&*body.origin, tag.at);
        if dialect.branch(Branch { block, index }, Site { origin, at, scope }, out)? {
            return Ok(());
        }
    }
    match &block.otherwise {
        Some(body) => render(dialect, body, scope, Bindings::default(), out),
        None => Ok(()),
    }
}

/// What `options.inverse` renders: all that follows `branch`, with `bindings` added to `scope`.
pub fn render_after<D: Dialect>(
    dialect: &D,
    branch: Branch,
    scope: &Scope<D::Value>,
    bindings: Bindings<D::Value>,
    out: &mut String,
) -> DialectResult<(), D> {
    let scope = scope.with(dialect, bindings);
    check_limits(scope.depth, &branch.body().origin)?;
    let index = branch.index + 1;
    render_from(dialect, Branch { index, ..branch }, &scope, out)
}

fn check_output(bytes: usize, origin: &OwnedSourceText) -> Result<(), Error> {
    limits::check_text_size(bytes as u64)
        .map_err(|error| error.context("cannot render").at(Place::file(&origin.file)))
}

fn check_limits(depth: usize, origin: &OwnedSourceText) -> Result<(), Error> {
    let checked = if depth > MAX_DEPTH {
        let message =
            format!("blocks and partials together nest deeper than the limit of {MAX_DEPTH}");
        Err(Error::failed(message).hint("look for partials that include each other"))
    } else {
        budget::check()
    };
    checked.map_err(|error| error.at(Place::file(&origin.file)))
}
