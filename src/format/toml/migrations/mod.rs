//! A pattern's part in migrations. While an update renders it, `answers` carries the recorded
//! answers over, and this file notes what the update has to know. The update then calls `steps`.

mod answers;
mod check;
mod steps;

use std::rc::Rc;

use serde_json::Value;

use super::scope::Scope;
use crate::answers::Question;
use crate::format::{AnswerState, Asked, Migration, Pattern};
pub use answers::carry_over;
pub use check::check;
pub use steps::apply;

fn key(scope: &Scope) -> String {
    match scope.run.callers.is_empty() {
        true => Pattern::MAIN.to_owned(),
        false => scope.templates.pattern.key().to_owned(),
    }
}

/// Hands the migrations to the update, once `scope` has all its variables.
pub fn note_migrations(scope: &mut Scope) {
    let (run, templates) = (scope.run, scope.templates);
    if run.update.is_none() || templates.manifest.migrations.is_empty() {
        return;
    }
    // No twin sees a migration's steps, so nothing would mask what they derive from a secret.
    let resolved = run.asker.resolved();
    let variables = Rc::new(match resolved.secret.is_empty() {
        true => scope.variables.clone(),
        false => Value::Object(resolved.plain),
    });
    for written in &templates.manifest.migrations {
        let migration = Migration {
            pattern: templates.pattern.clone(),
            key: key(scope),
            name: written.name.value.clone(),
            answers: scope.due.remove(&written.name.value),
            base: scope.base.clone(),
            is_above: false,
            access: run.view.access().clone(),
            variables: Rc::clone(&variables),
        };
        run.receipt.migrations.borrow_mut().push(migration);
    }
}

/// Notes a question that was asked, with its answer if it has one.
pub fn note_answer(scope: &Scope, question: &Question, answer: Option<&Value>) {
    if scope.run.update.is_some() {
        let state = match answer.filter(|_| scope.run.asker.was_answered(question)) {
            None => AnswerState::Unanswered,
            Some(answer) if question.is_default(answer) => AnswerState::Default,
            Some(_) => AnswerState::Other,
        };
        note_question(scope, question, state);
    }
}

pub fn note_question(scope: &Scope, question: &Question, state: AnswerState) {
    if scope.run.update.is_some() && !scope.run.asker.is_in_group() && !question.is_secret() {
        scope.run.receipt.asked.borrow_mut().push(Asked {
            key: key(scope),
            name: question.name.clone(),
            kind: question.kind,
            state,
        });
    }
}
