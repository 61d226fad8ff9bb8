//! The natives under `process`, `os` and `console`.

use rquickjs::{Ctx, Function, Object, Value};

use super::machine::{account, machine};
use crate::script::javascript::convert::to_bytes;
use crate::script::javascript::failure::exit;
use crate::script::javascript::modules::builtin;
use crate::script::javascript::{cwd_text, host, set_cwd};

pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    let write = |ctx: Ctx<'js>, data: Value<'js>| {
        let bytes = to_bytes(&data)?;
        host(&ctx).cx.console.say(&String::from_utf8_lossy(&bytes));
        Ok::<_, rquickjs::Error>(())
    };
    native.set("write", Function::new(ctx.clone(), write)?)?;
    let cwd = |ctx: Ctx<'js>| cwd_text(&ctx);
    native.set("cwd", Function::new(ctx.clone(), cwd)?)?;
    let chdir = |ctx: Ctx<'js>, folder: String| set_cwd(&ctx, folder.as_ref());
    native.set("chdir", Function::new(ctx.clone(), chdir)?)?;
    let exit = |ctx: Ctx<'js>, status: i32| Err::<(), _>(exit(&ctx, status));
    native.set("exit", Function::new(ctx.clone(), exit)?)?;
    native.set("environment", Function::new(ctx.clone(), environment)?)?;
    native.set("machine", Function::new(ctx.clone(), machine)?)?;
    native.set("account", Function::new(ctx.clone(), account)?)?;
    let host = host(ctx);
    native.set("argv", host.argv.clone())?;
    native.set("isTerminal", host.cx.interactive)?;
    native.set("pid", std::process::id())?;
    let platform = match std::env::consts::OS {
        "macos" => "darwin",
        "windows" => "win32",
        other => other,
    };
    native.set("platform", platform)?;
    let arch = match std::env::consts::ARCH {
        "x86_64" => "x64",
        "aarch64" => "arm64",
        "x86" => "ia32",
        other => other,
    };
    native.set("arch", arch)
}

fn environment(ctx: Ctx<'_>) -> rquickjs::Result<Object<'_>> {
    let variables = Object::new(ctx.clone())?;
    for (name, value) in host(&ctx).view.environment() {
        // `cmd` keeps notes of its own under names such as `=C:`.
        if !name.starts_with('=') {
            variables.set(name, value)?;
        }
    }
    Ok(variables)
}

/// Calls one of the functions that `process.js` exports for pat, if the script has loaded it.
fn hook<'js>(ctx: &Ctx<'js>, name: &str) -> rquickjs::Result<Value<'js>> {
    let Some(process) = builtin::loaded(ctx, "process.js") else {
        return Ok(Value::new_undefined(ctx.clone()));
    };
    Object::from_value(process?)?
        .get::<_, Function>(name)?
        .call(())
}

/// `process.env`, if the script has changed it.
pub fn changed_environment(ctx: &Ctx<'_>) -> rquickjs::Result<Option<Vec<(String, String)>>> {
    let changed = hook(ctx, "changedEnvironment")?.into_object();
    changed
        .map(|variables| variables.props().collect())
        .transpose()
}

/// Tells the listeners of `exit`, and fails if `process.exitCode` says so.
pub fn finish(ctx: &Ctx<'_>) -> rquickjs::Result<()> {
    hook(ctx, "finish").map(drop)
}
