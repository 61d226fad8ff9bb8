//! Groups lines into entries, and says how entries are ordered.

use std::ops::Range;

use super::language::{Family, Language};
use super::lines::{LineKind, Source};
use super::tokens::{TokenKind, Tokens, is_word_char};

/// Its fields are indexes of lines, but for `code`.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The first of the comments and attributes above it.
    pub first: usize,
    /// The line that names it.
    pub head: usize,
    /// The line after its last.
    pub end: usize,
    /// The bytes from its name to its last token.
    pub code: Range<usize>,
    /// Whether its brackets and strings all close, and no operator waits for more.
    pub is_whole: bool,
}

/// A line that starts with one of these goes on with the line above.
const LEADING_OPERATORS: [&str; 11] = [".", "?", "|", "&&", "+ ", ": ", "=", "->", "</", "/>", ">"];
/// A line that ends with one of these goes on in the line below.
const TRAILING_OPERATORS: [&str; 9] = ["\\", "=", "=>", "&&", "||", " +", " |", " ?", " and"];

impl<'a> Source<'a> {
    /// The entries of these lines. A `separator` at a line's end does not join it to the next.
    pub fn entries(&self, lines: Range<usize>, separator: &str) -> Vec<Entry> {
        let mut entries = Vec::new();
        let (mut first, mut at) = (lines.start, lines.start);
        let mut has_attribute = false;
        while at < lines.end {
            match self.kind(at) {
                LineKind::Blank if !has_attribute => {
                    at += 1;
                    first = at;
                }
                LineKind::Blank | LineKind::Comment => at += 1,
                LineKind::Code => {
                    let mut entry = self.entry(first, at..lines.end, separator);
                    let name = self.after_attributes(entry.code.clone());
                    at = entry.end;
                    has_attribute = name.is_none() && entry.is_whole;
                    if !has_attribute {
                        entry.code.start = name.unwrap_or(entry.code.start);
                        entry.head = self.index_of(entry.code.start);
                        entries.push(entry);
                        first = at;
                    }
                }
            }
        }
        entries
    }

    /// The entry whose code starts at the first of `lines`.
    fn entry(&self, first: usize, lines: Range<usize>, separator: &str) -> Entry {
        let head = lines.start;
        let depth = self.lines[head].depth;
        let mut last = head;
        let mut end = head + 1;
        for at in head + 1..lines.end {
            let line = &self.lines[at];
            if line.kind == LineKind::Code {
                let goes_on = (line.is_quoted && end == at)
                    || line.depth > depth
                    || self.awaits_more(last, separator)
                    || self.continues(head, last, at);
                if !goes_on {
                    break;
                }
                last = at;
                end = at + 1;
            } else if end == at
                && line.kind == LineKind::Comment
                && (line.is_quoted || line.indent > self.lines[head].indent)
            {
                end = at + 1;
            }
        }
        Entry {
            first,
            head,
            end,
            code: self.lines[head].code_range().start..self.lines[last].code_range().end,
            is_whole: self.lines[last].depth_after == depth
                && !self.is_quoted(end)
                && !self.has_flat_body(head, last)
                && !self.awaits_more(last, separator)
                && !self.lines[head..end].iter().any(|line| line.is_broken),
        }
    }

    /// Whether these lines are part of a Ruby block whose body is not indented, and so has no
    /// visible start or end.
    fn has_flat_body(&self, head: usize, last: usize) -> bool {
        if self.language.family != Family::Ruby {
            return false;
        }
        let code = self.code(head);
        let opens = code.ends_with(" do")
            || (["begin", "class", "module", "if", "unless"].contains(&first_word(code))
                && !code[first_word(code).len()..].starts_with(':'));
        let is_end = |at: &usize| {
            self.code(*at) == "end" && self.lines[*at].indent == self.lines[head].indent
        };
        (opens && head == last && !code.ends_with("end")) || (head..last).any(|at| is_end(&at))
    }

    fn awaits_more(&self, index: usize, separator: &str) -> bool {
        let code = self.code(index);
        if !separator.is_empty() && code.ends_with(separator) {
            return false;
        }
        match self.language.family {
            Family::Text | Family::Markdown | Family::Markup | Family::Yaml => false,
            Family::Dockerfile | Family::Ini | Family::Unknown => code.ends_with('\\'),
            Family::Shell => ["\\", "&&", "|"].iter().any(|end| code.ends_with(end)),
            // A case with no body shares the next one's.
            _ if code.starts_with("case ") && code.ends_with(':') => true,
            Family::Css if code.ends_with(',') => self.lines[index].depth == 0,
            _ => TRAILING_OPERATORS.iter().any(|end| code.ends_with(end)),
        }
    }

