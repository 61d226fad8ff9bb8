//! The text of a glob: its escapes, its brackets, and which parts of it may be plain names.

use super::invalid;
use crate::error::Result;
use crate::os::forward_slashes;
use crate::resources::limits;

const BRACKETS: [char; 4] = ['[', ']', '{', '}'];
/// The most globs that braces may stand for.
const MOST_CHOICES: usize = 1024;

/// The glob that matches only `name`.
pub fn escape(name: &str) -> String {
    let name = forward_slashes(name).replace('\\', r"\\");
    escape_only(&name, &['*', '?', '[', ']', '{', '}'])
}

/// As in `.gitignore`, a glob with no slash inside matches at any depth.
pub fn anchored(glob: &str) -> String {
    match glob.trim_end_matches('/') {
        "" => String::new(),
        glob if glob.contains('/') => glob.trim_start_matches("./").trim_start_matches('/').into(),
        name => format!("**/{name}"),
    }
}

/// What one of pat's globs may mean, to be tried in order until one matches. A name with brackets
/// or braces, such as `[id].tsx`, is first taken as it is written.
pub fn readings(glob: &str) -> Vec<String> {
    let read_with = |is_name: fn(&str) -> bool| {
        let parts = split(glob, '/').into_iter();
        let parts =
            parts.map(|part| escape_only(part, if is_name(part) { &BRACKETS } else { &[] }));
        Vec::from_iter(parts).join("/")
    };
    let mut readings = vec![
        read_with(|part| !has_wildcard(part) || part.contains('[')),
        read_with(|part| !has_wildcard(part)),
        read_with(is_route),
    ];
    readings.dedup();
    readings
}

/// Whether `part` has a route's parameter, and is surely no glob. Where `[id].tsx` is missing,
/// `d.tsx` must not be matched in its place. The letters of a real class are in order: `[ab]`.
fn is_route(part: &str) -> bool {
    let Some((inside, rest)) = part.trim_start_matches('[').split_once(']') else {
        return false;
    };
    let is_word = inside.chars().all(|c| c.is_alphabetic() || c == '_')
        && !inside.to_lowercase().as_bytes().is_sorted_by(|a, b| a <= b);
    part.starts_with('[')
        && (rest.is_empty() || rest.starts_with(['.', ']']))
        && (is_word || inside.starts_with("..."))
}

fn has_wildcard(part: &str) -> bool {
    unescaped(part).any(|(_, c)| matches!(c, '*' | '?'))
}

/// The globs without choices that `glob` stands for: `a.js` and `a.ts` for `a.{js,ts}`.
pub fn expand_braces(glob: &str) -> Result<Vec<String>> {
    let (mut done, mut pending) = (Vec::new(), vec![glob.to_owned()]);
    while let Some(next) = pending.pop() {
        let first = unescaped(&next).find_map(|(at, c)| {
            let inside = group(&next[at..]).filter(|_| c == '{')?;
            let (before, after) = (&next[..at], &next[at + inside.len() + 2..]);
            let choices = split(inside, ',').into_iter();
            (choices.len() > 1).then(|| choices.map(move |it| [before, it, after].concat()))
        });
        match first {
            Some(choices) => pending.extend(choices),
            None => done.push(next.clone()),
        }
        if done.len() + pending.len() > MOST_CHOICES {
            let reason = format!("it has more than the limit of {MOST_CHOICES} choices");
            return Err(invalid(glob, reason));
        }
    }
    Ok(done)
}

/// Splits at each `separator` that is in no brackets.
pub fn split(text: &str, separator: char) -> Vec<&str> {
    let (mut parts, mut start, mut group_end) = (Vec::new(), 0, 0);
    for (at, c) in unescaped(text) {
        if at < group_end {
            continue;
        } else if c == separator {
            parts.push(&text[start..at]);
            start = at + 1;
        } else if let Some(inside) = group(&text[at..]) {
            group_end = at + inside.len() + 2;
        }
    }
    parts.push(&text[start..]);
    parts
}

/// What is between the bracket that `text` starts with and its partner.
pub fn group(text: &str) -> Option<&str> {
    let mut pairs = [('(', ')'), ('[', ']'), ('{', '}')].into_iter();
    let (open, close) = pairs.find(|(open, _)| text.starts_with(*open))?;
    let mut depth = 0;
    let (end, _) = unescaped(text).find(|(_, c)| {
        depth = depth + usize::from(*c == open) - usize::from(*c == close);
        depth == 0 || depth > limits::NESTING
    })?;
    (depth == 0).then(|| &text[1..end])
}

/// `glob` with a backslash before each of `signs` that has none.
pub fn escape_only(glob: &str, signs: &[char]) -> String {
    let (mut escaped, mut start) = (String::with_capacity(glob.len()), 0);
    for (at, _) in unescaped(glob).filter(|(_, c)| signs.contains(c)) {
        escaped.extend([&glob[start..at], "\\"]);
        start = at;
    }
    escaped + &glob[start..]
}

pub fn unescape(glob: &str) -> String {
    let mut rest = glob.chars();
    String::from_iter(std::iter::from_fn(|| match rest.next()? {
        '\\' => rest.next().or(Some('\\')),
        c => Some(c),
    }))
}

/// The characters that no backslash escapes, with their offsets.
pub fn unescaped(glob: &str) -> impl Iterator<Item = (usize, char)> {
    let mut is_escaped = false;
    glob.char_indices().filter(move |(_, c)| {
        let was_escaped = is_escaped;
        is_escaped = *c == '\\' && !was_escaped;
        !was_escaped
    })
}
