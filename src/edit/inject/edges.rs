//! Moves lines that would split a statement, or part it from its attributes, to its edge.

use super::item::Item;
use super::layout::{Slot, whole_lines};
use super::list::{Joint, List, is_attached};
use super::new_text::NewText;
use super::request::Addition;
use super::trial::Trial;
use crate::edit::comments::is_about_the_file;
use crate::edit::plain::{LineKind, Source, first_word};
use crate::edit::splice::indented;
use crate::error::Result;
use crate::syntax::{Entry, Rank, Syntax, TokenKind};
use crate::text::lines::{indentation_at, line_start, next_line, starts_line};

/// How many lists around a line are looked at.
const REACH: usize = 8;

/// Lines that are to go at the start of a line.
pub struct Lines<'a> {
    pub source: &'a Source<'a>,
    pub syntax: &'a Syntax,
    /// The text as it is to be written at `at`.
    pub new: &'a Source<'a>,
    /// The text as the step has it, if it is to take the indentation of the place.
    pub unindented: Option<&'a str>,
    pub at: usize,
    /// A byte of the anchor.
    pub anchor: Option<usize>,
    /// Whether they keep above what they would split.
    pub goes_up: bool,
    /// Whether the step names this very line.
    pub is_exact: bool,
}

/// The text as entries of a list.
pub struct Landing {
    pub list: List,
    pub at: usize,
    pub block: String,
    pub addition: Addition,
    pub items: Vec<Item>,
}

/// A place to try: the index of a list, a line in it, and the margin there.
type Place<'a> = (usize, usize, Option<&'a str>);

/// A place where the text fits, and what it is there.
struct Fit {
    /// The index of the list.
    list: usize,
    at: usize,
    block: String,
    addition: Addition,
    items: Vec<Item>,
}

impl Fit {
    fn into_landing(self, list: List) -> Landing {
        Landing {
            list,
            at: self.at,
            block: self.block,
            addition: self.addition,
            items: self.items,
        }
    }
}

impl<'a> Lines<'a> {
    /// Nothing if the text is no run of whole entries here or at any edge nearby: a comment, a part
    /// of a statement, or a mistake. It then stays at its line.
    pub fn land(&self) -> Result<Option<Landing>> {
        let (source, text) = (self.source, self.source.text);
        let Some(first) = self.new.next_code(0).filter(|_| !self.is_in_text()) else {
            return Ok(None);
        };
        let mut lists = self.lists();
        // A list with no closer may end above the line, so several can border on it.
        let here = lists
            .iter()
            .position(|list| list.entry_around(self.at).is_some());
        let closed = lists
            .iter()
            .position(|list| list.has_closer)
            .map(|at| at + 1);
        let here = here
            .unwrap_or(lists.len())
            .min(closed.unwrap_or(lists.len()));
        let edges: Vec<(Place, Entry)> = (here..lists.len())
            .filter_map(|at| self.edge(&lists, at))
            .collect();
        let (own, own_indent) = (self.new.code(first), self.new.lines[first].indent);
        let is_level = |entry: &Entry| own_indent <= indentation_at(text, entry.head).len();
        let is_in_list = here > 0 && !matches!(lists[0].joint, Joint::After(_));

        // An import is no name of another import, even if a lenient grammar takes it for one.
        let is_twin = |(_, entry): &&(Place, Entry)| {
            (here == 0 || is_in_list)
                && entry.rank == Rank::Import
                && first_word(own) == first_word(&text[entry.code.clone()])
        };
        let twins: Vec<Place> = edges
            .iter()
            .filter(is_twin)
            .map(|(place, _)| *place)
            .collect();
        let line: Vec<Place> = (0..here)
            .map(|at| (at, self.outside_comments(&lists[at]), None))
            .collect();
        let mut found = self.try_places(&lists, &twins, true)?;
        if found.is_none() {
            found = self.try_places(&lists, &line, false)?;
        }
        if found.is_none() && here == 0 && self.continues_entry(&lists, own_indent)? {
            return Ok(None);
        }
        for (place, entry) in edges.iter().filter(|(_, entry)| is_level(entry)) {
            if found.is_none() {
                let is_meant_outside = !is_in_list
                    && self.unindented.is_none()
                    && (first_word(own) == first_word(&text[entry.code.clone()])
                        || (own_indent > 0 && !self.syntax.language().is_indented));
                let is_alike = |items: &[Item]| {
                    here == 0
                        || is_meant_outside
                        || items[0].kind == entry.kind
                        || items[0].rank == Rank::Import
                };
                found = self
                    .try_places(&lists, &[*place], true)?
                    .filter(|fit| is_alike(&fit.items));
            }
        }
        if found.is_none() {
            found = self.try_places(&lists, &line, true)?;
        }
        // Text that is indented below a heading of several lines is meant for the body.
        if let Some((_, entry)) = edges
            .first()
            .filter(|(_, entry)| found.is_none() && !self.goes_up && !is_level(entry))
        {
            let mut bodies = self
                .syntax
                .containers_in(self.at..entry.end)
                .into_iter()
                .map(List::from);
            if let Some(body) = bodies
                .find(|it| matches!(it.joint, Joint::After(_)) || &text[it.opener.clone()] == "{")
            {
                let at = next_line(text, body.opener.start);
                lists.push(body);
                found = self.try_places(&lists, &[(lists.len() - 1, at, None)], true)?;
            }
        }
        if found.is_none() && (here == 0 || is_in_list) {
            // In a list, only what cannot be an item is taken for a statement.
            let places = edges.iter().filter(|(_, entry)| {
                here == 0 || is_level(entry) || self.new.text.trim_end().ends_with(';')
            });
            found = self.try_places(
                &lists,
                &places.map(|(place, _)| *place).collect::<Vec<_>>(),
                true,
            )?;
        }
        let Some(fit) = found else {
            return Ok(None);
        };
        let list = lists.swap_remove(fit.list);
        self.below_first(source, fit.into_landing(list)).map(Some)
    }

