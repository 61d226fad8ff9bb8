//! What a user keeps for cookiecutter: `~/.cookiecutterrc` and replay files.

use std::path::PathBuf;

use serde_json::{Map, Value as Json};

use crate::answers::Answers;
use crate::context::Context;
use crate::engine::jinja::yaml;
use crate::error::{Error, Place, Result};
use crate::os::environment;
use crate::text;

const VARIABLE: &str = "COOKIECUTTER_CONFIG";

pub fn config_file(cx: &Context) -> Option<PathBuf> {
    let named = environment::variable(VARIABLE).map(|file| cx.cwd.join(file));
    named.or_else(|| Some(cx.folders.home.as_ref()?.join(".cookiecutterrc")))
}

/// Replaces the defaults of `variables` with those under `default_context` in the user's config.
pub fn apply_default_context(variables: &mut Map<String, Json>, cx: &Context) -> Result<()> {
    let is_expected = |file: &PathBuf| environment::variable(VARIABLE).is_some() || file.exists();
    let Some(file) = config_file(cx).filter(is_expected) else {
        return Ok(());
    };
    let config = yaml::load(&text::read(&file)?, Some(&file)).and_then(|config| config.to_json());
    let config = config.map_err(|error| error.at(Place::file(&file)))?;
    let defaults = match (&config, &config["default_context"]) {
        (_, Json::Object(defaults)) => defaults,
        (Json::Object(_) | Json::Null, Json::Null) => return Ok(()),
        _ => {
            return Err(
                Error::failed("`default_context` has to be a mapping of names to values")
                    .at(Place::file(file)),
            );
        }
    };
    for (name, default) in defaults {
        if variables
            .get_mut(name)
            .is_some_and(|current| !replace_default(current, default))
        {
            let message = format!("this template cannot take the default {default} for `{name}`");
            cx.console
                .warn(&Error::failed(message).at(Place::file(&file)));
        }
    }
    Ok(())
}

/// False if `new` does not fit the kind of variable.
fn replace_default(current: &mut Json, new: &Json) -> bool {
    match (&mut *current, new) {
        (Json::Array(choices), Json::Array(wanted))
            if !wanted.iter().all(|w| choices.contains(w)) =>
        {
            return false;
        }
        (Json::Array(_), Json::Array(_)) => *current = new.clone(),
        (Json::Array(choices), _) => match choices.iter().position(|choice| choice == new) {
            Some(index) => choices[..=index].rotate_right(1),
            None => return false,
        },
        (Json::Bool(flag), Json::String(word)) => match word.trim().to_lowercase().as_str() {
            "1" | "true" | "t" | "yes" | "y" | "on" => *flag = true,
            "0" | "false" | "f" | "no" | "n" | "off" => *flag = false,
            _ => return false,
        },
        _ => merge(current, new),
    }
    true
}

/// Replaces `current`, but for two objects only the keys that `new` has.
pub fn merge(current: &mut Json, new: &Json) {
    match (current, new) {
        (Json::Object(current), Json::Object(new)) => {
            for (key, value) in new {
                merge(current.entry(key).or_insert(Json::Null), value);
            }
        }
        (current, _) => *current = new.clone(),
    }
}

/// If `answers` are the content of a replay file, replaces them with the answers in it.
pub fn unwrap_replay(answers: &mut Answers) {
    let is_replay = answers
        .keys()
        .all(|key| matches!(key.as_str(), "cookiecutter" | "_cookiecutter"));
    let Some(Json::Object(context)) = answers.get("cookiecutter").filter(|_| is_replay) else {
        return;
    };
    let answer = |(name, value): (&String, &Json)| match value {
        // What `__` variables rendered to is replayed too, since it may be random.
        Json::String(_) if name.starts_with("__") => Some((name.clone(), value.clone())),
        _ if name.starts_with('_') => None,
        // As text, a dictionary replaces the default rather than being merged into it.
        Json::Object(_) => Some((name.clone(), value.to_string().into())),
        _ => Some((name.clone(), value.clone())),
    };
    *answers = context.iter().filter_map(answer).collect();
}
