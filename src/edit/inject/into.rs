//! Adds entries to the list or block that an anchor opens.

use super::defined::Scope;
use super::item::{Item, sort_key, sort_key_of};
use super::layout::Slot;
use super::list::{Joint, List};
use super::new_text::NewText;
use super::opening;
use super::request::{Change, Inject, Placement};
use super::shortcut::{Lesson, Order};
use super::trial::Trial;
use crate::edit::plain::{Brackets, Source};
use crate::edit::search::Search;
use crate::edit::target::Target;
use crate::error::{Error, Result};
use crate::syntax::{Entry, Rank};
use crate::text::lines::is_blank;

pub fn place(
    target: &Target,
    source: &Source,
    text: &str,
    opening: &str,
    how: &Inject,
) -> Result<Placement> {
    let search = Search::new(opening, how.regex)?;
    let lists = opening::lists(target, source, &search, text, how)?;
    if is_blank(text) {
        return Ok(Change::Nothing.into());
    }
    let new = NewText::dedented(text, source.notation);
    let (list, mut items, is_parsed) = read(target, source, &lists, &new, how)?;
    let holds_values =
        (list.kind.as_ref()).is_some_and(|it| it.contains("argument") || it.contains("array"));
    if holds_values && list.has_separators() && new.separator.trim() == ";" {
        let message = "the text is a statement, and this is a list of values";
        let hint = "end the anchor with the block that it belongs in, or leave out the `;`";
        return Err(target.error_at(list.opener.clone(), message).hint(hint));
    }
    // Statements do not go up with an import that stands above them.
    if items.iter().any(|it| it.rank >= Rank::Ordinary) {
        items[0].rank = items[0].rank.max(Rank::Ordinary);
    }

    let scope = Scope::new(target, source, &list.entries, list.opener.start, usize::MAX);
    if let Some(range) = scope.find(&items, 0..source.text.len()) {
        return Ok(Change::AlreadyThere(range).into());
    } else if let Some(remainder) = scope.remainder(&items) {
        return remainder.place(|rest| place(target, source, rest, opening, how));
    }

    let peers = peers(list, &items[0]);
    let own_key = sort_key(&items[0].label, items[0].has_name);
    // Cases that share a body are sorted by the first of them.
    let starts_group = |at: usize| !list.entries[..at].last().is_some_and(|it| it.falls_through);
    let follows = |at: &&usize| {
        how.sorted && starts_group(**at) && sort_key_of(source.text, &list.entries[**at]) > own_key
    };
    let next = peers.iter().find(follows).copied();
    let after_peers = peers.last().filter(|_| how.sorted).map(|at| at + 1);
    let index = without_fallthrough(
        list,
        next.or(after_peers)
            .unwrap_or_else(|| last_place(list, items[0].rank)),
    );
    let slot = Slot {
        source,
        list,
        index,
        new: &new,
        kind: Some(&items[0].kind),
    };
    let additions = slot.laid_out(next.is_none());
    let addition = match source.syntax.filter(|_| is_parsed) {
        Some(syntax) => {
            Trial::first_that_fits(syntax, list, index, additions)?.map(|(addition, _)| addition)
        }
        None => additions.into_iter().next(),
    };
    let addition = addition.ok_or_else(|| does_not_fit(target, list))?;
    if how.check_syntax {
        list.require_no_value_above(target, addition.text.range.start)?;
    }
    let order = match how.sorted {
        true => Order::Sorted(peers.iter().map(|at| list.entries[*at].clone()).collect()),
        false => Order::Last {
            until: list
                .entries
                .get(index)
                .map_or(list.inside.end, |it| it.head),
        },
    };
    Ok(Placement {
        lesson: Some(Lesson::new(
            source,
            &scope,
            list.inside.clone(),
            items,
            order,
        )),
        ..Change::Add(addition).into()
    })
}

