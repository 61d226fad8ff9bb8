//! `--answers`: a file with the answers for one run, or for a list of runs.

use std::io::Read;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::{Answers, Question, names, question};
use crate::data::csv;
use crate::data::document::{Spelling, Syntax};
use crate::error::{Error, IoContext, Kind, Place, Result};
use crate::os::Slashed;
use crate::resources::limits;
use crate::text;

#[derive(Clone, Debug, Default)]
pub struct AnswersFile {
    pub path: PathBuf,
    /// Which item of a list this is, from 1.
    pub item: Option<usize>,
    pub answers: Answers,
    /// The answers with YAML's `True` and `FALSE` as text. Empty for other formats.
    as_text: Answers,
    /// Whether this is a row of a CSV file, where an empty cell may mean "no answer".
    pub(super) is_row: bool,
}

impl AnswersFile {
    /// One item for each run. The path `-` is standard input.
    pub fn read(path: &Path) -> Result<Vec<Self>> {
        Self::load(path).map_err(|error| {
            // Any line may hold a password, and no question has said yet which does.
            let unquoted = error.place.clone().map(|place| Place {
                excerpt: String::new(),
                span: 0..0,
                ..place
            });
            (unquoted.into_iter()).fold(error.with_kind(Kind::Usage), Error::moved_to)
        })
    }

    fn load(path: &Path) -> Result<Vec<Self>> {
        let (path, reader): (_, Box<dyn Read>) = if path == Path::new("-") {
            (Path::new("standard input"), Box::new(std::io::stdin()))
        } else {
            (
                path,
                Box::new(std::fs::File::open(path).cannot("read", path)?),
            )
        };
        let mut bytes = Vec::new();
        let mut reader = reader.take(limits::TEXT_BYTES + 1);
        reader.read_to_end(&mut bytes).cannot("read", path)?;
        limits::check_text_size(bytes.len() as u64).map_err(|e| e.at(Place::file(path)))?;
        let text = text::decode_certain(bytes, path)?;
        Self::parse(text.trim_start_matches('\u{feff}'), path)
    }

    fn parse(text: &str, path: &Path) -> Result<Vec<Self>> {
        let syntax = match Syntax::of(path) {
            None if csv::is_named(path) => None,
            named => named.or_else(|| guess_syntax(text, path)),
        };
        let value = match syntax {
            Some(syntax) => syntax.parse_keeping(Spelling::Numbers, text, path)?,
            None => match csv::parse(text, path)? {
                rows if rows.is_empty() => {
                    return Err(Error::failed("the file has no row of answers")
                        .at(Place::file(path))
                        .hint("the first row names the questions, and each later one is a run"));
                }
                rows => rows.into(),
            },
        };
        let is_list = value.is_array();
        let mut as_text = match syntax {
            Some(yaml @ Syntax::Yaml) => {
                let value = yaml.parse_keeping(Spelling::NumbersAndBooleans, text, path)?;
                tables(value, path)?.into_iter()
            }
            _ => Vec::new().into_iter(),
        };
        let files = (1..).zip(tables(value, path)?).map(|(item, answers)| Self {
            path: path.to_owned(),
            item: is_list.then_some(item),
            answers,
            as_text: as_text.next().unwrap_or_default(),
            is_row: syntax.is_none(),
        });
        Ok(files.collect())
    }

    /// Puts `answers` in place of those that it has for the same questions.
    pub fn replace(&mut self, answers: &Answers) {
        let stays = |key: &String| !answers.keys().any(|name| names::alike(name, key));
        self.answers.retain(|key, _| stays(key));
        self.as_text.retain(|key, _| stays(key));
        self.answers.extend(answers.clone());
    }

    /// What the file says for `question`. A null or an empty cell says nothing.
    pub(super) fn answer(&self, question: &Question) -> Option<&Value> {
        let (_, value) = names::lookup(&self.answers, &question.name)?;
        if value.is_null() || self.has_empty_cell(question) {
            return None;
        }
        let holds_tables = (value.as_array()).is_some_and(|list| list.iter().any(Value::is_object));
        let takes_text = match question.kind {
            question::Kind::Confirm => false,
            _ => !question.guessed && !holds_tables && !value.is_object(),
        };
        let as_text = names::lookup(&self.as_text, &question.name).filter(|_| takes_text);
        Some(as_text.map_or(value, |(_, text)| text))
    }

    pub(super) fn has_empty_cell(&self, question: &Question) -> bool {
        self.is_row
            && names::lookup(&self.answers, &question.name).is_some_and(|(_, cell)| cell == "")
    }

    /// For a message: "answers.json" or "item 2 of answers.json".
    pub fn describe(&self) -> String {
        match self.item {
            Some(item) => format!("item {item} of {}", self.path.slashed()),
            None => self.path.slashed().into_owned(),
        }
    }
}

/// The answers of each run.
fn tables(value: Value, path: &Path) -> Result<Vec<Answers>> {
    let items = match value {
        Value::Null => return Ok(vec![Answers::new()]),
        Value::Array(items) => items,
        table => vec![table],
    };
    let table = |item| match item {
        Value::Object(answers) => Ok(answers),
        _ => Err(
            Error::failed("answers are names with values, or a list of such tables")
                .at(Place::file(path))
                .hint(r#"for example: {"name": "button", "tests": true}"#),
        ),
    };
    items.into_iter().map(table).collect()
}

/// The syntax of a file whose name does not tell it, or `None` for CSV.
fn guess_syntax(text: &str, path: &Path) -> Option<Syntax> {
    let mut lines = text.split(['\r', '\n']).map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'));
    let first = first.unwrap_or_default();
    if Syntax::Toml.parse(text, path).is_ok() {
        return Some(Syntax::Toml);
    }
    if first.starts_with(['{', '[', '/']) {
        return Some(Syntax::Json);
    }
    match first.matches([':', '=', ',', ';', '\t']).next() {
        _ if first.starts_with("sep=") => None,
        _ if first.starts_with('-') => Some(Syntax::Yaml),
        Some("=") => Some(Syntax::Toml),
        Some(":") | None => Some(Syntax::Yaml),
        Some(_) => None,
    }
}
