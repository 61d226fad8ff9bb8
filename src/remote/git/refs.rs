//! A repository's branches and tags, and which commit a name stands for.

use std::collections::BTreeMap;

use gix::ObjectId;
use semver::VersionReq;

use crate::error::{Error, Result};
use crate::remote::lock::is_hex;
use crate::remote::release::{self, NewerRelease};

#[derive(Debug, Default)]
pub struct Refs {
    /// By full name, with `HEAD`. A tag stands for what it points at.
    pub(super) targets: BTreeMap<String, ObjectId>,
    /// The object of each annotated tag, by full name.
    pub(super) tag_objects: BTreeMap<String, ObjectId>,
    /// The full name of the branch that `HEAD` follows.
    pub(super) head: Option<String>,
}

/// The release that a ref has led to.
#[derive(Clone)]
pub struct Release {
    pub tag: String,
    pub newer: Option<NewerRelease>,
}

/// The hash in a name that `git describe` made, such as `v1.2-3-g1a2b3c4`. Otherwise `name`.
pub fn described_commit(name: &str) -> &str {
    let is_count = |text: &str| text.parse::<u32>().is_ok();
    match name.rsplit_once("-g") {
        Some((start, digits))
            if digits.len() >= 7
                && is_hex(digits, digits.len())
                && start
                    .rsplit_once('-')
                    .is_some_and(|(_, count)| is_count(count)) =>
        {
            digits
        }
        _ => name,
    }
}

impl Refs {
    pub fn default_branch(&self) -> Option<&str> {
        self.head.as_deref()?.strip_prefix("refs/heads/")
    }

    pub fn branches(&self) -> impl Iterator<Item = &str> {
        self.targets
            .keys()
            .filter_map(|name| name.strip_prefix("refs/heads/"))
    }

    pub fn tags(&self) -> impl Iterator<Item = &str> {
        self.targets
            .keys()
            .filter_map(|name| name.strip_prefix("refs/tags/"))
    }

    pub(super) fn tags_at(&self, commit: ObjectId) -> impl Iterator<Item = &str> {
        let refs = self.targets.iter().filter(move |(_, id)| **id == commit);
        refs.filter_map(|(name, _)| name.strip_prefix("refs/tags/"))
    }

    /// The full name and the commit of a ref. A branch goes before a tag, as for `git clone --branch`.
    fn named(&self, name: &str) -> Option<(&String, &ObjectId)> {
        let mut starts = ["", "refs/heads/", "refs/tags/", "refs/"].into_iter();
        starts.find_map(|start| self.targets.get_key_value(&format!("{start}{name}")))
    }

    /// The release that `wanted` stands for: the newest in a range, or the one that a tag is or
    /// points at. A branch or tag that is named like a range goes before the range.
    pub(super) fn release(&self, wanted: &str) -> Result<Option<Release>> {
        let (tag, range) = match self.named(wanted) {
            Some((name, commit)) => {
                let tag = name.strip_prefix("refs/tags/").and_then(|tag| {
                    let beside = || Some(release::sorted(self.tags_at(*commit)).pop()?.1);
                    release::version_of(tag).map(|_| tag).or_else(beside)
                });
                (tag, None)
            }
            None => match release::range(wanted).transpose()? {
                Some(range) => (Some(self.newest_in(&range, wanted)?), Some(range)),
                None => (None, None),
            },
        };
        Ok(tag.map(|tag| Release {
            tag: tag.to_owned(),
            newer: NewerRelease::among(self.tags(), tag, range.as_ref()),
        }))
    }

    fn newest_in(&self, range: &VersionReq, wanted: &str) -> Result<&str> {
        let releases = release::sorted(self.tags());
        let Some((version, tag)) = releases.iter().rfind(|it| range.matches(&it.0)) else {
            let error = Error::failed(format!("it has no release that `{wanted}` allows"));
            let newest = Vec::from_iter(releases.iter().rev().map(|it| it.1).take(5));
            let others = Vec::from_iter(self.tags().take(5));
            return Err(match (newest.is_empty(), others.is_empty()) {
                (false, _) => error.hint(format!("its newest are: {}", newest.join(", "))),
                (true, true) => error.hint("it has no tags; a release is a tag such as v1.2.3"),
                (true, false) => error.hint(format!(
                    "a release is a tag such as v1.2.3, which these are not: {}",
                    others.join(", ")
                )),
            });
        };
        let commit = |tag: &str| self.targets[&format!("refs/tags/{tag}")];
        let mut same = releases
            .iter()
            .filter(|it| it.0.cmp_precedence(version).is_eq());
        match same.find(|it| commit(it.1) != commit(tag)) {
            Some((_, other)) => Err(Error::failed(format!(
                "its tags {other} and {tag} are one version, on different commits"
            ))
            .hint("name one of them as the ref")),
            None => Ok(tag),
        }
    }

    /// The commit that `wanted` names. `None` for a short hash, which needs the history.
    pub(super) fn resolve(&self, wanted: Option<&str>) -> Result<Option<ObjectId>> {
        let name = wanted.unwrap_or("HEAD");
        // A full commit goes first, or a branch of that name could stand in for a pinned commit.
        if let Ok(commit) = ObjectId::from_hex(name.as_bytes())
            && self.targets.values().all(|id| id.kind() == commit.kind())
        {
            return Ok(Some(commit));
        }
        if let Some((_, commit)) = self.named(name) {
            return Ok(Some(*commit));
        }
        let digits = described_commit(name).to_ascii_lowercase();
        if digits.len() < 4 || !is_hex(&digits, digits.len()) || self.targets.is_empty() {
            return Err(self.missing(name));
        }
        let mut tips = self
            .targets
            .values()
            .filter(|tip| tip.to_string().starts_with(&digits));
        let first = tips.next();
        Ok(first.filter(|first| tips.all(|tip| tip == *first)).copied())
    }

    pub(super) fn missing(&self, name: &str) -> Error {
        if self.targets.is_empty() {
            return Error::failed("the repository has no commits").hint("commit its files first");
        }
        let error = match name {
            "HEAD" => {
                Error::failed("the repository has no default branch").hint("choose one with --ref")
            }
            _ => Error::failed(format!("it has no branch, tag or commit `{name}`"))
                .guess(name, self.branches().chain(self.tags())),
        };
        let mut branches: Vec<&str> = self.branches().take(9).collect();
        if let Some(ninth) = branches.get_mut(8) {
            *ninth = "…";
        }
        if branches.is_empty() {
            return error;
        }
        error.hint(format!("its branches are: {}", branches.join(", ")))
    }

    /// The prefixes of the refs to ask a server for.
    pub(super) fn prefixes(also: Option<&str>) -> Vec<String> {
        let mut prefixes = Vec::from(["HEAD", "refs/heads/", "refs/tags/"].map(String::from));
        prefixes.extend(also.map(|name| format!("refs/{}", name.trim_start_matches("refs/"))));
        prefixes
    }
}
