//! `--help`: for pat as a whole, for a command, and for a pattern.

use anstyle::Style;

use super::names::{self, GROUPS};
use super::show::{self, section};
use super::sources::{self, Sources};
use super::style::{HEADING, LITERAL, PLACEHOLDER, paint};
use super::{options, output, plugins};
use crate::catalog::{Catalog, Purpose};
use crate::console::{printable, printable_line};
use crate::context::Context;
use crate::error::Result;
use crate::format::{Pattern, full_outline};
use crate::os::Slashed;
use crate::plan::Command;
use crate::remote::redact;

pub const RUN_EXAMPLES: &str = "Examples:
  pat rust/cli --name hello
  pat react/component 'user card' --diff
  pat react/component --answers components.yaml
  pat --source gh:acme/patterns service";

/// Each line is a command, and what it does.
pub const FIRST_STEPS: [[&str; 2]; 5] = [
    ["", "Pick a pattern from a list"],
    [
        "rust/cli --name hello",
        "Run one; what is missing is asked for",
    ],
    ["rust/cli --help", "See its questions"],
    ["rust/cli hello --diff", "See what it would change"],
    [
        "add-remote acme gh:acme/patterns",
        "Get your team's patterns",
    ],
];

#[derive(clap::Args)]
pub struct Args {
    /// A command or a pattern
    #[arg(value_name = "NAME")]
    topic: Vec<String>,
}

/// `root` is the definition of all commands.
pub fn run(cx: &Context, root: clap::Command, args: Args) -> Result<()> {
    match args.topic.first() {
        Some(word) if !names::is_command(word) => {
            let (mut sources, mut name) = (Sources::default(), args.topic.clone());
            sources.take_from(&mut name);
            let mut catalog = sources.catalog(cx, Purpose::Run)?;
            let found = sources::named(&mut catalog, &name)?;
            pattern(
                cx,
                &catalog,
                program(&root),
                &found,
                sources.source.as_deref(),
            )
        }
        command => print(root, command.map(String::as_str)),
    }
}

/// Colours the heading of a command's examples as clap colours its own.
pub fn examples(text: &str) -> String {
    text.replacen("Examples:", &paint(HEADING, "Examples:"), 1)
}

pub fn print(mut root: clap::Command, command: Option<&str>) -> Result<()> {
    root.build();
    match command.and_then(|name| root.find_subcommand_mut(name)) {
        Some(command) => output::print(&command.render_help().ansi().to_string()),
        None => output::print(&overview(program(&root), &root)),
    }
}

/// What the user typed to start pat.
fn program(root: &clap::Command) -> &str {
    root.get_bin_name().unwrap_or("pat")
}

fn overview(program: &str, root: &clap::Command) -> String {
    let about = |command: &clap::Command| {
        command
            .get_about()
            .map(ToString::to_string)
            .unwrap_or_default()
    };
    let table = |rows: &[[String; 2]]| output::table("  ", [LITERAL, Style::new()], rows);
    let (usage, name) = (paint(HEADING, "Usage:"), paint(LITERAL, program));
    let mut text = format!(
        "{}\n\n{usage} {}\n       {name} COMMAND [OPTIONS]\n",
        about(root),
        options::usage(program)
    );
    let width = root
        .get_subcommands()
        .map(|command| command.get_name().len())
        .max()
        .unwrap_or(0);
    for (heading, names) in GROUPS {
        let commands = names.iter().filter_map(|name| root.find_subcommand(name));
        let rows =
            commands.map(|command| [format!("{:width$}", command.get_name()), about(command)]);
        text += &section(heading, table(&Vec::from_iter(rows)));
    }
    let plugins = plugins::all()
        .into_iter()
        .map(|(name, path)| [format!("{name:width$}"), path.slashed().into_owned()]);
    text += &section("Plugins", table(&Vec::from_iter(plugins)));
    let run_options = root
        .find_subcommand("run")
        .into_iter()
        .flat_map(clap::Command::get_arguments);
    text += &section(
        "Options of a run",
        table(&Vec::from_iter(run_options.filter_map(option))),
    );
    let others = root
        .get_arguments()
        .filter(|option| matches!(option.get_id().as_str(), "generate" | "version"));
    text += &section(
        "Other options",
        table(&Vec::from_iter(others.filter_map(option))),
    );
    let steps = FIRST_STEPS.map(|[line, does]| [format!("{program} {line}"), does.to_owned()]);
    text + section("Examples", table(&steps)).as_str()
}

fn option(option: &clap::Arg) -> Option<[String; 2]> {
    let short = option
        .get_short()
        .map_or("    ".to_owned(), |letter| format!("-{letter}, "));
    let names = option
        .get_value_names()
        .filter(|_| option.get_action().takes_values());
    let value = names
        .and_then(<[_]>::first)
        .map(|name| format!(" <{name}>"))
        .unwrap_or_default();
    Some([
        format!("{short}--{}{value}", option.get_long()?),
        option.get_help()?.to_string(),
    ])
}

/// `source` is the one that the user named, if any.
pub fn pattern(
    cx: &Context,
    catalog: &Catalog,
    program: &str,
    pattern: &Pattern,
    source: Option<&str>,
) -> Result<()> {
    let outline = full_outline(pattern, catalog, cx)?;
    let mut text = String::new();
    if !outline.description.is_empty() {
        text += &(printable(&outline.description) + "\n\n");
    }
    let name = Command::line(&invocation(pattern, source));
    let asked = Vec::from_iter(outline.questions.iter().filter(|it| !it.is_option));
    let bare =
        (asked.iter().take(3)).map(|question| format!(" [{}]", question.name.to_uppercase()));
    let more = if asked.len() > 3 { "..." } else { "" };
    let words = printable_line(&format!("{}{more} [OPTIONS]", String::from_iter(bare)));
    let typed = paint(LITERAL, printable_line(&format!("{program} {name}")));
    text += &format!(
        "{} {typed}{}\n",
        paint(HEADING, "Usage:"),
        paint(PLACEHOLDER, words)
    );
    text += &section("Answers", show::questions(&outline.questions));
    output::print(&format!(
        "{text}\n`{program} run --help` lists the options, such as --dry-run and --dest.\n"
    ))
}

/// The words that run `pattern`.
fn invocation(pattern: &Pattern, source: Option<&str>) -> Vec<String> {
    let Some(source) = source else {
        return vec![pattern.full_name()];
    };
    let option = (!sources::is_source(source)).then(|| "--source".to_owned());
    let name = Some(pattern.name.clone()).filter(|name| !name.is_empty());
    option
        .into_iter()
        .chain([redact(source)])
        .chain(name)
        .collect()
}
