//! The bridge from a script's questions to pat's asker, so that flags and files answer them too.
//! The stand-ins for Inquirer and Enquirer both ask through it.

mod paths;

use std::rc::Rc;

use rquickjs::{Ctx, Function, Object, Value};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use crate::answers::{Asker, Choice, Keys, Kind, Question, Search};
use crate::error::{Error, Result};
use crate::script::javascript::convert::{from_json, to_json, to_text};
use crate::script::javascript::event_loop::{await_value, drain};
use crate::script::javascript::failure::{self, throw};
use crate::script::javascript::state::{absolute, host, keep, kept};

/// Holds null while questions are being looked for, and then the first of them.
const OUTLINE: &str = "inquirer.outline";

/// The first batch of questions that `start` leads to. It is never answered.
pub fn first_questions<'js>(
    ctx: &Ctx<'js>,
    start: impl FnOnce() -> rquickjs::Result<Value<'js>>,
) -> rquickjs::Result<Vec<Question>> {
    keep(ctx, OUTLINE, Value::new_null(ctx.clone()));
    start()?;
    drain(ctx)?;
    let found: Option<Vec<Value>> = kept(ctx, OUTLINE)
        .map(|found| found.get())
        .transpose()?
        .flatten();
    found.unwrap_or_default().iter().map(question).collect()
}

/// A question as a stand-in hands it over, with its functions already called.
#[derive(Deserialize)]
struct ResolvedQuestion {
    name: String,
    kind: Kind,
    message: Option<String>,
    help: Option<String>,
    default: Option<Json>,
    #[serde(default)]
    choices: Vec<(String, Json)>,
    #[serde(default)]
    keys: Keys,
    #[serde(default)]
    shortcuts: Vec<String>,
    #[serde(default)]
    questions: Vec<Self>,
    #[serde(default)]
    optional: bool,
    #[serde(default)]
    conditional: bool,
    min: Option<f64>,
    max: Option<f64>,
    /// For a path: the folder that it starts at, and whether it has to be a folder.
    paths: Option<(String, bool)>,
}

fn question(resolved: &Value<'_>) -> rquickjs::Result<Question> {
    Ok(to_question(resolved.ctx(), deserialize(resolved)?))
}

fn deserialize<T: DeserializeOwned>(value: &Value<'_>) -> rquickjs::Result<T> {
    serde_json::from_value(to_json(value)?).map_err(|error| {
        let error = Error::failed(format!("cannot ask this question: {error}"));
        throw(value.ctx(), error)
    })
}

fn to_question(ctx: &Ctx<'_>, resolved: ResolvedQuestion) -> Question {
    let host = host(ctx);
    let is_shown = host.cx.interactive || host.asker.is_none();
    let choices = match resolved.paths.filter(|_| is_shown) {
        Some((start, only_folders)) => {
            paths::under(&host.view, &absolute(ctx, start), only_folders)
        }
        None => to_choices(resolved.choices),
    };
    let inner = resolved.questions.into_iter();
    Question {
        message: without_colours(resolved.message.as_deref().unwrap_or(&resolved.name)),
        help: resolved.help,
        default: resolved.default,
        choices,
        keys: resolved.keys,
        shortcuts: resolved.shortcuts,
        questions: inner.map(|inner| to_question(ctx, inner)).collect(),
        condition: resolved
            .conditional
            .then(|| "the other answers call for it".into()),
        required: !resolved.optional,
        min: resolved.min,
        max: resolved.max,
        ..Question::new(resolved.name, resolved.kind)
    }
}

fn to_choices(pairs: Vec<(String, Json)>) -> Vec<Choice> {
    let choice = |(name, value): (String, Json)| Choice {
        name: without_colours(&name),
        value,
    };
    pairs.into_iter().map(choice).collect()
}

/// Questions are often coloured with chalk, and pat has its own look.
fn without_colours(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}

/// The choices that a script's `search` gives, or promises, as pairs of a name and an answer.
fn found_choices(search: &Function<'_>, typed: &str) -> Result<Vec<Choice>> {
    let ctx = search.ctx();
    let found = || deserialize(&await_value(ctx, search.call((typed,))?)?);
    found()
        .map(to_choices)
        .map_err(|error| failure::caught(ctx, error))
}

