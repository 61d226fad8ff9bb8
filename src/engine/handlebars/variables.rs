//! Finds the variables that a template uses, so that a pattern with no prompts can ask for them.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;

use super::helpers::{self, Helper, Usage};
use super::syntax::{Block, Call, Expression, Node, OwnedSourceText, Partial, Path, Program};
use super::walk::Control;
use super::{CustomHelpers, Engine};
use crate::error::{Error, Place, Result};
use crate::resources::limits;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    pub shape: Shape,
    /// Every use has a fallback: a `default`, a helper of that name, or the item of a loop.
    pub optional: bool,
    /// Its first use, or the tag of the partial that holds it.
    pub span: Range<usize>,
}

/// How a variable is used. If it is used in two ways, the later variant wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// Only tested.
    Flag,
    Text,
    /// Looped over or joined.
    List,
}

#[derive(Default)]
pub struct Found {
    pub variables: Vec<Variable>,
    /// Whether it may read others too: through `this`, a script's helper or a computed partial.
    pub may_read_any: bool,
}

pub fn find(
    engine: &Engine,
    program: &Program,
    custom: Option<&dyn CustomHelpers>,
    usage: Usage,
) -> Result<Found> {
    let mut collector = Collector {
        engine,
        custom,
        found: IndexMap::new(),
        may_read_any: false,
        inlines: Vec::new(),
        visited: HashSet::new(),
    };
    let shape = if usage == Usage::Test {
        Shape::Flag
    } else {
        Shape::Text
    };
    collector.program(program, &Enclosing::default(), shape)?;
    Ok(Found {
        variables: collector.found.into_values().collect(),
        may_read_any: collector.may_read_any,
    })
}

struct Collector<'a> {
    engine: &'a Engine,
    custom: Option<&'a dyn CustomHelpers>,
    found: IndexMap<String, Variable>,
    may_read_any: bool,
    inlines: Vec<(String, Arc<Program>)>,
    /// Each partial is read once for each way that it is included.
    visited: HashSet<(String, usize, Vec<String>)>,
}

/// The effect of the blocks and partials that enclose a tag.
#[derive(Clone, Default)]
struct Enclosing {
    /// How many contexts lie between the tag and the answers.
    contexts: usize,
    /// Block parameters and the keys given to partials.
    bound: Vec<String>,
    /// The tag that led into a partial.
    included_at: Option<Range<usize>>,
    depth: usize,
}

#[derive(Clone, Copy)]
struct TagSite<'a> {
    origin: &'a OwnedSourceText,
    at: usize,
    enclosing: &'a Enclosing,
}

impl TagSite<'_> {
    fn span(self, path: &Path) -> Range<usize> {
        self.at + path.span.start..self.at + path.span.end
    }

    fn place(self, error: Error, call: &Call) -> Error {
        let OwnedSourceText { text, file } = self.origin;
        error.at(Place::span(file, text, self.span(&call.head)))
    }
}

