//! What a run reads of the project. A tracked run notes it, and its snapshots are given the same
//! again, so a generator cannot tell a past project from today's.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::overlay::{Claim, Location};
use super::paths;
use super::state::{Plan, State};
use super::view::{Stat, View, failure};
use crate::apply::{self, FileKind};
use crate::context::PATTERNS_FOLDER;
use crate::error::Result;
use crate::os::Slashed;

pub type Listing = Vec<(OsString, FileKind)>;

/// Each path is the way from where the run's paths start.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// What was at each path that the run looked at.
    pub kinds: BTreeMap<PathBuf, Option<FileKind>>,
    pub files: BTreeMap<PathBuf, Vec<u8>>,
    pub folders: BTreeMap<PathBuf, Listing>,
    /// By the glob, with its folder in front.
    pub globs: BTreeMap<String, Vec<PathBuf>>,
    /// Facts about the user and the machine, by name.
    pub values: BTreeMap<String, String>,
}

/// The project as a past run found it. What that run did not read is taken from today's.
#[derive(Clone, Debug, Default)]
pub struct Past {
    pub inputs: Inputs,
    /// The files and folders that the run itself made, which were not there yet.
    pub made: BTreeSet<PathBuf>,
}

/// The notes of the run that is filling the plan.
#[derive(Default)]
pub(super) struct Reading {
    start: PathBuf,
    /// How far the plan had come before it.
    position: usize,
    is_on: bool,
    seen: Inputs,
}

impl Plan {
    /// Begins the notes of another run, whose paths start at `start`.
    pub fn begin_run(&self, start: &Path) -> Result<()> {
        let position = self.position()?;
        self.state().reading = Reading {
            start: start.to_owned(),
            position,
            is_on: self.settings.tracks || self.is_snapshot(),
            seen: Inputs::default(),
        };
        Ok(())
    }

    pub fn take_inputs(&self) -> Inputs {
        let reading = &mut self.state().reading;
        reading.is_on = false;
        std::mem::take(&mut reading.seen)
    }
}

impl State {
    /// Whether this run has made `path`, or in a snapshot anything in it.
    pub(super) fn has_made(&self, path: &Path, is_snapshot: bool) -> bool {
        let entry = self.overlay.entry(path);
        entry.is_some_and(|it| {
            it.order > self.reading.position && !matches!(it.claim, Claim::Read(_))
        }) || (is_snapshot
            && (self.overlay.inside(path).next().is_some() || self.log.has_applied(path)))
    }
}

impl Past {
    /// Whether the run made what is at `path` today, or all that is in it.
    fn hides(&self, way: &Path, path: &Path) -> bool {
        let Some(first) = self.made.range(way.to_owned()..).next() else {
            return false;
        };
        let holds_only_those = || {
            let mut children = path.read_dir().into_iter().flatten().flatten();
            children.all(|child| self.hides(&way.join(child.file_name()), &child.path()))
        };
        first == way || (first.starts_with(way) && holds_only_those())
    }
}

impl View {
    /// Notes what the run reads from here on, for its record.
    pub fn track(&self) {
        self.plan.state().reading.is_on = true;
    }

    pub fn is_tracked(&self) -> bool {
        self.plan.state().reading.is_on
    }

    /// A fact about the user or the machine, which is `today` unless a past run's is known.
    pub fn value(&self, name: &str, today: String) -> String {
        let known = self.past().and_then(|past| past.inputs.values.get(name));
        let value = known.cloned().unwrap_or(today);
        if self.is_tracked() {
            let seen = &mut self.plan.state().reading.seen;
            seen.values.insert(name.to_owned(), value.clone());
        }
        value
    }

    /// The matches of `glob` from `base`. `search` finds today's.
    pub fn matches(
        &self,
        base: &Path,
        glob: &str,
        search: impl FnOnce() -> Result<Vec<PathBuf>>,
    ) -> Result<Vec<PathBuf>> {
        if !self.is_tracked() {
            return search();
        }
        // The matches say all that matters of the folders that are searched.
        self.plan.state().reading.is_on = false;
        let found = search();
        let state = &mut *self.plan.state();
        state.reading.is_on = true;
        let (start, past) = (&state.reading.start, self.past());
        let key = match paths::relative(base, start).slashed() {
            way if way == "." => glob.to_owned(),
            way => format!("{way}/{glob}"),
        };
        let (mut matches, others): (Vec<_>, Vec<_>) =
            (found?.into_iter()).partition(|path| state.has_made(path, past.is_some()));
        let ways = match past.and_then(|past| past.inputs.globs.get(&key)) {
            Some(ways) => ways.clone(),
            None => Vec::from_iter(others.iter().filter_map(|path| {
                let way = paths::relative(path, start);
                (!past.is_some_and(|past| past.hides(&way, path))).then_some(way)
            })),
        };
        matches.extend(ways.iter().map(|way| paths::normalize(&start.join(way))));
        matches.sort();
        matches.dedup();
        state.reading.seen.globs.entry(key).or_insert(ways);
        Ok(matches)
    }

