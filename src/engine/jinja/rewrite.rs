//! Finds what Jinja2 accepts and minijinja's parser does not, and says how to rewrite it.

use std::ops::Range;

use minijinja::machinery::{self, Span, Token};
use minijinja::syntax::SyntaxConfig;

use super::budget;
use super::options::{EnvironmentOptions, Extension};

/// `{% now A, B %}` becomes `{% do __now(A, B) %}`.
pub const NOW: &str = "__now";
/// `{% do A %}` becomes `{% do __do(A) %}`, since minijinja takes only a call there.
pub const DO: &str = "__do";
/// `{% print A %}` becomes `{% do __print(A) %}`.
pub const PRINT: &str = "__print";
/// `{% yield A from B %}` becomes `{% for A in __yield(B) %}`.
pub const YIELD: &str = "__yield";

/// A longer tag could make a tree too deep to drop.
const TAG_TOKENS: usize = 20_000;
/// The tags that always need an end.
const BLOCKS: [&str; 9] = [
    "if",
    "for",
    "macro",
    "call",
    "filter",
    "block",
    "with",
    "autoescape",
    "yield",
];

pub fn range(span: Span) -> Range<usize> {
    span.start_offset as usize..span.end_offset as usize
}

type Tokens<'a> = [(Token<'a>, Range<usize>)];

struct Rewriter<'a> {
    text: &'a str,
    options: &'a EnvironmentOptions,
    edits: Vec<(Range<usize>, String)>,
    open: Vec<OpenBlock<'a>>,
    /// The first block that an outer one's end cut short.
    cut_short: Option<Range<usize>>,
}

struct OpenBlock<'a> {
    keyword: &'a str,
    at: Range<usize>,
    /// How deep the parser is in it. It recurses for each `elif`, without a limit.
    depth: usize,
}

/// Ranges are of the text that was scanned.
pub struct Scan {
    /// In order.
    pub edits: Vec<(Range<usize>, String)>,
    /// The keyword of a block that lacks its end.
    pub unclosed: Option<Range<usize>>,
}

/// Fails with the place of what is too deep to parse. Other errors are left to the parser.
pub fn scan(
    text: &str,
    options: &EnvironmentOptions,
    syntax: &SyntaxConfig,
) -> Result<Scan, Range<usize>> {
    let mut rewriter = Rewriter {
        text,
        options,
        edits: Vec::new(),
        open: Vec::new(),
        cut_short: None,
    };
    let reached_end = rewriter.scan(syntax)?;
    let still_open = rewriter
        .open
        .pop()
        .filter(|_| reached_end)
        .map(|block| block.at);
    rewriter.edits.sort_by_key(|(at, _)| (at.start, at.end));
    Ok(Scan {
        edits: rewriter.edits,
        unclosed: rewriter.cut_short.or(still_open),
    })
}

impl<'a> Rewriter<'a> {
    /// False if it stopped at text that is no token.
    fn scan(&mut self, syntax: &SyntaxConfig) -> Result<bool, Range<usize>> {
        let mut tag = Vec::new();
        let mut previous_end = 0;
        for next in machinery::tokenize(self.text, false, syntax.clone()) {
            let Ok((token, span)) = next else {
                return self.check_depth(&tag).map(|()| false);
            };
            let at = range(span);
            match token {
                Token::TemplateData(_) => self.keep_raw_newline(previous_end..at.start, syntax),
                Token::VariableStart | Token::BlockStart => {}
                Token::VariableEnd | Token::BlockEnd => {
                    self.check_depth(&tag)?;
                    match token {
                        Token::VariableEnd => self.parenthesize_tuple(&tag),
                        _ => {
                            self.track_blocks(&tag);
                            self.statement(&tag);
                        }
                    }
                    tag.clear();
                }
                _ => {
                    if let Token::String(value) = &token {
                        self.string(value, at.clone());
                    }
                    tag.push((token, at.clone()));
                }
            }
            previous_end = at.end;
        }
        self.check_depth(&tag).map(|()| true)
    }

    fn track_blocks(&mut self, tag: &Tokens<'a>) {
        let Some((Token::Ident(keyword), at)) = tag.first() else {
            return;
        };
        let opens = match *keyword {
            "set" => find_outermost(tag, |token| matches!(token, Token::Assign)).is_none(),
            other => BLOCKS.contains(&other),
        };
        let depth = self.depth() + 1;
        match (keyword.strip_prefix("end"), self.open.last_mut()) {
            _ if opens => self.open.push(OpenBlock {
                keyword,
                at: at.clone(),
                depth,
            }),
            (None, Some(block)) if *keyword == "elif" => block.depth = depth,
            (Some(ended), Some(block)) if ended == block.keyword => _ = self.open.pop(),
            (Some(_), Some(block)) => _ = self.cut_short.get_or_insert(block.at.clone()),
            _ => {}
        }
    }

    fn depth(&self) -> usize {
        self.open.last().map_or(0, |block| block.depth)
    }

    fn check_depth(&self, tag: &Tokens) -> Result<(), Range<usize>> {
        let Some((_, at)) = tag.first() else {
            return Ok(());
        };
        let recursing = tag
            .iter()
            .filter(|(token, _)| matches!(token, Token::Minus | Token::Ident("not" | "else")));
        let depth = self.depth() + recursing.count();
        match depth > budget::DEPTH || tag.len() > TAG_TOKENS {
            true => Err(at.clone()),
            false => Ok(()),
        }
    }

