//! Reads the items of the bracketed list that an anchor opens.

use std::collections::HashMap;
use std::ops::Range;

use crate::edit::scan::{Entry, Family, Source, Token, TokenKind, Tokens};
use crate::edit::search::{Search, splits_name};
use crate::edit::splice::{line_end, line_start, starts_line};
use crate::edit::target::Target;
use crate::error::Result;

pub struct List {
    /// The offsets of its opening bracket, and of what ends it.
    pub open: usize,
    pub close: usize,
    /// A comma, a semicolon, or nothing if white space parts the items.
    pub separator: &'static str,
    pub is_enum: bool,
    pub items: Vec<Item>,
}

pub struct Item {
    /// Where its attributes start, or else its code.
    pub start: usize,
    /// Without its attributes and its separator.
    pub code: Range<usize>,
    /// After its separator, if it has one.
    pub end: usize,
}

impl List {
    /// `wants_semicolons` says that the new item ends with one.
    pub fn find(target: &Target, search: &Search, wants_semicolons: bool) -> Result<Self> {
        let source = target.source();
        let matches = search.all(source.text);
        let first = matches
            .first()
            .ok_or_else(|| search.not_found(source.text))?;
        // `imports: [` is not meant to find `extra_imports: [`.
        let whole = matches
            .iter()
            .filter(|found| !splits_name(source.text, found.range.start));
        let Some(open) = whole
            .map(|found| &found.range)
            .find_map(|at| opening(source, at))
        else {
            return Err(target
                .error_at(first.range.clone(), "`into` finds this text, but it opens no list")
                .hint("end it with the list's bracket, as in `imports: [`; comments, strings and parts of names do not count"));
        };
        let Some((tokens, close)) = contents(source, open) else {
            return Err(target
                .error_at(open..open + 1, "this list is never closed")
                .hint("correct the brackets in the file"));
        };
        let before = source.text[..open].trim_end();
        let heading = &before[line_start(before, before.len())..];
        let mut list = Self {
            open,
            close,
            separator: ",",
            is_enum: heading.split(' ').any(|word| word == "enum"),
            items: Vec::new(),
        };
        list.read_items(source, &tokens, heading, wants_semicolons);
        Ok(list)
    }

    fn read_items(
        &mut self,
        source: Source,
        mut tokens: &[Token],
        heading: &str,
        wants_semicolons: bool,
    ) {
        let family = source.language.family;
        let semicolon = tokens.iter().position(|token| token.text == ";");
        // Methods may follow an enum's constants.
        let has_methods = self.is_enum && matches!(family, Family::Java | Family::Kotlin);
        if let Some(at) = semicolon.filter(|_| has_methods) {
            self.close = tokens[at].range.start;
            tokens = &tokens[..at];
        }
        let is_words = family == Family::Shell
            || ["%w", "%W", "%i", "%I", "qw"]
                .iter()
                .any(|mark| heading.ends_with(mark));
        if is_words {
            self.separator = "";
            self.items = words(tokens);
            return;
        }
        let is_go_group = family == Family::Go
            && ["import", "const", "var", "type", "struct", "interface"]
                .contains(&heading.rsplit([' ', '\t']).next().unwrap_or_default());
        let has_semicolons = (semicolon.is_some() && !has_methods) || wants_semicolons;
        let inner = source.index_of(self.open) + 1..source.index_of(self.close);
        let has_own_lines = starts_line(source.text, self.close)
            && tokens
                .first()
                .is_none_or(|first| first.range.start >= source.offset(inner.start));
        let has_final_comma = tokens.iter().any(|token| {
            token.text == ","
                && source.lines[source.index_of(token.range.start)]
                    .code_range()
                    .end
                    == token.range.end
        });
        let has_comma = tokens.iter().any(|token| token.text == ",");
        if has_own_lines && (is_go_group || has_semicolons || !has_final_comma) {
            let entries = source.entries(inner, "");
            // In most languages, lines in round or square brackets are one long item.
            let may_lack_commas = family == Family::Unknown
                || (family != Family::Python && source.text[self.open..].starts_with('{'));
            if is_go_group || has_semicolons || (may_lack_commas && entries.len() > 1 && !has_comma)
            {
                self.separator = if has_semicolons { ";" } else { "" };
                let item = |entry: &Entry| {
                    let first_code = source.next_code(entry.first).unwrap_or(entry.head);
                    let bare = source.text[entry.code.clone()].trim_end_matches(';');
                    Item {
                        start: source.lines[first_code].code_range().start,
                        code: entry.code.start..entry.code.start + bare.len(),
                        end: entry.code.end,
                    }
                };
                self.items = entries.iter().map(item).collect();
                return;
            }
        }
        if has_semicolons || is_go_group {
            self.separator = ";";
        }
        self.items = split(source, tokens, self.separator);
    }
}

