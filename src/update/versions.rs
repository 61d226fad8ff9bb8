//! Finds the recorded and the newest version of a record's pattern.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::fetches::{Fetched, Fetches};
use super::local;
use super::record::{Foreign, Origin, Record, Version};
use super::rerun::Patterns;
use crate::catalog::{self, Catalog, Purpose, Selection};
use crate::context::{Context, PATTERNS_FOLDER};
use crate::error::{Error, Result};
use crate::format::{FORMATS, Pattern, PatternSource, Revision};
use crate::os::{self, Slashed};
use crate::plan::Access;
use crate::remote::{Network, Pin, Remote, Tree};

const GONE: &str = "its source no longer has this pattern";

pub struct Versions<'a> {
    cx: &'a Context,
    selection: Selection,
    pub fetches: Fetches<'a>,
    /// The release outside its ref that the last record's pattern has.
    latest: Option<String>,
    /// What has been said, since many records may have one source.
    notes: HashSet<String>,
    /// By commit and digest.
    old_trees: HashMap<String, Result<Tree>>,
    /// By digest.
    old_folders: HashMap<String, Result<PathBuf>>,
    digests: HashMap<PathBuf, local::Digests>,
}

impl<'a> Versions<'a> {
    pub fn new(cx: &'a Context, selection: &Selection, latest: bool) -> Self {
        let network = match selection.offline {
            true => Network::Never,
            false => Network::Allowed,
        };
        Self {
            cx,
            selection: selection.clone(),
            fetches: Fetches::new(cx, network, latest),
            latest: None,
            notes: HashSet::new(),
            old_trees: HashMap::new(),
            old_folders: HashMap::new(),
            digests: HashMap::new(),
        }
    }

    /// The same with no network and no `--ref`, for a record that is not being updated.
    pub fn offline(&self) -> Self {
        let selection = Selection {
            offline: true,
            reference: None,
            ..self.selection.clone()
        };
        Self::new(self.cx, &selection, false)
    }

    /// The newest version of the record's pattern and of each that it uses, and how a record names
    /// them, the main one first.
    pub fn newest(&mut self, record: &Record) -> Result<(Patterns, Vec<Origin>)> {
        let (mut patterns, mut origins) = (Vec::new(), Vec::new());
        let mut reference = self.selection.reference.clone();
        for origin in [&record.run.origin].into_iter().chain(&record.run.uses) {
            // `--ref` is for the main one.
            let (pattern, version) =
                match self.newest_of(record, origin, reference.take().as_deref()) {
                    // The new version may no longer use it. If it does, that is the place to fail.
                    Err(error) if !patterns.is_empty() && error.message == GONE => continue,
                    found => found?,
                };
            origins.push(Origin {
                pattern: pattern.name.clone(),
                format: pattern.format.name().to_owned(),
                version,
                ..origin.clone()
            });
            patterns.push((origin.name(), pattern));
        }
        let main = patterns.remove(0).1;
        Ok((
            Patterns {
                main,
                used: patterns,
            },
            origins,
        ))
    }

    /// The versions that the record names. Each may read what its newest may.
    pub fn recorded(&mut self, record: &Record, newest: &Patterns) -> Result<Patterns> {
        self.recorded_with(record, newest, |newest| newest.source.access.trusted)
    }

    /// Like [`Self::recorded`], but a remote's version has only the trust that it was given itself.
    pub fn recorded_for_hooks(&mut self, record: &Record, newest: &Patterns) -> Result<Patterns> {
        let trusts_all = self.selection.trust;
        self.recorded_with(record, newest, |_| trusts_all)
    }

    /// Like [`Self::recorded`], without asking a remote for its newest, which may lack the pattern.
    pub fn recorded_alone(&mut self, record: &Record) -> Result<Patterns> {
        let (mut used, trusted) = (Vec::new(), self.selection.trust);
        for origin in [&record.run.origin].into_iter().chain(&record.run.uses) {
            let pattern = match &origin.version {
                Version::Remote(pin) => {
                    self.recorded_remote(record, origin, (pin, None), trusted)?
                }
                Version::Foreign(_) => match self.recorded_foreign(record, trusted) {
                    Ok((pattern, _)) => pattern,
                    // The cache knows a tag only by the ref that led to it.
                    Err(error) => {
                        let newest = self.newest_foreign(record).ok();
                        newest.filter(|it| it.1 == origin.version).ok_or(error)?.0
                    }
                },
                Version::Folder { .. } => {
                    let today = self.newest_of(record, origin, None)?.0;
                    self.recorded_of(record, origin, &today, trusted)?
                }
            };
            used.push((origin.name(), pattern));
        }
        let main = used.remove(0).1;
        Ok(Patterns { main, used })
    }