    fn replace(&mut self, at: &Range<usize>, new: &str) {
        self.edits.push((at.clone(), new.to_owned()));
    }

    fn insert(&mut self, at: usize, new: &str) {
        self.replace(&(at..at), new);
    }

    fn statement(&mut self, mut tag: &Tokens) {
        // As in Python, a colon may end the head of a block.
        if let [rest @ .., (Token::Colon, at)] = tag {
            self.replace(at, "");
            tag = rest;
        }
        let (Some((Token::Ident(keyword), at)), Some((_, last))) = (tag.first(), tag.last()) else {
            return;
        };
        let has_yield = self.options.has(Extension::Copier);
        match (*keyword, &tag[1..]) {
            ("now" | "do" | "print", [_, ..]) => {
                let function = match *keyword {
                    "now" => NOW,
                    "do" => DO,
                    _ => PRINT,
                };
                self.replace(at, &format!("do {function}("));
                self.insert(last.end, ")");
            }
            ("yield", [_, (Token::Ident("from"), from), _, ..]) if has_yield => {
                self.replace(at, "for");
                self.replace(from, &format!("in {YIELD}("));
                self.insert(last.end, ")");
            }
            ("endyield", []) if has_yield => self.replace(at, "endfor"),
            ("if" | "elif", condition) => self.parenthesize_tuple(condition),
            ("for", rest) => {
                let Some(start) = find_outermost(rest, |token| matches!(token, Token::Ident("in")))
                else {
                    return;
                };
                let rest = &rest[start + 1..];
                let ends = |token: &Token| matches!(token, Token::Ident("if" | "recursive"));
                self.parenthesize_tuple(&rest[..find_outermost(rest, ends).unwrap_or(rest.len())]);
            }
            _ => {}
        }
    }

    fn parenthesize_tuple(&mut self, tokens: &Tokens) {
        if find_outermost(tokens, |token| matches!(token, Token::Comma)).is_some() {
            self.insert(tokens[0].1.start, "(");
            self.insert(tokens[tokens.len() - 1].1.end, ")");
        }
    }

    /// In Jinja2, `trim_blocks` leaves the newline after `{% raw %}`.
    fn keep_raw_newline(&mut self, skipped: Range<usize>, syntax: &SyntaxConfig) {
        let before = self.text.get(skipped.clone()).and_then(|text| {
            let text = text.strip_suffix('\n')?;
            let text = text.strip_suffix(syntax.block_delimiters().1)?;
            text.trim_end().strip_suffix("raw")
        });
        let opens = |text: &str| {
            let text = text.trim_end().trim_end_matches(['-', '+']);
            text.ends_with(syntax.block_delimiters().0)
        };
        if self.options.trim_blocks && before.is_some_and(opens) {
            self.insert(skipped.end, "\n");
        }
    }

    /// Rewrites a literal with an escape that Python reads differently.
    fn string(&mut self, value: &str, at: Range<usize>) {
        let literal = &self.text[at.start + 1..at.end - 1];
        if let Some(python) = unescape(literal).filter(|python| python != value) {
            let escaped = python.replace('\\', r"\\").replace('"', "\\\"");
            self.replace(&at, &format!("\"{escaped}\""));
        }
    }
}

/// The position of the first such token that is outside all brackets.
fn find_outermost(tokens: &Tokens, is_wanted: impl Fn(&Token) -> bool) -> Option<usize> {
    let mut depth = 0;
    tokens.iter().position(|(token, _)| {
        match token {
            Token::ParenOpen | Token::BracketOpen | Token::BraceOpen => depth += 1,
            Token::ParenClose | Token::BracketClose | Token::BraceClose => depth -= 1,
            _ => {}
        }
        depth == 0 && is_wanted(token)
    })
}

/// The value of a Python string literal, given without its quotes.
fn unescape(literal: &str) -> Option<String> {
    let mut out = String::new();
    let mut rest = literal;
    while let Some((before, after)) = rest.split_once('\\') {
        out.push_str(before);
        let letter = after.chars().next()?;
        rest = &after[letter.len_utf8()..];
        let (digits, radix) = match letter {
            'x' => (rest.get(..2)?, 16),
            'u' => (rest.get(..4)?, 16),
            'U' => (rest.get(..8)?, 16),
            '0'..='7' => {
                rest = after;
                let octal = rest
                    .bytes()
                    .take(3)
                    .take_while(|b| matches!(b, b'0'..=b'7'));
                (&rest[..octal.count()], 8)
            }
            _ => {
                match "abfnrtv".find(letter) {
                    Some(index) => out.push(b"\x07\x08\x0C\n\r\t\x0B"[index].into()),
                    None if letter == '\n' => {}
                    None if matches!(letter, '\\' | '\'' | '"') => out.push(letter),
                    None => out.extend(['\\', letter]),
                }
                continue;
            }
        };
        out.push(char::from_u32(u32::from_str_radix(digits, radix).ok()?)?);
        rest = &rest[digits.len()..];
    }
    out.push_str(rest);
    Some(out)
}
