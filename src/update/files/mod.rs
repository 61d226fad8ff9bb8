//! Carries the difference between two snapshots' outputs into the project's files.
//!
//! This file decides which outputs change, go or arrive. `content` changes one, and `locate` finds
//! one that the user moved.

mod content;
mod locate;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::merge::Side;
use super::moves::{self, UntrackedFiles};
use super::record::Record;
use super::snapshot::{Output, hash, is_identical};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::os;
use crate::plan::{self, Action, FileKind, View};

type Outputs = BTreeMap<PathBuf, Output>;

pub struct FileUpdate<'a> {
    pub cx: &'a Context,
    pub view: &'a View,
    pub record: &'a Record,
    /// `None` if the old version cannot be had. Only the record's hashes are known then.
    pub old: Option<&'a Outputs>,
    pub new: &'a Outputs,
    pub untracked: &'a UntrackedFiles,
    /// The files with a conflict, of this record and earlier ones.
    pub conflicts: &'a mut BTreeSet<PathBuf>,
    pub winner: Option<Side>,
    /// For each new output that the user moved, where it is.
    pub moved: BTreeMap<PathBuf, PathBuf>,
}

/// An output of the old version.
#[derive(Clone, Copy)]
struct Base<'a> {
    path: &'a Path,
    output: Option<&'a Output>,
    /// Empty if it is not known.
    hash: &'a str,
}

impl FileUpdate<'_> {
    pub fn run(&mut self) -> Result<()> {
        let (record, new) = (self.record, self.new);
        let recorded = record
            .run
            .outputs
            .keys()
            .map(|key| record.project.join(key));
        let old_paths: BTreeSet<PathBuf> = match self.old {
            Some(old) => old.keys().cloned().collect(),
            None => recorded.collect(),
        };
        let renamed = self
            .old
            .map(|old| moves::between_versions(old, new))
            .transpose()?;
        let mut renamed = renamed.unwrap_or_default();
        renamed.extend(moves::respelled(&old_paths, new));
        let (mut vacated, mut placed) = (Vec::new(), BTreeSet::new());
        for path in &old_paths {
            let base = Base {
                path,
                output: self.old.and_then(|old| old.get(path)),
                hash: record
                    .run
                    .outputs
                    .get(&record.key(path))
                    .map_or("", String::as_str),
            };
            match new.get_key_value(renamed.get(path).unwrap_or(path)) {
                Some((to, output)) => {
                    placed.insert(to);
                    vacated.extend(self.change(base, to, output)?);
                }
                None => vacated.extend(self.drop(base)?),
            }
        }
        let old_folders =
            BTreeSet::from_iter(old_paths.iter().flat_map(|path| path.ancestors().skip(1)));
        for (path, output) in new.iter().filter(|(path, _)| !placed.contains(path)) {
            self.add(path, output, &old_folders)?;
        }
        vacated
            .iter()
            .try_for_each(|path| self.remove_empty_folders(path))
    }

    /// Brings an output of both versions up to date. Returns its old place, if it moved away.
    fn change(&mut self, base: Base, to: &Path, new: &Output) -> Result<Option<PathBuf>> {
        let is_changed = !new.is_users
            && match base.output {
                Some(old) => !is_identical(&old.node, &new.node)?,
                None => !new.node.is_folder() && hash(&new.node)? != base.hash,
            };
        if !is_changed && base.path == to {
            self.moved.extend(
                self.recorded_move(base.path)
                    .map(|now| (to.to_owned(), now)),
            );
            return Ok(None);
        }
        let Some(now) = self.locate(base)? else {
            match self.view.link_stat(to)? {
                // The user made the same move as the pattern.
                Some(_) => self.merge(base, to, new)?,
                None => self.stays_deleted(to)?,
            }
            return Ok(None);
        };
        let mut at = now.clone();
        if now != base.path {
            self.moved.insert(to.to_owned(), now.clone());
        } else if now != to && os::is_one_file(&now, to) {
            let (from, to) = (self.shown(&now), self.shown(to));
            let note = format!("{from} keeps its name, which the pattern now spells {to}");
            self.cx.console.note(&note);
        } else if now != to && self.view.link_stat(to)?.is_some() {
            let (from, to) = (self.shown(&now), self.shown(to));
            return self
                .conflict(
                    &now,
                    &format!("the pattern moved {from} to {to}, where you have another file"),
                )
                .map(|()| None);
        } else if now != to {
            self.view.rename(&now, to)?;
            at = to.to_owned();
        }
        if is_changed {
            self.merge(base, &at, new)?;
        }
        Ok((at != now).then_some(now))
    }

    /// Removes an output that the new version lacks, if it is unedited and no other run has it.
    /// Returns where it was.
    fn drop(&mut self, base: Base) -> Result<Option<PathBuf>> {
        let path = self
            .recorded_move(base.path)
            .unwrap_or_else(|| base.path.to_owned());
        if self.untracked.release(&path) {
            return Ok(None);
        }
        let current = self.view.node(&path)?;
        let is_unedited = match current.kind() {
            None => return Ok(None),
            Some(FileKind::Folder) => self.view.read_dir(&path)?.is_empty(),
            Some(_) => self.is_unedited(base, &current)?,
        };
        if is_unedited && !base.output.is_some_and(|old| old.is_users) {
            self.view.remove(&path)?;
            return Ok(Some(path));
        } else if !current.is_folder() {
            self.view.report(&path, Action::Keep)?;
        }
        Ok(None)
    }

    fn add(&mut self, path: &Path, new: &Output, old_folders: &BTreeSet<&Path>) -> Result<()> {
        let mut at = path.to_owned();
        let known = path
            .ancestors()
            .skip(1)
            .find(|folder| old_folders.contains(folder));
        if let Some(folder) = known.filter(|folder| !folder.exists()) {
            let Some(now) = self.moved_folder(folder)? else {
                return self.stays_deleted(path);
            };
            at = now.join(plan::relative(path, folder));
            self.moved.insert(path.to_owned(), at.clone());
        }
        let base = Base {
            path,
            output: None,
            hash: "",
        };
        match self.view.link_stat(&at)? {
            None => self.write(&at, &new.node),
            Some(_) if new.is_users => Ok(()),
            Some(_) => self.merge(base, &at, new),
        }
    }

    fn remove_empty_folders(&self, vacated: &Path) -> Result<()> {
        let folders = vacated.ancestors().skip(1);
        let is_open = |folder: &&Path| {
            *folder != self.record.project
                && !self.cx.cwd.starts_with(folder)
                && !self.new.contains_key(*folder)
        };
        for folder in folders.take_while(is_open) {
            if self
                .view
                .link_stat(folder)?
                .is_some_and(|stat| stat.kind == FileKind::Folder)
                && self.view.read_dir(folder)?.is_empty()
            {
                self.view.remove(folder)?;
            }
        }
        Ok(())
    }

    fn stays_deleted(&self, path: &Path) -> Result<()> {
        let path_shown = self.shown(path);
        self.cx.console.note(&format!(
            "{path_shown} would have changed, but stays deleted"
        ));
        self.view.report(path, Action::Skip)
    }

    /// A conflict that markers cannot show.
    fn conflict(&mut self, path: &Path, reason: &str) -> Result<()> {
        self.cx.console.warn(&Error::failed(reason));
        self.conflicts.insert(path.to_owned());
        self.view.report(path, Action::Conflict)
    }

    fn shown(&self, path: &Path) -> String {
        plan::shown(path, &self.cx.cwd)
    }
}
