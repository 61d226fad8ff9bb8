//! Everything that the user said before any question was asked.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::{Answers, AnswersFile};
use crate::context::config::Config;
use crate::error::{Error, Result};
use crate::os::environment;

#[derive(Clone, Debug, Default)]
pub struct Supplied {
    /// The words after the pattern's name that are not pat's own options.
    pub arguments: Vec<String>,
    pub file: AnswersFile,
    /// From `PAT_ANSWER_NAME`, by the part after the prefix.
    pub environment: Answers,
    /// Each config's `[defaults]`, strongest first.
    pub defaults: Vec<(PathBuf, Answers)>,
    /// From the record of a tracked run. Any other answer replaces these.
    pub recorded: Answers,
    /// Set if migrations are to change those.
    pub behind: Option<Behind>,
    /// Whether the recorded answers are only defaults at a terminal.
    pub asks_again: bool,
    /// Whether a secret has to be given, because its default may not be what a past run had.
    pub needs_secrets: bool,
    /// The secrets that a past run had. They may be given even if no question takes them.
    pub recorded_secrets: BTreeSet<String>,
    /// Take defaults without asking.
    pub yes: bool,
    /// The long options of pat itself, which a question of the same name cannot have as a flag.
    pub options: Vec<String>,
}

/// The migrations that a recorded run has behind it.
#[derive(Clone, Debug)]
pub struct Behind {
    /// Their names, by the key of their pattern.
    pub migrations: BTreeMap<String, Vec<String>>,
    /// Whether that has every pattern that the run used, so that any other is new.
    pub lists_used: bool,
}

/// The answers that a run ended up with. A default that depends on a secret is in neither part,
/// so that a repeated run derives it again.
#[derive(Clone, Debug, Default)]
pub struct Resolved {
    pub plain: Answers,
    /// These are never stored.
    pub secret: Answers,
}

impl Supplied {
    pub const ENVIRONMENT_PREFIX: &str = "PAT_ANSWER_";

    /// What the environment and the configs say.
    pub fn ambient(configs: &[Config]) -> Result<Self> {
        let defaults =
            (configs.iter()).map(|config| (config.file.clone(), config.defaults.clone()));
        Ok(Self {
            environment: Self::variables(Self::ENVIRONMENT_PREFIX)?
                .into_iter()
                .collect(),
            defaults: defaults.collect(),
            ..Self::default()
        })
    }

    /// The environment's variables whose names start with `prefix`, without it.
    pub fn variables(prefix: &str) -> Result<Vec<(String, serde_json::Value)>> {
        let variables = environment::all().filter_map(|(name, value)| {
            let name = name.to_str()?.strip_prefix(prefix)?;
            let value = value.into_string().map_err(|_| {
                Error::usage(format!("the variable {prefix}{name} is not UTF-8"))
                    .hint("set it in UTF-8, or unset it")
            });
            Some(value.map(|value| (name.to_owned(), value.into())))
        });
        variables.collect()
    }
}
