//! The outline of a pattern together with all that it reaches through `use`.

use std::collections::HashMap;
use std::hash::Hash;

use indexmap::IndexSet;

use super::uses::{self, Identity};
use super::{Finder, Outline, Pattern, Run, Used};
use crate::answers::{Question, alike};
use crate::context::Context;
use crate::error::Result;
use crate::resources::limits;

/// Patterns that each use the next in two places would double the list at every step.
const MOST_FILES: usize = 10_000;
const LONGEST_CONDITION: usize = 200;

/// A used pattern that is missing or broken is left out: it says so when it runs or is checked.
pub fn full_outline(pattern: &Pattern, finder: &dyn Finder, cx: &Context) -> Result<Outline> {
    let known = HashMap::from([(uses::identity(pattern), None)]);
    Reach { finder, cx, known }.outline(pattern, 0)
}

impl Run<'_> {
    /// In a rehearsal, lets the outline of `pattern` stand in for going through it.
    pub(super) fn pass_over(&self, pattern: &Pattern) -> Result<()> {
        let outline = full_outline(pattern, self.finder, self.cx)?;
        self.asker.pass_over(&outline.questions);
        self.asker
            .expect([], outline.takes_other_answers || outline.is_partial);
        Ok(())
    }
}

struct Reach<'a> {
    finder: &'a dyn Finder,
    cx: &'a Context,
    /// `None` for a pattern that is broken, or whose outline is under way.
    known: HashMap<Identity, Option<Outline>>,
}

impl Reach<'_> {
    fn outline(&mut self, pattern: &Pattern, depth: usize) -> Result<Outline> {
        let mut outline = pattern.format.outline(pattern, self.cx)?;
        for used in outline.uses.clone() {
            match self.used(pattern, &used, depth + 1) {
                Some(inner) => include(&mut outline, &used, inner),
                None => outline.hides_questions = true,
            }
        }
        Ok(outline)
    }

    fn used(&mut self, outer: &Pattern, used: &Used, depth: usize) -> Option<Outline> {
        if used.is_computed || depth > limits::NESTING {
            return None;
        }
        let inner = uses::find(self.finder, &outer.source, &used.name).ok()?;
        let identity = uses::identity(&inner);
        if let Some(known) = self.known.get(&identity) {
            return known.clone();
        }
        self.known.insert(identity.clone(), None);
        let outline = self.outline(&inner, depth).ok();
        self.known.insert(identity, outline.clone());
        outline
    }
}

fn include(outline: &mut Outline, used: &Used, inner: Outline) {
    for question in inner.questions {
        if used.answers.iter().any(|name| alike(name, &question.name)) {
            continue;
        }
        let condition = match (&used.condition, question.condition) {
            (Some(outer), Some(inner)) => Some(format!("{outer} and {inner}")),
            (outer, inner) => inner.or_else(|| outer.clone()),
        };
        match (outline.questions.iter_mut()).find(|known| alike(&known.name, &question.name)) {
            Some(known) => known.condition = either(known.condition.take(), condition),
            None => outline.questions.push(Question {
                condition,
                ..question
            }),
        }
    }
    let to = used.to.as_deref().filter(|to| *to != ".");
    let files = inner
        .files
        .into_iter()
        .take(MOST_FILES)
        .map(|file| match to {
            Some(to) => format!("{}/{file}", to.trim_end_matches('/')),
            None => file,
        });
    add_new(&mut outline.files, files);
    add_new(&mut outline.commands, inner.commands);
    for used in inner.uses {
        if outline.uses.iter().all(|known| known.name != used.name) {
            outline.uses.push(used);
        }
    }
    outline.is_partial |= inner.is_partial;
    outline.takes_other_answers |= inner.takes_other_answers || inner.is_partial;
    outline.hides_questions |= inner.hides_questions;
}

/// When a question is asked that two patterns have. `None` is always.
fn either(one: Option<String>, other: Option<String>) -> Option<String> {
    let (one, other) = (one?, other?);
    let adds_nothing = one == other || one.len() + other.len() > LONGEST_CONDITION;
    Some(if adds_nothing {
        one
    } else {
        format!("{one} or {other}")
    })
}

fn add_new<T: Hash + Eq>(list: &mut Vec<T>, more: impl IntoIterator<Item = T>) {
    let all = IndexSet::<T>::from_iter(list.drain(..).chain(more));
    list.extend(all);
}
