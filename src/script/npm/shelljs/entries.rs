//! The commands that make, remove and enter files and folders: `mkdir`, `rm`, `touch`, `cd`, `to`.

use std::io::ErrorKind;

use super::call::{Call, Outcome, Output, joined};
use crate::plan::{Content, FileKind, Write};
use crate::script::javascript::paths::Style;
use crate::script::javascript::set_cwd;

fn for_each_path(
    call: &mut Call,
    if_none: &str,
    act: fn(&mut Call, &str) -> Outcome,
) -> Outcome<Output> {
    if call.paths.is_empty() {
        return call.fail(if_none);
    }
    for path in call.paths.clone() {
        act(call, &path)?;
    }
    Ok(Output::NOTHING)
}

pub fn mkdir(call: &mut Call) -> Outcome<Output> {
    for_each_path(call, "no paths given", |call, path| {
        let cannot = |reason| format!("cannot create directory {path}: {reason}");
        let parent = joined(path, "..");
        let message = match (call.own_kind(path), call.has("p")) {
            (Some(_), false) => format!("path already exists: {path}"),
            (Some(FileKind::File), true) => cannot("File exists"),
            (Some(_), true) => return Ok(()),
            (None, false) if call.kind(&parent).is_none() => return call.missing(&parent, 1),
            (None, _) => match call.view().mkdir(&call.at(path)) {
                Err(error) if error.io == Some(ErrorKind::NotADirectory) => {
                    cannot("Not a directory")
                }
                made => return Ok(made?),
            },
        };
        call.complain(message, 1)
    })
}

pub fn rm(call: &mut Call) -> Outcome<Output> {
    for_each_path(call, "no paths given", |call, path| {
        let bare = path
            .strip_suffix(Style::NATIVE.separators())
            .unwrap_or(path);
        let (own, whole) = (call.own_kind(bare), call.at(bare));
        match (own, call.own_kind(path)) {
            (None, _) if call.has("f") => Ok(()),
            (None, _) => call.missing(path, 1),
            (_, Some(FileKind::Folder)) if !call.has("rR") => {
                call.complain("path is a directory".to_owned(), 1)
            }
            // `link/` names what is in the folder behind the link.
            (Some(FileKind::Link), Some(FileKind::Folder)) => {
                let mut names = call.names_in(path)?.into_iter();
                Ok(names.try_for_each(|(name, _)| call.view().remove(&whole.join(name)))?)
            }
            _ => Ok(call.view().remove(&whole)?),
        }
    })
}

pub fn touch(call: &mut Call) -> Outcome<Output> {
    if call.has("dr") {
        return call.fail("pat cannot set the times of a file");
    }
    for_each_path(call, "no files given", |call, path| {
        match call.has("c") || call.kind(path).is_some() {
            true => Ok(()),
            false => write(call, path, Vec::new()),
        }
    })
}

/// `shell.js` has put the folder in place of `-` and of no operand.
pub fn cd(call: &mut Call) -> Outcome<Output> {
    let folder = call.paths.first().cloned().unwrap_or_default();
    match call.kind(&folder) {
        Some(FileKind::Folder) => set_cwd(&call.ctx, &call.at(folder))?,
        Some(_) => return call.fail(format!("not a directory: {folder}")),
        None => call.missing(&folder, 1)?,
    }
    Ok(Output::NOTHING)
}

pub fn to(call: &mut Call) -> Outcome<Output> {
    redirect(call, false)
}

pub fn to_end(call: &mut Call) -> Outcome<Output> {
    redirect(call, true)
}

fn redirect(call: &mut Call, appends: bool) -> Outcome<Output> {
    let Some(path) = call.paths.first().cloned() else {
        return call.fail("wrong arguments");
    };
    let mut bytes = match appends && call.kind(&path).is_some() {
        true => call.view().read(&call.at(&path))?,
        false => Vec::new(),
    };
    bytes.extend(call.pipe.as_bytes());
    write(call, &path, bytes).map(|()| Output::NOTHING)
}

pub fn write(call: &mut Call, path: &str, bytes: Vec<u8>) -> Outcome {
    if !call.has_parent(path) {
        return call.missing(&joined(path, ".."), 1);
    }
    let content = Content::Bytes(bytes);
    Ok(call
        .view()
        .write(&call.at(path), content, Write::default())?)
}
