//! The state of one render: scopes, loaded templates and what can be called.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use minijinja::machinery::ast;
use minijinja::syntax::SyntaxConfig;
use typed_arena::Arena;

use crate::engine::jinja::budget;
use crate::engine::jinja::context::Context;
use crate::engine::jinja::runtime::Runtime;
use crate::engine::jinja::syntax::{Prepared, Template};
use crate::engine::jinja::value::{Object, Value};
use crate::error::Result;

/// What `{% yield NAME from ITEMS %}` asked for.
pub struct Yield {
    pub name: String,
    pub items: Vec<Value>,
}

pub struct Interpreter<'a> {
    pub runtime: &'a Runtime<'a>,
    pub syntax: &'a SyntaxConfig,
    pub context: &'a Context,
    pub sources: &'a Arena<Prepared>,
    pub templates: &'a Arena<Template<'a>>,
    pub loaded: HashMap<PathBuf, &'a Template<'a>>,
    pub closures: Vec<Closure<'a>>,
    /// Tells this render's closures from those that another one left in the context.
    pub identity: Arc<()>,
    pub depth: usize,
    pub yielded: Option<Yield>,
}

impl<'a> Interpreter<'a> {
    /// Runs `work` one level deeper, under the limits.
    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        budget::check_depth(self.depth)?;
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    pub fn add_closure(&mut self, code: Code<'a>, frame: &Frame<'a>) -> ClosureId {
        let frame = frame.clone();
        self.closures.push(Closure { code, frame });
        ClosureId {
            render: Arc::clone(&self.identity),
            index: self.closures.len() - 1,
        }
    }

    pub fn closure(&self, id: &ClosureId) -> Option<Closure<'a>> {
        Arc::ptr_eq(&id.render, &self.identity).then(|| self.closures[id.index].clone())
    }
}

/// Template code that can be called, with the place where it was defined.
#[derive(Clone)]
pub struct Closure<'a> {
    pub code: Code<'a>,
    pub frame: Frame<'a>,
}

#[derive(Clone, Copy)]
pub enum Code<'a> {
    Macro(&'a ast::Spanned<ast::Macro<'a>>),
    /// A recursive loop, and how deep it already is.
    Loop(&'a ast::Spanned<ast::ForLoop<'a>>, usize),
    /// A block by name, and how many overrides of it to pass over.
    Block(&'a str, usize),
}

/// The value that stands for a [`Closure`].
#[derive(Clone)]
pub struct ClosureId {
    render: Arc<()>,
    index: usize,
}

impl Object for ClosureId {
    fn type_name(&self) -> &'static str {
        "Macro"
    }

    fn is_callable(&self) -> bool {
        true
    }
}

#[derive(Default)]
pub struct Scope<'a> {
    pub variables: RefCell<Vec<(&'a str, Value)>>,
    pub parent: Option<Rc<Scope<'a>>>,
}

impl<'a> Scope<'a> {
    pub fn inside(parent: &Rc<Self>) -> Rc<Self> {
        Rc::new(Self {
            variables: RefCell::default(),
            parent: Some(Rc::clone(parent)),
        })
    }

    pub fn set(&self, name: &'a str, value: Value) {
        let mut variables = self.variables.borrow_mut();
        match variables.iter_mut().find(|(known, _)| *known == name) {
            Some((_, slot)) => *slot = value,
            None => variables.push((name, value)),
        }
    }

    /// This scope and those around it, from the inside out.
    pub fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |scope| scope.parent.as_deref())
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        self.chain().find_map(|scope| {
            let variables = scope.variables.borrow();
            let found = variables.iter().find(|(known, _)| *known == name);
            found.map(|(_, value)| value.clone())
        })
    }
}

/// A template together with those that it extends.
pub struct Page<'a> {
    pub top_scope: Rc<Scope<'a>>,
    /// False for an import `without context`.
    pub sees_context: bool,
    /// Every definition of each block, the overriding ones first.
    pub blocks: RefCell<Vec<(&'a Template<'a>, &'a ast::Block<'a>)>>,
    /// The template to go on with, and the length of the output when `extends` named it.
    pub parent: Cell<Option<(&'a Template<'a>, usize)>>,
}

/// Where a statement or an expression runs.
#[derive(Clone)]
pub struct Frame<'a> {
    pub template: &'a Template<'a>,
    pub page: Rc<Page<'a>>,
    pub scope: Rc<Scope<'a>>,
    /// The block that is being rendered, as in [`Code::Block`].
    pub block: Option<(&'a str, usize)>,
}

impl Frame<'_> {
    /// The same place, with a scope of its own.
    pub fn inner(&self) -> Self {
        Self {
            scope: Scope::inside(&self.scope),
            ..self.clone()
        }
    }
}

/// How a statement ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Next,
    Continue,
    Break,
}
