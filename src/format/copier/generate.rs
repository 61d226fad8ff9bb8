//! One run of a template: the questions, the files and the tasks, in copier's order.

use super::ask::{self, Defaults};
use super::config::Config;
use super::files::Project;
use super::migrations::Step;
use super::origin::TemplateOrigin;
use super::scope::Scope;
use super::templates::Templates;
use super::variables::Variables;
use super::{question, record, tasks, user};
use crate::engine::jinja::{Host, Value, yaml};
use crate::error::Result;
use crate::format::{Pattern, Run};
use crate::os::Slashed;
use crate::plan;
use crate::text;

pub fn generate(pattern: &Pattern, run: &Run) -> Result<()> {
    let config = Config::read(pattern)?;
    let engine = config.engine(Host {
        clock: run.clock.clone(),
        seed: run.seed.clone(),
        current_folder: run.cx.cwd.clone(),
        workspace: run.view.workspace().to_owned(),
        is_trusted: run.view.access().trusted,
        ..config.host()
    })?;
    let foreign = run.update.and_then(|update| update.foreign);
    let mut origin = TemplateOrigin::of(pattern, run.cx);
    if let Some(record) = foreign {
        origin.location.clone_from(&record.url);
    }
    let mut variables = Variables::new(&config, &engine, &origin, &run.dest, run.cx);
    variables.recorded_file =
        foreign.map(|it| plan::relative(&it.file, &run.dest).slashed().into_owned());
    variables.refresh(Some(run));
    let operation = if run.update.is_some() {
        "update"
    } else {
        "copy"
    };
    let message = |when: &str, scope: &Scope| {
        let message = scope.setting(&format!("_message_{when}_{operation}"), "");
        message.map(|message| Some(message).filter(|message| !message.trim().is_empty()))
    };
    match message("before", &variables.scope)? {
        // With no question to introduce, it waits until the update is known to be no preview.
        Some(text) if run.update.is_some() && !run.asker.prompts() => {
            run.receipt.update_messages.borrow_mut().push(text);
        }
        Some(text) => run.cx.console.say(&format!("{}\n", text.trim_end())),
        None => {}
    }

    let previous = previous_answers(&variables, &origin, run).filter(|_| run.update.is_none());
    let replaced = previous.as_ref().map(|_| variables.answers_file.clone());
    let defaults = Defaults {
        configured: user::configured_defaults(run.cx)?,
        previous: previous.into(),
    };
    ask::ask_all(
        &question::definitions(&config)?,
        &defaults,
        &mut variables,
        run,
    )?;
    variables.finish(Some(run))?;

    let scope = &variables.scope;
    let templates = Templates::list(&config, &scope.setting("_subdirectory", "")?)?;
    let mut project = Project::new(&templates, &variables, &run.dest, operation)?;
    project.replaced = replaced;
    project.write(run)?;

    let (commands, message) = (
        tasks::commands(scope, operation, &run.dest)?,
        message("after", scope)?,
    );
    if run.update.is_some() {
        (run.receipt.update_messages.borrow_mut()).extend(message.clone());
        note_commands(scope, &origin, run)?;
    }
    if run.view.runs_hooks() {
        tasks::require_python(&commands, &config)?;
    }
    run.receipt.messages.borrow_mut().extend(message);
    (commands.into_iter()).try_for_each(|command| tasks::run(command, &config, &run.view))
}

/// Leaves the tasks, and the migrations around them, for `pat update` to run.
fn note_commands(scope: &Scope, origin: &TemplateOrigin, run: &Run) -> Result<()> {
    let mut tasks = tasks::commands(scope, "update", &run.dest)?;
    let (mut before, mut after) = (Vec::new(), Vec::new());
    let from = run.update.and_then(|update| update.from);
    if let (Some(from), Some(to)) = (from, &origin.revision) {
        let (from, to) = (from.name(), to.name());
        let step = Step { from, to };
        before = step.commands("before", scope, &run.dest)?;
        after = step.commands("after", scope, &run.dest)?;
    }
    // Unlike a hook, such a command has only the variables that it lists.
    let commands = before.iter_mut().chain(&mut tasks).chain(&mut after);
    for variables in commands.filter_map(|command| command.env.as_mut()) {
        variables.splice(..0, run.view.environment());
    }
    run.receipt
        .commands_before_update
        .borrow_mut()
        .extend(before);
    run.receipt.update_tasks.borrow_mut().extend(tasks);
    run.receipt.update_commands.borrow_mut().extend(after);
    Ok(())
}

/// The answers file in the destination, if it can be read and is of this template.
fn previous_answers(variables: &Variables, origin: &TemplateOrigin, run: &Run) -> Option<Value> {
    let file = run.dest.join(&variables.answers_file);
    // Under any other name, or behind a link, a pattern that is not trusted may have written it.
    let name = file.file_name()?.to_str()?.to_lowercase();
    let is_guarded = (record::FILES.is_usual_name)(&name)
        || ((record::FILES.is_possible_name)(&name) && !file.is_symlink());
    let text = text::decode_certain(run.view.peek(&file).ok()?, &file).ok()?;
    let is_own = is_guarded && (record::FILES.source)(&file, &text)? == origin.location;
    is_own.then(|| yaml::load(&text, Some(&file)).ok())?
}
