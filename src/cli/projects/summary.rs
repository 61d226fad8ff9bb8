//! Prints how the runs in many projects ended: what they said, and a table or one JSON document.

use std::collections::BTreeMap;

use anstyle::Style;
use indexmap::{IndexMap, IndexSet};
use serde_json::{Map, Value, json};

use super::{Finished, Request};
use crate::cli::stderr::STDERR;
use crate::cli::style::{DIM, LITERAL, paint};
use crate::cli::{output, report};
use crate::console::{printable, printable_line};
use crate::error::{Kind, Result};

/// How many names are listed before the rest is counted.
const NAMED: usize = 3;

/// In the order of the table, which ends with what needs attention, where the reader is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    UpToDate,
    Unchanged,
    Updated,
    Drifted,
    Behind,
    Owed,
    Interrupted,
    Conflict,
    Failed,
}

impl State {
    fn word(self) -> &'static str {
        match self {
            Self::UpToDate => "up to date",
            Self::Unchanged => "unchanged",
            Self::Updated => "updated",
            Self::Drifted => "drifted",
            Self::Behind => "behind",
            Self::Owed => "owed",
            Self::Interrupted => "interrupted",
            Self::Conflict => "in conflict",
            Self::Failed => "failed",
        }
    }
}

pub fn print(request: &Request, all: &[Finished]) -> Result<()> {
    print_stderr(all);
    let mut rows = Vec::from_iter(all.iter().map(|it| (it.state(request.command), it)));
    if request.json {
        let projects = rows.iter().map(|((state, _), it)| it.as_json(*state));
        return output::json(&json!({ "projects": Vec::from_iter(projects) }));
    }
    for project in all {
        let patch = project.document.get("diff").and_then(Value::as_str);
        if let Some(patch) = patch.filter(|it| !it.is_empty()) {
            output::print(
                &(paint(LITERAL, format!("# {}", printable_line(&project.path))) + "\n"),
            )?;
            report::print_patch(patch.as_bytes())?;
        }
    }
    let mut counts = BTreeMap::<State, usize>::new();
    for ((state, _), _) in &rows {
        *counts.entry(*state).or_default() += 1;
    }
    rows.retain(|((state, _), _)| !request.quiet || *state > State::Drifted);
    rows.sort_by_key(|((state, _), _)| *state);
    let rows = rows.into_iter().map(|((state, detail), project)| {
        [
            project.path.clone(),
            state.word().to_owned(),
            project.versions(),
            detail,
        ]
    });
    let styles = [LITERAL, Style::new(), DIM, Style::new()];
    let mut text = output::table("", styles, &Vec::from_iter(rows));
    if !request.quiet {
        let counts = counts
            .iter()
            .map(|(state, count)| format!("{count} {}", state.word()));
        let counts = Vec::from_iter(counts).join(", ");
        text += &format!("{}: {counts}\n", counted(all.len(), "project"));
    }
    output::print(&text)
}

/// What several projects said alike, such as a release's notes, is shown once.
fn print_stderr(all: &[Finished]) {
    let mut texts = IndexMap::<&str, Vec<String>>::new();
    for project in all {
        let text = project.stderr.trim_end();
        // The table says as much.
        if !["", "nothing to change"].contains(&text) {
            texts.entry(text).or_default().push(project.path.clone());
        }
    }
    for (text, paths) in texts {
        let lines = String::from_iter(printable(text).lines().map(|line| format!("  {line}\n")));
        let heading = paint(LITERAL, printable_line(&some_of(&paths)));
        STDERR.print(&format!("{heading}:\n{lines}"));
    }
}

impl Finished {
    /// With a few words on it.
    fn state(&self, command: &str) -> (State, String) {
        let changes = self.list("changes");
        let with = |actions: &[&str]| {
            let has = |change: &&Value| actions.iter().any(|it| change["action"] == *it);
            Vec::from_iter(changes.iter().filter(has).map(|it| text_of(&it["path"])))
        };
        let (conflicts, changed) = (
            with(&["conflict"]),
            with(&["create", "overwrite", "edit", "remove"]),
        );
        let (paths, commands) = (self.list("paths"), self.list("commands"));
        let is_behind = self
            .document
            .get("up_to_date")
            .is_some_and(|it| *it == false);
        let is_preview = self.document.get("dry_run").is_some_and(|it| *it == true);
        let failure = || self.error().unwrap_or_default();
        match self.exit {
            0 if command == "status" => self.drift(),
            0 if changed.is_empty() && commands.is_empty() => (State::UpToDate, String::new()),
            0 if is_preview => (State::Behind, counted(changed.len(), "file")),
            0 => (State::Updated, counted(changed.len(), "file")),
            1 if is_behind && !paths.is_empty() => (State::Behind, counted(paths.len(), "file")),
            1 if is_behind && !commands.is_empty() => {
                (State::Owed, counted(commands.len(), "command"))
            }
            3 if conflicts.is_empty() => (State::Conflict, failure()),
            3 => (State::Conflict, some_of(&conflicts)),
            exit if exit == Kind::Interrupted.exit_code() => (State::Interrupted, String::new()),
            _ => (State::Failed, failure()),
        }
    }

    fn drift(&self) -> (State, String) {
        let (mut worst, mut details) = (State::Unchanged, Vec::new());
        for (key, word, state) in [
            ("edited", "edited", State::Drifted),
            ("deleted", "deleted", State::Drifted),
            ("conflicts", "in conflict", State::Conflict),
            ("owed", "owed", State::Owed),
            ("unchecked", "unchecked", State::Unchanged),
        ] {
            let lists = self
                .list("records")
                .iter()
                .filter_map(|it| it[key].as_array());
            let count = IndexSet::<String>::from_iter(lists.flatten().map(text_of)).len();
            if count > 0 {
                worst = worst.max(state);
                details.push(format!("{count} {word}"));
            }
        }
        (worst, details.join(", "))
    }

    fn versions(&self) -> String {
        let versions = self.list("records").iter().map(|record| {
            let version = text_of(&record["version"]);
            match record["newest"].as_str() {
                Some(newest) if newest != version => format!("{version} -> {newest}"),
                _ => version,
            }
        });
        some_of(&Vec::from_iter(IndexSet::<String>::from_iter(versions)))
    }

    /// The message of the error that it ended with, as one line.
    fn error(&self) -> Option<String> {
        let text = format!("\n{}", self.stderr);
        let mut lines = text.rsplit_once("\nerror: ")?.1.lines();
        let first = lines.next()?;
        let items = lines.take_while(|line| first.ends_with(':') && line.starts_with("       "));
        let items = Vec::from_iter(items.map(|line| line.trim().to_owned()));
        Some(format!("{first} {}", some_of(&items)).trim_end().to_owned())
    }

    fn list(&self, key: &str) -> &[Value] {
        let list = self.document.get(key).and_then(Value::as_array);
        list.map_or(&[], Vec::as_slice)
    }

    fn as_json(&self, state: State) -> Map<String, Value> {
        let mut object = Map::new();
        object.insert("path".into(), self.path.as_str().into());
        object.insert("state".into(), state.word().into());
        object.insert("exit".into(), self.exit.into());
        if let Some(message) = self.error().filter(|_| self.exit > 0) {
            object.insert("error".into(), json!({ "message": message }));
        }
        object.extend(self.document.clone());
        object
    }
}

fn text_of(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

fn some_of(names: &[String]) -> String {
    match names.split_at_checked(NAMED) {
        Some((named, rest @ [_, ..])) => format!("{} and {} more", named.join(", "), rest.len()),
        _ => names.join(", "),
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
