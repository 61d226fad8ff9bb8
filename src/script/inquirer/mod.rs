//! Inquirer's questions, put through pat's asker so that flags and files answer them too.

use std::rc::Rc;

use rquickjs::{Ctx, Function, Object, Value};
use serde::Deserialize;
use serde_json::Value as Json;

use super::convert::{from_json, to_json, to_text};
use super::event_loop::settle;
use super::failure::{self, throw};
use super::modules::require_builtin;
use super::state::host;
use crate::answers::{Asker, Choice, Kind, Question};
use crate::error::{Error, Result};

/// Asks a list of Inquirer's questions. Gives `answers`, which may be `undefined`, with the new ones.
pub fn ask<'js>(
    ctx: &Ctx<'js>,
    questions: Value<'js>,
    answers: Value<'js>,
) -> rquickjs::Result<Object<'js>> {
    let prompt: Function = Object::from_value(require_builtin(ctx, "inquirer")?)?.get("prompt")?;
    Object::from_value(settle(ctx, prompt.call((questions, answers))?)?)
}

/// A question as `inquirer.js` hands it over, with its functions already called.
#[derive(Deserialize)]
struct Plain {
    name: String,
    kind: Kind,
    message: Option<String>,
    default: Option<Json>,
    #[serde(default)]
    choices: Vec<(String, Json)>,
    #[serde(default)]
    optional: bool,
}

fn question(plain: &Value<'_>) -> rquickjs::Result<Question> {
    let parsed = serde_json::from_value(to_json(plain)?);
    let cannot = |error| Error::failed(format!("cannot ask this question: {error}"));
    let plain: Plain = parsed.map_err(|error| throw(plain.ctx(), cannot(error)))?;
    // Questions are often coloured with chalk, and pat has its own look.
    let bare = |text: &str| anstream::adapter::strip_str(text).to_string();
    let choices = plain.choices.into_iter();
    Ok(Question {
        message: bare(plain.message.as_deref().unwrap_or(&plain.name)),
        default: plain.default,
        choices: choices.map(|(name, value)| Choice { name: bare(&name), value }).collect(),
        required: !plain.optional,
        ..Question::new(plain.name, plain.kind)
    })
}

fn with_asker<T>(ctx: &Ctx<'_>, work: impl FnOnce(&Asker) -> Result<T>) -> rquickjs::Result<T> {
    failure::check(ctx)?;
    let asker: Option<Rc<Asker>> = host(ctx).asker.clone();
    let asker = asker.ok_or_else(|| {
        Error::failed("the script asks a question as soon as it is loaded")
            .hint("ask inside the function that it exports")
    });
    asker.and_then(|asker| work(&asker)).map_err(|error| throw(ctx, error))
}

pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    native.set("declare", Function::new(ctx.clone(), declare)?)?;
    native.set("ask", Function::new(ctx.clone(), ask_one)?)?;
    let skip = |ctx: Ctx<'js>, plain: Value<'js>| {
        let question = question(&plain)?;
        with_asker(&ctx, |asker| Ok(asker.skip(&question))).map(drop)
    };
    native.set("skip", Function::new(ctx.clone(), skip)?)?;
    let end_batch = |ctx: Ctx<'js>| with_asker(&ctx, Asker::end_batch);
    native.set("endBatch", Function::new(ctx.clone(), end_batch)?)?;
    let note = |ctx: Ctx<'js>, text: String| host(&ctx).cx.console.note(&text);
    native.set("note", Function::new(ctx.clone(), note)?)
}

fn declare<'js>(ctx: Ctx<'js>, questions: Vec<Value<'js>>) -> rquickjs::Result<()> {
    let questions: rquickjs::Result<Vec<_>> = questions.iter().map(question).collect();
    let questions = questions?;
    with_asker(&ctx, |asker| asker.declare(&questions))
}

/// `complain` gives, or promises, what is wrong with an answer. A missing answer is `undefined`.
fn ask_one<'js>(ctx: Ctx<'js>, plain: Value<'js>, complain: Function<'js>) -> rquickjs::Result<Value<'js>> {
    let question = question(&plain)?;
    let complaint = |answer: &Json| {
        let complaint = settle(&ctx, complain.call((from_json(&ctx, answer)?,))?)?;
        (!complaint.is_undefined()).then(|| to_text(&complaint)).transpose()
    };
    let mut validate = |answer: &Json| complaint(answer).map_err(|error| failure::caught(&ctx, error));
    match with_asker(&ctx, |asker| asker.ask(&question, &mut validate))? {
        Some(answer) => from_json(&ctx, &answer),
        None => Ok(Value::new_undefined(ctx)),
    }
}
