//! `system::`, through which a script gets the date and runs commands.
//!
//! A command runs in a temporary folder that is filled with the template's copy. What it leaves
//! there is read back, and so reaches the project through the plan like any other file.

use std::collections::BTreeMap;
use std::rc::Rc;

use rhai::{Array, Dynamic, INT, Map, Module, NativeCallContext as Call};

use super::state::State;
use crate::engine::rhai::{Thrown, at_call, fatal};
use crate::error::{Error, Result};
use crate::format::cargo_generate::files::{Data, Files, Node};
use crate::plan::{Command, Finished, Hook, ScratchEntry};

pub fn module(state: &Rc<State>) -> Module {
    let mut module = Module::new();
    let it = state.clone();
    module.set_native_fn("date", move || date(&it).map_err(fatal));
    let it = state.clone();
    module.set_native_fn("command", move |call: Call, line: &str| {
        at_call(&call, command(&it, line))
    });
    let it = state.clone();
    module.set_native_fn(
        "command",
        move |call: Call, program: &str, arguments: Array| {
            // As in cargo-generate, the shell gets the words without quotes.
            let arguments = arguments.iter().map(|word| format!(" {word}"));
            let line = format!("{program}{}", String::from_iter(arguments));
            at_call(&call, command(&it, &line))
        },
    );
    module
}

fn date(state: &State) -> Result<Map> {
    let now = state.clock.now()?.timestamp();
    let today = now.to_zoned_datetime(jiff::tz::TimeZone::UTC);
    Ok(Map::from([
        ("year".into(), INT::from(today.year()).into()),
        ("month".into(), INT::from(today.month()).into()),
        ("day".into(), INT::from(today.day()).into()),
    ]))
}

/// Gives what the command printed. One that is not run gives an empty text.
fn command(state: &State, line: &str) -> Result<Dynamic, Thrown> {
    let Some(finished) = run(state, line).map_err(fatal)? else {
        let mut skipped = state.skipped_command.borrow_mut();
        if skipped.is_none() {
            let message = format!("`{line}` was not run, so the hook goes on without its output");
            state.console.warn(&Error::failed(message));
            *skipped = Some(line.to_owned());
        }
        return Ok("".into());
    };
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_owned();
    match finished.code {
        Some(0) if finished.stdout.is_empty() => Ok(Dynamic::UNIT),
        Some(0) => Ok(text(&finished.stdout).into()),
        _ => {
            let message = format!("`{line}` failed: {}", text(&finished.stderr));
            Err(message.trim_end_matches([':', ' ']).into())
        }
    }
}

fn run(state: &State, line: &str) -> Result<Option<Finished>> {
    let (view, folder) = (&state.view, &state.working_folder);
    if view.runs_hooks() {
        view.mkdir(&state.destination.borrow())?;
        fill_folder(state)?;
    }
    let command = Command {
        capture: true,
        ..Command::shell(line, folder)
    };
    let finished = view.run_hook(Hook {
        command,
        ..Hook::default()
    })?;
    if finished.is_some() {
        read_folder(state)?;
    }
    Ok(finished)
}

fn fill_folder(state: &State) -> Result<()> {
    let folder = &state.working_folder;
    let mut entries = BTreeMap::new();
    for (path, node) in &state.files.borrow().nodes {
        let entry = match node {
            Node::Folder => ScratchEntry::Folder,
            Node::Link => ScratchEntry::Unchanged,
            Node::File(file) => match &file.data {
                Data::OnDisk(entry) if entry.path == folder.join(path) => ScratchEntry::Unchanged,
                _ => ScratchEntry::File {
                    bytes: file.bytes()?.into_owned(),
                    mode: file.mode()?,
                },
            },
        };
        entries.insert(path.clone(), entry);
    }
    state.view.fill_scratch(folder, &entries)
}

fn read_folder(state: &State) -> Result<()> {
    let mut files = state.files.borrow_mut();
    let mut nodes = Files::list(&state.working_folder)?.nodes;
    for (path, node) in &mut nodes {
        if let Node::File(file) = node {
            let before = files.file(path).map(|before| before.origin.clone());
            file.origin = before.unwrap_or_else(|| files.root.join(path));
        }
    }
    files.nodes = nodes;
    Ok(())
}
