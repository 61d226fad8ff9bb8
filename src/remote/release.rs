//! Releases: the tags that are versions, and the refs that are ranges of them.

use std::cmp::Ordering;

use semver::{Op, Version, VersionReq};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// The version of a tag such as `v1.2.3` or `1.2.3`. Tags such as `v1` are meant to move, and have none.
pub fn version_of(tag: &str) -> Option<Version> {
    Version::parse(tag.strip_prefix(['v', 'V']).unwrap_or(tag)).ok()
}

/// How two tags are ordered, if both are versions.
pub fn compare(one: &str, other: &str) -> Option<Ordering> {
    Some(version_of(one)?.cmp_precedence(&version_of(other)?))
}

/// The tags that are versions, oldest first.
pub fn sorted<'a>(tags: impl Iterator<Item = &'a str>) -> Vec<(Version, &'a str)> {
    let mut releases = Vec::from_iter(tags.filter_map(|tag| Some((version_of(tag)?, tag))));
    releases.sort();
    releases
}

/// The newest that is no pre-release.
pub fn newest<'a>(tags: impl Iterator<Item = &'a str>) -> Option<(Version, &'a str)> {
    sorted(tags).into_iter().rfind(|it| it.0.pre.is_empty())
}

/// The range that `reference` is. `None` if it does not look like one: a bare `1.2` is a name.
pub fn range(reference: &str) -> Option<Result<VersionReq>> {
    if reference == "latest" {
        return Some(Ok(VersionReq::STAR));
    }
    let is_wildcard = reference.starts_with(|first: char| first.is_ascii_digit())
        && (reference.ends_with(".x") || reference.ends_with(".*"));
    if !is_wildcard && !reference.starts_with(['^', '~', '<', '>', '=', '*']) {
        return None;
    }
    // People write a version in a range as their tags have it: `^v1`.
    let comparators = reference.split(',').map(|comparator| {
        let version = comparator.trim_start_matches(['^', '~', '<', '>', '=', ' ']);
        let operator = &comparator[..comparator.len() - version.len()];
        format!("{operator}{}", version.strip_prefix('v').unwrap_or(version))
    });
    let parsed = VersionReq::parse(&Vec::from_iter(comparators).join(","));
    Some(parsed.map_err(|cause| {
        Error::usage(format!("`{reference}` is not a range of versions: {cause}"))
            .hint("write it as ^1, ~1.2, '>=1, <3' or latest")
    }))
}

/// A release that is newer than any that a remote's ref allows.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub struct NewerRelease {
    pub tag: String,
    /// A ref of the same kind that allows it: `^2` for `^1`, and the tag for a tag.
    pub reference: String,
}

impl NewerRelease {
    /// The newest of `tags`, if it is newer than `current`, to which `range` or a tag has led.
    pub fn among<'a>(
        tags: impl Iterator<Item = &'a str>,
        current: &str,
        range: Option<&VersionReq>,
    ) -> Option<Self> {
        let (version, tag) = newest(tags)?;
        compare(tag, current)?.is_gt().then(|| Self {
            tag: tag.to_owned(),
            reference: range.map_or_else(|| tag.to_owned(), |range| moved_to(range, &version)),
        })
    }
}

/// A range that allows `version`, with the operator and the precision of `range` if it has just one.
fn moved_to(range: &VersionReq, version: &Version) -> String {
    match &range.comparators[..] {
        [old] if matches!(old.op, Op::Caret | Op::Tilde | Op::Exact | Op::Wildcard) => {
            let new = semver::Comparator {
                op: old.op,
                major: version.major,
                minor: old.minor.and(Some(version.minor)),
                patch: old.patch.and(Some(version.patch)),
                pre: semver::Prerelease::EMPTY,
            };
            new.to_string()
        }
        _ if version.major == 0 => format!("^0.{}", version.minor),
        _ => format!("^{}", version.major),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::{NewerRelease, moved_to, range, version_of};

    #[test]
    fn a_name_is_no_range() {
        for name in ["main", "1", "1.2", "v1.2.3", "release/1.x", "x", "1234567"] {
            assert!(range(name).is_none(), "{name}");
        }
        for text in ["^", "~x.1", ">=1 <3", "^1 || ^2", "^1.2.3.4"] {
            assert!(range(text).unwrap().is_err(), "{text}");
        }
    }

    #[test]
    fn a_moved_range_keeps_its_form() {
        let tags = ["v1.2.3", "v3.4.5", "v4.0.0-rc.1", "v5", "nightly"];
        for (old, new) in [
            ("^1", "^3"),
            ("^v1.2", "^3.4"),
            ("~1.2.3", "~3.4.5"),
            ("=1.2.3", "=3.4.5"),
            ("1.x", "3.*"),
            (">=1, <3", "^3"),
            ("<2", "^3"),
        ] {
            let old = range(old).unwrap().unwrap();
            let newer = NewerRelease::among(tags.into_iter(), "v1.2.3", Some(&old)).unwrap();
            assert_eq!((&*newer.tag, &*newer.reference), ("v3.4.5", new));
        }
        assert_eq!(NewerRelease::among(tags.into_iter(), "3.4.5", None), None);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn a_moved_range_allows_its_release(
            old in r"(\^|~|=|<|<=)[0-2](\.[0-2](\.[0-2](-rc)?)?)?(, <3)?",
            tag in r"v[0-3]\.[0-3]\.[0-3]",
        ) {
            let version = version_of(&tag).unwrap();
            let new = moved_to(&range(&old).unwrap().unwrap(), &version);
            prop_assert!(range(&new).unwrap().unwrap().matches(&version));
        }
    }
}
