//! One question of `copier.yml`: as it is written, and with its templates rendered.

use super::cast::{Type, to_bool};
use super::config::Config;
use super::scope::Scope;
use crate::answers::{self, Kind};
use crate::data::yaml::{Dialect, Kind as NodeKind, Node, parse_as};
use crate::engine::jinja::{Value, yaml};
use crate::error::{Error, Result};

/// What `{{ UNSET }}` prints. A default that holds it is no default.
const UNSET: &str = "\u{FFFF}UNSET\u{FFFF}";

/// A question as it is written.
pub struct Definition<'a> {
    pub name: &'a str,
    pub is_secret: bool,
    /// A mapping of keys such as `help`, or only the default.
    entry: &'a Value,
}

/// A question whose type and choices are known.
pub struct Question<'a> {
    pub definition: &'a Definition<'a>,
    pub answer_type: Type,
    pub is_multiselect: bool,
    pub choices: Vec<Choice>,
}

pub struct Choice {
    label: String,
    pub value: Value,
    /// Why it cannot be chosen. Empty if it can.
    pub objection: String,
}

pub fn definitions(config: &Config) -> Result<Vec<Definition<'_>>> {
    let secrets = config.strings("_secret_questions")?;
    let mut definitions = Vec::new();
    for (name, entry) in (config.entries.iter()).filter(|(name, _)| !name.starts_with('_')) {
        let mut definition = Definition {
            name,
            is_secret: secrets.contains(name),
            entry,
        };
        definition.is_secret |= definition.flag("secret")?;
        definitions.push(definition);
    }
    Ok(definitions)
}

impl Definition<'_> {
    pub fn get(&self, key: &str) -> Option<Value> {
        match self.entry {
            Value::Dict(keys) => keys.field(key),
            default => (key == "default").then(|| default.clone()),
        }
    }

    fn flag(&self, key: &str) -> Result<bool> {
        self.get(key).map_or(Ok(false), |flag| to_bool(&flag))
    }

    fn label(&self, key: &str) -> String {
        format!("question {} {key}", self.name)
    }

    /// A key such as `when`, which is true unless it says otherwise.
    pub fn holds(&self, key: &str, scope: &Scope) -> Result<bool> {
        let holds = |condition| scope.condition(&self.label(key), &condition);
        self.get(key).map_or(Ok(true), holds)
    }

    fn text(&self, key: &str, scope: &Scope) -> Result<String> {
        let Some(written) = self.get(key).filter(|value| !value.is_none()) else {
            return Ok(String::new());
        };
        Ok(scope.value(&self.label(key), &written)?.text()?.to_string())
    }

    pub fn render<'a>(&'a self, scope: &Scope) -> Result<Question<'a>> {
        let name = self.text("type", scope)?;
        let choices = match self.get("choices") {
            Some(Value::Str(text)) => {
                yaml::load(&scope.text(&self.label("choices"), &text)?, None)?
            }
            other => other.into(),
        };
        let render = |value: &Value| scope.value(&self.label("choice"), value);
        self.typed(&name, &choices, &render)
    }

    fn typed<'a>(
        &'a self,
        type_name: &str,
        choices: &Value,
        render: &dyn Fn(&Value) -> Result<Value>,
    ) -> Result<Question<'a>> {
        let answer_type = match type_name {
            "" => Type::of_default(self.get("default").as_ref()),
            name => Type::named(name)?,
        };
        let written: Vec<Value> = match choices {
            Value::None => Vec::new(),
            Value::Seq(items) => items.get().to_vec(),
            Value::Dict(pairs) => Vec::from_iter(
                (pairs.get().iter()).map(|(label, value)| Value::list([label, value])),
            ),
            other => return Err(other.is_not("a list or a mapping of choices")),
        };
        let choices = written
            .iter()
            .map(|it| Choice::new(it, answer_type, render));
        Ok(Question {
            definition: self,
            answer_type,
            is_multiselect: self.flag("multiselect")?,
            choices: choices.collect::<Result<_>>()?,
        })
    }

    /// The question for help and completion, with its tags still in it. `None` if it is never asked.
    pub fn outline(&self) -> Result<Option<answers::Question>> {
        let when = self.get("when");
        if !when.as_ref().map_or(Ok(true), to_bool)? {
            return Ok(None);
        }
        let string = |key| Some(self.get(key)?.as_str()?.trim().to_owned());
        let type_name = string("type").unwrap_or_default();
        let choices = self.get("choices").filter(|it| it.as_str().is_none());
        let unrendered = |value: &Value| Ok(value.clone());
        // Tags can keep the type or the choices from being known.
        let question = (self.typed(&type_name, &choices.into(), &unrendered))
            .or_else(|_| self.typed(&type_name, &Value::None, &unrendered))
            .or_else(|_| self.typed("yaml", &Value::None, &unrendered))?;
        let default = self.get("default").filter(|default| !default.is_none());
        let mut outline = question.plain(&string("help").unwrap_or_default())?;
        outline.required = self.get("default").is_none();
        outline.default = default.map(|default| default.to_json()).transpose()?;
        outline.condition = string("when");
        Ok(Some(outline))
    }
}

