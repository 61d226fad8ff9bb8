//! Looks for an answer in each place, the strongest first.

use serde_json::Value;

use super::Asker;
use crate::answers::names::lookup;
use crate::answers::{Kind, Question, Supplied, parse};
use crate::error::Result;
use crate::os::Slashed;

pub enum Found {
    Answer(Value),
    /// The user is asked, and offered this default.
    AtTerminal(Option<Value>),
    Nothing {
        is_required: bool,
    },
}

/// Checks an answer as it was written. The text names its place, as the end of a sentence.
type Accept<'a> = &'a mut dyn FnMut(&Value, &str) -> Result<Value>;

impl Asker {
    pub(super) fn find(&self, question: &Question, accept: Accept) -> Result<Found> {
        let (supplied, interactive) = (&self.shared.supplied, self.shared.interactive);
        if let Some((raw, origin)) = self.supplied(question, true) {
            return accept(&raw, &origin).map(Found::Answer);
        }
        let recorded = self.recorded(question);
        if let Some((raw, origin)) = &recorded {
            // At a terminal, an answer that the pattern no longer takes is asked for again.
            match accept(raw, origin) {
                Ok(_) if interactive && supplied.asks_again => {}
                Err(error) if interactive => self.shared.console.warn(&error),
                answer => return answer.map(Found::Answer),
            }
        }
        let default = recorded.or_else(|| self.default(question));
        let left_empty = !self.is_in_group() && supplied.file.has_empty_cell(question);
        let is_required = question.required && !(left_empty && question.guessed);
        let takes_default = (supplied.yes || left_empty) && (default.is_some() || !is_required);
        if !takes_default && self.supplied_item().is_none() {
            self.note_open_question();
        }
        if interactive && !takes_default && self.supplied_item().is_none() {
            let configured = default.and_then(|(raw, _)| parse::typed(question, &raw).ok());
            let own = || parse::typed(question, question.default.as_ref()?).ok();
            return Ok(Found::AtTerminal(configured.or_else(own)));
        }
        match default {
            Some((raw, origin)) => accept(&raw, &origin).map(Found::Answer),
            None => Ok(Found::Nothing { is_required }),
        }
    }

    pub(super) fn recorded(&self, question: &Question) -> Option<(Value, String)> {
        let migrated = self.migrated.borrow();
        let recorded = migrated.as_ref().unwrap_or(&self.shared.supplied.recorded);
        let answer = recorded.get(&question.name)?;
        (!self.is_in_group()).then(|| (answer.clone(), " in the record".into()))
    }

    /// The raw answer from the strongest place that has one, and that place.
    pub(super) fn supplied(
        &self,
        question: &Question,
        takes_bare: bool,
    ) -> Option<(Value, String)> {
        let Supplied {
            file, environment, ..
        } = &self.shared.supplied;
        let name = &question.name;
        if self.is_in_group() {
            let (answers, place) = self.supplied_item()?;
            let (_, value) = lookup(&answers, name).filter(|(_, value)| !value.is_null())?;
            return Some((value.clone(), format!(" in {place}")));
        }
        if let Some((_, value)) = lookup(&self.inherited, name) {
            return Some((value.clone(), " from the pattern that uses this one".into()));
        }
        let mut arguments = self.arguments.borrow_mut();
        let mut answer = arguments.answer(question);
        if takes_bare && answer.is_none() && question.kind == Kind::Group {
            arguments.bind_bare_words(question);
            answer = arguments.answer(question);
        } else if takes_bare && answer.is_none() {
            answer = arguments.take_bare(false).map(Value::from);
        }
        let from_file = || {
            let value = file.answer(question)?;
            Some((value.clone(), format!(" in {}", file.describe())))
        };
        let from_environment = || {
            let (key, value) = lookup(environment, name)?;
            Some((
                value.clone(),
                format!(" in {}{key}", Supplied::ENVIRONMENT_PREFIX),
            ))
        };
        (answer.map(|answer| (answer, String::new())))
            .or_else(from_file)
            .or_else(from_environment)
    }

    pub(super) fn default(&self, question: &Question) -> Option<(Value, String)> {
        let configs = self.shared.supplied.defaults.iter();
        let mut configs = configs.filter(|_| !self.is_in_group());
        let configured = configs.find_map(|(file, defaults)| {
            let (_, value) = lookup(defaults, &question.name)?;
            Some((
                value.clone(),
                format!(" in [defaults] of {}", file.slashed()),
            ))
        });
        configured.or_else(|| Some((question.default.clone()?, " (its default)".into())))
    }
}
