//! What a running script is connected to, and what the engine remembers about it.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use rquickjs::{Ctx, JsLifetime, Value};

use super::brake::Brake;
use super::paths::native::resolve_from;
use super::queue::Queue;
use super::registry::Registry;
use crate::answers::Asker;
use crate::context::{Context, Shim};
use crate::error::Error;
use crate::plan::{Access, Plan, View};
use crate::resources::limits;

/// All that a script can reach.
#[derive(Clone)]
pub struct Host {
    pub cx: Context,
    pub view: View,
    /// `None` when listing, which also silences the script and shortens its time.
    pub asker: Option<Rc<Asker>>,
    pub cwd: PathBuf,
    /// What follows the program in `process.argv`.
    pub argv: Vec<String>,
    /// How long the script may compute if it is only being listed.
    pub listing_time: Duration,
    /// A program that the script's commands find although it is not installed.
    pub shim: Option<Shim>,
}

impl Host {
    /// For a script that is only being listed: it can read, and no more.
    pub fn listing(cx: &Context, access: Access) -> Self {
        Self {
            cx: cx.clone(),
            view: Plan::read_only(cx).view(access),
            asker: None,
            cwd: cx.cwd.clone(),
            argv: Vec::new(),
            listing_time: limits::LISTING_TIME,
            shim: None,
        }
    }

    /// Like [`Self::listing`], for a script without which a whole collection cannot be listed.
    /// Such a script may load large packages, so it gets more time if it is trusted.
    pub fn listing_collection(cx: &Context, access: Access) -> Self {
        let mut host = Self::listing(cx, access);
        if host.view.access().trusted {
            host.listing_time = limits::COLLECTION_LISTING_TIME;
        }
        host
    }
}

/// Why a script may not go on, whatever it catches.
#[derive(Clone)]
pub enum Stop {
    /// It asked to end, and all is well.
    Quit,
    Failed(Error),
}

pub struct State<'js> {
    pub host: RefCell<Rc<Host>>,
    pub brake: Rc<Brake>,
    pub stop: RefCell<Option<Stop>>,
    /// The latest errors of pat's that were thrown as exceptions, in case one comes back uncaught.
    pub thrown: RefCell<Vec<(Value<'js>, Error)>>,
    /// Whether a command was listed but not run, so that its output and its files are missing.
    pub skipped_command: Cell<bool>,
    pub queue: Queue<'js>,
    pub modules: Registry,
    kept: RefCell<HashMap<String, Value<'js>>>,
}

struct Shared<'js>(Rc<State<'js>>);

// SAFETY: `'js` is the only lifetime in the type, and it is that of the values within.
unsafe impl<'js> JsLifetime<'js> for Shared<'js> {
    type Changed<'to> = Shared<'to>;
}

pub fn install(ctx: &Ctx<'_>, host: Host, brake: Rc<Brake>) -> rquickjs::Result<()> {
    let state = State {
        host: RefCell::new(Rc::new(host)),
        brake,
        stop: RefCell::default(),
        thrown: RefCell::default(),
        skipped_command: Cell::new(false),
        queue: Queue::default(),
        modules: Registry::default(),
        kept: RefCell::default(),
    };
    let stored = ctx.store_userdata(Shared(Rc::new(state)));
    stored.map(drop).map_err(|_| rquickjs::Error::Unknown)
}

pub fn state<'js>(ctx: &Ctx<'js>) -> Rc<State<'js>> {
    let shared = ctx.userdata::<Shared<'js>>();
    shared
        .expect("an engine installs its state first")
        .0
        .clone()
}

/// The host as it is now. Do not hold it across a call into the script, which may change folder.
pub fn host(ctx: &Ctx<'_>) -> Rc<Host> {
    state(ctx).host.borrow().clone()
}

/// The first file that the script loaded.
pub fn entry(ctx: &Ctx<'_>) -> Option<PathBuf> {
    state(ctx).modules.entry().map(Path::to_owned)
}

/// A path as the script means it.
pub fn absolute(ctx: &Ctx<'_>, path: impl AsRef<Path>) -> PathBuf {
    resolve_from(&host(ctx).cwd, path)
}

/// Holds a value for as long as the engine lives.
pub fn keep<'js>(ctx: &Ctx<'js>, key: &str, value: Value<'js>) {
    state(ctx).kept.borrow_mut().insert(key.to_owned(), value);
}

pub fn kept<'js>(ctx: &Ctx<'js>, key: &str) -> Option<Value<'js>> {
    state(ctx).kept.borrow().get(key).cloned()
}
