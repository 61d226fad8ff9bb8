//! Tries an addition on a copy of the file, and checks the outcome with the parser.

use std::ops::Range;

use super::item::Item;
use super::list::List;
use super::request::Addition;
use crate::edit::splice::{self, line_ending};
use crate::error::Result;
use crate::syntax::{Entry, Syntax, TokenKind};

pub struct Trial<'a> {
    old: &'a Syntax,
    new: Syntax,
    /// Where the text is in `new`.
    added: Range<usize>,
}

impl<'a> Trial<'a> {
    pub fn new(old: &'a Syntax, addition: &Addition) -> Result<Self> {
        let text = splice::apply(old.text(), addition.splices().cloned().collect());
        Ok(Self {
            old,
            added: addition.range(line_ending(old.text())),
            new: old.reparse(text)?,
        })
    }

    /// The first of `additions` that makes the text entries of `list`, and those entries.
    pub fn first_that_fits(
        old: &Syntax,
        list: &List,
        index: usize,
        additions: Vec<Addition>,
    ) -> Result<Option<(Addition, Vec<Item>)>> {
        for addition in additions {
            if let Some(items) = Trial::new(old, &addition)?.items(list, index) {
                return Ok(Some((addition, items)));
            }
        }
        Ok(None)
    }

    /// Whether `range` of the old text, with the addition, has no more errors than it had.
    pub fn is_sound(&self, range: Range<usize>) -> bool {
        let grown = (range.end + self.new.text().len()).saturating_sub(self.old.text().len());
        let errors = self.new.errors(range.start..grown.max(self.added.end));
        (self.old.root().has_error() || !self.new.root().has_error())
            && (errors.is_empty() || errors.len() <= self.old.errors(range).len())
    }

    /// What the text has become, provided that `list` has all its old entries as they were, and
    /// after `index` of them new ones that hold all of the text.
    pub fn items(&self, list: &List, index: usize) -> Option<Vec<Item>> {
        let (old, new) = (self.old.text(), self.new.text());
        let opener = list.opener.start..new.ceil_char_boundary(list.opener.start + 1);
        let first = self.added.start
            + (new[self.added.clone()].len() - new[self.added.clone()].trim_start().len());
        let probe = if list.opener.is_empty() {
            first..new.ceil_char_boundary(first + 1)
        } else {
            opener
        };
        let mut around = self.new.containers_around(probe);
        let after = around.find(|it| {
            Some(&it.kind) == list.kind.as_ref() && it.opener.start == list.opener.start
        })?;
        let count = after.entries.len().checked_sub(list.entries.len())?;
        let added = &after.entries[index..index + count];
        let kept = after.entries[..index]
            .iter()
            .chain(&after.entries[index + count..]);
        let is_same = |(a, b): (&Entry, &Entry)| old[a.head..a.code.end] == new[b.head..b.code.end];
        let span = added.first()?.head..added.last()?.tail;
        let is_accounted_for = self.new.tokens(self.added.clone()).iter().all(|token| {
            span.contains(&token.range.start)
                || matches!(token.kind, TokenKind::Comment | TokenKind::Directive)
        });
        let fits = list.entries.iter().zip(kept).all(is_same)
            && (!list.has_closer || old.len() - list.inside.end == new.len() - after.inside.end)
            && is_accounted_for
            && !added.iter().any(|entry| entry.is_broken)
            && self.is_sound(list.opener.start..list.inside.end);
        let item = |entry| Item::new(new, entry, self.added.start, |range| self.new.tokens(range));
        fits.then(|| added.iter().map(item).collect())
    }
}
