//! Gets a pattern's answers: for its prompts, or else for the variables that its templates use.

use std::collections::HashSet;

use serde_json::Value;

use super::manifest::Prompt;
use super::scope::Scope;
use super::survey::{self, Discovered};
use super::{Templates, data, migrations, rehearsal};
use crate::answers::{Choice, Kind, Question};
use crate::engine::handlebars::{self, Variable};
use crate::error::{Error, Result};
use crate::format::{AnswerState, full_outline};
use crate::os::Slashed;

pub fn everything(scope: &mut Scope) -> Result<()> {
    migrations::carry_over(scope)?;
    ask_own(scope)?;
    if scope.run.asker.has_missing() {
        rehearsal::look_ahead(scope)?;
    }
    finish(scope)
}

fn ask_own(scope: &mut Scope) -> Result<()> {
    let manifest = &scope.templates.manifest;
    if manifest.prompts.is_empty() {
        let discovered = survey::discover(scope.templates)?;
        declare(scope, &discovered.all())?;
        return ask_discovered(scope, &discovered);
    }
    let questions = manifest
        .prompts
        .iter()
        .map(|prompt| Question::new(&prompt.name.value, prompt.kind()));
    declare(scope, &questions.collect::<Vec<_>>())?;
    let mut unanswered = HashSet::new();
    for prompt in &manifest.prompts {
        match ask_prompt(scope, prompt, &unanswered)? {
            Some(answer) => scope.answer(&prompt.name.value, answer),
            None => drop(unanswered.insert(prompt.name.value.as_str())),
        }
    }
    Ok(())
}

/// Asks for variables that only turn up as a step runs, if the pattern declares no prompts.
pub fn new_variables(
    scope: &mut Scope,
    find: impl FnOnce() -> Result<Vec<Variable>>,
) -> Result<()> {
    if !scope.templates.manifest.prompts.is_empty() {
        return Ok(());
    }
    let discovered = Discovered::from(
        find()?
            .into_iter()
            .filter(|variable| !scope.has(&variable.name)),
    );
    scope.run.asker.declare(&discovered.all())?;
    ask_discovered(scope, &discovered)?;
    finish(scope)
}

fn declare(scope: &Scope, questions: &[Question]) -> Result<()> {
    let (run, templates) = (scope.run, scope.templates);
    run.asker.declare(questions)?;
    let mut hides_questions = survey::hides_questions(templates);
    if templates.manifest.has_uses() && run.asker.has_unknown_names() {
        let outline = full_outline(templates.pattern, run.finder, run.cx)?;
        let names = outline.questions.into_iter().map(|question| question.name);
        run.asker.expect(names, outline.takes_other_answers);
        hides_questions = outline.hides_questions;
    }
    // A mistyped flag is reported first, since it is the cause of the missing answer.
    if run.callers.is_empty() && !hides_questions && run.asker.has_unknown_names() {
        run.asker.refuse_unknown_names()?;
    }
    Ok(())
}

fn finish(scope: &Scope) -> Result<()> {
    let (run, templates) = (scope.run, scope.templates);
    run.asker.end_batch()?;
    let may_ask_more = templates.manifest.has_uses() || survey::hides_questions(templates);
    if run.callers.is_empty() && !may_ask_more {
        run.asker.refuse_leftovers()?;
    }
    Ok(())
}

fn ask_discovered(scope: &mut Scope, discovered: &Discovered) -> Result<()> {
    let asker = &scope.run.asker;
    for question in &discovered.needed {
        if let Some(answer) = asker.ask(question, &mut |_| Ok(None))? {
            migrations::note_answer(scope, question, Some(&answer));
            scope.answer(&question.name, answer);
        }
    }
    for question in &discovered.optional {
        let answer = asker.offered(question)?;
        migrations::note_answer(scope, question, answer.as_ref());
        if let Some(answer) = answer {
            scope.answer(&question.name, answer);
        }
    }
    Ok(())
}

fn ask_prompt(
    scope: &mut Scope,
    prompt: &Prompt,
    unanswered: &HashSet<&str>,
) -> Result<Option<Value>> {
    let asker = &scope.run.asker;
    let bare = Question::new(&prompt.name.value, prompt.kind());
    let question = data::load_for(scope, &prompt.texts(), prompt.when.as_ref()).and_then(|()| {
        if scope.holds(prompt.when.as_ref())? {
            return question(scope, prompt).map(Some);
        }
        Ok(None)
    });
    match question {
        Ok(Some(question)) => {
            let answer = match question.kind {
                Kind::Group => ask_group(scope, prompt, &question)?,
                _ => asker.ask(&question, &mut |_| Ok(None))?,
            };
            migrations::note_answer(scope, &question, answer.as_ref());
            Ok(answer)
        }
        Ok(None) => {
            let mut skipped = self::question(scope, prompt).unwrap_or(bare);
            skipped.default = default(scope, prompt)?;
            migrations::note_question(scope, &skipped, AnswerState::Skipped);
            Ok(Some(asker.skip(&skipped)))
        }
        // It leans on an answer that is missing, so the run fails anyway. Name it too if it is
        // sure to be needed.
        Err(_) if !unanswered.is_empty() => {
            if prompt.default.is_none() && prompt.when.is_none() && prompt.required != Some(false) {
                asker.ask(
                    &Question {
                        kind: Kind::Text,
                        guessed: true,
                        ..bare
                    },
                    &mut |_| Ok(None),
                )?;
            }
            Ok(None)
        }
        Err(error) => Err(error),
    }
}

