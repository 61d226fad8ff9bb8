//! One action with all that it needs: its options, the answers, templates and paths.

use std::path::{Path, PathBuf};

use rquickjs::function::This;
use rquickjs::{Coerced, Ctx, Function, Object, Value};

use super::api::Generator;
use crate::engine::handlebars::SourceText;
use crate::error::Error;
use crate::format::Run;
use crate::plan;
use crate::resources::limits;
use crate::script::handlebars::{Fault, UNNAMED};
use crate::script::{await_value, resolve_from, to_text};
use crate::text::{self, Encoding};

pub type Result<T> = std::result::Result<T, Fault>;

pub struct Task<'a, 'js> {
    pub generator: &'a Generator<'js>,
    pub run: &'a Run<'a>,
    pub options: Object<'js>,
    /// The answers, with the action's `data`.
    pub data: Object<'js>,
    /// For messages: "action 2 (add)".
    pub label: String,
}

/// A template's text and how it is stored. A binary file has neither.
pub type Template = Option<(String, Encoding)>;

impl<'js> Task<'_, 'js> {
    pub fn ctx(&self) -> &Ctx<'js> {
        self.options.ctx()
    }

    pub fn text(&self, key: &str) -> Result<Option<String>> {
        let value: Value = self.options.get(key)?;
        Ok(value
            .is_string()
            .then(|| to_text(&value))
            .transpose()?
            .filter(|text| !text.is_empty()))
    }

    pub fn required(&self, key: &str) -> Result<String> {
        Ok(self
            .text(key)?
            .ok_or_else(|| Error::failed(format!("it needs a `{key}`")))?)
    }

    pub fn is_set(&self, key: &str) -> Result<bool> {
        Ok(self.options.get::<_, Coerced<bool>>(key)?.0)
    }

    /// Renders a string of the plopfile.
    pub fn render(&self, text: &str) -> Result<String> {
        self.render_file(text, Path::new(UNNAMED))
    }

    pub fn render_file(&self, text: &str, file: &Path) -> Result<String> {
        self.generator.render(SourceText { text, file }, &self.data)
    }

    /// The file that the template `path` names.
    pub fn target(&self, path: &str) -> Result<PathBuf> {
        self.render_path("getDestBasePath", path)
    }

    pub fn template_file(&self) -> Result<Option<PathBuf>> {
        let file = self.text("templateFile")?;
        file.map(|file| self.render_path("getPlopfilePath", &file))
            .transpose()
    }

    /// `path` starts at the folder that the API's `getter` gives. As in plop, its backslashes are
    /// separators on every system.
    fn render_path(&self, getter: &str, path: &str) -> Result<PathBuf> {
        let path = self.render(&path.replace('\\', "/"))?;
        let start = self.generator.path(getter)?;
        Ok(plan::normalize(&resolve_from(&start, path)))
    }

    /// As in plop, a UTF-8 byte-order mark is part of the text.
    pub fn read(&self, file: &Path) -> Result<Template> {
        let view = &self.run.view;
        if view
            .stat(file)?
            .is_some_and(|stat| stat.len > limits::TEXT_BYTES)
        {
            return Ok(None);
        }
        Ok(match text::decode(view.peek(file)?) {
            Ok((text, Encoding::Utf8WithMark)) => Some((format!("\u{feff}{text}"), Encoding::Utf8)),
            decoded => decoded.ok().filter(|(text, _)| !text.starts_with("%PDF-")),
        })
    }

    /// The rendered `templateFile`, else the rendered `template`.
    pub fn content(&self) -> Result<String> {
        let Some(file) = self.template_file()? else {
            return self.render(&self.text("template")?.unwrap_or_default());
        };
        let (text, encoding) = self.read(&file)?.ok_or_else(|| text::not_text(&file))?;
        self.render_file(&text::understood(text, encoding, &file)?, &file)
    }

    pub fn transform(&self, text: String) -> Result<String> {
        let Some(transform) = self.options.get::<_, Option<Function>>("transform")? else {
            return Ok(text);
        };
        let result = await_value(
            self.ctx(),
            transform.call((This(self.options.clone()), text, self.data.clone()))?,
        )?;
        if !result.is_string() {
            return Err(Error::failed(format!(
                "`transform` has to return text, not {}",
                result.type_name()
            ))
            .into());
        }
        let text = to_text(&result)?;
        limits::check_text_size(text.len() as u64)?;
        Ok(text)
    }

    pub fn warn(&self, warning: Error) {
        self.run.cx.console.warn(&warning.context(&self.label));
    }
}

pub fn may_fail(task: &Task) -> bool {
    task.options
        .get::<_, Value>("abortOnFail")
        .is_ok_and(|value| value.as_bool() == Some(false))
}
