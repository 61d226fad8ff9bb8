//! The storage behind strings, lists and dictionaries.

use std::cell::Cell;
use std::mem;
use std::ops::Deref;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, PoisonError, RwLock};

use crate::engine::jinja::budget;
use crate::error::{Error, Result};

/// An immutable string.
#[derive(Clone)]
pub struct Text {
    text: Arc<str>,
    /// Already escaped for HTML, like the result of `escape`, `safe` or `tojson`.
    pub is_markup: bool,
}

impl Text {
    pub fn new(text: &str) -> Self {
        Self {
            text: text.into(),
            is_markup: false,
        }
    }

    pub fn with_markup(mut self, is_markup: bool) -> Self {
        self.is_markup = is_markup;
        self
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

/// A collection that templates may change in place, as in Python.
pub struct Shared<T> {
    /// `None` only while it is dropped.
    items: RwLock<Option<Arc<T>>>,
    is_frozen: AtomicBool,
    refused_change: AtomicBool,
}

impl<T: Clone> Shared<T> {
    pub fn new(items: T) -> Self {
        Self {
            items: RwLock::new(Some(Arc::new(items))),
            is_frozen: AtomicBool::new(false),
            refused_change: AtomicBool::new(false),
        }
    }

    /// The items as they are now. Nothing is copied unless they change meanwhile.
    pub fn get(&self) -> Arc<T> {
        let items = self.items.read().unwrap_or_else(PoisonError::into_inner);
        items.clone().expect("the items are there until the drop")
    }

    /// `change` must not look into other collections, since one of them may be this one.
    pub fn change<R>(&self, change: impl FnOnce(&mut T) -> R) -> Result<R> {
        if self.is_frozen.load(Ordering::Relaxed) {
            self.refused_change.store(true, Ordering::Relaxed);
            return Err(Error::failed("the context cannot be changed here"));
        }
        let mut items = self.items.write().unwrap_or_else(PoisonError::into_inner);
        let items = Arc::make_mut(items.as_mut().expect("the items are there until the drop"));
        Ok(change(items))
    }

    /// Refuses changes from now on, or allows them again. False if that was already so.
    pub fn set_frozen(&self, is_frozen: bool) -> bool {
        self.is_frozen.swap(is_frozen, Ordering::Relaxed) != is_frozen
    }

    /// Whether a change was refused since the last call.
    pub fn take_refusal(&self) -> bool {
        self.refused_change.swap(false, Ordering::Relaxed)
    }
}

impl<T> Drop for Shared<T> {
    fn drop(&mut self) {
        thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });
        let items = self.items.get_mut().unwrap_or_else(PoisonError::into_inner);
        let Some(items) = items.take() else { return };
        // A template can nest lists a million deep. Leaking those keeps the stack from overflowing.
        if DEPTH.get() > budget::DEPTH {
            return mem::forget(items);
        }
        DEPTH.set(DEPTH.get() + 1);
        drop(items);
        DEPTH.set(DEPTH.get() - 1);
    }
}
