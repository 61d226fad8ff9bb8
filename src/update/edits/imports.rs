//! Swaps the names that an `import` step brought in. Each name has its own owner.

use std::path::Path;

use crate::edit::{Data, Import, Imports};
use crate::error::Result;
use crate::format::EditKind;
use crate::update::record::{Owner, RecordedEdit};

pub fn import_of(edit: &RecordedEdit) -> Option<&Import> {
    match &edit.step {
        Some(EditKind::Import(import)) => Some(import),
        _ => None,
    }
}

fn joined(singles: Vec<Import>) -> Option<Import> {
    singles.into_iter().reduce(|mut all, single| {
        all.names.extend(single.names);
        all.default = all.default.or(single.default);
        all
    })
}

fn is_in(single: &Import, text: &str, file: &Path) -> bool {
    matches!(
        Imports::open(text, file).and_then(|mut it| it.add(single)),
        Ok(true)
    )
}

/// As much of `import` as `text` has.
pub fn part_in(import: &Import, text: &str, file: &Path) -> Option<Import> {
    let mut singles = import.singles();
    singles.retain(|single| is_in(single, text, file));
    joined(singles)
}

/// How a record lists a single import among the user's.
fn label(single: &Import) -> Data {
    let name = single.names.first().or(single.default.as_ref());
    Data::Text(name.unwrap_or(&single.from).clone())
}

fn has(edit: &RecordedEdit, single: &Import) -> bool {
    import_of(edit).is_some_and(|import| import.singles().contains(single))
}

fn is_users(edit: &RecordedEdit, single: &Import) -> bool {
    edit.owner != Owner::Pattern
        || matches!(&edit.users_part, Some(Data::List(labels)) if labels.contains(&label(single)))
}

/// The names of `import` that `text` has, and that none of the `others` has put there.
pub fn users_part(
    import: &Import,
    text: &str,
    file: &Path,
    others: &[&RecordedEdit],
) -> Option<Data> {
    let is_there = |single: &Import| {
        !others
            .iter()
            .any(|it| has(it, single) && !is_users(it, single))
            && is_in(single, text, file)
    };
    let labels = Vec::from_iter(import.singles().iter().filter(|it| is_there(it)).map(label));
    (!labels.is_empty()).then_some(Data::List(labels))
}

/// What `old` alone had goes, unless it was the user's or one of the `others` needs it.
pub fn swap(
    (current, file): (&str, &Path),
    old: Option<&RecordedEdit>,
    new: Option<&Import>,
    others: &[&RecordedEdit],
) -> Result<String> {
    let mut own = old
        .and_then(import_of)
        .map(Import::singles)
        .unwrap_or_default();
    own.retain(|single| {
        !old.is_some_and(|old| is_users(old, single)) && !others.iter().any(|it| has(it, single))
    });
    let own = joined(own);
    let mut imports = Imports::open(current, file)?;
    match (own, new) {
        (Some(own), _) => imports.swap(&own, new)?,
        (None, Some(new)) => imports.add(new)?,
        (None, None) => false,
    };
    Ok(imports.finish())
}
