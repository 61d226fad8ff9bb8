//! Turns a placeholder's table into a question.

use regex::Regex;
use serde::Deserialize;
use serde_json::Value;

use crate::answers::{Choice, Kind, Question};
use crate::data::document;
use crate::error::{Error, Result};

const RESERVED: [&str; 7] = [
    "authors",
    "crate_name",
    "crate_type",
    "is_init",
    "os-arch",
    "project-name",
    "within_cargo_project",
];

#[derive(Deserialize)]
#[serde(expecting = "a table with a `prompt`")]
struct Placeholder {
    #[serde(default, rename = "type")]
    kind: Type,
    prompt: String,
    choices: Option<Vec<String>>,
    default: Option<toml::Value>,
    regex: Option<String>,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Type {
    #[default]
    String,
    Text,
    Editor,
    Bool,
    Array,
}

pub fn question(name: &str, table: &toml::Value) -> Result<Question> {
    if RESERVED.contains(&name) {
        return Err(Error::failed("a built-in variable has this name").hint("rename it"));
    }
    let placeholder: Placeholder = (table.clone().try_into())
        .map_err(|error: toml::de::Error| Error::failed(error.message()))?;
    let kind = match (placeholder.kind, placeholder.choices.as_deref()) {
        (Type::String, None) => Kind::Text,
        (Type::String, Some([])) => return Err(Error::failed("`choices` is empty")),
        (Type::String, Some(_)) => Kind::Select,
        (Type::Array, Some(_)) => Kind::Multiselect,
        (Type::Array, None) => Kind::List,
        (Type::Text | Type::Editor, None) => Kind::Editor,
        (Type::Bool, None) => Kind::Confirm,
        (_, Some(_)) => return Err(Error::failed("only a string or an array has `choices`")),
    };
    let choices = placeholder.choices.unwrap_or_default();
    let question = Question {
        message: placeholder.prompt,
        default: placeholder.default.map(document::from_toml),
        choices: choices.into_iter().map(Choice::plain).collect(),
        pattern: placeholder.regex.as_deref().map(regex).transpose()?,
        ..Question::new(name, kind)
    };
    match &question.default {
        Some(default) => check_default(&question, default).map(|()| question.clone()),
        None => Ok(question),
    }
}

pub fn regex(source: &str) -> Result<Regex> {
    Regex::new(source).map_err(|error| {
        let report = error.to_string();
        let reason = report.lines().last().unwrap_or_default();
        let reason = reason.trim_start_matches("error: ");
        Error::failed(format!("invalid regex `{source}`: {reason}"))
    })
}

fn check_default(question: &Question, default: &Value) -> Result<()> {
    let (fits, wanted) = match question.kind {
        Kind::Confirm => (default.is_boolean(), "true or false"),
        Kind::Multiselect | Kind::List => (default.is_array(), "an array"),
        _ => (default.is_string(), "a string"),
    };
    if !fits {
        return Err(Error::failed(format!("`default` has to be {wanted}")));
    }
    let items = default
        .as_array()
        .map_or(std::slice::from_ref(default), Vec::as_slice);
    for item in items {
        let choices = &question.choices;
        if !choices.is_empty() && !choices.iter().any(|choice| choice.value == *item) {
            return Err(Error::failed(format!(
                "the default {item} is not among the choices"
            )));
        }
        if let Some((pattern, text)) = question.pattern.as_ref().zip(item.as_str())
            && !pattern.is_match(text)
        {
            return Err(Error::failed(format!(
                "the default {item} does not match the regex"
            )));
        }
    }
    Ok(())
}
