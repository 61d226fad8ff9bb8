//! Swaps the old result of a changed step for the new one, and takes out that of a step that is
//! gone. What another record has too, or the user had before the run, stays.

mod imports;
mod injected;
mod keys;
mod order;
mod overlap;
mod owners;
mod parts;
mod replaced;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::conflicts::Conflicts;
use super::merge::Side;
use super::project::Project;
use super::record::{Owner, Record, RecordedEdit};
use crate::context::Context;
use crate::edit::{self, Data, Replace};
use crate::error::{Error, Kind, Result};
use crate::format::EditKind;
use crate::plan::{self, View};
use crate::text;
pub use overlap::put_back;
pub use owners::{SharedEdits, find_owner, settle_unknown};

pub struct EditUpdate<'a, 'b> {
    pub cx: &'a Context,
    pub view: &'a View,
    pub record: &'a Record,
    pub project: &'a Project,
    pub conflicts: &'a mut Conflicts<'b>,
    /// The files whose new edits need a random value that cannot be read back.
    pub needs_random: &'a BTreeSet<PathBuf>,
}

type Pair<'a> = (Option<&'a RecordedEdit>, Option<&'a RecordedEdit>);

impl EditUpdate<'_, '_> {
    /// Returns the edits whose results are in the files afterwards, and the files that are owed one.
    pub fn run(
        &mut self,
        old: &[RecordedEdit],
        new: &[RecordedEdit],
    ) -> Result<(Vec<RecordedEdit>, BTreeSet<String>)> {
        let (mut applied, mut owed) = (Vec::new(), BTreeSet::new());
        for (before, after) in pairs(old, new) {
            let Some(edit) = after.or(before) else {
                continue;
            };
            if let (Some(before), Some(after)) = (before, after)
                && before.step == after.step
            {
                applied.push(RecordedEdit {
                    is_private: after.is_private,
                    ..before.clone()
                });
                continue;
            }
            let file = self.record.project.join(&edit.path);
            let is_blind = old
                .iter()
                .any(|it| it.path == edit.path && it.step.is_none());
            let mut next = after.cloned();
            let is_owed = self.conflicts.is_marked(&file)
                || match self.swap(&file, before, next.as_mut(), is_blind) {
                    Err(error) if matches!(error.kind, Kind::Failed | Kind::Conflict) => {
                        let error = error.context(format_args!("in {}", self.shown(&file)));
                        self.conflicts.add_unmarked(self.view, &file, error)?
                    }
                    outcome => outcome.map(|()| false)?,
                };
            if is_owed {
                owed.insert(edit.path.clone());
            }
            applied.extend(if is_owed { before.cloned() } else { next });
        }
        let was_owed = &self.record.upkeep.owed.edits;
        for (key, members) in order::groups(old, &applied, |key| was_owed.contains(key)) {
            let file = self.record.project.join(key);
            if !owed.contains(key)
                && let Err(error) = self.arrange(&file, &members)
            {
                let error = error.context(format_args!("in {}", self.shown(&file)));
                if self.conflicts.add_unmarked(self.view, &file, error)? {
                    owed.insert(key.clone());
                }
            }
        }
        Ok((applied, owed))
    }

    fn arrange(&self, file: &Path, members: &[order::Member]) -> Result<()> {
        let Some(current) = self.view.current_text(file) else {
            return Ok(());
        };
        let wins = self.conflicts.winner == Some(Side::Pattern);
        let result = order::arrange(&current, file, members, wins)?;
        if result == current {
            return Ok(());
        }
        let checks_syntax = members.iter().all(|((_, place), _)| !place.unchecked);
        self.view.edit_target(file, checks_syntax, |target| {
            target.set_text(result.clone());
            Ok(())
        })
    }

