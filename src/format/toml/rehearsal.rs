//! Goes through the questions that `use` will reach, before the first step runs.
//!
//! So all missing answers are named together, and a mistyped flag or a cycle runs no command.

use std::sync::Arc;

use serde_json::Value;

use super::manifest::step::Use;
use super::manifest::{Action, Manifest, Prompt, Step};
use super::scope::Scope;
use super::templates::Templates;
use super::{ask, steps, survey, use_step};
use crate::console::Silent;
use crate::context::Context;
use crate::error::{Error, Kind, Result};
use crate::format::uses::Uses;
use crate::format::{Pattern, Receipt, Run};
use crate::plan::Plan;

/// Fails if the patterns that `scope` is about to use are sure to refuse the run's answers.
pub fn look_ahead(scope: &Scope) -> Result<()> {
    let (real, manifest) = (scope.run, &scope.templates.manifest);
    // The outermost pattern has looked already, but knew nothing of what was typed since.
    let is_news =
        real.callers.is_empty() || real.asker.has_missing() || real.asker.has_unknown_names();
    if !manifest.has_uses() || !is_news || real.asker.is_rehearsal() {
        return Ok(());
    }
    let cx = &Context {
        console: &Silent,
        interactive: false,
        secrets: Arc::default(),
        ..real.cx.clone()
    };
    let run = &Run {
        cx,
        view: Plan::read_only(cx).view(real.view.access().clone()),
        asker: real.asker.rehearsal(cx),
        dest: real.dest.clone(),
        argv: real.argv.clone(),
        receipt: &Receipt::default(),
        callers: real.callers.clone(),
        uses: &Uses::default(),
        ..*real
    };
    // Templates of its own, so that it draws none of the run's random values.
    let templates = Templates::new(
        scope.templates.pattern,
        manifest.clone(),
        cx,
        &run.view,
        None,
    )?;
    let mut copy = Scope::new(&templates, run);
    copy.variables = scope.variables.clone();
    copy.answers = scope.answers.clone();
    follow(&mut copy)?;
    real.asker.conclude(&run.asker)
}

/// Asks what a run of `pattern` would, and goes on to the patterns that it uses.
pub fn rehearse(pattern: &Pattern, run: &Run) -> Result<()> {
    let templates = Templates::load(pattern, run.cx, &run.view, None)?;
    if reads_the_project(&templates.manifest) {
        return run.pass_over(pattern);
    }
    let mut scope = Scope::new(&templates, run);
    ask::everything(&mut scope)?;
    for (name, value) in &templates.manifest.values {
        match scope.tree(value) {
            Ok(value) => scope.set(name, value),
            Err(_) => run.asker.note_failure(None),
        }
    }
    let (base, answers) = (scope.base.clone(), scope.answers.clone());
    run.once(pattern, (&base, true), answers, || follow(&mut scope))
}

/// Whether its questions may depend on files, which earlier steps have yet to write.
fn reads_the_project(manifest: &Manifest) -> bool {
    let mut prompts = manifest.prompts.iter().flat_map(Prompt::with_inner);
    !manifest.data.is_empty() || prompts.any(|prompt| prompt.choices_from.is_some())
}

fn follow(scope: &mut Scope) -> Result<()> {
    let (templates, asker) = (scope.templates, &scope.run.asker);
    if survey::hides_questions(templates) {
        asker.pass_over(&[]);
    }
    for step in &templates.manifest.steps {
        let outcome = match &step.action {
            Action::Use(action) => steps::repeat(scope, step, &|scope| visit(scope, step, action)),
            // The pattern's own refusal goes before what later steps lack.
            Action::Fail(_) => steps::run(scope, step),
            _ => continue,
        };
        match outcome {
            Err(error) if error.kind == Kind::Interrupted => return Err(error),
            Err(_) => asker.note_failure(None),
            Ok(()) => {}
        }
    }
    Ok(())
}

fn visit(scope: &Scope, step: &Step, action: &Use) -> Result<()> {
    let Some((inner, to)) = use_step::target(scope, action)? else {
        return Ok(());
    };
    let asker = &scope.run.asker;
    let refuse = |error: &Error| {
        asker.note_failure(Some(step.blame(error.clone(), &scope.templates.manifest)));
    };
    let answers = use_step::answers(scope, action, |_| {
        asker.note_failure(None);
        Ok(Value::Null)
    })?;
    let outer = (scope.templates.pattern, &*scope.base);
    let run = scope
        .run
        .nested(outer, &inner, to, answers)
        .inspect_err(refuse)?;
    let outcome = run.unless_applied(&inner, || inner.format.rehearse(&inner, &run));
    outcome.inspect_err(|error| {
        if error.kind == Kind::Usage {
            refuse(error);
        }
    })
}
