//! The `handlebars` module of scripts: the API of handlebars.js over pat's own engine.

mod builtin;
mod call;
mod dialect;
mod fault;
mod lookup;

use std::path::Path;

use rquickjs::{Ctx, Function, Object, Value};

use crate::engine::handlebars::SourceText;
use crate::script::javascript::{embedded_with, keep, kept, to_text};

pub use call::too_late;
use dialect::JsDialect;
pub use fault::Fault;

const SUPPORT: &str = "handlebars.support";

/// Stands for the file of a template that a script holds as a string.
pub const UNNAMED: &str = "<template>";

pub fn module<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Value<'js>> {
    support(ctx)?.get("shared")
}

/// What `handlebars.js` exports: the shared instance, and the few things that need JavaScript.
fn support<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Object<'js>> {
    if let Some(support) = kept(ctx, SUPPORT) {
        return support.get();
    }
    let native = Object::new(ctx.clone())?;
    native.set("render", Function::new(ctx.clone(), render_for_script)?)?;
    native.set("blocks", builtin::blocks(ctx)?)?;
    let escape = |value: Value| to_text(&value).map(|text| escape_html(&text));
    native.set("escape", Function::new(ctx.clone(), escape)?)?;
    let support = embedded_with(ctx, "handlebars.js", include_str!("handlebars.js"), native)?;
    keep(ctx, SUPPORT, support.clone());
    support.get()
}

/// Renders as `instance.compile(text)(data)` does, with errors placed in the template's file.
pub fn render<'js>(
    instance: &Object<'js>,
    source: SourceText,
    data: Value<'js>,
) -> Result<String, Fault> {
    JsDialect::plain(instance)?.render(source, data)
}

fn render_for_script<'js>(
    instance: Object<'js>,
    text: Value<'js>,
    options: Object<'js>,
    data: Value<'js>,
    runtime: Object<'js>,
) -> rquickjs::Result<String> {
    let file: Option<String> = options.get("srcName")?;
    let source = SourceText {
        text: &to_text(&text)?,
        file: Path::new(file.as_deref().unwrap_or(UNNAMED)),
    };
    let dialect = JsDialect::new(&instance, Some(options), Some(runtime));
    let rendered = dialect.and_then(|dialect| dialect.render(source, data));
    rendered.map_err(|fault| fault.thrown(instance.ctx()))
}

fn escape_html(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#x27;"),
            '`' => escaped.push_str("&#x60;"),
            '=' => escaped.push_str("&#x3D;"),
            _ => escaped.push(c),
        }
    }
    escaped
}
