//! Replaces every match, except those that an earlier run produced.

use std::ops::Range;

use regex::Regex;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind};

use super::search::{Match, Search, splits_name};
use super::splice::{self, Splice, line_ending};
use crate::error::{Error, Result};
use crate::resources::limits;
use crate::text::with_line_ending;

/// Ends a group's name and stands for nothing. Text files never hold it.
const NAME_END: char = '\0';

/// `text` in a form that [`replace`] with a regular expression inserts as it is, even right
/// after a `$` or a `$1`.
pub fn escape_replacement(text: &str) -> String {
    format!("{NAME_END}{}", text.replace('$', "$$"))
}

#[derive(Clone, Copy, Debug)]
pub struct Replace<'a> {
    pub find: &'a str,
    /// With `regex`, `$1` and `${name}` are groups and `$$` is a dollar.
    pub with: &'a str,
    pub regex: bool,
    /// It is no error if nothing matches.
    pub optional: bool,
}

pub struct Replaced {
    pub text: String,
    pub warning: Option<Error>,
}

pub fn replace(target: &str, how: &Replace) -> Result<Replaced> {
    let search = Search::new(how.find, how.regex)?;
    if splice::ends_lines_with_returns(target) && !search.names_returns() {
        let replaced = replace(&target.replace('\r', "\n"), how)?;
        return Ok(Replaced {
            text: replaced.text.replace('\n', "\r"),
            ..replaced
        });
    }
    let replacement = match &search {
        Search::Regex(regex) => Replacement::parse(how.with, regex)?,
        Search::Text(_) => Replacement(vec![Piece::Text(how.with.to_owned())]),
    };
    let limit = limits::EDIT_MATCHES;
    let matches = search.find(target, limit + 1);
    if matches.len() > limit {
        let error = Error::failed(format!("there are more matches than the limit of {limit}"));
        return Err(error.hint("look for a longer text"));
    }
    if !matches.is_empty() {
        let text = replace_matches(target, &search, &replacement, matches)?;
        return Ok(Replaced {
            text,
            warning: None,
        });
    }
    let mut warning = None;
    if !how.optional && !replacement.is_plainly_in(target, &search) {
        let missing = search
            .not_found(target)
            .hint("if that is fine, add `optional = true`");
        // After a deletion, say, a second run looks just like a mistake.
        if !replacement.may_be_in(target, &search) {
            return Err(missing);
        }
        warning = Some(missing);
    }
    Ok(Replaced {
        text: target.to_owned(),
        warning,
    })
}

fn replace_matches(
    target: &str,
    search: &Search,
    replacement: &Replacement,
    matches: Vec<Match>,
) -> Result<String> {
    let ending = line_ending(target);
    let shape = replacement.exact_shape();
    let mut splices: Vec<Splice> = Vec::new();
    let mut done_until = 0;
    let mut added = 0;
    for found in matches {
        if found.range.start < done_until {
            continue;
        }
        if !search.names_returns() && splice::lone_return(target, found.range.clone()).is_some() {
            return Err(
                Error::failed("a match runs across a lone carriage return (CR)")
                    .hint("save the file with one kind of line ending"),
            );
        }
        let length = replacement
            .parts(target, &found)
            .map(|part| part.len() as u64);
        limits::check_text_size(length.sum())?;
        let text = with_line_ending(&replacement.expand(target, &found), ending);
        if let Some(done) = surrounding(target, &found.range, &text) {
            while splices.pop_if(|last| last.range.end > done.start).is_some() {}
            done_until = done.end;
        } else if !(shape.as_ref())
            .is_some_and(|shape| replacement.has_grown(target, &found, shape, search))
        {
            added += text.len() as u64;
            limits::check_text_size(added)?;
            splices.push(Splice::replace(found.range, text));
        }
    }
    Ok(splice::apply(target, splices))
}

/// Where `text` already lies around `range`: `foo` in `foo, bar` was replaced by `foo, bar`.
fn surrounding(target: &str, range: &Range<usize>, text: &str) -> Option<Range<usize>> {
    (range.end.saturating_sub(text.len())..=range.start)
        .map(|start| start..start + text.len())
        .find(|around| around.end >= range.end && target.get(around.clone()) == Some(text))
}

struct Replacement(Vec<Piece>);

enum Piece {
    Text(String),
    Group(usize),
}

impl Replacement {
    fn parse(with: &str, regex: &Regex) -> Result<Self> {
        let number_of = |name: &str| match name.parse::<usize>() {
            Ok(number) => (number < regex.captures_len()).then_some(number),
            Err(_) => regex.capture_names().position(|known| known == Some(name)),
        };
        let mut pieces = Vec::new();
        let mut literal = |text: &str, group: Option<usize>| {
            pieces.push(Piece::Text(text.replace(NAME_END, "")));
            pieces.extend(group.map(Piece::Group));
        };
        let mut rest = with;
        while let Some((before, after)) = rest.split_once('$') {
            let run = |of: fn(char) -> bool| {
                after.split_at(after.len() - after.trim_start_matches(of).len())
            };
            let (digits, word) = (
                run(|c| c.is_ascii_digit()),
                run(|c| c.is_alphanumeric() || c == '_'),
            );
            let (name, next) = match after.strip_prefix('{').and_then(|s| s.split_once('}')) {
                Some(braced) => braced,
                None if !digits.0.is_empty() => digits,
                None if number_of(word.0).is_some() => word,
                None => {
                    literal(&format!("{before}$"), None);
                    rest = after.strip_prefix('$').unwrap_or(after);
                    continue;
                }
            };
            let group = number_of(name).ok_or_else(|| {
                Error::failed(format!("`{regex}` has no group `{name}`"))
                    .hint("write `$$` for a dollar sign, and `${1}0` for a group before a digit")
            })?;
            literal(before, Some(group));
            rest = next;
        }
        literal(rest, None);
        Ok(Self(pieces))
    }

