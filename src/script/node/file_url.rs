//! Paths as `file:` URLs and back, without the cost of loading `URL`.

use rquickjs::{Ctx, Function, Object, Value};

use super::path::Text;
use crate::script::javascript::cwd_text;
use crate::script::javascript::modules::builtin;
use crate::script::javascript::paths::Style;
use crate::script::javascript::paths::file_url::{self, Invalid};

pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    native.set("href", Function::new(ctx.clone(), href)?)?;
    native.set("toPath", Function::new(ctx.clone(), to_path)?)
}

fn href(ctx: Ctx<'_>, Text(path): Text, windows: Option<bool>) -> rquickjs::Result<String> {
    file_url::from_path(style(windows), &cwd_text(&ctx), &path)
        .or_else(|invalid| refuse(&ctx, &invalid, &path))
}

fn to_path(ctx: Ctx<'_>, Text(url): Text, windows: Option<bool>) -> rquickjs::Result<String> {
    file_url::to_path(style(windows), &url).or_else(|invalid| refuse(&ctx, &invalid, &url))
}

fn style(windows: Option<bool>) -> Style {
    match windows {
        Some(true) => Style::Win32,
        Some(false) => Style::Posix,
        None => Style::NATIVE,
    }
}

fn refuse(ctx: &Ctx<'_>, invalid: &Invalid, given: &str) -> rquickjs::Result<String> {
    let (code, reason) = invalid.describe();
    let with_code = Function::from_value(builtin::export(ctx, "errors.js", Some("withCode"))?)?;
    let class: Value = ctx.globals().get("TypeError")?;
    Err(ctx.throw(with_code.call((class, code, format!("{reason}: {given}")))?))
}