impl Collector<'_> {
    fn program(&mut self, program: &Program, enclosing: &Enclosing, printed: Shape) -> Result<()> {
        let mut enclosing = enclosing.clone();
        enclosing.bound.extend_from_slice(&program.parameters);
        enclosing.depth += 1;
        self.inlines.extend_from_slice(&program.inlines);
        let (origin, enclosing) = (&*program.origin, &enclosing);
        for node in &program.nodes {
            let site = |at| TagSite {
                origin,
                at,
                enclosing,
            };
            match node {
                Node::Print { tag, .. } => self.call(&tag.call, printed, false, site(tag.at))?,
                Node::Block(block) => self.block(block, enclosing)?,
                Node::Partial(partial) => self.partial(partial, site(partial.tag.at))?,
                Node::Text(_) | Node::Comment => {}
            }
        }
        Ok(())
    }

    fn block(&mut self, block: &Block, enclosing: &Enclosing) -> Result<()> {
        for (tag, body) in &block.branches {
            let (call, origin, at) = (&*tag.call, &*body.origin, tag.at);
            let site = TagSite {
                origin,
                at,
                enclosing,
            };
            let name = call.head.word().unwrap_or_default();
            let mut inside = enclosing.clone();
            if self.is_custom(name) {
                self.call(call, Shape::Text, true, site)?;
                inside.contexts += 1;
            } else if let Some(control) = Control::named(name) {
                let subject = helpers::subject(call).map_err(|error| site.place(error, call))?;
                let shape = match control {
                    Control::Each => Shape::List,
                    Control::With => Shape::Text,
                    _ => Shape::Flag,
                };
                self.expression(subject, shape, false, site)?;
                inside.contexts += usize::from(shape != Shape::Flag);
            } else if !call.is_bare() {
                self.call(call, Shape::Flag, false, site)?;
            } else if !Helper::named(name).is_some_and(|helper| helper.works_bare(true)) {
                // A section is a loop if it prints its item, and otherwise most likely a test.
                let loops = uses_this(body);
                let shape = if loops { Shape::List } else { Shape::Flag };
                self.variable(&call.head, shape, false, site);
                inside.contexts += 1;
            }
            self.program(body, &inside, Shape::Text)?;
        }
        match &block.otherwise {
            Some(body) => self.program(body, enclosing, Shape::Text),
            None => Ok(()),
        }
    }

    fn partial(&mut self, partial: &Partial, site: TagSite) -> Result<()> {
        let call = &partial.tag.call;
        let name = call.arguments[0].as_name();
        self.may_read_any |= name.is_none();
        let arguments = call.arguments.iter().skip(usize::from(name.is_some()));
        for argument in arguments.chain(call.hash.iter().map(|(_, value)| value)) {
            self.expression(argument, Shape::Text, false, site)?;
        }
        let mut inside = site.enclosing.clone();
        inside.contexts = (inside.contexts + call.arguments.len() - 1).min(limits::NESTING);
        inside
            .bound
            .extend(call.hash.iter().map(|(key, _)| key.clone()));
        inside.bound.sort();
        inside.bound.dedup();
        if let Some(block) = &partial.block {
            self.program(block, &inside, Shape::Text)?;
        }
        let Some(name) = name.filter(|name| name != "@partial-block") else {
            return Ok(());
        };
        let inline = self.inlines.iter().rfind(|(known, _)| *known == name);
        let program = match inline.map(|(_, program)| Ok(program.clone())) {
            Some(program) => program,
            None => match self.engine.partial(&name) {
                Some(program) => program,
                None if partial.block.is_some() => return Ok(()),
                None => Err(site.place(self.engine.unknown_partial(&name), call)),
            },
        }?;
        inside.included_at.get_or_insert(site.span(&call.head));
        // Past these limits rendering fails anyway, with a better message.
        let within_limits = inside.depth < 2 * limits::NESTING && self.visited.len() < 10_000;
        let inclusion = (name, inside.contexts, inside.bound.clone());
        if within_limits && self.visited.insert(inclusion) {
            self.program(&program, &inside, Shape::Text)?;
        }
        Ok(())
    }

    fn call(&mut self, call: &Call, shape: Shape, optional: bool, site: TagSite) -> Result<()> {
        let name = call.head.word().unwrap_or_default();
        let (is_custom, helper) = (self.is_custom(name), Helper::named(name));
        self.may_read_any |= is_custom;
        if call.is_bare() {
            let has_helper = is_custom || helper.is_some_and(|helper| helper.works_bare(false));
            self.variable(&call.head, shape, optional || has_helper, site);
            return Ok(());
        }
        if is_custom {
            let named = call.hash.iter().map(|(_, value)| value);
            let mut all = call.arguments.iter().chain(named);
            return all.try_for_each(|value| self.expression(value, Shape::Text, false, site));
        }
        let checked = match helper {
            Some(helper) => helper.check(call).map(|()| helper),
            None if Control::named(name).is_some() => Err(helpers::not_a_block(call)),
            None => Err(self.engine.unknown_helper(&call.head.name)),
        };
        let helper = checked.map_err(|error| site.place(error, call))?;
        for (index, argument) in call.arguments.iter().enumerate() {
            let usage = helper.usage(index, call);
            let shape = match (usage, name, index) {
                (Usage::Items, ..) => Shape::List,
                (_, "default", _) => shape,
                (_, "slice" | "first" | "last", 0) if shape == Shape::List => shape,
                _ if helper.is_logical() => Shape::Flag,
                _ => Shape::Text,
            };
            self.expression(argument, shape, usage == Usage::Optional, site)?;
        }
        Ok(())
    }

    fn expression(
        &mut self,
        expression: &Expression,
        shape: Shape,
        optional: bool,
        site: TagSite,
    ) -> Result<()> {
        match expression {
            Expression::Path(path) => self.variable(path, shape, optional, site),
            Expression::Call(call) => self.call(call, shape, optional, site)?,
            Expression::Literal(_) => {}
        }
        Ok(())
    }

    fn variable(&mut self, path: &Path, shape: Shape, mut optional: bool, site: TagSite) {
        let enclosing = site.enclosing;
        let parts = match path.parts.as_slice() {
            [root, rest @ ..] if path.data && root == "root" => rest,
            _ if path.data || (path.scoped && path.up < enclosing.contexts) => return,
            [name, ..] if !path.scoped && enclosing.bound.contains(name) => return,
            parts => {
                optional |= path.up < enclosing.contexts;
                parts
            }
        };
        let (name, shape) = match parts {
            [] => {
                self.may_read_any = true;
                return;
            }
            [name] => (name, shape),
            [name, index, ..] if index.parse::<usize>().is_ok() => (name, Shape::List),
            [name, ..] => (name, Shape::Text),
        };
        if let Some(known) = self.found.get_mut(name) {
            known.shape = known.shape.max(shape);
            known.optional &= optional;
            return;
        }
        let variable = Variable {
            name: name.clone(),
            shape,
            optional,
            span: enclosing
                .included_at
                .clone()
                .unwrap_or_else(|| site.span(path)),
        };
        self.found.insert(name.clone(), variable);
    }

    fn is_custom(&self, name: &str) -> bool {
        self.custom.is_some_and(|custom| custom.has(name))
    }
}

/// Whether a tag directly in `body` uses `this`.
fn uses_this(body: &Program) -> bool {
    let is_item = |path: &Path| path.parts.is_empty() && path.up == 0;
    body.nodes.iter().any(|node| {
        let Node::Print { tag, .. } = node else {
            return false;
        };
        let mut arguments = tag.call.arguments.iter();
        is_item(&tag.call.head)
            || arguments.any(|argument| matches!(argument, Expression::Path(path) if is_item(path)))
    })
}
