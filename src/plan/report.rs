//! What a run did, or in a dry run would do.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use indexmap::IndexMap;

use super::trust::Access;
use super::view::Reader;
use crate::apply::Digest;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Create,
    Overwrite,
    Edit,
    Remove,
    Skip,
    Same,
    /// An update left a file that the pattern dropped, because the user had changed it.
    Keep,
    /// The user and the pattern changed the same part of a file.
    Conflict,
}

impl Action {
    pub fn word(self) -> &'static str {
        match self {
            Self::Create => "create",
            Self::Overwrite => "overwrite",
            Self::Edit => "edit",
            Self::Remove => "remove",
            Self::Skip => "skip",
            Self::Same => "same",
            Self::Keep => "keep",
            Self::Conflict => "conflict",
        }
    }

    /// The net effect of this action and a `later` one on the same path.
    fn then(self, later: Self) -> Option<Self> {
        match (self, later) {
            (Self::Conflict, _) | (_, Self::Conflict) => Some(Self::Conflict),
            (Self::Skip, Self::Same) => Some(later),
            (_, Self::Skip | Self::Same | Self::Keep) => Some(self),
            (Self::Create, Self::Remove) => None,
            (Self::Remove, _) => Some(Self::Overwrite),
            (Self::Skip | Self::Same | Self::Keep, _) | (_, Self::Remove) => Some(later),
            _ => Some(self),
        }
    }
}

/// A folder is a change of its own only if it is empty, or its mode is what changed.
#[derive(Clone, Debug)]
pub struct Change {
    pub action: Action,
    pub path: PathBuf,
    pub is_folder: bool,
}

/// Empty for a run that was rolled back.
#[derive(Debug, Default)]
pub struct Report {
    pub dry_run: bool,
    /// One for each path, in the order that the pattern came to them.
    pub changes: Vec<Change>,
    pub commands: Vec<Vec<String>>,
    /// For each command, how many of the changes came before it.
    pub command_positions: Vec<usize>,
    /// The commands that an update leaves to the next, as they are shown.
    pub owed: Vec<String>,
    /// Whether the commands were only listed.
    pub commands_skipped: bool,
    /// A patch, if the settings asked for one.
    pub diff: Vec<u8>,
}

/// What a plan remembers besides its entries, for the whole run.
#[derive(Default)]
pub struct RunLog {
    /// The files that the pattern has read from disk since it last wrote them.
    pub read: HashMap<(PathBuf, Reader), Digest>,
    /// Writes that were dropped because the file exists, each with its place in the order.
    pub skipped: Vec<(usize, PathBuf, Action)>,
    /// In a snapshot, the outputs that a real run writes only if they are missing.
    pub only_if_missing: HashSet<PathBuf>,
    /// How many scripts have been started.
    pub scripts: usize,
    /// Every path that a pattern which is not trusted has asked to change.
    pub untrusted: HashMap<PathBuf, Rc<Access>>,
    /// The files of such patterns that a trusted one has only edited, each with its source.
    pub inherited: HashMap<PathBuf, String>,
    /// The links that such patterns have made.
    pub untrusted_links: Vec<PathBuf>,
    /// Each command with its place in the order.
    pub commands: Vec<(usize, Vec<String>)>,
    /// Whether one of them is a template's hook or task.
    pub has_hooks: bool,
    /// The paths that were written before a command.
    pub applied: HashSet<PathBuf>,
    pub diff: Vec<u8>,
    changes: Vec<(usize, Change)>,
}

impl RunLog {
    pub fn has_applied(&self, path: &Path) -> bool {
        !self.applied.is_empty() && self.applied.contains(path)
    }

    /// The paths that earlier parts of the run have changed.
    pub fn changed(&self) -> impl Iterator<Item = &PathBuf> {
        let changes = self.changes.iter().map(|(_, change)| change);
        let changes = changes.filter(|it| !matches!(it.action, Action::Skip | Action::Same));
        changes.map(|change| &change.path)
    }

    pub fn skipped_paths(&self) -> impl Iterator<Item = &PathBuf> {
        let waiting = self.skipped.iter().map(|(_, path, action)| (path, action));
        let noted = self.changes.iter().map(|(_, it)| (&it.path, &it.action));
        let all = waiting.chain(noted);
        all.filter(|it| *it.1 == Action::Skip).map(|it| it.0)
    }

    pub fn note(&mut self, order: usize, action: Action, path: PathBuf, is_folder: bool) {
        let change = Change {
            action,
            path,
            is_folder,
        };
        self.changes.push((order, change));
    }

    pub fn into_report(mut self) -> Report {
        self.changes.sort_by_key(|(order, _)| *order);
        let mut net = IndexMap::with_capacity(self.changes.len());
        for (
            order,
            Change {
                action,
                path,
                is_folder,
            },
        ) in self.changes
        {
            net.entry(path.into_os_string())
                .and_modify(|(_, net, was_folder): &mut (usize, Option<Action>, bool)| {
                    *net = net.map_or(Some(action), |earlier| earlier.then(action));
                    *was_folder = is_folder;
                })
                .or_insert((order, Some(action), is_folder));
        }
        let lasting = net
            .into_iter()
            .filter_map(|(path, (order, net, is_folder))| {
                let change = Change {
                    action: net?,
                    path: path.into(),
                    is_folder,
                };
                Some((order, change))
            });
        let (orders, changes): (Vec<_>, _) = lasting.unzip();
        let place = |(order, argv)| (orders.partition_point(|other| *other < order), argv);
        let (command_positions, commands) = self.commands.into_iter().map(place).unzip();
        Report {
            changes,
            commands,
            command_positions,
            diff: self.diff,
            ..Report::default()
        }
    }
}
