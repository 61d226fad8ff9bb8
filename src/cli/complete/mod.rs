//! Answers a shell's Tab. It never uses the network, asks, or prints an error.
//!
//! clap's engine completes against a command definition, so one is built for the line at hand:
//! with the patterns as values, or with the chosen pattern's questions as options.

mod line;

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};

use clap::{Arg, ArgAction, Command};
use clap_complete::engine::{
    self, ArgValueCompleter, CompletionCandidate, PathCompleter, ValueCompleter,
};
use clap_complete::env::Shells;

use self::line::Line;
use super::arguments::Arguments;
use super::completions::VARIABLE;
use super::options::Yields;
use super::sources::Sources;
use super::{commands, names, output, plugins};
use crate::answers::{self, Kind, Question};
use crate::catalog::{OWN_SOURCES, Purpose};
use crate::console::{Silent, printable_line};
use crate::context::Context;
use crate::context::config::Config;
use crate::format;
use crate::os::environment;
use crate::remote;
use crate::resources::parallel;

/// A word to offer, and its description.
type Offer = (String, String);

pub fn is_requested() -> bool {
    environment::non_empty(VARIABLE).is_some()
}

pub fn respond() -> Option<()> {
    let (shells, cx) = (
        Shells::builtins(),
        Context::new(&Silent, false, format::files()).ok()?,
    );
    let shell = shells.completer(&environment::text(VARIABLE)?)?;
    let line = Line::from_environment(shell.name())?;
    let is_bash = shell.name() == "bash";
    let completer = Completer {
        cx,
        shows_descriptions: !is_bash,
    };
    let index = line.words.len() - 1;
    let mut definition = completer.definition(line.words.get(1..index)?);
    let words = line.words.iter().map(OsString::from).collect();
    let cwd = Some(completer.cx.cwd.as_path());
    let reply = if is_bash {
        line.bash_reply(&engine::complete(&mut definition, words, index, cwd).ok()?)
    } else {
        let mut reply = Vec::new();
        let written = shell.write_complete(&mut definition, words, cwd, &mut reply);
        written.ok()?;
        line.without_kept_start(&String::from_utf8_lossy(&reply))
    };
    output::bytes(reply.as_bytes()).ok()
}

/// None for an empty word, where they would bury the names.
fn paths(start: &str) -> Vec<String> {
    let paths = PathCompleter::any().complete(start.as_ref()).into_iter();
    let paths = paths.filter(|_| !start.is_empty());
    Vec::from_iter(paths.map(|path| path.get_value().to_string_lossy().into_owned()))
}

#[derive(Clone)]
struct Completer {
    cx: Context,
    /// bash shows none, and reading them is most of the work.
    shows_descriptions: bool,
}

impl Completer {
    fn definition(&self, before: &[String]) -> Command {
        let mut words = Arguments::split(before).with_first_as_source();
        words.give_to_pattern(|option| option.yields == Yields::ToQuestion);
        let sources = words
            .options("pat")
            .map(|options| options.sources)
            .unwrap_or_default();
        let sources = Sources {
            offline: true,
            ..sources
        };
        let root = commands::definition("pat")
            .mut_subcommands(|command| self.with_values(command, &sources));
        let Some(run) = root.find_subcommand("run").cloned() else {
            return root;
        };
        let options = run
            .get_arguments()
            .filter(|argument| !argument.is_positional())
            .cloned();
        if words.name().is_empty() && !words.says_run {
            let first = Arg::new("name").add(self.offering(move |completer, start| {
                let plugins = plugins::all()
                    .into_keys()
                    .map(|name| (name, "Plugin".to_owned()));
                completer
                    .patterns(&sources, start)
                    .into_iter()
                    .chain(plugins)
                    .collect()
            }));
            let root = Command::new("pat")
                .subcommands(root.get_subcommands().cloned())
                .version(env!("CARGO_PKG_VERSION"));
            return root
                .disable_help_flag(true)
                .disable_help_subcommand(true)
                .arg(first)
                .args(options);
        } else if words.name().is_empty() || names::command_of(&Arguments::split(before)).is_some()
        {
            return root;
        }
        let bare = Command::new("pat").disable_help_flag(true).args(options);
        self.with_answers(bare, &words, &sources)
    }

    /// Has a command's arguments offer the patterns, remotes and sources that exist now.
    fn with_values(&self, command: Command, sources: &Sources) -> Command {
        let name = command.get_name().to_owned();
        command.mut_args(
            |argument| match (name.as_str(), argument.get_id().as_str()) {
                ("run" | "show" | "check", "name") | ("help", "topic") => {
                    let sources = sources.clone();
                    argument.add(
                        self.offering(move |completer, start| completer.patterns(&sources, start)),
                    )
                }
                ("status" | "update" | "remove", "name") => argument.add(self.offering(Self::runs)),
                ("remove-remote" | "remotes" | "fetch" | "trust", "alias" | "aliases") => {
                    argument.add(self.offering(|completer, _| completer.aliases()))
                }
                (_, "source") => argument.add(self.offering(|completer, start| {
                    let others = OWN_SOURCES
                        .map(str::to_owned)
                        .into_iter()
                        .chain(paths(start));
                    completer
                        .aliases()
                        .into_iter()
                        .chain(others.map(|word| (word, String::new())))
                        .collect()
                })),
                _ => argument,
            },
        )
    }

