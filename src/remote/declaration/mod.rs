//! Adding and removing a remote: which entries are valid, and the edits to the config and lock.

pub(super) mod edit;
mod inline;

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use super::address::{Address, is_url};
use super::cache::{Tree, UrlCache};
use super::download::{self, Goal};
use super::lock::{Lock, Pin, is_hex};
use super::{Remote, base, release, store, unpack};
use crate::context::Context;
use crate::context::config::{Config, RemoteEntry};
use crate::data::document;
use crate::error::{Error, IoContext, Result};
use crate::os::{self, Slashed};
use crate::text::{self, Encoding};

pub fn check_alias(alias: &str) -> Result<()> {
    if matches!(alias, "local" | "global" | "builtin") {
        let error = Error::usage(format!(
            "`{alias}` is reserved for one of pat's own sources"
        ));
        return Err(error.hint("choose another alias"));
    }
    let fits = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_' | '.');
    if alias.starts_with(char::is_alphanumeric) && alias.chars().all(fits) {
        return Ok(());
    }
    Err(
        Error::usage(format!("`{}` cannot be an alias", super::redact(alias)))
            .hint("start with a letter or a digit, and go on with those, `-`, `_` or `.`"),
    )
}

pub fn check_entry(entry: &RemoteEntry, address: &Address) -> Result<()> {
    if let Some(name) = &entry.reference {
        if address.is_archive() {
            return Err(Error::usage(
                "an archive has no branches or tags for --ref to choose",
            ));
        }
        let is_name = !name.starts_with('-')
            && gix::validate::reference::name_partial((**name).into()).is_ok();
        if !is_name && release::range(name).transpose()?.is_none() {
            return Err(Error::usage(format!(
                "`{name}` cannot name a branch, a tag or a commit"
            )));
        }
    }
    if let Some(path) = &entry.path
        && unpack::inside(Path::new(path)).is_err()
    {
        return Err(Error::usage(format!("the path `{path}` leaves the remote"))
            .hint("name a folder from the remote's root, such as tools/patterns"));
    }
    match &entry.sha256 {
        Some(_) if !address.is_archive() => {
            Err(Error::usage("only a .tar.gz, .tgz or .zip has a checksum")
                .hint("pin a repository with --ref COMMIT"))
        }
        Some(checksum) if !is_hex(checksum, 64) => Err(Error::usage(format!(
            "`{checksum}` is not a SHA-256 checksum, which has 64 hexadecimal digits"
        ))),
        _ => Ok(()),
    }
}

impl Remote {
    /// Fetches the remote and then declares it. Nothing is saved unless all of it works.
    /// A relative path in the entry starts at the current folder.
    pub fn add(&mut self, cx: &Context) -> Result<(Pin, Tree)> {
        if !is_url(&self.entry.url) {
            self.entry.url = self.path_to_save(cx)?;
        }
        let address = self.address()?;
        let file = self.lock_file(cx);
        Lock::read(&file)?;
        let cache = UrlCache::open_locked(cx, &address);
        let (pin, tree) = download::download(cx, self, &address, &cache, Goal::Latest(None))?;

        // Only the fetch could tell where the ref ends in a browser's address.
        self.entry.reference.clone_from(&pin.reference);
        self.entry.path.clone_from(&pin.path);
        self.ref_may_continue = false;

        let has_credentials = self.public_url() != self.entry.url;
        if has_credentials && self.in_project {
            self.entry.url = self.public_url();
        }
        let _lock = store::lock_settings(cx)?;
        let (old, encoding, config) = read_config(&self.config_file)?;
        if config.remotes.contains_key(&self.alias) {
            return Err(self.alias_taken());
        }
        let new = encoding.encode(edit::with_remote(&old, &self.alias, &self.entry)?)?;
        self.save(cx, &new, has_credentials && !self.in_project, &pin)?;
        if self.in_project {
            cache.mark_used(&pin, &file);
        }
        if has_credentials && self.in_project {
            let warning =
                Error::failed("the URL's credentials were left out of the project's files");
            cx.console
                .warn(&warning.hint("later fetches take them from git's credential helper"));
        }
        Ok((pin, tree))
    }

    /// Saves the ref that [`Self::following`] gave it. The caller holds `store::lock_settings`.
    pub(super) fn save_ref(&self, cx: &Context, pin: &Pin) -> Result<()> {
        let old = fs::read(&self.config_file).cannot("read", &self.config_file)?;
        self.save(cx, &self.config_with_ref(old)?, false, pin)
    }

    /// The content of its config file, with the ref that [`Self::following`] gave it.
    pub fn config_with_ref(&self, content: Vec<u8>) -> Result<Vec<u8>> {
        let (old, encoding, _) = parse_config(content, &self.config_file)?;
        let reference = self.entry.reference.as_deref().unwrap_or_default();
        encoding.encode(edit::with_ref(&old, &self.alias, reference)?)
    }

    /// Writes both the config and the pin, or neither.
    fn save(&self, cx: &Context, config: &[u8], private: bool, pin: &Pin) -> Result<()> {
        let file = self.lock_file(cx);
        let old_pin = Lock::set(&file, &self.alias, Some(pin.clone()))?;
        store::replace(&self.config_file, config, private).inspect_err(|_| {
            Lock::set(&file, &self.alias, old_pin).ok();
        })
    }

    /// Takes the remote out of its config and its lock file.
    pub fn remove(&self, cx: &Context) -> Result<()> {
        let _lock = store::lock_settings(cx)?;
        let file = self.lock_file(cx);
        Lock::read(&file)?;
        let (old, encoding, _) = read_config(&self.config_file)?;
        let new = encoding.encode(edit::without_remote(&old, &self.alias)?)?;
        store::replace(&self.config_file, &new, false)?;
        if let (Some(pin), Ok(address)) = (Lock::set(&file, &self.alias, None)?, self.address()) {
            UrlCache::open_unlocked(cx, &address).mark_unused(&pin, &file);
        }
        Ok(())
    }

    pub fn alias_taken(&self) -> Error {
        let alias = &self.alias;
        Error::usage(format!("the alias `{alias}` is taken"))
            .at(crate::error::Place::file(&self.config_file))
            .hint(format!(
                "choose another, or run `pat remove-remote {alias}` first"
            ))
    }

    /// A project keeps a relative path relative to its root, so that it works in every checkout.
    fn path_to_save(&self, cx: &Context) -> Result<String> {
        let typed = &*os::forward_slashes(&self.entry.url);
        let address = Address::parse(typed, &cx.cwd)?;
        if !self.in_project || Path::new(typed).is_absolute() || typed.starts_with("~/") {
            return Ok(address.url().to_owned());
        }
        let target = Path::new(address.url());
        for (levels, folder) in base(&self.config_file, true).ancestors().enumerate() {
            if let Ok(rest) = target.strip_prefix(folder) {
                let up = if levels == 0 {
                    "./".to_owned()
                } else {
                    "../".repeat(levels)
                };
                return Ok(format!("{up}{}", rest.slashed()));
            }
        }
        Ok(address.url().to_owned())
    }
}

fn read_config(file: &Path) -> Result<(String, Encoding, Config)> {
    let bytes = match fs::read(file) {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        bytes => bytes.cannot("read", file)?,
    };
    parse_config(bytes, file)
}

fn parse_config(bytes: Vec<u8>, file: &Path) -> Result<(String, Encoding, Config)> {
    let (text, encoding) = text::decode_input(bytes, file)?;
    let text = text::understood(text, encoding, file)?;
    let config = document::toml(&text, file)?;
    Ok((text, encoding, config))
}
