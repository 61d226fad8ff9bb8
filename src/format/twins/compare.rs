//! Compares the twin that has the real secrets with those that have others.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use super::transcript::text_of;
use super::{Outcome, Secrecy};
use crate::console::secrets::{Channel, Secrets};
use crate::context::Context;
use crate::format::{Edit, EditKind};
use crate::plan::{self, Body, Node};

/// Tells the context's secrets what differs, and gives that for each path.
pub fn learn(cx: &Context, same: &Outcome, others: &[Outcome]) -> HashMap<PathBuf, Secrecy> {
    let secrets = &cx.secrets;
    let learn = |channel: Channel, text: &dyn Fn(&Outcome) -> Option<String>| {
        let theirs = Vec::from_iter(others.iter().filter_map(text));
        learn_text(secrets, &channel, &text(same).unwrap_or_default(), &theirs);
    };
    learn(Channel::Output, &|twin| Some(twin.output.clone()));
    learn(Channel::Messages, &|twin| Some(twin.messages.clone()));
    learn(Channel::Messages, &|twin| Some(twin.trace.text.clone()));
    learn(Channel::Messages, &|twin| Some(names(twin, &cx.cwd)));
    if same.trace.pending.is_none() {
        // The twin that validates nothing may have gone on, to fail at something else.
        let stops_alike = |twin: &Outcome| same.came_as_far_as(twin);
        learn(Channel::Messages, &|twin| {
            twin.error
                .as_ref()
                .filter(|_| stops_alike(twin))
                .map(text_of)
        });
    }
    let mut secrecy = learn_files(secrets, same, others);
    for (index, edit) in same.edits.iter().enumerate() {
        let found = learn_edit(secrets, (index, edit), others);
        let known = secrecy.entry(edit.path.clone()).or_insert(found);
        *known = found.max(*known);
    }
    secrecy
}

fn learn_text(secrets: &Secrets, channel: &Channel, text: &str, others: &[String]) {
    let others = Vec::from_iter(others.iter().map(String::as_str));
    secrets.learn(channel, text, &others);
}

/// The names of the files and folders in the paths of a twin, one on each line.
fn names(twin: &Outcome, cwd: &Path) -> String {
    let mut files = Vec::from_iter(&twin.files);
    files.sort_by_key(|(_, (order, _))| *order);
    let paths = files.into_iter().map(|(path, _)| path);
    let paths = paths.chain(twin.edits.iter().map(|edit| &edit.path));
    let mut names = IndexSet::new();
    for path in paths {
        let path = path.strip_prefix(cwd).unwrap_or(path);
        names.extend(path.iter().map(|name| name.to_string_lossy()));
    }
    Vec::from_iter(names).join("\n")
}

fn learn_files(secrets: &Secrets, same: &Outcome, others: &[Outcome]) -> HashMap<PathBuf, Secrecy> {
    let renamed = Vec::from_iter(others.iter().map(|other| {
        let files = other.files.iter();
        let new = files.filter(|(path, _)| !same.files.contains_key(*path));
        HashMap::<_, _>::from_iter(new.map(|(_, (order, node))| (order, node)))
    }));
    let mut secrecy = HashMap::new();
    for (path, (order, ours)) in &same.files {
        let theirs = Vec::from_iter(others.iter().zip(&renamed).map(|(other, renamed)| {
            let node = other.files.get(path).map(|(_, node)| node);
            node.or(renamed.get(order).copied())
                .unwrap_or(&Node::Absent)
        }));
        let differs = theirs.is_empty() || theirs.iter().any(|node| !is_same(ours, node));
        if differs {
            let channel = Channel::file(path);
            let text = |node: &Node| content(node, path);
            let theirs = Vec::from_iter(theirs.iter().map(|it| text(it).unwrap_or_default()));
            match text(ours) {
                Some(ours) => learn_text(secrets, &channel, &ours, &theirs),
                None if matches!(ours, Node::File { .. }) => secrets.distrust(channel),
                None => {}
            }
        }
        let is_everywhere = others.iter().all(|other| other.files.contains_key(path));
        secrecy.insert(path.clone(), rate(others, is_everywhere, differs));
    }
    secrecy
}

/// An update applies an edit to the project's file, where no twin sees its result.
fn learn_edit(secrets: &Secrets, (index, edit): (usize, &Edit), others: &[Outcome]) -> Secrecy {
    let differs = others.is_empty() || others.iter().any(|other| !other.edits.contains(edit));
    if differs {
        let text = |edit: &Edit| match &edit.kind {
            EditKind::Inject { text, .. } => text.clone(),
            EditKind::Replace { find, with, .. } => format!("{find}\n{with}"),
            EditKind::Move { to } => to.file_name().unwrap_or_default().display().to_string(),
            EditKind::Import(import) => {
                let names = import.default.iter().chain(&import.names);
                names.fold(import.from.clone(), |lines, name| {
                    format!("{lines}\n{name}")
                })
            }
            EditKind::Merge { .. } => String::new(),
        };
        let theirs = others.iter().map(|other| other.edits.get(index).map(text));
        let theirs = Vec::from_iter(theirs.map(Option::unwrap_or_default));
        let channel = Channel::file(&edit.path);
        learn_text(secrets, &channel, &text(edit), &theirs);
        secrets.distrust(channel);
    }
    let edits_it = |other: &Outcome| other.edits.iter().any(|it| it.path == edit.path);
    rate(others, others.iter().all(edits_it), differs)
}

fn rate(others: &[Outcome], is_everywhere: bool, differs: bool) -> Secrecy {
    match (is_everywhere && !others.is_empty(), differs) {
        (false, _) => Secrecy::Path,
        (true, true) => Secrecy::Content,
        (true, false) => Secrecy::Public,
    }
}

fn is_same(one: &Node, other: &Node) -> bool {
    if let (Node::File { body: one, .. }, Node::File { body: other, .. }) = (one, other) {
        match (one, other) {
            (Body::Memory(one), Body::Memory(other)) => return one == other,
            // Copies of one file need not be read.
            (Body::File { path, .. }, other) if other.lies_at(path) => return true,
            _ => {}
        }
    }
    plan::holds_the_same(one, other).unwrap_or(false)
}

/// As a patch shows it, if that is in lines.
fn content(node: &Node, path: &Path) -> Option<String> {
    match node {
        Node::File { body, .. } => {
            let bytes = body.bytes(path).ok().filter(|bytes| !bytes.contains(&0))?;
            Some(String::from_utf8_lossy(&bytes).into_owned())
        }
        Node::Link(target) => Some(target.to_string_lossy().into_owned()),
        Node::Folder { .. } | Node::Absent => None,
    }
}
