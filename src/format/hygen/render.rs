//! Runs EJS: one text, or a whole template with its front matter.

use std::path::{Path, PathBuf};

use rquickjs::{Ctx, Function, IntoJs, Object, Value};

use super::front_matter::{self, Document};
use super::{ejs, files, helpers};
use crate::error::{Error, Place, Result};
use crate::resources::limits;
use crate::script::{self, absolute, embedded_with, from_json, generated_function, host, to_text};

/// A file of an action, as it was read.
pub struct Template {
    pub file: PathBuf,
    pub text: String,
    pub document: Document,
}

impl Template {
    pub fn read(view: &crate::plan::View, file: PathBuf) -> Result<Self> {
        let text = files::read(view, &file)?;
        let document = front_matter::parse(&text, &file)?;
        Ok(Self {
            file,
            text,
            document,
        })
    }

    /// The line of `key` in the front matter.
    pub fn place(&self, key: &str) -> Place {
        match self.document.attributes.get(key) {
            Some(attribute) => Place::span(&self.file, &self.text, attribute.span.clone()),
            None => Place::file(&self.file),
        }
    }
}

pub struct Rendered<'js> {
    pub template: Template,
    /// The front matter after rendering. A template may have changed it further.
    pub attributes: Object<'js>,
    pub body: String,
    /// A value that `<%=` printed with HTML entities in it.
    pub escaped: Option<String>,
}

/// The exports of `render.js`.
pub fn module<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Object<'js>> {
    let native = Object::new(ctx.clone())?;
    native.set("helpers", helpers::module(ctx)?)?;
    native.set("compile", Function::new(ctx.clone(), compile)?)?;
    native.set("read", Function::new(ctx.clone(), read)?)?;
    native.set("nesting", limits::NESTING)?;
    embedded_with(ctx, "hygen/render", include_str!("render.js"), native)?.get()
}

/// `renderer` is what `renderer()` in `render.js` returned for this run.
pub fn render<'js>(
    renderer: &Function<'js>,
    template: Template,
) -> rquickjs::Result<Rendered<'js>> {
    let ctx = renderer.ctx();
    let Template { text, document, .. } = &template;
    let lines_before = |at: usize| memchr::memchr_iter(b'\n', &text.as_bytes()[..at]).count();
    let mut entries = Vec::new();
    for (key, attribute) in &document.attributes {
        let line = lines_before(text.floor_char_boundary(attribute.span.start));
        let value = from_json(ctx, &attribute.value)?;
        entries.push(vec![key.into_js(ctx)?, value, line.into_js(ctx)?]);
    }
    let file = template.file.to_string_lossy();
    let skipped = lines_before(document.block.end) - lines_before(document.block.start);
    let body = document.body(text);
    let result: Object = renderer.call((&*file, text.as_str(), entries, body, skipped))?;
    let body = to_text(&result.get("body")?)?;
    limits::check_text_size(body.len() as u64)
        .map_err(|error| script::fail(ctx, error.at(Place::file(&template.file))))?;
    let escaped: Option<Value> = result.get("escaped")?;
    Ok(Rendered {
        attributes: result.get("attributes")?,
        escaped: escaped.as_ref().map(to_text).transpose()?,
        body,
        template,
    })
}

/// Gives a function and the literal texts that it prints. `source` has the `file`, its whole
/// `text`, and how many lines of it were `skipped` before `template`. `compiled` keeps
/// the functions.
fn compile<'js>(
    ctx: Ctx<'js>,
    template: Value<'js>,
    delimiter: String,
    source: Object<'js>,
    compiled: Object<'js>,
) -> rquickjs::Result<Vec<Value<'js>>> {
    let (template, text) = (to_text(&template)?, to_text(&source.get("text")?)?);
    let (file, skipped): (String, usize) = (source.get("file")?, source.get("skipped")?);
    let place = |span| {
        let mut place = Place::span(&file, &template, span);
        place.line += skipped;
        place
    };
    let program = ejs::compile(&template, &delimiter).map_err(|ejs::Unclosed(span)| {
        let error = Error::failed(format!("`{}` is not closed", &template[span.clone()]))
            .at(place(span))
            .hint("end the tag with `%>`, or write `<%%` for a literal `<%`");
        script::throw_catchable(&ctx, error)
    })?;
    if let Some(span) = program.strays.first() {
        let warning = Error::failed("this mark closes no tag, so EJS leaves it out")
            .at(place(span.clone()))
            .hint("write `%%>` for a literal `%>`");
        host(&ctx).cx.console.warn(&warning);
    }
    let code = format!(
        "(function (locals, escapeFn, include, __text) {{ var __output = ''; \
         function __append(it) {{ if (it !== undefined && it !== null) __output += it }} \
         with (locals) {{{}{}; }} return __output }})",
        "\n".repeat(skipped),
        program.code
    );
    let function = generated_function(&compiled, code, Path::new(&file), &text)?;
    Ok(vec![function, program.literals.into_js(&ctx)?])
}

fn read(ctx: Ctx<'_>, file: String) -> rquickjs::Result<String> {
    let (view, file) = (&host(&ctx).view, absolute(&ctx, file));
    let text = (view.check_author(&file)).and_then(|()| files::read(view, &file));
    text.map_err(|error| script::throw(&ctx, error))
}
