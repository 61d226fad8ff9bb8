//! Carries the difference between two versions' outputs into the project's files.
//!
//! This file decides which outputs change, go or arrive. `content` changes one, `edited` keeps
//! what steps have put into it, `locate` finds one that the user moved, and `folders` tidies up behind
//! those that left.

mod content;
mod edited;
mod folders;
mod locate;

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use super::conflicts::Conflicts;
use super::migrations::MigrationMoves;
use super::moves::Moves;
use super::project::Project;
use super::record::Record;
use super::snapshot::{Output, Outputs, has_hash, is_identical};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::os;
use crate::plan::{self, Action, FileKind, View};

pub type Bases = BTreeMap<PathBuf, Base>;

/// An output as the project last got it.
#[derive(Default)]
pub struct Base {
    /// `None` if the old version cannot be had.
    pub output: Option<Output>,
    /// As it is recorded. Empty if it is not known.
    pub hash: String,
    /// Whether `output` fails that hash, so that neither version is rendered as the run would have.
    pub is_doubtful: bool,
    /// Which of the record's owed bases it is of, if not of the record's own run.
    pub earlier: Option<usize>,
}

/// What two versions say about the files.
#[derive(Default)]
pub struct FileChange {
    pub old: Bases,
    /// Whether the old version was rendered, so that a file that `old` lacks is surely new.
    pub is_old_whole: bool,
    pub new: Outputs,
    /// Of `new`, as a record has them.
    pub hashes: BTreeMap<PathBuf, String>,
    pub renamed: Moves,
    /// What migrations have moved in the plan, and not yet on disk.
    pub migrated: MigrationMoves,
    /// The files and edits that need a random value which cannot be read back.
    pub needs_random: BTreeSet<PathBuf>,
    /// Whether a missing file may be the work of a hook that was not run, rather than the user's.
    pub lacks_hooks: bool,
}

impl FileChange {
    pub fn is_changed(&self, base: &Base, to: &Path) -> Result<bool> {
        let new = &self.new[to];
        Ok(!new.is_users
            && match &base.output {
                Some(old) => !is_identical(&old.node, &new.node)?,
                None if new.node.is_folder() => false,
                None => {
                    (base.hash.is_empty() || self.hashes.get(to) != Some(&base.hash))
                        && !has_hash(&new.node, &base.hash)?
                }
            })
    }

    pub fn is_empty(&self) -> Result<bool> {
        for (path, base) in &self.old {
            if !self.new.contains_key(path) || self.is_changed(base, path)? {
                return Ok(false);
            }
        }
        Ok(self.new.keys().all(|path| self.old.contains_key(path)))
    }
}

pub struct FileUpdate<'a, 'b> {
    pub cx: &'a Context,
    pub view: &'a View,
    pub record: &'a Record,
    pub change: &'a FileChange,
    pub project: &'a Project,
    pub conflicts: &'a mut Conflicts<'b>,
    /// Whether the outputs that the project lacks are written again.
    pub restores: bool,
    /// Where the user has moved old outputs since the last update.
    pub found: OnceCell<Moves>,
    pub outcome: Outcome,
}

#[derive(Default)]
pub struct Outcome {
    /// For each new output that the user moved, where it is.
    pub moved: Moves,
    /// The old and new outputs whose change did not arrive.
    pub owed: BTreeSet<PathBuf>,
    /// The files that got conflict markers.
    pub marked: Vec<PathBuf>,
    pub restored: Vec<PathBuf>,
    /// The new outputs where the project had a file already.
    pub found: Vec<PathBuf>,
    /// Where files were that have been removed, or moved to the second path.
    vacated: Vec<(PathBuf, Option<PathBuf>)>,
}

impl Outcome {
    /// The files that the update has moved, in order.
    pub fn renames(&self) -> impl Iterator<Item = (PathBuf, PathBuf)> {
        (self.vacated.iter()).filter_map(|(from, to)| Some((from.clone(), to.clone()?)))
    }
}

impl FileUpdate<'_, '_> {
    pub fn run(mut self) -> Result<Outcome> {
        let FileChange {
            old, new, renamed, ..
        } = self.change;
        let mut placed = HashSet::new();
        for (path, base) in old {
            // What another run has there stays there.
            let moved = renamed.get(path).filter(|_| !self.project.wants(path));
            match new.get_key_value(moved.unwrap_or(path)) {
                Some((to, _)) => {
                    placed.insert(to);
                    if !self.change_around_edits(path, base, to)? {
                        self.outcome.owed.extend([path.clone(), to.clone()]);
                    }
                }
                None => self.drop(path, base)?,
            }
        }
        // An empty folder is in no clone, so only a file shows that the user had a folder.
        let is_folder = |base: &Base| base.output.as_ref().is_some_and(|it| it.node.is_folder());
        let files = old.iter().filter(|(_, base)| !is_folder(base));
        let old_folders = HashSet::from_iter(files.flat_map(|it| it.0.ancestors().skip(1)));
        for path in new.keys().filter(|path| !placed.contains(path)) {
            if !self.add(path, &old_folders)? {
                self.outcome.owed.insert(path.clone());
            }
        }
        self.tidy_folders()?;
        Ok(self.outcome)
    }

