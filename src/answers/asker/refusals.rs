//! Checks an answer, and reports those that are invalid or missing.

use serde_json::Value;

use super::Asker;
use crate::answers::names::flag;
use crate::answers::{Kind, Question, Validate, parse};
use crate::error::{Error, Result};

impl Asker {
    /// Leaves it to `end_batch`, but for a question of a group, which no flag can answer alone.
    pub(super) fn report_missing(&self, question: &Question) -> Result<()> {
        self.note_refusal(&question.name);
        if let Some((_, place)) = self.supplied_item() {
            let name = &question.name;
            return Err(Error::usage(format!("no answer for `{name}` in {place}"))
                .hint(format!("give every item a `{name}`")));
        }
        self.missing.borrow_mut().push(question.clone());
        Ok(())
    }

    /// Fails if answers are missing, naming all of them.
    pub fn end_batch(&self) -> Result<()> {
        if self.is_in_group() {
            return Ok(());
        }
        let missing = self.missing.take();
        if missing.is_empty() || self.is_rehearsal() {
            self.note_missing(&missing);
            return Ok(());
        }
        let names: Vec<String> = missing.iter().map(|q| format!("`{}`", q.name)).collect();
        let usage: Vec<String> = missing.iter().map(|q| self.usage(q)).collect();
        let file = &self.shared.supplied.file;
        let within = file.item.map(|_| format!(" in {}", file.describe()));
        Err(Error::usage(format!(
            "no answer for {}{}, and no terminal to ask on",
            names.join(", "),
            within.unwrap_or_default()
        ))
        .hint(format!("pass {}", usage.join(" "))))
    }

    pub(super) fn accept(
        &self,
        question: &Question,
        raw: &Value,
        origin: &str,
        validate: Validate,
    ) -> Result<Value> {
        // In a rehearsal, this stands for an answer that is made of a missing one.
        if raw.is_null() && self.is_rehearsal() {
            return Ok(Value::Null);
        }
        let raw = &self.admit(question, raw)?;
        if !self.validates(&question.name) {
            let raw = self.chosen_in_twin(question, raw.clone());
            return Ok(parse::typed(question, &raw).unwrap_or(raw));
        }
        let complaint = match parse::parse(question, raw) {
            Ok(value) => match validate(&value)? {
                None => return Ok(value),
                Some(complaint) => complaint,
            },
            Err(complaint) => complaint,
        };
        let text = raw.as_str().map_or_else(|| raw.to_string(), str::to_owned);
        let shown = Some(text.as_str()).filter(|_| !question.is_secret());
        Err(self.invalid(question, shown, origin, &complaint))
    }

    pub(super) fn invalid(
        &self,
        question: &Question,
        answer: Option<&str>,
        origin: &str,
        complaint: &str,
    ) -> Error {
        self.note_refusal(&question.name);
        let shown = answer.map(|text| format!(" `{text}`")).unwrap_or_default();
        let name = &question.name;
        let error = Error::usage(format!(
            "invalid answer{shown} for `{name}`{origin}: {complaint}"
        ));
        if self.is_in_group() {
            return error;
        }
        error.hint(format!(
            "pass another: --{} {}",
            flag(name),
            question.placeholder()
        ))
    }

    /// How to answer `question` on the command line.
    fn usage(&self, question: &Question) -> String {
        let flag = flag(&question.name);
        if self.shared.supplied.options.contains(&flag) {
            format!("{flag}={}", question.placeholder())
        } else if question.kind == Kind::Confirm {
            format!("--{flag}|--no-{flag}")
        } else {
            format!("--{flag} {}", question.placeholder())
        }
    }
}
