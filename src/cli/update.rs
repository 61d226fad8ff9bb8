//! `pat update`: carries patterns' later changes into what they generated.

use std::path::{Path, PathBuf};

use anstyle::Style;
use serde_json::{Value, json};

use super::arguments::Arguments;
use super::options::Options;
use super::stderr::STDERR;
use super::style::{DIM, LITERAL};
use super::{output, projects, report};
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
  pat update -r ~/services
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
    /// Update every project below DIR, each as a run of its own
    #[arg(short, long)]
    recursive: bool,
    #[arg(skip)]
    own_records: bool,
    /// The options that follow a name, and so may be answers.
    #[arg(skip)]
    follow_name: Vec<&'static str>,
}

impl Flags {
    /// Takes the flags out of `arguments`. After `--` they are a pattern's.
    pub fn take(arguments: &mut Arguments) -> Self {
        let [check, ask, adopt] = ["--check", "--ask", "--adopt"].map(|it| arguments.take_flag(it));
        let [recursive, own_records] =
            ["-r", projects::OWN_RECORDS].map(|it| arguments.take_flag(it));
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
            recursive,
            own_records,
            follow_name,
        }
    }

    /// `words` are the name and the answers. After a pattern's name, `--recursive` may be one.
    pub fn is_recursive(&self, cx: &Context, words: &[String]) -> bool {
        let is_answer = || {
            let Some(name) = words.first().filter(|it| is_name(it)) else {
                return false;
            };
            let records = select(cx, Some(name), None).unwrap_or_default();
            records
                .iter()
                .any(|it| it.answers().contains_key("recursive"))
        };
        self.recursive || (words.iter().any(|it| it == RECURSIVE) && !is_answer())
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

const RECURSIVE: &str = "--recursive";

fn is_name(word: &str) -> bool {
    !word.starts_with('-') && !word.contains('=')
}

/// `pat update -r`. What would fail in every project alike is refused here, once.
pub fn run_everywhere(
    cx: &Context,
    flags: &Flags,
    options: &Options,
    arguments: &Arguments,
) -> Result<()> {
    refuse_options(options)?;
    let reads_input = options.answers.as_deref() == Some(Path::new("-"));
    for (is_given, option) in [
        (flags.ask, "--ask"),
        (flags.adopt, "--adopt"),
        (options.dest.is_some(), "--dest"),
        (reads_input, "--answers -"),
    ] {
        if is_given {
            return Err(Error::usage(format!("`pat update -r` takes no {option}"))
                .hint("that is for one project at a time"));
        }
    }
    if options.quiet {
        STDERR.hush();
    }
    let mut rest = arguments.rest();
    if !flags.recursive {
        rest.retain(|word| word != RECURSIVE);
    }
    let is_switch = |word: &String| word == "--latest" || word == "--restore";
    let mut words = Vec::from_iter(rest.extract_if(.., |word| is_switch(word)));
    let folder = rest
        .first()
        .is_some_and(|it| is_name(it))
        .then(|| rest.remove(0));
    if let Some(word) = rest.first().filter(|it| is_name(it)) {
        return Err(
            Error::usage(format!("unexpected `{word}`: -r takes one folder"))
                .hint("write an answer as --NAME VALUE or NAME=VALUE"),
        );
    }
    flags.winner()?;
    answers_file(options)?;
    let switches = [
        (flags.check, "--check"),
        (flags.restore, "--restore"),
        (flags.latest, "--latest"),
    ];
    words.extend(switches.iter().filter(|it| it.0).map(|it| it.1.to_owned()));
    words.extend(
        flags
            .conflict
            .iter()
            .map(|side| format!("--conflict={side}")),
    );
    words.extend(
        flags
            .globs_to_skip()?
            .iter()
            .map(|glob| format!("--skip={glob}")),
    );
    words.extend(arguments.option_words());
    let file = options.answers.iter().map(|file| cx.cwd.join(file));
    words.extend(file.map(|file| format!("--answers={}", file.slashed())));
    words.extend(["--".to_owned()].into_iter().chain(rest));
    let request = projects::Request {
        command: "update",
        folder: folder.as_deref(),
        words,
        json: options.json,
        quiet: options.quiet && !options.dry_run,
    };
    projects::run(cx, &request)
}

pub fn run(cx: &Context, mut flags: Flags, options: &Options, words: &[String]) -> Result<()> {
    refuse_options(options)?;
    if flags.ask && !cx.interactive {
        return Err(Error::usage("--ask needs a terminal").hint("give new answers as --NAME VALUE"));
    }
    if options.quiet {
        STDERR.hush();
    }
    let name = words.first().filter(|word| is_name(word));
    let mut arguments = words[usize::from(name.is_some())..].to_vec();
    let records = match flags.own_records {
        true => update::own_records(&cx.cwd)?,
        false => select(cx, name.map(String::as_str), options.dest.as_deref())?,
    };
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
    let project = outermost_project(cx, &records);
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
    let (mut report, outcome) = plan.finish(updater.plan(&records));
    report.owed.clone_from(&updater.left_to_run);
    if flags.check {
        return check(cx, options, &updater, &report, outcome);
    } else if outcome.is_ok() || !report.changes.is_empty() {
        let style = options.report_style();
        if style.json {
            let mut document = json!(report::Document::new(&report, "update", "local", style, cx));
            document["records"] = versions(cx, &updater);
            output::json(&document)?;
        } else {
            report::print(cx, &report, "update", "local", style)?;
        }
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

pub fn outermost_project<'a>(cx: &'a Context, records: &'a [Record]) -> &'a PathBuf {
    let projects = records.iter().map(|record| &record.project);
    projects.min().unwrap_or(&cx.cwd)
}

pub fn is_named(record: &Record, name: &str) -> bool {
    record.run.origin.pattern == name || record.run.name() == name
}

/// The records of the pattern or the path `name`, or all of them.
pub fn select(cx: &Context, name: Option<&str>, dest: Option<&Path>) -> Result<Vec<Record>> {
    let dest = dest.map(|dest| plan::resolve(cx, dest)).transpose()?;
    let mut records = update::find_records(cx, dest.as_ref().unwrap_or(&cx.cwd))?;
    let has = |record: &Record, place: &Path| {
        record.file == place || record.paths().any(|path| path.starts_with(place))
    };
    let typed = plan::normalize(&cx.cwd.join(name.unwrap_or_default()));
    let folder = match name {
        Some(name) if records.iter().any(|it| is_named(it, name)) => {
            records.retain(|it| is_named(it, name));
            dest
        }
        // A file that the user deleted, or a link, stands for its own run.
        Some(_)
            if (!typed.exists() || typed.is_symlink())
                && records.iter().any(|it| has(it, &typed)) =>
        {
            Some(typed)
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
                .hint("`pat status` lists the records"));
        }
        None => dest,
    };
    if let Some(folder) = &folder {
        records.retain(|record| has(record, folder));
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
    if let Some(word) = arguments.first().filter(|word| is_name(word)) {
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

/// The version that each record had, and the one that it goes to.
fn versions(cx: &Context, updater: &Updater) -> Value {
    let records = updater.statuses.iter().map(|status| {
        json!({
            "pattern": status.name,
            "record": plan::shown(&status.file, &cx.cwd),
            "version": status.version,
            "newest": status.newest,
            "latest": status.latest,
        })
    });
    records.collect()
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
        let up_to_date = outcome.is_ok() && paths.is_empty() && owed.is_empty();
        let mut document = json!({ "up_to_date": up_to_date, "records": versions(cx, updater), "paths": paths, "commands": owed });
        if options.diff {
            document["diff"] = String::from_utf8_lossy(&report.diff).into();
        }
        output::json(&document)?;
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
            Err(Error::failed(format!("an update has still to run:{lines}"))
                .hint("`pat update` runs that"))
        }
        false => Err(
            Error::failed(format!("an update would change:\n  {}", paths.join("\n  ")))
                .hint("`pat update --diff` shows how"),
        ),
    }
}
