//! The options of a run.

use std::path::PathBuf;

use clap::ValueHint;

use super::report;
use super::sources::Sources;
use super::style::{LITERAL, paint};

/// What takes the place of an option that stands after the pattern's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Yields {
    /// A question of that name.
    ToQuestion,
    /// A flag of that name, which the pattern's script or templates read.
    ToScript,
}

/// `None` for an option that is pat's wherever it stands.
pub fn yields(option: &str, has_value: bool) -> Option<Yields> {
    match option {
        "path" | "track" => Some(Yields::ToQuestion),
        // These promise to hold something back.
        "diff" | "dry-run" | "help" | "no-commands" | "offline" => None,
        _ => has_value.then_some(Yields::ToScript),
    }
}

/// What help, completion and the man page know of a run. `arguments.rs` reads the real line.
#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub struct Args {
    /// The pattern; without one, a terminal shows a picker
    name: Option<String>,
    /// --name VALUE, name=VALUE, --flag, --no-flag, or bare words in the order of the questions
    #[arg(value_name = "ANSWER")]
    answer: Vec<String>,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
pub struct Options {
    /// Write into this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub dest: Option<PathBuf>,
    /// List what would change, and change nothing
    #[arg(short = 'n', long)]
    pub dry_run: bool,
    /// Print a patch of what would change, and change nothing
    #[arg(long)]
    pub diff: bool,
    /// Overwrite files that exist
    #[arg(short, long, conflicts_with = "skip_existing")]
    pub force: bool,
    /// Keep files that exist
    #[arg(long)]
    pub skip_existing: bool,
    /// Take the default for each question that has one
    #[arg(short, long)]
    pub yes: bool,
    /// Read answers from JSON, YAML, TOML or CSV (- for standard input); a list means a run for each
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub answers: Option<PathBuf>,
    /// Write only the paths that match; may be repeated
    #[arg(long, value_name = "GLOB")]
    pub only: Vec<String>,
    #[command(flatten)]
    pub sources: Sources,
    /// Trust the pattern for this run
    #[arg(long)]
    pub trust: bool,
    /// Write the files, and run none of the pattern's commands
    #[arg(long)]
    pub no_commands: bool,
    /// Keep a record of the run, so that `pat update` can bring its files up to date
    #[arg(long, conflicts_with_all = ["only", "watch"])]
    pub track: bool,
    /// Run again whenever the pattern or its data change
    #[arg(long)]
    pub watch: bool,
    /// Print one JSON document
    #[arg(long)]
    pub json: bool,
    /// Print only warnings and errors
    #[arg(short, long)]
    pub quiet: bool,
    /// Print help; after a name, the pattern's questions
    #[arg(short, long)]
    pub help: bool,
}

impl Options {
    pub fn report_style(&self) -> report::Style {
        report::Style {
            json: self.json,
            diff: self.diff,
            quiet: self.quiet,
        }
    }
}

pub fn usage(program: &str) -> String {
    format!(
        "{} [run] [OPTIONS] [NAME] [ANSWER]...",
        paint(LITERAL, program)
    )
}
