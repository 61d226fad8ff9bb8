//! A run's secrets, which no record holds: an update asks for them again, and checks them against
//! the project's files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::record::Record;
use super::rerun::Patterns;
use super::skip::users_files;
use super::snapshot::{Output, Snapshot, is_identical};
use crate::answers::{Answers, Asker, Kind, Question, Resolved, Supplied};
use crate::console::secrets::Channel;
use crate::context::Context;
use crate::edit::Data;
use crate::error::{Error, Result};
use crate::format::{Edit, EditKind, Secrecy};
use crate::{plan, text};

/// Whether a record may name the file at `key`.
pub fn is_public(cx: &Context, key: &str) -> bool {
    cx.secrets.mask_path(key.to_owned()) == key
}

pub fn cannot_owe(cx: &Context, path: &Path) -> Error {
    Error::failed(format!(
        "{} would not get the pattern's change, and a record cannot list it as owed, since its path depends on a secret",
        cx.secrets.mask_path(plan::shown(path, &cx.cwd))
    ))
}

/// Those of each run that the project has files from. Another tool's record names none, so for that
/// they are the secret questions of its `old` version.
pub fn names(cx: &Context, record: &Record, old: Option<&Patterns>) -> BTreeSet<String> {
    if let Some(old) = old.filter(|_| record.foreign.is_some()) {
        let outline = old.main.format.outline(&old.main, cx);
        let questions = outline.into_iter().flat_map(|it| it.questions);
        let secret = questions.filter(|it| it.is_secret() && it.condition.is_none());
        return secret.map(|it| it.name).collect();
    }
    let runs = record.upkeep.owed.bases.iter().chain([&record.run]);
    runs.flat_map(|run| run.secrets.clone()).collect()
}

/// The secrets of the `new` version, and the recorded ones that it does not ask for.
pub fn of_old_versions(cx: &Context, supplied: Supplied, new: &Resolved) -> Result<Answers> {
    let (mut secrets, names) = (new.secret.clone(), supplied.recorded_secrets.clone());
    let named = Asker::new(cx, supplied);
    // A bare word was for a question of the new version.
    let unnamed = named.with_arguments(&[]);
    for name in names.into_iter().filter(|it| !new.secret.contains_key(it)) {
        let question = Question {
            message: format!("{name}, as the run had it"),
            name,
            kind: Kind::Password,
            required: true,
            ..Question::default()
        };
        named.declare(std::slice::from_ref(&question))?;
        let answer = match new.plain.get(&question.name) {
            Some(answer) => Some(answer.clone()),
            None if named.is_given(&question) => named.offered(&question)?,
            None => unnamed.ask(&question, &mut |_| Ok(None))?,
        };
        secrets.extend(answer.map(|answer| (question.name, answer)));
    }
    unnamed.end_batch().map(|()| secrets)
}

/// Without the old version, any line of a file that depends on a secret may hold it.
pub fn hide_files(cx: &Context, record: &Record) {
    let run = &record.run;
    let outputs = run
        .outputs
        .iter()
        .filter(|it| it.1.is_empty())
        .map(|it| it.0);
    let edited = run
        .edits
        .iter()
        .filter(|it| it.step.is_none())
        .map(|it| &it.path);
    for key in outputs.chain(edited).filter(|_| !run.secrets.is_empty()) {
        cx.secrets
            .distrust(Channel::file(&record.place_of(&record.project.join(key))));
    }
}

/// A record lists no edit of a file whose path depends on a secret, so none can be swapped.
pub fn refuse_unlisted_edits(
    cx: &Context,
    record: &Record,
    [old, new]: [&Snapshot; 2],
) -> Result<()> {
    let is_users = users_files(record)?;
    for (ours, theirs) in [(old, new), (new, old)] {
        let is_lost = |edit: &&Edit| {
            ours.secrecy.get(&edit.path) == Some(&Secrecy::Path)
                && !theirs.edits.contains(edit)
                && !is_users(&edit.path)
        };
        if let Some(edit) = ours.edits.iter().find(is_lost) {
            let hint = "make the step's change yourself, and leave the file out with --skip";
            return Err(cannot_owe(cx, &edit.path).hint(hint));
        }
    }
    Ok(())
}