    /// Whether the line lies in a string, a comment or running text that the step means it for.
    fn is_in_text(&self) -> bool {
        let Some(token) = self
            .source
            .token_at(self.at)
            .filter(|it| it.range.start < self.at)
        else {
            return false;
        };
        let is_meant = self
            .anchor
            .is_none_or(|anchor| token.range.contains(&anchor));
        is_meant || !matches!(token.kind, TokenKind::String | TokenKind::Comment)
    }

    /// The lists that the line may lie in, from the innermost out.
    fn lists(&self) -> Vec<List> {
        let start = self
            .syntax
            .code_around(self.at)
            .map_or(0, |code| code.start);
        let above = self
            .source
            .token_above(self.at)
            .filter(|it| it.range.start >= start);
        let range = above.map_or(self.at..self.at, |token| token.range);
        let holds_line = |list: &List| {
            let may_go_on = !list.has_closer && matches!(list.joint, Joint::After(_));
            list.inside.start <= self.at && (self.at <= list.inside.end || may_go_on)
        };
        self.syntax
            .containers_around(range)
            .map(List::from)
            .filter(holds_line)
            .take(REACH)
            .collect()
    }

    /// The edge of the entry that the line would split in one of the lists, and that entry.
    fn edge(&self, lists: &[List], index: usize) -> Option<(Place<'a>, Entry)> {
        let (text, list) = (self.source.text, &lists[index]);
        let entry = list.entries[..list.index_at(self.at)]
            .last()
            .filter(|_| !self.is_exact)?;
        let at = match self.goes_up {
            true if starts_line(text, entry.start) => line_start(text, self.start_of(entry)),
            true => return None,
            false => next_line(text, entry.tail),
        };
        let is_clear = list.entry_around(at).is_none()
            && (!list.has_closer || at <= list.inside.end || list.has_separators());
        is_clear.then(|| {
            (
                (index, at, Some(indentation_at(text, entry.head))),
                entry.clone(),
            )
        })
    }

    /// Where an entry starts, with its comments but without the licence of the file.
    fn start_of(&self, entry: &Entry) -> usize {
        let comments = self.source.tokens(entry.start..entry.head);
        let is_at_top = self
            .source
            .token_above(line_start(self.source.text, entry.start))
            .is_none_or(|it| it.range.start == 0);
        if is_at_top && comments.into_iter().any(|it| is_about_the_file(it.text)) {
            entry.head
        } else {
            entry.start
        }
    }

