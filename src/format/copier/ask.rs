//! Goes through the questions in order. Each sees the answers before it.

use serde_json::Value as Json;

use super::question::{Definition, Question};
use super::scope::Scope;
use super::variables::Variables;
use crate::answers::{self, Asker, Kind};
use crate::engine::jinja::Value;
use crate::error::Result;
use crate::format::Run;

/// What the user has in place of the template's defaults. Each is a mapping, or null.
pub struct Defaults {
    /// From copier's own settings. These may hold tags.
    pub configured: Value,
    /// From the answers file that the destination already has.
    pub previous: Value,
}

pub fn ask_all(
    definitions: &[Definition],
    defaults: &Defaults,
    variables: &mut Variables,
    run: &Run,
) -> Result<()> {
    declare(definitions, run)?;
    let config = variables.scope.config;
    for definition in definitions {
        variables.refresh(Some(run));
        let asked = ask(definition, defaults, variables, run);
        if asked.is_err() {
            // A missing answer is the likely cause.
            run.asker.end_batch()?;
        }
        asked.map_err(|error| match error.kind {
            crate::error::Kind::Failed => config.blame(error, definition.name),
            _ => error,
        })?;
    }
    run.asker.end_batch()?;
    match run.callers.is_empty() {
        true => run.asker.refuse_leftovers(),
        false => Ok(()),
    }
}

fn declare(definitions: &[Definition], run: &Run) -> Result<()> {
    let mut questions = Vec::new();
    for definition in definitions {
        let never_asked = || answers::Question::new(definition.name, Kind::Text);
        questions.push(definition.outline()?.unwrap_or_else(never_asked));
    }
    run.asker.declare(&questions)?;
    match run.callers.is_empty() {
        true => run.asker.refuse_unknown_names(),
        false => Ok(()),
    }
}

fn ask(
    definition: &Definition,
    defaults: &Defaults,
    variables: &mut Variables,
    run: &Run,
) -> Result<()> {
    let (scope, name) = (&variables.scope, definition.name);
    let applies = definition.holds("when", scope)?;
    let is_given = run
        .asker
        .is_given(&answers::Question::new(name, Kind::Text));
    let configured = defaults.configured.item(&name.into());
    if !applies && !is_given && configured.is_none() && definition.get("default").is_none() {
        return Ok(());
    }
    let question = definition.render(scope)?;
    let previous = defaults.previous.item(&name.into()).filter(|_| applies);
    let previous = previous.and_then(|answer| question.cast(&answer).ok());
    let is_valid = |answer: &Value| matches!(question.complaint(answer, scope), Ok(None));
    let default = match previous.filter(is_valid) {
        Some(answer) => Some(answer),
        // A default that is not needed may be one that these answers cannot render.
        None if is_given => None,
        None => question.default(configured, scope)?,
    };
    let answer = match applies || is_given {
        true => find_answer(&question, default, applies, scope, &run.asker)?,
        false => default,
    };
    if let Some(answer) = answer {
        let is_secret = definition.is_secret || run.asker.is_derived(name);
        variables.set_answer(name, answer, applies && !is_secret);
    }
    Ok(())
}

fn find_answer(
    question: &Question,
    default: Option<Value>,
    applies: bool,
    scope: &Scope,
    asker: &Asker,
) -> Result<Option<Value>> {
    let definition = question.definition;
    let mut asked = question.to_ask(scope)?;
    let is_text = matches!(asked.kind, Kind::Text | Kind::Password | Kind::Editor);
    asked.default = match &default {
        Some(Value::None) if is_text => Some("".into()),
        // As the user would type it.
        Some(data @ (Value::Seq(_) | Value::Dict(_))) if is_text => {
            Some(data.to_json()?.to_string().into())
        }
        other => other.as_ref().map(Value::to_json).transpose()?,
    };
    // At copier's prompt an empty line is an answer, and so is no choice.
    let may_be_empty = is_text || asked.kind == Kind::Multiselect;
    asked.required = !(may_be_empty && asker.prompts());
    asked.guessed |= asked.kind == Kind::Editor && question.answer_type.is_data();

    let is_default = |answer: &Json| asked.default.as_ref() == Some(answer);
    let to_value = |answer: &Json| match &default {
        // JSON has no dates, and text that is read as YAML twice may change.
        Some(default) if is_default(answer) => Ok(default.clone()),
        _ if question.choices.is_empty() => question.cast(&Value::from_json(answer)),
        _ => Ok(chosen(question, &asked, answer)),
    };
    let mut validate = |answer: &Json| match to_value(answer) {
        Ok(_) if definition.is_secret && is_default(answer) => Ok(None),
        Ok(value) => question.complaint(&value, scope),
        Err(error) => Ok(Some(error.message.clone())),
    };
    let answer = match applies && definition.holds("ask", scope)? {
        true => asker.ask(&asked, &mut validate)?,
        false => asker.offered_if_valid(&asked, &mut validate)?,
    };
    answer.as_ref().map(to_value).transpose()
}

/// The values of the choices that `answer` names, in the order of the choices.
fn chosen(question: &Question, asked: &answers::Question, answer: &Json) -> Value {
    let is_named = |choice: &answers::Choice| match answer {
        Json::Array(items) if question.is_multiselect => items.contains(&choice.value),
        one => *one == choice.value,
    };
    let choices = asked.choices.iter().zip(&question.choices);
    let mut values = choices
        .filter(|(shown, _)| is_named(shown))
        .map(|(_, choice)| &choice.value);
    match question.is_multiselect {
        true => Value::list(values),
        false => values
            .next()
            .map_or_else(|| Value::from_json(answer), Value::from),
    }
}
