//! The questions of a run: the name, cargo-generate's options, and the placeholders.

use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use indexmap::IndexMap;
use serde_json::Value;

use super::arguments::REPLACED_OPTIONS;
use super::conditions::take_true;
use super::config::{Config, Rules};
use super::files::Files;
use super::mentions::mentioned_names;
use super::name;
use crate::answers::{Answers, Asker, Kind, Question, alike, flag};
use crate::console::Console;
use crate::error::{Error, Result};

pub const PROJECT_NAME: &str = "project-name";
/// The answer that keeps the values that no placeholder asks for.
const EXTRA_VALUES: &str = "define";

const OPTIONS: [(&str, &str); 5] = [
    ("bin", "Set crate_type to bin"),
    ("lib", "Set crate_type to lib"),
    (
        "init",
        "Write into the destination itself, not into a new folder",
    ),
    ("keep-name", "Do not turn the name into kebab-case"),
    ("workspace", "Join the Cargo workspace around the project"),
];

/// What is never asked, but can be given.
pub struct GenerateOptions {
    pub is_lib: bool,
    pub init: bool,
    pub keeps_name: bool,
    pub joins_workspace: bool,
}

/// The options that none of the `placeholders` takes the name of.
pub fn options(placeholders: &[Question]) -> Vec<Question> {
    let free = OPTIONS.iter().filter(|(name, _)| !has(placeholders, name));
    let question = |(name, message): &(&str, &str)| Question {
        message: (*message).into(),
        default: Some((*name == "workspace").into()),
        is_option: true,
        ..Question::new(*name, Kind::Confirm)
    };
    free.map(question).collect()
}

pub fn name_question(placeholders: &[Question]) -> Question {
    let name = if has(placeholders, "name") {
        PROJECT_NAME
    } else {
        "name"
    };
    Question {
        message: "Project name".into(),
        ..Question::new(name, Kind::Text)
    }
}

fn has(questions: &[Question], name: &str) -> bool {
    questions.iter().any(|question| alike(&question.name, name))
}

/// Asks a question that the run cannot go on without.
pub fn require(asker: &Asker, question: &Question) -> Result<Value> {
    let answer = asker.ask(question, &mut |_| Ok(None))?;
    asker.end_batch()?;
    Ok(answer.unwrap_or_default())
}

fn table_question(name: &str) -> Question {
    Question {
        guessed: true,
        ..Question::new(name, Kind::List)
    }
}

pub fn recorded_table(asker: &Asker, name: &str) -> Result<Answers> {
    Ok(match asker.offered(&table_question(name))? {
        Some(Value::Object(table)) => table,
        _ => Answers::new(),
    })
}

pub fn remember_table(asker: &Asker, name: &str, table: Answers) {
    if !table.is_empty() {
        asker.remember(&table_question(name), &table.into());
    }
}

pub struct Questions<'a> {
    config: &'a Config,
    asker: Rc<Asker>,
    placeholders: Vec<Question>,
    name: Question,
    /// From `--define` and the like. Each is taken out when a question uses it.
    values: Answers,
    /// The answers from pat's own places that no question is known for.
    unclaimed: Answers,
}

impl<'a> Questions<'a> {
    pub fn new(config: &'a Config, asker: &Rc<Asker>, values: Answers) -> Result<Self> {
        let placeholders = Vec::from_iter(config.questions().into_iter().flatten());
        let name = name_question(&placeholders);
        let mut questions = Self {
            config,
            asker: asker.clone(),
            placeholders,
            name,
            values,
            unclaimed: Answers::new(),
        };
        let all = questions.all();
        asker.declare(&all)?;
        questions.unclaimed = named_answers(asker);
        questions.unclaimed.retain(|name, _| !has(&all, name));
        Ok(questions)
    }

    pub fn all(&self) -> Vec<Question> {
        let names = [self.name.clone(), Question::new(PROJECT_NAME, Kind::Text)];
        [&names[..], &self.placeholders, &options(&self.placeholders)].concat()
    }

    pub fn options(&self) -> Result<GenerateOptions> {
        let options = options(&self.placeholders);
        let answer = |name: &str| -> Result<Option<bool>> {
            let Some(question) = options.iter().find(|option| option.name == name) else {
                return Ok(None);
            };
            Ok(self.asker.offered(question)?.and_then(|it| it.as_bool()))
        };
        let is_set = |name| answer(name).map(Option::unwrap_or_default);
        if is_set("bin")? && is_set("lib")? {
            return Err(Error::usage("--bin and --lib cannot be used together"));
        }
        Ok(GenerateOptions {
            is_lib: is_set("lib")?,
            init: is_set("init")? || self.config.template.init,
            keeps_name: is_set("keep-name")?,
            joins_workspace: answer("workspace")?.unwrap_or(true),
        })
    }

    /// The name, if it is known without asking.
    pub fn given_name(&mut self, options: &GenerateOptions) -> Result<Option<String>> {
        let alias = Question::new(PROJECT_NAME, Kind::Text);
        let given = match self.take_value(PROJECT_NAME) {
            Some(name) => Some(name),
            None if self.asker.is_given(&self.name) => None,
            None => self.asker.offered(&alias)?,
        };
        let asker = match given {
            Some(name) => self.asker_with(&self.name, &name),
            None if self.asker.has_answer(&self.name) => self.asker.clone(),
            None => return Ok(None),
        };
        ask_name(&asker, &self.name, options).map(Some)
    }

