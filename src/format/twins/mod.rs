//! Finds what depends on a secret, however a pattern has escaped, hashed or cut it.
//!
//! A generator never touches the disk, so it can be run again. As soon as a secret is answered,
//! the run waits for three silent dry runs, its twins. One has the same secrets, and so foresees
//! what the run will show. Two have others. What differs between them is secret.

mod compare;
mod transcript;

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::io::ErrorKind;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::{Edit, Finder, ForeignRecord, Job, Pattern, Receipt, Revision, Update};
use crate::answers::{Asker, Derived, Given, Role, Substitute, Supplied, Trace};
use crate::console::Console;
use crate::context::{Clock, Context, Seed};
use crate::error::{Error, Kind, Result};
use crate::plan::{Command, Node, Plan};
use transcript::Transcript;

/// How much of a file depends on a secret.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Secrecy {
    Public,
    Content,
    Path,
}

/// A run as it was before it started. It owns all of that, since a script holds on to the asker.
pub struct Twins {
    cx: Context,
    pattern: Pattern,
    finder: Box<dyn Finder>,
    dest: Option<PathBuf>,
    argv: Vec<String>,
    update: Option<(Option<Revision>, Option<ForeignRecord>)>,
    answers: Supplied,
    clock: Clock,
    seed: Seed,
    plan: Rc<Plan>,
    position: usize,
    /// For each path, once there is a secret.
    pub secrecy: RefCell<Option<HashMap<PathBuf, Secrecy>>>,
}

/// All that one twin would show or record.
struct Outcome {
    trace: Trace,
    /// What the pattern says, asks and runs.
    output: String,
    /// Notes and warnings.
    messages: String,
    /// Each with its place in the order, which stays the same if a secret changes the path.
    files: BTreeMap<PathBuf, (usize, Node)>,
    edits: Vec<Edit>,
    error: Option<Error>,
}

impl Twins {
    pub fn new(
        job: &Job,
        answers: &Supplied,
        clock: &Clock,
        seed: &Seed,
        plan: &Rc<Plan>,
    ) -> Result<Self> {
        Ok(Self {
            cx: job.cx.clone(),
            pattern: job.pattern.clone(),
            finder: job.finder.detached(),
            dest: job.dest.clone(),
            argv: job.argv.clone(),
            update: (job.update).map(|update| (update.from.cloned(), update.foreign.cloned())),
            answers: answers.clone(),
            clock: clock.clone(),
            seed: seed.clone(),
            plan: Rc::clone(plan),
            position: plan.position()?,
            secrecy: RefCell::default(),
        })
    }

    /// Runs the twins, and teaches the context's secrets what differs between them.
    pub fn run(&self, given: &Given) -> Result<Derived> {
        let same = self.run_one(Substitute::Same, given, &Trace::default())?;
        let mut others = Vec::new();
        for substitute in [Substitute::SameShape, Substitute::OtherShape] {
            others.push(self.run_one(substitute, given, &same.trace)?);
        }
        // A twin whose secret the pattern refused says nothing. If none is left, all is secret.
        others.retain(|other| other.came_as_far_as(&same));
        if self.may_outrun(&same) {
            self.cx.secrets.set_unforeseen(true);
        }
        let secrecy = compare::learn(&self.cx, &same, &others);
        self.secrecy.replace(Some(secrecy));
        let traces = Vec::from_iter(others.iter().map(|other| &other.trace));
        Ok(same.trace.derived(&traces))
    }

    /// `error` without its words, if they come from a part of the run that no twin has reached.
    pub fn vet(&self, error: Error) -> Error {
        let is_the_patterns = matches!(error.kind, Kind::Failed | Kind::CommandFailed);
        if !is_the_patterns || !self.cx.secrets.is_unforeseen(&error.message) {
            return error;
        }
        let bare = Error::new(
            error.kind,
            "the pattern failed, with words that may hold a secret",
        )
        .hint("to see them, run it with an empty password");
        error.place.iter().cloned().fold(bare, Error::at)
    }

    /// Whether the real run may go on where its twin stopped, as for want of a command's result.
    fn may_outrun(&self, twin: &Outcome) -> bool {
        let view = self.plan.view(self.pattern.source.access.clone());
        twin.error.as_ref().is_some_and(|error| {
            let ends_a_preview =
                error.kind == Kind::PreviewEnded || error.io == Some(ErrorKind::NotFound);
            let ends_this_run = self.plan.is_snapshot() || (view.is_dry_run() && ends_a_preview);
            twin.trace.pending.is_none() && !ends_this_run
        })
    }

    /// `first` is the trace of the twin with the real secrets.
    fn run_one(&self, substitute: Substitute, given: &Given, first: &Trace) -> Result<Outcome> {
        // A console has to live for ever. This one is a few words once it has been emptied.
        let transcript: &'static Transcript = Box::leak(Box::default());
        let cx = &Context {
            console: transcript,
            secrets: Arc::default(),
            ..self.cx.clone()
        };
        let (mut answers, mut argv) = (self.answers.clone(), self.argv.clone());
        for (name, text) in &given.unasked {
            substitute.swap_input(
                (name, text),
                &mut answers,
                argv.get_mut(1..).unwrap_or_default(),
            );
        }
        let job = Job {
            cx,
            pattern: &self.pattern,
            finder: &*self.finder,
            dest: self.dest.clone(),
            argv,
            update: self.update.as_ref().map(|(from, foreign)| Update {
                from: from.as_ref(),
                foreign: foreign.as_ref(),
            }),
        };
        let role = Role::Twin {
            substitute,
            given: given.clone(),
            stops_at: first.pending.as_ref().map(|(name, _)| name.clone()),
            refused: first.refused.clone(),
        };
        let asker = Asker::with_role(cx, answers, role);
        let (plan, receipt) = (self.plan.twin(cx, self.position)?, Receipt::default());
        let generated = job.run(&asker, &self.clock, &self.seed, &plan, &receipt);
        let (files, finished) = plan.finish_twin();
        let error = generated.and(finished).err();
        if let Some(error) = error.as_ref().filter(|it| it.kind == Kind::Interrupted) {
            return Err(error.clone());
        }
        receipt.say_all(cx);
        let commands = [
            receipt.commands_before_update,
            receipt.update_tasks,
            receipt.update_commands,
        ];
        for command in commands.into_iter().flat_map(RefCell::into_inner) {
            command.argv.iter().for_each(|word| transcript.say(word));
            transcript.say(&Command::line(&command.argv));
        }
        for message in receipt.update_messages.take() {
            transcript.say(message.trim_end());
        }
        let (output, messages) = transcript.take();
        Ok(Outcome {
            trace: asker.take_trace(),
            output,
            messages,
            files,
            edits: receipt.edits.take(),
            error,
        })
    }
}

impl Outcome {
    fn came_as_far_as(&self, other: &Self) -> bool {
        match (&self.error, &other.error) {
            (None, _) => true,
            (Some(_), None) => false,
            (Some(ours), Some(theirs)) => {
                let line =
                    |error: &Error| error.place.as_ref().map(|it| (it.file.clone(), it.line));
                let (count, other_count) = (self.trace.count(), other.trace.count());
                count > other_count
                    || (count == other_count
                        && (ours.kind, line(ours)) == (theirs.kind, line(theirs)))
            }
        }
    }
}
