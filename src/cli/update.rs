//! `pat update`: carries patterns' later changes into what they generated.

use std::path::Path;

use anstyle::Style;

use super::arguments::Arguments;
use super::options::Options;
use super::stderr::STDERR;
use super::style::{DIM, LITERAL};
use super::{output, report};
use crate::answers::{AnswersFile, Supplied};
use crate::catalog::{Catalog, Purpose, Selection};
use crate::context::Context;
use crate::context::config::Config;
use crate::error::{Error, Kind, Result};
use crate::glob::{Dialect, Glob};
use crate::os::{self, Slashed};
use crate::plan::{self, Access, Action, Plan, Report, Settings};
use crate::update::{self, Record, Request, Side, Status, Updater};

pub const EXAMPLES: &str = "Examples:
  pat --track acme/service billing
  pat update --diff
  pat update acme/service --port 8080
  pat update --check
  pat update --latest
  pat update --adopt acme/service billing --ref v1.2";

/// What help, completion and the man page know of an update.
#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub struct Args {
    /// Update only the runs of this pattern, or those in this folder [default: all]
    #[arg(value_name = "NAME|DIR")]
    name: Option<String>,
    /// --name VALUE or name=VALUE, in place of the recorded answer
    #[arg(value_name = "ANSWER")]
    answer: Vec<String>,
    #[command(flatten)]
    own: Flags,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args, Clone)]
pub struct Flags {
    /// Change nothing, and exit 1 if an update would change a file, or a conflict or command is outstanding
    #[arg(long)]
    check: bool,
    /// Ask every question again, with the recorded answer as the default
    #[arg(long)]
    ask: bool,
    /// Write only the record of a past run of NAME, so that it can be updated
    #[arg(long)]
    pub adopt: bool,
    /// Settle every conflict with that side's lines
    #[arg(long, value_name = "SIDE", value_parser = ["yours", "pattern"])]
    conflict: Option<String>,
    /// Leave the files that match alone, now and in later updates
    #[arg(long, value_name = "GLOB")]
    skip: Vec<String>,
    /// Write the pattern's files that the project lacks again
    #[arg(long)]
    restore: bool,
    /// Move each remote's ref to the newest release, as from ^1 to ^2
    #[arg(long)]
    latest: bool,
    /// The options that follow a name, and so may be answers.
    #[arg(skip)]
    follow_name: Vec<&'static str>,
}

impl Flags {
    /// Takes the flags out of `arguments`. After `--` they are a pattern's.
    pub fn take(arguments: &mut Arguments) -> Self {
        let [check, ask, adopt] = ["--check", "--ask", "--adopt"].map(|it| arguments.take_flag(it));
        let mut follow_name = Vec::new();
        let mut take = |name: &'static str| {
            // A run that is adopted changes no file.
            let (value, follows) =
                (!adopt).then(|| arguments.take_value(&format!("--{name}")))??;
            follow_name.extend(follows.then_some(name));
            Some(value)
        };
        let (skip, conflict) = (
            Vec::from_iter(std::iter::from_fn(|| take("skip"))),
            take("conflict"),
        );
        // After a name these stay in their place for now, since as answers they may have a value.
        let mut switches = Vec::new();
        while let Some(first @ ("--restore" | "--latest")) = arguments.first() {
            switches.push(first.to_owned());
            arguments.take_first();
        }
        let [restore, latest] =
            ["--restore", "--latest"].map(|it| switches.contains(&it.to_owned()));
        Self {
            check,
            ask,
            adopt,
            conflict,
            skip,
            restore,
            latest,
            follow_name,
        }
    }

    /// Moves the options that answer a question of `records` to `answers`, and the others from there.
    fn sort_out(&mut self, records: &[Record], answers: &mut Vec<String>) {
        let has_question = |name| records.iter().any(|it| it.answers().contains_key(name));
        if self.follow_name.contains(&"conflict") && has_question("conflict") {
            answers.extend(self.conflict.take().map(|it| format!("--conflict={it}")));
        }
        if self.follow_name.contains(&"skip") && has_question("skip") {
            answers.extend(self.skip.drain(..).map(|it| format!("--skip={it}")));
        }
        for (name, is_set) in [("restore", &mut self.restore), ("latest", &mut self.latest)] {
            if !has_question(name) {
                *is_set |= answers
                    .extract_if(.., |it| *it == format!("--{name}"))
                    .count()
                    > 0;
            }
        }
    }

    fn winner(&self) -> Result<Option<Side>> {
        match self.conflict.as_deref() {
            None => Ok(None),
            Some("yours") => Ok(Some(Side::Yours)),
            Some("pattern") => Ok(Some(Side::Pattern)),
            Some(_) => Err(Error::usage("--conflict takes `yours` or `pattern`")
                .hint("without it, a conflict gets markers")),
        }
    }

    fn globs_to_skip(&self) -> Result<Vec<String>> {
        for glob in &self.skip {
            if glob.is_empty() || glob.starts_with('-') {
                return Err(Error::usage("--skip takes a glob, such as 'docs/**'"));
            }
            Glob::new(glob, Dialect::Pat).map_err(|error| error.with_kind(Kind::Usage))?;
        }
        Ok(self.skip.clone())
    }
}

