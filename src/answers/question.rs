//! What a pattern wants to know.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// What kind of answer a question takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// One line of text.
    #[default]
    Text,
    /// Text that is never shown.
    Password,
    /// A number, whole or not.
    Number,
    /// Yes or no.
    Confirm,
    /// One of the choices.
    Select,
    /// Any number of the choices.
    Multiselect,
    /// Words, separated by commas.
    List,
    /// Text written in the user's editor.
    Editor,
    /// A list of tables, each with the answers to the group's own `prompts`.
    Group,
}

/// Whose keys a question has at the terminal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Keys {
    #[default]
    Pat,
    /// Inquirer's. Enter alone is an answer, even to a required question.
    Inquirer,
    /// Inquirer's `rawlist` and `expand`: a choice's shortcut, and then Enter.
    Shortcut,
    Enquirer,
    /// Enquirer's `toggle`.
    Toggle,
}

impl Kind {
    pub fn is_list(self) -> bool {
        matches!(self, Self::Multiselect | Self::List | Self::Group)
    }

    /// The answer to a question that was not asked and has no default.
    pub fn empty(self) -> Value {
        match self {
            Self::Confirm => false.into(),
            Self::Multiselect | Self::List | Self::Group => Value::Array(Vec::new()),
            _ => "".into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Choice {
    /// What the user sees.
    pub name: String,
    /// What the pattern gets.
    pub value: Value,
}

impl Choice {
    pub fn plain(name: impl Into<String>) -> Self {
        let name = name.into();
        Self {
            value: name.clone().into(),
            name,
        }
    }

    /// The word that picks this choice on the command line.
    pub fn word(&self) -> String {
        match &self.value {
            Value::String(text) => text.clone(),
            Value::Number(_) | Value::Bool(_) => self.value.to_string(),
            _ => self.name.clone(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Question {
    pub name: String,
    pub kind: Kind,
    pub message: String,
    pub help: Option<String>,
    pub default: Option<Value>,
    /// For a text question these are suggestions, and any other text is accepted too.
    pub choices: Vec<Choice>,
    /// Whether a run without an answer and without a default has to stop.
    pub required: bool,
    /// What the text, or each item of a list, has to match.
    pub pattern: Option<regex::Regex>,
    /// Bounds on a number, on the characters of a text, or on the items of a list.
    pub min: Option<f64>,
    pub max: Option<f64>,
    /// Replaces the complaint about `pattern`, `min` or `max`.
    pub error: Option<String>,
    /// When it is asked, if not always. Only for showing.
    pub condition: Option<String>,
    /// Whether it is never asked, so that no bare word answers it. Only for showing.
    pub is_option: bool,
    /// The kind is a guess from how templates use the variable, so other data passes as it is.
    pub guessed: bool,
    /// Whether the answer is treated like a password, whatever its kind.
    pub secret: bool,
    /// Whether the default depends on a secret, and so is not shown.
    pub hides_default: bool,
    pub keys: Keys,
    /// The key that picks each choice, where `keys` has such.
    pub shortcuts: Vec<String>,
    /// The questions that a group repeats.
    pub questions: Vec<Question>,
    /// What opens and closes a tag, if the texts have not been rendered. Only for showing.
    pub delimiters: Option<[String; 2]>,
}

impl Question {
    /// A required question that shows its name as its message.
    pub fn new(name: impl Into<String>, kind: Kind) -> Self {
        let name = name.into();
        Self {
            message: name.clone(),
            name,
            kind,
            required: true,
            ..Self::default()
        }
    }

    /// Whether the answer is a secret, or holds one.
    pub fn is_secret(&self) -> bool {
        self.secret || self.kind == Kind::Password || self.questions.iter().any(Self::is_secret)
    }

    /// What stands for the answer in a usage line: `<NUMBER>`, `<css|sass>`.
    pub fn placeholder(&self) -> String {
        let words: Vec<String> = self.choices.iter().map(Choice::word).collect();
        let listed = !words.is_empty() && words.join("|").len() <= 40;
        match self.kind {
            Kind::Confirm => "<yes|no>".into(),
            Kind::Number => "<NUMBER>".into(),
            Kind::Select if listed => format!("<{}>", words.join("|")),
            Kind::Select => "<CHOICE>".into(),
            Kind::Multiselect if listed => format!("<{}>", words.join(",")),
            Kind::Multiselect => "<CHOICE,...>".into(),
            Kind::List => "<ITEM,...>".into(),
            Kind::Text | Kind::Password | Kind::Editor => "<TEXT>".into(),
            Kind::Group if self.questions.is_empty() => "<JSON>".into(),
            Kind::Group => {
                let names = self.questions.iter().map(|inner| inner.name.to_uppercase());
                format!("<{},...>", Vec::from_iter(names).join(":"))
            }
        }
    }

    /// An answer as it is written on the command line.
    pub fn as_text(&self, answer: &Value) -> String {
        let joined = |parts: Vec<String>, separator| parts.join(separator);
        match answer {
            Value::String(text) => text.clone(),
            Value::Array(items) => {
                joined(items.iter().map(|item| self.as_text(item)).collect(), ",")
            }
            Value::Object(table) if self.kind == Kind::Group => {
                let part =
                    |inner: &Question| table.get(&inner.name).map(|part| inner.as_text(part));
                let parts = self
                    .questions
                    .iter()
                    .map(|inner| part(inner).unwrap_or("_".into()));
                joined(parts.collect(), ":")
                    .trim_end_matches(":_")
                    .to_owned()
            }
            Value::Null => String::new(),
            other => other.to_string(),
        }
    }
}