    /// What the run finds at `location`, where there is `today`.
    pub(super) fn input_stat(&self, location: &Location, today: Option<Stat>) -> Option<Stat> {
        let Some(way) = self.input_at(location) else {
            return today;
        };
        let kind = match self.past() {
            Some(past) => match past.inputs.kinds.get(&way) {
                Some(kind) => *kind,
                None if past.inputs.files.contains_key(&way) => Some(FileKind::File),
                None => location.kind.filter(|_| !past.hides(&way, &location.path)),
            },
            None => location.kind,
        };
        let seen = &mut self.plan.state().reading.seen;
        seen.kinds.entry(way).or_insert(kind);
        let kind = kind?;
        today.filter(|stat| stat.kind == kind).or(Some(Stat {
            kind,
            len: 0,
            mode: apply::default_mode(kind == FileKind::Folder),
            modified: SystemTime::UNIX_EPOCH,
        }))
    }

    /// The content that the run finds at `location`, which it knows as `path`.
    pub(super) fn input_bytes(&self, location: &Location, path: &Path) -> Result<Vec<u8>> {
        let today = || self.content(location, path)?.0.bytes(path);
        let Some(way) = self.input_at(location) else {
            return today();
        };
        let past = self.past().map(|past| &past.inputs);
        let bytes = match past.and_then(|past| past.files.get(&way)) {
            Some(bytes) => Ok(bytes.clone()),
            None if past.is_some_and(|past| past.kinds.get(&way) == Some(&None)) => {
                Err(failure("read", path, ErrorKind::NotFound))
            }
            None => today(),
        };
        let seen = &mut self.plan.state().reading.seen;
        match &bytes {
            Ok(bytes) => {
                seen.files.entry(way).or_insert_with(|| bytes.clone());
            }
            Err(error) if error.io == Some(ErrorKind::NotFound) => {
                seen.kinds.entry(way).or_insert(None);
            }
            Err(_) => {}
        }
        bytes
    }

    /// What the run finds in the folder at `location`, which has `today`.
    pub(super) fn input_listing(
        &self,
        location: &Location,
        today: Result<Listing>,
    ) -> Result<Listing> {
        let Some(way) = self.in_project(location) else {
            return today;
        };
        let (past, folder) = (self.past(), &location.path);
        let known = past.and_then(|past| past.inputs.folders.get(&way));
        let today = today.or_else(|error| known.map(|_| Vec::new()).ok_or(error))?;
        let state = &mut *self.plan.state();
        let (own, mut others): (Listing, Listing) = (today.into_iter())
            .partition(|(name, _)| state.has_made(&folder.join(name), past.is_some()));
        match (known, past) {
            (Some(known), _) => others.clone_from(known),
            (_, Some(past)) => others.retain(|(name, _)| {
                let path = folder.join(name);
                !past.hides(&paths::relative(&path, &state.reading.start), &path)
            }),
            _ => {}
        }
        let all = BTreeMap::from_iter(others.iter().cloned().chain(own));
        state.reading.seen.folders.entry(way).or_insert(others);
        Ok(all.into_iter().collect())
    }

    fn past(&self) -> Option<&Past> {
        self.plan.settings.snapshot.as_deref()
    }

    /// The way to `location`, if the run is tracked and has not made what is there.
    pub(super) fn input_at(&self, location: &Location) -> Option<PathBuf> {
        let way = self.in_project(location)?;
        let is_snapshot = self.plan.is_snapshot();
        (!self.plan.state().has_made(&location.path, is_snapshot)).then_some(way)
    }

    /// A pattern's own files are no inputs: they are of whichever version is running.
    fn in_project(&self, location: &Location) -> Option<PathBuf> {
        if !self.is_tracked() {
            return None;
        }
        let (path, source) = (&location.path, &self.access.source_root);
        let inside = path.strip_prefix(self.workspace()).ok()?;
        let is_patterns = inside.iter().any(|name| name == PATTERNS_FOLDER)
            || (path.starts_with(source) && !self.workspace().starts_with(source));
        (!is_patterns).then(|| paths::relative(path, &self.plan.state().reading.start))
    }
}
