//! Groups lines into entries by their brackets and indentation.

use std::ops::Range;

use super::notation::Style;
use super::source::{LineKind, Source};
use super::tokens::is_word_char;
use crate::syntax::{Entry, Rank, TokenKind};

/// A line that starts with one of these goes on with the line above.
const LEADING_OPERATORS: [&str; 11] = [".", "?", "|", "&&", "+ ", ": ", "=", "->", "</", "/>", ">"];
/// A line that ends with one of these goes on in the line below.
const TRAILING_OPERATORS: [&str; 8] = ["\\", "=", "=>", "&&", "||", " +", " |", " ?"];
/// An entry that starts with one of these is sorted only among others that do.
const KEYWORDS: [&str; 11] = [
    "import", "export", "from", "use", "using", "mod", "require", "package", "case", "#include",
    "#define",
];

pub fn first_word(code: &str) -> &str {
    &code[..code.len() - code.trim_start_matches(is_word_char).len()]
}

/// Whether a line starts with a word that goes on with, or ends, the block above it.
pub fn is_closing_word(code: &str) -> bool {
    let words =
        "end else elsif elseif elif except rescue catch finally then do fi done esac endif endef";
    let word = first_word(code);
    words.split(' ').any(|known| known == word)
        && (word == "else" || !code[word.len()..].starts_with([':', '?']))
}

