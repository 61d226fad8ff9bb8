//! What the record of a tracked run needs of a remote.

use std::path::Path;

use super::Remote;
use super::cache::{Tree, UrlCache};
use super::download::{self, Goal};
use super::lock::{self, Lock, Pin};
use super::resolve::Network;
use super::session::Session;
use super::{git, release, store};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::text;

impl Remote {
    /// The remote that `pin` came from, for someone whose config does not declare it.
    pub fn of_pin(pin: &Pin, project: &Path) -> Result<Self> {
        Self::once(
            &pin.url,
            pin.reference.as_deref(),
            pin.path.as_deref(),
            project,
        )
    }

    /// Whether both name one folder of one repository, however they spell it.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let url = |remote: &Self| Some(remote.unchecked_address().ok()?.public());
        self.entry.path == other.entry.path && url(self).is_some() && url(self) == url(other)
    }

    /// Whether a lock file pins it.
    pub fn is_declared(&self) -> bool {
        !self.once
    }

    /// What the server has now. Unlike [`Self::fetch`], this moves no lock.
    pub fn newest(&self, cx: &Context, network: Network) -> Result<(Pin, Tree)> {
        if network == Network::Never {
            return self.pinned_tree(cx, network);
        }
        let address = self.declared_address()?;
        let cache = UrlCache::open_locked(cx, &address);
        let (file, known) = self.find_pin(cx, &cache)?;
        let (pin, tree) =
            download::download(cx, self, &address, &cache, Goal::Latest(known.as_ref()))?;
        if self.once {
            // This file is in the cache, and tells --offline what was fetched last.
            let _lock = store::lock_settings(cx)?;
            Lock::set(&file, &self.key_in(&file, &cache), Some(pin.clone()))?;
        }
        cx.tree_names.register(&self.alias, &tree.root);
        Ok((pin, tree))
    }

    /// The ref that takes it to the newest release, unless `pin`, which [`Self::newest`] gave with
    /// `tree`, is there or beyond. A branch stays: it has no releases to wait for.
    pub fn ref_for_latest(&self, cx: &Context, pin: &Pin, tree: &Tree) -> Result<Option<String>> {
        let (None, Some(reference)) = (&pin.tag, &pin.reference) else {
            return Ok(tree.newer_release.clone().map(|newer| newer.reference));
        };
        let refs = self.refs(cx)?;
        if refs.branches().any(|branch| branch == reference) {
            return Ok(None);
        }
        let Some((_, tag)) = release::newest(refs.tags()) else {
            let message = format!("`{}` has no release for --latest to move to", self.alias);
            return Err(Error::failed(message)
                .hint("a release is a tag such as v1.2.3; --ref takes any other"));
        };
        let (release, _) = self
            .with(Some(tag), None, cx)?
            .newest(cx, Network::Allowed)?;
        Ok((!self.is_ancestor(cx, &release, pin)?).then(|| tag.to_owned()))
    }

    /// Whether the commit of `earlier` is in the history of that of `later`. This fetches the history.
    pub fn is_ancestor(&self, cx: &Context, earlier: &Pin, later: &Pin) -> Result<bool> {
        let (Some(earlier), Some(later)) = (&earlier.commit, &later.commit) else {
            return Ok(false);
        };
        let (address, session) = (self.declared_address()?, Session::new(cx, &self.alias)?);
        git::is_ancestor(&session, &address, earlier, later).map_err(|error| {
            error.context(format!("cannot get the history of {}", address.public()))
        })
    }

    /// The tree of an earlier pin, from the cache or fetched.
    pub fn tree_of(&self, cx: &Context, pin: &Pin, network: Network) -> Result<Tree> {
        let address = self.declared_address()?;
        let cache = UrlCache::open_locked(cx, &address);
        let mut earlier = self.clone();
        earlier.once = true;
        earlier.entry.sha256 = None;
        let tree = match (cache.verified_tree(pin), network) {
            (Some(tree), _) => tree,
            (None, Network::Never) => {
                return Err(Error::failed("it is not in the cache, and pat is offline"));
            }
            (None, Network::Allowed) => {
                download::download(cx, &earlier, &address, &cache, Goal::Exactly(pin))?.1
            }
        };
        cx.tree_names.register(&self.alias, &tree.root);
        Ok(tree)
    }

    /// Keeps the tree of `pin` in the cache for as long as `record` names it.
    pub fn keep_cached(&self, cx: &Context, pin: &Pin, record: &Path) {
        if let Ok(address) = self.declared_address() {
            UrlCache::open_locked(cx, &address).mark_used(pin, record);
        }
    }

    /// The content of the lock `file` with this remote at `pin`. `None` if that changes nothing.
    pub fn lock_with(
        &self,
        file: &Path,
        content: Option<Vec<u8>>,
        pin: &Pin,
    ) -> Result<Option<Vec<u8>>> {
        let old = content
            .map(|bytes| text::decode_certain(bytes, file))
            .transpose()?;
        let new = lock::text_with(old.as_deref(), file, &self.alias, pin)?;
        Ok(new.map(String::into_bytes))
    }

    /// Saves the ref that [`Self::following`] gave it, with its pin.
    pub fn set_ref(&self, cx: &Context, pin: &Pin) -> Result<()> {
        let _lock = store::lock_settings(cx)?;
        self.save_ref(cx, pin)
    }

    pub fn set_pin(&self, cx: &Context, pin: &Pin) -> Result<()> {
        let _lock = store::lock_settings(cx)?;
        Lock::set(&self.lock_file(cx), &self.alias, Some(pin.clone())).map(drop)
    }
}
