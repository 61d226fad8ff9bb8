//! The modules that are compiled into pat. None is evaluated before it is asked for.

use rquickjs::context::EvalOptions;
use rquickjs::{Ctx, Function, Object, Value};

pub(crate) use crate::script::javascript::library::{EmbeddedFile, embedded_files};
use crate::script::javascript::state::{keep, kept, state};
use crate::script::library;

/// A module that was provided, or else the library's.
pub fn require_builtin<'js>(ctx: &Ctx<'js>, name: &str) -> rquickjs::Result<Value<'js>> {
    let state = state(ctx);
    let provided = state.modules.provided.borrow().get(name).copied();
    match provided {
        Some((_, module)) => cached(ctx, name, || module(ctx)),
        None => library::load(ctx, name),
    }
}

/// The exports of the built-in module `name`, which `make` gives the first time.
pub fn cached<'js>(
    ctx: &Ctx<'js>,
    name: &str,
    make: impl FnOnce() -> rquickjs::Result<Value<'js>>,
) -> rquickjs::Result<Value<'js>> {
    let key = format!("module {name}");
    if let Some(exports) = kept(ctx, &key) {
        return Ok(exports);
    }
    let exports = make()?;
    keep(ctx, &key, exports.clone());
    Ok(exports)
}

/// The exports of an embedded file, or one of them.
pub fn export<'js>(ctx: &Ctx<'js>, file: &str, part: Option<&str>) -> rquickjs::Result<Value<'js>> {
    let exports = match loaded(ctx, file) {
        Some(exports) => exports?,
        None => {
            let files = library::FILES.iter().copied();
            let found = files.flatten().find(|it| it.name == file);
            let found = found.ok_or_else(|| rquickjs::Error::new_loading(file))?;
            let native = Object::new(ctx.clone())?;
            found.natives.iter().try_for_each(|add| add(ctx, &native))?;
            embedded_with(ctx, file, found.source, native)?
        }
    };
    match part {
        Some(part) => Object::from_value(exports)?.get(part),
        None => Ok(exports),
    }
}

/// The exports of an embedded file, if something has needed it.
pub fn loaded<'js>(ctx: &Ctx<'js>, name: &str) -> Option<rquickjs::Result<Value<'js>>> {
    let module = kept(ctx, &format!("pat:{name}"))?;
    Some(Object::from_value(module).and_then(|module| module.get("exports")))
}

/// Evaluates CommonJS that is part of pat, once for each `name`, and gives its exports.
pub fn embedded<'js>(ctx: &Ctx<'js>, name: &str, source: &str) -> rquickjs::Result<Value<'js>> {
    embedded_with(ctx, name, source, Object::new(ctx.clone())?)
}

/// Like [`embedded`], with a variable `native`.
pub fn embedded_with<'js>(
    ctx: &Ctx<'js>,
    name: &str,
    source: &str,
    native: Object<'js>,
) -> rquickjs::Result<Value<'js>> {
    if let Some(exports) = loaded(ctx, name) {
        return exports;
    }
    let name = format!("pat:{name}");
    let code = format!("(function (exports, require, module, native) {{{source}\n}})");
    let function = Function::from_value(run_sloppy(ctx, code.into_bytes(), name.clone())?)?;
    let (module, exports) = (Object::new(ctx.clone())?, Object::new(ctx.clone())?);
    module.set("exports", exports.clone())?;
    keep(ctx, &name, module.clone().into_value());
    let require = |ctx: Ctx<'js>, name: String| match name.rsplit_once('/') {
        Some((_, file)) if name.starts_with('.') => export(&ctx, file, None),
        _ => require_builtin(&ctx, &name),
    };
    let require = Function::new(ctx.clone(), require)?;
    function.call::<_, ()>((exports, require, module.clone(), native))?;
    module.get("exports")
}

pub fn run_sloppy<'js>(
    ctx: &Ctx<'js>,
    code: Vec<u8>,
    name: String,
) -> rquickjs::Result<Value<'js>> {
    let mut options = EvalOptions::default();
    options.strict = false;
    options.filename = Some(name);
    ctx.eval_with_options(code, options)
}
