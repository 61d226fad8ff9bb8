//! The tokens of a file, what they stand for, and when two runs of them say the same.

use std::borrow::Cow;
use std::ops::Range;

use tree_sitter::Node;

use super::tree::{Syntax, walk};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Comment,
    /// With its quotes and interpolations. Also a regular expression or a here-document.
    String,
    /// Running text, such as the content of an element.
    Text,
    /// For a preprocessor.
    Directive,
    Open,
    Close,
    /// A word or a symbol.
    Code,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub range: Range<usize>,
    pub text: &'a str,
}

/// What some bytes of a file are part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A name in code, also inside a string's interpolation.
    Name,
    /// A name after a dot or an arrow.
    Member,
    String,
    Comment,
    /// Running text, such as the content of an element.
    Text,
    /// A keyword, a symbol, several tokens, or the markup around a script.
    Other,
}

impl Syntax {
    /// The tokens that have a byte in `range`, each of them whole.
    pub fn tokens(&self, range: Range<usize>) -> Vec<Token<'_>> {
        let mut tokens = Vec::new();
        walk(self.root(), range.clone(), |node| {
            let Some(token) = self.as_token(node) else {
                return true;
            };
            let own = &token.range;
            if !own.is_empty() && own.start < range.end && range.start < own.end {
                tokens.push(token);
            }
            false
        });
        tokens
    }

    /// Nothing for a node that is made of other tokens.
    fn as_token(&self, node: Node) -> Option<Token<'_>> {
        let kind = self.whole_kind(node);
        // A grammar may hide a token, as that of CSS does the number in `1px`.
        let hides_start = || {
            let first = node.child(0).map_or(node.end_byte(), |it| it.start_byte());
            let last = node.child(node.child_count().saturating_sub(1));
            let is_small = node.child_count() <= 1 && node.kind().ends_with("_value");
            is_small
                && (first > node.start_byte()
                    || last.is_some_and(|it| it.end_byte() < node.end_byte()))
        };
        if kind.is_none() && node.child_count() > 0 && !hides_start() {
            return None;
        }
        let range = self.trimmed(node);
        let text = &self.text()[range.clone()];
        let kind = kind.unwrap_or(match text {
            "(" | "[" | "{" | "#[" => TokenKind::Open,
            ")" | "]" | "}" => TokenKind::Close,
            _ if text.starts_with('%') && node.kind().ends_with('(') => TokenKind::Open,
            _ => TokenKind::Code,
        });
        Some(Token { kind, range, text })
    }

    /// The kind of a node that is one token, whatever it holds.
    pub(super) fn whole_kind(&self, node: Node) -> Option<TokenKind> {
        let (language, kind) = (self.language(), node.kind());
        if language.directives.has(kind) {
            Some(TokenKind::Directive)
        } else if !node.is_named() {
            None
        } else if kind.ends_with("comment") || kind == "Comment" || is_jsx_comment(node) {
            Some(TokenKind::Comment)
        } else if language.strings.has(kind) {
            Some(TokenKind::String)
        } else {
            language.text.has(kind).then_some(TokenKind::Text)
        }
    }

    pub fn role(&self, range: Range<usize>) -> Role {
        let node = self.node_at(range.clone());
        let kind = node.kind();
        let is_name = node.is_named()
            && node.child_count() == 0
            && (kind.contains("identifier")
                || kind.ends_with("name")
                || kind.ends_with("variable")
                || kind.ends_with("symbol")
                || matches!(kind, "constant" | "Name" | "implicit_parameter"));
        if is_name {
            let before = &self.text()[..self.trimmed(node).start];
            let end = before.trim_end().len();
            let mark = self.node_at(end.saturating_sub(1)..end);
            let is_member = match mark.kind() {
                "." | "?." | "&." | "?->" => self.language().name != "CSS",
                "->" => self.language().name == "PHP",
                _ => false,
            };
            return if is_member { Role::Member } else { Role::Name };
        }
        let mut around = std::iter::successors(Some(node), Node::parent);
        match around.find_map(|node| self.whole_kind(node)) {
            Some(TokenKind::Comment) => Role::Comment,
            Some(TokenKind::String) => Role::String,
            Some(TokenKind::Text) => Role::Text,
            _ => Role::Other,
        }
    }
}

/// `{/* … */}`, the only comment that can stand among elements.
fn is_jsx_comment(node: Node) -> bool {
    node.kind() == "jsx_expression"
        && node.named_child_count() == 1
        && node.named_child(0).is_some_and(|it| it.kind() == "comment")
}

impl<'a> Token<'a> {
    fn without_layout(&self) -> Cow<'a, str> {
        match self.kind {
            TokenKind::Comment | TokenKind::Text => self
                .text
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
                .into(),
            // Some languages read these differently in single and in double quotes.
            TokenKind::String
                if self.text.starts_with('\'')
                    && !self.text.contains(['$', '\\'])
                    && !self.text.contains("#{") =>
            {
                self.text.replace('\'', "\"").replace('\r', "").into()
            }
            _ if self.text.contains('\r') => self.text.replace('\r', "").into(),
            _ => self.text.into(),
        }
    }
}

/// What tokens say, without comments, kind of quotes, and separators that nothing follows.
pub fn comparable<'a>(tokens: &[Token<'a>]) -> Vec<Cow<'a, str>> {
    let mut parts: Vec<Cow<str>> = Vec::new();
    for token in tokens {
        if token.kind == TokenKind::Close {
            parts.pop_if(|last| last == ",");
        }
        if token.kind != TokenKind::Comment && token.text != ";" {
            parts.push(token.without_layout());
        }
    }
    parts.pop_if(|last| last == ",");
    parts
}
