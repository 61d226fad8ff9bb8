//! One run of a template: the questions, the hooks and the files, in cookiecutter's order.

use std::path::{Path, PathBuf};

use super::config::Config;
use super::files::{self, Project, Templates};
use super::hooks::{self, Hook, Stage};
use super::variables::Variables;
use super::{nested, user};
use crate::engine::jinja::{Host, Value};
use crate::error::{Error, Kind, Result};
use crate::format::{Pattern, Run};
use crate::plan::{self, Access, Exists, FileKind};
use crate::resources::limits;

pub fn generate(pattern: &Pattern, run: &Run) -> Result<()> {
    let mut folder = pattern.path.clone();
    let mut source = pattern.source.access.source_root.clone();
    for _ in 0..limits::NESTING {
        prepare_template(&mut folder, &mut source, run)?;
        let mut config = Config::read(&folder, &source)?;
        user::apply_default_context(&mut config.variables, run.cx)?;
        let Some(question) = nested::question(&config) else {
            let access = Access {
                source_root: source,
                ..run.view.access().clone()
            };
            let run = Run {
                view: run.view.with_access(access),
                asker: run.asker.clone(),
                dest: run.dest.clone(),
                argv: run.argv.clone(),
                callers: run.callers.clone(),
                ..*run
            };
            return generate_project(pattern, &config, &run);
        };
        let answer = run.asker.ask(&question, &mut |_| Ok(None))?;
        folder = nested::folder(&config, &answer.unwrap_or_default())?;
    }
    Err(Error::failed(
        "the nested templates lead to each other in a cycle",
    ))
}

/// Runs `pre_prompt`, which works on a copy of the template. The paths then lead into that copy.
fn prepare_template(folder: &mut PathBuf, source: &mut PathBuf, run: &Run) -> Result<()> {
    let mut hooks = hooks::find(folder, source)?;
    hooks.retain(|hook| hook.stage == Stage::BeforeQuestions);
    if run.view.runs_hooks() && !hooks.is_empty() {
        hooks
            .iter()
            .try_for_each(|hook| hook.require_interpreter(hook.text()))?;
        let access = Access {
            source_root: source.clone(),
            ..run.view.access().clone()
        };
        *folder = run.view.with_access(access).scratch_copy(folder)?;
        source.clone_from(folder);
    }
    for hook in &hooks {
        hook.run(hook.text().to_owned(), folder, &run.view)?;
    }
    Ok(())
}

fn generate_project(pattern: &Pattern, config: &Config, run: &Run) -> Result<()> {
    let root = config.templates()?;
    let host = Host {
        clock: run.clock.clone(),
        seed: run.seed.clone(),
        workspace: run.view.workspace().to_owned(),
        is_trusted: run.view.access().trusted,
        ..config.host(&root)
    };
    let engine = config.engine(host)?;
    let templates = Templates::list(config, &root)?;
    let hooks = hooks::find(&config.folder, &config.source)?;
    let at = |stage| hooks.iter().filter(move |hook| hook.stage == stage);
    if run.view.runs_hooks() {
        // A `#!` line with tags is known only once the hook is rendered.
        let is_plain = |hook: &&Hook| !engine.has_tags(hook.text().lines().next().unwrap_or(""));
        hooks
            .iter()
            .filter(is_plain)
            .try_for_each(|hook| hook.require_interpreter(hook.text()))?;
    }

    let extra = run_variables(pattern, &config.folder, &run.dest);
    let context = Variables::new(config, &engine, Some(run)).into_context(extra)?;
    run.asker.end_batch()?;
    if run.callers.is_empty() {
        run.asker.refuse_leftovers()?;
    }

    let folder = run
        .dest
        .join(files::project_name(&root, &engine, &context)?);
    run.view.lock_workspace()?;
    let is_new = run.view.stat(&folder).ok().flatten().is_none();
    run.view.mkdir(&folder)?;
    if !is_new
        && hooks
            .iter()
            .any(|hook| hook.stage != Stage::BeforeQuestions)
    {
        refuse_hooks_among_files(&folder, run)?;
    }
    // A hook is rendered even if it does not run, so that the files are the same either way.
    let run_hook = |hook: &Hook| {
        let script = hook.render(&engine, &context)?;
        if run.view.runs_hooks() {
            hook.require_interpreter(&script)?;
        }
        hook.run(script, &folder, &run.view)
    };
    at(Stage::BeforeFiles).try_for_each(run_hook)?;
    Project::new(&templates, &engine, &context, &folder)?.write(run, is_new)?;
    at(Stage::AfterFiles).try_for_each(run_hook)
}

/// The variables that cookiecutter adds after the questions.
pub fn run_variables(pattern: &Pattern, folder: &Path, dest: &Path) -> [(&'static str, Value); 4] {
    let text = |path: &Path| Value::from(&*path.to_string_lossy());
    let remote = pattern.source.access.remote.as_ref();
    [
        (
            "_template",
            remote.map_or_else(|| text(&pattern.path), |remote| remote.url().into()),
        ),
        ("_output_dir", text(dest)),
        ("_repo_dir", text(folder)),
        (
            "_checkout",
            remote.and_then(|remote| remote.reference()).into(),
        ),
    ]
}

/// Hooks are written for a new folder and often delete files, which no undo could bring back.
fn refuse_hooks_among_files(folder: &Path, run: &Run) -> Result<()> {
    let view = &run.view;
    let is_folder = view
        .stat(folder)?
        .is_some_and(|found| found.kind == FileKind::Folder);
    if !view.runs_hooks()
        || view.existing() != Exists::Ask
        || !is_folder
        || view.read_dir(folder)?.is_empty()
    {
        return Ok(());
    }
    let message = format!(
        "{} exists, and the template's hooks would run among its files",
        plan::shown(folder, &run.cx.cwd)
    );
    Err(Error::new(Kind::Conflict, message)
        .hint("choose another name or --dest, pass --no-commands for the files alone, or --force to go on"))
}
