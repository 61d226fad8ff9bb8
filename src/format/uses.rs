//! Applies a used pattern once for one destination and set of answers.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Finder, Pattern, PatternSource, Run};
use crate::answers::{Answers, alike};
use crate::error::{Kind, Result};
use crate::resources::limits;

/// What `use` has done in one run.
#[derive(Default)]
pub struct Uses {
    /// How many patterns it has started.
    pub(super) count: Cell<usize>,
    applied: RefCell<HashMap<Identity, Applied>>,
    read: RefCell<HashMap<Identity, Option<Vec<String>>>>,
    /// How many calls of [`Run::answers_read`] are under way.
    depth: Cell<usize>,
}

/// A pattern's path and name.
pub(super) type Identity = (PathBuf, String);

/// A folder, and whether it was chosen rather than left to the pattern.
type Destination = (PathBuf, bool);

#[derive(Default)]
struct Applied {
    /// Finding the answers that matter means reading every template, so it waits for a second use.
    latest: Vec<(Destination, Answers)>,
    earlier: HashSet<(Destination, String)>,
}

pub(super) fn identity(pattern: &Pattern) -> Identity {
    (pattern.path.clone(), pattern.name.clone())
}

/// The pattern that `use = name` means in a pattern of `source`.
pub(super) fn find(
    finder: &dyn Finder,
    source: &Arc<PatternSource>,
    name: &str,
) -> Result<Pattern> {
    match finder.find_in_source(source, name) {
        Some(sibling) => Ok(sibling),
        // The user did not type this name, so a wrong one is the pattern's fault.
        None => finder.find(name).map_err(|error| match error.kind {
            Kind::Usage => error.with_kind(Kind::Failed),
            _ => error,
        }),
    }
}

impl Run<'_> {
    /// For the run of a used pattern: like [`Self::once`], before any of its questions is asked.
    pub(super) fn unless_applied(
        &self,
        pattern: &Pattern,
        apply: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let inherited = self.asker.inherited().clone();
        self.once(pattern, (&self.dest, self.dest_given), inherited, apply)
    }

    /// Calls `apply` unless `pattern` has been applied there with the same answers. Answers that it
    /// inherits and never reads do not count.
    pub(super) fn once(
        &self,
        pattern: &Pattern,
        (dest, is_chosen): (&Path, bool),
        answers: Answers,
        apply: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let dest = (dest.to_owned(), is_chosen);
        if let Some(applied) = self.uses.applied.borrow_mut().get_mut(&identity(pattern)) {
            let read = self.answers_read(pattern);
            let key = |dest, answers: &Answers| (dest, fingerprint(answers, read.as_deref()));
            let latest = applied.latest.drain(..);
            applied
                .earlier
                .extend(latest.map(|(dest, answers)| key(dest, &answers)));
            if applied.earlier.contains(&key(dest.clone(), &answers)) {
                return Ok(());
            }
        }
        apply()?;
        let mut applied = self.uses.applied.borrow_mut();
        applied
            .entry(identity(pattern))
            .or_default()
            .latest
            .push((dest, answers));
        Ok(())
    }

    /// The names of the answers that `pattern` and those it uses can read. `None` if it may be any.
    pub(super) fn answers_read(&self, pattern: &Pattern) -> Option<Vec<String>> {
        let Uses { read, depth, .. } = self.uses;
        if let Some(known) = read.borrow().get(&identity(pattern)) {
            return known.clone();
        } else if depth.get() > limits::NESTING {
            return None;
        }
        // A cycle finds this.
        read.borrow_mut().insert(identity(pattern), None);
        depth.update(|depth| depth + 1);
        let names = pattern.format.answers_read(pattern, self);
        depth.update(|depth| depth - 1);
        read.borrow_mut().insert(identity(pattern), names.clone());
        names
    }
}

/// Equal for two sets of answers that agree in the names that are `read`.
fn fingerprint(answers: &Answers, read: Option<&[String]>) -> String {
    let is_read = |key: &str| {
        // The question `db.port` is also answered by a table `db`, and gives the variable `db.port`.
        let matches = |name: &String| {
            let outer = |name: &str| name.split('.').next().unwrap_or_default().to_owned();
            alike(name, key) || alike(&outer(name), &outer(key))
        };
        read.is_none_or(|names| names.iter().any(matches))
    };
    let sorted = BTreeMap::from_iter(answers.iter().filter(|(key, _)| is_read(key)));
    format!("{sorted:?}")
}
