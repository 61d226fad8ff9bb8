//! Finds a pattern's errors and likely mistakes without running it, all in one pass.

use std::collections::HashSet;
use std::path::Path;
use std::path::PathBuf;

use super::manifest::{Action, Manifest, Step, Text};
use super::survey::{self, Role, Template, Tools};
use super::templates::Templates;
use super::{ask, migrations};
use crate::context::Context;
use crate::edit;
use crate::error::{Error, Result};
use crate::format::{Finder, Findings, Pattern, uses};
use crate::plan::Plan;
use crate::resources::limits;

pub fn check(
    pattern: &Pattern,
    cx: &Context,
    finder: &dyn Finder,
    findings: &mut Findings,
) -> Result<()> {
    let (manifest, errors) = Manifest::load_leniently(&pattern.path)?;
    // What a broken part declares or uses is not known, so names are judged only in a sound one.
    let is_sound = errors.is_empty();
    findings.errors = errors;
    let view = Plan::read_only(cx).view(pattern.source.access.clone());
    let templates = &Templates::new(pattern, manifest.into(), cx, &view, None)?;
    let manifest = &*templates.manifest;
    findings.errors.extend(
        manifest
            .prompts
            .iter()
            .filter_map(|prompt| ask::as_written(templates, prompt).err()),
    );
    findings.errors.extend(templates.engine.check_partials());
    let mut used = HashSet::new();
    let errors_before = findings.errors.len();
    for outcome in survey::visit(templates, &|template, tools| {
        inspect(manifest, is_sound, template, tools)
    }) {
        match outcome {
            Ok((names, found)) => {
                used.extend(names);
                findings.errors.extend(found.errors);
                findings.warnings.extend(found.warnings);
            }
            Err(error) => findings.errors.push(error),
        }
    }
    if is_sound {
        migrations::check(templates, &mut used, findings);
    }
    let sees_all = |step: &Step| {
        !matches!(step.action, Action::Use(_)) && !survey::hides_templates(templates, &step.action)
    };
    if is_sound
        && findings.errors.len() == errors_before
        && templates.custom().is_none()
        && manifest.steps.iter().all(sees_all)
    {
        let unused = manifest
            .prompts
            .iter()
            .map(|prompt| &prompt.name)
            .filter(|name| !used.contains(&name.value));
        findings.warnings.extend(unused.map(|name| {
            Error::failed(format!("nothing uses the answer `{}`", name.value))
                .at(manifest.place(&name.span))
                .hint("use it in a template or a step, or remove the question")
        }));
    }
    let later = manifest.migrations.iter().flat_map(|it| &it.steps);
    for step in manifest.steps.iter().chain(later) {
        if let Action::Render(render) = &step.action
            && !survey::hides_templates(templates, &step.action)
            && let Ok((_, filters)) = survey::listed(templates, render)
        {
            let warnings = filters.warnings.into_iter();
            (findings.warnings).extend(warnings.map(|warning| step.blame(warning, manifest)));
        }
        let errors = regexes(step)
            .into_iter()
            .filter(|text| !templates.engine.has_tags(&text.value));
        let errors = errors.filter_map(|text| {
            Some(
                edit::check_regex(&text.value)
                    .err()?
                    .at(manifest.place(&text.span)),
            )
        });
        let cycle = follow(
            templates,
            step,
            finder,
            &mut vec![pattern.clone()],
            &mut HashSet::new(),
        )
        .err();
        findings.errors.extend(
            errors
                .chain(cycle)
                .chain(bad_import(templates, step))
                .map(|error| step.blame(error, manifest)),
        );
    }
    Ok(())
}

