//! A generator's answers: from arguments as plop reads them, and from pat's asker for the rest.

use rquickjs::{Ctx, Function, Object, Value};

use super::api::Generator;
use crate::answers::{Kind, Question};
use crate::engine::handlebars::display;
use crate::error::{Error, Result};
use crate::format::{Pattern, Run};
use crate::script::{await_value, embedded_with, host, throw};

/// plop's options that only change what it prints.
const COSMETIC: [&str; 4] = ["--no-progress", "--progress", "--show-type-names", "-t"];

pub fn module<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Object<'js>> {
    let native = Object::new(ctx.clone())?;
    let refuse = |ctx: Ctx<'js>, name: String, word: Option<String>, complaint: String| {
        if let Some(asker) = &host(&ctx).asker {
            asker.note_refusal(&name);
        }
        let word = word.map(|word| format!(" `{word}`")).unwrap_or_default();
        let error = Error::usage(format!("invalid answer{word} for `{name}`: {complaint}"));
        let hint = format!("pass another: --{} VALUE", crate::answers::flag(&name));
        Err::<(), _>(throw(&ctx, error.hint(hint)))
    };
    native.set("refuse", Function::new(ctx.clone(), refuse)?)?;
    let validates = |ctx: Ctx<'js>, name: String| {
        (host(&ctx).asker.as_ref()).is_none_or(|asker| asker.validates(&name))
    };
    native.set("validates", Function::new(ctx.clone(), validates)?)?;
    embedded_with(ctx, "plop/prompts", include_str!("prompts.js"), native)?.get()
}

pub fn ask<'js>(
    generator: &Generator<'js>,
    pattern: &Pattern,
    run: &Run,
) -> rquickjs::Result<Object<'js>> {
    let ctx = generator.config.ctx();
    let prompts: Value = generator.config.get("prompts")?;
    let words = match prompts.as_array() {
        Some(prompts) => {
            let questions = prompts
                .iter()
                .map(|prompt| question(&prompt?))
                .collect::<rquickjs::Result<Vec<_>>>()?;
            bind(&questions, pattern, run).map_err(|error| throw(ctx, error))?
        }
        None => {
            run.asker.accept_anything();
            Vec::new()
        }
    };
    let answers = module(ctx)?
        .get::<_, Function>("ask")?
        .call((prompts, words))?;
    await_value(ctx, answers)?
        .into_object()
        .map_or_else(|| Object::new(ctx.clone()), Ok)
}

/// As much of a prompt as decides how its flag is read.
fn question(prompt: &Object) -> rquickjs::Result<Question> {
    let kind = match prompt.get::<_, Option<String>>("type")?.as_deref() {
        Some("confirm") => Kind::Confirm,
        Some("checkbox") => Kind::Multiselect,
        Some("password") => Kind::Password,
        _ => Kind::Text,
    };
    Ok(Question::new(
        prompt.get::<_, Option<String>>("name")?.unwrap_or_default(),
        kind,
    ))
}

/// The word for each question, if the command line has one.
fn bind(questions: &[Question], pattern: &Pattern, run: &Run) -> Result<Vec<Option<String>>> {
    let found = run.asker.bind_by_position(questions)?;
    // Arguments that no prompt takes are a mistake, unless the plopfile has a use for them.
    let text = crate::text::read(&pattern.path)?;
    let is_cosmetic = |word: &String| COSMETIC.contains(&word.as_str());
    if text.contains("argv")
        || text.contains(".prompt(")
        || !run.callers.is_empty()
        || run.asker.arguments().iter().any(is_cosmetic)
    {
        run.asker.accept_anything();
    }
    run.asker.refuse_leftovers()?;
    let words = found.iter().map(|found| found.as_ref().map(display));
    Ok(words.collect())
}
