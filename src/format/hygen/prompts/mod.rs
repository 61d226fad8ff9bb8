//! An action's `prompt.js` or `index.js`, and enquirer over pat's questions.

use rquickjs::{Ctx, Object, Value};

use super::helpers;
use crate::script::{embedded_with, questions};

pub fn enquirer<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Value<'js>> {
    let native = Object::new(ctx.clone())?;
    questions::natives(ctx, &native)?;
    let kinds = embedded_with(ctx, "hygen/kinds", include_str!("kinds.js"), native.clone())?;
    native.set("kinds", kinds)?;
    embedded_with(ctx, "hygen/enquirer", include_str!("enquirer.js"), native)
}

/// The exports of `hooks.js`.
pub fn hooks<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Object<'js>> {
    let native = Object::new(ctx.clone())?;
    questions::natives(ctx, &native)?;
    native.set("helpers", helpers::module(ctx)?)?;
    embedded_with(ctx, "hygen/hooks", include_str!("hooks.js"), native)?.get()
}
