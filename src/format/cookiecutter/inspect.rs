//! What can be told of a template without running it: its outline, and its mistakes.

use std::path::Path;

use super::config::Config;
use super::files::{self, Project, Templates};
use super::generate::run_variables;
use super::hooks::{self, Hook, Stage};
use super::variables::{self, Variables};
use super::{binary, nested};
use crate::context::Context;
use crate::engine::jinja::{Engine, TemplateText};
use crate::error::Result;
use crate::format::tree::{Body, Item, Renderer};
use crate::format::{Findings, Outline, Pattern};
use crate::os::Slashed;

pub const DESCRIPTION: &str = "A cookiecutter template";

pub fn outline(pattern: &Pattern) -> Result<Outline> {
    let config = Config::read(&pattern.path, &pattern.source.access.source_root)?;
    let hooks = hooks::find(&config.folder, &config.source)?;
    let choice = nested::question(&config);
    // `pre_prompt` may rewrite the questions, and a nested template has its own.
    let is_partial = choice.is_some()
        || hooks
            .iter()
            .any(|hook| hook.stage == Stage::BeforeQuestions);
    let mut files = Vec::new();
    if choice.is_none() {
        let root = config.templates()?;
        let name = Path::new(root.file_name().unwrap_or_default());
        let entries = Templates::list(&config, &root)?.listing.entries;
        files.extend(
            entries
                .iter()
                .map(|entry| name.join(&entry.relative).slashed().into_owned()),
        );
    }
    Ok(Outline {
        description: DESCRIPTION.into(),
        questions: choice.map_or_else(|| variables::questions(&config), |choice| vec![choice]),
        files,
        commands: hooks.iter().map(Hook::listed).collect(),
        is_partial,
        takes_other_answers: is_partial,
        ..Outline::default()
    })
}

/// Renders everything with the default answers, and goes on after a file that fails.
pub fn check(pattern: &Pattern, cx: &Context, findings: &mut Findings) -> Result<()> {
    let mut pending = vec![pattern.path.clone()];
    let mut seen = Vec::new();
    while let Some(folder) = pending.pop() {
        if seen.contains(&folder) {
            continue;
        }
        let config = Config::read(&folder, &pattern.source.access.source_root)?;
        match nested::question(&config) {
            Some(question) => {
                for choice in question.choices.iter().rev() {
                    pending.push(nested::folder(&config, &choice.value)?);
                }
            }
            None => check_project(pattern, &config, cx, findings)?,
        }
        seen.push(folder);
    }
    Ok(())
}

fn check_project(
    pattern: &Pattern,
    config: &Config,
    cx: &Context,
    findings: &mut Findings,
) -> Result<()> {
    let root = config.templates()?;
    let engine = config.engine(config.host(&root))?;
    let templates = Templates::list(config, &root)?;
    let extra = run_variables(pattern, &config.folder, &cx.cwd);
    let context = Variables::new(config, &engine, None).into_context(extra)?;
    let hooks = hooks::find(&config.folder, &config.source)?;
    let hook_errors = |stage| {
        let hooks = hooks.iter().filter(move |hook| hook.stage == stage);
        hooks.filter_map(|hook| hook.render(&engine, &context).err())
    };
    findings.errors.extend(hook_errors(Stage::BeforeFiles));
    let folder = cx.cwd.join(files::project_name(&root, &engine, &context)?);
    let project = Project::new(&templates, &engine, &context, &folder)?;
    for item in templates.items() {
        findings
            .errors
            .extend(check_file(&project, &engine, item).err());
    }
    findings.errors.extend(hook_errors(Stage::AfterFiles));
    findings.warnings.extend(project.warnings());
    Ok(())
}

/// A file that the default answers leave out gets only its syntax checked.
fn check_file(project: &Project, engine: &Engine, item: Item) -> Result<()> {
    let is_written = project.path(item)?.is_some();
    if item.is_raw || !item.entry.is_file() {
        return Ok(());
    }
    match &item.entry.read()?.body {
        Body::Text(text, _) if is_written => project.text(item, text).map(drop),
        Body::Text(text, _) if !binary::looks_binary(text) => {
            let file = &item.entry.path;
            engine.check(TemplateText {
                name: "",
                text,
                file,
            })
        }
        _ => Ok(()),
    }
}
