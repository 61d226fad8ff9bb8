//! Runs a step: its `when` and `each`, then its verb.

use serde_json::Value;

use super::content;
use super::manifest::step;
use super::manifest::{Action, Step};
use super::scope::Scope;
use super::{edits, import, merge, moves, render, use_step};
use crate::engine::handlebars;
use crate::error::{Error, Kind, Result};
use crate::format::tree;
use crate::plan::{self, Command, Content};

pub fn run(scope: &mut Scope, step: &Step) -> Result<()> {
    repeat(scope, step, &|scope| act(scope, step))
}

/// Calls `work` for each item of the step's `each`, where its `when` holds.
pub fn repeat(
    scope: &mut Scope,
    step: &Step,
    work: &dyn Fn(&mut Scope) -> Result<()>,
) -> Result<()> {
    let once = |scope: &mut Scope, step: &Step| {
        if plan::interrupted() {
            return Err(Error::interrupted());
        }
        match scope.holds(step.control.when.as_ref())? {
            true => work(scope),
            false => Ok(()),
        }
    };
    let Some(each) = &step.control.each else {
        return once(scope, step);
    };
    let items = match scope.expression(each)? {
        Value::Array(items) => items,
        nothing if !handlebars::truthy(&nothing) => Vec::new(),
        _ => {
            let error = Error::failed(format!("`{}` is not a list", each.value));
            let error =
                error.hint(r#"ask for it with type = "list", or write each = "split NAME ','""#);
            return Err(scope.blame(error, each));
        }
    };
    let hidden = ["item", "index"].map(|name| (name, scope.variables.get(name).cloned()));
    for (index, item) in items.into_iter().enumerate() {
        let identity = item.to_string();
        scope.set("item", item);
        scope.set("index", index.into());
        let run = scope.run;
        run.for_item(identity, || once(scope, step))?;
    }
    for (name, value) in hidden {
        match value {
            Some(value) => scope.set(name, value),
            None => drop(
                scope
                    .variables
                    .as_object_mut()
                    .map(|all| all.shift_remove(name)),
            ),
        }
    }
    Ok(())
}

pub fn act(scope: &mut Scope, step: &Step) -> Result<()> {
    let view = &scope.run.view;
    match &step.action {
        Action::Render(action) => render::run(scope, step, action),
        Action::Write(action) => write(scope, action),
        Action::Mkdir(action) => scope
            .path(&action.mkdir)?
            .map_or(Ok(()), |folder| view.mkdir(&folder)),
        Action::Remove(action) => moves::remove(scope, step, action),
        Action::Move(action) => moves::move_path(scope, action),
        Action::Inject(action) => edits::inject(scope, action),
        Action::Edit(action) => edits::edit(scope, action),
        Action::Merge(action) => merge::run(scope, action),
        Action::Import(action) => import::run(scope, action),
        Action::Use(action) => use_step::run(scope, action),
        Action::Run(action) => command(scope, action),
        Action::Fail(action) => {
            let error = Error::failed(scope.text(&action.fail)?);
            scope.run.receipt.met_fail_step.set(true);
            Err(match &action.hint {
                Some(hint) => error.hint(scope.text(hint)?),
                None => error,
            })
        }
        Action::Say(action) => {
            let message = scope.text(&action.say)?;
            scope.run.receipt.messages.borrow_mut().push(message);
            Ok(())
        }
    }
}

fn write(scope: &mut Scope, step: &step::Write) -> Result<()> {
    let Some(path) = scope.path(&step.write)? else {
        return Ok(());
    };
    let bytes = content::bytes(scope, step.text.as_ref(), step.template.as_ref())?;
    let mut mode = step.mode.map(|mode| mode.0);
    if let (None, Some(template)) = (mode, &step.template) {
        let metadata = scope.templates.locate(&scope.text(template)?)?.metadata();
        let private = metadata
            .ok()
            .and_then(|metadata| plan::private_mode(&metadata));
        mode = private.map(|mode| match step.executable {
            Some(true) => mode | (mode & 0o444) >> 2,
            _ => mode & !0o111,
        });
    }
    let how = plan::Write {
        exists: step.exists.into(),
        executable: step.executable,
        mode,
    };
    if scope.run.view.is_tracked() {
        let mut written = scope.run.receipt.written_as.borrow_mut();
        written.insert(plan::normalize(&path), step.write.value.clone());
    }
    let origin = &scope.templates.manifest.file;
    tree::put(scope.run, &path, origin, Content::Bytes(bytes), how)
}

/// `None` if its folder or all of its words render empty.
pub fn command_of(scope: &Scope, step: &step::Run) -> Result<Option<Command>> {
    let Some(cwd) = step
        .cwd
        .as_ref()
        .map_or(Ok(Some(scope.base.clone())), |cwd| scope.path(cwd))?
    else {
        return Ok(None);
    };
    let block = format!("{}#", scope.templates.manifest.opening());
    let mut argv = Vec::new();
    for word in &step.run {
        match scope.value(word)? {
            Value::Array(items) => argv.extend(items.iter().map(handlebars::display)),
            empty if empty == "" && word.value.starts_with(&block) => {}
            value => argv.push(handlebars::display(&value)),
        }
    }
    Ok((!argv.is_empty()).then(|| Command {
        argv,
        cwd,
        ..Command::default()
    }))
}

fn command(scope: &Scope, step: &step::Run) -> Result<()> {
    let Some(command) = command_of(scope, step)? else {
        return Ok(());
    };
    let (run, program) = (scope.run, command.argv[0].clone());
    if run.update.is_some() {
        let mut commands = run.receipt.update_commands.borrow_mut();
        commands.extend(step.on_update.then_some(command));
        return Ok(());
    }
    if run.asker.has_unknown_names() {
        let hint = "if a later template needs that answer, declare it in `prompts`";
        return run
            .asker
            .refuse_unknown_names()
            .map_err(|error| error.hint(hint));
    }
    run.receipt.say_all(run.cx);
    let failure = match run.view.run(command) {
        Ok(None) => return Ok(()),
        Ok(Some(finished)) => match (finished.code, finished.signal) {
            (Some(0), _) => return Ok(()),
            (Some(code), _) => Error::failed(format!("`{program}` failed with exit code {code}")),
            (None, signal) => Error::failed(format!(
                "`{program}` was ended by signal {}",
                signal.unwrap_or_default()
            )),
        },
        Err(error) if error.io.is_some() => error,
        Err(error) => return Err(error),
    };
    if step.optional {
        run.cx
            .console
            .warn(&failure.hint("the step is optional, so the run goes on"));
        return Ok(());
    }
    Err(failure.with_kind(Kind::CommandFailed))
}
