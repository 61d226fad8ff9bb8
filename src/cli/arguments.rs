//! Tells pat's own options from a pattern's name and answers.
//!
//! Only the pattern knows its flags, so clap cannot read the whole line. It gets the words that
//! are exactly one of pat's options, and the pattern gets the rest.

use clap::{Args as _, FromArgMatches};

use super::options::{self, Options, Yields};
use super::sources::is_source;
use super::style;

/// One of pat's options with its value, or one other word.
#[derive(Clone)]
struct Part {
    words: Vec<String>,
    is_option: bool,
    /// Set for an option that the pattern may have a flag for.
    shared: Option<SharedOption>,
}

/// An option that stands after the pattern's name, and so may be meant for the pattern.
#[derive(Clone)]
pub struct SharedOption {
    pub name: String,
    pub yields: Yields,
    pub has_value: bool,
    /// How many words that are no options stand before it.
    pub position: usize,
}

#[derive(Clone)]
pub struct Arguments {
    /// All before `--`, apart from the word `run`.
    parts: Vec<Part>,
    after_dashes: Vec<String>,
    /// Whether they start with `run`.
    pub says_run: bool,
    definition: clap::Command,
}

impl Arguments {
    pub fn split(words: &[String]) -> Self {
        let definition = Options::augment_args(clap::Command::new("pat").disable_help_flag(true));
        let (mut parts, mut others) = (Vec::new(), 0);
        let mut words = words.iter().cloned().peekable();
        while let Some(word) = words.next().filter(|word| word != "--") {
            let takes_next = takes_next(&definition, &word);
            let next_is_bare = words.peek().is_some_and(|next| !next.starts_with('-'));
            let shared = takes_next.and(long_name(&word)).and_then(|name| {
                let has_value = word.contains('=') || next_is_bare;
                Some(SharedOption {
                    name: name.to_owned(),
                    yields: options::yields(name, has_value)?,
                    has_value,
                    position: others,
                })
            });
            let value = words.next_if(|_| takes_next == Some(true));
            others += usize::from(takes_next.is_none());
            parts.push(Part {
                words: [word].into_iter().chain(value).collect(),
                is_option: takes_next.is_some(),
                shared: shared.filter(|option| option.position > 0),
            });
        }
        let mut arguments = Self {
            parts,
            after_dashes: words.collect(),
            says_run: false,
            definition,
        };
        if arguments.first() == Some("run") {
            arguments.take_first();
            arguments.says_run = true;
        }
        arguments
    }

    /// The first word before `--` that is no option.
    pub fn first(&self) -> Option<&str> {
        let first = self.parts.iter().find(|part| !part.is_option)?;
        Some(&first.words[0])
    }

    /// Whether the very first word is no option of a run.
    pub fn starts_with_other(&self) -> bool {
        self.parts.first().is_some_and(|part| !part.is_option)
    }

    /// Takes out what [`Self::first`] gives.
    pub fn take_first(&mut self) -> Option<String> {
        self.take_other(|_| true)
    }

    /// Takes out a flag that is no option of a run, and says whether it was there.
    pub fn take_flag(&mut self, flag: &str) -> bool {
        std::iter::from_fn(|| self.take_other(|word| word == flag)).count() > 0
    }

    /// Takes out the first `FLAG VALUE` or `FLAG=VALUE` that is no option of a run. Also says
    /// whether another word stood before it, which can be a pattern's name.
    pub fn take_value(&mut self, flag: &str) -> Option<(String, bool)> {
        let is_it = |word: &str| word.split('=').next() == Some(flag);
        let others = self.parts.iter().filter(|part| !part.is_option);
        let before = others.take_while(|part| !is_it(&part.words[0])).count();
        let value = match self.take_other(is_it)?.split_once('=') {
            Some((_, value)) => value.to_owned(),
            None => {
                let mut indexes = 0..;
                let next = self.take_other(|_| indexes.next() == Some(before));
                next.unwrap_or_default()
            }
        };
        Some((value, before > 0))
    }

