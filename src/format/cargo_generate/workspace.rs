//! Adds a new package to the Cargo workspace around it.

use std::path::Path;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::json;

use crate::data::document;
use crate::edit::MergeRules;
use crate::error::{Error, Result};
use crate::format::{EditKind, Run};
use crate::glob::{Dialect, Glob};
use crate::os::Slashed;
use crate::plan::{self, FileKind, View};
use crate::text;

const MANIFEST: &str = "Cargo.toml";

#[derive(Deserialize)]
struct Manifest {
    package: Option<IgnoredAny>,
    workspace: Option<Workspace>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Workspace {
    members: Vec<String>,
    exclude: Vec<String>,
}

/// Does nothing unless `folder` holds a package that is not a workspace itself.
pub fn join(run: &Run, folder: &Path) -> Result<()> {
    let view = &run.view;
    let own = read(view, folder).ok().flatten();
    if !own.is_some_and(|own| own.package.is_some() && own.workspace.is_none()) {
        return Ok(());
    }
    for root in folder.ancestors().skip(1) {
        let is_writable = root.starts_with(view.workspace());
        let manifest = match read(view, root) {
            Err(error) if is_writable => {
                return Err(error.hint("to leave this file alone, pass --no-workspace"));
            }
            manifest => manifest.ok().flatten(),
        };
        let Some(workspace) = manifest.and_then(|manifest| manifest.workspace) else {
            continue;
        };
        let relative = plan::relative(folder, root);
        if workspace.covers(&relative) {
            break;
        }
        let member = relative.slashed().into_owned();
        let file = root.join(MANIFEST);
        if is_writable {
            let addition = json!({"workspace": {"members": [member]}});
            let rules = MergeRules::default();
            let kind = || EditKind::Merge {
                value: addition.clone().into(),
                rules: rules.clone(),
            };
            if run.begin_edit(&file, kind) {
                view.merge(&file, addition.into(), &rules)?;
            }
            break;
        }
        let file = plan::shown(&file, &run.cx.cwd);
        let warning = Error::failed(format!("{file} is outside the folder that pat may change"));
        run.cx
            .console
            .warn(&warning.hint(format!("add \"{member}\" to its `members`")));
        break;
    }
    Ok(())
}

fn read(view: &View, folder: &Path) -> Result<Option<Manifest>> {
    let file = folder.join(MANIFEST);
    if view
        .stat(&file)?
        .is_none_or(|found| found.kind != FileKind::File)
    {
        return Ok(None);
    }
    let text = text::decode_certain(view.peek(&file)?, &file)?;
    document::toml(&text, &file).map(Some)
}

impl Workspace {
    /// Whether the package at `path` is a member already, or is meant not to be one.
    fn covers(&self, path: &Path) -> bool {
        let normal = |entry: &String| plan::normalize(Path::new(entry));
        let matches = |entry: &String| {
            // Cargo's globs have no braces or escapes either.
            Glob::new(&normal(entry).slashed(), Dialect::Pathlib).is_ok_and(|it| it.matches(path))
        };
        self.exclude
            .iter()
            .any(|entry| path.starts_with(normal(entry)))
            || self.members.iter().any(matches)
    }
}
