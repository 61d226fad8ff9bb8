//! Finds the recorded and the newest version of a record's pattern. Each source is fetched once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::local;
use super::record::{Foreign, Origin, Record, Version};
use super::rerun::Patterns;
use crate::catalog::{self, Catalog, Purpose, Selection};
use crate::context::config::Config;
use crate::context::{Context, PATTERNS_FOLDER};
use crate::error::{Error, Result};
use crate::format::{FORMATS, Pattern, PatternSource, Revision};
use crate::os::{self, Slashed};
use crate::plan::{self, Access, View};
use crate::remote::{self, Network, Pin, Remote, Tree};

const GONE: &str = "its source no longer has this pattern";

pub struct Versions<'a> {
    cx: &'a Context,
    selection: Selection,
    /// By URL, ref and path.
    fetched: HashMap<String, Fetched>,
    /// By alias, URL, ref and path.
    remotes: HashMap<String, Remote>,
    /// By commit and digest.
    old_trees: HashMap<String, Result<Tree>>,
    /// By digest.
    old_folders: HashMap<String, Result<PathBuf>>,
    digests: HashMap<PathBuf, local::Digests>,
}

struct Fetched {
    remote: Remote,
    pin: Pin,
    tree: Tree,
}

impl<'a> Versions<'a> {
    pub fn new(cx: &'a Context, selection: &Selection) -> Self {
        Self {
            cx,
            selection: selection.clone(),
            fetched: HashMap::new(),
            remotes: HashMap::new(),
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
        Self::new(self.cx, &selection)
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
        let cx = self.cx;
        match &run.version {
            Version::Foreign(_) => self.newest_foreign(record),
            Version::Remote(recorded) => {
                let trusts_all = self.selection.trust;
                let is_offline = self.selection.offline && reference.is_none();
                let Fetched { remote, pin, tree } =
                    self.fetch(record, &run.source, recorded, reference)?;
                // A lock can be older than the record, and going back to it is no update.
                let fetched_at =
                    |tree: &Tree| tree.root.metadata().and_then(|it| it.modified()).ok();
                let own = is_offline.then(|| remote.tree_of(cx, recorded, Network::Never).ok());
                let own = own
                    .flatten()
                    .filter(|own| fetched_at(own) > fetched_at(tree));
                let (pin, tree) = own.as_ref().map_or((pin, tree), |own| (recorded, own));
                let pattern = catalog::pattern_in(cx, remote, tree, &run.pattern, trusts_all)?;
                let mut pin = pin.clone();
                // --ref counts for this one update, unless the record follows a ref anyway.
                pin.reference = pin.reference.filter(|_| recorded.reference.is_some());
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
        let (cx, network) = (self.cx, self.network());
        match &run.version {
            Version::Foreign(_) => Ok(self.recorded_foreign(record, trusted)?.0),
            Version::Remote(pin) => {
                let remote = self.remote_of(record, &run.source, pin)?;
                let tree = self.old_trees.entry(pin.folder_name());
                let tree = tree.or_insert_with(|| remote.tree_of(cx, pin, network));
                let tree = tree.as_ref().map_err(Error::clone)?;
                catalog::pattern_in(cx, &remote, tree, &run.pattern, trusted)?
                    .ok_or_else(|| gone(record))
            }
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
                find(record, run, PatternSource::new(&run.source, copy, access))
            }
        }
    }

    /// Keeps a version that was fetched in the cache, for the next update of `record`.
    pub fn keep_cached(&self, origin: &Origin, record: &Path) {
        if let Version::Remote(pin) = &origin.version
            && let Some(fetched) = self.fetched.values().find(|it| it.pin.digest == pin.digest)
        {
            fetched.remote.keep_cached(self.cx, pin, record);
        }
    }

    /// Moves a project's lock as `pat fetch` would, but in the plan, so that undo takes it back.
    pub fn plan_locks(&self, view: &View) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        for Fetched { remote, pin, .. } in self.moving().filter(|it| it.remote.in_project) {
            let file = remote.lock_file(self.cx);
            let old = view.stat(&file)?.map(|_| view.read(&file)).transpose()?;
            if let Some(new) = remote.lock_with(&file, old, pin)? {
                view.write(&file, plan::Content::Bytes(new), plan::Write::default())?;
                files.push(file);
            }
        }
        Ok(files)
    }

    /// Moves the user's own pins, which are outside the workspace.
    pub fn move_own_pins(&self) -> Result<()> {
        let mut own = self.moving().filter(|it| !it.remote.in_project);
        own.try_for_each(|Fetched { remote, pin, .. }| remote.set_pin(self.cx, pin))
    }

    fn moving(&self) -> impl Iterator<Item = &Fetched> {
        let fetched = self.fetched.values();
        fetched.filter(|it| it.remote.is_declared() && !self.selection.offline)
    }

    fn network(&self) -> Network {
        match self.selection.offline {
            true => Network::Never,
            false => Network::Allowed,
        }
    }

    /// A project's alias may have moved to a new URL. Another user's may mean something else.
    fn remote_of(&mut self, record: &Record, alias: &str, recorded: &Pin) -> Result<Remote> {
        let key = format!(
            "{alias} {:?}",
            (&recorded.url, &recorded.reference, &recorded.path)
        );
        if !self.remotes.contains_key(&key) {
            let configs = Config::all(&self.in_project(record))?;
            let declared = remote::declared(&configs).into_iter().find(|remote| {
                remote.alias == alias
                    && remote.entry.path == recorded.path
                    && (remote.in_project || remote.public_url() == recorded.url)
            });
            let remote = declared.map_or_else(|| Remote::of_pin(recorded, &record.project), Ok)?;
            self.remotes.insert(key.clone(), remote);
        }
        Ok(self.remotes[&key].clone())
    }

    fn in_project(&self, record: &Record) -> Context {
        Context {
            cwd: record.project.clone(),
            ..self.cx.clone()
        }
    }

    fn fetch(
        &mut self,
        record: &Record,
        alias: &str,
        recorded: &Pin,
        reference: Option<&str>,
    ) -> Result<&Fetched> {
        let key = format!(
            "{alias} {:?}",
            (
                &recorded.url,
                &recorded.reference,
                &recorded.path,
                reference
            )
        );
        if !self.fetched.contains_key(&key) {
            let (cx, mut remote) = (
                &self.in_project(record),
                self.remote_of(record, alias, recorded)?,
            );
            if reference.is_some() {
                remote = remote.with(reference, None, cx)?;
            }
            let (pin, tree) = remote.newest(cx, self.network())?;
            self.fetched
                .insert(key.clone(), Fetched { remote, pin, tree });
        }
        Ok(&self.fetched[&key])
    }

    /// The version is the record's own if the newest is the same commit, or an older release.
    fn newest_foreign(&mut self, record: &Record) -> Result<(Pattern, Version)> {
        let Foreign {
            format, content, ..
        } = foreign_part(record)?;
        let (cx, reference) = (self.cx, self.selection.reference.clone());
        let reference = reference.as_deref();
        let (url, folder) = (content.git_url(), content.folder.as_deref());
        let mut remote = Remote::once(url, reference.or(content.follows), folder, &record.project)?;
        let key = format!("{:?}", (&remote.entry.url, content.follows, folder));
        if !self.fetched.contains_key(&key) {
            let cx = &self.in_project(record);
            // A remote with the same URL brings its ref and its lock.
            let mut declared = remote::declared(&Config::all(cx)?).into_iter();
            let same = declared.find(|it| it.is_same_as(&remote) && reference.is_none());
            remote = same.unwrap_or(remote);
            let (pin, tree) = remote.newest(cx, self.network())?;
            self.fetched
                .insert(key.clone(), Fetched { remote, pin, tree });
        }
        let Fetched { remote, tree, .. } = &self.fetched[&key];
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
        let (cx, network) = (self.cx, self.network());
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
        chosen.map(|(pattern, _)| pattern).map_err(|_| gone(record))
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
    let pattern = catalog::find_in_folder(&source, &run.pattern).or_else(whole);
    pattern.ok_or_else(|| gone(record))
}

fn gone(record: &Record) -> Error {
    Error::failed(GONE)
        .hint(format!(
            "if it has a new name, change `pattern` in {}",
            record.file.slashed()
        ))
        .hint("to stop updating its files, remove that record")
}
