//! Where a line belongs among its neighbours, in alphabetical order.

use super::splice::{indentation, is_blank};

/// Where the list lies, seen from the anchor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Above,
    Below,
    Both,
}

/// Lines that begin with one of these are sorted only among their own kind.
const STATEMENTS: [&str; 8] = [
    "import", "export", "from", "use", "using", "mod", "require", "#include",
];

/// The index at which `block` goes. The list is the lines next to `index`, up to a blank line or
/// one that is indented less.
pub fn position(lines: &[&str], index: usize, side: Side, block: &[&str]) -> usize {
    let entry = block.iter().find(|line| !is_preamble(line));
    let Some(entry) = entry.or(block.first()) else {
        return index;
    };
    let depth = indentation(entry).len();
    let listed = |line: &&&str| !is_blank(line) && indentation(line).len() >= depth;
    let mut list = index..index;
    if side != Side::Below {
        list.start -= lines[..index].iter().rev().take_while(listed).count();
    }
    if side != Side::Above {
        list.end += lines[index..].iter().take_while(listed).count();
    }

    let continues = |line: &str| {
        indentation(line).len() > depth || line.trim_start().starts_with([')', ']', '}'])
    };
    let introduces = |line: &str| is_preamble(line) && !is_preamble(entry);
    let mut peers: Vec<usize> = (list.clone())
        .filter(|at| !continues(lines[*at]) && !introduces(lines[*at]))
        .collect();
    let kind = first_word(entry);
    if STATEMENTS.contains(&kind) {
        peers.retain(|at| first_word(lines[*at]) == kind);
    }

    let own = key(entry);
    if let Some(&next) = peers.iter().find(|at| key(lines[**at]) > own) {
        // A comment at the top of the list heads the list, not its first entry.
        let above = lines[list.start..next].iter().rev();
        let attached = above.take_while(|line| introduces(line));
        let heads_list = next - attached.clone().count() == list.start;
        let belongs = |line: &&&str| !heads_list || is_attribute(line);
        return next - attached.take_while(belongs).count();
    }
    peers.last().map_or(index, |last| {
        let below = lines[last + 1..list.end].iter();
        last + 1 + below.take_while(|line| continues(line)).count()
    })
}

/// The whole lines of `block`, in order.
pub fn lines(block: &str) -> String {
    let mut lines: Vec<&str> = block.split_inclusive('\n').collect();
    lines.sort_by_cached_key(|line| key(line));
    lines.concat()
}

/// A comment or an attribute, which stays with the line below it.
fn is_preamble(line: &str) -> bool {
    let marks = ["//", "/*", "*/", "# ", "<!--"];
    is_attribute(line) || marks.iter().any(|mark| line.trim_start().starts_with(mark))
}

fn is_attribute(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("#[") || line.starts_with("///")
}

/// rustfmt orders `pub mod b` between `mod a` and `mod c`.
fn without_visibility(line: &str) -> &str {
    match line.trim().split_once(' ') {
        Some((word, rest)) if word == "pub" || word.starts_with("pub(") => rest,
        _ => line.trim(),
    }
}

fn first_word(line: &str) -> &str {
    without_visibility(line)
        .split(' ')
        .next()
        .unwrap_or_default()
}

/// Closing punctuation is left out, so that `a;` comes before `a1;`.
fn key(line: &str) -> String {
    let line = without_visibility(line).trim_end_matches([';', ',', '\'', '"', ')']);
    line.to_lowercase()
}
