//! What can be told of a template without running it: its outline, and its mistakes.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::cast::Type;
use super::config::Config;
use super::files::Project;
use super::origin::TemplateOrigin;
use super::question::{self, Definition, Question};
use super::tasks;
use super::templates::Templates;
use super::variables::Variables;
use crate::context::Context;
use crate::engine::jinja::{TemplateText, Value};
use crate::error::Result;
use crate::format::tree::{Body, Item, Renderer};
use crate::format::{Findings, Outline, Pattern, Revision};
use crate::glob::GlobList;
use crate::os::Slashed;

pub const DESCRIPTION: &str = "A copier template";

pub fn outline(pattern: &Pattern) -> Result<Outline> {
    let config = Config::read(pattern)?;
    let definitions = question::definitions(&config)?;
    let questions = definitions.iter().map(Definition::outline);
    let commands = tasks::read(&config)?.into_iter();
    let commands = commands.map(|task| task.words(|text| Ok(text.to_owned())));
    let subdirectory = config.string("_subdirectory", "")?;
    // If there is no such folder, the answers choose it.
    let is_partial = !config.folder.join(subdirectory).exists();
    let mut files = Vec::new();
    if !is_partial {
        let templates = Templates::list(&config, subdirectory)?;
        let excluded = GlobList::pathspec(&templates.exclusions()?)?;
        let entries = templates.listing.entries.iter();
        let paths = entries.map(|entry| templates.without_suffix(&entry.relative));
        files.extend(
            paths
                .filter(|path| !excluded.matches(path))
                .map(|path| path.slashed().into_owned()),
        );
        files.dedup();
    }
    Ok(Outline {
        description: DESCRIPTION.into(),
        questions: questions
            .filter_map(Result::transpose)
            .collect::<Result<_>>()?,
        files,
        commands: commands.collect::<Result<_>>()?,
        is_partial,
        ..Outline::default()
    })
}

/// Renders everything with the default answers, and goes on after a file that fails.
pub fn check(pattern: &Pattern, cx: &Context, findings: &mut Findings) -> Result<()> {
    let config = Config::read(pattern)?;
    let engine = config.engine(config.host())?;
    let origin = TemplateOrigin {
        location: pattern.path.slashed().into_owned(),
        // Templates take it for granted, since copier's users run a release.
        revision: Some(Revision {
            commit: "0".repeat(40),
            description: Some("1.0.0".into()),
        }),
        reference: None,
    };
    let mut variables = Variables::new(&config, &engine, &origin, &cx.cwd, cx);
    let mut made_up = Vec::new();
    for definition in question::definitions(&config)? {
        variables.refresh(None);
        let is_made_up = answer(&definition, &mut variables);
        if is_made_up.map_err(|error| config.blame(error, definition.name))? {
            made_up.push(definition.name);
        }
    }
    variables.finish(None)?;
    let scope = &variables.scope;
    findings
        .errors
        .extend(tasks::commands(scope, "copy", &cx.cwd).err());
    for key in ["_message_before_copy", "_message_after_copy"] {
        findings.errors.extend(scope.setting(key, "").err());
    }

    let templates = Templates::list(&config, &scope.setting("_subdirectory", "")?)?;
    let project = Project::new(&templates, &variables, &cx.cwd, "copy")?;
    let (mut seen, mut failed) = (HashSet::new(), HashMap::new());
    for renderer in project.renderers() {
        for item in renderer.items() {
            let file = &item.entry.path;
            if seen.insert(file.clone())
                && let Err(error) = check_file(&renderer, item)
            {
                failed.insert(file.clone(), error);
            }
        }
    }
    let excluded = GlobList::pathspec(&templates.exclusions()?)?;
    let is_template = |path: &Path| {
        templates.is_template(path) && !excluded.matches(&templates.without_suffix(path))
    };
    for entry in &templates.listing.entries {
        let (name, file) = ("", &entry.path);
        // A template that these answers leave out gets only this check, of its syntax.
        if entry.is_file()
            && is_template(&entry.relative)
            && let Body::Text(text, _) = &entry.read()?.body
            && let Err(error) = engine.check(TemplateText { name, text, file })
        {
            findings.errors.push(error);
        } else if let Some(error) = failed.remove(file) {
            let hint = format!(
                "the cause may be a made-up answer for {}",
                made_up.join(", ")
            );
            match made_up.is_empty() {
                true => findings.errors.push(error),
                false => findings.warnings.push(error.hint(hint)),
            }
        }
    }
    Ok(())
}

/// Says whether the answer had to be made up.
fn answer(definition: &Definition, variables: &mut Variables) -> Result<bool> {
    let scope = &variables.scope;
    let applies = definition.holds("when", scope)?;
    if !applies && definition.get("default").is_none() {
        return Ok(false);
    }
    let question = definition.render(scope)?;
    let default = question.default(None, scope)?;
    let is_made_up = default.is_none();
    let answer = default.unwrap_or_else(|| example(&question));
    if applies {
        // Only a mistake in these templates matters, not what they say of a made-up answer.
        question.to_ask(scope)?;
        question.complaint(&answer, scope)?;
    }
    variables.set_answer(definition.name, answer, applies);
    Ok(is_made_up)
}

/// An answer for a question that has no default.
fn example(question: &Question) -> Value {
    match (question.choices.first(), question.answer_type) {
        _ if question.is_multiselect => Value::list(Vec::<Value>::new()),
        (Some(choice), _) => choice.value.clone(),
        (None, Type::Bool) => false.into(),
        (None, Type::Int) => Value::Int(1),
        (None, Type::Float) => Value::Float(1.0),
        (None, Type::Str | Type::Json | Type::Yaml) => "example".into(),
    }
}

fn check_file(renderer: &impl Renderer, item: Item) -> Result<()> {
    renderer.path(item)?;
    if item.entry.is_file()
        && renderer.changes_text(item)
        && let Body::Text(text, _) = &item.entry.read()?.body
    {
        renderer.text(item, text)?;
    }
    Ok(())
}
