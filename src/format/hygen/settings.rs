//! Where the templates are, and what `.hygen.js` and the environment say.

use std::path::{Path, PathBuf};

use rquickjs::{Ctx, Object};

use super::packages;
use crate::context::Context;
use crate::error::Result;
use crate::format::PatternSource;
use crate::os::environment;
use crate::plan::{self, Access};
use crate::script::{
    Engine, Host, assign, await_value, cwd_text, default_export, path_text, require_file,
};
use crate::text;

pub const TEMPLATES_FOLDER: &str = "_templates";
pub const TEMPLATES_VARIABLE: &str = "HYGEN_TMPLS";

pub fn locate(folder: &Path) -> Option<PathBuf> {
    Some(folder.join(TEMPLATES_FOLDER)).filter(|templates| templates.is_dir())
}

pub fn config_in(folder: &Path) -> Option<PathBuf> {
    Some(folder.join(".hygen.js")).filter(|file| file.is_file())
}

pub fn from_environment(cx: &Context) -> Option<PathBuf> {
    let folder = plan::normalize(&cx.cwd.join(variable(TEMPLATES_VARIABLE)?));
    folder.is_dir().then_some(folder)
}

pub fn variable(name: &str) -> Option<String> {
    environment::text(name).filter(|value| !value.is_empty())
}

/// The folder that `config` names as its `templates`.
pub fn configured(cx: &Context, config: &Path, access: Access) -> Result<Option<PathBuf>> {
    // Most have only helpers, and need not be evaluated for every name that is looked up.
    let text = text::read(config)?;
    if !text.contains("templates") && !text.contains("module.exports = require") {
        return Ok(None);
    }
    let folder = Engine::start(Host::listing_collection(cx, access))?.with(|ctx| {
        packages::provide_all(&ctx);
        exports(&ctx, config)?.get::<_, Option<String>>("templates")
    })?;
    let folder = folder.map(|folder| plan::normalize(&config.with_file_name("").join(folder)));
    Ok(folder.filter(|folder| folder.is_dir()))
}

/// What hygen calls its config: its own two paths, then all that `.hygen.js` exports.
pub fn load<'js>(ctx: &Ctx<'js>, source: &PatternSource) -> rquickjs::Result<Object<'js>> {
    let config = Object::new(ctx.clone())?;
    config.set("templates", path_text(&source.path))?;
    config.set("cwd", cwd_text(ctx))?;
    if let Some(file) = &source.config {
        assign(&config, &exports(ctx, file)?)?;
    }
    Ok(config)
}

fn exports<'js>(ctx: &Ctx<'js>, file: &Path) -> rquickjs::Result<Object<'js>> {
    let exports = await_value(ctx, default_export(require_file(ctx, file)?)?)?;
    exports
        .into_object()
        .map_or_else(|| Object::new(ctx.clone()), Ok)
}