    /// Brings an output of both versions up to date. Returns whether that is settled.
    fn change(&mut self, from: &Path, base: &Base, to: &Path) -> Result<bool> {
        let is_changed = self.change.is_changed(base, to)?;
        if !is_changed && from == to && !self.restores {
            let now = self.record.place_of(from);
            if now != from {
                self.outcome.moved.insert(to.to_owned(), now);
            }
            return Ok(true);
        }
        let Some(mut now) = self.locate(from)? else {
            return match self.view.link_stat(to)? {
                // The user made the same move as the pattern.
                Some(_) if is_changed => self.merge(base, to, to),
                Some(_) => Ok(true),
                None if self.restores => {
                    self.outcome.restored.push(to.to_owned());
                    self.create(to, to, true)
                }
                None => self.stays_deleted(to),
            };
        };
        if now != from {
            self.outcome.moved.insert(to.to_owned(), now.clone());
        } else if now != to && os::is_one_file(&now, to) {
            let (from, to) = (self.shown(&now), self.shown(to));
            let note = format!("{from} keeps its name, which the pattern now spells {to}");
            self.cx.console.note(&note);
        } else if now != to {
            // Another file is no side of this one's conflict, so `--conflict pattern` spares it too.
            if self.view.link_stat(to)?.is_some() {
                let (shown, target) = (self.shown(&now), self.shown(to));
                let reason = format!(
                    "the pattern moved {shown} to {target}, where you have another file; move that away"
                );
                let is_settled = self.conflict(&now, reason)?;
                if is_settled {
                    self.outcome.moved.insert(to.to_owned(), now.clone());
                }
                return Ok(is_settled && (!is_changed || self.merge(base, &now, to)?));
            } else if self.conflicts.is_marked(&now) {
                return Ok(false);
            }
            self.view.rename(&now, to)?;
            self.outcome.vacated.push((now, Some(to.to_owned())));
            now = to.to_owned();
        }
        Ok(!is_changed || self.merge(base, &now, to)?)
    }

    /// Removes an output that the new version lacks, if it is unedited, no run has or edits it, and
    /// the project did not have it before.
    fn drop(&mut self, path: &Path, base: &Base) -> Result<()> {
        let now = self.record.place_of(path);
        if self.project.wants(path) {
            return Ok(());
        }
        let current = self.view.node(&now)?;
        let is_unedited = match (current.kind(), &base.output) {
            (None, _) => return Ok(()),
            (Some(FileKind::Folder), _) => self.view.read_dir(&now)?.is_empty(),
            (_, Some(old)) if plan::holds_the_same(&old.node, &current)? => true,
            _ => has_hash(&current, &base.hash)?,
        };
        let is_users = base.output.as_ref().is_some_and(|old| old.is_users)
            || self.record.upkeep.found.contains(&self.record.key(path));
        let key = self.record.key(&now);
        if is_unedited && !is_users && self.project.wanted_edits.of_file(&key).next().is_none() {
            self.view.remove(&now)?;
            self.outcome.vacated.push((now, None));
        } else if !current.is_folder() {
            self.view.report(&now, Action::Keep)?;
        }
        Ok(())
    }

    /// Returns whether that is settled.
    fn add(&mut self, path: &Path, old_folders: &HashSet<&Path>) -> Result<bool> {
        let mut at = path.to_owned();
        let mut folders = path.ancestors().skip(1);
        let known = folders.find(|folder| old_folders.contains(folder));
        if let Some(folder) = known.filter(|folder| !folder.exists())
            && self.view.link_stat(folder)?.is_none()
        {
            match self.moved_folder(folder) {
                Some(now) => {
                    at = now.join(plan::relative(path, folder));
                    self.outcome.moved.insert(path.to_owned(), at.clone());
                }
                None if self.restores => {}
                None => return self.stays_deleted(path),
            }
        }
        match self.view.link_stat(&at)? {
            None => self.create(&at, path, false),
            Some(_) if self.change.new[path].is_users => Ok(true),
            Some(_) => {
                if self.view.is_from_before(&at) {
                    self.outcome.found.push(path.to_owned());
                }
                self.merge(&Base::default(), &at, path)
            }
        }
    }

    fn stays_deleted(&self, path: &Path) -> Result<bool> {
        let path_shown = self.shown(path);
        self.cx.console.note(&format!(
            "{path_shown} would have changed, but stays deleted"
        ));
        self.view.report(path, Action::Skip).map(|()| true)
    }

    /// A conflict that markers cannot show. Returns whether it is settled.
    fn conflict(&mut self, path: &Path, reason: String) -> Result<bool> {
        let reason = Error::failed(reason);
        Ok(!self.conflicts.add_unmarked(self.view, path, reason)?)
    }

    fn shown(&self, path: &Path) -> String {
        plan::shown(path, &self.cx.cwd)
    }
}
