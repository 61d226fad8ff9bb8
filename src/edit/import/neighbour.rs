//! Chooses the import that a new one goes beside.

use super::binding::Binding;
use super::order::{self, Origin, Sorted};
use super::scope::Scope;
use super::statement::Statement;
use crate::edit::splice::is_blank;
use crate::syntax::{ImportForm, ImportStyle};

pub struct Neighbour<'a> {
    pub statement: &'a Statement,
    pub is_below: bool,
    /// Whether a blank line goes between the two.
    pub is_apart: bool,
}

/// Imports with no blank line or other code between them.
struct Group<'a> {
    statements: Vec<&'a Statement>,
    /// How many times other code has come between imports above it.
    run: usize,
}

/// Nothing if the new import goes where a first one would.
pub fn choose<'a>(scope: &'a Scope, wanted: &Binding) -> Option<Neighbour<'a>> {
    let style = scope.style;
    let path = wanted.path(style);
    let origin = Origin::of(&path, style);
    let origin_of = |it: &Statement| Origin::of(&it.path, style);
    let groups = groups(scope);
    let last = *groups.last()?.statements.last()?;
    let after = |statement, is_apart| Neighbour {
        statement,
        is_below: false,
        is_apart,
    };

    // The order in which modules run matters, so these go last.
    if wanted.is_for_effect(style) {
        let is_alike =
            |it: &&Statement| (origin_of(it) == Origin::Relative) == (origin == Origin::Relative);
        let latest_run = groups
            .iter()
            .filter(|it| Some(it.run) == groups.last().map(|it| it.run));
        let alike = latest_run
            .flat_map(|it| it.statements.iter().copied())
            .rfind(is_alike);
        return Some(after(
            alike
                .filter(|_| style.form == ImportForm::Require)
                .unwrap_or(last),
            false,
        ));
    }

    let is_peer = |it: &&Statement| {
        it.bindings()
            .next()
            .is_none_or(|it| !it.is_for_effect(style) && class(it, style) == class(wanted, style))
            && (origin_of(it) == Origin::Future) == (origin == Origin::Future)
    };
    let peers_in =
        |group: &Group<'a>| Vec::from_iter(group.statements.iter().copied().filter(is_peer));
    let likeness = |it: &Statement| {
        let parts = it
            .path
            .split(style.separator)
            .zip(path.split(style.separator));
        let shared = parts.take_while(|(one, other)| one == other).count();
        let is_alike = origin_of(it) == origin;
        (
            if is_alike { shared } else { 0 },
            is_alike,
            it.modifier == wanted.modifier,
        )
    };
    // Code between imports may be what lets the later ones load, unless they are the language's own.
    let scored = groups.iter().rev().filter_map(|group| {
        let (shared, is_alike, has_modifier) = peers_in(group).into_iter().map(likeness).max()?;
        let (shared, run) = match origin {
            Origin::Standard if style.parts_origins => (
                usize::from(group.statements.iter().all(|it| origin_of(it) == origin)),
                0,
            ),
            _ => (shared, group.run),
        };
        Some(((is_alike, shared, has_modifier, run), group))
    });
    let Some(((is_alike, ..), mut group)) = scored.max_by_key(|(score, _)| *score) else {
        let is_apart = style.form == ImportForm::Path || style.parts_origins;
        return (origin != Origin::Future).then(|| after(last, is_apart));
    };
    if !is_alike {
        let is_earlier =
            |group: &&Group<'a>| peers_in(group).iter().any(|it| origin_of(it) < origin);
        let earlier = groups.iter().rfind(is_earlier);
        let with_peers = || groups.iter().filter(|group| !peers_in(group).is_empty());
        group = earlier.or(with_peers().next())?;
        let peers = peers_in(group);
        let is_of_one_origin = |group: &Group<'a>| {
            peers_in(group)
                .windows(2)
                .all(|pair| origin_of(pair[0]) == origin_of(pair[1]))
        };
        if (style.parts_origins || with_peers().count() > 1) && groups.iter().all(is_of_one_origin)
        {
            return Some(match earlier {
                Some(group) => after(group.statements.last()?, true),
                None => Neighbour {
                    statement: peers[0],
                    is_below: true,
                    is_apart: true,
                },
            });
        }
    }

    let sorted = |it: &'a Statement| Sorted {
        text: &it.path,
        origin: Some(origin_of(it)),
        is_late: style.form == ImportForm::Python && it.bindings().any(|it| it.name().is_some()),
    };
    let new = Sorted {
        text: &path,
        origin: Some(origin),
        is_late: style.form == ImportForm::Python && wanted.name().is_some(),
    };
    let all_sorted = |peers: &[&'a Statement]| Vec::from_iter(peers.iter().map(|it| sorted(it)));
    let others = Vec::from_iter(groups.iter().map(|group| all_sorted(&peers_in(group))));
    let peers = peers_in(group);
    let alike = Vec::from_iter(peers.iter().copied().filter(|it| origin_of(it) == origin));
    for peers in [&peers, &alike].into_iter().filter(|it| !it.is_empty()) {
        match order::position(style, &all_sorted(peers), &others, &new) {
            Some(0) => {
                return Some(Neighbour {
                    statement: peers[0],
                    is_below: true,
                    is_apart: false,
                });
            }
            // Below what the packages above may need to have run.
            Some(index) if index == peers.len() && !is_alike => {
                let is_setup = |it: &&&Statement| it.bindings().all(|it| it.is_for_effect(style));
                let rest = group
                    .statements
                    .iter()
                    .skip_while(|it| it.entry.head <= peers[index - 1].entry.head);
                return Some(after(
                    rest.take_while(is_setup)
                        .last()
                        .unwrap_or(&peers[index - 1]),
                    false,
                ));
            }
            Some(index) => return Some(after(peers[index - 1], false)),
            None => {}
        }
    }
    Some(after(
        peers.into_iter().max_by_key(|it| likeness(it))?,
        false,
    ))
}

/// Imports of different classes are not mixed: static ones, PHP's functions, C#'s aliases.
fn class<'b>(binding: &'b Binding, style: &ImportStyle) -> (&'b str, bool) {
    (
        binding.kind(),
        style.form == ImportForm::Namespace && binding.alias.is_some(),
    )
}

fn groups<'a>(scope: &'a Scope) -> Vec<Group<'a>> {
    let has_blocks = scope.open().any(|it| it.is_other_form);
    let mut groups: Vec<Group> = Vec::new();
    for statement in scope.open().filter(|it| it.is_other_form || !has_blocks) {
        let Some(group) = groups.last_mut() else {
            groups.push(Group {
                statements: vec![statement],
                run: 0,
            });
            continue;
        };
        let above = group.statements.last().map_or(0, |it| it.entry.tail);
        let gap = &scope.text[above.min(statement.entry.start)..statement.entry.start];
        let lines = Vec::from_iter(gap.split('\n'));
        if lines.len() <= 2 && is_blank(gap) {
            group.statements.push(statement);
            continue;
        }
        let entries = &scope.container.entries;
        let next = entries.get(entries.partition_point(|it| it.head < above));
        let run = group.run + usize::from(next.is_some_and(|it| it.head < statement.entry.head));
        groups.push(Group {
            statements: vec![statement],
            run,
        });
    }
    groups
}