    /// The definition for a run whose pattern is already named, or partly named as in `pat component ne`.
    fn with_answers(&self, mut command: Command, words: &Arguments, sources: &Sources) -> Command {
        let catalog = sources.catalog(&self.cx, Purpose::Browse).ok();
        let chosen = catalog.and_then(|mut catalog| {
            let (pattern, count) = catalog.choose(&words.name()).ok()?;
            Some((
                crate::format::full_outline(&pattern, &catalog, &self.cx)
                    .unwrap_or_default()
                    .questions
                    .iter()
                    .map(Question::without_tags)
                    .collect::<Vec<_>>(),
                count,
            ))
        });
        let count = chosen
            .as_ref()
            .map_or(words.name().len(), |(_, count)| *count);
        command = command.args(
            (0..count + usize::from(words.says_run)).map(|at| Arg::new(format!("name {at}"))),
        );
        let Some((questions, _)) = chosen else {
            let (prefix, sources) = (words.name().join("/") + "/", sources.clone());
            return command.arg(Arg::new("rest").add(self.offering(move |completer, start| {
                let offers = completer
                    .patterns(&sources, &format!("{prefix}{start}"))
                    .into_iter();
                offers
                    .map(|(name, help)| (name[prefix.len()..].to_owned(), help))
                    .collect()
            })));
        };
        let mut taken = words.long_options();
        for question in &questions {
            let flag = answers::flag(&question.name);
            if taken.contains(&flag) || !answers::is_name(&flag) {
                continue;
            }
            taken.push(flag.clone());
            let option = |flag: String| {
                Arg::new(format!("--{flag}"))
                    .long(flag)
                    .display_order(0)
                    .help(printable_line(&question.message))
            };
            command = match question.kind {
                Kind::Confirm => command.args(
                    [option(format!("no-{flag}")), option(flag)]
                        .map(|flag| flag.action(ArgAction::SetTrue)),
                ),
                _ => command.arg(option(flag).add(self.choices(question))),
            };
        }
        let is_open = |question: &&Question| {
            !words
                .rest()
                .contains(&format!("--{}", answers::flag(&question.name)))
        };
        let bare = questions.iter().filter(is_open).enumerate();
        command.args(
            bare.map(|(at, question)| Arg::new(format!("answer {at}")).add(self.choices(question))),
        )
    }

    fn choices(&self, question: &Question) -> ArgValueCompleter {
        let (choices, is_list) = (question.choices.clone(), question.kind.is_list());
        self.offering(move |_, start| {
            let done = &start[..start.rfind(',').filter(|_| is_list).map_or(0, |at| at + 1)];
            let offers = choices.iter().map(|choice| {
                let help = if choice.name == choice.word() {
                    ""
                } else {
                    &choice.name
                };
                (format!("{done}{}", choice.word()), help.to_owned())
            });
            offers.collect()
        })
    }

    fn patterns(&self, sources: &Sources, start: &str) -> Vec<Offer> {
        let Ok(catalog) = sources.catalog(&self.cx, Purpose::Browse) else {
            return Vec::new();
        };
        let mut entries = catalog.list().entries;
        entries.retain(|entry| entry.names().any(|name| name.starts_with(start)));
        let descriptions = parallel::map(&entries, |entry| {
            self.shows_descriptions
                .then(|| entry.description(&self.cx).ok())
                .flatten()
        });
        let offers = entries
            .iter()
            .zip(descriptions)
            .filter_map(|(entry, description)| {
                Some((
                    entry.names().find(|name| name.starts_with(start))?,
                    description.unwrap_or_default(),
                ))
            });
        let aliases = self
            .aliases()
            .into_iter()
            .filter(|_| start.is_empty() && sources.source.is_none());
        offers
            .chain(aliases.map(|(alias, url)| (alias + "/", url)))
            .collect()
    }

    /// The patterns that the project has records of, and paths.
    fn runs(&self, start: &str) -> Vec<Offer> {
        let records = crate::update::find_records(&self.cx, &self.cx.cwd).unwrap_or_default();
        let names = BTreeSet::from_iter(records.iter().map(|record| record.run.name()));
        let words = names.into_iter().chain(paths(start));
        words.map(|word| (word, String::new())).collect()
    }

    fn aliases(&self) -> Vec<Offer> {
        let remotes = remote::declared(&Config::all(&self.cx).unwrap_or_default());
        remotes
            .iter()
            .map(|remote| (remote.alias.clone(), remote.public_url()))
            .collect()
    }

    /// Keeps the offers that start as the word does, and are safe to print.
    fn offering(
        &self,
        offers: impl Fn(&Self, &str) -> Vec<Offer> + Send + Sync + 'static,
    ) -> ArgValueCompleter {
        let completer = self.clone();
        ArgValueCompleter::new(move |start: &OsStr| {
            let start = start.to_string_lossy();
            let fits =
                |(word, _): &Offer| word.starts_with(&*start) && printable_line(word) == *word;
            let offers = offers(&completer, &start).into_iter().filter(fits);
            Vec::from_iter(offers.map(|(word, help)| {
                let help = help.lines().next().map(|line| printable_line(line).into());
                CompletionCandidate::new(word).help(help)
            }))
        })
    }
}
