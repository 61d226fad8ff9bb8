//! Prints what a run did: a line for each change, one JSON document, or a patch.

use std::fmt::Write;
use std::path::Path;

use serde::Serialize;

use super::output;
use super::style::{BAD, DIM, GOOD, NOTICE, PLACEHOLDER, paint};
use crate::console::{printable, printable_line};
use crate::context::Context;
use crate::error::Result;
use crate::plan::{self, Action, Command, Report};

#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub json: bool,
    pub diff: bool,
    pub quiet: bool,
}

pub fn print(
    cx: &Context,
    report: &Report,
    pattern: &str,
    source: &str,
    style: Style,
) -> Result<()> {
    if style.json {
        return output::json(&Document::new(report, pattern, source, style, cx));
    } else if !style.diff {
        // A dry run exists for its list, so being quiet cannot mean hiding it.
        let is_hidden = style.quiet && !report.dry_run;
        return if is_hidden { Ok(()) } else { list(cx, report) };
    }
    print_patch(&report.diff)?;
    // A patch has no place for these.
    for change in &report.changes {
        if change.is_folder {
            let (action, path) = (change.action.word(), shown(cx, &change.path));
            cx.console.note(&format!("would {action} {path}/"));
        }
    }
    for argv in &report.commands {
        let line = Command::line(argv);
        cx.console.note(&format!("would run {line}"));
    }
    Ok(())
}

pub fn print_patch(patch: &[u8]) -> Result<()> {
    match output::is_terminal() {
        true => output::print(&coloured_patch(patch)),
        false => output::bytes(patch),
    }
}

/// One line for each change and each command, in the order they came.
pub fn list(cx: &Context, report: &Report) -> Result<()> {
    let words = report.changes.iter().map(|change| change.action.word());
    let width = words.map(str::len).max().unwrap_or(0);
    let mut text = String::new();
    let mut line = |style: anstyle::Style, word: &str, rest: &str| {
        let _ = writeln!(
            text,
            "{style}{word:width$}{style:#} {}",
            printable_line(rest)
        );
    };
    let mut commands = report
        .command_positions
        .iter()
        .zip(&report.commands)
        .peekable();
    for index in 0..=report.changes.len() {
        while let Some((_, argv)) = commands.next_if(|(before, _)| **before <= index) {
            line(PLACEHOLDER, "run", &Command::line(argv));
        }
        let Some(change) = report.changes.get(index) else {
            break;
        };
        let style = match change.action {
            Action::Create => GOOD,
            Action::Overwrite | Action::Edit | Action::Keep => NOTICE,
            Action::Remove | Action::Conflict => BAD,
            Action::Skip | Action::Same => DIM,
        };
        let path = shown(cx, &change.path) + if change.is_folder { "/" } else { "" };
        line(style, change.action.word(), &path);
    }
    output::print(&text)?;
    if text.is_empty() {
        cx.console.note("nothing to change");
    } else if report.dry_run {
        cx.console.note("dry run: nothing was changed");
    } else if report.commands_skipped && !report.commands.is_empty() {
        cx.console.note("--no-commands: no command was run");
    }
    Ok(())
}

/// A path from the current folder, without the secrets in it.
pub fn shown(cx: &Context, path: &Path) -> String {
    cx.secrets.mask_path(plan::shown(path, &cx.cwd))
}

/// A patch as it is safe and pleasant to read on a terminal.
pub fn coloured_patch(patch: &[u8]) -> String {
    let mut text = String::new();
    let (mut in_header, mut in_binary) = (false, false);
    for line in printable(&String::from_utf8_lossy(patch)).lines() {
        if line.starts_with("diff --git ") {
            (in_header, in_binary) = (true, false);
        } else if line.starts_with("@@") {
            in_header = false;
        }
        text += &match line.as_bytes().first() {
            _ if in_binary => continue,
            _ if line == "GIT binary patch" => {
                in_binary = true;
                paint(DIM, "binary content")
            }
            _ if in_header => paint(anstyle::Style::new().bold(), line),
            Some(b'@') => paint(PLACEHOLDER, line),
            Some(b'+') => paint(GOOD, line),
            Some(b'-') => paint(BAD, line),
            _ => line.to_owned(),
        };
        text.push('\n');
    }
    text
}

#[derive(Serialize)]
pub struct Document<'a> {
    pattern: &'a str,
    source: &'a str,
    dry_run: bool,
    changes: Vec<Item>,
    commands: &'a [Vec<String>],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    owed: &'a Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    diff: Option<String>,
}

#[derive(Serialize)]
struct Item {
    action: &'static str,
    path: String,
}

impl<'a> Document<'a> {
    pub fn new(
        report: &'a Report,
        pattern: &'a str,
        source: &'a str,
        style: Style,
        cx: &Context,
    ) -> Self {
        let changes = report.changes.iter().map(|change| Item {
            action: change.action.word(),
            path: shown(cx, &change.path),
        });
        Self {
            pattern,
            source,
            dry_run: report.dry_run,
            changes: changes.collect(),
            commands: &report.commands,
            owed: &report.owed,
            diff: (style.diff).then(|| String::from_utf8_lossy(&report.diff).into_owned()),
        }
    }
}
