//! Tells pat's own options from a pattern's name and answers.
//!
//! Only the pattern knows its flags, so clap cannot read the whole line. It gets the words that
//! are exactly one of pat's options, and the pattern gets the rest.

use clap::{Args as _, FromArgMatches};

use super::commands::is_command;
use super::{run, style};

pub struct Words {
    /// pat's options, each with its value.
    pub options: Vec<String>,
    /// The name and the answers.
    pub rest: Vec<String>,
    /// How many of `rest` came before `--`.
    before_dashes: usize,
    /// Where the first of `rest` stood among the arguments.
    first_at: usize,
    /// Whether they start with `run`.
    pub says_run: bool,
    definition: clap::Command,
}

impl Words {
    pub fn split(arguments: &[String]) -> Self {
        let definition =
            run::Options::augment_args(clap::Command::new("pat").disable_help_flag(true));
        let (mut options, mut rest, mut first_at) = (Vec::new(), Vec::new(), 0);
        let mut words = arguments.iter().enumerate();
        while let Some((at, word)) = words.next().filter(|(_, word)| *word != "--") {
            match takes_next(&definition, word) {
                Some(takes_next) => {
                    options.push(word.clone());
                    options.extend(
                        takes_next
                            .then(|| words.next())
                            .flatten()
                            .map(|(_, value)| value.clone()),
                    );
                }
                None => {
                    first_at = if rest.is_empty() { at } else { first_at };
                    rest.push(word.clone());
                }
            }
        }
        let says_run = rest.first().is_some_and(|first| first == "run");
        rest.drain(..usize::from(says_run));
        let before_dashes = rest.len();
        rest.extend(words.map(|(_, word)| word.clone()));
        Self {
            options,
            rest,
            before_dashes,
            first_at,
            says_run,
            definition,
        }
    }

    /// The line for clap, if the first word is one of pat's commands, or an option that is no run's.
    pub fn command(&self, arguments: &[String]) -> Option<Vec<String>> {
        let first = self
            .rest
            .first()
            .filter(|_| !self.says_run && self.before_dashes > 0)?;
        let is_own = matches!(
            first.split('=').next(),
            Some("--version" | "-V" | "--generate")
        ) && self.first_at == 0;
        let mut line = arguments.to_vec();
        line[..=self.first_at].rotate_right(1);
        line.insert(0, "pat".into());
        (is_command(first) || is_own).then_some(line)
    }

    pub fn options(&self, program: &str) -> Result<run::Options, clap::Error> {
        let definition = self
            .definition
            .clone()
            .bin_name(program)
            .no_binary_name(true)
            .styles(style::CLAP);
        let definition = definition
            .args_override_self(true)
            .override_usage(super::help::run_usage(program));
        run::Options::from_arg_matches(&definition.try_get_matches_from(&self.options)?)
    }

    /// The words at the start that can be a pattern's name.
    pub fn name(&self) -> &[String] {
        let count = self
            .rest
            .iter()
            .take_while(|word| !word.starts_with('-'))
            .count();
        &self.rest[..count]
    }

    /// The flags that a question cannot have.
    pub fn long_options(&self) -> Vec<String> {
        let longs = self
            .definition
            .get_arguments()
            .flat_map(|option| option.get_long_and_visible_aliases());
        longs.flatten().map(str::to_owned).collect()
    }
}

/// `None` if `word` is not pat's, else whether the next word is its value.
fn takes_next(definition: &clap::Command, word: &str) -> Option<bool> {
    let Some(long) = word.strip_prefix("--") else {
        let letters = word
            .strip_prefix('-')
            .filter(|letters| !letters.is_empty())?;
        let is_own = |letter| {
            definition
                .get_arguments()
                .any(|option| option.get_short() == Some(letter))
        };
        return letters.chars().all(is_own).then_some(false);
    };
    let name = long.split('=').next()?;
    let is_named = |option: &&clap::Arg| {
        option
            .get_long_and_visible_aliases()
            .is_some_and(|all| all.contains(&name))
    };
    Some(
        definition
            .get_arguments()
            .find(is_named)?
            .get_action()
            .takes_values()
            && name == long,
    )
}
