//! What a generator is given to work with.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::twins::Twins;
use super::uses::Uses;
use super::{Edit, EditKind, Input, Pattern, PatternSource, Receipt, Update};
use crate::answers::{Answers, Asker, Role, Supplied};
use crate::context::{Clock, Context, Seed};
use crate::error::{Error, Result};
use crate::plan::{Access, Plan, View};
use crate::resources::budget::Budget;
use crate::resources::limits;
use crate::script::Host;

/// Finds the patterns that others `use`.
pub trait Finder {
    fn find(&self, name: &str) -> Result<Pattern>;

    /// The pattern called `name` in one folder of patterns.
    fn find_in_source(&self, source: &Arc<PatternSource>, name: &str) -> Option<Pattern>;

    /// One that finds the same, and borrows nothing.
    fn detached(&self) -> Box<dyn Finder>;
}

pub struct Run<'a> {
    pub cx: &'a Context,
    pub view: View,
    pub asker: Rc<Asker>,
    pub clock: &'a Clock,
    pub seed: &'a Seed,
    /// Where the pattern's paths start.
    pub dest: PathBuf,
    /// Whether `dest` was chosen, by `--dest` or a step's `to`, and so beats the pattern's own idea.
    pub dest_given: bool,
    /// The name as it was typed, then every argument, pat's own options last.
    pub argv: Vec<String>,
    pub finder: &'a dyn Finder,
    pub receipt: &'a Receipt,
    /// The patterns that led here through `use`, outermost first.
    pub callers: Vec<Pattern>,
    pub uses: &'a Uses,
    pub update: Option<Update<'a>>,
}

/// A pattern that the user has chosen, and where it is to write.
pub struct Job<'a> {
    pub cx: &'a Context,
    pub pattern: &'a Pattern,
    pub finder: &'a dyn Finder,
    /// `--dest`, as a real path.
    pub dest: Option<PathBuf>,
    pub argv: Vec<String>,
    /// Set if it is rendered for `pat update`.
    pub update: Option<Update<'a>>,
}

impl Job<'_> {
    /// Where its paths start.
    pub fn start(&self) -> &Path {
        (self.dest.as_ref().or(self.pattern.source.start.as_ref())).unwrap_or(&self.cx.cwd)
    }

    /// The destination of its plan. A source that starts in a subfolder may also write above it.
    pub fn plan_dest(&self) -> PathBuf {
        let is_below = self.dest.is_none() && self.start().starts_with(&self.cx.cwd);
        if is_below { &self.cx.cwd } else { self.start() }.to_owned()
    }

    /// Adds one run of the pattern to `plan` and to `receipt`. The same answers, clock and seed give
    /// the same files.
    pub fn generate(
        &self,
        mut answers: Supplied,
        clock: &Clock,
        seed: &Seed,
        plan: &Rc<Plan>,
        receipt: &Receipt,
    ) -> Result<()> {
        receipt.depend_on(Input::Tree(self.pattern.path.clone()));
        self.pattern.format.adapt_answers(&mut answers.file.answers);
        (plan.view(self.pattern.source.access.clone())).check_authors(&self.pattern.path)?;
        let twins = Rc::new(Twins::new(self, &answers, clock, seed, plan)?);
        let for_asker = Rc::clone(&twins);
        let role = Role::Real(Box::new(move |given| for_asker.run(given)));
        let asker = Asker::with_role(self.cx, answers, role);
        let outcome = self.run(&asker, clock, seed, plan, receipt);
        outcome.map_err(|error| twins.vet(error))?;
        receipt.answers.replace(asker.resolved());
        receipt.typed.borrow_mut().push(asker.typed());
        receipt.secrecy.replace(twins.secrecy.take());
        Ok(())
    }

    pub(super) fn run(
        &self,
        asker: &Rc<Asker>,
        clock: &Clock,
        seed: &Seed,
        plan: &Rc<Plan>,
        receipt: &Receipt,
    ) -> Result<()> {
        plan.begin_run(self.start())?;
        let run = Run {
            cx: self.cx,
            view: plan.view(self.pattern.source.access.clone()),
            asker: Rc::clone(asker),
            clock,
            seed,
            dest: self.start().to_owned(),
            dest_given: self.dest.is_some(),
            argv: self.argv.clone(),
            finder: self.finder,
            receipt,
            callers: Vec::new(),
            uses: &Uses::default(),
            update: self.update,
        };
        Budget::new(limits::SCRIPT_TIME).apply(|| self.pattern.format.generate(self.pattern, &run))
    }
}

