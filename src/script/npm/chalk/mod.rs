//! chalk: coloured text for scripts.

mod color;
mod markup;
mod style;

use anstream::{AutoStream, ColorChoice};
use rquickjs::{Ctx, Exception, Function, Object, Value};

use crate::os::environment;
use crate::script::javascript::{embedded_with, to_text};
use style::Style;

pub fn module<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Value<'js>> {
    let native = Object::new(ctx.clone())?;
    native.set("level", level())?;
    native.set("plainStyles", style::plain_names())?;
    native.set("colorModels", color::MODELS.to_vec())?;
    native.set("paint", Function::new(ctx.clone(), paint)?)?;
    native.set("expand", Function::new(ctx.clone(), expand)?)?;
    embedded_with(ctx, "chalk", include_str!("chalk.js"), native)
}

/// `text` with its `{green …}` markup applied. Text that is not valid markup stays as it is.
pub fn colorful(text: &str) -> String {
    markup::expand(text, level()).unwrap_or_else(|_| text.to_owned())
}

/// 0 for no colours, then 16, 256 and 16 million. A script's output goes to standard error.
fn level() -> u8 {
    let variable = |name| environment::text(name).unwrap_or_default();
    match variable("FORCE_COLOR").as_str() {
        "0" | "false" => 0,
        "1" | "true" => 1,
        "2" => 2,
        "3" => 3,
        _ if AutoStream::choice(&std::io::stderr()) == ColorChoice::Never => 0,
        _ if variable("COLORTERM") == "truecolor" => 3,
        _ if variable("TERM").contains("256") => 2,
        _ => 1,
    }
}

/// Each link of `chain` is a style's name followed by its arguments.
fn paint<'js>(
    ctx: Ctx<'js>,
    chain: Vec<Vec<String>>,
    text: Value<'js>,
    level: u8,
) -> rquickjs::Result<String> {
    let links = chain.iter().filter_map(|link| link.split_first());
    let styles = links.map(|(name, arguments)| Style::named(name, arguments, level));
    match styles.collect::<Result<Vec<_>, _>>() {
        Ok(styles) => Ok(style::paint(&styles, &to_text(&text)?, level)),
        Err(message) => Err(Exception::throw_message(&ctx, &message)),
    }
}

fn expand<'js>(ctx: Ctx<'js>, text: Value<'js>, level: u8) -> rquickjs::Result<String> {
    markup::expand(&to_text(&text)?, level)
        .map_err(|message| Exception::throw_message(&ctx, &message))
}
