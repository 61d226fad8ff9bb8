//! ShellJS over the plan. The commands are here; `shelljs.js` shapes their results and holds the
//! settings, which a script may change at any time.

mod call;
mod copy;
mod entries;
mod expand;
mod lines;
mod listing;
mod mode;
mod search;

use rquickjs::{Ctx, Function, IntoJs, Object, Value};

use crate::script::javascript::{embedded_with, throw};
use call::{Call, Outcome, Output, Stop};

struct Builtin {
    name: &'static str,
    /// The letters of its options.
    options: &'static str,
    /// How many operands come before those that may be globs.
    literal: usize,
    run: fn(&mut Call) -> Outcome<Output>,
}

const NO_GLOBS: usize = usize::MAX;

const fn builtin(
    name: &'static str,
    options: &'static str,
    literal: usize,
    run: fn(&mut Call) -> Outcome<Output>,
) -> Builtin {
    Builtin {
        name,
        options,
        literal,
        run,
    }
}

const BUILTINS: &[Builtin] = &[
    builtin("cat", "n", 0, lines::cat),
    builtin("cd", "", 0, entries::cd),
    builtin("chmod", "Rcv", 1, mode::chmod),
    builtin("cmd", "", 0, cmd),
    builtin("cp", "fnuRrLPp", 0, copy::cp),
    builtin("find", "L", 0, listing::find),
    builtin("grep", "vlinABC", 1, search::grep),
    builtin("head", "n", 0, lines::head),
    builtin("ln", "sf", 0, copy::ln),
    builtin("ls", "RALadl", 0, listing::ls),
    builtin("mkdir", "p", 0, entries::mkdir),
    builtin("mv", "fn", 0, copy::mv),
    builtin("rm", "frR", 0, entries::rm),
    builtin("sed", "i", 2, search::sed),
    builtin("sort", "rn", 0, lines::sort),
    builtin("tail", "n", 0, lines::tail),
    builtin("test", "bcdefLpS", NO_GLOBS, listing::test),
    builtin("to", "", 0, entries::to),
    builtin("toEnd", "", 0, entries::to_end),
    builtin("touch", "acmdr", 0, entries::touch),
    builtin("uniq", "icd", 0, lines::uniq),
    builtin("which", "a", NO_GLOBS, listing::which),
];

/// Gives the words of the command with their globs expanded, for `shelljs.js` to run.
fn cmd(call: &mut Call) -> Outcome<Output> {
    match call.paths.is_empty() {
        true => call.fail("Must specify a non-empty string as a command"),
        false => Ok(Output::List(call.paths.clone())),
    }
}

pub fn module<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Value<'js>> {
    let native = Object::new(ctx.clone())?;
    native.set("run", Function::new(ctx.clone(), run)?)?;
    embedded_with(ctx, "shelljs", include_str!("shelljs.js"), native)
}

/// Runs the command `name`. Gives `{ value, errors, code }`.
fn run<'js>(
    ctx: Ctx<'js>,
    name: String,
    arguments: Vec<Value<'js>>,
    setting: Object<'js>,
) -> rquickjs::Result<Object<'js>> {
    let builtin = BUILTINS.iter().find(|builtin| builtin.name == name);
    let builtin = builtin.ok_or_else(|| rquickjs::Error::new_loading(name))?;
    let mut call = Call::new(&ctx, setting)?;
    let outcome = call.read_arguments(builtin, arguments);
    let value = match outcome.and_then(|()| (builtin.run)(&mut call)) {
        Ok(Output::Text(text)) => text.into_js(&ctx)?,
        Ok(Output::List(items)) => items.into_js(&ctx)?,
        Ok(Output::Long(entries)) => {
            let pairs = entries.into_iter().map(|(name, path)| vec![name, path]);
            pairs.collect::<Vec<_>>().into_js(&ctx)?
        }
        Ok(Output::Truth(truth)) => truth.into_js(&ctx)?,
        Ok(Output::Null) => Value::new_null(ctx.clone()),
        Err(Stop::Reported) => "".into_js(&ctx)?,
        Err(Stop::Refused(error)) if error.io.is_some() => {
            call.record(error.message.clone(), 1);
            "".into_js(&ctx)?
        }
        Err(Stop::Refused(error)) => return Err(throw(&ctx, error)),
        Err(Stop::Thrown(error)) => return Err(error),
    };
    let result = Object::new(ctx.clone())?;
    result.set("value", value)?;
    result.set("errors", call.errors)?;
    result.set("code", call.code)?;
    Ok(result)
}
