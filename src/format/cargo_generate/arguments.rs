//! cargo-generate's own ways to give values: `--define`, values files and environment variables.

use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

use crate::answers::{Answers, alike, is_name};
use crate::data::document;
use crate::error::{Error, Kind, Result};
use crate::os::environment;
use crate::text;

const VALUE_PREFIX: &str = "CARGO_GENERATE_VALUE_";
const FILE_VARIABLE: &str = "CARGO_GENERATE_TEMPLATE_VALUES_FILE";

/// Options of cargo-generate, each with what to do instead.
pub const REPLACED_OPTIONS: [(&str, &str); 14] = [
    ("silent", "pass --yes"),
    ("s", "pass --yes"),
    ("destination", "pass --dest"),
    ("overwrite", "pass --force"),
    ("o", "pass --force"),
    ("allow-commands", "pass --trust"),
    ("a", "pass --trust"),
    ("branch", "add #BRANCH to the URL"),
    ("tag", "add #TAG to the URL"),
    ("rev", "add #COMMIT to the URL"),
    ("revision", "add #COMMIT to the URL"),
    ("git", "give the URL as the first word"),
    ("vcs", "leave it out: pat makes no repository"),
    ("force-git-init", "run `git init` afterwards"),
];

#[derive(Default)]
pub struct Arguments {
    /// The words that are ordinary answers.
    pub rest: Vec<String>,
    /// From `--define`. These beat every other answer.
    pub defined: Answers,
    /// From values files and the environment. Every other answer beats these.
    pub fallback: Answers,
}

impl Arguments {
    pub fn parse(words: &[String], cwd: &Path, reads_environment: bool) -> Result<Self> {
        let mut arguments = Self::default();
        if reads_environment {
            arguments.add_environment(cwd)?;
        }
        let mut words = words.iter();
        while let Some(word) = words.next() {
            let (option, attached) = split_option(word);
            let mut value = || {
                let value = attached.or_else(|| words.next().map(String::as_str));
                value.ok_or_else(|| Error::usage(format!("`{option}` needs a value")))
            };
            match option {
                "-d" | "--define" => arguments.define(value()?)?,
                "--values-file" | "--template-values-file" => {
                    arguments.fallback.extend(read_values(&cwd.join(value()?))?);
                }
                _ => arguments.rest.push(word.clone()),
            }
        }
        Ok(arguments)
    }

    fn define(&mut self, definition: &str) -> Result<()> {
        let parts = definition.split_once('=');
        let Some((name, value)) = parts.filter(|(name, _)| is_name(name.trim_end())) else {
            return Err(Error::usage(format!("invalid definition `{definition}`"))
                .hint("write --define NAME=VALUE"));
        };
        self.defined
            .insert(name.trim_end().into(), value.trim_start().into());
        Ok(())
    }

    fn add_environment(&mut self, cwd: &Path) -> Result<()> {
        if let Some(file) = values_file() {
            self.fallback = read_values(&cwd.join(file))?;
        }
        for (name, value) in crate::answers::Supplied::variables(VALUE_PREFIX)? {
            self.fallback.insert(name.to_lowercase(), value);
        }
        Ok(())
    }

    /// All the values, given the `named` answers from pat's own places.
    pub fn into_values(mut self, named: &Answers) -> Answers {
        self.fallback.retain(|name, _| {
            let mut stronger = named.keys().chain(self.defined.keys());
            !stronger.any(|other| alike(name, other))
        });
        self.fallback.extend(self.defined);
        self.fallback
    }
}

/// An option and the value that is in the same word, as in `--define=a=b` and `-da=b`.
fn split_option(word: &str) -> (&str, Option<&str>) {
    if let Some(rest) = word.strip_prefix("-d").filter(|rest| rest.contains('=')) {
        return ("-d", Some(rest.strip_prefix('=').unwrap_or(rest)));
    }
    match word.split_once('=') {
        Some((option, value)) => (option, Some(value)),
        None => (word, None),
    }
}

fn read_values(file: &Path) -> Result<Answers> {
    #[derive(Deserialize)]
    struct ValuesFile {
        values: toml::Table,
    }
    let parsed = text::read(file).and_then(|text| document::toml::<ValuesFile>(&text, file));
    let values = parsed.map_err(|error| error.with_kind(Kind::Usage))?.values;
    let entry = |(name, value)| (name, document::from_toml(value));
    Ok(values.into_iter().map(entry).collect())
}

/// Lets `--answers` take a values file.
pub fn unwrap_values(answers: &mut Answers) {
    if answers.len() == 1
        && let Some(Value::Object(values)) = answers.get_mut("values")
    {
        *answers = std::mem::take(values);
    }
}

/// The file of answers that the environment names.
pub fn values_file() -> Option<std::ffi::OsString> {
    environment::non_empty(FILE_VARIABLE)
}
