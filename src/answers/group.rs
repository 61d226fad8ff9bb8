//! A group: questions that repeat, and give a list with one table for each round.

use serde_json::Value;

use super::question::{Keys, Question};
use super::{Answers, list, names, terminal};
use crate::error::{self, Result};

/// One round of a group's questions.
#[derive(Debug, Default)]
pub struct Item {
    /// The answers that were supplied for it; `None` if the user is asked.
    pub supplied: Option<Answers>,
    /// For a message: "item 2 of `fields` in a.yaml".
    pub place: String,
    pub answers: Answers,
}

/// The items that text on the command line stands for: `title:text,age:int`, or JSON.
pub fn from_text(group: &Question, raw: &Value) -> Result<Value, String> {
    let words = match raw {
        Value::String(text) => list::split(text),
        Value::Array(words) => words.clone(),
        other => return Ok(other.clone()),
    };
    let item = |word: Value| match word.as_str() {
        Some(text) if text.starts_with(['{', '[']) => {
            serde_json::from_str(text).map_err(|error| format!("it is not valid JSON: {error}"))
        }
        Some(text) => by_position(group, text),
        None => Ok(word),
    };
    words.into_iter().map(item).collect()
}

/// `title:text` answers the first two questions. `_` leaves one out, and `::` does not separate.
fn by_position(group: &Question, text: &str) -> Result<Value, String> {
    let mut parts: Vec<String> = Vec::new();
    let mut pieces = list::split_outside_brackets(text, ':')
        .into_iter()
        .peekable();
    while let Some(piece) = pieces.next() {
        match parts.last_mut() {
            Some(last) if piece.is_empty() && pieces.peek().is_some() => {
                last.push_str("::");
                last.push_str(pieces.next().unwrap_or_default());
            }
            _ => parts.push(piece.to_owned()),
        }
    }
    if parts.len() > group.questions.len() {
        let item = match group.is_secret() {
            true => "one of them".to_owned(),
            false => format!("`{text}`"),
        };
        return Err(format!(
            "{item} has more parts than the {} of an item; JSON can hold any text",
            group.questions.len()
        ));
    }
    let answers = group.questions.iter().zip(&parts);
    Ok(answers
        .filter(|(_, part)| part.trim() != "_")
        .map(|(question, part)| (question.name.clone(), Value::from(part.trim())))
        .collect())
}

/// The tables of a group's answer, or what is wrong with its shape.
pub fn tables(group: &Question, raw: &Value) -> Result<Vec<Answers>, String> {
    let known = Vec::from_iter(
        group
            .questions
            .iter()
            .map(|question| question.name.as_str()),
    );
    let keys = known.join(", ");
    let Value::Array(items) = raw else {
        return Err(format!(
            "it has to be a list of tables, with the keys {keys}"
        ));
    };
    let table = |(number, item): (usize, &Value)| {
        let Value::Object(table) = item else {
            return Err(format!(
                "item {number} has to be a table, with the keys {keys}"
            ));
        };
        // The question `author.name` is answered in the table `author`.
        let is_known = |key: &&String| {
            let mut starts = known
                .iter()
                .flat_map(|name| [*name, name.split('.').next().unwrap_or(name)]);
            known.is_empty() || starts.any(|name| names::alike(name, key))
        };
        match table.keys().find(|key| !is_known(key)) {
            None => Ok(table.clone()),
            Some(key) => Err(match error::closest(key, &known) {
                Some(guess) => {
                    format!("item {number} has the unknown key `{key}`; did you mean `{guess}`?")
                }
                None => format!("item {number} has the unknown key `{key}`; the keys are {keys}"),
            }),
        }
    };
    (1..).zip(items).map(table).collect()
}

/// Whether the user wants the default items instead of entering some.
pub fn keeps_default(group: &Question, default: &Value) -> Result<bool> {
    let count = default.as_array().map_or(0, Vec::len);
    if count == 0 {
        return Ok(false);
    }
    let message = format!("{}: keep the default?", subject(group));
    let shown = (!group.is_secret() && !group.hides_default).then(|| group.as_text(default));
    terminal::confirm(&message, shown.as_deref(), Some(true))
}

/// Whether another item follows the `count` that the user has entered.
pub fn wants_more(group: &Question, count: usize) -> Result<bool> {
    let help = group.help.as_deref();
    if group.keys == Keys::Inquirer {
        return terminal::confirm(&group.message, help, Some(true));
    }
    if (count as f64) < group.min.unwrap_or(group.required.into()) {
        return Ok(true);
    }
    if group.max.is_some_and(|max| (count + 1) as f64 > max) {
        return Ok(false);
    }
    let which = if count == 0 { "one" } else { "another" };
    let message = format!("{}: add {which}?", subject(group));
    terminal::confirm(&message, help, Some(false))
}

pub fn subject(group: &Question) -> &str {
    group.message.trim_end_matches(['?', ':', ' '])
}