/// The names that one template uses, and what is wrong in it.
fn inspect(
    manifest: &Manifest,
    is_sound: bool,
    template: Template,
    tools: Tools,
) -> Result<(Vec<String>, Findings)> {
    let place = |span| match template.role {
        Role::Text(text) | Role::Condition(text) | Role::List(text) => {
            manifest.place_within(text, &template.place(span))
        }
        Role::Name | Role::File => template.place(span),
    };
    let (text, variables, mut findings) = (
        template.source.text,
        template.variables(tools)?,
        Findings::default(),
    );
    let asked = || manifest.prompts.iter().map(|prompt| &prompt.name.value);
    for variable in variables
        .iter()
        .filter(|variable| !variable.optional && is_sound && !manifest.prompts.is_empty())
    {
        let name = &variable.name;
        let is_in_item = match template.role {
            Role::Text(text) | Role::Condition(text) => {
                (manifest.prompts.iter()).any(|prompt| prompt.answers_before(name, text))
            }
            _ => false,
        };
        if !is_in_item && !manifest.provides(name) && !asked().any(|known| known == name) {
            let error = Error::failed(format!("unknown variable `{name}`"))
                .at(place(variable.span.clone()));
            let error = error.guess(
                name,
                asked()
                    .chain(manifest.values.keys())
                    .chain(manifest.data.keys()),
            );
            findings.errors.push(
                error.hint(r"to keep `{{` as it is, write `\{{`, or use `raw` or `delimiters`"),
            );
        }
    }
    if manifest.delimiters.is_none() {
        for (at, _) in text
            .match_indices(r"\{{")
            .filter(|(at, _)| text[..*at].ends_with(char::is_alphanumeric))
        {
            let inside = text[at + 3..].split("}}").next().unwrap_or_default();
            // `style=\{{ a: 1 }}` is meant as it stands; `App\{{name}}` hardly is.
            if !inside.starts_with(' ')
                && inside
                    .chars()
                    .all(|c| c.is_alphanumeric() || " _.()".contains(c))
            {
                let warning =
                    Error::failed("this backslash keeps the tag as text, and is itself dropped");
                findings.warnings.push(
                    warning
                        .at(place(at..at + 3))
                        .hint(r"for a backslash and then the answer, write `\\{{`"),
                );
            }
        }
        for (at, _) in text
            .match_indices("${{ ")
            .filter(|_| manifest.prompts.is_empty())
        {
            let warning =
                Error::failed("this looks like an expression of GitHub Actions, but is a tag");
            findings.warnings.push(
                warning
                    .at(place(at..at + 3))
                    .hint(r"write `$\{{`, or use `raw` or `delimiters`"),
            );
        }
    }
    Ok((
        variables
            .into_iter()
            .map(|variable| variable.name)
            .collect(),
        findings,
    ))
}

/// What is wrong with an `import` whatever the answers, as far as its file's ending tells.
fn bad_import(templates: &Templates, step: &Step) -> Option<Error> {
    let Action::Import(import) = &step.action else {
        return None;
    };
    let file = Path::new(&import.import.value);
    let ending = file.extension().or(file.file_name())?.to_str()?;
    if !ending.chars().all(char::is_alphanumeric) {
        return None;
    }
    let error = edit::check_import(file, import.names.is_some(), import.default.is_some()).err()?;
    Some(error.at(templates.manifest.place(&import.import.span)))
}

fn regexes(step: &Step) -> Vec<&Text> {
    match &step.action {
        Action::Edit(edit) if edit.regex => vec![&edit.find],
        Action::Inject(inject) if inject.regex => {
            let single = [&inject.before, &inject.after, &inject.into, &inject.skip_if]
                .into_iter()
                .flatten();
            single.chain(inject.between.iter().flatten()).collect()
        }
        _ => Vec::new(),
    }
}

/// Fails if `step` uses a pattern that is missing, or one that always leads back into `chain`.
fn follow(
    templates: &Templates,
    step: &Step,
    finder: &dyn Finder,
    chain: &mut Vec<Pattern>,
    followed: &mut HashSet<PathBuf>,
) -> Result<()> {
    let (Action::Use(used), Some(outer)) = (&step.action, chain.last()) else {
        return Ok(());
    };
    let name = &used.pattern.value;
    if templates.engine.has_tags(name) || chain.len() > limits::NESTING {
        return Ok(());
    }
    let inner = uses::find(finder, &outer.source, name)?;
    inner.refuse_cycle(chain)?;
    if !followed.insert(inner.path.clone()) {
        return Ok(());
    }
    // The used pattern's own mistakes are for its own check.
    let steps = Manifest::load(&inner.path).map(|manifest| manifest.steps);
    chain.push(inner);
    let outcome = steps
        .iter()
        .flatten()
        .try_for_each(|step| follow(templates, step, finder, chain, followed));
    chain.pop();
    outcome
}
