//! Stops a script that has passed a limit or has been ended, whatever it catches.

use std::cell::{Cell, OnceCell};
use std::ptr;
use std::rc::Rc;

use rquickjs::allocator::{Allocator, RustAllocator};

use crate::error::{Error, Result};
use crate::resources::budget;

/// An allocation this large is worth a look at the clock. A smaller one is never refused, so that
/// the engine stops in good order and can still say where.
const LARGE_BYTES: usize = 16 << 10;

#[derive(Default)]
pub struct Brake {
    overrun: OnceCell<Error>,
    halted: Cell<bool>,
}

impl Brake {
    /// Makes [`Self::is_on`] true for a reason of the caller's.
    pub fn halt(&self) {
        self.halted.set(true);
    }

    /// Whether the script has to stop. The engine asks every few thousand instructions.
    pub fn is_on(&self) -> bool {
        self.halted.get() || self.is_on_after(budget::check())
    }

    fn is_on_after(&self, check: Result<()>) -> bool {
        if let Err(error) = check {
            self.overrun.get_or_init(|| error);
        }
        self.overrun.get().is_some()
    }

    /// The limit that was passed, if any.
    pub fn overrun(&self) -> Option<Error> {
        self.overrun.get().cloned()
    }

    fn allows(&self, more: usize) -> bool {
        more < LARGE_BYTES || !(self.is_on_after(budget::check_room(more)) || self.is_on())
    }
}

/// Refuses memory past the limit. QuickJS has a limit of its own, but a script could catch its error.
pub struct Limited(pub Rc<Brake>);

// SAFETY: every block comes from `RustAllocator` and goes back to it, under the caller's own
// promises. A refusal is a null pointer.
unsafe impl Allocator for Limited {
    fn alloc(&mut self, size: usize) -> *mut u8 {
        if !self.0.allows(size) {
            return ptr::null_mut();
        }
        RustAllocator.alloc(size)
    }

    fn calloc(&mut self, count: usize, size: usize) -> *mut u8 {
        if !self.0.allows(count.saturating_mul(size)) {
            return ptr::null_mut();
        }
        RustAllocator.calloc(count, size)
    }

    unsafe fn dealloc(&mut self, block: *mut u8) {
        unsafe { RustAllocator.dealloc(block) }
    }

    unsafe fn realloc(&mut self, block: *mut u8, size: usize) -> *mut u8 {
        if block.is_null() {
            return self.alloc(size);
        }
        let before = unsafe { RustAllocator::usable_size(block) };
        if !self.0.allows(size.saturating_sub(before)) {
            return ptr::null_mut();
        }
        unsafe { RustAllocator.realloc(block, size) }
    }

    unsafe fn usable_size(block: *mut u8) -> usize {
        unsafe { RustAllocator::usable_size(block) }
    }
}
