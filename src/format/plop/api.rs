//! Evaluates a plopfile, and gives its generators.

use std::path::Path;

use rquickjs::{Ctx, Function, Object, Value};

use super::casing;
use crate::error::Error;
use crate::format::PatternSource;
use crate::plan::Exists;
use crate::resources::limits;
use crate::script::handlebars::{self, Fault};
use crate::script::{
    absolute, await_value, default_export, embedded_with, host, path_text, require_file, throw,
    throw_catchable, to_text,
};

/// What `open` in `api.js` gives.
pub struct Plopfile<'js>(Object<'js>);

pub struct Generator<'js> {
    /// What was passed to `setGenerator`.
    pub config: Object<'js>,
    /// The `plop` of the file that defined it.
    pub api: Object<'js>,
    /// Registers that file's helpers and partials, and gives the Handlebars that has them.
    handlebars: Function<'js>,
}

pub fn open<'js>(
    ctx: &Ctx<'js>,
    source: &PatternSource,
    dest: &Path,
) -> rquickjs::Result<Plopfile<'js>> {
    let native = Object::new(ctx.clone())?;
    native.set("cases", cases(ctx)?)?;
    native.set("nesting", limits::NESTING)?;
    native.set("load", Function::new(ctx.clone(), exported)?)?;
    let exports: Object = embedded_with(ctx, "plop/api", include_str!("api.js"), native)?.get()?;
    let settings = Object::new(ctx.clone())?;
    // Left out, it follows `setPlopfilePath`.
    settings.set(
        "destBasePath",
        (source.path.parent() != Some(dest)).then(|| path_text(dest)),
    )?;
    settings.set("force", host(ctx).view.existing() == Exists::Overwrite)?;
    let opened = exports
        .get::<_, Function>("open")?
        .call((path_text(&source.path), settings))?;
    await_value(ctx, opened)?.get().map(Plopfile)
}

fn exported(ctx: Ctx<'_>, file: String) -> rquickjs::Result<Function<'_>> {
    default_export(require_file(&ctx, file.as_ref())?)?
        .into_function()
        .ok_or_else(|| {
            let error = Error::failed("the plopfile exports no function")
                .at(crate::error::Place::file(file));
            throw(
                &ctx,
                error.hint("write `export default function (plop) { … }`"),
            )
        })
}

fn cases<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Object<'js>> {
    let cases = Object::new(ctx.clone())?;
    for (name, apply) in casing::HELPERS {
        let helper = move |ctx: Ctx<'js>, text: Value<'js>| {
            if text.is_string()
                || text
                    .as_object()
                    .is_some_and(|it| it.contains_key("trim").unwrap_or_default())
            {
                return to_text(&text).map(|text| apply(&text));
            }
            let error = Error::failed(format!("`{name}` needs text, and got {}", text.type_name()));
            Err(throw_catchable(
                &ctx,
                error.hint("check the spelling of the variable, and that a prompt asks for it"),
            ))
        };
        cases.set(name, Function::new(ctx.clone(), helper)?)?;
    }
    Ok(cases)
}

impl<'js> Plopfile<'js> {
    pub fn generators(&self) -> rquickjs::Result<Vec<(String, Generator<'js>)>> {
        let all: Object = self.0.get::<_, Function>("generators")?.call(())?;
        let generators = all.props::<String, Object>().map(|member| {
            let (name, found) = member?;
            let (config, api, handlebars) = (
                found.get("config")?,
                found.get("api")?,
                found.get("handlebars")?,
            );
            Ok((
                name,
                Generator {
                    config,
                    api,
                    handlebars,
                },
            ))
        });
        generators.collect()
    }

    pub fn generator(&self, name: &str) -> rquickjs::Result<Generator<'js>> {
        let mut all = self.generators()?;
        match all.iter().position(|(known, _)| known == name) {
            Some(at) => Ok(all.swap_remove(at).1),
            None => {
                let error = Error::usage(format!("there is no pattern `{name}`"));
                let error = error.guess(name, all.iter().map(|(known, _)| known));
                Err(throw(
                    self.0.ctx(),
                    error.hint("`pat list` shows the patterns that are here"),
                ))
            }
        }
    }
}

impl<'js> Generator<'js> {
    pub fn render(
        &self,
        source: crate::engine::handlebars::SourceText,
        data: &Object<'js>,
    ) -> Result<String, Fault> {
        if !source.text.contains("{{") {
            return Ok(source.text.to_owned());
        }
        handlebars::render(
            &self.handlebars.call(())?,
            source,
            data.clone().into_value(),
        )
    }

    /// Calls one of the API's getters.
    pub fn path(&self, getter: &str) -> rquickjs::Result<std::path::PathBuf> {
        let path: String = self.api.get::<_, Function>(getter)?.call(())?;
        Ok(crate::plan::normalize(&absolute(self.api.ctx(), path)))
    }
}
