//! `[[steps]]` as they are written: a type for each verb.

use std::ops::Range;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::mode::Mode;
use super::{Text, Tree};
use crate::edit::Which;

pub struct Step {
    /// Counted from 1.
    pub number: usize,
    pub verb: &'static str,
    pub span: Range<usize>,
    pub control: Control,
    pub action: Action,
}

/// The keys that every step takes.
#[derive(Default, Deserialize, JsonSchema)]
pub struct Control {
    /// A Handlebars expression without braces. If false, the step is skipped.
    pub when: Option<Text>,
    /// The name of a list. The step runs for each `item`, with its `index`.
    pub each: Option<Text>,
}

#[derive(JsonSchema)]
#[serde(untagged)]
#[allow(clippy::large_enum_variant, reason = "a manifest has few steps")]
pub enum Action {
    Render(Render),
    Write(Write),
    Mkdir(Mkdir),
    Remove(Remove),
    Move(Move),
    Inject(Inject),
    Edit(Edit),
    Merge(Merge),
    Import(Import),
    Use(Use),
    Run(Run),
    Say(Say),
    Fail(Fail),
}

/// What to do about a file that is already there.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Exists {
    /// Ask on a terminal, else stop.
    #[default]
    Ask,
    /// Keep the file.
    Skip,
    /// Replace the file.
    Overwrite,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Render {
    /// A folder or a file of the pattern, whose paths and text are templates.
    pub render: Text,
    /// Where it goes.
    pub to: Option<Text>,
    /// Globs of files to leave out.
    #[serde(default)]
    pub exclude: Vec<Text>,
    /// Globs of files whose text is not a template.
    #[serde(default)]
    pub raw: Vec<Text>,
    /// Literal words, and the template that stands in for each in paths and all text.
    #[serde(default)]
    pub replace: IndexMap<String, Text>,
    #[serde(default)]
    #[schemars(with = "Option<Exists>")]
    pub exists: Exists,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Write {
    /// The file to write.
    pub write: Text,
    /// Its content. With neither this nor `template`, the file is empty.
    pub text: Option<Text>,
    /// A file of the pattern that holds its content.
    pub template: Option<Text>,
    #[serde(default)]
    #[schemars(with = "Option<Exists>")]
    pub exists: Exists,
    /// Whether it can be run as a program.
    pub executable: Option<bool>,
    /// Its permissions in octal, such as `"600"`.
    pub mode: Option<Mode>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Mkdir {
    /// The folder to create.
    pub mkdir: Text,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Remove {
    /// A glob of files and folders to remove.
    pub remove: Text,
    /// Do not warn if nothing matches.
    #[serde(default)]
    pub optional: bool,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Move {
    /// The file or folder to move.
    #[serde(rename = "move")]
    pub from: Text,
    /// Its new path. With a final `/`, the folder that it goes into.
    pub to: Text,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Inject {
    /// The file to add lines to.
    pub inject: Text,
    /// The lines.
    pub text: Option<Text>,
    /// A file of the pattern that holds the lines.
    pub template: Option<Text>,
    /// Add them above the line that has this text.
    pub before: Option<Text>,
    /// Add them below the line that has this text.
    pub after: Option<Text>,
    /// `"start"`, `"end"` or a line number.
    #[schemars(extend("anyOf" = [{"enum": ["start", "end"]}, {"type": "integer", "minimum": 1}]))]
    pub at: Option<Tree>,
    /// Two markers. What lies between them is replaced.
    #[schemars(length(equal = 2))]
    pub between: Option<Vec<Text>>,
    /// Text that opens or heads a list or a block, such as `imports: [` or `class User`. The text
    /// becomes one of its entries.
    pub into: Option<Text>,
    /// Anchors and `skip_if` are regular expressions. With no text, each match's first group is
    /// the template.
    #[serde(default)]
    pub regex: bool,
    /// Add the text right beside the anchor, not on a line of its own.
    #[serde(default)]
    pub inline: bool,
    /// Indent the lines like the anchor's line.
    #[serde(default)]
    pub indent: bool,
    /// Add the text in alphabetical order among the entries beside it.
    #[serde(default)]
    pub sorted: bool,
    /// Do nothing if the file has this text.
    pub skip_if: Option<Text>,
    /// Which match of the anchor is meant.
    pub which: Option<Which>,
    /// What parts the items of the list, for `into` in a file that pat has no grammar for.
    pub separator: Option<String>,
    /// With `false`, the result may be what pat takes for a syntax error.
    pub check_syntax: Option<bool>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Edit {
    /// The file to change.
    pub edit: Text,
    /// The text to replace, wherever it is.
    pub find: Text,
    /// What takes its place.
    pub with: Text,
    /// `find` is a regular expression, and `with` may use its groups as `$1`.
    #[serde(default)]
    pub regex: bool,
    /// It is fine if nothing matches.
    #[serde(default)]
    pub optional: bool,
    /// With `false`, the result may be what pat takes for a syntax error.
    pub check_syntax: Option<bool>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Merge {
    /// A JSON, JSONC, TOML, YAML, `.env`, `.properties` or INI file.
    pub merge: Text,
    /// What to merge into it. Keys and strings are templates.
    pub value: Tree,
    /// Keep every value that the file has; only add keys and list items.
    #[serde(default)]
    pub keep_existing: bool,
    /// Replace a value of another shape, such as text where the step has a table. Otherwise that is an error.
    #[serde(default)]
    pub replace_mismatched: bool,
    /// Put new keys and list items in alphabetical order among those that are there.
    #[serde(default)]
    pub sorted: bool,
    /// Merge the items of a list that agree in this key, such as `"name"`.
    pub key: Option<Text>,
    /// A list takes the place of the file's list. Otherwise it adds to it.
    #[serde(default)]
    pub replace_lists: bool,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Import {
    /// The source file to add an import to.
    pub import: Text,
    /// The module. With no other key, it is imported as a whole.
    pub from: Text,
    /// Names from it, such as `"a"`, `"a as b"` or `"type A"`.
    pub names: Option<Vec<Text>>,
    /// The name for its default export, or for the module itself.
    pub default: Option<Text>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Use {
    /// Another pattern to run, of any format.
    #[serde(rename = "use")]
    pub pattern: Text,
    /// Answers for it, besides those that it inherits.
    #[serde(default)]
    pub answers: IndexMap<String, Tree>,
    /// Where its paths start.
    pub to: Option<Text>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Run {
    /// A program and its arguments. No shell reads them.
    #[schemars(length(min = 1))]
    pub run: Vec<Text>,
    /// The folder to run it in.
    pub cwd: Option<Text>,
    /// If it fails, warn and go on.
    #[serde(default)]
    pub optional: bool,
    /// Run it again after `pat update` has changed the files.
    #[serde(default)]
    pub on_update: bool,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Say {
    /// A message for the user.
    pub say: Text,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Fail {
    /// The error that ends the run. Use it with `when`.
    pub fail: Text,
    /// What the user can do about it.
    pub hint: Option<Text>,
}

impl Action {
    /// Its templates in the manifest, in the order in which their variables are asked for.
    pub fn texts(&self) -> Vec<Text> {
        let mut texts: Vec<&Text> = Vec::new();
        let mut trees: Vec<&Tree> = Vec::new();
        match self {
            Self::Render(step) => {
                texts.extend([&step.render].into_iter().chain(&step.to));
                texts.extend(
                    step.exclude
                        .iter()
                        .chain(&step.raw)
                        .chain(step.replace.values()),
                );
            }
            Self::Write(step) => texts.extend(
                [&step.write]
                    .into_iter()
                    .chain(&step.text)
                    .chain(&step.template),
            ),
            Self::Mkdir(step) => texts.push(&step.mkdir),
            Self::Remove(step) => texts.push(&step.remove),
            Self::Move(step) => texts.extend([&step.from, &step.to]),
            Self::Inject(step) => {
                let optional = [
                    &step.text,
                    &step.template,
                    &step.before,
                    &step.after,
                    &step.into,
                    &step.skip_if,
                ];
                texts.push(&step.inject);
                texts.extend(
                    optional
                        .into_iter()
                        .flatten()
                        .chain(step.between.iter().flatten()),
                );
            }
            Self::Edit(step) => texts.extend([&step.edit, &step.find, &step.with]),
            Self::Merge(step) => {
                texts.extend([&step.merge].into_iter().chain(&step.key));
                trees.push(&step.value);
            }
            Self::Import(step) => {
                texts.extend([&step.import, &step.from]);
                texts.extend(step.default.iter().chain(step.names.iter().flatten()));
            }
            Self::Use(step) => {
                texts.extend([&step.pattern].into_iter().chain(&step.to));
                trees.extend(step.answers.values());
            }
            Self::Run(step) => texts.extend(step.run.iter().chain(&step.cwd)),
            Self::Say(step) => texts.push(&step.say),
            Self::Fail(step) => texts.extend([&step.fail].into_iter().chain(&step.hint)),
        }
        let nested = trees.into_iter().flat_map(Tree::texts);
        texts.into_iter().cloned().chain(nested).collect()
    }

    /// The `template` key, which names a file of the pattern.
    pub fn template(&self) -> Option<&Text> {
        match self {
            Self::Write(Write { template, .. }) | Self::Inject(Inject { template, .. }) => {
                template.as_ref()
            }
            _ => None,
        }
    }

    /// What makes no sense although each key is well formed.
    pub(super) fn fault(&self) -> Option<&'static str> {
        match self {
            Self::Write(Write {
                text: Some(_),
                template: Some(_),
                ..
            })
            | Self::Inject(Inject {
                text: Some(_),
                template: Some(_),
                ..
            }) => Some("give `text` or `template`, not both"),
            Self::Write(step) if step.mode.is_some() && step.executable.is_some() => {
                Some("give `mode` or `executable`, not both")
            }
            Self::Inject(step) => step.fault(),
            Self::Run(step) if step.run.is_empty() => Some("`run` needs a program"),
            Self::Render(step) if step.replace.contains_key("") => {
                Some("`replace` cannot look for empty text")
            }
            Self::Merge(step) if step.keep_existing && step.replace_mismatched => {
                Some("give `keep_existing` or `replace_mismatched`, not both")
            }
            Self::Merge(step) if step.keep_existing && step.replace_lists => {
                Some("give `keep_existing` or `replace_lists`, not both")
            }
            Self::Merge(step) if step.key.is_some() && step.replace_lists => {
                Some("give `key` or `replace_lists`, not both")
            }
            Self::Merge(step)
                if !step.value.value.is_object()
                    && !step.value.value.is_array()
                    && !step.value.value.is_string() =>
            {
                Some("`value` has to be a table")
            }
            _ => None,
        }
    }
}

impl Inject {
    /// Whether the template sits in the target, in the first group of each match.
    pub fn reads_its_target(&self) -> bool {
        self.text.is_none() && self.template.is_none()
    }

    fn fault(&self) -> Option<&'static str> {
        let at = self.at.as_ref().map(|at| &at.value);
        let anchors = [
            self.before.is_some(),
            self.after.is_some(),
            at.is_some(),
            self.between.is_some(),
            self.into.is_some(),
        ];
        let is_position =
            |at: &serde_json::Value| at == "start" || at == "end" || at.as_u64() > Some(0);
        if anchors.into_iter().filter(|given| *given).count() != 1 {
            Some("give exactly one of `before`, `after`, `at`, `between` and `into`")
        } else if !at.is_none_or(is_position) {
            Some(r#"`at` has to be "start", "end" or a line number from 1"#)
        } else if self
            .between
            .as_ref()
            .is_some_and(|markers| markers.len() != 2)
        {
            Some("`between` needs two markers")
        } else if self.into.is_some() && (self.inline || self.indent) {
            Some("`into` follows the layout of its list, so leave out `inline` and `indent`")
        } else if self.separator.is_some() && self.into.is_none() {
            Some("only `into` takes a `separator`")
        } else if self.which.is_some() && (at.is_some() || self.reads_its_target()) {
            Some("`which` chooses one match of an anchor for a text, so leave it out here")
        } else if self.reads_its_target() && (!self.regex || at.is_some() || self.into.is_some()) {
            Some("give `text` or `template`")
        } else {
            None
        }
    }
}

impl From<Exists> for crate::plan::Exists {
    fn from(exists: Exists) -> Self {
        match exists {
            Exists::Ask => Self::Ask,
            Exists::Skip => Self::Skip,
            Exists::Overwrite => Self::Overwrite,
        }
    }
}
