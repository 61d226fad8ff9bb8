//! `remotes.lock`: the commit and the content digest that each remote is pinned to.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::location::joined;
use super::redact::redact;
use super::{release, store};
use crate::context::config::RemoteEntry;
use crate::error::{Error, Place, Result};

pub const FILE_NAME: &str = "remotes.lock";
const COMMENT: &str = "Written by pat. `pat fetch` updates it.";
const REMEDY: &str = "restore the file, or delete it and run `pat fetch`";

#[derive(Debug, Default, Deserialize, Serialize)]
pub struct Lock {
    #[serde(default)]
    pub remotes: BTreeMap<String, Pin>,
    /// The record of a tracked run has one pin, and so keeps a tree in the cache as a lock does.
    #[serde(skip_serializing)]
    pub remote: Option<Pin>,
}

/// A remote's entry as it was when fetched, with the commit and content that the fetch got.
#[derive(Clone, Debug, Deserialize, Serialize, PartialEq, Eq)]
pub struct Pin {
    pub url: String,
    #[serde(rename = "ref")]
    pub reference: Option<String>,
    pub path: Option<String>,
    /// In a record, the ref that led here once and that updates do not follow.
    pub given_ref: Option<String>,
    /// The release that the ref led to, if the ref is a range or a tag.
    pub tag: Option<String>,
    /// Set for a repository.
    pub commit: Option<String>,
    /// Set for an archive: the checksum of the download.
    pub sha256: Option<String>,
    /// Of the unpacked content: `sha256:` and 64 digits.
    pub digest: String,
}

impl Lock {
    pub fn read(file: &Path) -> Result<Self> {
        let lock: Self = store::read(file, REMEDY)?;
        // Anyone may have written a project's lock, and these values become paths and arguments.
        match lock.remotes.iter().find(|(_, pin)| !pin.is_well_formed()) {
            Some((alias, pin)) if !pin.has_valid_tag() => {
                let error = Error::failed(format!("the tag of `{alias}` is not a version"));
                Err(error.at(Place::file(file)).hint(REMEDY))
            }
            Some((alias, _)) => Err(Error::failed(format!(
                "the commit or digest of `{alias}` is not a full hexadecimal hash"
            ))
            .at(Place::file(file))
            .hint(REMEDY)),
            None => Ok(lock),
        }
    }

    /// Sets or removes one pin and returns the old one. The caller holds `store::lock_settings`.
    pub fn set(file: &Path, key: &str, pin: Option<Pin>) -> Result<Option<Pin>> {
        let mut lock = Self::read(file)?;
        let old = match pin.clone() {
            Some(pin) => lock.remotes.insert(key.to_owned(), pin),
            None => lock.remotes.remove(key),
        };
        if old == pin {
            return Ok(old);
        }
        if lock.remotes.is_empty() && std::fs::remove_file(file).is_ok() {
            return Ok(old);
        }
        store::write(file, COMMENT, &lock)?;
        Ok(old)
    }
}

/// The text `old` of the lock `file` with one pin set. `None` if it has that pin already.
pub fn text_with(old: Option<&str>, file: &Path, key: &str, pin: &Pin) -> Result<Option<String>> {
    let parsed = old
        .map(|text| store::parse(text, file, REMEDY))
        .transpose()?;
    let mut lock: Lock = parsed.unwrap_or_default();
    if lock.remotes.insert(key.to_owned(), pin.clone()).as_ref() == Some(pin) {
        return Ok(None);
    }
    store::to_text(old.unwrap_or_default(), COMMENT, &lock).map(Some)
}

impl Pin {
    /// `revision` is the commit, or the checksum if the entry is an archive.
    pub fn new(entry: &RemoteEntry, revision: String, is_archive: bool, digest: String) -> Self {
        Self {
            url: redact(&entry.url),
            reference: entry.reference.clone(),
            path: entry.path.clone(),
            given_ref: None,
            tag: None,
            commit: (!is_archive).then(|| revision.clone()),
            sha256: is_archive.then_some(revision),
            digest,
        }
    }

    /// Whether the entry still asks for what it asked for when this was fetched. With
    /// `ref_may_continue`, the fetch may have moved the start of the path to the ref.
    pub fn matches(&self, entry: &RemoteEntry, ref_may_continue: bool) -> bool {
        let is_same_place = if ref_may_continue {
            joined(self.reference.as_deref(), self.path.as_deref())
                == joined(entry.reference.as_deref(), entry.path.as_deref())
        } else {
            self.reference == entry.reference && self.path == entry.path
        };
        let checksum = entry.sha256.as_ref();
        self.url == redact(&entry.url)
            && is_same_place
            && checksum.is_none_or(|wanted| wanted.eq_ignore_ascii_case(self.revision()))
    }

    pub fn revision(&self) -> &str {
        self.commit
            .as_deref()
            .or(self.sha256.as_deref())
            .unwrap_or("")
    }

    pub fn short_revision(&self) -> &str {
        &self.revision()[..10]
    }

    /// Makes updates follow the default ref.
    pub fn stop_following(&mut self) {
        self.given_ref = self.reference.take();
    }

    /// What the user is shown: the tag, or else the start of the hash.
    pub fn version(&self) -> &str {
        self.tag.as_deref().unwrap_or(self.short_revision())
    }

    /// The tag. A pin that an earlier pat wrote has it only as its ref.
    fn release(&self) -> Option<&str> {
        self.tag.as_deref().or(self.reference.as_deref())
    }

    /// How the two are ordered, if both are releases.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        release::compare(self.release()?, other.release()?)
    }

    /// Whether the release `tag` is newer than this, as far as that is known.
    pub fn may_precede(&self, tag: &str) -> bool {
        let order = self.release().and_then(|own| release::compare(own, tag));
        order.is_none_or(Ordering::is_lt)
    }

    /// Refuses a release whose tag was on another commit when `earlier` was fetched.
    pub fn refuse_moved_tag(&self, earlier: &Self) -> Result<()> {
        match self.tag.as_deref() {
            Some(tag) if earlier.release() == Some(tag) && self.commit != earlier.commit => {
                let (from, to) = (earlier.short_revision(), self.short_revision());
                Err(Error::failed(format!(
                    "the tag {tag} was moved from {from} to {to}"
                )))
            }
            _ => Ok(()),
        }
    }

    /// The name of this tree's folder in the cache.
    pub fn folder_name(&self) -> String {
        let digest = self.digest.trim_start_matches("sha256:");
        format!("{}-{}", &self.revision()[..16], &digest[..16])
    }

    pub fn is_well_formed(&self) -> bool {
        let digest = self.digest.strip_prefix("sha256:").unwrap_or("");
        is_hex(digest, 64)
            && (is_hex(self.revision(), 40) || is_hex(self.revision(), 64))
            && self.has_valid_tag()
    }

    fn has_valid_tag(&self) -> bool {
        (self.tag.as_deref()).is_none_or(|tag| release::version_of(tag).is_some())
    }
}

pub fn is_hex(text: &str, length: usize) -> bool {
    text.len() == length && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}
