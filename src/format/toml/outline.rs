//! What a `pattern.toml` would ask and do.

use super::manifest::step::Render;
use super::manifest::{Action, Prompt};
use super::names::without_suffix;
use super::templates::Templates;
use super::{ask, survey, use_step};
use crate::answers::{Choice, Question};
use crate::context::Context;
use crate::error::Result;
use crate::format::tree::Item;
use crate::format::{Outline, Pattern};
use crate::os::Slashed;
use crate::plan::{Plan, View};

pub fn outline(pattern: &Pattern, cx: &Context) -> Result<Outline> {
    let view = Plan::read_only(cx).view(pattern.source.access.clone());
    let templates = &Templates::load(pattern, cx, &view, None)?;
    let manifest = &templates.manifest;
    let questions = match manifest.prompts.as_slice() {
        [] => survey::discover(templates)?.all(),
        prompts => (prompts.iter())
            .map(|prompt| question(templates, prompt, &view, cx))
            .collect::<Result<_>>()?,
    };
    let mut outline = Outline {
        description: manifest.description.clone(),
        questions,
        hides_questions: survey::hides_questions(templates),
        ..Outline::default()
    };
    for step in &manifest.steps {
        match &step.action {
            Action::Render(render) if !survey::hides_templates(templates, &step.action) => {
                let files =
                    files(templates, render).map_err(|error| step.blame(error, manifest))?;
                outline.files.extend(files);
            }
            Action::Render(render) => {
                let to = render.to.as_ref().map_or(".", |to| &to.value);
                outline.files.push(format!("{to}/…"));
            }
            Action::Use(action) => {
                let used = use_step::outline(templates, step, action, &outline.questions);
                outline.uses.extend(used);
            }
            Action::Run(step) => outline
                .commands
                .push(step.run.iter().map(|word| word.value.clone()).collect()),
            Action::Move(step) => {
                (outline.files).extend([step.from.value.clone(), step.to.value.clone()])
            }
            Action::Say(_) | Action::Fail(_) => {}
            edit => outline
                .files
                .extend(edit.texts().into_iter().next().map(|path| path.value)),
        }
    }
    outline.files.dedup();
    Ok(outline)
}

fn question(templates: &Templates, prompt: &Prompt, view: &View, cx: &Context) -> Result<Question> {
    let mut question = ask::as_written(templates, prompt)?;
    if let Some(glob) = prompt
        .choices_from
        .as_ref()
        .filter(|glob| !templates.engine.has_tags(&glob.value))
    {
        let base = templates.manifest.base.folder(&cx.cwd, cx);
        let matches = view
            .project_glob(&base, &glob.value)
            .unwrap_or_default()
            .matches;
        let names = matches.iter().filter_map(|path| path.file_name());
        question
            .choices
            .extend(names.map(|name| Choice::plain(name.to_string_lossy())));
    }
    Ok(question)
}

fn files(templates: &Templates, render: &Render) -> Result<Vec<String>> {
    let (listing, filters) = survey::listed(templates, render)?;
    let to = render.to.as_ref().map(|to| to.value.as_str());
    let paths = filters
        .select(&listing)
        .into_iter()
        .map(|Item { entry, is_raw }| {
            let path = entry.relative.slashed().into_owned();
            let path = if is_raw { &path } else { without_suffix(&path) };
            match to {
                Some(to) if listing.is_one_file && !to.ends_with('/') => to.to_owned(),
                Some(to) if to != "." => format!("{}/{path}", to.trim_end_matches('/')),
                _ => path.to_owned(),
            }
        });
    Ok(paths.collect())
}
