//! The asker's part in finding what depends on a secret. In the real run it starts the twins, and
//! in a twin it swaps the secrets and repeats what the user typed.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::Asker;
use crate::answers::{Kind, Question, Substitute, parse};
use crate::error::{Error, Result};

/// An answer from the terminal.
#[derive(Clone)]
pub struct Typed {
    name: String,
    /// `None` if the user took the default, which may be another in a twin.
    answer: Option<Value>,
}

/// A question's name, and how often it was answered before: groups and used patterns repeat names.
type Turn = (String, usize);

/// Runs the twins as far as the answers so far take them.
pub type RunTwins = Box<dyn Fn(&[Typed]) -> Result<Derived>>;

/// What the questions of one twin came to.
#[derive(Default)]
pub struct Trace {
    answers: HashMap<Turn, Traced>,
    /// Each answer that is no secret by itself, as text.
    pub text: String,
    /// The question that the user has yet to answer, and its default.
    pub pending: Option<(String, Option<Value>)>,
}

struct Traced {
    answer: Value,
    is_default: bool,
    is_inherited: bool,
    is_group: bool,
}

/// The answers that would differ if the secrets were others.
#[derive(Default)]
pub struct Derived {
    turns: HashSet<Turn>,
    next_default: bool,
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

/// Whether an answer depends on a secret, and if so where it came from.
#[derive(PartialEq, Eq)]
pub(super) enum Dependence {
    None,
    Default,
    Given,
}

/// Whether an asker serves a run or one of its twins.
pub enum Role {
    /// For pat's own questions, which belong to no run.
    Alone,
    Real(RunTwins),
    Twin {
        substitute: Substitute,
        typed: Vec<Typed>,
        /// The question at which the first twin had to stop.
        stops_at: Option<String>,
    },
}

#[derive(Default)]
pub(super) struct State {
    turns: HashMap<String, usize>,
    /// In the real run, all so far. In a twin, what it has not repeated yet.
    typed: Vec<Typed>,
    has_secret: bool,
    /// How many typed answers the latest twins had.
    twins_had: Option<usize>,
    derived: Derived,
    /// Each derived answer so far.
    withheld: Vec<(String, Value)>,
    trace: Trace,
}

impl State {
    pub fn new(role: &Role) -> Self {
        let typed = match role {
            Role::Alone | Role::Real(_) => Vec::new(),
            Role::Twin { typed, .. } => typed.clone(),
        };
        Self {
            typed,
            ..Self::default()
        }
    }
}

impl Asker {
    /// Whether the latest answer to the question `name` depends on a secret.
    pub fn is_derived(&self, name: &str) -> bool {
        let state = self.shared.twins.borrow();
        let latest = |count: &usize| (name.to_owned(), count - 1);
        (state.turns.get(name).map(latest)).is_some_and(|turn| state.derived.turns.contains(&turn))
    }

    /// False in the twin whose secrets the pattern would most likely refuse.
    pub fn validates(&self) -> bool {
        self.substitute() != Some(Substitute::OtherShape)
    }

    pub fn take_trace(&self) -> Trace {
        std::mem::take(&mut self.shared.twins.borrow_mut().trace)
    }

    fn substitute(&self) -> Option<Substitute> {
        match self.shared.role {
            Role::Twin { substitute, .. } => Some(substitute),
            Role::Alone | Role::Real(_) => None,
        }
    }

    /// Every answer passes through here before the pattern sees it.
    pub(super) fn admit(&self, question: &Question, raw: &Value) -> Result<Value> {
        let text = question.as_text(raw);
        if !question.is_secret() || question.kind == Kind::Group || text.is_empty() {
            return Ok(raw.clone());
        }
        if let Some(substitute) = self.substitute() {
            return Ok(substitute.answer(question, raw));
        }
        // As text, yes and no would be masked wherever they stand.
        if question.kind != Kind::Confirm {
            self.shared.secrets.keep(&text);
        }
        self.shared.twins.borrow_mut().has_secret = true;
        self.run_twins().map(|()| raw.clone())
    }

    /// One set of twins serves for all secrets, until the user types an answer that they lacked.
    fn run_twins(&self) -> Result<()> {
        let state = &mut *self.shared.twins.borrow_mut();
        if let Role::Real(run) = &self.shared.role
            && state.has_secret
            && state.twins_had != Some(state.typed.len())
        {
            state.derived = run(&state.typed)?;
            state.twins_had = Some(state.typed.len());
        }
        Ok(())
    }

