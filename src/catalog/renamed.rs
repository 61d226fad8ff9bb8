//! Follows a pattern from one name to another, between two versions of its source.

use super::walk;
use crate::error::{Error, Result};
use crate::format::Pattern;

/// The one of `patterns` that was called `name`.
pub fn renamed(patterns: impl IntoIterator<Item = Pattern>, name: &str) -> Result<Option<Pattern>> {
    let had_name = |it: &Pattern| it.format.former_names(it).iter().any(|it| it == name);
    let mut found = patterns.into_iter().filter(had_name);
    match (found.next(), found.next()) {
        (Some(one), Some(other)) => Err(Error::failed(format!(
            "both `{}` and `{}` say that they were renamed from `{name}`",
            one.name, other.name
        ))
        .hint("only one of them may have it in `renamed_from`")),
        (found, _) => Ok(found),
    }
}

/// What `newest` was in an earlier version of its source, whose record has only its new name: the
/// one pattern that has gone since. The record's hashes tell whether that is right.
pub fn predecessor(earlier: Vec<Pattern>, newest: &Pattern) -> Option<Pattern> {
    let is_gone = |it: &Pattern| {
        it.format.name() == newest.format.name() && walk::find(&newest.source, &it.name).is_none()
    };
    let mut gone = earlier.into_iter().filter(is_gone);
    gone.next().filter(|_| gone.next().is_none())
}
