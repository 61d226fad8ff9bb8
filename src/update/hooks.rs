//! Runs one version of a template with its hooks or tasks in a temporary folder, since they may
//! remove, move or rewrite its files.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use super::rerun::Rerun;
use super::snapshot::{Output, Outputs, Snapshot, is_identical, silently};
use crate::context::{Context, PATTERNS_FOLDER, Seed};
use crate::error::{Error, IoContext, Kind, Result};
use crate::format::Receipt;
use crate::os::{self, environment};
use crate::plan::{Access, Body, ConflictResolver, Node, Past, Plan, Settings};
use crate::resources::limits;

/// What tools leave in a project, and no template means to keep up.
const LITTER: [&str; 5] = [
    ".git",
    ".venv",
    "__pycache__",
    "node_modules",
    PATTERNS_FOLDER,
];

/// The files of `plain` as the hooks leave them. `resolver` asks about those that are not trusted.
pub fn run(
    rerun: &Rerun,
    plain: &Snapshot,
    seed: &Seed,
    resolver: Option<Box<dyn ConflictResolver>>,
) -> Result<Outputs> {
    let (cx, project) = (rerun.cx, &rerun.record.project);
    let parent = environment::temporary_folder();
    let scratch = tempfile::tempdir_in(&parent).cannot("create a folder in", &parent)?;
    let folder = os::real_path(scratch.path()).cannot("read", scratch.path())?;
    // The marker makes it a project, wherever in it the run starts.
    let folder = folder.join(project.file_name().unwrap_or("project".as_ref()));
    let marker = folder.join(PATTERNS_FOLDER);
    fs::create_dir_all(&marker).cannot("create", &marker)?;
    let rerun = Rerun {
        past: Arc::new(Past {
            inputs: plain.inputs.clone(),
            ..Past::default()
        }),
        ..rerun.clone()
    };
    let seed = seed.with_values(&plain.random);
    let shaped = rerun.render(&folder, &seed, |job, given| {
        let settings = Settings {
            dry_run: false,
            commands: true,
            ..given.settings(job)
        };
        silently(job, &plain.answers, |job, answers| {
            let plan = Plan::open(job.cx, settings, resolver)?;
            let outcome = job.generate(answers, given.clock, &seed, &plan, &Receipt::default());
            plan.finish(outcome).1
        })
        .map_err(explain)?;
        let top = (plain.root.as_ref()).map_or_else(|| folder.clone(), |it| job.start().join(it));
        let mut shaped = Snapshot::default();
        shaped.outputs = collect(cx, &top, project, &plain.outputs)?;
        shaped.answers = plain.answers.clone();
        Ok(shaped)
    })?;
    Ok(shaped.outputs)
}

/// Whether the hooks changed or removed one of the template's own files.
pub fn have_shaped(plain: &Outputs, shaped: &Outputs) -> Result<bool> {
    for (path, output) in plain.iter().filter(|(_, it)| !it.node.is_folder()) {
        match shaped.get(path) {
            Some(after) if is_identical(&output.node, &after.node)? => {}
            _ => return Ok(true),
        }
    }
    Ok(false)
}

