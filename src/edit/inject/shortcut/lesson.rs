//! What an edit found out about the list that it added to.

use std::collections::HashSet;
use std::ops::Range;

use super::words::fingerprint;
use crate::edit::inject::defined::{Scope, definition};
use crate::edit::inject::item::Item;
use crate::edit::plain::Source;
use crate::syntax::Entry;

/// Where the next text of a step goes.
pub enum Order {
    /// Above this one. `since` is where the anchor starts.
    First { since: usize, is_at_anchor: bool },
    /// Below this one, and whatever other steps add right above the anchor, which ends at `until`.
    AtAnchor { until: usize },
    /// Below this one, if nothing changes from there to `until`.
    Last { until: usize },
    /// Among these entries.
    Sorted(Vec<Entry>),
}

/// What an injection found out, with the offsets from before its change.
pub struct Lesson {
    pub(super) scope: Range<usize>,
    pub(super) heading: usize,
    pub(super) keys: Vec<String>,
    pub(super) taken: HashSet<String>,
    pub(super) items: Vec<Item>,
    pub(super) order: Order,
}

impl Lesson {
    /// `bounds` are the bytes that the entries of `scope` are in.
    pub fn new(
        source: &Source,
        scope: &Scope,
        mut bounds: Range<usize>,
        items: Vec<Item>,
        order: Order,
    ) -> Self {
        let lines = source.index_of(bounds.start)..=source.index_of(bounds.end);
        let lines = lines.flat_map(|at| [source.code(at), source.trimmed(at)]);
        let labels = scope
            .items()
            .iter()
            .flat_map(|it| [it.label.as_str(), &it.code, &it.says]);
        let mut taken: HashSet<String> = lines.chain(labels).map(fingerprint).collect();
        if items
            .iter()
            .any(|it| definition(scope.file(), scope.keys(), &it.code).is_some())
        {
            if !scope.members().is_empty() {
                bounds = 0..source.text.len();
            }
            let codes = scope
                .members()
                .iter()
                .map(|it| &source.text[it.code.clone()])
                .chain(scope.items().iter().map(|it| it.code.as_str()));
            taken.extend(
                codes.filter_map(|code| Some(definition(scope.file(), scope.keys(), code)?.name)),
            );
        }
        Self {
            scope: bounds,
            heading: 0,
            keys: scope.keys().to_vec(),
            taken,
            items,
            order,
        }
    }
}
