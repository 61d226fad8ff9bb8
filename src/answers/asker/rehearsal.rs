//! Goes through questions ahead of a run, with a copy of its answers, to find what it will lack.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::{Asker, Role};
use crate::answers::arguments::Leftover;
use crate::answers::{Question, alike};
use crate::context::Context;
use crate::error::{Error, Kind, Result};

pub struct Rehearsal {
    has_terminal: bool,
    /// Whether the run will have the answers that this has had so far.
    is_certain: Cell<bool>,
    /// Whether it has met every question so far.
    is_complete: Cell<bool>,
    missing: RefCell<Vec<Question>>,
    /// Unanswered questions of the patterns that it could not go through.
    likely_missing: RefCell<Vec<Question>>,
    refusal: RefCell<Option<Error>>,
}

impl Asker {
    /// An asker that starts where this one is, and takes nothing from it. `cx` has no terminal.
    pub fn rehearsal(&self, cx: &Context) -> Rc<Self> {
        let (supplied, has_terminal) = (&self.shared.supplied, self.shared.interactive);
        let rehearsal = Rehearsal {
            has_terminal,
            // At a terminal, a recorded answer may be asked for again.
            is_certain: Cell::new(!has_terminal || supplied.recorded.is_empty()),
            is_complete: Cell::new(true),
            missing: RefCell::default(),
            likely_missing: RefCell::default(),
            refusal: RefCell::default(),
        };
        let asker = Self::with_role(cx, supplied.clone(), Role::Rehearsal(Box::new(rehearsal)));
        asker.arguments.replace(self.arguments.borrow().clone());
        asker
            .shared
            .declares_secret
            .set(self.shared.declares_secret.get());
        asker.migrated.replace(self.migrated.borrow().clone());
        asker.learn_names(self);
        asker.note_missing(&self.missing.borrow());
        asker
    }

    /// Takes over what `other`, its rehearsal, has found, and fails if the run is sure to.
    pub fn conclude(&self, other: &Self) -> Result<()> {
        self.learn_names(other);
        // A twin has to go on to where the secrets are used.
        let is_twin = matches!(self.shared.role, Role::Twin { .. });
        let Some(rehearsal) = other.as_rehearsal().filter(|_| !is_twin) else {
            return Ok(());
        };
        // No twin has seen the rehearsal's secrets, so nothing would mask what derives from them.
        let refusal = rehearsal.refusal.take();
        if let Some(error) =
            refusal.filter(|it| it.kind != Kind::Usage || !other.shared.declares_secret.get())
        {
            return Err(error);
        }
        let knows_all = rehearsal.is_certain.get() && rehearsal.is_complete.get();
        if knows_all && !self.nested && !self.has_missing() {
            other.refuse_leftovers()?;
        }
        let missing = rehearsal.missing.take();
        if !missing.is_empty() {
            self.missing.replace(missing);
            add_new(&self.missing, &rehearsal.likely_missing.borrow());
        }
        self.end_batch()
    }

    /// In a rehearsal, stands for a pattern that cannot be gone through and may ask `questions`.
    pub fn pass_over(&self, questions: &[Question]) {
        let Some(rehearsal) = self.as_rehearsal() else {
            return;
        };
        rehearsal.is_complete.set(false);
        let is_declared = self.declare(questions).is_ok();
        // There is no telling how many of the bare words it takes.
        let leftovers = self.arguments.borrow().leftovers();
        if !is_declared || leftovers.iter().any(|it| matches!(it.1, Leftover::Bare)) {
            rehearsal.is_certain.set(false);
        }
        let unanswered = questions.iter().filter(|it| {
            let is_needed = it.required && it.condition.is_none() && !it.is_option;
            is_needed && !self.has_answer(it) && self.default(it).is_none()
        });
        if rehearsal.is_certain.get() {
            add_new(
                &rehearsal.likely_missing,
                &Vec::from_iter(unanswered.cloned()),
            );
        }
    }

    /// In a rehearsal, notes that a part has failed. `refusal` is its error if the run would meet it too.
    pub fn note_failure(&self, refusal: Option<Error>) {
        let Some(rehearsal) = self.as_rehearsal() else {
            return;
        };
        rehearsal.is_complete.set(false);
        // What leans on a missing answer is bound to fail, and says nothing of the rest.
        if rehearsal.missing.borrow().is_empty() && rehearsal.is_certain.replace(false) {
            rehearsal.refusal.replace(refusal);
        }
    }

    pub fn is_rehearsal(&self) -> bool {
        self.as_rehearsal().is_some()
    }

    pub fn has_missing(&self) -> bool {
        !self.missing.borrow().is_empty()
    }

    pub(super) fn note_missing(&self, questions: &[Question]) {
        if let Some(rehearsal) = self.as_rehearsal().filter(|it| it.is_certain.get()) {
            add_new(&rehearsal.missing, questions);
        }
    }

    /// Notes a question that a run with a terminal puts to the user.
    pub(super) fn note_open_question(&self) {
        if let Some(rehearsal) = self.as_rehearsal().filter(|it| it.has_terminal) {
            rehearsal.is_certain.set(false);
        }
    }

    fn learn_names(&self, other: &Self) {
        self.expect(other.known_names(), other.shared.expects_script.get());
    }

    fn as_rehearsal(&self) -> Option<&Rehearsal> {
        match &self.shared.role {
            Role::Rehearsal(rehearsal) => Some(rehearsal),
            _ => None,
        }
    }
}

fn add_new(list: &RefCell<Vec<Question>>, questions: &[Question]) {
    let mut list = list.borrow_mut();
    for question in questions {
        if !list.iter().any(|known| alike(&known.name, &question.name)) {
            list.push(question.clone());
        }
    }
}