    fn take_other(&mut self, mut is_wanted: impl FnMut(&str) -> bool) -> Option<String> {
        let mut parts = self.parts.iter();
        let at = parts.position(|part| !part.is_option && is_wanted(&part.words[0]))?;
        for part in &mut self.parts[at..] {
            part.shared.iter_mut().for_each(|it| it.position -= 1);
            part.shared.take_if(|option| option.position == 0);
        }
        self.parts.remove(at).words.pop()
    }

    /// Makes `--source` of a first word that is a URL or a path.
    pub fn with_first_as_source(mut self) -> Self {
        let names_source = |word: &String| matches!(long_name(word), Some("source" | "plopfile"));
        if self.first().is_some_and(is_source) && !self.option_words().iter().any(names_source) {
            let words = Vec::from_iter(self.take_first().map(|word| format!("--source={word}")));
            self.parts.push(Part {
                words,
                is_option: true,
                shared: None,
            });
        }
        self
    }

    pub fn shared_options(&self) -> impl Iterator<Item = &SharedOption> {
        self.parts.iter().filter_map(|part| part.shared.as_ref())
    }

    /// Gives the pattern those of the shared options that it `wants`.
    pub fn give_to_pattern(&mut self, wants: impl Fn(&SharedOption) -> bool) {
        for part in &mut self.parts {
            part.is_option &= part.shared.take_if(|option| wants(option)).is_none();
        }
    }

    /// pat's options, each with its value.
    pub fn option_words(&self) -> Vec<String> {
        self.words_of(true).collect()
    }

    /// The name and the answers.
    pub fn rest(&self) -> Vec<String> {
        let after_dashes = self.after_dashes.iter().cloned();
        self.words_of(false).chain(after_dashes).collect()
    }

    fn words_of(&self, options: bool) -> impl Iterator<Item = String> {
        let parts = self.parts.iter().filter(move |it| it.is_option == options);
        parts.flat_map(|part| part.words.iter().cloned())
    }

    /// The words at the start that can be a pattern's name.
    pub fn name(&self) -> Vec<String> {
        let words = self.rest().into_iter();
        words.take_while(|word| !word.starts_with('-')).collect()
    }

    /// The line for clap, with the first word that is no option in front.
    pub fn command_line(&self) -> Vec<String> {
        let mut others = self.clone();
        let mut line = Vec::from_iter(["pat".into()].into_iter().chain(others.take_first()));
        line.extend(others.parts.into_iter().flat_map(|part| part.words));
        if !self.after_dashes.is_empty() {
            line.extend(["--".into()].into_iter().chain(others.after_dashes));
        }
        line
    }

    pub fn options(&self, program: &str) -> Result<Options, clap::Error> {
        let definition = (self.definition.clone())
            .bin_name(program)
            .no_binary_name(true)
            .styles(style::CLAP)
            .args_override_self(true)
            .override_usage(options::usage(program));
        Options::from_arg_matches(&definition.try_get_matches_from(self.option_words())?)
    }

    /// The flags that a question cannot have.
    pub fn long_options(&self) -> Vec<String> {
        let options = self.definition.get_arguments();
        let longs = options.flat_map(clap::Arg::get_long_and_visible_aliases);
        let is_pats = |long: &&str| options::yields(long, true) != Some(Yields::ToQuestion);
        longs.flatten().filter(is_pats).map(str::to_owned).collect()
    }
}

/// `name` for `--name` and `--name=value`.
fn long_name(word: &str) -> Option<&str> {
    word.strip_prefix("--")?.split('=').next()
}

/// `None` if `word` is not pat's, else whether the next word is its value.
fn takes_next(definition: &clap::Command, word: &str) -> Option<bool> {
    let mut options = definition.get_arguments();
    let Some(name) = long_name(word) else {
        let letters = word.strip_prefix('-').filter(|it| !it.is_empty())?;
        let shorts = Vec::from_iter(options.filter_map(clap::Arg::get_short));
        let is_own = |letter| shorts.contains(&letter);
        return letters.chars().all(is_own).then_some(false);
    };
    let option = options.find(|option| {
        let longs = option.get_long_and_visible_aliases();
        longs.is_some_and(|all| all.contains(&name))
    })?;
    Some(option.get_action().takes_values() && !word.contains('='))
}
