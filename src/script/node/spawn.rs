//! The natives under `child_process`.

use std::time::Duration;

use rquickjs::{Ctx, Function, Object, Value};

use super::commands::{run_command, shell_command};
use crate::plan::{self, Command};
use crate::script::javascript::convert::{from_bytes, to_bytes};
use crate::script::javascript::needs_result;
use crate::script::javascript::state::absolute;

pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    native.set("run", Function::new(ctx.clone(), run)?)?;
    let needs_result = |ctx: Ctx<'js>| Err::<(), _>(needs_result(&ctx));
    native.set("needsResult", Function::new(ctx.clone(), needs_result)?)
}

/// Gives `undefined` if the command was only listed.
fn run<'js>(ctx: Ctx<'js>, request: Object<'js>) -> rquickjs::Result<Option<Object<'js>>> {
    let cwd = plan::normalize(&absolute(&ctx, request.get::<_, String>("cwd")?));
    let mut command = match request.get::<_, Option<String>>("line")? {
        Some(line) => shell_command(request.get("shell")?, line, cwd),
        None => Command {
            argv: request.get("argv")?,
            is_quoted: request.get("isQuoted")?,
            cwd,
            ..Command::default()
        },
    };
    let env = request.get::<_, Option<Object>>("env")?;
    command.env = env.map(|env| env.props().collect()).transpose()?;
    let input = request.get::<_, Option<Value>>("input")?;
    command.input = input.as_ref().map(to_bytes).transpose()?;
    command.capture = request.get("capture")?;
    command.merge_output = request.get("mergeOutput")?;
    let seconds = request.get::<_, f64>("timeout")? / 1000.0;
    command.timeout = Duration::try_from_secs_f64(seconds)
        .ok()
        .filter(|time| !time.is_zero());
    let Some(finished) = run_command(&ctx, command)? else {
        return Ok(None);
    };
    let result = Object::new(ctx.clone())?;
    // On Windows a status has no sign.
    let status = finished.code.map(|code| f64::from(code.cast_unsigned()));
    result.set("status", status)?;
    result.set("signal", finished.signal)?;
    result.set("stdout", from_bytes(&ctx, &finished.stdout)?)?;
    result.set("stderr", from_bytes(&ctx, &finished.stderr)?)?;
    Ok(Some(result))
}
