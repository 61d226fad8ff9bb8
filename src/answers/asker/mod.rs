//! Finds the answer to each question, in the strongest place that has one.

mod groups;
mod leftovers;
mod migration;
mod places;
mod refusals;
mod rehearsal;
mod trace;
mod twins;

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexSet;
use serde_json::Value;

use super::arguments::{Arguments, Leftover};
use super::names::lookup;
use super::question::{Kind, Question};
use super::{Answers, Resolved, Search, Supplied, Validate, group, parse, terminal};
use crate::console::Console;
use crate::console::secrets::Secrets;
use crate::context::Context;
use crate::error::{Error, Result};
use places::Found;
pub use trace::{Derived, Trace};
use twins::Dependence;
pub use twins::{Given, Role};

/// Asks for one pattern: [`declare`](Self::declare) a batch of questions, [`ask`](Self::ask) or
/// [`skip`](Self::skip) each, then [`end_batch`](Self::end_batch).
#[derive(Clone)]
pub struct Asker {
    arguments: Rc<RefCell<Arguments>>,
    shared: Rc<Shared>,
    /// The answers of the pattern that uses this one.
    inherited: Answers,
    nested: bool,
    /// What migrations have made of the recorded answers.
    migrated: RefCell<Option<Answers>>,
    missing: RefCell<Vec<Question>>,
}

/// What a pattern has in common with those it uses.
struct Shared {
    supplied: Supplied,
    console: &'static dyn Console,
    secrets: Arc<Secrets>,
    role: Role,
    twins: RefCell<twins::State>,
    interactive: bool,
    declared: RefCell<IndexSet<String>>,
    /// The questions of patterns that may be used later.
    expected: RefCell<IndexSet<String>>,
    /// Whether one of those patterns may take any argument.
    expects_script: Cell<bool>,
    declares_secret: Cell<bool>,
    typed: RefCell<Answers>,
    resolved: RefCell<Resolved>,
    anything_goes: Cell<bool>,
    /// The items of groups that are being answered, the innermost last.
    items: RefCell<Vec<group::Item>>,
}

impl Asker {
    pub fn new(cx: &Context, supplied: Supplied) -> Rc<Self> {
        Self::with_role(cx, supplied, Role::Alone)
    }

    pub fn with_role(cx: &Context, supplied: Supplied, role: Role) -> Rc<Self> {
        Rc::new(Self {
            arguments: Rc::new(RefCell::new(Arguments::new(&supplied.arguments))),
            shared: Rc::new(Shared {
                expected: RefCell::new(supplied.recorded_secrets.iter().cloned().collect()),
                declares_secret: Cell::new(!supplied.recorded_secrets.is_empty()),
                supplied,
                console: cx.console,
                secrets: Arc::clone(&cx.secrets),
                twins: RefCell::new(twins::State::new(&role)),
                role,
                interactive: cx.interactive,
                declared: RefCell::default(),
                expects_script: Cell::new(false),
                typed: RefCell::default(),
                resolved: RefCell::default(),
                anything_goes: Cell::new(false),
                items: RefCell::default(),
            }),
            inherited: Answers::new(),
            nested: false,
            migrated: RefCell::default(),
            missing: RefCell::default(),
        })
    }

    /// The asker of a used pattern. `inherited` beats all else; the rest is found as usual.
    pub fn nested(&self, inherited: Answers) -> Rc<Self> {
        Rc::new(Self {
            inherited,
            nested: true,
            missing: RefCell::default(),
            ..self.clone()
        })
    }

    /// The same with other words for the command line, for a format that reads it in its own way.
    pub fn with_arguments(&self, arguments: &[String]) -> Rc<Self> {
        Rc::new(Self {
            arguments: Rc::new(RefCell::new(Arguments::new(arguments))),
            ..self.clone()
        })
    }

    /// Declares `questions` and counts bare words as plop does: the nth word belongs to the nth
    /// question, whether or not that one has a flag too, and `_` leaves it unanswered. Gives what
    /// the arguments say for each.
    pub fn bind_by_position(&self, questions: &[Question]) -> Result<Vec<Option<Value>>> {
        self.declare(questions)?;
        if !self.nested {
            self.arguments.borrow_mut().bind_by_position(questions);
        }
        let answer = |question: &Question| {
            let answer = self.arguments.borrow().answer(question);
            let answer = answer.filter(|_| !self.is_inherited(question));
            answer.map(|raw| self.admit(question, &raw)).transpose()
        };
        questions.iter().map(answer).collect()
    }

