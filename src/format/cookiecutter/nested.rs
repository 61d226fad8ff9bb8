//! A `cookiecutter.json` that only offers a choice among other templates.

use std::path::PathBuf;

use serde_json::Value as Json;

use super::config::{Config, FILE};
use super::variables;
use crate::answers::{Choice, Kind, Question};
use crate::error::{Error, Result};
use crate::os;

/// The name of the question, whichever of the two keys lists the templates.
const QUESTION: &str = "template";

/// The question that picks a template, if there are any. Its answer goes to [`folder`].
pub fn question(config: &Config) -> Option<Question> {
    match (
        config.variables.get("templates"),
        config.variables.get(QUESTION),
    ) {
        (Some(Json::Object(templates)), _) if !templates.is_empty() => {
            let choice = |(key, template): (&String, &Json)| {
                let title = template["title"].as_str().unwrap_or(key);
                let name = match template["description"].as_str().unwrap_or(key) {
                    description if description == title => title.to_owned(),
                    description => format!("{title} ({description})"),
                };
                Choice {
                    name,
                    value: key.as_str().into(),
                }
            };
            Some(Question {
                message: "Select a template".into(),
                default: templates.keys().next().map(|key| key.as_str().into()),
                choices: templates.iter().map(choice).collect(),
                ..Question::new(QUESTION, Kind::Select)
            })
        }
        (_, Some(choices @ Json::Array(_))) => Some(variables::question(config, QUESTION, choices)),
        _ => None,
    }
}

/// The folder of the template that `answer` names.
pub fn folder(config: &Config, answer: &Json) -> Result<PathBuf> {
    let answer = answer.as_str().unwrap_or("");
    let (key, path) = match config
        .variables
        .get("templates")
        .and_then(|all| all.get(answer))
    {
        Some(template) => ("templates", template["path"].as_str()),
        // The older form is a list of `Title (path)`.
        None => (
            QUESTION,
            answer
                .split_once('(')
                .and_then(|(_, rest)| Some(rest.rsplit_once(')')?.0)),
        ),
    };
    let refuse = |problem: &str| {
        config.blame(
            Error::failed(format!("the template `{answer}` {problem}")),
            key,
        )
    };
    let folder = config
        .folder
        .join(path.ok_or_else(|| refuse("has no path"))?);
    if !os::is_inside(&folder, &config.source) {
        return Err(refuse("lies outside the source"));
    }
    match os::resolve(&folder).zip(os::resolve(&config.source)) {
        Some((real, source)) if real.join(FILE).is_file() => Ok(config
            .source
            .join(real.strip_prefix(source).unwrap_or(&real))),
        _ => Err(refuse(&format!("has no {FILE} at its path"))),
    }
}
