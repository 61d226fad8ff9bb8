//! Names the characters that look like syntax and are not, as pasted from a web page or a chat.

use std::path::Path;

use super::yaml::{Kind, Node, Style};
use crate::error::{Error, Result};

/// What a character is called, and what was meant in its place.
fn describe(c: char) -> Option<(&'static str, &'static str)> {
    Some(match c {
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", "type a plain space"),
        '\u{2000}'..='\u{200a}' | '\u{3000}' => ("a typographic space", "type a plain space"),
        '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{1a}' => ("an invisible character", "delete it"),
        '“' | '”' | '„' | '‘' | '’' => ("a curly quote", "type a straight quote"),
        _ => return None,
    })
}

fn is_invisible(c: char) -> bool {
    describe(c).is_some() && !"“”„‘’".contains(c)
}

fn advice(c: char, line: usize) -> Option<String> {
    let (name, remedy) = describe(c)?;
    let code = u32::from(c);
    Some(format!("line {line} has {name} (U+{code:04X}); {remedy}"))
}

/// Adds a hint to a syntax error if a look-alike is at its place, or in the line's syntax nearby.
pub fn explain(error: Error, text: &str) -> Error {
    let Some(place) = &error.place else {
        return error;
    };
    if text.trim_start().starts_with("```") {
        return error.hint("remove the ``` lines, which belong to Markdown");
    }
    let marked = place.excerpt[place.span.start..].chars();
    let mut marked = marked.take(place.span.len().max(2));
    let nearby = || {
        let lines = (1..).zip(text.lines()).take(place.line + 1);
        (lines.skip(place.line.saturating_sub(2))).find_map(|(n, line)| advice(in_syntax(line)?, n))
    };
    match marked.find_map(|c| advice(c, place.line)).or_else(nearby) {
        Some(advice) => error.hint(advice),
        None => error,
    }
}

/// An invisible character at either end of `line`, or next to its first `:` or `=` or a list's `-`.
fn in_syntax(line: &str) -> Option<char> {
    let line = line.trim_matches([' ', '\t']);
    let line = line.strip_prefix('-').unwrap_or(line);
    let (key, value) = line.split_once([':', '=']).unwrap_or((line, ""));
    let edges = [key, value].map(|part| {
        let part = part.trim_matches(' ');
        [part.chars().next(), part.chars().next_back()]
    });
    edges
        .into_iter()
        .flatten()
        .flatten()
        .find(|c| is_invisible(*c))
}

/// YAML takes a no-break space for a letter, so a file with one in its syntax may still parse.
pub fn refuse_in_yaml(root: Node, file: &Path) -> Result<()> {
    let scalars = root.subtree().filter(|node| node.kind() == Kind::Scalar);
    for node in scalars.filter(|node| node.style() == Style::Plain) {
        let text = node.text();
        let after_dash = text.strip_prefix('-').unwrap_or(text);
        // French puts a no-break space before a colon, but no language puts one after it.
        let mut starts = std::iter::once(after_dash).chain(text.split(':').skip(1).take(1));
        let found = starts.find_map(|start| start.chars().next().filter(|c| is_invisible(*c)));
        if let Some(c) = found {
            let place = node.place(file);
            let advice = advice(c, place.line).unwrap_or_default();
            return Err(Error::failed(format!("invalid YAML: {advice}"))
                .at(place)
                .hint("if it is part of a text, put the text in quotes"));
        }
    }
    Ok(())
}