    /// With `--init`, the name of the destination is the default.
    pub fn ask_name(&self, options: &GenerateOptions, dest: &Path) -> Result<String> {
        let folder = dest.file_name().map(|name| name.to_string_lossy());
        let is_usable =
            |it: &str| options.init && name::complaint(it, options.keeps_name).is_none();
        let question = Question {
            default: folder.filter(|it| is_usable(it)).map(Value::from),
            ..self.name.clone()
        };
        ask_name(&self.asker, &question, options)
    }

    /// Asks the placeholders, and then those that conditions add, until no more are added. Gives
    /// the rules for files that result.
    pub fn ask_placeholders(
        &mut self,
        variables: &mut Answers,
        console: &dyn Console,
    ) -> Result<Rules> {
        let config = self.config;
        let mut rules = config.rules();
        let mut pending = Vec::from_iter(&config.conditional);
        let mut batch = IndexMap::<_, _>::from_iter(&config.placeholders);
        let mut asked = BTreeSet::new();
        loop {
            for (name, table) in batch.drain(..) {
                let question = config.question(name, table)?;
                if variables.contains_key(&question.name) {
                    continue;
                }
                let asker = match self.take_value(&question.name) {
                    Some(value) => self.asker_with(&question, &value),
                    None => self.asker.clone(),
                };
                if let Some(answer) = asker.ask(&question, &mut |_| Ok(None))? {
                    variables.insert(question.name.clone(), answer);
                }
                asked.insert(question.name);
            }
            self.asker.end_batch()?;
            for conditional in take_true(&mut pending, config, variables, console)? {
                rules.add(conditional);
                batch.extend(&conditional.placeholders);
            }
            if batch.is_empty() {
                break;
            }
        }
        for question in &self.placeholders {
            if asked.insert(question.name.clone()) {
                self.asker.skip(question);
            }
        }
        Ok(rules)
    }

    /// The values that no placeholder took. An ordinary answer is among them only if the template
    /// has a use for it, so that a typo is still refused.
    pub fn extra_values(mut self, files: &Files) -> Result<Answers> {
        let mut extra = recorded_table(&self.asker, EXTRA_VALUES)?;
        extra.append(&mut self.values);
        let mentioned = match self.unclaimed.is_empty() {
            true => BTreeSet::new(),
            false => mentioned_names(files)?,
        };
        for (given, value) in self.unclaimed {
            let similar = || mentioned.iter().find(|name| alike(name, &given));
            if let Some(name) = mentioned.get(&given).or_else(similar) {
                let value = match value.as_str().map(str::parse::<bool>) {
                    Some(Ok(yes)) => yes.into(),
                    _ => value,
                };
                let kind = if value.is_boolean() {
                    Kind::Confirm
                } else {
                    Kind::Text
                };
                // In this spelling, a hook's prompt of the same name gets the answer too.
                self.asker.declare(&[Question::new(flag(&given), kind)])?;
                extra.insert(name.clone(), value);
            } else if let Some((_, hint)) = REPLACED_OPTIONS.iter().find(|(it, _)| *it == given) {
                let message = format!("cargo-generate's option `{given}` is not one of pat's");
                return Err(Error::usage(message).hint(*hint));
            }
        }
        extra.retain(|_, value| !value.is_null());
        remember_table(&self.asker, EXTRA_VALUES, extra.clone());
        Ok(extra)
    }

    fn take_value(&mut self, name: &str) -> Option<Value> {
        // Of two placeholders with similar names, each gets only its own value.
        let is_for_another = |key: &str| self.placeholders.iter().any(|it| it.name == key);
        let similar = || {
            self.values
                .keys()
                .find(|key| alike(key, name) && !is_for_another(key))
        };
        let key = self
            .values
            .keys()
            .find(|key| *key == name)
            .or_else(similar)?
            .clone();
        self.values.shift_remove(&key)
    }

    /// An asker that has `value` as the answer to `question`.
    fn asker_with(&self, question: &Question, value: &Value) -> Rc<Asker> {
        let text = |value: &Value| {
            value
                .as_str()
                .map_or_else(|| value.to_string(), str::to_owned)
        };
        let value = match value {
            Value::Array(items) => Vec::from_iter(items.iter().map(text)).join(","),
            other => text(other),
        };
        self.asker
            .with_arguments(&[format!("--{}={value}", question.name)])
    }
}

/// The named answers from pat's own places that no question has claimed.
pub fn named_answers(asker: &Asker) -> Answers {
    asker.nested(asker.inherited().clone()).given()
}

fn ask_name(asker: &Asker, question: &Question, options: &GenerateOptions) -> Result<String> {
    let text = |answer: &Value| answer.as_str().unwrap_or_default().to_owned();
    let mut validate = |answer: &Value| Ok(name::complaint(&text(answer), options.keeps_name));
    let answer = asker.ask(question, &mut validate)?;
    asker.end_batch()?;
    Ok(text(&answer.unwrap_or_default()))
}
