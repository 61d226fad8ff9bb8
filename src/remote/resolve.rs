//! Finds a remote's tree: the pinned one, until a fetch moves the pin.

use std::path::PathBuf;

use super::cache::{self, Tree, UrlCache};
use super::download::{self, Goal};
use super::git::{self, Refs};
use super::lock::{self, Lock, Pin, is_hex};
use super::session::Session;
use super::{Remote, store};
use crate::context::Context;
use crate::context::config::Config;
use crate::error::{Error, Place, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Network {
    Allowed,
    Never,
}

/// What a fetch did.
pub struct Fetched {
    pub from: Option<Pin>,
    /// The tree of `from`, if the cache had it.
    pub old: Option<Tree>,
    pub to: Pin,
    pub new: Tree,
}

impl Remote {
    /// The tree if it is in the cache, unchecked and without the network.
    pub fn cached(&self, cx: &Context) -> Result<Option<Tree>> {
        let cache = UrlCache::open_unlocked(cx, &self.declared_address()?);
        let tree = self.pin(cx)?.and_then(|pin| cache.unverified_tree(&pin));
        Ok(tree.inspect(|tree| cx.tree_names.register(&self.alias, &tree.root)))
    }

    /// The tree for a run: checked, and fetched if it is missing or damaged.
    pub fn tree(&self, cx: &Context, network: Network) -> Result<Tree> {
        self.pinned_tree(cx, network).map(|(_, tree)| tree)
    }

    /// The tree that [`Self::tree`] would give if it is intact and nothing is to be said or fetched.
    /// None of its files has been checked: see [`Tree::has_intact`].
    pub fn unverified_tree(&self, cx: &Context) -> Option<Tree> {
        let cache = UrlCache::open_locked(cx, &self.declared_address().ok()?);
        let (file, pin) = self.find_pin(cx, &cache).ok()?;
        let pin = pin.filter(|_| file == self.lock_file(cx))?;
        let tree = cache.unverified_tree(&pin)?;
        cx.tree_names.register(&self.alias, &tree.root);
        if self.in_project {
            cache.mark_used(&pin, &file);
        }
        Some(tree)
    }

    pub(super) fn pinned_tree(&self, cx: &Context, network: Network) -> Result<(Pin, Tree)> {
        let address = self.declared_address()?;
        if self.once && network == Network::Allowed {
            // A user who only runs URLs never calls `fetch` or `add-remote`, which prune too.
            cache::prune(cx);
        }
        let cache = UrlCache::open_locked(cx, &address);
        let (file, pin) = self.find_pin(cx, &cache)?;
        if self.in_project && !self.once && file != self.lock_file(cx) {
            cx.console.warn(&self.not_locked());
        }
        let tree = pin.as_ref().and_then(|pin| cache.verified_tree(pin));
        let is_pinned = !self.once || pin.as_ref().is_some_and(|pin| self.names(pin));
        let (pin, tree) = match (pin, tree, network) {
            (Some(pin), Some(tree), _) if is_pinned || network == Network::Never => (pin, tree),
            (pin, _, Network::Never) => return Err(self.not_cached(pin.is_some())),
            (Some(pin), None, _) if is_pinned => {
                let goal = Goal::Exactly(&pin);
                let (_, tree) = download::download(cx, self, &address, &cache, goal)?;
                (pin, tree)
            }
            (old, old_tree, _) => {
                let goal = Goal::Latest(old.as_ref());
                let downloaded = download::download(cx, self, &address, &cache, goal);
                let (pin, tree) = downloaded.map_err(|error| match old_tree {
                    Some(_) => error.hint("--offline uses the copy from the last run"),
                    None => error,
                })?;
                let _lock = store::lock_settings(cx)?;
                Lock::set(&file, &self.key_in(&file, &cache), Some(pin.clone()))?;
                (pin, tree)
            }
        };
        cx.tree_names.register(&self.alias, &tree.root);
        if self.in_project || self.once {
            cache.mark_used(&pin, &file);
        }
        Ok((pin, tree))
    }

    /// Moves the pin to what the server has now, for `reference` if that is given, which then becomes
    /// the remote's ref. If that fails, all stays as it was.
    pub fn fetch(&self, cx: &Context, reference: Option<&str>) -> Result<Fetched> {
        let changed = reference.map(|it| self.following(it)).transpose()?;
        let address = self.declared_address()?;
        let cache = UrlCache::open_locked(cx, &address);
        let file = self.lock_file(cx);
        let from = Lock::read(&file)?.remotes.remove(&self.alias);
        let old = from.as_ref().and_then(|pin| cache.verified_tree(pin));
        let known = from
            .as_ref()
            .filter(|pin| changed.is_none() && pin.matches(&self.entry, self.ref_may_continue));
        let wanted = changed.as_ref().unwrap_or(self);
        let (to, new) = download::download(cx, wanted, &address, &cache, Goal::Latest(known))?;

        let _lock = store::lock_settings(cx)?;
        let config = Config::load(&self.config_file, self.in_project)?.unwrap_or_default();
        let declared = super::declared(&[config]);
        if !declared
            .iter()
            .any(|it| it.alias == self.alias && it.entry == self.entry)
        {
            let alias = &self.alias;
            return Err(Error::failed(format!(
                "`{alias}` was changed or removed during the fetch"
            )));
        }
        match changed {
            Some(changed) => changed.save_ref(cx, &to)?,
            None => drop(Lock::set(&file, &self.alias, Some(to.clone()))?),
        }
        if self.in_project {
            cache.mark_used(&to, &file);
        }
        Ok(Fetched { from, old, to, new })
    }

    /// Fetches exactly what the lock file names, and refuses a project's remote that it lacks.
    pub fn fetch_locked(&self, cx: &Context) -> Result<Fetched> {
        let cache = UrlCache::open_unlocked(cx, &self.declared_address()?);
        if self.in_project && self.find_pin(cx, &cache)?.0 != self.lock_file(cx) {
            return Err(self.not_locked());
        }
        let (to, new) = self.pinned_tree(cx, Network::Allowed)?;
        let (from, old) = (None, None);
        Ok(Fetched { from, old, to, new })
    }

    /// The remote's pin, if it was ever fetched or locked.
    pub fn pin(&self, cx: &Context) -> Result<Option<Pin>> {
        let cache = UrlCache::open_unlocked(cx, &self.declared_address()?);
        Ok(self.find_pin(cx, &cache)?.1)
    }

    /// Asks the server for its branches and tags. An archive has none.
    pub fn refs(&self, cx: &Context) -> Result<Refs> {
        let address = self.declared_address()?;
        if address.is_archive() {
            return Ok(Refs::default());
        }
        let refs = git::list_refs(&Session::new(cx, &self.alias)?, &address);
        refs.map_err(|error| error.context(format!("cannot reach {}", address.public())))
    }

    /// The user's pins are state, not cache: emptying the cache must not move a remote.
    pub fn lock_file(&self, cx: &Context) -> PathBuf {
        if self.in_project {
            self.config_file.with_file_name(lock::FILE_NAME)
        } else {
            cx.folders.state.join(lock::FILE_NAME)
        }
    }

    /// The pin and the lock file that holds it. A run never writes a project's lock, so a remote
    /// that is missing there is pinned in a lock file in the cache. So is a URL that is used once.
    pub(super) fn find_pin(
        &self,
        cx: &Context,
        cache: &UrlCache,
    ) -> Result<(PathBuf, Option<Pin>)> {
        let matches = |pin: &Pin| pin.matches(&self.entry, self.ref_may_continue);
        if !self.once {
            let file = self.lock_file(cx);
            let pin = Lock::read(&file)?
                .remotes
                .remove(&self.alias)
                .filter(matches);
            if pin.is_some() || !self.in_project {
                return Ok((file, pin));
            }
        }
        let file = cache.folder.join(lock::FILE_NAME);
        let mut lock = Lock::read(&file).unwrap_or_else(|_| {
            std::fs::remove_file(&file).ok();
            Lock::default()
        });
        let pin = lock
            .remotes
            .remove(&self.key_in(&file, cache))
            .filter(matches);
        Ok((file, pin.or_else(|| self.cached_commit(cache))))
    }

    /// A pin for the commit that the entry names, if any remote with this URL has fetched it.
    fn cached_commit(&self, cache: &UrlCache) -> Option<Pin> {
        let (commit, digest) =
            cache.find_commit(self.named_commit()?, self.entry.path.as_deref())?;
        Some(Pin::new(&self.entry, commit, false, digest))
    }

    /// The digits of the entry's ref, if it can only be a commit. A short hash may be a branch too.
    fn named_commit(&self) -> Option<&str> {
        let reference = self.entry.reference.as_deref()?;
        let digits = git::described_commit(reference);
        let is_commit = digits != reference || is_hex(digits, 40) || is_hex(digits, 64);
        is_commit.then_some(digits)
    }

    pub(super) fn key_in(&self, file: &std::path::Path, cache: &UrlCache) -> String {
        if !file.starts_with(&cache.folder) {
            return self.alias.clone();
        }
        let parts = [&self.entry.reference, &self.entry.path];
        let [reference, path] = parts.map(|part| part.as_deref().unwrap_or_default());
        format!("{}:{reference}:{path}", self.alias)
    }

    /// Whether the entry itself names the pinned revision, so that the server has nothing newer.
    fn names(&self, pin: &Pin) -> bool {
        let digits = self.named_commit().map(str::to_ascii_lowercase);
        digits.is_some_and(|digits| pin.revision().starts_with(&digits))
    }

    fn not_locked(&self) -> Error {
        let alias = &self.alias;
        Error::failed(format!(
            "{} does not pin `{alias}` as the config declares it",
            lock::FILE_NAME
        ))
        .at(Place::file(&self.config_file))
        .hint(format!("run `pat fetch {alias}` and commit the lock file"))
    }

    fn not_cached(&self, is_pinned: bool) -> Error {
        let alias = &self.alias;
        let error = Error::failed(format!("the cache has no intact copy of `{alias}`"));
        error.hint(match (self.once, is_pinned) {
            (true, _) => "run again without --offline".to_owned(),
            (false, true) => format!("run `pat fetch --locked {alias}` when you are online"),
            (false, false) => format!("run `pat fetch {alias}` when you are online"),
        })
    }
}