    fn expand(&self, text: &str, found: &Match) -> String {
        self.parts(text, found).collect()
    }

    fn parts<'a>(&'a self, text: &'a str, found: &'a Match) -> impl Iterator<Item = &'a str> {
        self.0.iter().map(|piece| match piece {
            Piece::Text(literal) => literal.as_str(),
            Piece::Group(number) => found.groups[*number].clone().map_or("", |at| &text[at]),
        })
    }

    fn groups(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Group(number) => Some(*number),
            Piece::Text(_) => None,
        })
    }

    /// A regular expression for all that this can expand to.
    fn shape(&self) -> String {
        let parts = self.0.iter().map(|piece| match piece {
            Piece::Text(literal) => regex::escape(&literal.replace("\r\n", "\n")),
            Piece::Group(_) => "((?s:.*))".to_owned(),
        });
        parts.collect()
    }

    fn exact_shape(&self) -> Option<Search> {
        self.groups().next()?;
        Search::new(&format!(r"\A{}\z", self.shape()), true).ok()
    }

    /// Where `target` has what this can expand to, with each group as `search` describes it.
    fn results(&self, target: &str, search: &Search) -> Vec<Match> {
        let parts = self.0.iter().map(|piece| match (piece, search) {
            (Piece::Text(literal), _) => regex::escape(&literal.replace("\r\n", "\n")),
            (Piece::Group(number), Search::Regex(regex)) => group_pattern(regex, *number),
            (Piece::Group(_), Search::Text(_)) => String::new(),
        });
        let results = Search::new(&parts.collect::<String>(), true);
        results.map_or(Vec::new(), |results| results.all(target))
    }

    /// Whether `target` has a result that says something, and is no part of a longer name.
    fn is_plainly_in(&self, target: &str, search: &Search) -> bool {
        // `with = "$1"` is no evidence if the group can be any word.
        let is_word = |text: &str| text.contains(char::is_alphanumeric);
        let says_something = self.0.iter().any(|piece| match (piece, search) {
            (Piece::Text(literal), _) => is_word(literal),
            (Piece::Group(number), Search::Regex(regex)) => has_fixed_word(regex, *number),
            (Piece::Group(_), Search::Text(_)) => false,
        });
        says_something
            && self.results(target, search).iter().any(|found| {
                !splits_name(target, found.range.start) && !splits_name(target, found.range.end)
            })
    }

    fn may_be_in(&self, target: &str, search: &Search) -> bool {
        let is_empty = |piece: &Piece| matches!(piece, Piece::Text(text) if text.is_empty());
        self.0.iter().all(is_empty) || !self.results(target, search).is_empty()
    }

    /// Whether a match is what a shorter match was replaced by: with `\[(.*)\]` and `[$1, b]`,
    /// `[a, b]` came from `[a]`.
    fn has_grown(&self, target: &str, found: &Match, shape: &Search, search: &Search) -> bool {
        let text = &target[found.range.clone()];
        let Some(parts) = shape.first(text) else {
            return false;
        };
        let undo = self.groups().zip(&parts.groups[1..]);
        let mut undo: Vec<Splice> = undo
            .filter_map(|(number, earlier)| {
                let now = found.groups[number].as_ref()?;
                let now = now.start - found.range.start..now.end - found.range.start;
                Some(Splice::replace(now, &text[earlier.clone()?]))
            })
            .collect();
        undo.dedup_by_key(|splice| splice.range.clone());
        let earlier = splice::apply(text, undo);
        earlier.len() < text.len()
            && search.first(&earlier).is_some_and(|again| {
                again.range == (0..earlier.len())
                    && with_line_ending(&self.expand(&earlier, &again), "\n")
                        == with_line_ending(text, "\n")
            })
    }
}

/// The part of `regex` that is the group with this number. Group 0 is all of it.
fn group(regex: &Regex, number: usize) -> Option<Hir> {
    let whole = ParserBuilder::new()
        .multi_line(true)
        .build()
        .parse(regex.as_str())
        .ok()?;
    let mut pending = vec![&whole];
    while let Some(part) = pending.pop().filter(|_| number > 0) {
        match part.kind() {
            HirKind::Capture(group) if group.index as usize == number => {
                return Some((*group.sub).clone());
            }
            kind => pending.extend(kind.subs()),
        }
    }
    (number == 0).then_some(whole)
}

fn group_pattern(regex: &Regex, number: usize) -> String {
    // A group that need not take part in a match expands to nothing then.
    let quantifier = if regex.static_captures_len().is_some() {
        ""
    } else {
        "?"
    };
    group(regex, number).map_or(String::new(), |group| format!("(?:{group}){quantifier}"))
}

/// Whether a group spells out some letters or digits.
fn has_fixed_word(regex: &Regex, number: usize) -> bool {
    fn has(part: &Hir) -> bool {
        match part.kind() {
            HirKind::Literal(literal) => literal.0.iter().any(u8::is_ascii_alphanumeric),
            HirKind::Repetition(repeated) if repeated.min == 0 => false,
            kind => kind.subs().iter().any(has),
        }
    }
    regex.static_captures_len().is_some() && group(regex, number).as_ref().is_some_and(has)
}
