//! Parses a template, and renders it.

use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use liquid_core::runtime::RuntimeBuilder;
use liquid_core::{Object, Renderable, Runtime, Value};
use serde_json::{Map, Value as Json};

use super::errors;
use super::language::LANGUAGE;
use super::panics::guarded;
use super::runtime::{Host, Output, Stop, Watcher};
use super::text_tag::{self, SourceRegister};
use crate::error::{Error, Place, Result};
use crate::resources::{budget, limits, watchdog};

pub struct Template<'a> {
    elements: liquid_core::Template,
    source: Rc<str>,
    file: &'a Path,
}

/// How a rendering ended, short of an error that has to end the run.
pub enum Outcome {
    Text(String),
    /// It needs this variable, which does not exist.
    Undefined(String),
    /// It uses the `rhai` filter, and the host runs no scripts.
    NeedsScript,
    Failed(Error),
}

impl<'a> Template<'a> {
    pub fn parse(text: &str, file: &'a Path) -> Result<Self> {
        watchdog::start();
        let _meter = budget::meter(file);
        errors::check_limits(text, file)?;
        let parse = |text: &str| guarded(file, || liquid_core::parser::parse(text, &LANGUAGE));
        let elements = match parse(&text_tag::rewrite(text))? {
            Ok(elements) => elements,
            // Only an error in the text itself has the right place.
            Err(_) => parse(text)?.map_err(|error| errors::syntax_error(&error, text, file))?,
        };
        Ok(Self {
            elements: liquid_core::Template::new(elements),
            source: text.into(),
            file,
        })
    }

    /// Adds to `read` the name of each variable that it looks up.
    pub fn render(
        &self,
        variables: &Map<String, Json>,
        host: &Host,
        read: &mut BTreeSet<String>,
    ) -> Result<Outcome> {
        let _meter = budget::meter(self.file);
        let globals = object(variables);
        let runtime = RuntimeBuilder::new().set_globals(&globals).build();
        *runtime.registers().get_mut::<Host>() = host.clone();
        runtime.registers().get_mut::<SourceRegister>().0 = self.source.clone();
        let watcher = Watcher::new(&runtime);
        let mut output = Output::default();
        let result = guarded(self.file, || self.elements.render_to(&mut output, &watcher))?;
        read.append(&mut watcher.read.borrow_mut());

        if let Some((error, variable)) = watcher.exceeded.take() {
            return Err(error.at(errors::place_of_variable(
                &variable,
                &self.source,
                self.file,
            )));
        }
        limits::check_text_size(output.0.len() as u64)
            .map_err(|error| error.at(Place::file(self.file)))?;
        let Err(error) = result else {
            return Ok(Outcome::Text(String::from_utf8_lossy(&output.0).into()));
        };
        let stop = std::mem::take(&mut *runtime.registers().get_mut::<Stop>());
        let variable = watcher.last.take();
        Ok(match stop {
            Stop::Fatal(error) => return Err(error),
            Stop::LongRange(span) => {
                let message = format!(
                    "this range is longer than the limit of {}",
                    limits::LIST_ITEMS
                );
                return Err(Error::failed(message).at(Place::span(self.file, &self.source, span)));
            }
            Stop::NeedsScript => Outcome::NeedsScript,
            Stop::ScriptFailed(error) => Outcome::Failed(error.at(Place::file(self.file))),
            Stop::None if watcher.is_undefined.get() => Outcome::Undefined(variable),
            Stop::None => {
                let error = errors::render_error(&error, &variable, &self.source, self.file);
                Outcome::Failed(error)
            }
        })
    }
}

fn object(variables: &Map<String, Json>) -> Object {
    let entry = |(name, json): (&String, &Json)| (name.clone().into(), value(json));
    variables.iter().map(entry).collect()
}

fn value(json: &Json) -> Value {
    match json {
        Json::Null => Value::Nil,
        Json::Bool(flag) => Value::scalar(*flag),
        Json::Number(number) => Value::scalar(number.to_string()),
        Json::String(text) => Value::scalar(text.clone()),
        Json::Array(items) => Value::Array(items.iter().map(value).collect()),
        Json::Object(table) => Value::Object(object(table)),
    }
}
