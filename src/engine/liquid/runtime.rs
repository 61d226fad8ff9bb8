//! Watches one rendering: which variables it reads, and whether it keeps within the limits.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ops::Range;
use std::rc::Rc;

use liquid_core::model::{KString, KStringCow, KStringRef, ScalarCow};
use liquid_core::runtime::{Interrupt, InterruptRegister, PartialStore, Registers};
use liquid_core::{Runtime, Value, ValueCow, ValueView};

use crate::context::Clock;
use crate::error::{Error, Result};
use crate::resources::{budget, limits};

/// Runs the script at a path, for the `rhai` filter. The outer error ends the run, and the inner
/// one only this rendering.
pub type Script = Rc<dyn Fn(&str) -> Result<Result<String>>>;

/// What filters need from outside the template.
#[derive(Clone, Default)]
pub struct Host {
    pub clock: Clock,
    pub script: Option<Script>,
}

/// The register in which a filter or a tag leaves the reason why it stopped the rendering.
#[derive(Default)]
pub enum Stop {
    #[default]
    None,
    NeedsScript,
    ScriptFailed(Error),
    Fatal(Error),
    /// With the span of the loop's tag.
    LongRange(Range<usize>),
}

pub struct Watcher<R> {
    inner: R,
    /// Every variable that was looked up.
    pub read: RefCell<BTreeSet<String>>,
    /// The variable that was looked up last.
    pub last: RefCell<String>,
    /// Whether that one was needed and does not exist.
    pub is_undefined: Cell<bool>,
    /// The limit that was reached, and the variable that was set or looked up then.
    pub exceeded: RefCell<Option<(Error, String)>>,
}

impl<R: Runtime> Watcher<R> {
    pub fn new(inner: R) -> Self {
        Self {
            inner,
            read: RefCell::default(),
            last: RefCell::default(),
            is_undefined: Cell::new(false),
            exceeded: RefCell::default(),
        }
    }

    fn note(&self, path: &[ScalarCow]) {
        let name = path.first().map(|name| name.to_kstr().to_string());
        let name = name.unwrap_or_default();
        self.read.borrow_mut().insert(name.clone());
        self.last.replace(name);
    }

    fn stop_on(&self, check: Result<()>, variable: &str) {
        if let Err(error) = check {
            let mut exceeded = self.exceeded.borrow_mut();
            exceeded.get_or_insert_with(|| (error, variable.to_owned()));
        }
    }
}

impl<R: Runtime> Runtime for Watcher<R> {
    fn partials(&self) -> &dyn PartialStore {
        self.inner.partials()
    }

    fn name(&self) -> Option<KStringRef<'_>> {
        self.inner.name()
    }

    fn roots(&self) -> BTreeSet<KStringCow<'_>> {
        self.inner.roots()
    }

    fn try_get(&self, path: &[ScalarCow<'_>]) -> Option<ValueCow<'_>> {
        self.note(path);
        self.inner.try_get(path)
    }

    fn get(&self, path: &[ScalarCow<'_>]) -> liquid_core::Result<ValueCow<'_>> {
        self.note(path);
        self.inner.get(path).inspect_err(|_| {
            let root = &path[..path.len().min(1)];
            self.is_undefined.set(self.inner.try_get(root).is_none());
        })
    }

    fn set_global(&self, name: KString, value: Value) -> Option<Value> {
        let bytes = value.as_scalar().map_or(0, |text| text.to_kstr().len());
        self.stop_on(limits::check_text_size(bytes as u64), &name);
        let items = value.as_array().map_or(0, |list| list.size() as usize);
        self.stop_on(limits::check_count(items, "items"), &name);
        self.inner.set_global(name, value)
    }

    fn set_index(&self, name: KString, value: Value) -> Option<Value> {
        self.inner.set_index(name, value)
    }

    fn get_index<'a>(&'a self, name: &str) -> Option<ValueCow<'a>> {
        self.inner.get_index(name)
    }

    /// Liquid calls this after each element, to see whether a loop was left. Past a limit, every
    /// loop is told that it was.
    fn registers(&self) -> &Registers {
        let registers = self.inner.registers();
        self.stop_on(budget::check(), &self.last.borrow());
        if self.exceeded.borrow().is_some() {
            registers
                .get_mut::<InterruptRegister>()
                .set(Interrupt::Break);
        }
        registers
    }
}

/// Takes output up to the limit on a text's size.
#[derive(Default)]
pub struct Output(pub Vec<u8>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        limits::check_text_size(self.0.len() as u64).map_err(io::Error::other)?;
        self.0.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
