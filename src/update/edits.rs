//! Swaps the old result of a changed `inject` or `merge` step for the new one.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::injected::{self, inject, swap_text};
use super::merge::keeps_comments;
use super::record::Record;
use crate::context::Context;
use crate::edit::{self, Data, Existing, Imports, Merge, MergeRules, Replace};
use crate::error::{Error, Kind, Result};
use crate::format::{Edit, EditKind};
use crate::plan::{self, Action, View};
use crate::text;

pub struct EditUpdate<'a> {
    pub cx: &'a Context,
    pub view: &'a View,
    pub record: &'a Record,
    pub conflicts: &'a mut BTreeSet<PathBuf>,
    /// The files that already had the new text of a step, which is then not the pattern's.
    pub already_there: BTreeSet<PathBuf>,
}

impl EditUpdate<'_> {
    /// `old` is `None` if the old version cannot be had.
    pub fn run(&mut self, old: Option<&[Edit]>, new: &[Edit]) -> Result<()> {
        let mut dropped = Vec::from_iter(old.unwrap_or_default());
        let mut changed = Vec::from_iter(new);
        changed.retain(|edit| take(&mut dropped, |old| old == *edit).is_none());
        // A step is known by its place or its text. Failing both, steps pair up in their order.
        let mut pairs = Vec::from_iter(changed.into_iter().map(|edit| (None, edit)));
        for is_match in [
            Edit::has_same_place,
            Edit::has_same_text,
            Edit::has_same_verb,
        ] {
            for (before, edit) in pairs.iter_mut().filter(|(before, _)| before.is_none()) {
                *before = take(&mut dropped, |old| {
                    old.path == edit.path && is_match(old, edit)
                });
            }
        }
        // Whether an import is still needed shows once the code has changed.
        pairs.sort_by_key(|(_, edit)| matches!(edit.kind, EditKind::Import(_)));
        for (before, edit) in pairs {
            let had_text = self
                .record
                .run
                .already_there
                .contains(&self.record.key(&edit.path));
            let is_own = !(had_text
                && matches!(
                    edit.kind,
                    EditKind::Inject { .. } | EditKind::Merge { .. } | EditKind::Import(_)
                ));
            if !is_own && before.is_some() {
                let path = self.shown(&edit.path);
                let warning = Error::failed(format!(
                    "a step that changes {path} has changed, and its old text stays"
                ));
                let hint = "the file had a step's text before the run, so pat cannot tell whose this is; check for a leftover";
                self.cx.console.warn(&warning.hint(hint));
            }
            match self.apply(before, is_own, edit, old.is_none()) {
                Err(error) if matches!(error.kind, Kind::Failed | Kind::Conflict) => {
                    self.cx
                        .console
                        .warn(&error.context(format_args!("in {}", self.shown(&edit.path))));
                    self.conflicts.insert(edit.path.clone());
                    self.view.report(&edit.path, Action::Conflict)?;
                }
                outcome => outcome?,
            }
        }
        for edit in dropped {
            let path = self.shown(&edit.path);
            self.cx.console.note(&format!(
                "a step that changed {path} is gone; its result stays"
            ));
        }
        Ok(())
    }

    /// Unless `is_own`, the old result may be the user's, and nothing of it is taken out.
    /// With `is_blind`, the step's old result is unknown, so any change might double it.
    fn apply(
        &mut self,
        old: Option<&Edit>,
        is_own: bool,
        new: &Edit,
        is_blind: bool,
    ) -> Result<()> {
        let (view, file) = (self.view, new.path.as_path());
        if view.link_stat(file)?.is_none() {
            if !matches!(new.kind, EditKind::Move { .. }) {
                let path = self.shown(file);
                self.cx
                    .console
                    .note(&format!("{path} would have changed, but stays deleted"));
            }
            return Ok(());
        } else if let EditKind::Move { to } = &new.kind {
            return match view.link_stat(to)? {
                None if !is_blind => view.rename(file, to),
                _ => Ok(()),
            };
        }
        let (current, _) = text::decode_input(view.peek(file)?, file)?;
        if let EditKind::Inject { text, place } = &new.kind
            && !old.is_some_and(|old| old.has_same_text(new))
            && injected::find(&current, file, (text, place)).is_some()
        {
            self.already_there.insert(file.to_owned());
        }
        let result = match (old.map(|old| &old.kind), &new.kind) {
            (
                Some(EditKind::Inject {
                    text: old,
                    place: old_place,
                }),
                EditKind::Inject { text, place },
            ) if is_own => swap_text(&current, file, (old, old_place), (text, place))?,
            (_, EditKind::Inject { text, place }) => inject(&current, file, text, place)?,
            (old, EditKind::Merge { value, rules }) => {
                let replaces = rules.existing != Existing::Keep;
                let old = match old {
                    Some(EditKind::Merge { value, .. }) if is_own || replaces => value.clone(),
                    _ => Data::table([]),
                };
                let values = (old, value.clone());
                let (text, has_conflict) = swap_keys(&current, file, values, rules, is_own)?;
                if has_conflict && replaces {
                    view.edit_text(file, |_| Ok(text.clone()))?;
                    return Err(Error::failed(
                        "a `merge` step has changed, and not all of that fits with your values, which stay")
.hint("to see what is missing, run the pattern with --diff"));
                }
                text
            }
            (
                old,
                EditKind::Replace {
                    find,
                    with,
                    regex,
                    optional,
                },
            ) => {
                if let Some(EditKind::Replace {
                    find,
                    with,
                    regex: true,
                    ..
                }) = old
                {
                    let how = Replace {
                        find,
                        with,
                        regex: true,
                        optional: true,
                    };
                    if edit::replace(&current, &how)?.text != current {
                        return Err(Error::failed(
                            "you and the pattern both changed what an `edit` step wrote; yours stays",
                        ));
                    }
                }
                // What the old step found is gone, and its replacement stands there.
                let find = match old {
                    Some(EditKind::Replace {
                        find: same,
                        with: old,
                        regex: false,
                        ..
                    }) if same == find
                        && !regex
                        && !current.contains(with.as_str())
                        && current.matches(old.as_str()).count() == 1 =>
                    {
                        old
                    }
                    _ => find,
                };
                let how = Replace {
                    find,
                    with,
                    regex: *regex,
                    optional: *optional,
                };
                edit::replace(&current, &how)?.text
            }
            (old, EditKind::Import(new)) => {
                let mut imports = Imports::open(&current, file)?;
                let had_some = match old {
                    Some(EditKind::Import(old)) if is_own => imports.swap(old, Some(new))?,
                    _ => imports.add(new)?,
                };
                self.already_there.extend(had_some.then(|| file.to_owned()));
                imports.finish()
            }
            (_, EditKind::Move { .. }) => return Ok(()),
        };
        match result == current {
            true => Ok(()),
            false if is_blind => Err(Error::failed(
                "a step's result is not there, and its old one is unknown",
            )
            .hint("--diff on a run of the pattern shows what the step does now")),
            false => view.edit_text(file, |_| Ok(result.clone())),
        }
    }

    fn shown(&self, path: &Path) -> String {
        plan::shown(path, &self.cx.cwd)
    }
}

fn take<'a>(edits: &mut Vec<&'a Edit>, is_wanted: impl Fn(&Edit) -> bool) -> Option<&'a Edit> {
    let at = edits.iter().position(|edit| is_wanted(edit))?;
    Some(edits.remove(at))
}

/// Also says whether the user changed a key that the step changes.
fn swap_keys(
    current: &str,
    file: &Path,
    (old, new): (Data, Data),
    rules: &MergeRules,
    is_own: bool,
) -> Result<(String, bool)> {
    let merge = Merge::open(current, file)?;
    let keys = merge.swap(old, new, rules, is_own)?;
    let text = merge.rewrite(&keys.kept)?;
    Ok(match keeps_comments("", current, &text) {
        true => (text, keys.kept != keys.taken),
        false => (current.to_owned(), true),
    })
}