/// The first of the lists that takes the text, what the text is in it, and whether a parser says so.
fn read<'a>(
    target: &Target,
    source: &Source,
    lists: &'a [List],
    new: &NewText,
    how: &Inject,
) -> Result<(&'a List, Vec<Item>, bool)> {
    for list in lists {
        let Some(syntax) = source.syntax.filter(|_| list.kind.is_some()) else {
            break;
        };
        let mut places = [Rank::Ordinary, Rank::Last, Rank::Import]
            .map(|rank| last_place(list, rank))
            .to_vec();
        places.dedup();
        for index in places {
            let slot = Slot {
                source,
                list,
                index,
                new,
                kind: None,
            };
            if let Some((_, items)) =
                Trial::first_that_fits(syntax, list, index, slot.laid_out(true))?
            {
                return Ok((list, items, true));
            }
        }
    }
    let list = &lists[0];
    let items = plain_items(source, list, new).ok_or_else(|| does_not_fit(target, list))?;
    let is_there = |item: &Item| {
        list.entries
            .iter()
            .any(|old| item.is_said_by(&Item::of(source, old)))
    };
    if list.kind.is_some() && how.check_syntax && !items.iter().all(is_there) {
        let hint = "if its syntax is only newer than pat's, add `check_syntax = false` to the step";
        return Err(does_not_fit(target, list).hint(hint));
    }
    Ok((list, items, false))
}

/// Reads the text as the plain reader would between the list's brackets.
fn plain_items(source: &Source, list: &List, new: &NewText) -> Option<Vec<Item>> {
    let is_brace = source.text[list.opener.clone()].ends_with('{');
    let heading = source.code(source.index_of(list.opener.start));
    let word = if heading.split(' ').any(|word| word == "enum") {
        "enum "
    } else {
        ""
    };
    let text = match is_brace {
        true => format!("{word}{{\n{}\n}}", new.with(&new.separator)),
        false => format!("[\n{}\n]", new.with(&new.separator)),
    };
    let wrapped = Source::plain(&text, source.notation);
    let brackets = Brackets::read(
        &wrapped,
        &wrapped.token_at(word.len() * usize::from(is_brace))?,
    )?;
    let separator = match &list.joint {
        Joint::Between(mark) | Joint::After(mark) => mark,
        Joint::Space => "",
    };
    let entries = List::in_brackets(&wrapped, &brackets, Some(separator))?.entries;
    let is_whole = brackets.inside.end + 1 == text.len()
        && !entries.is_empty()
        && !entries.iter().any(|it| it.is_broken);
    let item = |entry| {
        Item::new(&text, entry, brackets.inside.start, |range| {
            wrapped.tokens(range).collect()
        })
    };
    is_whole.then(|| entries.iter().map(item).collect())
}

fn does_not_fit(target: &Target, list: &List) -> Error {
    let message = "the text is not a whole item of this list or block";
    let hint = "it has to be code that can stand there, with its brackets, strings and comments all closed";
    target.error_at(list.opener.clone(), message).hint(hint)
}

/// The entries that the new one is sorted among.
fn peers(list: &List, new: &Item) -> Vec<usize> {
    let end = last_place(list, new.rank);
    let of = |is_peer: &dyn Fn(&Entry) -> bool| -> Vec<usize> {
        let is_peer =
            |entry: &Entry| entry.rank == new.rank && !entry.is_conditional && is_peer(entry);
        (0..end).filter(|at| is_peer(&list.entries[*at])).collect()
    };
    let has_kinds = matches!(list.joint, Joint::After(_));
    of(&|entry| new.rank != Rank::Last && (!has_kinds || entry.kind == new.kind))
}

/// The last place for an entry of this rank: above the first that has to follow it.
fn last_place(list: &List, rank: Rank) -> usize {
    let follows = |entry: &Entry| entry.rank > rank;
    list.entries
        .iter()
        .position(follows)
        .unwrap_or(list.entries.len())
}

/// The nearest place from `index` up that no case runs on through.
fn without_fallthrough(list: &List, index: usize) -> usize {
    let above = list.entries[..index].iter().rev();
    index - above.take_while(|entry| entry.falls_through).count()
}
