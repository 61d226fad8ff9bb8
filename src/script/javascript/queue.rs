//! What the event loop has yet to do: timers, and rejections to report.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::time::Instant;

use rquickjs::{Function, Value};

#[derive(Default)]
pub struct Queue<'js> {
    pub last_id: Cell<u32>,
    pub timers: RefCell<BTreeMap<(Instant, u32), Function<'js>>>,
    pub due: RefCell<HashMap<u32, Instant>>,
    /// Timers that do not keep the script alive.
    pub unreferenced: RefCell<HashSet<u32>>,
    /// The loop's idea of now. As in Node it stands still while a callback runs, so that the
    /// order of timers does not depend on the machine's speed.
    pub now: Cell<Option<Instant>>,
    /// Rejected promises without a handler, and their reasons.
    pub rejected: RefCell<Vec<(Value<'js>, Value<'js>)>>,
}

impl<'js> Queue<'js> {
    pub fn remove(&self, id: u32) -> Option<Function<'js>> {
        self.unreferenced.borrow_mut().remove(&id);
        let due = self.due.borrow_mut().remove(&id)?;
        self.timers.borrow_mut().remove(&(due, id))
    }

    pub fn next(&self) -> Option<(Instant, u32)> {
        let timers = self.timers.borrow();
        let alive = timers.len() > self.unreferenced.borrow().len();
        timers.keys().next().copied().filter(|_| alive)
    }
}
