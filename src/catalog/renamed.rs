//! Finds the pattern that has taken the place of one whose name is gone.

use std::sync::Arc;

use super::walk;
use crate::error::{Error, Result};
use crate::format::{Pattern, PatternSource};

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

pub fn renamed_in_folder(source: &Arc<PatternSource>, name: &str) -> Result<Option<Pattern>> {
    renamed(walk::all(source).patterns, name)
}
