//! The asker's part in finding what depends on a secret. In the real run it starts the twins, and
//! in a twin it swaps the secrets and repeats what the user typed.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::Asker;
use super::rehearsal::Rehearsal;
use super::trace::{Derived, Trace, Traced};
use crate::answers::{Kind, Question, Substitute, parse};
use crate::error::{Error, Result};

/// What the twins have to know of the real run so far.
#[derive(Clone, Default)]
pub struct Given {
    typed: Vec<Typed>,
    /// Each password that a script took from its arguments, with the name of its question.
    pub unasked: Vec<(String, String)>,
}

/// An answer from the terminal.
#[derive(Clone)]
struct Typed {
    name: String,
    /// `None` if the user took the default, which may be another in a twin.
    answer: Option<Value>,
}

/// Runs the twins as far as the answers so far take them.
pub type RunTwins = Box<dyn Fn(&Given) -> Result<Derived>>;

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
    /// Goes ahead of a run, and asks nobody.
    Rehearsal(Box<Rehearsal>),
    Real(RunTwins),
    Twin {
        substitute: Substitute,
        given: Given,
        /// The question at which the first twin had to stop.
        stops_at: Option<String>,
        /// The questions whose answers were refused there.
        refused: HashSet<String>,
    },
}

#[derive(Default)]
pub(super) struct State {
    turns: HashMap<String, usize>,
    /// In the real run, all so far. In a twin, what it has not repeated yet.
    given: Given,
    /// The text of each secret so far.
    secrets: HashSet<String>,
    /// Whether the latest twins had all that has been given.
    is_foreseen: bool,
    derived: Derived,
    /// Each derived answer so far.
    withheld: Vec<(String, Value)>,
    trace: Trace,
}

impl State {
    pub fn new(role: &Role) -> Self {
        let given = match role {
            Role::Alone | Role::Rehearsal(_) | Role::Real(_) => Given::default(),
            Role::Twin { given, .. } => given.clone(),
        };
        Self {
            given,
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

    /// Whether the answer to the question `name` is checked. The pattern would likely refuse other
    /// secrets, so those twins check nothing, but for one that repeats the real run's complaints.
    pub fn validates(&self, name: &str) -> bool {
        match &self.shared.role {
            Role::Twin {
                substitute: Substitute::SameShape,
                refused,
                ..
            } => refused.contains(name),
            _ => self.substitute() != Some(Substitute::OtherShape),
        }
    }

    pub fn note_refusal(&self, name: &str) {
        let trace = &mut self.shared.twins.borrow_mut().trace;
        trace.refused.insert(name.to_owned());
    }

    /// Takes note of passwords that a script has from its arguments, so that it asks for none.
    pub fn keep_unasked(&self, mut passwords: Vec<(String, String)>) -> Result<()> {
        {
            let state = &mut *self.shared.twins.borrow_mut();
            passwords.retain(|(_, text)| !text.is_empty() && !state.secrets.contains(text));
            if passwords.is_empty() || self.substitute().is_some() {
                return Ok(());
            }
            for (_, text) in &passwords {
                self.shared.secrets.keep(text);
                state.secrets.insert(text.clone());
            }
            state.given.unasked.extend(passwords);
            state.is_foreseen = false;
        }
        self.run_twins()
    }

    pub fn take_trace(&self) -> Trace {
        std::mem::take(&mut self.shared.twins.borrow_mut().trace)
    }

    fn substitute(&self) -> Option<Substitute> {
        match self.shared.role {
            Role::Twin { substitute, .. } => Some(substitute),
            Role::Alone | Role::Rehearsal(_) | Role::Real(_) => None,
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
        self.shared.twins.borrow_mut().secrets.insert(text);
        self.run_twins().map(|()| raw.clone())
    }

    /// One set of twins serves for all secrets, until the user types an answer that they lacked.
    fn run_twins(&self) -> Result<()> {
        let state = &mut *self.shared.twins.borrow_mut();
        if let Role::Real(run) = &self.shared.role
            && !state.secrets.is_empty()
            && !state.is_foreseen
        {
            state.derived = run(&state.given)?;
            state.is_foreseen = true;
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
        {
            let state = &mut *self.shared.twins.borrow_mut();
            state.is_foreseen = false;
            state.given.typed.push(Typed {
                name: question.name.clone(),
                answer: Some(answer.clone()).filter(|answer| Some(answer) != default),
            });
        }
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
        let answer = match state
            .given
            .typed
            .iter()
            .position(|typed| typed.name == *name)
        {
            Some(at) => state.given.typed.remove(at).answer,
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
        let is_lost = !self.validates(&question.name)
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
        if state.secrets.is_empty() {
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
