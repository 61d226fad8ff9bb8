//! The modules that are compiled into pat. None is evaluated before it is asked for.

use rquickjs::{Ctx, Function, Object, Value};

use super::{Module, loader, sources};
use crate::script::state::{keep, kept, state};
use crate::script::{chalk, event_loop, handlebars, inquirer, minimist, node, shell, web};

/// Puts the Rust half of an embedded file into its `native` object.
type Natives = for<'js> fn(&Ctx<'js>, &Object<'js>) -> rquickjs::Result<()>;

macro_rules! files {
    ($($folder:literal $name:literal $(=> $natives:path)?,)*) => {
        &[$(($name, include_str!(concat!("../", $folder, "/", $name)), &[$($natives as Natives)?])),*]
    };
}

/// The embedded files. They require each other by relative path; only the last part counts.
const FILES: &[(&str, &str, &[Natives])] = files![
    "inquirer" "inquirer.js" => inquirer::natives,
    "inquirer" "prompts.js",
    "modules" "link.js" => loader::natives,
    "node" "assert.js",
    "node" "buffer.js" => node::buffer::natives,
    "node" "child_process.js" => node::child_process::natives,
    "node" "console.js" => node::process::natives,
    "node" "constants.js",
    "node" "crypto.js" => node::crypto::natives,
    "node" "equal.js",
    "node" "errors.js",
    "node" "events.js",
    "node" "file_url.js" => node::file_url::natives,
    "node" "format.js",
    "node/fs" "fs.js" => node::fs::natives,
    "node/fs" "fs_async.js",
    "node/fs" "fs_descriptors.js",
    "node/fs" "fs_extra.js",
    "node/fs" "fs_streams.js",
    "node/fs" "fs_trees.js" => node::fs::tree_natives,
    "node" "inspect.js",
    "node" "module.js" => loader::natives,
    "node" "os.js" => node::process::natives,
    "node" "process.js" => node::process::natives,
    "node" "querystring.js",
    "node" "readline.js",
    "node" "small.js",
    "node" "stream.js",
    "node" "timers.js" => event_loop::natives,
    "node" "unavailable.js",
    "node" "url.js",
    "node" "util.js",
    "web" "abort.js",
    "web" "clone.js",
    "web" "encoding.js",
    "web" "intl.js" => web::intl::natives,
    "web" "whatwg_url.js" => web::url::natives,
];