/// Whether the versions differ in a file that the hooks wrote, as they do if a hook draws a key.
pub fn may_differ_by_chance(plain: &Outputs, old: &Outputs, new: &Outputs) -> Result<bool> {
    for (path, shaped) in old {
        let differs = |other: &Output| is_identical(&shaped.node, &other.node).map(|it| !it);
        if new.get(path).map_or(Ok(false), differs)? && plain.get(path).map_or(Ok(true), differs)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A word that differs between two runs of the `old` version is no change of the template's. Each
/// line of `new` that differs from an old one only in such words becomes that line.
pub fn keep_random_lines(old: &Outputs, again: &Outputs, new: &mut Outputs) {
    for (path, output) in new {
        let text_in = |outputs: &Outputs| outputs.get(path)?.text();
        let (Some(old), Some(again)) = (text_in(old), text_in(again)) else {
            continue;
        };
        if old != again
            && let Node::File { body, .. } = &mut output.node
            && let Ok(Ok(text)) = body.bytes(path).map(String::from_utf8)
        {
            *body = Body::Memory(Arc::new(with_old_lines(&old, &again, &text).into_bytes()));
        }
    }
}

fn with_old_lines(old: &str, again: &str, new: &str) -> String {
    fn words(line: &str) -> Vec<&str> {
        let parts =
            line.split_inclusive(|sign: char| sign.is_whitespace() || "=:\"'".contains(sign));
        parts.collect()
    }
    let [old, again, mut new] =
        [old, again, new].map(|it| Vec::from_iter(it.split_inclusive('\n')));
    let mut from = 0;
    for (line, other) in old.iter().zip(&again).filter(|(line, other)| line != other) {
        let (ours, theirs) = (words(line), words(other));
        let is_alike = |line: &&str| {
            let mut all = words(line).into_iter().zip(ours.iter().zip(&theirs));
            [all.len(), words(line).len(), theirs.len()] == [ours.len(); 3]
                && all.all(|(word, (ours, theirs))| {
                    word == *ours || (ours != theirs && word.len() == ours.len())
                })
        };
        if let Some(at) = new[from..]
            .iter()
            .position(is_alike)
            .filter(|_| old.len() == again.len())
        {
            new[from + at] = line;
            from += at + 1;
        }
    }
    new.concat()
}

fn explain(error: Error) -> Error {
    let kind = match error.kind {
        Kind::CommandFailed => Kind::Failed,
        kind => kind,
    };
    let mut explained = Error::new(kind, &error.message);
    if let Some(place) = &error.place {
        explained = explained.at(place.clone());
    }
    // What a run says of its files does not hold for a temporary folder.
    let hints = error.hints.iter().filter(|hint| !hint.contains("files"));
    hints.fold(explained, Error::hint).hint(
        "an update runs the hooks of both versions in a temporary folder; --no-commands goes without",
    )
}

/// What is in `top`, which stands for `project`. Of what git would ignore, only the template's own
/// files count.
fn collect(cx: &Context, top: &Path, project: &Path, plain: &Outputs) -> Result<Outputs> {
    let mut walk = ignore::WalkBuilder::new(top);
    walk.standard_filters(false)
        .git_ignore(true)
        .require_git(false);
    walk.filter_entry(|entry| !LITTER.iter().any(|name| entry.file_name() == *name));
    let found = walk.build().flatten().map(ignore::DirEntry::into_path);
    let own = plain
        .keys()
        .filter_map(|path| Some(top.join(path.strip_prefix(project).ok()?)));
    let view = Plan::read_only(cx).view(Access::own(top));
    let mut outputs = Outputs::new();
    for path in std::collections::BTreeSet::from_iter(found.chain(own)) {
        let Ok(mut node) = view.node(&path) else {
            continue;
        };
        match &mut node {
            Node::Absent => continue,
            Node::Folder { .. } if path == top || !view.read_dir(&path)?.is_empty() => continue,
            Node::File { body, .. } => {
                let bytes = fs::read(&path).cannot("read", &path)?;
                *body = Body::Memory(Arc::new(with_real_path(bytes, top, project)));
            }
            _ => {}
        }
        let before = plain.get(&project.join(crate::plan::relative(&path, top)));
        let output = Output {
            node,
            is_users: before.is_some_and(|it| it.is_users),
            origin: before.and_then(|it| it.origin.clone()),
            items: before.map(|it| it.items.clone()).unwrap_or_default(),
        };
        outputs.insert(path, output);
    }
    Ok(outputs)
}

/// A hook may have written the name of its folder into a file.
fn with_real_path(bytes: Vec<u8>, top: &Path, project: &Path) -> Vec<u8> {
    match (str::from_utf8(&bytes), top.to_str(), project.to_str()) {
        (Ok(text), Some(top), Some(project)) if bytes.len() as u64 <= limits::TEXT_BYTES => {
            text.replace(top, project).into_bytes()
        }
        _ => bytes,
    }
}
