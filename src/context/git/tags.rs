//! Which of a repository's tags is its newest release, by Python's rules for versions (PEP 440).

use std::cmp::Reverse;

use pep440_rs::Version;

/// Of tags for the same version, such as `1.0` and `v1.0.0`, the first one counts.
pub fn newest_release<'a>(tags: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let release = |tag: &str| tag.parse().ok().filter(Version::is_stable);
    let releases = tags.filter_map(|tag| Some((Reverse(release(tag)?), tag)));
    releases.min().map(|(_, tag)| tag)
}

#[cfg(test)]
mod tests {
    use super::newest_release;

    #[test]
    fn versions_are_compared_as_pep_440_says() {
        let ascending =
            "0.9 v1.2 1.9.1 V1.10 1.10+abc 1.10+2 1.10.post 1.10-1 1.10.0.r2 2024.1 1!0.1";
        let tags = Vec::from_iter(ascending.split(' '));
        for (index, tag) in tags.iter().enumerate() {
            assert_eq!(newest_release(tags[..=index].iter().copied()), Some(*tag));
        }
    }

    #[test]
    fn prereleases_and_other_tags_are_no_releases() {
        let tags = "1.9 1.10 2.0a1 2.0-beta.1 v2.0rc1 2.0.dev3 2.0.post1.dev1 latest app-2.0 2.x";
        assert_eq!(newest_release(tags.split(' ')), Some("1.10"));
    }
}
