//! Turns the variables of `cookiecutter.json` into questions, and their answers into the context.

use std::sync::Arc;

use serde_json::Value as Json;

use super::config::Config;
use super::user::merge;
use crate::answers::{Choice, Kind, Question};
use crate::engine::jinja::{Context, Dict, Engine, TemplateText, Value};
use crate::error::{Error, Result};
use crate::format::Run;

/// The question for a variable whose value in the file, rendered or not, is `value`.
pub fn question(config: &Config, name: &str, value: &Json) -> Question {
    let prompt = &config.prompts[name];
    let text = |value: &Json| {
        value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned)
    };
    let choice = |value: &Json| Choice {
        name: prompt[text(value)]
            .as_str()
            .map_or_else(|| text(value), str::to_owned),
        value: value.clone(),
    };
    let (kind, default) = match value {
        Json::Array(choices) => (Kind::Select, choices.first().cloned()),
        Json::Bool(_) => (Kind::Confirm, Some(value.clone())),
        Json::Null => (Kind::Text, None),
        _ => (Kind::Text, Some(text(value).into())),
    };
    let message = prompt.as_str().or(prompt["__prompt__"].as_str());
    Question {
        message: message
            .filter(|message| !message.is_empty())
            .map_or_else(|| name.to_owned(), without_styles),
        help: value.is_object().then(|| "a JSON object".to_owned()),
        required: default.is_some(),
        default,
        choices: value.as_array().into_iter().flatten().map(choice).collect(),
        // This lets an answers file give the dictionary as it is.
        guessed: value.is_object(),
        ..Question::new(name, kind)
    }
}

/// Removes the markup for colours that cookiecutter allows in a prompt, such as `[bold red]`.
fn without_styles(message: &str) -> String {
    const STYLES: [&str; 13] = [
        "",
        "bold",
        "dim",
        "italic",
        "underline",
        "red",
        "green",
        "yellow",
        "blue",
        "magenta",
        "cyan",
        "white",
        "black",
    ];
    let is_style =
        |tag: &str| !tag.is_empty() && tag.split([' ', '/']).all(|word| STYLES.contains(&word));
    let mut pieces = message.split('[');
    let mut out = pieces.next().unwrap_or("").to_owned();
    for piece in pieces {
        match piece.split_once(']') {
            Some((tag, rest)) if is_style(tag) => out.push_str(rest),
            _ => out.extend(["[", piece]),
        }
    }
    out
}

/// The questions in the order that they are asked, with their defaults not yet rendered.
pub fn questions(config: &Config) -> Vec<Question> {
    let mut public: Vec<_> = config
        .variables
        .iter()
        .filter(|(name, _)| !name.starts_with('_'))
        .collect();
    public.sort_by_key(|(_, value)| value.is_object());
    public
        .into_iter()
        .map(|(name, value)| question(config, name, value))
        .collect()
}

/// Renders the variables in the file's order. Each sees those before it as `cookiecutter`.
pub struct Variables<'a> {
    config: &'a Config,
    engine: &'a Engine,
    /// Without one, every question takes its default.
    run: Option<&'a Run<'a>>,
    known: Arc<Dict>,
    context: Context,
}

impl<'a> Variables<'a> {
    pub fn new(config: &'a Config, engine: &'a Engine, run: Option<&'a Run<'a>>) -> Self {
        let known = Dict::new(Default::default(), true);
        let mut context = Context::default();
        context.set("cookiecutter", Value::Dict(known.clone()));
        Self {
            config,
            engine,
            run,
            known,
            context,
        }
    }

    /// Asks every question. The result is the context for files and hooks; `extra` joins it.
    pub fn into_context(self, extra: [(&str, Value); 4]) -> Result<Context> {
        let variables = &self.config.variables;
        let overridden = self.declare()?;
        for (name, raw) in variables {
            let given = overridden.iter().find(|question| question.name == *name);
            let given = self
                .run
                .zip(given)
                .map(|(run, question)| run.asker.offered(question));
            let value = match given.transpose()?.flatten() {
                Some(answer) => Value::from_json(&answer),
                None if name.starts_with("__") => self.render(name, raw)?,
                None if name.starts_with('_') => unrendered(raw),
                None if raw.is_object() => continue,
                None => self.ask(name, raw)?,
            };
            self.known
                .change(|known| known.insert(name.as_str().into(), value))?;
        }
        // Dictionaries come last, so they can use every other variable.
        for (name, raw) in variables.iter().filter(|(_, raw)| raw.is_object()) {
            let value = match name.as_bytes() {
                [b'_', b'_', ..] => self.render(name, raw)?,
                [b'_', ..] => continue,
                _ => self.ask(name, raw)?,
            };
            self.known
                .change(|known| known.insert(name.as_str().into(), value))?;
        }

        let in_file_order = variables
            .keys()
            .map(|name| (name.as_str().into(), Value::None));
        let answers = (*self.known.get()).clone();
        let extra = extra.map(|(name, value)| (Value::from(name), value));
        let public = variables.iter().filter(|(name, _)| !name.starts_with('_'));
        let mut context = Context::default();
        context.set(
            "cookiecutter",
            Value::ordered_dict(in_file_order.chain(answers).chain(extra)),
        );
        context.set(
            "_cookiecutter",
            Value::dict(public.map(|(name, raw)| (name.as_str(), unrendered(raw)))),
        );
        Ok(context)
    }

