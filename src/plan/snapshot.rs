//! What a plan offers to those that render a pattern without applying the result: `pat update`,
//! and the twins of a run that has a secret.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::overlay::{Claim, Entry, Follow};
use super::settings::Settings;
use super::state::Plan;
use super::view::View;
use crate::apply::Node;
use crate::context::Context;
use crate::error::Result;

impl Plan {
    /// Whether the plan only collects what the pattern renders. Files in its way are then no
    /// reason to stop or to ask.
    pub fn is_snapshot(&self) -> bool {
        self.settings.snapshot.is_some()
    }

    /// Whether the run has come to a template's hook or task, be it only to list it.
    pub fn has_hooks(&self) -> bool {
        self.state().log.has_hooks
    }

    /// The files, links and empty folders that the pattern itself made, each with whether it is
    /// written only if it is missing.
    pub fn take_outputs(&self) -> Result<Vec<(PathBuf, Node, bool)>> {
        self.close_all_merges()?;
        let state = &mut *self.state();
        let mut entries = std::mem::take(&mut state.overlay.entries)
            .into_iter()
            .peekable();
        let mut outputs = Vec::new();
        while let Some((path, entry)) = entries.next() {
            let is_output = match &entry.node {
                Node::File { body, .. } => {
                    !body.lies_at(&path) && !matches!(entry.claim, Claim::Read(_))
                }
                Node::Folder { .. } => {
                    !entry.implied
                        && !entries
                            .peek()
                            .is_some_and(|(next, _)| next.starts_with(&path))
                }
                Node::Link(_) => true,
                Node::Absent => false,
            };
            if is_output {
                let if_missing = state.log.only_if_missing.contains(&path);
                outputs.push((path, entry.node, if_missing));
            }
        }
        Ok(outputs)
    }

    /// How far the plan has come, for [`Self::twin`].
    pub fn position(&self) -> Result<usize> {
        self.state().overlay.next_order()
    }

    /// A dry plan that starts with the paths that this one had at `position`.
    pub fn twin(&self, cx: &Context, position: usize) -> Result<Rc<Self>> {
        let settings = Settings {
            dry_run: true,
            journal: false,
            twin: true,
            ..self.settings.clone()
        };
        let twin = Self::open(cx, settings, None)?;
        self.close_all_merges()?;
        let ours = self.state();
        let earlier = ours
            .overlay
            .entries
            .iter()
            .filter(|(_, it)| it.order < position);
        let copies = earlier.map(|(path, entry)| {
            let copy = Entry {
                node: entry.node.clone(),
                moved_from: entry.moved_from.clone(),
                order: 0,
                ..*entry
            };
            (path.clone(), copy)
        });
        twin.state().overlay.entries = copies.collect();
        twin.state().log.applied.clone_from(&ours.log.applied);
        Ok(twin)
    }

    /// Every path that the report would name, with its place in the order and what is to be there.
    /// The error is one that no script could catch.
    pub fn finish_twin(&self) -> (BTreeMap<PathBuf, (usize, Node)>, Result<()>) {
        let closed = self.close_all_merges();
        let state = &mut *self.state();
        let skipped = state.log.skipped.drain(..);
        let skipped = skipped.map(|(order, path, _)| (path, (order, Node::Absent)));
        let entries = std::mem::take(&mut state.overlay.entries).into_iter();
        let all = skipped.chain(entries.map(|(path, entry)| (path, (entry.order, entry.node))));
        (all.collect(), state.failure.take().map_or(closed, Err))
    }
}

impl View {
    /// Whether this is a snapshot, and `path` is the project's rather than the pattern's. A step
    /// that would change it is then only noted, since it has run before.
    pub fn is_outside_snapshot(&self, path: &Path) -> bool {
        self.plan.is_snapshot()
            && !self.locate(path, Follow::Link).is_ok_and(|location| {
                let state = self.plan.state();
                let is_planned = state.overlay.entries.contains_key(&location.path)
                    || state.overlay.inside(&location.path).next().is_some()
                    || state.log.has_applied(&location.path);
                is_planned && !state.log.only_if_missing.contains(&location.path)
            })
    }

    /// Whether something is on disk at `path` that this plan has not put there.
    pub fn is_from_before(&self, path: &Path) -> bool {
        path.symlink_metadata().is_ok()
            && (self.locate(path, Follow::No))
                .is_ok_and(|location| !self.plan.state().log.has_applied(&location.path))
    }

    /// The text that `path` has with the plan applied, which is not noted as an input.
    pub fn current_text(&self, path: &Path) -> Option<String> {
        let (body, _) = self.content(&self.readable(path).ok()?, path).ok()?;
        Some(crate::text::decode(body.bytes(path).ok()?).ok()?.0)
    }

    /// What is at `path` with the plan applied. A link is not followed.
    pub fn node(&self, path: &Path) -> Result<Node> {
        let location = self.visible(path, Follow::No)?;
        self.plan.state().overlay.node(&location)
    }
}
