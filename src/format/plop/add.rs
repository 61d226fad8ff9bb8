//! The action `add`: one new file.

use std::path::Path;

use super::task::{Result, Task, may_fail};
use crate::error::{Error, Place};
use crate::os::Slashed;
use crate::plan::{self, Content, Exists, Write};

pub fn run(task: &Task) -> Result<()> {
    let path = task.target(&task.required("path")?)?;
    file(task, &path, task.template_file()?.as_deref())
}

pub fn file(task: &Task, path: &Path, template: Option<&Path>) -> Result<()> {
    let view = &task.run.view;
    view.lock_workspace()?;
    let forces = task.is_set("force")?;
    if !forces && view.stat(path)?.is_some() {
        if task.is_set("skipIfExists")? {
            return Ok(view.report_skipped(path)?);
        } else if view.is_planned(path) {
            let error = Error::failed(format!("{} was added by an earlier action", path.slashed()));
            return Err(error
                .hint("add `force: true` or `skipIfExists: true` to say which should stay")
                .into());
        } else if may_fail(task) {
            return Err(Error::failed(format!("{} already exists", path.slashed())).into());
        }
        view.forget_read(path);
    }
    let (content, executable) = match template {
        None => (
            Content::Bytes(task.transform(task.content()?)?.into_bytes()),
            0,
        ),
        Some(file) => (
            content(task, file)?,
            view.stat(file)?.map_or(0, |stat| stat.mode & 0o111),
        ),
    };
    let how = Write {
        exists: if forces {
            Exists::Overwrite
        } else {
            Exists::Ask
        },
        // plop makes the file anew, so one that it replaces does not stay executable.
        executable: forces.then_some(false),
        mode: (executable != 0).then(|| plan::default_mode(false) | executable),
    };
    Ok(view.write(path, content, how)?)
}

fn content(task: &Task, file: &Path) -> Result<Content> {
    Ok(match task.read(file)? {
        Some((text, encoding)) => {
            let new = task.transform(task.render_file(&text, file)?)?;
            let bytes = encoding.encode_rendered(&text, new, |text| {
                let other = task
                    .render_file(text, file)
                    .and_then(|text| task.transform(text));
                other.map_err(|fault| fault.into_error(task.ctx()))
            });
            Content::Bytes(bytes.map_err(|error| error.at(Place::file(file)))?)
        }
        None => Content::Copy(file.to_owned()),
    })
}
