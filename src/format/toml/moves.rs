//! The steps that take a path away: `remove` and `move`.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::manifest::{Step, step};
use super::scope::Scope;
use crate::error::{Error, Kind, Result};
use crate::format::EditKind;
use crate::os::Slashed;
use crate::plan::{self, Exists, FileKind, View};

pub fn remove(scope: &Scope, step: &Step, action: &step::Remove) -> Result<()> {
    let view = &scope.run.view;
    let Some(written) = scope.relative(&action.remove, str::to_owned)? else {
        return Ok(());
    };
    let (_, matches) = scope.matches(&action.remove)?;
    if matches.is_empty() && !action.optional {
        let warning = Error::failed(format!("nothing matches `{written}`"))
            .hint(format!("the path starts at {}", scope.base.slashed()))
            .hint("if there may be nothing to remove, add optional = true");
        let warning = step.blame(warning, &scope.templates.manifest);
        scope.run.cx.console.warn(&warning);
    }
    for path in matches {
        // It may have gone with its folder.
        if view.link_stat(&path)?.is_some() {
            view.remove(&path)?;
        }
    }
    Ok(())
}

pub fn move_path(scope: &Scope, action: &step::Move) -> Result<()> {
    let view = &scope.run.view;
    let (Some(from), Some(to)) = (scope.path(&action.from)?, scope.path(&action.to)?) else {
        return Ok(());
    };
    let from = plan::normalize(&from);
    let kind = || {
        let name = from
            .file_name()
            .filter(|_| to.as_os_str().as_encoded_bytes().ends_with(b"/"));
        let to = plan::normalize(&to.join(name.unwrap_or_default()));
        EditKind::Move { to }
    };
    if !scope.run.begin_edit(&from, kind) {
        return Ok(());
    }
    view.lock_workspace()?;
    let kind = view.link_stat(&from)?.map(|stat| stat.kind);
    let is_folder = (view.stat(&to)?).is_some_and(|stat| stat.kind == FileKind::Folder);
    // A folder takes the place of an empty folder, and goes into one only if `to` says so.
    let goes_inside = to.as_os_str().as_encoded_bytes().ends_with(b"/")
        || (is_folder && kind.is_some_and(|kind| kind != FileKind::Folder));
    let to = match from.file_name().filter(|_| goes_inside) {
        Some(name) => plan::normalize(&to.join(name)),
        None => plan::normalize(&to),
    };
    let target = view.link_stat(&to)?.map(|stat| stat.kind);
    let shown = |path: &Path| plan::shown(path, &scope.run.cx.cwd);
    let note_move = || scope.moves.borrow_mut().push((from.clone(), to.clone()));
    if kind.is_none() {
        note_move();
        let error = Error::failed(format!("there is no {} to move", shown(&from)));
        let error = scope.blame(error.with_io(ErrorKind::NotFound), &action.from);
        if target.is_none() {
            let hint = match action.from.value.contains('*') {
                true => "`move` takes no glob; list the files in `data`, and use `each`".to_owned(),
                false => format!("the path starts at {}", scope.base.slashed()),
            };
            return Err(error.hint(hint));
        }
        let hint = format!("{} is there, so it may have been moved already", shown(&to));
        scope.run.cx.console.warn(&error.hint(hint));
        return Ok(());
    }
    if from == to {
        return view.report_skipped(&to);
    }
    let is_file = |kind| matches!(kind, Some(FileKind::File | FileKind::Link));
    if is_file(target) && is_file(kind) && view.existing() == Exists::Skip {
        return view.report_skipped(&to);
    }
    let refusal = if to.starts_with(&from) {
        Some((
            Kind::Failed,
            "that lies inside it",
            "move it to another name first",
        ))
    } else if is_file(target) && is_file(kind) && view.existing() == Exists::Ask {
        let hint = "pass --force to replace it, or remove it in an earlier step";
        Some((Kind::Conflict, "a file is there", hint))
    } else if target == Some(FileKind::Folder) && !view.read_dir(&to)?.is_empty() {
        let hint = "to move something into a folder, end `to` with a slash";
        Some((Kind::Conflict, "that folder is not empty", hint))
    } else {
        None
    };
    if let Some((kind, reason, hint)) = refusal {
        let message = format!("cannot move {} to {}: {reason}", shown(&from), shown(&to));
        return Err(scope.blame(Error::new(kind, message).hint(hint), &action.to));
    }
    let mut links = Vec::new();
    find_outward_links(view, &from, &from, &mut links)?;
    view.rename(&from, &to)?;
    note_move();
    for (link, end) in links {
        let link = plan::normalize(&to.join(plan::relative(&link, &from)));
        let target = plan::relative(&end, link.parent().unwrap_or(&link));
        if view.read_link(&link)? != target {
            view.symlink(&link, &target, Exists::Overwrite)?;
        }
    }
    Ok(())
}

/// Collects the relative links at or under `path` that lead out of `moved`, each with where it
/// leads. They would dangle at another depth.
fn find_outward_links(
    view: &View,
    path: &Path,
    moved: &Path,
    links: &mut Vec<(PathBuf, PathBuf)>,
) -> Result<()> {
    match view.link_stat(path)?.map(|stat| stat.kind) {
        Some(FileKind::Link) => {
            let target = view.read_link(path)?;
            let end = plan::normalize(&path.with_file_name(&target));
            if target.is_relative() && !end.starts_with(moved) {
                links.push((path.to_owned(), end));
            }
        }
        Some(FileKind::Folder) => {
            for (name, kind) in view.read_dir(path)? {
                if kind != FileKind::File {
                    find_outward_links(view, &path.join(name), moved, links)?;
                }
            }
        }
        _ => {}
    }
    Ok(())
}
