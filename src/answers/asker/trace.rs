//! What the questions of a twin came to, and which answers differ between the twins.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

/// A question's name, and how often it was answered before: groups and used patterns repeat names.
pub(super) type Turn = (String, usize);

/// What the questions of one twin came to.
#[derive(Default)]
pub struct Trace {
    pub(super) answers: HashMap<Turn, Traced>,
    /// Each answer that is no secret by itself, as text.
    pub text: String,
    /// The question that the user has yet to answer, and its default.
    pub pending: Option<(String, Option<Value>)>,
    /// The questions whose answers were invalid or missing.
    pub refused: HashSet<String>,
}

pub(super) struct Traced {
    pub answer: Value,
    pub is_default: bool,
    pub is_inherited: bool,
    pub is_group: bool,
}

/// The answers that would differ if the secrets were others.
#[derive(Default)]
pub struct Derived {
    pub(super) turns: HashSet<Turn>,
    /// Of the question that the user has yet to answer.
    pub(super) next_default: bool,
}

impl Trace {
    pub fn count(&self) -> usize {
        self.answers.len()
    }

    /// `others` are those of the twins with other secrets.
    pub fn derived(&self, others: &[&Self]) -> Derived {
        let is_derived = |(turn, ours): &(&Turn, &Traced)| {
            // What the user gave is in no doubt, though a twin never came to it.
            let is_doubtful = ours.is_default || ours.is_inherited;
            let differs = |other: &&Self| match other.answers.get(turn) {
                // A group's own questions tell which parts of it are derived.
                Some(theirs) => theirs.answer != ours.answer && (is_doubtful || !ours.is_group),
                None => is_doubtful,
            };
            others.iter().any(differs) || (others.is_empty() && is_doubtful)
        };
        let derived = self.answers.iter().filter(is_derived);
        Derived {
            turns: derived.map(|(turn, _)| turn.clone()).collect(),
            next_default: self.pending.is_none()
                || others.is_empty()
                || others.iter().any(|other| other.pending != self.pending),
        }
    }
}
