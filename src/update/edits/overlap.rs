//! Where one record's step edits a file that a template writes. What either has stays.

use std::path::Path;

use super::{apply, imports, injected, parts};
use crate::edit::{Merge, MergeRules};
use crate::error::Result;
use crate::format::EditKind;
use crate::update::record::RecordedEdit;

/// A step for as much of `edit` as `template` has by itself.
pub fn in_template(edit: &RecordedEdit, template: &str, file: &Path) -> Option<RecordedEdit> {
    let step = match edit.step.as_ref()? {
        EditKind::Merge { rules, .. } => EditKind::Merge {
            value: Merge::open(template, file).ok()?.data().clone(),
            rules: rules.clone(),
        },
        step => part_in(step, template, file)?,
    };
    Some(RecordedEdit {
        path: edit.path.clone(),
        step: Some(step),
        ..RecordedEdit::default()
    })
}

/// `after`, with what `before` had of `step` put back if a template's change has taken it away.
pub fn put_back(step: &EditKind, before: &str, after: String, file: &Path) -> Result<String> {
    let Some(had) = part_in(step, before, file) else {
        return Ok(after);
    };
    match &had {
        _ if part_in(&had, &after, file).as_ref() == Some(&had) => Ok(after),
        EditKind::Merge { value, rules } => {
            let rules = MergeRules {
                replace_lists: false,
                ..rules.clone()
            };
            let mut merge = Merge::open(&after, file)?;
            merge.add(value.clone(), &rules)?;
            merge.finish()
        }
        EditKind::Import(import) => imports::swap((&after, file), None, Some(import), &[]),
        EditKind::Inject { text, .. } | EditKind::Replace { with: text, .. } => {
            // Text that only its anchor has left is still there.
            let dense = |text: &str| text.split_whitespace().collect::<String>();
            let text = dense(text.trim().trim_end_matches([',', ';']));
            let count = |whole: &str| dense(whole).matches(&text).count();
            match !text.is_empty() && count(&after) < count(before) {
                true => apply(&had, &after, file),
                false => Ok(after),
            }
        }
        EditKind::Move { .. } => Ok(after),
    }
}

/// As much of `step` as has its result in `whole`.
fn part_in(step: &EditKind, whole: &str, file: &Path) -> Option<EditKind> {
    match step {
        EditKind::Merge { value, rules } => {
            let merge = Merge::open(whole, file).ok()?;
            Some(EditKind::Merge {
                value: parts::equal(&merge.adapt(value.clone()).ok()?, merge.data())?,
                rules: rules.clone(),
            })
        }
        EditKind::Import(import) => imports::part_in(import, whole, file).map(EditKind::Import),
        EditKind::Inject { text, place } => {
            injected::find(whole, file, (text, place)).map(|_| step.clone())
        }
        EditKind::Replace { with, .. } => {
            let is_done = whole.contains(with) && apply(step, whole, file).ok()? == whole;
            is_done.then(|| step.clone())
        }
        EditKind::Move { .. } => None,
    }
}