    /// The line, or the edge of the entry that it would part from its comments. A comment that is
    /// the anchor is a marker, unless it is plainly about its entry.
    fn outside_comments(&self, list: &List) -> usize {
        let (source, text) = (self.source, self.source.text);
        let next = list.entries.get(list.index_at(self.at));
        let Some(entry) =
            next.filter(|it| !self.is_exact && it.start < self.at && !it.is_conditional)
        else {
            return self.at;
        };
        let is_marker = self.anchor.is_none_or(|anchor| {
            source.kind(source.index_of(anchor)) == LineKind::Comment || anchor < entry.start
        });
        let name = entry.name.clone().map(|name| &text[name]);
        let attached = source
            .tokens(entry.start..self.at)
            .find(|it| is_attached(it.text, name));
        match (is_marker, attached) {
            (true, None) => self.at,
            (true, Some(_)) if !self.goes_up && self.anchor.is_some() => {
                next_line(text, entry.tail)
            }
            (true, Some(comment)) => line_start(text, comment.range.start),
            (false, _) => line_start(text, self.start_of(entry)).min(self.at),
        }
    }

    /// Whether the text is one more line of the statement that it splits, like a link of a chain.
    fn continues_entry(&self, lists: &[List], indent: usize) -> Result<bool> {
        let Some((list, entry)) = lists
            .first()
            .and_then(|list| Some((list, list.entry_around(self.at)?)))
        else {
            return Ok(false);
        };
        let is_part =
            list.has_separators() || indent > indentation_at(self.source.text, entry.head).len();
        let is_statement = self.new.text.trim_end().ends_with([';', '}']);
        if !is_part || is_statement || self.at <= entry.code.start {
            return Ok(false);
        }
        let addition = Addition::new(whole_lines(self.source.text, self.at, self.new.text));
        Ok(Trial::new(self.syntax, &addition)?.is_sound(entry.head..entry.tail))
    }

    /// The first place where the text fits: as it is, or `with_separators` that it needs there.
    fn try_places(
        &self,
        lists: &[List],
        places: &[Place<'a>],
        with_separators: bool,
    ) -> Result<Option<Fit>> {
        for &(index, at, margin) in places {
            let (source, list) = (self.source, &lists[index]);
            let block = match self.unindented.zip(margin) {
                Some((text, margin)) => indented(text, margin),
                None => self.new.text.to_owned(),
            };
            let mut additions = vec![Addition::new(whole_lines(source.text, at, &block))];
            let index_in_list = list.index_at(at);
            if with_separators {
                let new = NewText::as_written(&block, source.notation);
                // A statement is not made an item by taking its semicolon away.
                if new.separator != ";" || !list.has_separators() {
                    additions.extend(
                        Slot {
                            source,
                            list,
                            index: index_in_list,
                            new: &new,
                            kind: None,
                        }
                        .as_written(at),
                    );
                }
                additions.dedup();
            }
            if let Some((addition, items)) =
                Trial::first_that_fits(self.syntax, list, index_in_list, additions)?
            {
                return Ok(Some(Fit {
                    list: index,
                    at,
                    block,
                    addition,
                    items,
                }));
            }
        }
        Ok(None)
    }

    /// Moves lines that follow a heading below what has to come first, such as a docstring.
    fn below_first(&self, source: &Source, landing: Landing) -> Result<Landing> {
        let (list, rank) = (&landing.list, landing.items[0].rank);
        let below = list.entries[list.index_at(landing.at)..].iter();
        let first = below
            .take_while(|it| matches!(it.rank, Rank::First(_)) && it.rank < rank)
            .last();
        let Some(first) = first.filter(|_| !self.goes_up && !self.is_exact) else {
            return Ok(landing);
        };
        let place = (0, next_line(source.text, first.tail), None);
        Ok(
            match self.try_places(std::slice::from_ref(list), &[place], true)? {
                Some(fit) => fit.into_landing(landing.list),
                None => landing,
            },
        )
    }
}