    fn recorded_with(
        &mut self,
        record: &Record,
        newest: &Patterns,
        is_trusted: impl Fn(&Pattern) -> bool,
    ) -> Result<Patterns> {
        let main = self.recorded_of(
            record,
            &record.run.origin,
            &newest.main,
            is_trusted(&newest.main),
        )?;
        let mut used = Vec::new();
        for origin in &record.run.uses {
            if let Some((name, newest)) = newest.used.iter().find(|it| it.0 == origin.name()) {
                used.push((
                    name.clone(),
                    self.recorded_of(record, origin, newest, is_trusted(newest))?,
                ));
            }
        }
        Ok(Patterns { main, used })
    }

    fn newest_of(
        &mut self,
        record: &Record,
        run: &Origin,
        reference: Option<&str>,
    ) -> Result<(Pattern, Version)> {
        match &run.version {
            Version::Foreign(_) => self.newest_foreign(record),
            Version::Remote(recorded) => {
                let (remote, pin, tree) = self.newest_pin(record, run, recorded, reference)?;
                let pattern = catalog::pattern_in(
                    self.cx,
                    &remote,
                    &tree,
                    &run.pattern,
                    self.selection.trust,
                )?;
                Ok((pattern.ok_or_else(|| gone(record))?, Version::Remote(pin)))
            }
            Version::Folder { .. } if reference.is_some() => Err(Error::usage(format!(
                "--ref picks a branch, tag or commit, and `{}` is not from a remote",
                run.name()
            ))),
            Version::Folder { path, .. } => {
                let pattern = match path {
                    Some(path) => self.in_folder(record, run, &record.project.join(path))?,
                    None => self.by_name(record, run)?,
                };
                let folder = &pattern.source.path;
                let digests = match self.digests.get(folder) {
                    Some(digests) => digests.clone(),
                    None => local::digests(folder)?,
                };
                self.digests.insert(folder.clone(), digests.clone());
                let (path, (digest, in_git)) = (path.clone(), digests);
                Ok((
                    pattern,
                    Version::Folder {
                        path,
                        digest,
                        in_git,
                    },
                ))
            }
        }
    }

    fn recorded_of(
        &mut self,
        record: &Record,
        run: &Origin,
        newest: &Pattern,
        trusted: bool,
    ) -> Result<Pattern> {
        let cx = self.cx;
        match &run.version {
            Version::Foreign(_) => Ok(self.recorded_foreign(record, trusted)?.0),
            Version::Remote(pin) => self.recorded_remote(record, run, (pin, Some(newest)), trusted),
            Version::Folder { digest, .. }
                if self
                    .digests
                    .get(&newest.source.path)
                    .is_some_and(|it| it.0 == *digest) =>
            {
                Ok(newest.clone())
            }
            Version::Folder { digest, in_git, .. } => {
                let copy = self.old_folders.entry(digest.clone()).or_insert_with(|| {
                    local::find(cx, &newest.source.path, digest, in_git.as_deref())?.ok_or_else(
                        || {
                            Error::failed("neither pat's state folder nor git's history has it")
                                .hint("in a shallow clone, run `git fetch --unshallow`")
                        },
                    )
                });
                let copy = copy.clone()?;
                let access = Access {
                    source_root: copy.clone(),
                    ..newest.source.access.clone()
                };
                let source = PatternSource::new(&run.source, copy, access);
                find(record, run, source.clone()).or_else(|error| {
                    catalog::predecessor(catalog::all_in_folder(&Arc::new(source)), newest)
                        .ok_or(error)
                })
            }
        }
    }

    fn recorded_remote(
        &mut self,
        record: &Record,
        run: &Origin,
        (pin, newest): (&Pin, Option<&Pattern>),
        trusted: bool,
    ) -> Result<Pattern> {
        let (cx, network) = (self.cx, self.fetches.network);
        let remote = self.fetches.remote_of(record, &run.source, pin)?;
        let tree = self.old_trees.entry(pin.folder_name());
        let tree = tree.or_insert_with(|| remote.tree_of(cx, pin, network));
        let tree = tree.as_ref().map_err(Error::clone)?;
        let found = match (
            catalog::pattern_in(cx, &remote, tree, &run.pattern, trusted)?,
            newest,
        ) {
            (None, Some(newest)) => {
                catalog::predecessor(catalog::all_in_tree(cx, &remote, tree, trusted)?, newest)
            }
            (found, _) => found,
        };
        found.ok_or_else(|| gone(record))
    }

