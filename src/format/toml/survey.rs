//! Goes through every template of a pattern without rendering any.

use std::ops::Range;
use std::path::Path;

use indexmap::IndexMap;

use super::filters::Filters;
use super::manifest::step::Render;
use super::manifest::{Action, Step, Text};
use super::names::in_name;
use super::templates::Templates;
use crate::answers::{Kind, Question};
use crate::engine::handlebars::{CustomHelpers, Engine, Shape, SourceText, Variable};
use crate::error::{Place, Result};
use crate::format::tree::{Body, Item, Listing};

/// One template, wherever it is written.
#[derive(Clone, Copy)]
pub struct Template<'a> {
    pub source: SourceText<'a>,
    pub role: Role<'a>,
    /// The step that it belongs to.
    pub step: Option<&'a Step>,
}

#[derive(Clone, Copy)]
pub enum Role<'a> {
    /// A string in the manifest.
    Text(&'a Text),
    /// A `when`, which has no braces.
    Condition(&'a Text),
    /// An `each`, which has no braces.
    List(&'a Text),
    /// The name of a file or folder, or the target of a link.
    Name,
    /// The text of a file.
    File,
}

/// What a visitor may use, on any thread.
#[derive(Clone, Copy)]
pub struct Tools<'a> {
    pub engine: &'a Engine,
    pub custom: Option<&'a dyn CustomHelpers>,
}

impl Template<'_> {
    /// The variables that it takes from outside its step.
    pub fn variables(&self, Tools { engine, custom }: Tools) -> Result<Vec<Variable>> {
        let mut variables = match self.role {
            Role::Condition(_) | Role::List(_) => {
                engine.expression_variables(self.source, custom)?
            }
            Role::Name => engine
                .variables(self.source, custom)
                .map_err(|error| in_name(error, self.source.text, self.source.file))?,
            Role::Text(_) | Role::File => engine.variables(self.source, custom)?,
        };
        if let Role::List(text) = self.role {
            let lists = variables
                .iter_mut()
                .filter(|variable| variable.name == text.value.trim());
            lists.for_each(|variable| variable.shape = Shape::List);
        } else if self.step.is_some_and(|step| step.control.each.is_some()) {
            variables.retain(|variable| !matches!(variable.name.as_str(), "item" | "index"));
        }
        Ok(variables)
    }

    /// The names of all variables that it can read. `None` if it may read any.
    pub fn names_read(&self, Tools { engine, custom }: Tools) -> Result<Option<Vec<String>>> {
        let is_expression = matches!(self.role, Role::Condition(_) | Role::List(_));
        engine.names_read(self.source, is_expression, custom)
    }

    /// Where a part of it is. For a string of the manifest, that is counted inside the string.
    pub fn place(&self, span: Range<usize>) -> Place {
        match self.role {
            Role::Name => Place::file(self.source.file),
            _ => Place::span(self.source.file, self.source.text, span),
        }
    }
}

/// Visits every template that can be found without answers, but for partials. A template that
/// cannot be read gives an error in place of a result, and the others are still visited.
pub fn visit<R: Send>(
    templates: &Templates,
    visitor: &(impl Fn(Template, Tools) -> Result<R> + Sync),
) -> Vec<Result<R>> {
    let manifest = &templates.manifest;
    let mut results = Vec::new();
    for prompt in manifest
        .prompts
        .iter()
        .flat_map(|prompt| prompt.with_inner())
    {
        let conditions = prompt.when.iter();
        results.extend(
            conditions.map(|it| in_manifest(templates, it, Role::Condition(it), None, visitor)),
        );
        results.extend(visit_steps(templates, &prompt.texts(), &[], visitor));
    }
    let values = manifest.values.values().flat_map(|tree| tree.texts());
    let data = manifest.data.values().map(|data| data.text().clone());
    let texts = Vec::from_iter(values.chain(data));
    results.extend(visit_steps(templates, &texts, &manifest.steps, visitor));
    results
}

fn in_manifest<R>(
    templates: &Templates,
    text: &Text,
    role: Role,
    step: Option<&Step>,
    visitor: &impl Fn(Template, Tools) -> Result<R>,
) -> Result<R> {
    let (engine, custom) = (&templates.engine, templates.custom());
    templates.with_text(text, |source| {
        visitor(Template { source, role, step }, Tools { engine, custom })
    })
}

/// Like [`visit`], for some strings of the manifest and then some of its steps.
pub fn visit_steps<R: Send>(
    templates: &Templates,
    texts: &[Text],
    steps: &[Step],
    visitor: &(impl Fn(Template, Tools) -> Result<R> + Sync),
) -> Vec<Result<R>> {
    let manifest = &templates.manifest;
    let plain = |text: &Text, step| in_manifest(templates, text, Role::Text(text), step, visitor);
    let mut results = Vec::from_iter(texts.iter().map(|text| plain(text, None)));
    for step in steps {
        let mut found = Vec::new();
        let (control, within) = (&step.control, Some(step));
        found.extend(
            control
                .each
                .iter()
                .map(|each| in_manifest(templates, each, Role::List(each), within, visitor)),
        );
        found.extend(step.action.texts().iter().map(|text| plain(text, within)));
        if !hides_templates(templates, &step.action) {
            match files(templates, step, visitor) {
                Ok(results) => found.extend(results),
                Err(error) => found.push(Err(error)),
            }
        }
        found.extend(
            control
                .when
                .iter()
                .map(|when| in_manifest(templates, when, Role::Condition(when), within, visitor)),
        );
        results.extend(
            found
                .into_iter()
                .map(|result| result.map_err(|error| step.blame(error, manifest))),
        );
    }
    results
}