    /// With `is_blind`, an old result in the file is unknown, so any change might double it.
    fn swap(
        &self,
        file: &Path,
        old: Option<&RecordedEdit>,
        mut new: Option<&mut RecordedEdit>,
        is_blind: bool,
    ) -> Result<()> {
        let (view, wins) = (self.view, self.conflicts.winner == Some(Side::Pattern));
        let steps = [old, new.as_deref()].map(|edit| edit?.step.as_ref());
        if let [Some(EditKind::Move { .. }), _] | [_, Some(EditKind::Move { .. })] = steps {
            return self.swap_move(file, steps, is_blind);
        } else if view.link_stat(file)?.is_none() {
            if new.is_some() {
                let note = format!("{} would have changed, but stays deleted", self.shown(file));
                self.cx.console.note(&note);
            }
            return Ok(());
        } else if new.is_some() && self.needs_random.contains(file) && !wins {
            return Err(Error::failed(
                "a step needs a random value of the run, which cannot be read back from your files",
            ));
        }
        let (current, _) = text::decode_input(view.peek(file)?, file)?;
        let (result, fits) = self.swapped(&current, file, old, new.as_deref())?;
        if is_blind && result != current && !wins {
            return Err(
                Error::failed("a step's result is not there, and its old one is unknown")
                    .hint("--diff on a run of the pattern shows what the step does now"),
            );
        }
        if let Some(new) = new.as_mut().filter(|_| !is_blind) {
            let mut others = self.project.applied_edits.others(&self.record.file, new);
            others.extend(old);
            // New text that stands where the old text was is the user's way to settle a conflict.
            let had_old = old
                .and_then(|it| it.step.as_ref())
                .is_none_or(|step| match step {
                    EditKind::Inject { text, place } => {
                        injected::find(&current, file, (text, place)).is_some()
                    }
                    EditKind::Merge { .. } | EditKind::Import(_) => true,
                    _ => false,
                });
            if had_old {
                find_owner(new, &current, file, &others);
            }
        }
        if result != current {
            let step = new.as_deref().or(old).and_then(|edit| edit.step.as_ref());
            view.edit_target(file, step.is_some_and(EditKind::checks_syntax), |target| {
                target.set_text(result.clone());
                Ok(())
            })?;
        }
        fits.then_some(()).ok_or_else(|| {
            let message =
                "a `merge` step has changed, and not all of that fits with your values, which stay";
            Error::failed(message).hint("to see what is missing, run the pattern with --diff")
        })
    }

    /// The file's new text, and whether that has all of the change.
    fn swapped(
        &self,
        current: &str,
        file: &Path,
        old: Option<&RecordedEdit>,
        new: Option<&RecordedEdit>,
    ) -> Result<(String, bool)> {
        let winner = self.conflicts.winner;
        let others = old.map(|old| self.project.wanted_edits.others(&self.record.file, old));
        let mut others = others.unwrap_or_default();
        let templates = self
            .project
            .templates
            .get(file)
            .map_or(&[][..], Vec::as_slice);
        if templates.contains(&None) && new.is_none() && winner != Some(Side::Pattern) {
            return Err(Error::failed(
                "a step is gone, and the run that wrote the file cannot be rendered to tell whether it has the same",
            ));
        }
        let in_templates = templates.iter().flatten();
        let in_templates = in_templates.filter_map(|it| overlap::in_template(old?, it, file));
        let in_templates = Vec::from_iter(in_templates);
        others.extend(&in_templates);
        let [before, after] = [old, new].map(|edit| edit?.step.as_ref());
        let nothing = Data::table([]);
        let merged = match (before, after) {
            (_, Some(EditKind::Merge { value, rules })) => Some((value, rules)),
            (Some(EditKind::Merge { rules, .. }), None) => Some((&nothing, rules)),
            _ => None,
        };
        if let Some(new) = merged {
            return keys::swap((current, file), old, new, &others, winner);
        }
        if let [Some(EditKind::Import(_)), _] | [_, Some(EditKind::Import(_))] = [before, after] {
            let new = new.and_then(imports::import_of);
            return Ok((imports::swap((current, file), old, new, &others)?, true));
        }
        let only_add = || after.map_or(Ok(current.to_owned()), |it| apply(it, current, file));
        let Some((old, before)) = old.zip(before) else {
            return match (old, after) {
                (Some(_), None) if winner.is_none() => {
                    Err(Error::failed("a step is gone, and what it did is unknown"))
                }
                _ => Ok((only_add()?, true)),
            };
        };
        let is_shared = others.iter().any(|it| owners::has_same_result(old, it));
        let result = match (before, after) {
            _ if is_shared => only_add(),
            _ if old.owner == Owner::User => {
                self.cx.console.note(&format!(
                    "{} had a step's text before the run, so its old text stays",
                    self.shown(file)
                ));
                only_add()
            }
            _ if old.owner == Owner::Unknown && winner != Some(Side::Pattern) => {
                Err(Error::failed(
                    "a step has changed, and the record does not say whether its old text is yours",
                ))
            }
            (
                EditKind::Inject { text, place },
                Some(EditKind::Inject {
                    text: new,
                    place: to,
                }),
            ) => injected::swap_text(current, file, (text, place), (new, to)),
            (EditKind::Inject { text, place }, _) => {
                injected::take_out(current, file, (text, place))
            }
            _ => match as_replace(before) {
                Some(old) => replaced::swap(current, old, after.and_then(as_replace)),
                None => only_add(),
            },
        };
        match result {
            Err(_) if winner == Some(Side::Pattern) => Ok((only_add()?, true)),
            result => Ok((result?, true)),
        }
    }

