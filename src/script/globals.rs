//! The globals that Node has and QuickJS lacks. Each loads its module at its first use.

use rquickjs::object::Accessor;
use rquickjs::{Ctx, Object, Value};

use crate::script::javascript::convert::define;
use crate::script::javascript::modules::{self, Precedence, builtin, missing};

/// Embedded files, and which of their exports are globals.
const EXPORTED: &[(&str, &[&str])] = &[
    (
        "abort.js",
        &["AbortController", "AbortSignal", "Event", "EventTarget"],
    ),
    ("buffer.js", &["Buffer"]),
    ("clone.js", &["structuredClone"]),
    ("encoding.js", &["TextDecoder", "TextEncoder"]),
    (
        "timers.js",
        &[
            "clearImmediate",
            "clearInterval",
            "clearTimeout",
            "setImmediate",
            "setInterval",
            "setTimeout",
        ],
    ),
    ("unavailable.js", &["fetch"]),
    ("whatwg_url.js", &["URL", "URLSearchParams"]),
];

pub fn install(ctx: &Ctx<'_>) -> rquickjs::Result<()> {
    let globals = ctx.globals();
    globals.set("global", globals.clone())?;
    for (file, names) in EXPORTED {
        for name in *names {
            lazy(&globals, name, move |ctx| {
                builtin::export(ctx, file, Some(name))
            })?;
        }
    }
    for name in ["console", "process"] {
        lazy(&globals, name, move |ctx| {
            modules::require_builtin(ctx, name)
        })?;
    }
    lazy(&globals, "crypto", |ctx| {
        builtin::export(ctx, "crypto.js", Some("webcrypto"))
    })?;
    lazy(&globals, "Intl", |ctx| {
        let intl = builtin::export(ctx, "intl.js", Some("Intl"))?;
        missing::watch(ctx, "Intl", &intl).map(|()| intl)
    })?;
    modules::provide(ctx, "fs-extra", Precedence::Fallback, |ctx| {
        let exports = builtin::export(ctx, "fs_extra.js", None)?;
        missing::watch(ctx, "fs-extra", &exports).map(|()| exports)
    });
    modules::embedded(ctx, "prelude.js", include_str!("prelude.js")).map(drop)
}

fn lazy<'js>(
    globals: &Object<'js>,
    name: &'static str,
    load: impl Fn(&Ctx<'js>) -> rquickjs::Result<Value<'js>> + 'js,
) -> rquickjs::Result<()> {
    let get = move |ctx: Ctx<'js>| {
        let value = load(&ctx)?;
        define(&ctx.globals(), name, value.clone())?;
        Ok::<_, rquickjs::Error>(value)
    };
    let set = move |ctx: Ctx<'js>, value: Value<'js>| define(&ctx.globals(), name, value);
    globals.prop(name, Accessor::new(get, set).configurable())
}
