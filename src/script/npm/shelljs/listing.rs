//! The commands that only look: `ls`, `find`, `test` and `which`.

use std::collections::VecDeque;
use std::path::Path;

use rquickjs::Value;

use super::call::{Call, Outcome, Output, joined};
use crate::os::forward_slashes;
use crate::plan::{self, FileKind};
use crate::script::javascript::paths::Style;
use crate::script::javascript::{path_text, to_text};

pub fn ls(call: &mut Call) -> Outcome<Output> {
    if call.paths.is_empty() {
        call.paths.push(".".to_owned());
    }
    let mut entries = Vec::new();
    for path in call.paths.clone() {
        if call.is_folder(&path) && !call.has("d") {
            let names = contents(call, &path, call.has("R"), call.has("Aa"))?.into_iter();
            entries.extend(names.map(|name| (name.clone(), joined(&path, &name))));
        } else if call.own_kind(&path).is_some() {
            entries.push((forward_slashes(&path).into_owned(), path));
        } else {
            call.missing(&path, 2)?;
        }
    }
    Ok(match call.has("l") {
        true => Output::Long(entries),
        false => Output::List(entries.into_iter().map(|(name, _)| name).collect()),
    })
}

pub fn find(call: &mut Call) -> Outcome<Output> {
    if call.paths.is_empty() {
        return call.fail("no path specified");
    }
    let mut found = Vec::new();
    for path in call.paths.clone() {
        if call.kind(&path).is_none() {
            return call.fail(format!("no such file or directory: {path}"));
        }
        found.push(forward_slashes(&path).into_owned());
        if call.is_folder(&path) {
            let names = contents(call, &path, true, true)?;
            found.extend(names.iter().map(|name| joined(&path, name)));
        }
    }
    Ok(Output::List(found))
}

/// The paths within `folder`, level by level.
fn contents(call: &Call, folder: &str, deep: bool, with_hidden: bool) -> Outcome<Vec<String>> {
    let root = call.at(folder);
    let mut found = Vec::new();
    let mut waiting = VecDeque::from([String::new()]);
    while let Some(prefix) = waiting.pop_front() {
        let here = root.join(&prefix);
        for (name, kind) in call.names_in(&here)? {
            if name.starts_with('.') && !with_hidden {
                continue;
            }
            let enters = match kind {
                FileKind::Link => call.has("L") && call.view().leads_onward(&here.join(&name)),
                _ => kind == FileKind::Folder,
            };
            if deep && enters {
                waiting.push_back(format!("{prefix}{name}/"));
            }
            found.push(format!("{prefix}{name}"));
        }
    }
    Ok(found)
}

fn sole_operand(call: &mut Call, if_none: &str) -> Outcome<String> {
    let operand = call.leading.first().filter(|it| !it.is_undefined());
    match operand.map(to_text).transpose()? {
        Some(operand) if !operand.is_empty() => Ok(operand),
        _ => call.fail(if_none),
    }
}

pub fn test(call: &mut Call) -> Outcome<Output> {
    let path = sole_operand(call, "no path given")?;
    let asked = ["L", "e", "bc", "d", "f", "pS"];
    Ok(Output::Truth(
        match asked.into_iter().find(|it| call.has(it)) {
            Some("L") => call.own_kind(path) == Some(FileKind::Link),
            Some("e") => call.kind(path).is_some(),
            Some("d") => call.is_folder(path),
            Some("f") => call.kind(path) == Some(FileKind::File),
            Some(_) => return call.fail("pat cannot test for devices, pipes or sockets"),
            None => return call.fail("could not interpret expression"),
        },
    ))
}

pub fn which(call: &mut Call) -> Outcome<Output> {
    let program = sole_operand(call, "must specify command")?;
    let setting = |name| to_text(&call.setting.get::<_, Value>(name)?);
    let search_path = match program.contains(Style::NATIVE.separators()) {
        true => ".".to_owned(),
        false => setting("searchPath")?,
    };
    let endings = endings_to_try(&program, &setting("programEndings")?);
    let runs = |path: &Path| match call.view().stat(path) {
        Ok(Some(stat)) => stat.kind == FileKind::File && (cfg!(windows) || stat.mode & 0o111 != 0),
        _ => false,
    };
    let folders = std::env::split_paths(&search_path).filter(|_| !search_path.is_empty());
    let mut found = folders.filter_map(|folder| {
        let named = |ending| call.at(folder.join(format!("{program}{ending}")));
        let path = endings.iter().map(named).find(|path| runs(path))?;
        Some(path_text(&plan::normalize(&path)))
    });
    Ok(match call.has("a") {
        true => Output::List(found.collect()),
        false => found.next().map_or(Output::Null, Output::Text),
    })
}

/// On Windows a program's name needs one of the endings in `PATHEXT`, unless it has one already.
fn endings_to_try(program: &str, pathext: &str) -> Vec<String> {
    let known = Vec::from_iter(pathext.split_terminator(';').map(str::to_lowercase));
    let own = Style::NATIVE.extname(program).to_lowercase();
    if !cfg!(windows) || known.contains(&own) {
        return vec![String::new()];
    }
    known
}