/// Fails if the update depends on a secret, and the project's files do not have it where the old
/// version puts it.
pub fn verify(
    cx: &Context,
    record: &Record,
    [old, new]: [&Snapshot; 2],
    restores: bool,
) -> Result<()> {
    let secrets = &old.answers.secret;
    if secrets.is_empty() {
        return Ok(());
    }
    let (is_users, before) = (users_files(record)?, secret_lines(cx, old));
    let after = secret_lines(cx, new);
    let mut matters = restores
        || before
            .symmetric_difference(&after)
            .any(|it| !is_users(&it.0));
    let (mut found, mut missing) = (Vec::new(), Vec::new());
    for (path, output) in old
        .outputs
        .iter()
        .filter(|it| !is_public(cx, &record.key(it.0)))
    {
        let is_same = |it: &Output| is_identical(&output.node, &it.node);
        matters |= !is_users(path) && !new.outputs.get(path).map_or(Ok(false), is_same)?;
        match record.place_of(path).symlink_metadata() {
            Ok(_) => found.push((path, record.key(path))),
            Err(_) => missing.push((path, record.key(path))),
        }
    }
    if !matters {
        return Ok(());
    }
    let today = |path: &Path| Some(text::read_with_encoding(&record.place_of(path)).ok()?.0);
    for (path, line) in &before {
        match today(path).map(|text| stands_in(&text, line)) {
            Some(true) => found.push((path, line.clone())),
            Some(false) => missing.push((path, line.clone())),
            None => {}
        }
    }
    let texts = Vec::from_iter(
        secrets
            .values()
            .filter_map(|it| it.as_str())
            .filter(|it| !it.is_empty()),
    );
    for (name, secret) in secrets {
        let secret = secret.as_str().filter(|it| !it.is_empty());
        let has_it = |line: &str| secret.is_some_and(|it| line.contains(it));
        // Which of several secrets a line was derived from is not known.
        let is_derived = |line: &str| !texts.iter().any(|it| line.contains(it));
        let is_in = |path: &Path| {
            today(path)
                .zip(secret)
                .is_some_and(|(text, it)| stands_in(&text, it))
        };
        let is_confirmed = found.iter().any(|it| secrets.len() == 1 || has_it(&it.1))
            || missing.iter().any(|it| is_in(it.0));
        let doubt = missing.iter().find(|it| has_it(&it.1) || is_derived(&it.1));
        if let Some((path, _)) = doubt.filter(|_| !is_confirmed) {
            let shown = cx.secrets.mask_path(plan::shown(path, &cx.cwd));
            return Err(Error::usage(format!(
                "the answer for `{name}` does not agree with {shown}"
            ))
            .hint("give the one that your files have; an update cannot change a secret")
            .hint("if they no longer hold it, `--conflict pattern` takes it unchecked"));
        }
    }
    Ok(())
}

/// Each line of an output or an edit, and each merged value, that depends on a secret.
fn secret_lines(cx: &Context, snapshot: &Snapshot) -> BTreeSet<(PathBuf, String)> {
    let mut lines = BTreeSet::new();
    let mut add = |path: &Path, channel: Channel, text: &str| {
        let secret = text
            .lines()
            .filter(|it| cx.secrets.mask_in(&channel, it) != *it);
        lines.extend(secret.map(|line| (path.to_owned(), line.trim().to_owned())));
    };
    for path in snapshot.secrecy.keys() {
        let text = snapshot.outputs.get(path).and_then(|it| it.text());
        add(path, Channel::file(path), &text.unwrap_or_default());
        for edit in snapshot.edits.iter().filter(|it| it.path == *path) {
            match &edit.kind {
                EditKind::Inject { text, .. } | EditKind::Replace { with: text, .. } => {
                    add(path, Channel::file(path), text);
                }
                EditKind::Merge { value, .. } => add(path, Channel::Messages, &texts_of(value)),
                EditKind::Import(_) | EditKind::Move { .. } => {}
            }
        }
    }
    lines
}

/// One on each line.
fn texts_of(value: &Data) -> String {
    match value {
        Data::Text(text) => format!("{text}\n"),
        Data::List(items) => items.iter().map(texts_of).collect(),
        Data::Table(table) => table.iter().map(|(_, value)| texts_of(value)).collect(),
        _ => String::new(),
    }
}

/// Whether `text` has `part`, and not only as the start or the end of a longer value.
fn stands_in(text: &str, part: &str) -> bool {
    let is_edge = |sign: Option<char>, signs: &str| {
        sign.is_none_or(|it| it.is_whitespace() || signs.contains(it))
    };
    text.match_indices(part).any(|(at, _)| {
        is_edge(text[..at].chars().next_back(), "\"'`=:")
            && is_edge(text[at + part.len()..].chars().next(), "\"'`,;@")
    })
}