fn with_asker<T>(ctx: &Ctx<'_>, work: impl FnOnce(&Asker) -> Result<T>) -> rquickjs::Result<T> {
    failure::check(ctx)?;
    let asker: Option<Rc<Asker>> = host(ctx).asker.clone();
    let asker = asker.ok_or_else(|| {
        Error::failed("the script asks a question as soon as it is loaded")
            .hint("ask inside the function that it exports")
    });
    asker
        .and_then(|asker| work(&asker))
        .map_err(|error| throw(ctx, error))
}

/// Adds the functions of `Native` in `types.d.ts`.
pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    native.set("declare", Function::new(ctx.clone(), declare)?)?;
    native.set("ask", Function::new(ctx.clone(), ask_one)?)?;
    native.set("askGroup", Function::new(ctx.clone(), ask_group)?)?;
    let skip = |ctx: Ctx<'js>, resolved: Value<'js>| {
        let question = question(&resolved)?;
        with_asker(&ctx, |asker| Ok(asker.skip(&question))).map(drop)
    };
    native.set("skip", Function::new(ctx.clone(), skip)?)?;
    let keep_unasked = |ctx: Ctx<'js>, passwords: Value<'js>| {
        let passwords = deserialize(&passwords)?;
        // A script that is only being listed has no asker, and no secret.
        let asker = host(&ctx).asker.clone();
        let kept = asker.map_or(Ok(()), |asker| asker.keep_unasked(passwords));
        kept.map_err(|error| throw(&ctx, error))
    };
    native.set("keepUnasked", Function::new(ctx.clone(), keep_unasked)?)?;
    let end_batch = |ctx: Ctx<'js>| with_asker(&ctx, Asker::end_batch);
    native.set("endBatch", Function::new(ctx.clone(), end_batch)?)?;
    let is_outlining = |ctx: Ctx<'js>| kept(&ctx, OUTLINE).is_some_and(|found| found.is_null());
    native.set("isOutlining", Function::new(ctx.clone(), is_outlining)?)?;
    let report_outline = |ctx: Ctx<'js>, questions: Value<'js>| keep(&ctx, OUTLINE, questions);
    native.set("reportOutline", Function::new(ctx.clone(), report_outline)?)?;
    native.set("isInteractive", host(ctx).cx.interactive)?;
    let warn = |ctx: Ctx<'js>, message: String, hint: String| {
        let warning = Error::failed(message).hint(hint);
        host(&ctx).cx.console.warn(&warning);
    };
    native.set("warn", Function::new(ctx.clone(), warn)?)?;
    let note = |ctx: Ctx<'js>, text: String| host(&ctx).cx.console.note(&text);
    native.set("note", Function::new(ctx.clone(), note)?)
}

fn declare<'js>(ctx: Ctx<'js>, questions: Vec<Value<'js>>) -> rquickjs::Result<()> {
    let questions: rquickjs::Result<Vec<_>> = questions.iter().map(question).collect();
    let questions = questions?;
    with_asker(&ctx, |asker| asker.declare(&questions))
}

/// `check` gives, or promises, what is wrong with an answer. A missing answer is `undefined`.
fn ask_one<'js>(
    ctx: Ctx<'js>,
    resolved: Value<'js>,
    check: Function<'js>,
    search: Option<Function<'js>>,
) -> rquickjs::Result<Value<'js>> {
    let question = question(&resolved)?;
    let problem = |answer: &Json| {
        let problem = await_value(&ctx, check.call((from_json(&ctx, answer)?,))?)?;
        (!problem.is_undefined())
            .then(|| to_text(&problem))
            .transpose()
    };
    let mut validate =
        |answer: &Json| problem(answer).map_err(|error| failure::caught(&ctx, error));
    let mut search = search.map(|search| move |typed: &str| found_choices(&search, typed));
    let search = search.as_mut().map(|search| search as Search);
    let ask = |asker: &Asker| asker.ask_with_search(&question, search, &mut validate);
    match with_asker(&ctx, ask)? {
        Some(answer) => from_json(&ctx, &answer),
        None => Ok(Value::new_undefined(ctx)),
    }
}

/// False if the answer is missing.
fn ask_group<'js>(
    ctx: Ctx<'js>,
    resolved: Value<'js>,
    ask_item: Function<'js>,
) -> rquickjs::Result<bool> {
    let question = question(&resolved)?;
    let mut ask_item = || {
        let asked = ask_item.call(()).and_then(|item| await_value(&ctx, item));
        asked
            .map(drop)
            .map_err(|error| failure::caught(&ctx, error))
    };
    let answer = with_asker(&ctx, |asker| asker.ask_group(&question, &mut ask_item))?;
    Ok(answer.is_some())
}
