//! The recorded answers, as the migrations of an update change them.

use serde_json::Value;

use super::Asker;
use crate::answers::{Answers, Question, parse};

impl Asker {
    /// Whether the run is an update that has yet to apply the migration `name` of `pattern`.
    pub fn is_due(&self, pattern: &str, name: &str) -> bool {
        let Some(behind) = &self.shared.supplied.behind else {
            return false;
        };
        match behind.migrations.get(pattern) {
            Some(names) => !names.iter().any(|it| it == name),
            None => !self.nested || !behind.lists_used,
        }
    }

    pub fn recorded_answers(&self) -> Answers {
        let migrated = self.migrated.borrow().clone();
        migrated.unwrap_or_else(|| self.shared.supplied.recorded.clone())
    }

    /// For this pattern and those that it uses.
    pub fn replace_recorded(&self, answers: Answers) {
        self.migrated.replace(Some(answers));
    }

    /// Whether `question` has got an answer that is more than a default which nobody saw.
    pub fn was_answered(&self, question: &Question) -> bool {
        self.is_given(question)
            || self.recorded(question).is_some()
            || self.shared.typed.borrow().contains_key(&question.name)
    }
}

impl Question {
    /// Whether `answer` is what the pattern has if nobody answers.
    pub fn is_default(&self, answer: &Value) -> bool {
        match &self.default {
            Some(default) => parse::typed(self, default).is_ok_and(|it| it == *answer),
            None => *answer == self.kind.empty(),
        }
    }
}
