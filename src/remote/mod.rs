//! From a remote's entry to a cached, immutable tree.
//!
//! An entry's URL is read as an `Address`. Downloading it (`git`, `archive`) fills a scratch
//! folder through `unpack`, which `cache` moves into place. A `Pin` in a lock file then says which
//! tree the entry stands for, so that a run needs neither the network nor git.

mod address;
mod archive;
mod cache;
mod declaration;
mod download;
mod failure;
#[cfg(test)]
pub mod fuzzing;
mod git;
mod http;
mod listing;
mod location;
mod lock;
mod redact;
pub mod registry;
mod release;
mod resolve;
mod session;
mod shared;
mod stamp;
mod store;
#[cfg(all(test, unix))]
mod tests;
mod tracking;
pub mod trust;
mod unpack;

use std::path::{Path, PathBuf};

use self::address::Address;
pub use self::address::is_url;
pub use self::cache::{Tree, prune};
pub use self::git::Refs;
use self::location::Hosts;
pub use self::lock::Pin;
pub use self::redact::redact;
pub use self::release::NewerRelease;
pub use self::resolve::{Fetched, Network};
pub use self::shared::SHARED_FETCHES;
use crate::context::Context;
use crate::context::config::{Config, RemoteEntry};
use crate::error::{Error, Place, Result};

#[derive(Clone, Debug)]
pub struct Remote {
    pub alias: String,
    pub entry: RemoteEntry,
    /// Empty for a URL that is used once.
    pub config_file: PathBuf,
    pub in_project: bool,
    /// Set for `--source URL` and `--ref`, which no lock file records.
    once: bool,
    /// Set for a browser's address, in which the first parts of the path may belong to the ref.
    ref_may_continue: bool,
    /// The URL of `--source` as it was typed, such as `gh:OWNER/REPO`, without a ref or a folder.
    typed_url: Option<String>,
}

/// The remotes of `configs`, in precedence order. The first of an alias wins.
pub fn declared(configs: &[Config]) -> Vec<Remote> {
    let mut remotes: Vec<Remote> = Vec::new();
    for config in configs {
        for (alias, entry) in &config.remotes {
            if remotes.iter().all(|remote| remote.alias != *alias) {
                let (entry, file) = (entry.clone(), config.file.clone());
                remotes.push(Remote::new(alias, entry, file, config.in_project));
            }
        }
    }
    remotes
}

impl Remote {
    /// The remote for an entry of a config.
    pub fn new(alias: &str, entry: RemoteEntry, config_file: PathBuf, in_project: bool) -> Self {
        let start = base(&config_file, in_project).to_owned();
        Self {
            config_file,
            in_project,
            ..Self::expanded(alias, entry, &start, Hosts::WellKnown)
        }
    }

    /// The remote for an entry that the user has typed in `cwd`. It belongs to no config yet.
    pub fn typed(alias: &str, entry: RemoteEntry, cwd: &Path) -> Self {
        Self::expanded(alias, entry, cwd, Hosts::Any)
    }

    fn expanded(alias: &str, mut entry: RemoteEntry, base: &Path, hosts: Hosts) -> Self {
        Self {
            alias: alias.to_owned(),
            ref_may_continue: location::expand(&mut entry, base, hosts),
            entry,
            config_file: PathBuf::new(),
            in_project: false,
            once: false,
            typed_url: None,
        }
    }

    /// The remote for `--source URL`, named after its repository.
    ///
    /// If `reference` is a commit, or names one as `git describe` does, [`Self::tree`] takes it
    /// from the cache whichever remote fetched it, and otherwise fetches it.
    pub fn once(
        url: &str,
        reference: Option<&str>,
        path: Option<&str>,
        cwd: &Path,
    ) -> Result<Self> {
        let entry = RemoteEntry {
            url: url.to_owned(),
            reference: reference.map(str::to_owned),
            path: path.map(str::to_owned),
            sha256: None,
        };
        let mut remote = Self::typed("", entry, cwd);
        let address = Address::parse(&remote.entry.url, cwd)?;
        remote.alias = address.name();
        remote.typed_url = Some(std::mem::replace(
            &mut remote.entry.url,
            address.url().to_owned(),
        ));
        remote.once = true;
        Ok(remote)
    }

    /// This remote at another ref, or with another folder of its repository, for one run.
    pub fn with(&self, reference: Option<&str>, path: Option<&str>, cx: &Context) -> Result<Self> {
        let mut other = self.clone();
        if let Some(pin) = self
            .pin(cx)?
            .filter(|_| reference.is_none() || self.ref_may_continue)
        {
            // Another folder comes from the pinned commit, not from a newer one.
            other.entry.reference = pin.commit;
            other.entry.path = pin.path;
        }
        other.entry.reference = reference.map(str::to_owned).or(other.entry.reference);
        other.entry.path = path.map(str::to_owned).or(other.entry.path);
        other.once = true;
        other.ref_may_continue = false;
        Ok(other)
    }

    /// This remote as it is once its config has `reference` for its ref.
    pub fn following(&self, reference: &str) -> Result<Self> {
        let mut other = self.clone();
        other.entry.reference = Some(reference.to_owned());
        other.ref_may_continue = false;
        other.address()?;
        Ok(other)
    }

    /// The URL without credentials, fit to print and to commit.
    pub fn public_url(&self) -> String {
        redact(&self.entry.url)
    }

    /// The URL as the user wrote it, without credentials. A path is made absolute.
    pub fn url_as_given(&self) -> String {
        let given = self.typed_url.as_ref().unwrap_or(&self.entry.url);
        match self.unchecked_address() {
            Ok(address) if !is_url(given) => address.url().to_owned(),
            _ => redact(given),
        }
    }

    fn unchecked_address(&self) -> Result<Address> {
        Address::parse(&self.entry.url, base(&self.config_file, self.in_project))
    }

    /// Checks the whole entry and says where it points.
    fn address(&self) -> Result<Address> {
        let address = self.unchecked_address()?;
        if !self.once {
            declaration::check_alias(&self.alias)?;
        }
        declaration::check_entry(&self.entry, &address)?;
        Ok(address)
    }

    /// Like `address`, but an error points at the config file instead of the arguments.
    fn declared_address(&self) -> Result<Address> {
        self.address().map_err(|error| self.at_config(error))
    }

    fn at_config(&self, error: Error) -> Error {
        if self.once {
            return error;
        }
        error
            .with_kind(crate::error::Kind::Failed)
            .context(format!("remote `{}`", self.alias))
            .at(Place::file(&self.config_file))
    }
}

/// Where the relative paths of a config file start: the project's root, or the file's own folder.
fn base(config_file: &Path, in_project: bool) -> &Path {
    let levels = if in_project { 2 } else { 1 };
    config_file.ancestors().nth(levels).unwrap_or(config_file)
}