/// The options of a run that would lose the user's lines or the pattern's changes, or mean nothing.
pub const NOT_FOR_UPDATES: [&str; 5] = ["force", "skip_existing", "only", "watch", "track"];

pub fn run(cx: &Context, mut flags: Flags, options: &Options, words: &[String]) -> Result<()> {
    refuse_options(options)?;
    if flags.ask && !cx.interactive {
        return Err(Error::usage("--ask needs a terminal").hint("give new answers as --NAME VALUE"));
    }
    if options.quiet {
        STDERR.hush();
    }
    let is_name = |word: &&String| !word.starts_with('-') && !word.contains('=');
    let name = words.first().filter(is_name);
    let mut arguments = words[usize::from(name.is_some())..].to_vec();
    let records = select(cx, name.map(String::as_str), options.dest.as_deref())?;
    flags.sort_out(&records, &mut arguments);
    if flags.latest && (options.sources.offline || options.sources.reference.is_some()) {
        return Err(
            Error::usage("--latest asks the server for its newest release")
                .hint("leave out --offline and --ref"),
        );
    }
    let file = answers_file(options)?;
    check_answers(&records, &arguments, &file)?;
    let configs = Config::all(cx)?;
    let request = Request {
        winner: flags.winner()?,
        skip: flags.globs_to_skip()?,
        restores: flags.restore,
        latest: flags.latest,
        commands: !options.no_commands,
        resolver: super::conflict::resolver,
        selection: Selection {
            trust: options.trust,
            ..options.sources.selection()
        },
        answers: Supplied {
            arguments,
            file,
            yes: options.yes,
            asks_again: flags.ask,
            ..Supplied::ambient(&configs)?
        },
    };
    let for_use = Selection {
        reference: None,
        ..request.selection.clone()
    };
    let catalog = Catalog::new(cx, &configs, &for_use, Purpose::Run)?;
    let project = records
        .iter()
        .map(|record| &record.project)
        .min()
        .unwrap_or(&cx.cwd);
    let settings = Settings {
        pattern: "update".into(),
        dest: project.clone(),
        dry_run: options.dry_run || options.diff || flags.check,
        keep_diff: options.diff,
        commands: !options.no_commands,
        journal: true,
        ..Settings::default()
    };
    let cx = &Context {
        interactive: cx.interactive && !flags.check,
        ..cx.clone()
    };
    let plan = Plan::open(cx, settings, super::conflict::resolver(cx))?;
    let mut updater = Updater::new(cx, &request, &catalog, plan.view(Access::own(project)))?;
    let (report, outcome) = plan.finish(updater.plan(&records));
    if flags.check {
        return check(cx, options, &updater, &report, outcome);
    } else if outcome.is_ok() || !report.changes.is_empty() {
        report::print(cx, &report, "update", "local", options.report_style())?;
    }
    outcome?;
    if !report.dry_run {
        updater.move_own_pins()?;
        for message in &updater.messages {
            cx.console.say(&format!("{}\n", message.trim_end()));
        }
    }
    if updater.conflicts.paths.is_empty() {
        return Ok(());
    }
    let names = Vec::from_iter(
        updater
            .conflicts
            .paths
            .iter()
            .map(|path| report::shown(cx, path)),
    );
    let error = Error::new(
        Kind::Conflict,
        format!("there are conflicts in:\n  {}", names.join("\n  ")),
    );
    Err(match report.dry_run {
        true => error,
        false => error.hint(
            "the rest is updated; resolve the conflicts, or take it all back with `pat undo`",
        ),
    })
}

fn refuse_options(options: &Options) -> Result<()> {
    let loses_lines = "an update merges, and marks what you and the pattern both changed";
    let (option, reason) = if options.force {
        ("--force", loses_lines)
    } else if options.skip_existing {
        ("--skip-existing", loses_lines)
    } else if !options.only.is_empty() {
        (
            "--only",
            "the other files would miss this version's changes for good; name a pattern or a folder",
        )
    } else if options.watch {
        ("--watch", "run it again when the pattern has changed")
    } else if options.sources.source.is_some() {
        ("--source", "a record names its source")
    } else {
        return Ok(());
    };
    Err(Error::usage(format!("`pat update` takes no {option}")).hint(reason))
}

