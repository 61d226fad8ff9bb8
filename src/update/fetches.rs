//! The remotes of an update. Each is fetched once, and its lock follows what was fetched.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::record::Record;
use crate::context::Context;
use crate::context::config::Config;
use crate::error::Result;
use crate::plan::{Content, View, Write};
use crate::remote::{self, Network, Pin, Remote, Tree};

pub struct Fetches<'a> {
    cx: &'a Context,
    pub network: Network,
    /// Whether each ref moves to the newest release, for `--latest`.
    moves_refs: bool,
    /// By what declares the remote.
    fetched: HashMap<String, Fetched>,
    /// By project.
    declared: HashMap<PathBuf, Vec<Remote>>,
    /// Whether the first commit is an ancestor of the second.
    ancestry: HashMap<(String, String), bool>,
}

#[derive(Clone)]
pub struct Fetched {
    pub remote: Remote,
    pub pin: Pin,
    pub tree: Tree,
    has_new_ref: bool,
}

impl<'a> Fetches<'a> {
    pub fn new(cx: &'a Context, network: Network, moves_refs: bool) -> Self {
        Self {
            cx,
            network,
            moves_refs,
            fetched: HashMap::new(),
            declared: HashMap::new(),
            ancestry: HashMap::new(),
        }
    }

    /// The remotes that the project of `record` sees.
    pub fn declared(&mut self, record: &Record) -> Result<&[Remote]> {
        if !self.declared.contains_key(&record.project) {
            let remotes = remote::declared(&Config::all(&self.in_project(record))?);
            self.declared.insert(record.project.clone(), remotes);
        }
        Ok(&self.declared[&record.project])
    }

    /// A project's alias may have moved to a new URL. Another user's may mean something else.
    pub fn remote_of(&mut self, record: &Record, alias: &str, recorded: &Pin) -> Result<Remote> {
        let declared = self.declared(record)?.iter().find(|remote| {
            remote.alias == alias
                && remote.entry.path == recorded.path
                && (remote.in_project || remote.public_url() == recorded.url)
        });
        (declared.cloned()).map_or_else(|| Remote::of_pin(recorded, &record.project), Ok)
    }

    /// The newest version of `remote`. With `keeps_ref`, even `--latest` does not move its ref.
    pub fn newest(&mut self, record: &Record, remote: Remote, keeps_ref: bool) -> Result<Fetched> {
        let key = format!("{:?}", (&remote, keeps_ref));
        if !self.fetched.contains_key(&key) {
            let cx = &self.in_project(record);
            let (pin, tree) = remote.newest(cx, self.network)?;
            let mut fetched = Fetched {
                remote,
                pin,
                tree,
                has_new_ref: false,
            };
            if self.moves_refs
                && !keeps_ref
                && let Some(reference) =
                    fetched
                        .remote
                        .ref_for_latest(cx, &fetched.pin, &fetched.tree)?
            {
                let remote = fetched.remote.following(&reference)?;
                let (pin, tree) = remote.newest(cx, self.network)?;
                fetched = Fetched {
                    remote,
                    pin,
                    tree,
                    has_new_ref: true,
                };
            }
            self.fetched.insert(key.clone(), fetched);
        }
        Ok(self.fetched[&key].clone())
    }

    /// Whether the record's version is newer than what was fetched, so that going there is no update.
    pub fn is_ahead(&mut self, record: &Record, recorded: &Pin, fetched: &Fetched) -> Result<bool> {
        let Fetched {
            remote, pin, tree, ..
        } = fetched;
        if recorded.revision() == pin.revision() {
            return Ok(false);
        } else if let Some(order) = recorded.compare(pin) {
            return Ok(order == Ordering::Greater);
        } else if self.network == Network::Never {
            let fetched_at = |tree: &Tree| tree.root.metadata().and_then(|it| it.modified()).ok();
            let own = remote.tree_of(self.cx, recorded, Network::Never);
            return Ok(own.is_ok_and(|own| fetched_at(&own) > fetched_at(tree)));
        } else if recorded.given_ref.is_none() && recorded.reference == pin.reference {
            // A branch leads wherever its owner puts it, and this spares fetching its history.
            return Ok(false);
        }
        let key = (pin.revision().to_owned(), recorded.revision().to_owned());
        if !self.ancestry.contains_key(&key) {
            let is_ancestor = remote.is_ancestor(&self.in_project(record), pin, recorded)?;
            self.ancestry.insert(key.clone(), is_ancestor);
        }
        Ok(self.ancestry[&key])
    }

    /// Keeps a version that was fetched in the cache, for the next update of `record`.
    pub fn keep_cached(&self, pin: &Pin, record: &Path) {
        if let Some(fetched) = self.fetched.values().find(|it| it.pin.digest == pin.digest) {
            fetched.remote.keep_cached(self.cx, pin, record);
        }
    }

    /// Moves a project's locks and refs as `pat fetch` would, but in the plan, so that undo takes it
    /// back. Returns the files that change.
    pub fn plan_locks(&self, view: &View) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        let mut write = |file: PathBuf, bytes| {
            view.write(&file, Content::Bytes(bytes), Write::default())
                .map(|()| files.push(file))
        };
        for fetched in self.moving().filter(|it| it.remote.in_project) {
            let Fetched { remote, pin, .. } = fetched;
            if fetched.has_new_ref {
                let new = remote.config_with_ref(view.read(&remote.config_file)?)?;
                write(remote.config_file.clone(), new)?;
            }
            let file = remote.lock_file(self.cx);
            let old = view.stat(&file)?.map(|_| view.read(&file)).transpose()?;
            if let Some(new) = remote.lock_with(&file, old, pin)? {
                write(file, new)?;
            }
        }
        Ok(files)
    }

    /// Moves the user's own pins and refs, which are outside the workspace.
    pub fn move_own_pins(&self) -> Result<()> {
        let mut own = self.moving().filter(|it| !it.remote.in_project);
        own.try_for_each(|it| match it.has_new_ref {
            true => it.remote.set_ref(self.cx, &it.pin),
            false => it.remote.set_pin(self.cx, &it.pin),
        })
    }

    fn moving(&self) -> impl Iterator<Item = &Fetched> {
        let fetched = self.fetched.values();
        fetched.filter(|it| it.remote.is_declared() && self.network == Network::Allowed)
    }

    fn in_project(&self, record: &Record) -> Context {
        Context {
            cwd: record.project.clone(),
            ..self.cx.clone()
        }
    }
}
