//! Compiles a script's code, and remembers its text for errors.

use std::path::Path;

use rquickjs::convert::List;
use rquickjs::{Atom, Ctx, Object, Value};

use super::builtin::run_sloppy;
use super::v8;
use crate::script::javascript::paths::native::path_text;
use crate::script::javascript::source::Form;
use crate::script::javascript::state::state;

/// The function that the generated `code` stands for, in sloppy mode. Its errors show the same
/// line of `text`, until it is asked for with another.
///
/// Templates that differ only in their literal text have the same code, so `compiled` keeps each
/// function.
pub fn generated_function<'js>(
    compiled: &Object<'js>,
    code: String,
    file: &Path,
    text: &str,
) -> rquickjs::Result<Value<'js>> {
    let ctx = compiled.ctx();
    let sources = &state(ctx).modules.sources;
    let key = Atom::from_str(ctx.clone(), &code)?;
    let known: Option<List<(Value, String)>> = compiled.get(key.clone())?;
    if let Some(List((function, name))) = known {
        sources.set(&name, file, text, Form::Generated);
        return Ok(function);
    }
    v8::install_for(ctx, code.as_bytes())?;
    let name = format!("{}#{}", path_text(file), sources.count());
    sources.set(&name, file, text, Form::Generated);
    let function = run_sloppy(ctx, code.into_bytes(), name.clone())?;
    compiled.set(key, List((function.clone(), name)))?;
    Ok(function)
}

pub fn compile<'js>(
    ctx: &Ctx<'js>,
    code: Vec<u8>,
    file: &Path,
    text: &str,
    form: Form,
) -> rquickjs::Result<Value<'js>> {
    v8::install_for(ctx, &code)?;
    let name = path_text(file);
    state(ctx).modules.sources.set(&name, file, text, form);
    run_sloppy(ctx, code, name)
}