/// Whether it discovers its questions, and some only as a step runs.
pub fn hides_questions(templates: &Templates) -> bool {
    let manifest = &templates.manifest;
    manifest.prompts.is_empty()
        && (manifest.steps.iter()).any(|step| hides_templates(templates, &step.action))
}

/// Whether the templates of a step can be found only as it runs.
pub fn hides_templates(templates: &Templates, action: &Action) -> bool {
    let has_tags = |text: &Text| templates.engine.has_tags(&text.value);
    match action {
        Action::Render(step) => [&step.render]
            .into_iter()
            .chain(&step.exclude)
            .chain(&step.raw)
            .any(has_tags),
        Action::Inject(step) if step.reads_its_target() => true,
        _ => action.template().is_some_and(has_tags),
    }
}

fn files<R: Send>(
    templates: &Templates,
    step: &Step,
    visitor: &(impl Fn(Template, Tools) -> Result<R> + Sync),
) -> Result<Vec<Result<R>>> {
    if let Some(name) = step.action.template() {
        let file = &templates.locate(&name.value)?;
        let (text, _) = &templates.read(file)?;
        let template = Template {
            source: SourceText { text, file },
            role: Role::File,
            step: Some(step),
        };
        let (engine, custom) = (&templates.engine, templates.custom());
        return Ok(vec![visitor(template, Tools { engine, custom })]);
    }
    let Action::Render(render) = &step.action else {
        return Ok(Vec::new());
    };
    let (listing, filters) = listed(templates, render)?;
    Ok(visit_listing(templates, &listing, &filters, step, visitor))
}

/// The files of a step that [`hides_templates`] is false for.
pub(super) fn listed(
    templates: &Templates,
    render: &Render,
) -> Result<(std::rc::Rc<Listing>, Filters)> {
    let listing = templates.listing(templates.locate(&render.render.value)?)?;
    let filters = Filters::new(templates, render, &listing, |text| {
        Ok(Some(text.value.clone()))
    })?;
    Ok((listing, filters))
}

pub(super) fn visit_listing<R: Send>(
    templates: &Templates,
    listing: &Listing,
    filters: &Filters,
    step: &Step,
    visitor: &(impl Fn(Template, Tools) -> Result<R> + Sync),
) -> Vec<Result<R>> {
    let engine = &templates.engine;
    let entries = filters.select(listing);
    let visit = |text: &str, file: &Path, role, custom: Option<&dyn CustomHelpers>| {
        let (source, step) = (SourceText { text, file }, Some(step));
        visitor(Template { source, role, step }, Tools { engine, custom })
    };
    // Names come first, so that a bare answer goes to the variable that names the files.
    let names = templates.each(&entries, |Item { entry, .. }, custom| {
        let parts = entry.names().map(|name| name.into_owned());
        let names = super::names::join_closing_tags(parts, engine.opening());
        let names = names.iter().map(|name| name.to_string_lossy());
        let names = names.filter(|name| engine.has_tags(name));
        Vec::from_iter(names.map(|name| visit(&name, &entry.path, Role::Name, custom)))
    });
    let texts = templates.each(&entries, |Item { entry, is_raw }, custom| {
        match (!is_raw && entry.is_file()).then(|| listing.keep(entry))? {
            Ok(file) => match &file.body {
                Body::Text(text, _) => Some(visit(text, &entry.path, Role::File, custom)),
                Body::Binary => None,
            },
            Err(error) => Some(Err(error)),
        }
    });
    names
        .into_iter()
        .flatten()
        .chain(texts.into_iter().flatten())
        .collect()
}

/// The questions for a pattern that declares none.
pub struct Discovered {
    pub needed: Vec<Question>,
    /// These have a fallback in the template. They take an answer, but are not asked.
    pub optional: Vec<Question>,
}

pub fn discover(templates: &Templates) -> Result<Discovered> {
    let found = visit(templates, &|template, tools| template.variables(tools));
    let found: Vec<Vec<Variable>> = found.into_iter().collect::<Result<_>>()?;
    let found = found.into_iter().flatten();
    Ok(Discovered::from(found.filter(|variable| {
        !templates.manifest.provides(&variable.name)
    })))
}

impl Discovered {
    pub fn from(variables: impl Iterator<Item = Variable>) -> Self {
        let mut merged: IndexMap<String, (Shape, bool)> = IndexMap::new();
        for Variable {
            name,
            shape,
            optional,
            ..
        } in variables
        {
            let known = merged.entry(name).or_insert((shape, optional));
            *known = (known.0.max(shape), known.1 && optional);
        }
        let (optional, needed) = merged
            .into_iter()
            .map(|(name, (shape, optional))| {
                let kind = match shape {
                    Shape::Flag => Kind::Confirm,
                    Shape::Text => Kind::Text,
                    Shape::List => Kind::List,
                };
                Question {
                    required: !optional,
                    guessed: true,
                    ..Question::new(name, kind)
                }
            })
            .partition(|question| !question.required);
        Self { needed, optional }
    }

    pub fn all(&self) -> Vec<Question> {
        [self.needed.as_slice(), &self.optional].concat()
    }
}