impl Source<'_> {
    /// The entries of these lines. With `is_continued`, a backslash at a line's end parts two
    /// entries rather than joining them.
    pub fn entries(&self, lines: Range<usize>, is_continued: bool) -> Vec<Entry> {
        let mut entries = Vec::new();
        let (mut first, mut head, mut at) = (lines.start, None, lines.start);
        while at < lines.end {
            if self.kind(at) != LineKind::Code {
                at += 1;
                if self.kind(at - 1) == LineKind::Blank && head.is_none() {
                    first = at;
                }
                continue;
            }
            let (mut entry, end) = self.entry(at..lines.end, is_continued);
            let own_head = *head.get_or_insert(entry.head);
            at = end;
            if !self.is_attribute(&entry) || self.next_code(at).is_none_or(|next| next >= lines.end)
            {
                entry.start = self.offset(first) + self.lines[first].indent;
                entry.head = own_head;
                entries.push(entry);
                (first, head) = (at, None);
            }
        }
        entries
    }

    fn is_attribute(&self, entry: &Entry) -> bool {
        let code = &self.text[entry.code.start..entry.end];
        let is_marked = match self.notation.style {
            Style::Code => {
                code.starts_with('@') || code.starts_with("#[") || code.starts_with("template")
            }
            Style::Unknown => code.starts_with("#["),
            _ => false,
        };
        is_marked && !entry.is_broken && !code.ends_with([';', '}', ','])
    }

    /// The entry whose code starts at the first of `lines`, and the line after it.
    fn entry(&self, lines: Range<usize>, is_continued: bool) -> (Entry, usize) {
        let head = lines.start;
        let depth = self.lines[head].depth;
        let (mut last, mut end) = (head, head + 1);
        for at in head + 1..lines.end {
            let line = &self.lines[at];
            if line.kind == LineKind::Code {
                let goes_on = (line.is_quoted && end == at)
                    || line.depth > depth
                    || self.awaits_more(last, is_continued)
                    || self.continues(head, last, at);
                if !goes_on {
                    break;
                }
                (last, end) = (at, at + 1);
            } else if end == at
                && line.kind == LineKind::Comment
                && (line.is_quoted || line.indent > self.lines[head].indent)
            {
                end = at + 1;
            }
        }
        let whole = self.lines[head].code.start..self.lines[last].code.end;
        let separators: &[char] = match (is_continued, self.notation.is_prose()) {
            (true, _) => &['\\'],
            (false, true) => &[],
            (false, false) => &[',', ';'],
        };
        let code = self.text[whole.clone()]
            .trim_end_matches(separators)
            .trim_end();
        let tail = self.offset(end - 1)
            + self.text[self.offset(end - 1)..self.offset(end)]
                .trim_end()
                .len();
        let entry = Entry {
            end: whole.end,
            is_conditional: self.notation.style == Style::Code && code.starts_with("#if"),
            tail: tail.max(whole.end),
            is_broken: self.lines[last].depth_after != depth
                || self.is_quoted(end)
                || self.awaits_more(last, is_continued)
                || self.lines[head..end].iter().any(|line| line.is_broken),
            ..self.describe(
                whole.start..whole.start + code.len(),
                self.notation.has_keys,
            )
        };
        (entry, end)
    }

    /// An entry with what its first words say of it.
    pub fn describe(&self, range: Range<usize>, may_have_key: bool) -> Entry {
        let code = &self.text[range.clone()];
        let mut entry = Entry::new(range.clone());
        if self.notation.is_prose() {
            // Markdown's items are not sorted among its sentences.
            if self.notation.style == Style::Markdown
                && (code.starts_with("- ") || code.starts_with("* "))
            {
                entry.kind = "item".to_owned();
            } else if code.starts_with('!') && self.notation.style == Style::Prose {
                // An exception counts only below the pattern that it is an exception to.
                entry.rank = Rank::Last;
            }
            return entry;
        }
        if may_have_key {
            entry.name = self.key(range);
            entry.key = entry
                .name
                .clone()
                .map(|name| self.text[name].replace(['"', '\''], ""));
        }
        if !self.notation.has_keys && self.notation.style != Style::Shell {
            let mut words = code
                .split([' ', '\n', '\r'])
                .skip_while(|word| word.starts_with("pub"));
            match words.next().unwrap_or_default() {
                "return" | "break" | "continue" | "throw" | "default:" | "default" => {
                    entry.rank = Rank::Last
                }
                word if KEYWORDS.contains(&word) => entry.kind = word.to_owned(),
                _ => {}
            }
        }
        entry
    }

    /// The `name` of `name: value`, `name = value` or `name => value`.
    fn key(&self, entry: Range<usize>) -> Option<Range<usize>> {
        let first = self.tokens(entry.clone()).next()?;
        let code = &self.text[entry.clone()];
        let rest = match first.kind {
            TokenKind::String => code.get(first.text.len()..)?,
            _ if code.starts_with('-') => return None,
            _ => code.trim_start_matches(|c| is_word_char(c) || "-./$".contains(c)),
        };
        let sign = rest.trim_start_matches([' ', '\t']);
        let is_key = match self.notation.style {
            Style::Yaml => sign
                .strip_prefix(':')
                .is_some_and(|it| it.is_empty() || it.starts_with(char::is_whitespace)),
            _ => sign.starts_with([':', '=']) && !sign.starts_with("::") && !sign.starts_with("=="),
        };
        (is_key && rest.len() < code.len()).then(|| entry.start..entry.end - rest.len())
    }

    fn awaits_more(&self, index: usize, is_continued: bool) -> bool {
        let code = self.code(index);
        match self.notation.style {
            _ if is_continued && code.ends_with('\\') => false,
            Style::Markdown | Style::Yaml => false,
            Style::Prose | Style::Unknown => code.ends_with('\\'),
            Style::Shell => ["\\", "&&", "|"].iter().any(|end| code.ends_with(end)),
            // A case with no body shares the next one's, as a selector does.
            Style::Code => {
                (code.starts_with("case ") && code.ends_with(':'))
                    || (code.starts_with(['.', '#', '&'])
                        && code.ends_with(',')
                        && self.lines[index].depth == 0)
                    || TRAILING_OPERATORS.iter().any(|end| code.ends_with(end))
            }
        }
    }

    /// Whether the line `at` belongs to the entry that so far runs from `head` to `last`.
    fn continues(&self, head: usize, last: usize, at: usize) -> bool {
        let (code, above) = (self.code(at), self.code(last));
        if self.lines[at].indent > self.lines[head].indent {
            // In brackets, an item that is out of line is an item all the same.
            return self.lines[last].depth_after == 0 || !above.ends_with(',');
        }
        let is_over = above.ends_with([',', ';', '}']);
        match self.notation.style {
            // A list may be indented no further than its key.
            Style::Yaml => code.starts_with('-') && !self.code(head).starts_with('-'),
            Style::Prose | Style::Markdown => code.starts_with("</") || code == "/>",
            _ if self.notation.has_keys => false,
            _ if is_closing_word(code) => first_word(code) != first_word(self.code(head)),
            Style::Shell => code == "{" || code == ";;",
            Style::Unknown => code == "{" && !is_over,
            // The clauses of a statement in SQL.
            _ if self.notation.line_comments == ["--"]
                && code.starts_with(char::is_uppercase)
                && !first_word(code).contains(char::is_lowercase) =>
            {
                self.lines[head].depth == 0 && !is_over
            }
            _ if code.starts_with('{') => !is_over,
            _ if code.starts_with("..")
                || (is_over && (!above.ends_with('}') || code.ends_with('{'))) =>
            {
                false
            }
            _ => LEADING_OPERATORS
                .iter()
                .any(|start| code.starts_with(start) && !self.code(head).starts_with(start)),
        }
    }
}
