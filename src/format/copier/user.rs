//! What a user keeps for copier: its `settings.yml`. Only the defaults count, not the trust.

use std::path::PathBuf;

use crate::context::Context;
use crate::engine::jinja::{Value, yaml};
use crate::error::{Place, Result};
use crate::os::environment;
use crate::text;

/// The mapping under `defaults`, or null.
pub fn configured_defaults(cx: &Context) -> Result<Value> {
    let Some(file) = settings_file(cx).filter(|file| file.is_file()) else {
        return Ok(Value::None);
    };
    let settings = yaml::load(&text::read(&file)?, Some(&file))?;
    match settings.item(&"defaults".into()).into() {
        defaults @ (Value::None | Value::Dict(_)) => Ok(defaults),
        other => Err(other
            .is_not("a mapping of names to defaults")
            .at(Place::file(file))),
    }
}

pub fn settings_file(cx: &Context) -> Option<PathBuf> {
    if let Some(file) = environment::non_empty("COPIER_SETTINGS_PATH") {
        return Some(cx.cwd.join(file));
    }
    let folders = directories::BaseDirs::new()?;
    Some(folders.config_local_dir().join("copier/settings.yml"))
}