impl Choice {
    /// `written` is a value, or a label and a value. That value may have a `validator`.
    fn new(
        written: &Value,
        answer_type: Type,
        render: &dyn Fn(&Value) -> Result<Value>,
    ) -> Result<Self> {
        let (mut label, mut value) = (written.clone(), written.clone());
        let mut objection = String::new();
        if matches!(written, Value::Seq(_)) {
            let pair = written.unpack(2)?;
            (label, value) = (pair[0].clone(), pair[1].clone());
            if let Value::Dict(keys) = &pair[1] {
                let missing = || Error::failed("a choice that is a mapping needs a `value`");
                value = keys.field("value").ok_or_else(missing)?;
                if let Some(validator) = keys.field("validator") {
                    objection = render(&validator)?.expect_str()?.to_string();
                }
            }
        }
        let label = render(&label)?.text()?.to_string();
        // copier's prompt library takes a choice without a value to stand for its label.
        let value = match render(&value)? {
            Value::None => label.as_str().into(),
            value => value,
        };
        let value = answer_type.cast(&value);
        Ok(Self {
            value: value.map_err(|error| error.context(format_args!("the choice `{label}`")))?,
            label,
            objection,
        })
    }
}

impl Question<'_> {
    /// The template's default, or `configured` in its place.
    pub fn default(&self, configured: Option<Value>, scope: &Scope) -> Result<Option<Value>> {
        let Some(written) = configured.or_else(|| self.definition.get("default")) else {
            return Ok(None);
        };
        let label = self.definition.label("default");
        let default = scope.with("UNSET", UNSET).value(&label, &written)?;
        let is_unset = |value: &Value| value.as_str().is_some_and(|text| text.contains(UNSET));
        let is_missing = match &default {
            Value::None => !self.answer_type.is_data(),
            Value::Seq(items) => items.get().iter().any(is_unset),
            other => is_unset(other),
        };
        if is_missing {
            return Ok(None);
        }
        let shown = default.repr()?;
        let default = self.cast(&default);
        (default.map(Some)).map_err(|error| error.context(format_args!("the default {shown}")))
    }

    /// Several choices come out in the order of the choices.
    pub fn cast(&self, answer: &Value) -> Result<Value> {
        if !self.is_multiselect {
            return self.answer_type.cast(answer);
        }
        let items = match answer.as_str() {
            Some(text) => items_of_list(text)?,
            None => answer.items()?.to_vec(),
        };
        let cast = items.iter().map(|item| self.answer_type.cast(item));
        let mut items = cast.collect::<Result<Vec<_>>>()?;
        items.sort_by_key(|item| self.choices.iter().position(|it| it.value == *item));
        items.dedup();
        Ok(Value::list(items))
    }

    /// What is wrong with an answer, by the choices and the validator.
    pub fn complaint(&self, answer: &Value, scope: &Scope) -> Result<Option<String>> {
        let picked = match self.is_multiselect {
            true => answer.items()?.to_vec(),
            false => vec![answer.clone()],
        };
        for value in picked.iter().filter(|_| !self.choices.is_empty()) {
            let same = self.choices.iter().filter(|choice| choice.value == *value);
            match same.min_by_key(|choice| !choice.objection.is_empty()) {
                None => return Ok(Some(format!("{} is not a choice", value.repr()?))),
                Some(choice) if choice.objection.is_empty() => {}
                Some(choice) => return Ok(Some(choice.objection.trim().to_owned())),
            }
        }
        let scope = scope.with(self.definition.name, answer);
        let complaint = self.definition.text("validator", &scope)?;
        Ok(Some(complaint.trim().to_owned()).filter(|complaint| !complaint.is_empty()))
    }

    /// The question as pat asks it, without its default.
    pub fn to_ask(&self, scope: &Scope) -> Result<answers::Question> {
        let definition = self.definition;
        let mut question = self.plain(&definition.text("help", scope)?)?;
        let example = definition.text("placeholder", scope)?;
        if !example.trim().is_empty() {
            let help = question.help.map(|help| format!("{help} "));
            question.help = Some(format!("{}(such as: {example})", help.unwrap_or_default()));
        }
        let is_multiline =
            definition.get("multiline").is_some() && definition.holds("multiline", scope)?;
        if is_multiline && question.kind == Kind::Text {
            question.kind = Kind::Editor;
        }
        for (shown, choice) in question.choices.iter_mut().zip(&self.choices) {
            if !choice.objection.is_empty() {
                shown.name = format!("{} ({})", choice.label, choice.objection.trim());
            }
        }
        Ok(question)
    }

    /// The first paragraph of `help` is the question, and the rest explains it.
    fn plain(&self, help: &str) -> Result<answers::Question> {
        let kind = match self.answer_type {
            _ if self.is_multiselect && self.choices.is_empty() => Kind::List,
            _ if self.is_multiselect => Kind::Multiselect,
            _ if !self.choices.is_empty() => Kind::Select,
            Type::Bool => Kind::Confirm,
            _ if self.definition.is_secret => Kind::Password,
            Type::Int | Type::Float => Kind::Number,
            Type::Str | Type::Json | Type::Yaml => Kind::Text,
        };
        let mut question = answers::Question::new(self.definition.name, kind);
        question.secret = self.definition.is_secret;
        let one_line = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
        let (message, rest) = help.trim().split_once("\n\n").unwrap_or((help, ""));
        if !message.trim().is_empty() {
            question.message = one_line(message);
        }
        question.help = Some(one_line(rest)).filter(|rest| !rest.is_empty());
        // This lets an answers file give a list or a mapping as it is.
        question.guessed =
            self.answer_type.is_data() && matches!(kind, Kind::Text | Kind::Password);
        for choice in &self.choices {
            question.choices.push(answers::Choice {
                name: choice.label.clone(),
                value: choice.value.to_json()?,
            });
        }
        Ok(question)
    }
}

/// The items of a YAML list as text, so that `3.10` keeps its zero.
fn items_of_list(text: &str) -> Result<Vec<Value>> {
    let documents = parse_as(Dialect::PyYaml, text, "the answer".as_ref())?;
    let list = documents.first().map(|document| document.root());
    let list = list.filter(|list| list.kind() == NodeKind::Sequence);
    let items = list.ok_or_else(|| Error::failed("it is not a list such as [a, b]"))?;
    let item = |item: Node| match item.kind() {
        NodeKind::Scalar => Value::from(item.text()),
        _ => Value::from(&item.source()[item.span()]),
    };
    Ok(items.children().map(item).collect())
}