    fn is_inherited(&self, question: &Question) -> bool {
        lookup(&self.inherited, &question.name).is_some()
    }

    /// The pattern's own words on the command line. A used pattern has none.
    pub fn arguments(&self) -> &[String] {
        if self.nested {
            &[]
        } else {
            &self.shared.supplied.arguments
        }
    }

    pub fn inherited(&self) -> &Answers {
        &self.inherited
    }

    /// What the user typed at the terminal so far.
    pub fn typed(&self) -> Answers {
        self.shared.typed.borrow().clone()
    }

    /// The answers so far, from every place. With these a run can be repeated.
    pub fn resolved(&self) -> Resolved {
        self.shared.resolved.borrow().clone()
    }

    /// Every named answer that [`arguments`](Self::arguments) does not hold, for a format whose
    /// templates see answers that no question asked for.
    pub fn given(&self) -> Answers {
        let supplied = &self.shared.supplied;
        let environment = supplied.environment.iter();
        let mut given: Answers = environment
            .map(|(name, value)| (name.to_lowercase(), value.clone()))
            .collect();
        given.extend(supplied.file.answers.clone());
        if self.nested {
            for (_, leftover) in self.arguments.borrow().leftovers() {
                if let Leftover::Named { name, value } = leftover {
                    given.insert(name, value);
                }
            }
        }
        given.extend(self.inherited.clone());
        given
    }

    /// Lets arguments find their questions. Only the names and the kinds matter here.
    pub fn declare(&self, questions: &[Question]) -> Result<()> {
        if self.is_in_group() {
            return Ok(());
        }
        let names = questions.iter().map(|question| question.name.clone());
        self.shared.declared.borrow_mut().extend(names);
        if questions.iter().any(Question::is_secret) {
            self.shared.declares_secret.set(true);
        }
        self.arguments.borrow_mut().claim(questions)
    }

    /// `None` if there is no answer and nobody to ask; `end_batch` then reports it.
    pub fn ask(&self, question: &Question, validate: Validate) -> Result<Option<Value>> {
        self.ask_with_search(question, None, validate)
    }

    /// Like [`ask`](Self::ask), for a question whose choices may depend on what is typed.
    pub fn ask_with_search(
        &self,
        question: &Question,
        mut search: Option<Search>,
        validate: Validate,
    ) -> Result<Option<Value>> {
        self.declare(std::slice::from_ref(question))?;
        let question = &*self.without_stand_in(question);
        let mut accept = |raw: &Value, origin: &str| {
            let question = with_found_choices(question, raw, &mut search)?;
            self.accept(&question, raw, origin, validate)
        };
        let answer = match self.find(question, &mut accept)? {
            Found::Answer(answer) => answer,
            Found::AtTerminal(default) => {
                let (console, default) = (self.shared.console, default.as_ref());
                let ask = |shown: &_| terminal::ask(shown, default, search, validate, console);
                let answer = self.at_terminal(question, default, ask)?;
                self.remember_typed(question, &answer);
                answer
            }
            Found::Nothing { is_required } => {
                let empty = question.kind.empty();
                if self.validates(&question.name)
                    && (is_required
                        || parse::parse(question, &empty).is_err()
                        || validate(&empty)?.is_some())
                {
                    return self.report_missing(question).map(|()| None);
                }
                empty
            }
        };
        self.remember(question, &answer);
        Ok(Some(answer))
    }