    /// Takes the file from where the old step left it to where the new one would.
    fn swap_move(&self, file: &Path, steps: [Option<&EditKind>; 2], is_blind: bool) -> Result<()> {
        let [from, to] = steps.map(|step| match step {
            Some(EditKind::Move { to }) => self.record.project.join(to),
            _ => file.to_owned(),
        });
        match (self.view.link_stat(&from)?, self.view.link_stat(&to)?) {
            (Some(_), None) if !is_blind => self.view.rename(&from, &to),
            (Some(_), Some(_)) if !is_blind && steps[1].is_some() => Err(Error::failed(format!(
                "a step moves {} to {}, where you have another file",
                self.shown(&from),
                self.shown(&to)
            ))),
            _ => Ok(()),
        }
    }

    fn shown(&self, path: &Path) -> String {
        plan::shown(path, &self.cx.cwd)
    }
}

/// Each new edit with the old one that it takes the place of. Those that are gone come first.
fn pairs<'a>(old: &'a [RecordedEdit], new: &'a [RecordedEdit]) -> Vec<Pair<'a>> {
    let mut dropped = Vec::from_iter(old);
    let mut pairs = Vec::from_iter(new.iter().map(|edit| (None, Some(edit))));
    // A step is known by its place or its text. Failing both, steps pair up in their order.
    let tests: [fn(Option<&EditKind>, &EditKind) -> bool; 5] = [
        |old, new| old == Some(new),
        |old, new| old.is_some_and(|old| old.has_same_place(new)),
        |old, new| old.is_some_and(|old| old.has_same_text(new)),
        |old, new| old.is_some_and(|old| old.has_same_verb(new)),
        |old, _| old.is_none(),
    ];
    for is_match in tests {
        for ((before, _), edit) in pairs.iter_mut().zip(new).filter(|it| it.0.0.is_none()) {
            let at = dropped.iter().position(|old| {
                old.path == edit.path
                    && edit
                        .step
                        .as_ref()
                        .is_some_and(|new| is_match(old.step.as_ref(), new))
            });
            *before = at.map(|at| dropped.remove(at));
        }
    }
    let gone = dropped.into_iter().rev().map(|edit| (Some(edit), None));
    let mut pairs = Vec::from_iter(gone.chain(pairs));
    // Whether an import is still needed shows once the code has changed.
    pairs.sort_by_key(|(old, new)| new.or(*old).and_then(imports::import_of).is_some());
    pairs
}

/// `current` with the result of `edit`, and so unchanged if it has that.
pub fn with_result(edit: &RecordedEdit, current: &str, file: &Path) -> Result<String> {
    match &edit.step {
        Some(EditKind::Merge { value, rules }) => {
            let swapped = keys::swap(
                (current, file),
                None,
                (value, rules),
                &[],
                Some(Side::Pattern),
            );
            Ok(swapped?.0)
        }
        Some(EditKind::Import(_)) => {
            imports::swap((current, file), None, imports::import_of(edit), &[])
        }
        Some(step) => apply(step, current, file),
        None => Ok(current.to_owned()),
    }
}

/// `current` as a run of `step` would leave it. The other steps have their own ways.
fn apply(step: &EditKind, current: &str, file: &Path) -> Result<String> {
    match (step, as_replace(step)) {
        (EditKind::Inject { text, place }, _) => injected::inject(current, file, text, place),
        (_, Some(how)) => Ok(edit::replace(current, &how)?.text),
        _ => Ok(current.to_owned()),
    }
}

fn as_replace(step: &EditKind) -> Option<Replace<'_>> {
    match step {
        EditKind::Replace {
            find,
            with,
            regex,
            optional,
            ..
        } => Some(Replace {
            find,
            with,
            regex: *regex,
            optional: *optional,
        }),
        _ => None,
    }
}
