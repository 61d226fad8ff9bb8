//! Asks a group's questions once for each item.

use serde_json::Value;

use super::Asker;
use super::places::Found;
use crate::answers::group::{self, Item};
use crate::answers::{Answers, Keys, Question, names, parse};
use crate::error::Result;

/// Asks the questions of one item, through the same asker.
type AskItem<'a> = &'a mut dyn FnMut() -> Result<()>;

impl Asker {
    /// Calls `ask_item` for each item. While it runs, every question is answered from that item.
    /// `None` if there is no answer and nobody to ask; `end_batch` then reports it.
    pub fn ask_group(&self, question: &Question, ask_item: AskItem) -> Result<Option<Value>> {
        self.declare(std::slice::from_ref(question))?;
        let question = &*self.without_stand_in(question);
        let mut accept =
            |raw: &Value, origin: &str| self.given_items(question, raw, origin, ask_item);
        let answer = match self.find(question, &mut accept)? {
            Found::Answer(answer) => answer,
            Found::AtTerminal(default) => {
                let answer = match default {
                    Some(default) if self.keeps_default(question, &default)? => {
                        self.given_items(question, &default, " (its default)", ask_item)?
                    }
                    _ => self.entered_items(question, ask_item)?,
                };
                self.remember_typed(question, &answer);
                answer
            }
            Found::Nothing { is_required } => {
                let is_needed = is_required || question.min.is_some_and(|min| min > 0.0);
                if is_needed && self.validates(&question.name) {
                    return self.report_missing(question).map(|()| None);
                }
                question.kind.empty()
            }
        };
        self.remember(question, &answer);
        Ok(Some(answer))
    }

    fn keeps_default(&self, question: &Question, default: &Value) -> Result<bool> {
        let ask = |shown: &_| group::keeps_default(shown, default).map(Value::from);
        Ok(self.at_terminal(question, Some(default), ask)? == true)
    }

    fn given_items(
        &self,
        question: &Question,
        raw: &Value,
        origin: &str,
        ask_item: AskItem,
    ) -> Result<Value> {
        let tables = match self.holds_only_text(question) {
            true => group::from_text(question, raw),
            false => Ok(raw.clone()),
        };
        let tables = tables
            .and_then(|items| Ok((group::tables(question, &items)?, items)))
            .and_then(|(tables, items)| parse::within_limits(question, items).map(|_| tables))
            .map_err(|complaint| self.invalid(question, None, origin, &complaint))?;
        let items = (1..).zip(tables).map(|(number, table)| Item {
            supplied: Some(table),
            place: format!("item {number} of `{}`{origin}", question.name),
            ..Item::default()
        });
        items.map(|item| self.answer_item(item, ask_item)).collect()
    }

    /// Whether the answer comes from a place that has no tables: an argument, the environment or a
    /// cell. Anywhere else, text in place of a table is a mistake.
    fn holds_only_text(&self, question: &Question) -> bool {
        let (supplied, name) = (&self.shared.supplied, &question.name);
        if self.is_in_group() || names::lookup(&self.inherited, name).is_some() {
            return false;
        }
        self.arguments.borrow().answer(question).is_some()
            || match supplied.file.answer(question) {
                Some(_) => supplied.file.is_row,
                None => names::lookup(&supplied.environment, name).is_some(),
            }
    }

    fn entered_items(&self, question: &Question, ask_item: AskItem) -> Result<Value> {
        let mut items = Vec::new();
        while self.at_terminal(question, None, |shown| {
            group::wants_more(shown, items.len()).map(Value::from)
        })? == true
        {
            if question.keys == Keys::Pat {
                let heading = format!("{}, item {}:", group::subject(question), items.len() + 1);
                self.shared.console.note(&heading);
            }
            items.push(self.answer_item(Item::default(), ask_item)?);
        }
        Ok(items.into())
    }

    fn answer_item(&self, item: Item, ask_item: AskItem) -> Result<Value> {
        self.shared.items.borrow_mut().push(item);
        let outcome = ask_item();
        let item = self.shared.items.borrow_mut().pop().unwrap_or_default();
        outcome.map(|()| item.answers.into())
    }

    pub fn is_in_group(&self) -> bool {
        !self.shared.items.borrow().is_empty()
    }

    /// The answers that were supplied for the current item, and its place.
    pub(super) fn supplied_item(&self) -> Option<(Answers, String)> {
        let items = self.shared.items.borrow();
        let item = items.last()?;
        Some((item.supplied.clone()?, item.place.clone()))
    }

    pub(super) fn add_to_item(&self, question: &Question, answer: &Value) {
        if let Some(item) = self.shared.items.borrow_mut().last_mut() {
            item.answers.insert(question.name.clone(), answer.clone());
        }
    }
}