    /// Keeps a version that was fetched in the cache, for the next update of `record`.
    pub fn keep_cached(&self, origin: &Origin, record: &Path) {
        if let Version::Remote(pin) = &origin.version {
            self.fetches.keep_cached(pin, record);
        }
    }

    /// A release that the ref does not allow, of the pattern that [`Self::newest`] has just found.
    pub fn take_latest(&mut self) -> Option<String> {
        self.latest.take()
    }

    /// What `reference` names. Without one, the newest that the remote's ref allows, or the
    /// record's own version if that is newer.
    fn newest_pin(
        &mut self,
        record: &Record,
        run: &Origin,
        recorded: &Pin,
        reference: Option<&str>,
    ) -> Result<(Remote, Pin, Tree)> {
        let mut remote = self.fetches.remote_of(record, &run.source, recorded)?;
        if reference.is_some() {
            remote = remote.with(reference, None, self.cx)?;
        }
        let fetched = self.fetches.newest(record, remote, reference.is_some())?;
        let is_ahead = reference.is_none() && self.fetches.is_ahead(record, recorded, &fetched)?;
        let Fetched {
            remote,
            mut pin,
            tree,
            ..
        } = fetched;
        if reference.is_some() {
            // --ref counts for this one update, unless the record follows a ref anyway.
            if recorded.reference.is_none() {
                pin.stop_following();
            }
            return Ok((remote, pin, tree));
        }
        let newer = tree
            .newer_release
            .as_ref()
            .filter(|it| recorded.may_precede(&it.tag));
        if let Some(newer) = newer {
            self.note_newer(record, run, &newer.tag);
        }
        if is_ahead {
            let (source, own, older) = (&run.source, recorded.version(), pin.version());
            self.note(format!(
                "{source} stays at {own}, which is newer than its ref allows; `pat update --ref {older}` goes back"
            ));
            let tree = remote.tree_of(self.cx, recorded, self.fetches.network)?;
            return Ok((remote, recorded.clone(), tree));
        } else if !remote.is_declared() {
            // For any other, the lock says whether the user has accepted that.
            let hint = format!(
                "`pat update --ref {}` takes what the server has",
                pin.version()
            );
            pin.refuse_moved_tag(recorded)
                .map_err(|error| error.hint(hint))?;
        }
        Ok((remote, pin, tree))
    }

    fn note_newer(&mut self, record: &Record, run: &Origin, tag: &str) {
        if *run == record.run.origin {
            self.latest = Some(tag.to_owned());
        }
        self.note(format!(
            "{} has {tag}, which its ref does not allow; `pat update --latest` moves to it",
            run.source
        ));
    }

    fn note(&mut self, note: String) {
        if !self.selection.offline && !self.notes.contains(&note) {
            self.cx.console.note(&note);
            self.notes.insert(note);
        }
    }

    /// The version is the record's own if the newest is the same commit, or an older release.
    fn newest_foreign(&mut self, record: &Record) -> Result<(Pattern, Version)> {
        let Foreign {
            format, content, ..
        } = foreign_part(record)?;
        let (cx, reference) = (self.cx, self.selection.reference.clone());
        let reference = reference.as_deref();
        let (url, folder) = (content.git_url(), content.folder.as_deref());
        let named = Remote::once(url, reference.or(content.follows), folder, &record.project)?;
        // A remote with the same URL brings its ref and its lock.
        let mut declared = self.fetches.declared(record)?.iter();
        let same = declared
            .find(|it| it.is_same_as(&named) && reference.is_none())
            .cloned();
        // The other tool's record has no place for a ref that has moved.
        let keeps_ref = same.is_none();
        let Fetched { remote, tree, .. } =
            &self
                .fetches
                .newest(record, same.unwrap_or(named), keeps_ref)?;
        if let Some(newer) = tree.newer_release.as_ref().filter(|_| !keeps_ref) {
            self.note_newer(record, &record.run.origin, &newer.tag);
        }
        let (pattern, newest) = open_foreign(cx, record, remote, tree, self.selection.trust)?;
        if newest.name() == content.revision || newest.commit == content.revision {
            return Ok((pattern, record.run.origin.version.clone()));
        }
        match self.recorded_foreign(record, self.selection.trust) {
            Ok((old, recorded))
                if recorded.commit == newest.commit
                    || (reference.is_none() && format.is_ahead(&recorded, &newest)) =>
            {
                Ok((old, record.run.origin.version.clone()))
            }
            _ => Ok((pattern, Version::Foreign(newest))),
        }
    }

