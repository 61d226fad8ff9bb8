//! The actions `modify` and `append`. Patterns are JavaScript's, so `change.js` applies them.

use std::path::Path;

use rquickjs::{Function, Object, Value};

use super::task::{Result, Task};
use crate::error::Error;
use crate::os::Slashed;
use crate::script::{embedded, to_text};

pub fn modify(task: &Task) -> Result<()> {
    if !task.options.contains_key("pattern")? && !task.options.contains_key("transform")? {
        return Err(Error::failed("it needs a `pattern` or a `transform`").into());
    }
    edit(task, |path, text| {
        task.transform(apply(task, "modify", path, text)?)
    })
}

pub fn append(task: &Task) -> Result<()> {
    edit(task, |path, text| apply(task, "append", path, text))
}

fn edit(task: &Task, change: impl Fn(&Path, &str) -> Result<String>) -> Result<()> {
    let (view, path) = (&task.run.view, task.target(&task.required("path")?)?);
    view.lock_workspace()?;
    if view.stat(&path)?.is_none() {
        let error = Error::failed(format!("{} does not exist", path.slashed()));
        return Err(error
            .hint("create it first, with an `add` that has `skipIfExists: true`")
            .into());
    }
    Ok(view.edit_text(&path, |text| {
        change(&path, text).map_err(|fault| fault.into_error(task.ctx()))
    })?)
}

fn apply(task: &Task, action: &str, path: &Path, text: &str) -> Result<String> {
    let module: Object = embedded(task.ctx(), "plop/change", include_str!("change.js"))?.get()?;
    let edit: Function = module.get(action)?;
    let edited: Value = edit.call((text, task.content()?, task.options.clone()))?;
    if !edited.is_undefined() {
        return Ok(to_text(&edited)?);
    }
    let (path, pattern) = (path.slashed(), to_text(&task.options.get("pattern")?)?);
    let warning = Error::failed(format!(
        "{path} has no match for `{pattern}`, so it stays as it is"
    ));
    task.warn(warning.hint("put the marker back, or change `pattern`"));
    Ok(text.to_owned())
}
