//! The `use` step: running it, and what can be told of it beforehand.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::manifest::step::Use;
use super::manifest::{Action, Step};
use super::scope::Scope;
use super::survey;
use super::templates::Templates;
use crate::answers::{Answers, Kind, Question};
use crate::error::Result;
use crate::format::{Pattern, Run, Used, uses};
use crate::plan::{self, Plan};

pub fn run(scope: &Scope, step: &Use) -> Result<()> {
    let Some((inner, to)) = target(scope, step)? else {
        return Ok(());
    };
    let answers = answers(scope, step, Err)?;
    let run = (scope.run).nested((scope.templates.pattern, &scope.base), &inner, to, answers)?;
    run.unless_applied(&inner, || inner.format.generate(&inner, &run))
}

/// The pattern, and the step's `to`. `None` if a part of either renders empty.
pub fn target(scope: &Scope, step: &Use) -> Result<Option<(Pattern, Option<PathBuf>)>> {
    let Some(name) = scope.relative(&step.pattern, str::to_owned)? else {
        return Ok(None);
    };
    let to = match step.to.as_ref().map(|to| scope.path(to)).transpose()? {
        Some(None) => return Ok(None),
        to => to.flatten().map(|to| plan::normalize(&to)),
    };
    let inner = uses::find(scope.run.finder, &scope.templates.pattern.source, &name)?;
    Ok(Some((inner, to)))
}

/// What the used pattern inherits. `or_else` gets the error of an answer that does not render.
pub fn answers(
    scope: &Scope,
    step: &Use,
    or_else: impl Fn(crate::error::Error) -> Result<Value>,
) -> Result<Answers> {
    let mut answers = scope.answers.clone();
    for (name, tree) in &step.answers {
        answers.insert(name.clone(), scope.tree(tree).or_else(&or_else)?);
    }
    Ok(answers)
}

/// The patterns that a step may run. A name that a choice decides gives one for each choice.
pub fn outline(
    templates: &Templates,
    step: &Step,
    action: &Use,
    questions: &[Question],
) -> Vec<Used> {
    let written = Used {
        name: action.pattern.value.clone(),
        is_computed: templates.engine.has_tags(&action.pattern.value),
        answers: action.answers.keys().cloned().collect(),
        to: action.to.as_ref().map(|to| to.value.clone()),
        condition: step.control.when.as_ref().map(|when| when.value.clone()),
    };
    let (engine, custom) = (&templates.engine, templates.custom());
    let for_each_choice = || {
        let found = templates.with_text(&action.pattern, |text| engine.variables(text, custom));
        let [variable] = &found.ok()?[..] else {
            return None;
        };
        let (name, kind, verb) = match &step.control.each {
            Some(each) if variable.name == "item" => (each.value.trim(), Kind::Multiselect, "has"),
            _ => (variable.name.as_str(), Kind::Select, "is"),
        };
        let question = questions
            .iter()
            .find(|it| it.name == name && it.kind == kind)?;
        let all = question.choices.iter().map(|choice| {
            let variables = json!({ &variable.name: choice.value });
            let rendered = templates.with_text(&action.pattern, |text| {
                engine.render(text, &variables, custom)
            });
            let rendered = rendered.ok()?;
            Some(Used {
                is_computed: engine.has_tags(&rendered),
                name: rendered,
                condition: Some(format!("{name} {verb} {}", choice.word())),
                ..written.clone()
            })
        });
        let mut all: Vec<Used> = all.collect::<Option<_>>()?;
        all.retain(|used| !used.name.is_empty());
        // `choices_from` may offer more at the place where the pattern runs.
        let mut prompts = templates.manifest.prompts.iter();
        if prompts.any(|it| it.name.value == name && it.choices_from.is_some()) {
            all.push(written.clone());
        }
        Some(all)
    };
    let expanded = written.is_computed.then(for_each_choice).flatten();
    expanded.unwrap_or_else(|| vec![written.clone()])
}

/// The variables that the templates of `pattern` read, and those of the patterns that it uses.
pub fn answers_read(pattern: &Pattern, run: &Run) -> Option<Vec<String>> {
    let view = Plan::read_only(run.cx).view(pattern.source.access.clone());
    let templates = &Templates::load(pattern, run.cx, &view, None).ok()?;
    let mut names = Vec::new();
    for found in survey::visit(templates, &|template, tools| template.names_read(tools)) {
        names.extend(found.ok()??);
    }
    for step in &templates.manifest.steps {
        if survey::hides_templates(templates, &step.action) {
            return None;
        } else if let Action::Use(step) = &step.action {
            let name = Some(&step.pattern.value).filter(|it| !templates.engine.has_tags(it))?;
            let inner = uses::find(run.finder, &pattern.source, name).ok()?;
            let read = run.answers_read(&inner)?.into_iter();
            names.extend(read.filter(|name| !step.answers.contains_key(name)));
        }
    }
    names.sort();
    names.dedup();
    Some(names)
}
