//! The names of pat's own commands.

use super::arguments::Arguments;
use crate::catalog::OWN_SOURCES;

/// Every command, under its heading in the help.
pub const GROUPS: [(&str, &[&str]); 4] = [
    (
        "Using patterns",
        &["run", "list", "show", "status", "update", "remove", "undo"],
    ),
    ("Writing patterns", &["new-pattern", "check"]),
    (
        "Sharing patterns",
        &[
            "add-remote",
            "remove-remote",
            "remotes",
            "fetch",
            "search",
            "trust",
        ],
    ),
    ("Setting up", &["completions", "help"]),
];

pub fn all() -> impl Iterator<Item = &'static str> {
    GROUPS.iter().flat_map(|(_, names)| names.iter().copied())
}

/// Whether `word` is a command. No pattern or plugin takes a command's place.
pub fn is_command(word: &str) -> bool {
    all().any(|name| name == word)
}

/// The command that the arguments name, or the option that stands for one.
pub fn command_of(arguments: &Arguments) -> Option<&str> {
    let first = arguments.first().filter(|_| !arguments.says_run)?;
    let option = first.split('=').next();
    let stands_for_one =
        arguments.starts_with_other() && matches!(option, Some("--version" | "-V" | "--generate"));
    (is_command(first) || stands_for_one).then_some(first)
}

/// Tells a pattern from the command that its `name` starts with.
pub fn how_to_run(program: &str, name: &str) -> String {
    format!("`{program} {name}` is pat's own command; `{program} run {name}` runs the pattern")
}

/// Whether `word` cannot be a remote's alias.
pub fn is_reserved(word: &str) -> bool {
    is_command(word) || OWN_SOURCES.contains(&word)
}