/// The records of the pattern or the folder `name`, or all of them.
fn select(cx: &Context, name: Option<&str>, dest: Option<&Path>) -> Result<Vec<Record>> {
    let dest = dest.map(|dest| plan::resolve(cx, dest)).transpose()?;
    let mut records = update::find_records(cx, dest.as_ref().unwrap_or(&cx.cwd))?;
    let is_named = |record: &Record| {
        Some(record.run.origin.pattern.as_str()) == name || Some(record.run.name().as_str()) == name
    };
    let folder = match name {
        Some(_) if records.iter().any(is_named) => {
            records.retain(is_named);
            dest
        }
        Some(name) if cx.cwd.join(name).exists() => {
            let path = cx.cwd.join(name);
            let path = os::real_path(&path).unwrap_or(path);
            records = update::find_records(cx, &path)?;
            Some(path)
        }
        Some(name) => {
            let error = Error::usage(format!(
                "no record is of a pattern `{name}`, and no folder has that name"
            ));
            return Err(error
                .guess(name, records.iter().map(|record| record.run.name()))
                .hint("`pat update --check` lists the records"));
        }
        None => dest,
    };
    if let Some(folder) = &folder {
        records.retain(|record| record.paths().any(|path| path.starts_with(folder)));
    }
    if records.is_empty() {
        let folder = folder.as_ref().unwrap_or(&cx.cwd).slashed();
        return Err(
            Error::usage(format!("there is no record of a run in {folder}"))
                .hint("`pat --track NAME` keeps a record of a run")
                .hint("`pat update --adopt NAME [ANSWER...]` writes one for a past run"),
        );
    }
    Ok(records)
}

fn answers_file(options: &Options) -> Result<AnswersFile> {
    let mut files = options
        .answers
        .as_deref()
        .map_or(Ok(Vec::new()), AnswersFile::read)?;
    match files.len() {
        0 | 1 => Ok(files.pop().unwrap_or_default()),
        _ => Err(Error::usage(
            "`pat update` takes one set of answers, not a list",
        )),
    }
}

fn check_answers(records: &[Record], arguments: &[String], file: &AnswersFile) -> Result<()> {
    let names =
        indexmap::IndexSet::<String>::from_iter(records.iter().map(|record| record.run.name()));
    if let Some(word) = arguments
        .first()
        .filter(|word| !word.starts_with('-') && !word.contains('='))
    {
        return Err(Error::usage(format!("the answer `{word}` has no name"))
            .hint("write it as --NAME VALUE or NAME=VALUE"));
    } else if names.len() > 1 && !(arguments.is_empty() && file.answers.is_empty()) {
        let names = Vec::from_iter(names).join(", ");
        return Err(
            Error::usage("answers were given, but the records are of several patterns")
                .hint(format!("name one of them: {names}")),
        );
    }
    Ok(())
}

fn check(
    cx: &Context,
    options: &Options,
    updater: &Updater,
    report: &Report,
    outcome: Result<()>,
) -> Result<()> {
    let changes = report.changes.iter().filter(|change| {
        let is_left = matches!(change.action, Action::Skip | Action::Same | Action::Keep);
        !is_left && !updater.own_files.contains(&change.path)
    });
    let paths = Vec::from_iter(changes.map(|change| report::shown(cx, &change.path)));
    let owed = Vec::from_iter(
        updater
            .owed_commands
            .iter()
            .filter(|_| !options.no_commands),
    );
    let statuses = updater.statuses.iter();
    if options.json {
        let records = statuses.map(|status| {
            serde_json::json!({
                "pattern": status.name,
                "record": plan::shown(&status.file, &cx.cwd),
                "version": status.version,
                "newest": status.newest,
                "latest": status.latest,
            })
        });
        let up_to_date = outcome.is_ok() && paths.is_empty() && owed.is_empty();
        output::json(
            &serde_json::json!({ "up_to_date": up_to_date, "records": Vec::from_iter(records), "paths": paths, "commands": owed }),
        )?;
    } else if options.diff {
        report::print(cx, report, "update", "local", options.report_style())?;
    } else {
        let rows = statuses.map(|status| {
            let Status {
                version, newest, ..
            } = status;
            let versions = match (version == newest, &status.latest) {
                (true, None) => format!("{version} (the newest)"),
                (false, None) => format!("{version} (the newest is {newest})"),
                (true, Some(latest)) => format!("{version} ({latest} is outside its ref)"),
                (false, Some(latest)) => {
                    format!("{version} ({newest} is next; {latest} is outside its ref)")
                }
            };
            [
                status.name.clone(),
                versions,
                plan::shown(&status.file, &cx.cwd),
            ]
        });
        output::print(&output::table(
            "",
            [LITERAL, Style::new(), DIM],
            &Vec::from_iter(rows),
        ))?;
    }
    outcome.map_err(|error| match error.kind {
        Kind::Conflict | Kind::Usage => error.with_kind(Kind::Failed),
        _ => error,
    })?;
    match paths.is_empty() {
        true if owed.is_empty() => Ok(()),
        true => {
            let lines = String::from_iter(owed.iter().map(|line| format!("\n  {line}")));
            Err(
                Error::failed(format!("an earlier update has still to run:{lines}"))
                    .hint("`pat update` runs that"),
            )
        }
        false => Err(
            Error::failed(format!("an update would change:\n  {}", paths.join("\n  ")))
                .hint("`pat update --diff` shows how"),
        ),
    }
}