#[derive(Clone, Copy)]
enum Origin {
    File(&'static str),
    /// One export of a file.
    Part(&'static str, &'static str),
    Rust(Module),
    /// It loads, since packages often require more than they use, but every use throws.
    Unavailable,
    /// A prompt plugin. The real one would draw on the terminal by itself.
    Plugin,
}

use Origin::{File, Part, Plugin, Rust, Unavailable};

/// These may be named with `node:` in front.
const NODE: &[(&str, Origin)] = &[
    ("assert", File("assert.js")),
    ("assert/strict", Part("assert.js", "strict")),
    ("async_hooks", Unavailable),
    ("buffer", File("buffer.js")),
    ("child_process", File("child_process.js")),
    ("cluster", Unavailable),
    ("console", File("console.js")),
    ("constants", Part("constants.js", "all")),
    ("crypto", File("crypto.js")),
    ("dgram", Unavailable),
    (
        "diagnostics_channel",
        Part("small.js", "diagnosticsChannel"),
    ),
    ("dns", Unavailable),
    ("dns/promises", Unavailable),
    ("domain", Unavailable),
    ("events", File("events.js")),
    ("fs", File("fs.js")),
    ("fs/promises", Part("fs_async.js", "promises")),
    ("http", Unavailable),
    ("http2", Unavailable),
    ("https", Unavailable),
    ("inspector", Unavailable),
    ("module", File("module.js")),
    ("net", Unavailable),
    ("os", File("os.js")),
    ("path", Rust(node::path::module)),
    ("path/posix", Rust(node::path::posix)),
    ("perf_hooks", Part("small.js", "perfHooks")),
    ("process", File("process.js")),
    ("querystring", File("querystring.js")),
    ("readline", File("readline.js")),
    ("readline/promises", Part("readline.js", "promises")),
    ("repl", Unavailable),
    ("stream", File("stream.js")),
    ("stream/promises", Part("stream.js", "promises")),
    ("stream/web", Unavailable),
    ("string_decoder", Part("encoding.js", "stringDecoder")),
    ("timers", File("timers.js")),
    ("timers/promises", Part("timers.js", "promises")),
    ("tls", Unavailable),
    ("tty", Part("small.js", "tty")),
    ("url", File("url.js")),
    ("util", File("util.js")),
    ("util/types", Part("util.js", "types")),
    ("v8", Unavailable),
    ("vm", Unavailable),
    ("worker_threads", Unavailable),
    ("zlib", Unavailable),
];

/// Packages that pat stands in for, even where they are installed: the real ones would bypass
/// the plan, the answers or the fast template engine.
const PACKAGES: &[(&str, Origin)] = &[
    ("@inquirer/prompts", File("prompts.js")),
    ("chalk", Rust(chalk::module)),
    ("handlebars", Rust(handlebars::module)),
    ("inquirer", File("inquirer.js")),
    ("minimist", Rust(minimist::module)),
    ("shelljs", Rust(shell::module)),
];

fn origin(name: &str) -> Option<(&str, Origin)> {
    if name.starts_with("inquirer-") && !name.contains('/') {
        return Some((name, Plugin));
    }
    let find =
        |table: &[(&'static str, Origin)], name| table.iter().find(|it| it.0 == name).copied();
    match name.strip_prefix("node:") {
        Some(name) => find(NODE, name),
        None => find(NODE, name).or_else(|| find(PACKAGES, name)),
    }
}

/// Whether `name` is pat's to answer, rather than a package's.
pub fn exists(name: &str) -> bool {
    name.starts_with("node:") || origin(name).is_some()
}

pub fn node_names() -> Vec<&'static str> {
    NODE.iter().map(|(name, _)| *name).collect()
}

/// A module of Node's, a package that pat stands in for, or one that was provided.
pub fn require_builtin<'js>(ctx: &Ctx<'js>, name: &str) -> rquickjs::Result<Value<'js>> {
    let provided = state(ctx)
        .modules
        .provided
        .borrow()
        .get(name)
        .map(|it| (name, Rust(it.1)));
    let (name, origin) = provided
        .or_else(|| origin(name))
        .unwrap_or((name, Unavailable));
    let key = format!("module {name}");
    if let Some(exports) = kept(ctx, &key) {
        return Ok(exports);
    }
    let exports = match origin {
        File(file) => return export(ctx, file, None),
        Part(file, part) => return export(ctx, file, Some(part)),
        Rust(module) => module(ctx)?,
        Plugin => {
            Function::from_value(export(ctx, "inquirer.js", Some("plugin"))?)?.call((name,))?
        }
        Unavailable => {
            Function::from_value(export(ctx, "unavailable.js", Some("module"))?)?.call((name,))?
        }
    };
    keep(ctx, &key, exports.clone());
    Ok(exports)
}

/// The exports of an embedded file, or one of them.
pub fn export<'js>(ctx: &Ctx<'js>, file: &str, part: Option<&str>) -> rquickjs::Result<Value<'js>> {
    let exports = match loaded(ctx, file) {
        Some(exports) => exports?,
        None => {
            let found = FILES.iter().find(|(name, ..)| *name == file);
            let (_, source, natives) = found.ok_or_else(|| rquickjs::Error::new_loading(file))?;
            let native = Object::new(ctx.clone())?;
            natives.iter().try_for_each(|add| add(ctx, &native))?;
            embedded_with(ctx, file, source, native)?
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
    let function =
        Function::from_value(sources::run_sloppy(ctx, code.into_bytes(), name.clone())?)?;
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