impl Run<'_> {
    /// Notes an edit for the run's record, and says whether to carry it out. A snapshot does not
    /// change the project's files, since the run has done that.
    pub(super) fn begin_edit(&self, path: &Path, kind: impl FnOnce() -> EditKind) -> bool {
        let is_past = self.view.is_outside_snapshot(path);
        if self.view.is_tracked() {
            let edit = Edit {
                path: crate::plan::normalize(path),
                kind: kind(),
            };
            match is_past {
                true => self.receipt.edits.borrow_mut().push(edit),
                false => {
                    let before = self.view.current_text(path).map(|text| (edit, text));
                    self.receipt.before_edits.borrow_mut().extend(before);
                }
            }
        }
        !is_past
    }

    /// Runs `work` for one item of a list, so that its files are not taken for another item's.
    pub(super) fn for_item<T>(&self, item: String, work: impl FnOnce() -> T) -> T {
        self.receipt.current_items.borrow_mut().push(item);
        let outcome = work();
        self.receipt.current_items.borrow_mut().pop();
        outcome
    }

    /// What a script of this run can reach, with `cwd` as its current folder.
    pub(super) fn host(&self, cwd: &Path) -> Host {
        Host {
            cx: self.cx.clone(),
            view: self.view.clone(),
            asker: Some(self.asker.clone()),
            cwd: cwd.to_owned(),
            argv: self.argv.clone(),
            listing_time: limits::LISTING_TIME,
            shim: None,
        }
    }

    /// Like [`Self::host`], for a script that runs in the destination, which need not exist yet.
    pub(super) fn host_in_dest(&self) -> Result<Host> {
        self.view.mkdir(&self.dest)?;
        Ok(self.host(&self.dest))
    }

    /// The same run, with these words to answer its questions.
    pub(super) fn with_arguments(&self, arguments: &[String]) -> Self {
        Self {
            view: self.view.clone(),
            asker: self.asker.with_arguments(arguments),
            dest: self.dest.clone(),
            argv: self.argv.clone(),
            callers: self.callers.clone(),
            ..*self
        }
    }

    /// The run of `inner` as a part of `outer`, in the same plan. `base` is where `outer` writes.
    pub(super) fn nested(
        &self,
        (outer, base): (&Pattern, &Path),
        inner: &Pattern,
        to: Option<PathBuf>,
        answers: Answers,
    ) -> Result<Self> {
        let callers = [self.callers.as_slice(), std::slice::from_ref(outer)].concat();
        inner.refuse_cycle(&callers)?;
        self.receipt.used.borrow_mut().push(inner.clone());
        if callers.len() > limits::NESTING {
            let limit = limits::NESTING;
            return Err(Error::failed(format!(
                "`use` is nested deeper than the limit of {limit}"
            )));
        }
        if self.uses.count.replace(self.uses.count.get() + 1) >= limits::USES {
            let message = format!(
                "`use` runs more patterns than the limit of {}",
                limits::USES
            );
            return Err(Error::failed(message)
                .hint("look for patterns that each use the next several times"));
        }
        // The inner pattern is trusted only if both it and the outer one are.
        let access = match self.view.access() {
            distrusted if !distrusted.trusted => Access {
                source_root: inner.source.access.source_root.clone(),
                ..distrusted.clone()
            },
            _ => inner.source.access.clone(),
        };
        let dest_given = self.dest_given || to.is_some();
        let start = || inner.source.start.clone().filter(|_| !dest_given);
        let run = Run {
            view: self.view.with_access(access),
            asker: self.asker.nested(answers),
            dest: to.or_else(start).unwrap_or_else(|| base.to_owned()),
            dest_given,
            argv: vec![inner.name.clone()],
            callers,
            // The record says nothing of the inner pattern's version.
            update: self.update.map(|_| Update {
                from: None,
                foreign: None,
            }),
            ..*self
        };
        run.view.check_authors(&inner.path)?;
        self.receipt.depend_on(Input::Tree(inner.path.clone()));
        Ok(run)
    }
}
