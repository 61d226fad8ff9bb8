//! `_pattern/helpers.js`: functions that the templates of a `pattern.toml` call as helpers.

use std::collections::HashSet;
use std::path::PathBuf;
use std::rc::{Rc, Weak};

use rquickjs::function::{Opt, Rest, This};
use rquickjs::{Ctx, Function, Object, Value};
use scoped_tls_hkt::scoped_thread_local;
use serde_json::Value as Json;

use super::engine::Engine;
use super::npm::handlebars::too_late;
use crate::engine::handlebars::{BlockPart, BlockRequest, CustomHelpers, HelperCall, RenderBlock};
use crate::error::{Error, Place, Result};
use crate::script::javascript::{
    Host, caught, default_export, from_json, keep, kept, require_file,
};
use crate::script::javascript::{await_value, throw_catchable, to_json, to_text};

const HELPERS: &str = "handlebars.files";

pub struct HelperFiles {
    engine: Engine,
    names: Rc<HashSet<String>>,
}

impl HelperFiles {
    /// Of two functions with one name, that of the earlier file wins.
    pub fn load(host: Host, files: &[PathBuf]) -> Result<Self> {
        let engine = Engine::start(host)?;
        let names = engine.with(|ctx| {
            let helpers = Object::new(ctx.clone())?;
            for file in files.iter().rev() {
                let exports = require_file(&ctx, file)?;
                let holders = [default_export(exports.clone())?, exports];
                let mut found = false;
                for export in holders
                    .iter()
                    .flat_map(Value::as_object)
                    .flat_map(Object::props)
                {
                    let (name, value): (String, Value) = export?;
                    if value.is_function() && name != "default" {
                        helpers.set(name, value)?;
                        found = true;
                    }
                }
                if !found && holders[0].is_function() {
                    let error = Error::failed("a helper needs a name")
                        .hint("export an object: `module.exports = { shout: text => text + '!' }`");
                    return Err(throw_catchable(&ctx, error.at(Place::file(file))));
                }
            }
            keep(&ctx, HELPERS, helpers.clone().into_value());
            helpers.keys().collect::<rquickjs::Result<_>>()
        })?;
        let names = Rc::new(names);
        Ok(Self { engine, names })
    }
}

impl CustomHelpers for HelperFiles {
    fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    fn call(&self, call: HelperCall) -> Result<Json> {
        let names = self.names.clone();
        self.engine.with(|ctx| Entered { ctx, names }.invoke(call))
    }
}

/// The same helpers from inside the engine, which cannot be entered twice.
struct Entered<'js> {
    ctx: Ctx<'js>,
    names: Rc<HashSet<String>>,
}

impl CustomHelpers for Entered<'_> {
    fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    fn call(&self, call: HelperCall) -> Result<Json> {
        self.invoke(call).map_err(|error| caught(&self.ctx, error))
    }
}

/// The block of a helper that is running.
#[derive(Clone, Copy)]
struct OpenBlock<'a> {
    render: &'a RenderBlock<'a>,
    /// The address of its call's `this`, by which `fn` and `inverse` find it.
    id: usize,
    /// The block that the helper was called in.
    outer: Option<&'a OpenBlock<'a>>,
}

// A block borrows from the rendering, so a function that a script can keep must not hold it.
scoped_thread_local!(static INNERMOST: for<'a> OpenBlock<'a>);

fn with_innermost<T>(work: impl FnOnce(Option<&OpenBlock>) -> T) -> T {
    match INNERMOST.is_set() {
        true => INNERMOST.with(|block| work(Some(&block))),
        false => work(None),
    }
}

impl<'js> Entered<'js> {
    fn invoke(&self, call: HelperCall) -> rquickjs::Result<Json> {
        let ctx = &self.ctx;
        let helpers: Object = kept(ctx, HELPERS).ok_or(rquickjs::Error::Unknown)?.get()?;
        let this = from_json(ctx, call.this)?;
        let options = Object::new(ctx.clone())?;
        options.set("name", call.name)?;
        options.set("hash", from_json(ctx, &call.hash.into())?)?;
        options.set("data", from_json(ctx, &call.data)?)?;
        let arguments = call.arguments.iter().map(|value| from_json(ctx, value));
        let arguments = arguments.collect::<rquickjs::Result<_>>()?;
        let helper: Function = helpers.get(call.name)?;
        let given = (This(this.clone()), Rest(arguments), options.clone());
        let run = || await_value(ctx, helper.call(given)?);
        let result = match call.block {
            None => run()?,
            Some(render) => {
                // Functions hold it weakly, since the collector cannot see what they own.
                let this = Rc::new(this);
                options.set("fn", self.part(Rc::downgrade(&this), BlockPart::Body)?)?;
                options.set("inverse", self.part(Rc::downgrade(&this), BlockPart::Else)?)?;
                let id = Rc::as_ptr(&this).addr();
                with_innermost(|outer| INNERMOST.set(OpenBlock { render, id, outer }, run))?
            }
        };
        match result
            .as_object()
            .map(|object| object.contains_key("toHTML"))
        {
            Some(Ok(true)) => to_text(&result).map(Json::String),
            _ => to_json(&result),
        }
    }

    /// The function that renders a part of the block of the call with `own_this`.
    fn part(&self, own_this: Weak<Value<'js>>, part: BlockPart) -> rquickjs::Result<Function<'js>> {
        let names = self.names.clone();
        let render = move |ctx: Ctx<'js>, this: Opt<Value<'js>>, options: Opt<Object<'js>>| {
            let own_this = own_this.upgrade().ok_or_else(|| too_late().thrown(&ctx))?;
            let option = |name| match &options.0 {
                Some(options) => to_json(&options.get(name)?),
                None => Ok(Json::Null),
            };
            let this = this.0.filter(|this| *this != *own_this);
            let request = BlockRequest {
                part,
                this: this.as_ref().map(to_json).transpose()?,
                data: option("data")?.as_object().cloned().unwrap_or_default(),
                parameters: (option("blockParams")?.as_array().cloned()).unwrap_or_default(),
            };
            let (ctx, names) = (ctx.clone(), names.clone());
            let inside = Entered { ctx, names };
            with_innermost(|innermost| {
                let block = std::iter::successors(innermost, |block| block.outer)
                    .find(|block| block.id == Rc::as_ptr(&own_this).addr())
                    .ok_or_else(|| too_late().thrown(&inside.ctx))?;
                (block.render)(request, &inside)
                    .map_err(|error| throw_catchable(&inside.ctx, error))
            })
        };
        Function::new(self.ctx.clone(), render)
    }
}