    /// Calls `ask` with the question as it may be shown. A twin repeats the user's answer instead.
    pub(super) fn at_terminal(
        &self,
        question: &Question,
        default: Option<&Value>,
        ask: impl FnOnce(&Question) -> Result<Value>,
    ) -> Result<Value> {
        if let Role::Twin { stops_at, .. } = &self.shared.role {
            let answer = self.repeat(question, default, stops_at.as_deref())?;
            return self.admit(question, &answer);
        }
        let answer = ask(&self.masked(question))?;
        self.shared.twins.borrow_mut().typed.push(Typed {
            name: question.name.clone(),
            answer: Some(answer.clone()).filter(|answer| Some(answer) != default),
        });
        let answer = self.admit(question, &answer)?;
        self.run_twins().map(|()| answer)
    }

    fn repeat(
        &self,
        question: &Question,
        default: Option<&Value>,
        stops_at: Option<&str>,
    ) -> Result<Value> {
        let choices = question.choices.iter();
        let texts = [&question.message].into_iter().chain(&question.help);
        for text in texts
            .cloned()
            .chain(choices.flat_map(|it| [it.name.clone(), it.word()]))
        {
            self.shared.console.say(&text);
        }
        let (state, name) = (&mut *self.shared.twins.borrow_mut(), &question.name);
        let answer = match state.typed.iter().position(|typed| typed.name == *name) {
            Some(at) => state.typed.remove(at).answer,
            None if self.substitute() == Some(Substitute::Same) || stops_at == Some(name) => {
                state.trace.pending = Some((name.clone(), default.cloned()));
                return Err(Error::usage("the user has yet to answer"));
            }
            // Only another secret leads to this question.
            None => None,
        };
        let answer = answer.or(default.cloned());
        let answer = answer.unwrap_or_else(|| question.kind.empty());
        Ok(self.chosen_in_twin(question, answer))
    }

    /// The choices themselves may depend on a secret, and then so does the answer.
    pub(super) fn chosen_in_twin(&self, question: &Question, raw: Value) -> Value {
        let is_lost = !self.validates()
            && question.kind == Kind::Select
            && !question.is_secret()
            && parse::typed(question, &raw).is_err();
        match question.choices.first() {
            Some(first) if is_lost => first.value.clone(),
            _ => raw,
        }
    }

    fn masked(&self, question: &Question) -> Question {
        let mask = |text: &String| self.shared.secrets.mask_output(text);
        let mut shown = question.clone();
        let state = self.shared.twins.borrow();
        if !state.has_secret {
            return shown;
        }
        shown.hides_default = state.derived.next_default;
        shown.message = mask(&question.message);
        shown.help = question.help.as_ref().map(mask);
        if !matches!(question.kind, Kind::Select | Kind::Multiselect) {
            // A suggestion is shown as it would be typed.
            shown.choices.retain(|it| mask(&it.word()) == it.word());
        }
        for choice in &mut shown.choices {
            choice.name = mask(&choice.name);
        }
        shown
    }

    /// Counts an answer, so that it can be matched with those of the twins.
    pub(super) fn note(&self, question: &Question, answer: &Value) -> Dependence {
        let (state, name) = (&mut *self.shared.twins.borrow_mut(), &question.name);
        let count = state.turns.entry(name.clone()).or_default();
        let turn = (name.clone(), std::mem::replace(count, *count + 1));
        let is_default = || {
            let default = question.default.as_ref();
            default.is_some_and(|raw| parse::typed(question, raw).as_ref() == Ok(answer))
        };
        if self.substitute().is_some() && !question.is_secret() {
            state.trace.text += &format!("{}\n", question.as_text(answer));
            let traced = Traced {
                answer: answer.clone(),
                is_default: is_default(),
                is_inherited: self.is_inherited(question),
                is_group: question.kind == Kind::Group,
            };
            state.trace.answers.insert(turn, traced);
        } else if state.derived.turns.contains(&turn) {
            state.withheld.push((name.clone(), answer.clone()));
            return match is_default() {
                true => Dependence::Default,
                false => Dependence::Given,
            };
        }
        Dependence::None
    }

    /// Takes the derived answers out of a group's items. Their defaults bring them back.
    pub(super) fn strip_derived(&self, items: &mut Value) {
        let items = items.as_array_mut().into_iter().flatten();
        for item in items.filter_map(Value::as_object_mut) {
            item.retain(|name, answer| {
                let withheld = &self.shared.twins.borrow().withheld;
                !withheld.iter().any(|it| (&it.0, &it.1) == (name, &*answer))
            });
            item.values_mut().for_each(|it| self.strip_derived(it));
        }
    }
}
