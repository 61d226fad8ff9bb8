//! Renders the strings of `copier.yml` with the variables that are known so far.

use super::cast::to_bool;
use super::config::Config;
use crate::engine::jinja::{Context, Engine, TemplateText, Value};
use crate::error::Result;

#[derive(Clone)]
pub struct Scope<'a> {
    pub config: &'a Config,
    pub engine: &'a Engine,
    pub context: Context,
}

impl Scope<'_> {
    /// This scope with one more variable.
    pub fn with(&self, name: &str, value: impl Into<Value>) -> Self {
        let mut scope = self.clone();
        scope.context.set(name, value);
        scope
    }

    /// `label` tells the string from the others, so that each gets its own random values.
    pub fn text(&self, label: &str, text: &str) -> Result<String> {
        let source = TemplateText {
            name: label,
            text,
            file: &self.config.file,
        };
        self.engine.render(source, &self.context).map(Into::into)
    }

    /// Renders a string, or each item of a list. Anything else stays as it is.
    pub fn value(&self, label: &str, value: &Value) -> Result<Value> {
        match value {
            Value::Str(text) => self.text(label, text).map(Value::from),
            Value::Seq(items) => {
                let item = |(index, item)| self.value(&format!("{label} {index}"), item);
                let rendered: Result<Vec<_>> = items.get().iter().enumerate().map(item).collect();
                rendered.map(Value::list)
            }
            _ => Ok(value.clone()),
        }
    }

    pub fn condition(&self, label: &str, value: &Value) -> Result<bool> {
        to_bool(&self.value(label, value)?)
    }

    /// Renders a setting that is a string.
    pub fn setting(&self, key: &str, default: &str) -> Result<String> {
        let rendered = self.text(key, self.config.string(key, default)?);
        rendered.map_err(|error| self.config.blame(error, key))
    }
}
