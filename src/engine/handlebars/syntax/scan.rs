//! Splits a template into literal text and tags.

use std::ops::Range;

use memchr::memmem::Finder;

use super::grammar::{self, Form};
use super::token::{self, Token, TokenKind};
use super::whitespace::TagBounds;
use super::{Delimiters, SourceText, Tag, is_space};
use crate::error::Result;

pub enum Segment {
    Text(Range<usize>),
    Tag(TagBounds, TagKind),
}

pub enum TagKind {
    Comment,
    Print {
        tag: Tag,
        escaped: bool,
    },
    Partial(Tag),
    Open(BlockKind, BlockHeader),
    /// `{{else}}`, or with a header `{{else if x}}`.
    Else(Option<BlockHeader>),
    Close(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BlockKind {
    Block,
    Inverted,
    Partial,
    Decorator,
}

pub struct BlockHeader {
    pub tag: Tag,
    pub parameters: Vec<String>,
}

type Emit<'e> = &'e mut dyn FnMut(Segment) -> Result<()>;

pub struct Scanner<'a> {
    source: SourceText<'a>,
    open: &'a str,
    close: &'a str,
    tokens: Vec<Token>,
}

impl<'a> Scanner<'a> {
    pub fn new(source: SourceText<'a>, delimiters: &'a Delimiters) -> Self {
        Self {
            source,
            open: &delimiters.open,
            close: &delimiters.close,
            tokens: Vec::new(),
        }
    }

    pub fn run(mut self, emit: Emit) -> Result<()> {
        let text = self.source.text;
        let Some(first) = self.open.chars().next().filter(|_| !self.close.is_empty()) else {
            return Err(self.source.error("a delimiter cannot be empty", 0..0));
        };
        let braces = (self.open, self.close) == ("{{", "}}");
        let finder = Finder::new(self.open);
        let (mut literal, mut from) = (0, 0);
        while let Some(found) = finder.find(&text.as_bytes()[from..]) {
            let mut at = from + found;
            let before = &text[from..at];
            let backslash = before.ends_with('\\');
            let escaped = backslash && !before.ends_with("\\\\");
            // With other delimiters, `<<<name>>>` is a tag between two angle brackets.
            while !braces && !backslash && text[at + first.len_utf8()..].starts_with(self.open) {
                at += first.len_utf8();
            }
            emit(Segment::Text(literal..at - usize::from(backslash)))?;
            if escaped {
                (literal, from) = (at, at + self.open.len());
                continue;
            }
            from = if braces && text[at..].starts_with("{{{{") {
                self.raw_block(at, emit)?
            } else {
                let (bounds, kind) = self.tag(at)?;
                let end = bounds.span.end;
                emit(Segment::Tag(bounds, kind))?;
                end
            };
            literal = from;
        }
        emit(Segment::Text(literal..text.len()))
    }

    fn tag(&mut self, start: usize) -> Result<(TagBounds, TagKind)> {
        let text = self.source.text;
        let inside = start + self.open.len();
        let trim_before = text[inside..].starts_with('~');
        let inside = inside + usize::from(trim_before);
        let rest = &text[inside..];
        let bounds = |end: usize| TagBounds {
            span: start..end,
            trim_before,
            trim_after: text[inside..end - self.close.len()].ends_with('~'),
        };
        if rest.starts_with('!') {
            return Ok((bounds(self.comment_end(start, inside)?), TagKind::Comment));
        }
        let (prefix, content) = split_prefix(rest);
        let content = text.len() - content.len();
        if prefix.is_empty()
            && let Some((tag, end)) = self.repeated_tag(content)
        {
            return Ok((bounds(end), TagKind::Print { tag, escaped: true }));
        }
        self.tokens.clear();
        let stop = token::tokenize(self.source, content, Some(self.close), &mut self.tokens)?;
        let bounds = bounds(self.tag_end(start..content, stop, prefix == "{")?);
        let content = content..stop;
        let kind = match prefix {
            "else" | "^" if self.tokens.is_empty() => TagKind::Else(None),
            "else" => TagKind::Else(Some(self.header(content, Form::NameFirst)?)),
            "#" => TagKind::Open(BlockKind::Block, self.header(content, Form::NameFirst)?),
            "^" => TagKind::Open(BlockKind::Inverted, self.header(content, Form::NameFirst)?),
            "#*" => TagKind::Open(BlockKind::Decorator, self.header(content, Form::NameFirst)?),
            "#>" => TagKind::Open(
                BlockKind::Partial,
                self.header(content, Form::ArgumentsOnly)?,
            ),
            ">" => TagKind::Partial(self.call(content, Form::ArgumentsOnly)?),
            "/" => TagKind::Close(self.call(content, Form::NameFirst)?.call.head.name.clone()),
            "*" => {
                return Err(self
                    .source
                    .error("decorators are not supported", bounds.span));
            }
            _ => TagKind::Print {
                tag: self.call(content, Form::NameFirst)?,
                escaped: prefix.is_empty(),
            },
        };
        Ok((bounds, kind))
    }

