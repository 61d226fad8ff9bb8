//! pat's own commands, as clap knows them.

use clap::{CommandFactory, Parser, Subcommand};

use super::{
    check, completions, generate, help, list, new_pattern, options, remotes, remove, show, status,
    style, undo, update,
};
use crate::context::Context;
use crate::error::Result;
use crate::plan;

/// Scaffold code from your team's patterns, or from the templates of other scaffolders
#[derive(Parser)]
#[command(name = "pat", version, max_term_width = 100, styles = style::CLAP)]
#[command(disable_help_subcommand = true)]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    generate: generate::Args,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a pattern; the word `run` may be left out
    #[command(after_help = help::RUN_EXAMPLES)]
    Run(options::Args),
    /// List the patterns that are here, from every source
    #[command(
        after_help = "Examples:\n  pat list\n  pat list --source builtin\n  pat list --json | jq -r '.[].name'"
    )]
    List(list::Args),
    /// Show where a pattern comes from, what it asks, and what it writes
    #[command(after_help = "Examples:\n  pat show rust/cli\n  pat show rust/cli --json")]
    Show(show::Args),
    /// Show the versions of tracked runs, and how their files have changed
    #[command(after_help = status::EXAMPLES)]
    Status(status::Args),
    /// Bring the files of tracked runs up to date with their patterns
    #[command(after_help = update::EXAMPLES)]
    Update(update::Args),
    /// Take a tracked run out: its unedited files, its edits and its record
    #[command(after_help = remove::EXAMPLES)]
    Remove(remove::Args),
    /// Take back the last run in this project
    #[command(after_help = "Examples:\n  pat undo --dry-run\n  pat undo")]
    Undo(undo::Args),
    /// Start a pattern, or make one of existing files
    #[command(
        after_help = "Examples:\n  pat new-pattern note\n  pat new-pattern card --from src/user-card --word UserCard"
    )]
    NewPattern(new_pattern::Args),
    /// Find the mistakes in patterns, and run their examples
    #[command(after_help = check::EXAMPLES)]
    Check(check::Args),
    /// Fetch a repository or an archive of patterns, and keep it under an alias
    #[command(
        after_help = "Examples:\n  pat add-remote acme gh:acme/patterns\n  pat add-remote acme git@example.com:tools.git --ref v2 --path patterns --project"
    )]
    AddRemote(remotes::add::Args),
    /// Forget a remote
    RemoveRemote(remotes::remove::Args),
    /// List the remotes, or one remote's branches and tags
    Remotes(remotes::list::Args),
    /// Move remotes to what their servers have now
    #[command(
        after_help = "Examples:\n  pat fetch\n  pat fetch acme --ref '^2'\n  pat fetch --locked"
    )]
    Fetch(remotes::fetch::Args),
    /// Search the registries for remotes to add
    Search(remotes::search::Args),
    /// Let a remote's patterns run commands and read outside the project
    #[command(after_help = "Examples:\n  pat trust acme\n  pat trust acme --revoke")]
    Trust(remotes::trust::Args),
    /// Print the script that makes Tab complete in a shell
    #[command(after_help = completions::EXAMPLES)]
    Completions(completions::Args),
    /// Print this help, or that of a command or a pattern
    Help(help::Args),
}

/// `program` is what the user typed: `pat`, `cargo pat` or `git pat`.
pub fn definition(program: &str) -> clap::Command {
    let spelt =
        |text: &dyn std::fmt::Display| text.to_string().replace("  pat ", &format!("  {program} "));
    Cli::command()
        .bin_name(program)
        .mut_subcommands(|mut command| {
            if let Some(examples) = command
                .get_after_help()
                .map(|examples| help::examples(&spelt(examples)))
            {
                command = command.after_help(examples);
            }
            match command.get_name() {
                "run" => command.override_usage(options::usage(program)),
                "update" => command.mut_args(|option| {
                    let is_refused = update::NOT_FOR_UPDATES.contains(&option.get_id().as_str());
                    option.hide(is_refused)
                }),
                _ => command,
            }
        })
}

impl Cli {
    pub fn execute(self, cx: &Context, program: &str) -> Result<()> {
        let Some(command) = self.command else {
            return generate::run(cx, self.generate, definition("pat"));
        };
        // Undo and the commands that open a plan see to this themselves.
        if !matches!(
            command,
            Command::Undo(_) | Command::NewPattern(_) | Command::Completions(_) | Command::Help(_)
        ) {
            plan::recover(cx).unwrap_or_else(|trouble| cx.console.warn(&trouble));
        }
        match command {
            Command::Run(_) | Command::Update(_) => {
                unreachable!("the words of a run are split before clap sees them")
            }
            Command::List(args) => list::run(cx, args),
            Command::Show(args) => show::run(cx, args),
            Command::Status(args) => status::run(cx, args),
            Command::Remove(args) => remove::run(cx, args),
            Command::Undo(args) => undo::run(cx, args),
            Command::NewPattern(args) => new_pattern::run(cx, args),
            Command::Check(args) => check::run(cx, args),
            Command::AddRemote(args) => remotes::add::run(cx, args),
            Command::RemoveRemote(args) => remotes::remove::run(cx, args),
            Command::Remotes(args) => remotes::list::run(cx, args),
            Command::Fetch(args) => remotes::fetch::run(cx, args),
            Command::Search(args) => remotes::search::run(cx, args),
            Command::Trust(args) => remotes::trust::run(cx, args),
            Command::Completions(args) => completions::run(&args),
            Command::Help(args) => help::run(cx, definition(program), args),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::definition;
    use crate::cli::names;

    #[test]
    fn the_groups_name_every_command_in_order() {
        let definition = definition("pat");
        let defined = Vec::from_iter(definition.get_subcommands().map(clap::Command::get_name));
        assert_eq!(defined, Vec::from_iter(names::all()));
        definition.debug_assert();
    }
}