/// Inside an item, its answers hide the pattern's variables of the same names.
fn ask_group(scope: &mut Scope, prompt: &Prompt, group: &Question) -> Result<Option<Value>> {
    let asker = &scope.run.asker;
    for inner in prompt.with_inner() {
        data::load_for(scope, &inner.texts(), inner.when.as_ref())?;
    }
    asker.ask_group(group, &mut || {
        let mut hidden = Vec::new();
        for inner in &prompt.prompts {
            let name = &inner.name.value;
            let answer = ask_prompt(scope, inner, &HashSet::new())?;
            hidden.push((name, scope.variables.get(name).cloned()));
            scope.set(name, answer.unwrap_or_default());
        }
        for (name, value) in hidden {
            match (value, scope.variables.as_object_mut()) {
                (Some(value), _) => scope.set(name, value),
                (None, variables) => drop(variables.and_then(|all| all.shift_remove(name))),
            }
        }
        Ok(())
    })
}

fn question(scope: &Scope, prompt: &Prompt) -> Result<Question> {
    let mut question = as_written(scope.templates, prompt)?;
    let text = |text: &Option<_>| text.as_ref().map(|text| scope.text(text)).transpose();
    question.message = text(&prompt.message)?.unwrap_or(question.message);
    question.help = text(&prompt.help)?;
    question.error = text(&prompt.error)?;
    question.default = default(scope, prompt)?;
    question.delimiters = None;
    question.choices.clear();
    for tree in &prompt.choices {
        let rendered = match scope.tree(&scope.templates.manifest.spelled(tree))? {
            Value::Array(items) => items,
            one => vec![one],
        };
        // A choice that renders empty is left out. One that is written empty is meant to be there.
        let is_blank = |choice: &Choice| choice.name.trim().is_empty();
        let may_be_blank = is_blank(&choice(tree.value.clone()));
        let choices = rendered.into_iter().map(choice);
        (question.choices).extend(choices.filter(|choice| may_be_blank || !is_blank(choice)));
    }
    if let Some(first) = prompt.choices.first()
        && prompt.choices_from.is_none()
        && question.choices.is_empty()
        && question.kind == Kind::Select
    {
        let message = format!("`{}` has no choices, as all render empty", question.name);
        return Err(Error::failed(message)
            .at(scope.templates.manifest.place(&first.span))
            .hint("give the question a `when`, so that it is skipped in this case"));
    }
    if let Some(text) = &prompt.choices_from {
        let (glob, matches) = scope.matches(text)?;
        for name in matches.iter().filter_map(|path| path.file_name()) {
            let choice = Choice::plain(name.to_string_lossy());
            if !question.choices.contains(&choice) {
                question.choices.push(choice);
            }
        }
        if question.choices.is_empty() && question.kind == Kind::Select {
            let error = Error::failed(format!(
                "`{}` has no choices, as nothing matches `{glob}`",
                question.name
            ));
            return Err(scope.blame(
                error.hint(format!("the glob starts at {}", scope.base.slashed())),
                text,
            ));
        }
    }
    Ok(question)
}

fn default(scope: &Scope, prompt: &Prompt) -> Result<Option<Value>> {
    let default = prompt.default.as_ref();
    (default.map(|tree| scope.tree(&scope.templates.manifest.spelled(tree)))).transpose()
}

/// The question with its tags still in it.
pub fn as_written(templates: &Templates, prompt: &Prompt) -> Result<Question> {
    let text = |text: &Option<super::manifest::Text>| text.as_ref().map(|text| text.value.clone());
    let pattern = prompt.pattern.as_ref().map(|pattern| {
        regex::Regex::new(&pattern.value).map_err(|error| {
            let reason = error.to_string();
            let reason = reason
                .lines()
                .last()
                .unwrap_or_default()
                .trim_start_matches("error: ");
            Error::failed(format!("invalid regular expression: {reason}"))
                .at(templates.manifest.place(&pattern.span))
        })
    });
    Ok(Question {
        message: text(&prompt.message).unwrap_or_else(|| prompt.name.value.clone()),
        help: text(&prompt.help),
        default: prompt
            .default
            .as_ref()
            .map(|tree| templates.manifest.spelled(tree).value),
        choices: prompt
            .choices
            .iter()
            .map(|tree| choice(tree.value.clone()))
            .collect(),
        required: prompt.required.unwrap_or(prompt.default.is_none()),
        pattern: pattern.transpose()?,
        min: prompt.min,
        max: prompt.max,
        error: text(&prompt.error),
        condition: text(&prompt.when),
        questions: (prompt.prompts.iter())
            .map(|inner| as_written(templates, inner))
            .collect::<Result<_>>()?,
        delimiters: Some(
            templates
                .manifest
                .delimiters
                .clone()
                .unwrap_or(["{{", "}}"].map(String::from)),
        ),
        ..Question::new(&prompt.name.value, prompt.kind())
    })
}

fn choice(written: Value) -> Choice {
    let name = written
        .get("name")
        .or(written.get("value"))
        .unwrap_or(&written);
    Choice {
        name: handlebars::display(name),
        value: written.get("value").unwrap_or(name).clone(),
    }
}