    fn recorded_foreign(&mut self, record: &Record, trusted: bool) -> Result<(Pattern, Revision)> {
        let (cx, network) = (self.cx, self.fetches.network);
        let content = &foreign_part(record)?.content;
        let (revision, folder) = (Some(content.revision.as_str()), content.folder.as_deref());
        let remote = Remote::once(content.git_url(), revision, folder, &record.project)?;
        let tree = self
            .old_trees
            .entry(format!("{:?}", (&remote.entry.url, revision, folder)));
        let tree = tree.or_insert_with(|| remote.tree(cx, network));
        open_foreign(
            cx,
            record,
            &remote,
            tree.as_ref().map_err(Error::clone)?,
            trusted,
        )
    }

    fn by_name(&self, record: &Record, run: &Origin) -> Result<Pattern> {
        let cx = self.cx;
        if !catalog::OWN_SOURCES.contains(&run.source.as_str()) {
            return Err(gone(record));
        }
        let selection = Selection {
            source: Some(run.source.clone()),
            reference: None,
            ..self.selection.clone()
        };
        let mut catalog = Catalog::new(cx, &[], &selection, Purpose::Run)?;
        let chosen = catalog.choose(std::slice::from_ref(&run.pattern));
        if let Ok((pattern, _)) = chosen {
            return Ok(pattern);
        }
        let all = catalog.list().entries.into_iter().map(|it| it.pattern);
        catalog::renamed(all, &run.pattern)?.ok_or_else(|| gone(record))
    }

    /// A record grants no trust. A folder has it only if a run would find it without `--source`.
    fn in_folder(&self, record: &Record, run: &Origin, folder: &Path) -> Result<Pattern> {
        let folder = os::real_path(folder).map_err(|error| {
            Error::io("open", folder, &error)
                .hint("put the folder back, or correct `path` in the record")
        })?;
        let is_local = folder.starts_with(&record.project) && folder.ends_with(PATTERNS_FOLDER);
        let access = Access {
            trusted: self.selection.trust || (is_local && catalog::is_owned(&folder)),
            trusts_all: self.selection.trust,
            how_to_trust: "if you trust it, run again with --trust".into(),
            ..Access::own(&folder)
        };
        find(record, run, PatternSource::new(&run.source, folder, access))
    }
}

fn foreign_part(record: &Record) -> Result<&Foreign> {
    record.foreign.as_ref().ok_or_else(|| gone(record))
}

/// The top of `tree` in the format of the record, since a repository may serve two tools. It is
/// always opened as a remote, so a record that names a folder of the project gains no trust.
fn open_foreign(
    cx: &Context,
    record: &Record,
    remote: &Remote,
    tree: &Tree,
    trusts_all: bool,
) -> Result<(Pattern, Revision)> {
    let name = &record.run.origin.format;
    let has_marker = |markers: &[&str]| markers.iter().any(|it| tree.root.join(it).is_file());
    let format = FORMATS
        .iter()
        .find(|it| it.name() == name && has_marker(it.files().markers));
    let pattern = catalog::pattern_in(cx, remote, tree, "", trusts_all)?;
    let (Some(format), Some(pattern), Some(commit)) = (format, pattern, tree.commit.clone()) else {
        let message = format!(
            "{} is no git repository with a {name} template",
            remote.public_url()
        );
        return Err(Error::failed(message).hint("if the template has moved, correct the record"));
    };
    let description = tree
        .description
        .clone()
        .filter(|_| format.files().follows_releases);
    let format = *format;
    Ok((
        Pattern { format, ..pattern },
        Revision {
            commit,
            description,
        },
    ))
}

/// The record's pattern in a folder of patterns. The folder as a whole may need no marker.
fn find(record: &Record, run: &Origin, source: PatternSource) -> Result<Pattern> {
    let source = Arc::new(source);
    let whole = || {
        let format = FORMATS.iter().find(|format| format.name() == run.format)?;
        (run.pattern.is_empty() && format.claims_root(&source.path)).then(|| Pattern {
            name: String::new(),
            format: *format,
            path: source.path.clone(),
            source: source.clone(),
        })
    };
    match catalog::find_in_folder(&source, &run.pattern).or_else(whole) {
        Some(pattern) => Ok(pattern),
        None => catalog::renamed(catalog::all_in_folder(&source), &run.pattern)?
            .ok_or_else(|| gone(record)),
    }
}

fn gone(record: &Record) -> Error {
    Error::failed(GONE)
        .hint("if it has a new name, its pattern.toml can list the old one in `renamed_from`")
        .hint(format!("or change `pattern` in {}", record.file.slashed()))
        .hint("to stop updating its files, remove that record")
}