    /// A tag that was parsed before, with its end. Most tags of a large pattern are repeats, and
    /// this saves splitting each into words.
    fn repeated_tag(&self, content: usize) -> Option<(Tag, usize)> {
        let rest = &self.source.text[content..];
        // After a backslash, the end of a string depends on the text that follows the tag.
        let length = memchr::memchr2(self.close.as_bytes()[0], b'\\', rest.as_bytes())?;
        let (inside, after) = rest.split_at(length);
        let call = grammar::cached_call(inside).filter(|_| after.starts_with(self.close))?;
        Some((
            Tag { call, at: content },
            content + length + self.close.len(),
        ))
    }

    fn tag_end(&self, opener: Range<usize>, stop: usize, triple: bool) -> Result<usize> {
        let text = self.source.text;
        let brace = if triple { "}" } else { "" };
        let after = text[stop..]
            .strip_prefix(brace)
            .map(|rest| rest.strip_prefix('~').unwrap_or(rest))
            .and_then(|rest| rest.strip_prefix(self.close));
        after.map(|after| text.len() - after.len()).ok_or_else(|| {
            let (open, close) = (self.open, self.close);
            let message = format!("this tag is not closed by `{brace}{close}`");
            let error = self.source.error(message, opener);
            if triple {
                return error.hint(format!(
                    "for a brace right before a tag, write `{{ {open}~name{close}`"
                ));
            }
            error
        })
    }

    fn comment_end(&self, start: usize, inside: usize) -> Result<usize> {
        let rest = &self.source.text[inside + 1..];
        let dashes = if rest.starts_with("--") { "--" } else { "" };
        let ends = |&at: &usize| {
            let before = &rest[..at];
            let before = before.strip_suffix('~').unwrap_or(before);
            rest[at..].starts_with(self.close) && before.ends_with(dashes)
        };
        let first = self.close.chars().next().unwrap_or_default();
        let found = rest.match_indices(first).map(|(at, _)| at).find(ends);
        let end = found.map(|at| inside + 1 + at + self.close.len());
        end.ok_or_else(|| {
            let message = format!("this comment is not closed by `{dashes}{}`", self.close);
            self.source.error(message, start..inside + 1)
        })
    }

    fn call(&self, content: Range<usize>, form: Form) -> Result<Tag> {
        let at = content.start;
        let call = grammar::parse_call(self.source, content, &self.tokens, form)?;
        Ok(Tag { call, at })
    }

    /// Reads a call that may end in `as |item index|`.
    fn header(&mut self, mut content: Range<usize>, form: Form) -> Result<BlockHeader> {
        let text = |token: &Token| token.text(self.source);
        let is_bar = |token: &Token| token.is('|');
        let mut parameters = Vec::new();
        if let Some(bar) = self.tokens.iter().position(is_bar)
            && let [keyword, _, names @ .., last] = &self.tokens[bar.saturating_sub(1)..]
            && text(keyword) == "as"
            && is_bar(last)
            && names.iter().all(|name| name.kind == TokenKind::Word)
        {
            parameters = names.iter().map(|name| text(name).to_owned()).collect();
            content.end = keyword.span.start;
            self.tokens.truncate(bar - 1);
        }
        let tag = self.call(content, form)?;
        Ok(BlockHeader { tag, parameters })
    }

    /// `{{{{name}}}} … {{{{/name}}}}`, whose content is literal text. Returns its end.
    fn raw_block(&mut self, start: usize, emit: Emit) -> Result<usize> {
        let text = self.source.text;
        let bounds = |span| TagBounds {
            span,
            trim_before: false,
            trim_after: false,
        };
        let unclosed = |source: SourceText| {
            source
                .error("this raw block is never closed", start..start + 4)
                .hint("the form is `{{{{raw}}}} … {{{{/raw}}}}`")
        };
        self.tokens.clear();
        let stop = token::tokenize(self.source, start + 4, Some("}}}}"), &mut self.tokens)?;
        if !text[stop..].starts_with("}}}}") {
            return Err(unclosed(self.source));
        }
        let kind = TagKind::Open(
            BlockKind::Block,
            self.header(start + 4..stop, Form::NameFirst)?,
        );
        let (body, mut depth) = (stop + 4, 1);
        emit(Segment::Tag(bounds(start..body), kind))?;
        for (found, _) in text[body..].match_indices("{{{{") {
            let at = body + found;
            let Some(rest) = text[at + 4..].strip_prefix('/') else {
                depth += 1;
                continue;
            };
            let (name, after) = rest.split_at(rest.find(['{', '}']).unwrap_or(0));
            depth -= usize::from(after.starts_with("}}}}"));
            if depth == 0 {
                let end = text.len() - after.len() + 4;
                emit(Segment::Text(body..at))?;
                emit(Segment::Tag(
                    bounds(at..end),
                    TagKind::Close(name.to_owned()),
                ))?;
                return Ok(end);
            }
        }
        Err(unclosed(self.source))
    }
}

/// Splits off the prefix that decides a tag's kind, such as `#` or `else`.
fn split_prefix(inside: &str) -> (&'static str, &str) {
    let prefixes = ["#>", "#*", "#", "/", "^", ">", "{", "&", "*"];
    let marked = |prefix| Some((prefix, inside.strip_prefix(prefix)?));
    let keyword = || {
        let rest = inside.trim_start_matches(is_space).strip_prefix("else")?;
        let longer = rest.starts_with(|c: char| c.is_alphanumeric() || c == '_' || c == '-');
        (!longer).then_some(("else", rest))
    };
    let found = prefixes.into_iter().find_map(marked).or_else(keyword);
    found.unwrap_or(("", inside))
}
