//! The variables under `pat`, which every template has.

use std::path::Path;

use serde_json::{Value, json};

use crate::context::git::GitConfig;
use crate::format::Run;
use crate::os::{Slashed, environment};

pub fn variables(project: &Path, dest: &Path, run: &Run) -> Value {
    let config = GitConfig::load(project);
    if let Some(error) = &config.error {
        run.cx.console.warn(error);
    }
    let setting = |key: &str, variable: &str| {
        let configured = config.string(key).map(str::to_owned);
        configured
            .or_else(|| environment::text(variable))
            .unwrap_or_default()
    };
    json!({
        "project": project.slashed(),
        "dest": dest.slashed(),
        "git": {
            "name": run.view.value("git.name", setting("user.name", "GIT_AUTHOR_NAME")),
            "email": run.view.value("git.email", setting("user.email", "GIT_AUTHOR_EMAIL")),
        },
    })
}
