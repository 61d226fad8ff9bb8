//! `cp`, `mv` and `ln`.

use std::path::Path;

use super::call::{Call, Outcome, Output, joined, names_folder};
use crate::plan::{self, Content, Exists, FileKind, Write};
use crate::script::javascript::paths::Style;

/// Pairs each source with the path that it is to get, and reports those that cannot get one.
fn for_each_source(
    call: &mut Call,
    transfer: fn(&mut Call, &str, &str) -> Outcome,
) -> Outcome<Output> {
    let paths = call.paths.clone();
    let [sources @ .., destination] = paths.as_slice() else {
        return call.fail("missing <source> and/or <dest>");
    };
    let into_folder = call.is_folder(destination);
    match sources.len() {
        0 => return call.fail("missing <source> and/or <dest>"),
        2.. if !into_folder => return call.fail("dest is not a directory (too many sources)"),
        _ => {}
    }
    let mut made = std::collections::HashSet::new();
    for source in sources {
        let target = match into_folder {
            true => joined(destination, Style::NATIVE.basename(source, "")),
            false => destination.clone(),
        };
        let is_first = made.insert(target.clone());
        if call.kind(source).is_none() {
            call.missing(source, 1)?;
        } else if is_first || call.is_folder(source) || call.kind(&target).is_none() {
            transfer(call, source, &target)?;
        } else if !keeps_existing(call) {
            let message = format!("will not overwrite just-created '{target}' with '{source}'");
            call.complain(message, 1)?;
        }
    }
    Ok(Output::NOTHING)
}

fn keeps_existing(call: &Call) -> bool {
    call.last_of("fn") == Some('n')
}

fn is_same(call: &Call, one: &str, other: &str) -> bool {
    plan::normalize(&call.at(one)) == plan::normalize(&call.at(other))
}

pub fn cp(call: &mut Call) -> Outcome<Output> {
    for_each_source(call, |call, source, target| {
        let follows = call.has("L") || !call.has("rRP");
        let is_tree = call.is_folder(source)
            && (follows || !call.has("P") || call.own_kind(source) != Some(FileKind::Link));
        let (from, to) = (call.at(source), call.at(target));
        if is_tree && !call.has("rR") {
            call.complain(format!("omitting directory '{source}'"), 1)
        } else if !call.has_parent(target) || (!is_tree && names_folder(target)) {
            call.fail(format!(
                "cannot create '{target}': No such file or directory"
            ))
        } else if is_tree {
            let inside = plan::normalize(&to).starts_with(plan::normalize(&from));
            if inside {
                return call.complain(format!("cannot copy '{source}' into itself"), 1);
            }
            copy_tree(call, &from, &to)
        } else if is_same(call, source, target) && !keeps_existing(call) {
            call.complain(format!("'{target}' and '{source}' are the same file"), 1)
        } else {
            copy_leaf(call, &from, &to, follows)
        }
    })
}

/// A link back to a folder that is being copied stays a link.
fn copy_tree(call: &Call, from: &Path, to: &Path) -> Outcome {
    let view = call.view();
    let entries = view.read_dir(from)?;
    view.mkdir(to)?;
    for (name, kind) in entries {
        let (from, to) = (from.join(&name), to.join(&name));
        let is_file = || view.real_path(&from).is_ok() && !call.is_folder(&from);
        let follows =
            kind == FileKind::Link && call.has("L") && (view.leads_onward(&from) || is_file());
        if kind == FileKind::Folder || (follows && call.is_folder(&from)) {
            copy_tree(call, &from, &to)?;
        } else {
            copy_leaf(call, &from, &to, follows)?;
        }
    }
    // A remote's cache is read-only, and its copy should not be.
    let mode_of = |path| {
        view.stat(path)
            .map(|stat| stat.map(|stat| stat.mode | 0o700))
    };
    match mode_of(from)? {
        Some(mode) if mode_of(to)? != Some(mode) => Ok(view.chmod(to, mode)?),
        _ => Ok(()),
    }
}

fn copy_leaf(call: &Call, from: &Path, to: &Path, follows: bool) -> Outcome {
    let view = call.view();
    let (source, existing) = (view.stat(from)?, view.stat(to)?);
    if let Some(existing) = existing {
        let is_older = source.is_some_and(|source| source.modified < existing.modified);
        if keeps_existing(call) || (call.has("u") && is_older) {
            return Ok(());
        }
    }
    if !follows && call.own_kind(from) == Some(FileKind::Link) {
        return Ok(view.symlink(to, &view.read_link(from)?, Exists::Ask)?);
    }
    let mode = source.filter(|_| existing.is_none()).map(|it| it.mode);
    let how = Write {
        // Only a private file's mode is copied; the others get what the umask gives.
        mode: mode.filter(|mode| mode & 0o077 == 0),
        executable: mode.map(|mode| mode & 0o100 != 0),
        ..Write::default()
    };
    Ok(view.write(to, Content::Copy(from.to_owned()), how)?)
}

pub fn mv(call: &mut Call) -> Outcome<Output> {
    for_each_source(call, |call, source, target| {
        if keeps_existing(call) && call.kind(target).is_some() {
            call.complain(format!("dest file already exists: {target}"), 1)
        } else if is_same(call, source, &joined(target, "..")) {
            call.complain(format!("cannot move to self: {source}"), 1)
        } else if !call.has_parent(target) {
            call.missing(target, 1)
        } else {
            match call.view().rename(&call.at(source), &call.at(target)) {
                Err(error) if error.io.is_some() => call.complain(error.message.clone(), 1),
                moved => Ok(moved?),
            }
        }
    })
}

pub fn ln(call: &mut Call) -> Outcome<Output> {
    let paths = call.paths.clone();
    let [source, link, ..] = paths.as_slice() else {
        return call.fail("Missing <source> and/or <dest>");
    };
    let path = call.at(link);
    if call.own_kind(link).is_some() && !call.has("f") {
        return call.fail("Destination file exists");
    } else if !call.has_parent(link) {
        return call.fail(format!("no such file or directory: {link}"));
    }
    let seen_from_link = match call.has("s") {
        true => path.with_file_name("").join(source),
        false => call.at(source),
    };
    if call.kind(&seen_from_link).is_none() {
        call.complain("Source file does not exist".to_owned(), 1)?;
    }
    if call.has("s") {
        (call.view()).symlink(&path, Path::new(source), Exists::Overwrite)?;
    } else if call.errors.is_empty() {
        // The plan has no hard links, so this makes a copy.
        if call.own_kind(link).is_some() && !call.is_folder(link) && !is_same(call, source, link) {
            call.view().remove(&path)?;
        }
        copy_leaf(call, &seen_from_link, &path, true)?;
    }
    Ok(Output::NOTHING)
}
