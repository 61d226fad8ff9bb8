//! The text that a `write` or `inject` step adds.

use std::path::PathBuf;

use super::ask;
use super::manifest::Text;
use super::scope::Scope;
use crate::engine::handlebars::SourceText;
use crate::error::{Place, Result};
use crate::text::understood;

/// The rendered `text` or `template` of a step, to go into another file's text.
pub fn text(scope: &mut Scope, text: Option<&Text>, template: Option<&Text>) -> Result<String> {
    let Some(name) = template else {
        return text.map_or(Ok(String::new()), |text| scope.text(text));
    };
    let file = &locate(scope, name)?;
    let (text, encoding) = scope.templates.read(file)?;
    let text = &understood(text, encoding, file)?;
    render_found(scope, SourceText { text, file })
}

/// The same as a file of its own, which is stored as the template is.
pub fn bytes(scope: &mut Scope, text: Option<&Text>, template: Option<&Text>) -> Result<Vec<u8>> {
    let Some(name) = template else {
        return self::text(scope, text, None).map(String::into_bytes);
    };
    let file = &locate(scope, name)?;
    let (text, encoding) = &scope.templates.read(file)?;
    let mut render = |text: &str| render_found(scope, SourceText { text, file });
    let bytes = encoding.encode_rendered(text, render(text)?, render);
    bytes.map_err(|error| error.at(Place::file(file)))
}

fn locate(scope: &Scope, name: &Text) -> Result<PathBuf> {
    let file = scope.templates.locate(&scope.text(name)?);
    file.map_err(|error| scope.blame(error, name))
}

/// Renders a template that could not be seen before the step ran.
pub fn render_found(scope: &mut Scope, source: SourceText) -> Result<String> {
    let (engine, custom) = (&scope.templates.engine, scope.templates.custom());
    ask::new_variables(scope, || engine.variables(source, custom))?;
    engine.render(source, &scope.variables, custom)
}
