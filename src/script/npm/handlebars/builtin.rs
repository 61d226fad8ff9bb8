//! `if`, `unless`, `each`, `with` and sections as functions, for scripts that call or wrap them.
//!
//! A template that uses them as they are never goes through these.

use rquickjs::convert::Coerced;
use rquickjs::function::{Rest, This};
use rquickjs::{Ctx, Function, Object, Value};

use super::dialect::{JsDialect, Result};
use crate::engine::handlebars::walk::{Control, Dialect};
use crate::error::Error;

/// The helper that handlebars.js calls for `{{#name}}` when `name` is no helper.
pub const SECTION: &str = "blockHelperMissing";

pub fn controls() -> impl Iterator<Item = (&'static str, Control)> {
    Control::NAMED
        .into_iter()
        .chain([(SECTION, Control::Section)])
}

pub fn blocks<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Object<'js>> {
    let blocks = Object::new(ctx.clone())?;
    for (name, control) in controls() {
        let helper = move |ctx: Ctx<'js>, this: This<Value<'js>>, arguments: Rest<Value<'js>>| {
            run(control, this.0, arguments.0).map_err(|fault| fault.thrown(&ctx))
        };
        blocks.set(name, Function::new(ctx.clone(), helper)?)?;
    }
    Ok(blocks)
}

/// What a built-in block decides by.
pub fn subject<'js>(
    control: Control,
    arguments: Vec<Value<'js>>,
    this: &Value<'js>,
) -> Result<Value<'js>> {
    match <[_; 1]>::try_from(arguments) {
        Ok([value]) if control == Control::Section => Ok(value),
        Ok([value]) => Ok(called(value, this)?),
        Err(_) => Err(Error::failed("this block requires exactly one argument").into()),
    }
}

/// A function's result, or any other value as it is.
pub fn called<'js>(value: Value<'js>, this: &Value<'js>) -> rquickjs::Result<Value<'js>> {
    match value.as_function() {
        Some(function) => function.call((This(this.clone()),)),
        None => Ok(value),
    }
}

fn run<'js>(control: Control, this: Value<'js>, mut arguments: Vec<Value<'js>>) -> Result<String> {
    let dialect = JsDialect::plain(&super::module(this.ctx())?.get()?)?;
    let options = arguments.pop().unwrap_or(dialect.undefined());
    let part = |name| -> Result<Function> {
        let function = dialect.field(&options, name)?.into_function();
        Ok(function.ok_or_else(|| Error::failed("this helper works only as a block"))?)
    };
    let value = subject(control, arguments, &this)?;
    let hash = dialect.field(&options, "hash")?;
    let Coerced(include_zero) = dialect.field(&hash, "includeZero")?.get()?;
    let (data, mut out) = (dialect.field(&options, "data")?, String::new());
    let ran = control.run(&*dialect, value, include_zero, &data, &mut |pass| {
        let options = Object::new(dialect.ctx.clone())?;
        options.set("data", pass.data)?;
        options.set("blockParams", pass.parameters)?;
        let output = part("fn")?.call((pass.this.unwrap_or(this.clone()), options))?;
        out.push_str(&dialect.text(&output)?);
        Ok(())
    })?;
    if ran {
        return Ok(out);
    }
    dialect.text(&part("inverse")?.call((this,))?)
}
