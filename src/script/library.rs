//! The tables of the modules that are compiled into pat. None is evaluated before it is asked for.

use rquickjs::{Ctx, Function, Value};

use super::npm::{chalk, handlebars, inquirer, minimist, shelljs};
use super::{node, npm, web};
use crate::script::javascript::library::EmbeddedFile;
use crate::script::javascript::modules::builtin::{cached, export};
use crate::script::javascript::modules::{Module, missing};

/// The embedded files, folder by folder.
pub const FILES: &[&[EmbeddedFile]] = &[
    node::FILES,
    node::fs::FILES,
    node::stream::FILES,
    npm::FILES,
    web::FILES,
    inquirer::FILES,
];

/// `builtinModules`: the names that may have `node:` in front.
pub fn node_modules() -> Vec<&'static str> {
    NODE.iter().map(|(name, _)| *name).collect()
}

#[derive(Clone, Copy)]
enum ModuleOrigin {
    File(&'static str),
    /// One export of a file.
    Part(&'static str, &'static str),
    Rust(Module),
    /// It loads, since packages often require more than they use, but every use throws.
    Unavailable,
    /// A prompt plugin. The real one would draw on the terminal by itself.
    Plugin,
}

use ModuleOrigin::{File, Part, Plugin, Rust, Unavailable};

/// These may be named with `node:` in front.
const NODE: &[(&str, ModuleOrigin)] = &[
    ("assert", File("assert.js")),
    ("assert/strict", Part("assert.js", "strict")),
    ("async_hooks", Unavailable),
    ("buffer", Part("buffer.js", "buffer")),
    ("child_process", File("child_process.js")),
    ("cluster", Unavailable),
    ("console", File("console.js")),
    ("constants", Part("constants.js", "all")),
    ("crypto", File("crypto.js")),
    ("dgram", Unavailable),
    (
        "diagnostics_channel",
        Part("partial.js", "diagnosticsChannel"),
    ),
    ("dns", Unavailable),
    ("dns/promises", Unavailable),
    ("domain", Unavailable),
    ("events", File("events.js")),
    ("fs", Part("fs.js", "fs")),
    ("fs/promises", Part("fs_async.js", "promises")),
    ("http", Part("partial.js", "http")),
    ("http2", Unavailable),
    ("https", Unavailable),
    ("inspector", Unavailable),
    ("inspector/promises", Unavailable),
    ("module", File("module.js")),
    ("net", Unavailable),
    ("os", File("os.js")),
    ("path", Rust(node::path::module)),
    ("path/posix", Rust(node::path::posix)),
    ("path/win32", Rust(node::path::win32)),
    ("perf_hooks", Part("partial.js", "perfHooks")),
    ("process", Part("process.js", "process")),
    ("punycode", File("punycode.js")),
    ("querystring", File("querystring.js")),
    ("readline", File("readline.js")),
    ("readline/promises", Part("readline.js", "promises")),
    ("repl", Unavailable),
    ("stream", Part("stream.js", "stream")),
    ("stream/consumers", Part("stream.js", "consumers")),
    ("stream/promises", Part("stream_pipeline.js", "promises")),
    ("stream/web", Unavailable),
    ("string_decoder", File("string_decoder.js")),
    ("sys", File("util.js")),
    ("timers", File("timers.js")),
    ("timers/promises", Part("timers.js", "promises")),
    ("tls", Unavailable),
    ("trace_events", Unavailable),
    ("tty", Part("partial.js", "tty")),
    ("url", File("url.js")),
    ("util", File("util.js")),
    ("util/types", File("util_types.js")),
    ("v8", Unavailable),
    ("vm", Unavailable),
    ("wasi", Unavailable),
    ("worker_threads", Unavailable),
    ("zlib", Unavailable),
];

/// Packages that pat stands in for, even where they are installed: the real ones would bypass
/// the plan, the answers or the fast template engine.
const PACKAGES: &[(&str, ModuleOrigin)] = &[
    ("@inquirer/prompts", File("prompts.js")),
    ("chalk", Rust(chalk::module)),
    ("handlebars", Rust(handlebars::module)),
    ("inquirer", File("inquirer.js")),
    ("minimist", Rust(minimist::module)),
    ("shelljs", Rust(shelljs::module)),
];

/// The modules that scripts load so that Node can import TypeScript.
const TYPESCRIPT_LOADERS: &[&str] = &[
    "@swc-node/register",
    "esbuild-register",
    "esbuild-register/dist/node",
    "jiti/register",
    "sucrase/register",
    "sucrase/register/ts",
    "ts-node",
    "ts-node/register",
    "ts-node/register/transpile-only",
    "tsconfig-paths/register",
    "tsx",
    "tsx/cjs",
    "tsx/cjs/api",
    "tsx/esm",
    "tsx/esm/api",
];

fn origin(name: &str) -> Option<(&str, ModuleOrigin)> {
    if name.starts_with("inquirer-") && !name.contains('/') {
        return Some((name, Plugin));
    }
    if TYPESCRIPT_LOADERS.contains(&name) {
        return Some((name, File("typescript_loader.js")));
    }
    let find = |table: &[(&'static str, ModuleOrigin)], name| {
        table.iter().find(|it| it.0 == name).copied()
    };
    match name.strip_prefix("node:") {
        Some(name) => find(NODE, name),
        None => find(NODE, name).or_else(|| find(PACKAGES, name)),
    }
}

/// Whether `name` is pat's to answer, rather than a package's.
pub fn exists(name: &str) -> bool {
    name.starts_with("node:") || origin(name).is_some()
}

/// A module of Node's, or a package that pat stands in for.
pub fn load<'js>(ctx: &Ctx<'js>, name: &str) -> rquickjs::Result<Value<'js>> {
    let (name, origin) = origin(name).unwrap_or((name, Unavailable));
    let made_by = |file, factory| {
        cached(ctx, name, || {
            Function::from_value(export(ctx, file, Some(factory))?)?.call((name,))
        })
    };
    let exports = match origin {
        File(file) => export(ctx, file, None),
        Part(file, part) => export(ctx, file, Some(part)),
        Rust(module) => cached(ctx, name, || module(ctx)),
        Plugin => made_by("plugins.js", "plugin"),
        Unavailable => made_by("unavailable.js", "stubModule"),
    }?;
    if !matches!(origin, Plugin | Unavailable) {
        missing::watch(ctx, name, &exports)?;
    }
    Ok(exports)
}
