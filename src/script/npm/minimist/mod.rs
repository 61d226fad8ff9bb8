//! minimist: a script's `argv`, and the module of that name.

mod parser;
mod spelling;

use rquickjs::function::Opt;
use rquickjs::{Ctx, Function, Object, Value};
use serde_json::Value as Json;

use crate::script::javascript::{from_json, to_json, to_text};
use parser::Settings;
pub use spelling::{is_option, number};

/// `arguments` as minimist parses them when it is given no options.
pub fn parse(arguments: &[String]) -> Json {
    let accept = &mut |_: &str| Ok::<_, std::convert::Infallible>(true);
    let Ok(parsed) = parser::parse(arguments, &Settings::default(), accept);
    parsed
}

pub fn module<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Value<'js>> {
    Ok(Function::new(ctx.clone(), call)?.into_value())
}

fn call<'js>(
    ctx: Ctx<'js>,
    arguments: Vec<Value<'js>>,
    options: Opt<Option<Object<'js>>>,
) -> rquickjs::Result<Value<'js>> {
    let arguments: Vec<String> = arguments.iter().map(to_text).collect::<Result<_, _>>()?;
    let (settings, unknown) = match options.0.flatten() {
        Some(options) => (
            Settings::from_options(&to_json(options.as_value())?),
            options.get::<_, Value>("unknown")?.into_function(),
        ),
        None => (Settings::default(), None),
    };
    let parsed = parser::parse(&arguments, &settings, &mut |word| match &unknown {
        Some(unknown) => {
            let verdict = unknown.call::<_, Value>((word,));
            verdict.map(|verdict| verdict.as_bool() != Some(false))
        }
        None => Ok(true),
    })?;
    from_json(&ctx, &parsed)
}