/// The bracket that a match leaves open, or that comes right after it.
fn opening(source: Source, anchor: &Range<usize>) -> Option<usize> {
    let mut open = Vec::new();
    for token in source.tokens_from(source.index_of(anchor.start)) {
        if token.range.end <= anchor.start {
            continue;
        } else if token.range.start >= anchor.end {
            if !open.is_empty() || token.is_code() {
                let next = (token.kind == TokenKind::Open).then_some(token.range.start);
                return open.pop().or(next);
            }
            continue;
        }
        match token.kind {
            TokenKind::Open => open.push(token.range.start),
            TokenKind::Close => drop(open.pop()),
            // The anchor ends inside it.
            TokenKind::Comment | TokenKind::String
                if token.range.end > anchor.end
                    || (token.range.start < anchor.start && token.range.end == anchor.end) =>
            {
                return None;
            }
            _ => {}
        }
    }
    open.pop()
}

/// The code directly inside a bracket, each inner pair as one token, and where the bracket closes.
fn contents(source: Source<'_>, open: usize) -> Option<(Vec<Token<'_>>, usize)> {
    let mut tokens = Tokens::new(source.text, open, source.language);
    let opening = tokens.next()?.text;
    let mut inside = Vec::new();
    loop {
        let mut token = tokens.next()?;
        match token.kind {
            TokenKind::Close => {
                return token.closes(opening).then_some((inside, token.range.start));
            }
            TokenKind::Open => token.range.end = tokens.closing_bracket(token.text)?.range.end,
            _ => {}
        }
        if token.is_code() {
            inside.push(token);
        }
    }
}

fn split(source: Source, tokens: &[Token], separator: &str) -> Vec<Item> {
    let item = |code: Range<usize>, end| Item {
        start: code.start,
        code: source.after_attributes(code.clone()).unwrap_or(code.start)..code.end,
        end,
    };
    let mut items = Vec::new();
    let mut current: Option<Range<usize>> = None;
    // The comma of `Map<K, V>` parts no items.
    let angles = angle_brackets(source, tokens);
    let mut bracketed_until = 0;
    for token in tokens {
        let Range { start, end } = token.range;
        bracketed_until = bracketed_until.max(angles.get(&start).copied().unwrap_or(0));
        if token.text == separator && start >= bracketed_until {
            items.extend(current.take().map(|code| item(code, end)));
        } else {
            current = Some(current.map_or(start, |code| code.start)..end);
        }
    }
    items.extend(current.map(|code| item(code.clone(), code.end)));
    items
}

/// From where each pair of angle brackets starts to where it ends. A `<` that nothing closes is a
/// comparison.
fn angle_brackets(source: Source, tokens: &[Token]) -> HashMap<usize, usize> {
    let (mut pairs, mut open) = (HashMap::new(), Vec::new());
    for token in tokens {
        let Range { start, end } = token.range;
        let before = &source.text[..start];
        match token.text {
            "<" if before.ends_with(|c: char| c.is_alphanumeric() || c == ':') => {
                let rest = &source.text[end..line_end(source.text, end)];
                let may_close = rest.replace("=>", "").contains('>') || rest.is_empty();
                if may_close && !rest.starts_with(['<', '=']) {
                    open.push(start);
                }
            }
            ">" if !before.ends_with(['=', '-']) => pairs.extend(open.pop().map(|at| (at, end))),
            _ => {}
        }
    }
    pairs
}

fn words(tokens: &[Token]) -> Vec<Item> {
    let words = tokens.chunk_by(|a, b| a.range.end == b.range.start);
    let item = |word: &[Token]| {
        let code = word[0].range.start..word[word.len() - 1].range.end;
        Item {
            start: code.start,
            end: code.end,
            code,
        }
    };
    words.map(item).collect()
}
