//! Decides whether the arguments are a command or a run, and starts it.

use clap::FromArgMatches;
use clap::error::{ContextKind, ContextValue};

use super::arguments::Arguments;
use super::options::Yields;
use super::sources::Sources;
use super::{choice, commands, help, names, run, update};
use crate::catalog::Purpose;
use crate::context::Context;
use crate::error::{Kind, Result};

/// The outer error is clap's: bad usage, or help that was asked for.
type Outcome = Result<Result<()>, clap::Error>;

pub fn interpret(cx: &Context, program: &str, words: &[String]) -> Outcome {
    let arguments = Arguments::split(words);
    let outcome = match names::command_of(&arguments) {
        None => return interpret_run(cx, program, arguments, false),
        Some("update") => interpret_update(cx, program, arguments.clone()),
        Some(_) => commands::definition(program)
            .try_get_matches_from(arguments.command_line())
            .and_then(|matches| commands::Cli::from_arg_matches(&matches))
            .map(|cli| cli.execute(cx, program)),
    };
    // The user may have meant a pattern that is named like the command.
    let hint = || {
        let mut catalog = Sources::default().catalog(cx, Purpose::Browse).ok()?;
        let name = Some(arguments.name()).filter(|name| catalog.has(name))?;
        let (_, count) = catalog.choose(&name).ok()?;
        Some(names::how_to_run(program, &name[..count].join(" ")))
    };
    match outcome {
        Ok(Err(error)) if error.kind == Kind::Usage => Ok(Err(hint()
            .into_iter()
            .fold(error, |it, hint| it.hint(hint)))),
        Err(mut refusal) if refusal.use_stderr() => {
            if let Some(hint) = hint() {
                let tips = ContextValue::StyledStrs(vec![hint.into()]);
                refusal.insert(ContextKind::Suggested, tips);
            }
            Err(refusal)
        }
        outcome => outcome,
    }
}

fn interpret_run(cx: &Context, program: &str, arguments: Arguments, adopts: bool) -> Outcome {
    let mut arguments = arguments.with_first_as_source();
    choice::give_options_before_search(cx, &mut arguments);
    let options = arguments.options(program)?;
    if options.help && arguments.name().is_empty() && options.sources.source.is_none() {
        let command = arguments.says_run.then_some("run");
        return Ok(help::print(commands::definition(program), command));
    }
    Ok(run::run(cx, program, options, arguments, adopts))
}

fn interpret_update(cx: &Context, program: &str, mut arguments: Arguments) -> Outcome {
    arguments.take_first();
    let flags = update::Flags::take(&mut arguments);
    let as_run = arguments.clone();
    // The record names the source, and is kept up anyway.
    arguments.give_to_pattern(|option| option.yields == Yields::ToQuestion);
    let options = arguments.options(program)?;
    if options.help {
        return Ok(help::print(commands::definition(program), Some("update")));
    } else if flags.is_recursive(cx, &arguments.rest()) {
        return Ok(update::run_everywhere(cx, &flags, &options, &arguments));
    } else if flags.adopt {
        return interpret_run(cx, program, as_run, true);
    }
    Ok(update::run(cx, flags, &options, &arguments.rest()))
}
