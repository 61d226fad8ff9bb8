//! What a rendering of the new version needs before it can be compared: the commands that come
//! first, the project's random values, and its hooks.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::Updater;
use super::recorded::Recorded;
use crate::context::Seed;
use crate::error::Result;
use crate::plan::Command;
use crate::update::record::Record;
use crate::update::rerun::Rerun;
use crate::update::snapshot::{Outputs, Snapshot};
use crate::update::{commands, hooks, random};

impl Updater<'_> {
    /// What the hooks make of the old version and of the new, if they are to count.
    pub(super) fn run_hooks(
        &mut self,
        rerun: &Rerun,
        old: Option<&Recorded>,
        new: &Snapshot,
        seed: &Seed,
    ) -> Result<Option<(Option<Outputs>, Option<Outputs>)>> {
        let old = old.map(|old| &old.snapshot);
        if !new.has_hooks && !old.is_some_and(|old| old.has_hooks) {
            return Ok(None);
        } else if !self.view.runs_hooks() {
            if self.request.commands {
                let note = "a preview runs no hooks or tasks, so the update itself may differ";
                self.cx.console.note(note);
            }
            return Ok(None);
        }
        let resolver = (self.request.resolver)(self.cx);
        let after = new
            .has_hooks
            .then(|| hooks::run(rerun, new, seed, resolver));
        let mut after = after.transpose()?;
        let before =
            old.map(|old| self.run_recorded_hooks(rerun.record, &rerun.patterns, old, seed));
        let before = before.transpose()?.flatten();
        if let (Some(old), Some(before), Some(after)) = (old, &before, &mut after)
            && hooks::may_differ_by_chance(&old.outputs, before, after)?
            && let Some(again) =
                self.run_recorded_hooks(rerun.record, &rerun.patterns, old, seed)?
        {
            hooks::keep_random_lines(before, &again, after);
        }
        // Tasks that leave the template's files alone are meant for the project itself.
        let mut counts = new.tasks.is_empty() && old.is_none_or(|old| old.tasks.is_empty());
        for (plain, shaped) in [(old, &before), (Some(new), &after)] {
            if let (Some(plain), Some(shaped)) = (plain, shaped) {
                counts |= hooks::have_shaped(&plain.outputs, shaped)?;
            }
        }
        if counts && !new.tasks.is_empty() {
            let note = "the tasks change the template's files, so their result is merged, and they do not run in the project";
            self.cx.console.note(note);
        }
        Ok(counts.then_some((before, after)))
    }

    /// Runs the commands that come before the files. They may change the answers in the record.
    /// Returns them instead if no command is to run.
    pub(super) fn run_commands_before(
        &self,
        rerun: &Rerun,
        new: &mut Snapshot,
        seed: &Seed,
    ) -> Result<Vec<Command>> {
        let waiting = std::mem::take(&mut new.commands_before);
        if waiting.is_empty() || !self.request.commands {
            return Ok(waiting);
        }
        for command in waiting {
            commands::run(command, &rerun.patterns.main.source.access, &self.view)?;
        }
        let before = rerun.record.answers();
        let after = Record::read_foreign(&rerun.record.file)?.map(|record| record.answers());
        let mut changed = after.unwrap_or_default();
        changed.retain(|name, answer| before.get(name) != Some(answer));
        if !changed.is_empty() {
            new.answers.plain.extend(changed);
            new.render_again(rerun, seed)?;
        }
        Ok(Vec::new())
    }
}

impl Snapshot {
    fn render_again(&mut self, rerun: &Rerun, seed: &Seed) -> Result<()> {
        let messages = std::mem::take(&mut self.messages);
        *self = rerun.replay(&self.answers, seed)?;
        self.messages = messages;
        self.commands_before.clear();
        Ok(())
    }

    pub(super) fn take_commands(&mut self, with_tasks: bool) -> Vec<Command> {
        self.tasks.retain(|_| with_tasks);
        let all = [
            &mut self.commands_before,
            &mut self.tasks,
            &mut self.commands,
        ];
        all.into_iter().flat_map(std::mem::take).collect()
    }
}

/// Gives `new` the random values that the project has. Returns the same run with the default seed,
/// if it has any, and the paths that need one which cannot be read back.
pub(super) fn give_random_values(
    rerun: &Rerun,
    old: Option<&Recorded>,
    new: &mut Snapshot,
    seed: &Seed,
) -> Result<(Option<Snapshot>, BTreeSet<PathBuf>)> {
    if new.random.is_empty() {
        return Ok((None, BTreeSet::new()));
    }
    let plain = rerun.replay(&new.answers, &Seed::default())?;
    let (drawn, known) = match old {
        Some(old) => (
            &old.snapshot.random,
            random::carry_over(&old.snapshot, &old.known, &plain),
        ),
        None => (&plain.random, random::in_project(&plain, rerun.record)),
    };
    let is_read = |draw: &&_| old.map_or(&known, |old| &old.known).contains_key(*draw);
    let unread = BTreeSet::from_iter(drawn.keys().filter(|it| !is_read(it)).cloned());
    new.render_again(rerun, &seed.with_values(&known))?;
    let needing = random::needing(&unread, rerun, old.map(|old| &old.snapshot), new)?;
    Ok((Some(plain), needing))
}
