//! An import as a file has it.

use std::ops::Range;

use super::binding::Binding;
use crate::syntax::Entry;

#[derive(Clone)]
pub struct Statement {
    pub entry: Entry,
    /// What it is ordered by: its module, or its path as it is written.
    pub path: String,
    pub items: Vec<Item>,
    /// Inner ones come first.
    pub lists: Vec<List>,
    pub standing: Standing,
    /// The modifier that holds for all of it.
    pub modifier: String,
    /// Whether it is `const a = require("a")`, `global using`, or a line in one of Go's blocks.
    pub is_other_form: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// New imports may go into it and beside it.
    Open,
    /// It holds for the file, and is left as it is: `pub use`, or an import far down.
    Closed,
    /// It holds only under a condition.
    Conditional,
}

#[derive(Clone)]
pub struct Item {
    pub binding: Binding,
    pub span: Range<usize>,
}

/// Parts of a statement with commas between them.
#[derive(Clone)]
pub struct List {
    /// The module that its entries are names from, if they are.
    pub module: Option<String>,
    /// From the opening bracket through the closing one.
    pub brackets: Option<Range<usize>>,
    pub entries: Vec<Range<usize>>,
}

impl Statement {
    pub fn new(entry: &Entry) -> Self {
        Self {
            entry: entry.clone(),
            path: String::new(),
            items: Vec::new(),
            lists: Vec::new(),
            standing: Standing::Open,
            modifier: String::new(),
            is_other_form: false,
        }
    }

    pub fn add(&mut self, binding: Binding, span: Range<usize>) {
        self.items.push(Item { binding, span });
    }

    pub fn bindings(&self) -> impl Iterator<Item = &Binding> {
        self.items.iter().map(|item| &item.binding)
    }

    pub fn close(&mut self) {
        if self.standing == Standing::Open {
            self.standing = Standing::Closed;
        }
    }
}

impl List {
    /// Of things other than names from one module.
    pub fn plain(entries: Vec<Range<usize>>) -> Self {
        Self {
            module: None,
            brackets: None,
            entries,
        }
    }

    pub fn index_of(&self, span: &Range<usize>) -> Option<usize> {
        self.entries.iter().position(|it| it.contains(&span.start))
    }
}