    /// Whether the line `at` belongs to the entry that so far runs from `head` to `last`.
    fn continues(&self, head: usize, last: usize, at: usize) -> bool {
        let (code, above, family) = (self.code(at), self.code(last), self.language.family);
        let ends_entry = self.lines[last].depth_after > 0 && above.ends_with([',', ';']);
        if self.lines[at].indent > self.lines[head].indent {
            // In brackets, an entry that is out of line is an entry all the same.
            let is_indented_block = above.ends_with(';') || matches!(family, Family::Ruby);
            return !ends_entry || is_indented_block;
        }
        let word = first_word(code);
        if self.language.continuing_words().contains(&word) {
            let is_key = code[word.len()..].starts_with([':', '?']) && family != Family::Python;
            return !is_key && word != first_word(self.code(head));
        }
        match family {
            // A list may be indented no further than its key.
            Family::Yaml => code.starts_with('-') && !self.code(head).starts_with('-'),
            Family::Markup | Family::Markdown => code.starts_with("</") || code == "/>",
            Family::Sql => self.lines[head].depth == 0 && !above.ends_with(';'),
            Family::Css | Family::Unknown => code == "{" && !above.ends_with([',', ';', '}']),
            Family::Shell => code == "{" || code == ";;",
            Family::Text | Family::Ini | Family::Dockerfile | Family::Toml => false,
            _ if code.starts_with('{') => !above.ends_with([',', ';', '}']),
            _ if code.starts_with("..") || above.ends_with([',', ';']) => false,
            _ => LEADING_OPERATORS
                .iter()
                .any(|start| code.starts_with(start) && !self.code(head).starts_with(start)),
        }
    }

    /// Where the code goes on after the attributes that start it. Nothing if there are only those.
    pub fn after_attributes(&self, code: Range<usize>) -> Option<usize> {
        let text = &self.text[..code.end];
        let mut at = code.start;
        while self.language.starts_attribute(&text[at..]) {
            let mut tokens = Tokens::new(text, at, self.language);
            if matches!(
                self.language.family,
                Family::Elixir | Family::Ruby | Family::Python
            ) {
                return None;
            }
            // An attribute lasts until the first space outside its brackets.
            let is_template = text[at..].starts_with("template");
            let mut end = at;
            at = loop {
                let token = tokens.next()?;
                let is_over = match is_template {
                    true => text[..end].ends_with('>'),
                    false => token.range.start > end || text[..end].ends_with('\n'),
                };
                if is_over && token.is_code() && end > at {
                    break token.range.start;
                } else if token.kind == TokenKind::Open {
                    end = tokens.closing_bracket(token.text)?.range.end;
                } else if token.is_code() {
                    end = token.range.end;
                }
            };
        }
        Some(at)
    }

    /// The first line that has to stay with `entry` even if a comment above it is a list's title.
    pub fn first_attached(&self, entry: &Entry) -> usize {
        let name = self.code(entry.head);
        let is_attached = |at: &usize| {
            let line = self.trimmed(*at);
            let directives = ["next-line", "@ts-", "-ignore", "//go:", "nolint", "NOLINT"];
            // Go's doc comments start with the name that they describe.
            let subject = first_word(line.trim_start_matches(['/', ' ']));
            self.kind(*at) == LineKind::Code
                || (line.starts_with("///") && !line.starts_with("/// <reference"))
                || line.starts_with("/**")
                || directives.iter().any(|directive| line.contains(directive))
                || (self.language.family == Family::Go
                    && !subject.is_empty()
                    && name.split(|c| !is_word_char(c)).any(|word| word == subject))
        };
        let attached = (entry.first..entry.head)
            .filter(|at| !self.is_quoted(*at))
            .find(is_attached);
        // Code may follow the end of a comment on one line.
        let outside = (entry.first..=entry.head).rfind(|at| !self.is_quoted(*at));
        attached.or(outside).unwrap_or(entry.head)
    }
}

pub fn first_word(code: &str) -> &str {
    &code[..code.len() - code.trim_start_matches(is_word_char).len()]
}

/// What an entry is ordered by. rustfmt puts `pub mod b` between `mod a` and `mod c`, and closing
/// punctuation is left out so that `a;` comes before `a1;`.
pub fn sort_key(code: &str) -> String {
    let code = match code.split_once(' ') {
        Some((word, rest)) if word == "pub" || word.starts_with("pub(") => rest,
        _ => code,
    };
    let code = code.trim_end_matches([';', ',', '\'', '"', ')', '\\', ' ']);
    let mut key = String::with_capacity(code.len());
    for word in code.split_whitespace() {
        if !key.is_empty() {
            key.push(' ');
        }
        key.push_str(word);
    }
    key.to_lowercase().replace('\'', "\"")
}

/// Whether this is `name=value` in Python or `name: value` in Ruby, which follow other arguments.
pub fn is_named_argument(code: &str, language: Language) -> bool {
    let name = first_word(code);
    let rest = &code[name.len()..];
    !name.is_empty()
        && match language.family {
            Family::Python => rest.starts_with('=') && !rest.starts_with("=="),
            Family::Ruby | Family::Elixir | Family::Php => rest.starts_with(": "),
            _ => false,
        }
}
