//! `[[prompts]]` and `[data]` as they are written.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Manifest, Text, Tree};
use crate::answers::Kind;
use crate::data::document;

/// A question.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Prompt {
    /// The variable that holds the answer, and the flag that gives it.
    pub name: Text,
    /// `group` if there are prompts, `select` if there are choices, else `text`.
    #[serde(rename = "type")]
    pub kind: Option<Kind>,
    /// What is asked. The name if left out.
    pub message: Option<Text>,
    /// A line under the question.
    pub help: Option<Text>,
    /// May use earlier answers.
    pub default: Option<Tree>,
    /// Strings, or tables with a `name` to show and a `value` to answer.
    #[serde(default)]
    pub choices: Vec<Tree>,
    /// A glob. The names of its matches are added to the choices.
    pub choices_from: Option<Text>,
    /// A Handlebars expression without braces. If false, the question is skipped.
    pub when: Option<Text>,
    /// True unless there is a default.
    pub required: Option<bool>,
    /// A regular expression that the text, or each item of a list, has to match.
    pub pattern: Option<Text>,
    /// The least number, characters of a text, or items of a list or a group.
    pub min: Option<f64>,
    /// The greatest number, characters of a text, or items of a list or a group.
    pub max: Option<f64>,
    /// What to say when `pattern`, `min` or `max` refuses an answer.
    pub error: Option<Text>,
    /// The questions that a `group` repeats for each item. They may use the item's earlier answers.
    #[serde(default)]
    pub prompts: Vec<Prompt>,
}

impl Prompt {
    pub fn kind(&self) -> Kind {
        self.kind.unwrap_or(if !self.prompts.is_empty() {
            Kind::Group
        } else if self.has_choices() {
            Kind::Select
        } else {
            Kind::Text
        })
    }

    /// This prompt and, for a group, all prompts inside it.
    pub fn with_inner(&self) -> Vec<&Self> {
        let inner = self.prompts.iter().flat_map(Self::with_inner);
        std::iter::once(self).chain(inner).collect()
    }

    /// Whether `text` belongs to a prompt of this group that is asked after one called `name`.
    pub fn answers_before(&self, name: &str, text: &Text) -> bool {
        let holds_text = |prompt: &&Self| {
            let mut texts = prompt.texts().into_iter().chain(prompt.when.clone());
            texts.any(|own| own.span == text.span)
        };
        let later = (self.prompts.iter()).skip_while(|prompt| prompt.name.value != name);
        later
            .skip(1)
            .flat_map(Self::with_inner)
            .any(|prompt| holds_text(&prompt))
            || (self.prompts.iter()).any(|prompt| prompt.answers_before(name, text))
    }

    fn has_choices(&self) -> bool {
        !self.choices.is_empty() || self.choices_from.is_some()
    }

    /// Its templates, but for `when`.
    pub fn texts(&self) -> Vec<Text> {
        let texts = [&self.message, &self.help, &self.choices_from, &self.error];
        let trees = self.default.iter().chain(&self.choices);
        (texts.into_iter().flatten().cloned())
            .chain(trees.flat_map(Tree::texts))
            .collect()
    }

    /// What makes no sense although each key is well formed.
    pub(super) fn fault(&self) -> Option<String> {
        let name = &self.name.value;
        let is_choice = |choice: &Tree| match choice.value.as_object() {
            Some(table) => {
                !table.is_empty() && table.keys().all(|key| key == "name" || key == "value")
            }
            None => !choice.value.is_array(),
        };
        let is_group = self.kind() == Kind::Group;
        let mut names = std::collections::HashSet::new();
        let repeated = (self.prompts.iter()).find(|inner| !names.insert(&inner.name.value));
        Some(if name.is_empty() {
            "a question's name cannot be empty".into()
        } else if is_group && self.prompts.is_empty() {
            format!("the group `{name}` needs `prompts`")
        } else if !is_group && !self.prompts.is_empty() {
            format!("the question `{name}` has `prompts`, so its type has to be `group`")
        } else if is_group && (self.has_choices() || self.pattern.is_some()) {
            format!("`choices` and `pattern` belong on one of the prompts of the group `{name}`")
        } else if let Some(inner) = repeated {
            format!(
                "the group `{name}` has two prompts named `{}`",
                inner.name.value
            )
        } else if matches!(self.kind(), Kind::Select | Kind::Multiselect) && !self.has_choices() {
            format!("the question `{name}` needs `choices` or `choices_from`")
        } else if !self.choices.iter().all(is_choice) {
            format!("a choice of `{name}` has to be a string, or a table with `name` and `value`")
        } else if self.min.zip(self.max).is_some_and(|(min, max)| min > max) {
            format!("the question `{name}` has a `min` above its `max`")
        } else {
            return None;
        })
    }
}

impl Manifest {
    /// A default or a choice whose numbers keep their spelling, so that `3.10` is not `3.1`.
    pub fn spelled(&self, tree: &Tree) -> Tree {
        let written = self.text.get(tree.span.clone());
        // The span of a table with a header is only that header, which may read as a list.
        let value = (written.and_then(document::spelled_toml_value))
            .filter(|value| value.is_object() == tree.value.is_object());
        Tree {
            value: value.unwrap_or_else(|| tree.value.clone()),
            ..tree.clone()
        }
    }
}

/// Something read from the project.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Data {
    /// The matches, sorted, each with `path`, `name`, `stem`, `ext` and `dir`.
    Glob(Text),
    /// A file's content: JSON, YAML, TOML, CSV and TSV parsed, anything else as text.
    File(Text),
    /// The TypeScript files that a glob matches, each with the `types` that it exports.
    Types(Text),
}

impl Data {
    pub fn text(&self) -> &Text {
        let (Self::Glob(text) | Self::File(text) | Self::Types(text)) = self;
        text
    }
}