    /// Tells the asker of the questions, and gives those for private variables that have an answer.
    ///
    /// Only its exact name answers one, since elsewhere `__slug` and `slug` count as the same.
    fn declare(&self) -> Result<Vec<Question>> {
        let Some(Run { asker, callers, .. }) = self.run else {
            return Ok(Vec::new());
        };
        let given = asker.given();
        let is_named = |name: &str| {
            let names_it =
                |word: &String| word.trim_start_matches('-').split('=').next() == Some(name);
            given.contains_key(name) || asker.arguments().iter().any(names_it)
        };
        let private = self.config.variables.iter().filter(|(name, raw)| {
            name.starts_with('_') && !raw.is_array() && !raw.is_object() && is_named(name)
        });
        let private: Vec<_> = private
            .map(|(name, raw)| question(self.config, name, raw))
            .collect();
        asker.declare(&[questions(self.config), private.clone()].concat())?;
        if callers.is_empty() {
            asker.refuse_unknown_names()?;
        }
        Ok(private)
    }

    fn ask(&self, name: &str, raw: &Json) -> Result<Value> {
        let mut default = self.render(name, raw)?.to_json()?;
        if default.as_array().is_some_and(Vec::is_empty) {
            let error = Error::failed(format!("`{name}` has no choices"));
            return Err(self.config.blame(
                error.hint(format!("for a list that is not asked, name it `_{name}`")),
                name,
            ));
        }
        let question = question(self.config, name, &default);
        let complain = |answer: &Json| {
            (default.is_object() && dictionary(answer).is_none())
                .then(|| "it is not a JSON object".to_owned())
        };
        let answer = match self.run {
            Some(run) => run
                .asker
                .ask(&question, &mut |answer| Ok(complain(answer)))?,
            None => question.default,
        };
        match answer.unwrap_or_default() {
            answer if default.is_null() && answer == "" => {}
            answer @ Json::String(_) if default.is_object() => {
                default = dictionary(&answer).unwrap_or_default()
            }
            answer if default.is_object() => merge(&mut default, &answer),
            answer => default = answer,
        }
        Ok(Value::from_json(&default))
    }

    fn render(&self, name: &str, raw: &Json) -> Result<Value> {
        let rendered = self.render_part(&format!("variable {name}"), raw);
        rendered.map_err(|error| self.config.blame(error, name))
    }

    /// `label` tells each string from the others, so that each gets its own random values.
    fn render_part(&self, label: &str, raw: &Json) -> Result<Value> {
        let text = |label: &str, text: &str| {
            let source = TemplateText {
                name: label,
                text,
                file: &self.config.file,
            };
            self.engine
                .render(source, &self.context)
                .map(|text| Value::from(&*text))
        };
        match raw {
            Json::Null | Json::Bool(_) => Ok(Value::from_json(raw)),
            Json::Number(_) => Value::from_json(raw).text().map(Value::from),
            Json::String(template) => text(label, template),
            Json::Array(items) => {
                let item = |(index, item)| self.render_part(&format!("{label}/{index}"), item);
                items
                    .iter()
                    .enumerate()
                    .map(item)
                    .collect::<Result<Vec<_>>>()
                    .map(Value::list)
            }
            Json::Object(entries) => {
                let entry = |(key, value): (&String, &Json)| {
                    let key_value = text(&format!("{label} {key}"), key)?;
                    Ok((
                        key_value,
                        self.render_part(&format!("{label}/{key}"), value)?,
                    ))
                };
                entries
                    .iter()
                    .map(entry)
                    .collect::<Result<Vec<_>>>()
                    .map(Value::dict)
            }
        }
    }
}

/// An answer that is a JSON object, or the text of one.
fn dictionary(answer: &Json) -> Option<Json> {
    let value = answer.as_str().map_or_else(
        || Some(answer.clone()),
        |text| serde_json::from_str(text).ok(),
    );
    value.filter(Json::is_object)
}

/// A value as cookiecutter reads it from the file.
fn unrendered(raw: &Json) -> Value {
    match raw {
        Json::Array(items) => Value::list(items.iter().map(unrendered)),
        Json::Object(entries) => Value::ordered_dict(
            entries
                .iter()
                .map(|(key, value)| (key.as_str(), unrendered(value))),
        ),
        _ => Value::from_json(raw),
    }
}