    /// A secret question as an update asks it: neither a default nor an empty answer stands in.
    fn without_stand_in<'q>(&self, question: &'q Question) -> Cow<'q, Question> {
        match self.shared.supplied.needs_secrets && question.is_secret() {
            true => Cow::Owned(Question {
                default: None,
                required: question.required || !self.prompts(),
                ..question.clone()
            }),
            false => Cow::Borrowed(question),
        }
    }

    /// Keeps an answer for [`Self::resolved`]. Those that this asker finds are kept already.
    pub fn remember(&self, question: &Question, answer: &Value) {
        let dependence = self.note(question, answer);
        if dependence == Dependence::Default && !self.is_in_group() {
            // `--watch` would give it to the next round as the user's own.
            self.shared.typed.borrow_mut().shift_remove(&question.name);
        }
        if self.is_in_group() {
            return self.add_to_item(question, answer);
        } else if self.is_inherited(question) || dependence == Dependence::Default {
            return;
        }
        let Resolved { plain, secret } = &mut *self.shared.resolved.borrow_mut();
        let is_secret = question.is_secret() || dependence == Dependence::Given;
        let mut answer = answer.clone();
        if question.kind == Kind::Group {
            self.strip_derived(&mut answer);
            if let Some(typed) = self.shared.typed.borrow_mut().get_mut(&question.name) {
                typed.clone_from(&answer);
            }
        }
        let answers = if is_secret { secret } else { plain };
        answers.insert(question.name.clone(), answer);
    }

    fn remember_typed(&self, question: &Question, answer: &Value) {
        if !self.is_in_group() {
            let mut typed = self.shared.typed.borrow_mut();
            typed.insert(question.name.clone(), answer.clone());
        }
    }

    /// The answer to a question that is never put to the user, if one was given by name.
    pub fn offered(&self, question: &Question) -> Result<Option<Value>> {
        self.offered_if_valid(question, &mut |_| Ok(None))
    }

    /// Like [`Self::offered`], with the pattern's own check.
    pub fn offered_if_valid(
        &self,
        question: &Question,
        validate: Validate,
    ) -> Result<Option<Value>> {
        let given = (self.supplied(question, false)).or_else(|| self.recorded(question));
        let is_given = given.is_some();
        let Some((raw, origin)) = given.or_else(|| self.default(question)) else {
            return Ok(None);
        };
        let answer = self.accept(question, &raw, &origin, validate)?;
        if is_given {
            self.remember(question, &answer);
        } else {
            self.note(question, &answer);
        }
        Ok(Some(answer))
    }

    /// Whether [`Self::ask`] would find an answer, with no need for a default or the terminal.
    pub fn has_answer(&self, question: &Question) -> bool {
        let leftovers = self.arguments.borrow().leftovers();
        leftovers.iter().any(|(_, it)| matches!(it, Leftover::Bare))
            || self.is_given(question)
            || self.recorded(question).is_some()
    }

    /// Whether this run was given an answer by the question's name. A recorded one does not count.
    pub fn is_given(&self, question: &Question) -> bool {
        self.supplied(question, false).is_some()
    }

    /// Whether a question without an answer is put to the user even if it has a default.
    pub fn prompts(&self) -> bool {
        self.shared.interactive && !self.shared.supplied.yes
    }

    /// Passes over a question whose condition is false. Gives its default, else an empty answer.
    pub fn skip(&self, question: &Question) -> Value {
        let is_own = !self.nested && !self.is_in_group();
        if is_own && self.arguments.borrow().answer(question).is_some() {
            self.shared.console.warn(&Error::usage(format!(
                "the answer for `{}` is not used, as the other answers skip that question",
                question.name
            )));
        }
        let answer = (self.default(question))
            .and_then(|(raw, _)| parse::typed(question, &raw).ok())
            .unwrap_or_else(|| question.kind.empty());
        self.note(question, &answer);
        self.add_to_item(question, &answer);
        answer
    }
}

/// `question` with what its search finds for an answer that is none of its first choices.
fn with_found_choices(
    question: &Question,
    raw: &Value,
    search: &mut Option<Search>,
) -> Result<Question> {
    let mut question = question.clone();
    if let Some(search) = search
        .as_mut()
        .filter(|_| parse::typed(&question, raw).is_err())
    {
        let words = match question.kind {
            Kind::Multiselect => parse::items(&question, raw),
            _ => vec![raw.clone()],
        };
        for word in words {
            let found = search(&question.as_text(&word))?;
            let new = Vec::from_iter(
                found
                    .into_iter()
                    .filter(|it| !question.choices.contains(it)),
            );
            question.choices.extend(new);
        }
    }
    Ok(question)
}
