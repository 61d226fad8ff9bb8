//! The entries of a container: where each starts and ends, what it defines, and where it belongs.

use std::ops::Range;

use tree_sitter::Node;

use super::containers::Separator;
use super::language::{Pattern, Subject, child_of_kind};
use super::tokens::TokenKind;
use super::tree::{Syntax, walk};
use super::trivia::attach;

/// A statement, a member or an item. Its offsets are in the order of its fields.
#[derive(Clone, Debug, Default)]
pub struct Entry {
    /// Where the comments above it start.
    pub start: usize,
    /// Where its attributes start.
    pub head: usize,
    /// Without attributes and separator.
    pub code: Range<usize>,
    /// After its comma or semicolon, if it has one.
    pub end: usize,
    /// After the comments and here-documents that trail it.
    pub tail: usize,
    /// The kind of its node.
    pub kind: String,
    /// The name that it defines.
    pub name: Option<Range<usize>>,
    /// Two entries of a container with one key define the same thing.
    pub key: Option<String>,
    pub rank: Rank,
    /// Whether its block may give its value, and would not with an entry below it.
    pub is_value: bool,
    /// Whether it is a case that runs on into the next.
    pub falls_through: bool,
    /// Whether it is no whole entry: a syntax error, one that never closes, or an attribute of nothing.
    pub is_broken: bool,
    /// Whether it lies inside an `#if`.
    pub is_conditional: bool,
}

/// The order that the entries of a container keep.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// A docstring, `package`, `self`. The number orders several.
    First(usize),
    Import,
    #[default]
    Ordinary,
    /// A named argument, or a last statement that may never end.
    Late,
    /// `return`, `_ =>`, `...rest`.
    Last,
}

impl Entry {
    /// One with no attributes, comments or separator.
    pub fn new(code: Range<usize>) -> Self {
        Self {
            start: code.start,
            head: code.start,
            end: code.end,
            tail: code.end,
            code,
            ..Self::default()
        }
    }
}

impl Syntax {
    pub(super) fn entries(
        &self,
        container: Node,
        children: &[Node],
        separator: Separator,
        inside: &Range<usize>,
    ) -> Vec<Entry> {
        // The nodes of each entry, and where its separator ends.
        let mut groups: Vec<(Range<usize>, Option<usize>)> = Vec::new();
        let mut is_open = false;
        let mut angles = 0usize;
        for (at, child) in children.iter().enumerate() {
            let kind = child.kind();
            // A macro's tokens are not grouped, so the comma of `Map<K, V>` is among them.
            match kind {
                "<" if at > 0 && children[at - 1].end_byte() == child.start_byte() => angles += 1,
                ">" => angles = angles.saturating_sub(1),
                _ => {}
            }
            let is_comma_list = separator == Separator::Comma;
            if matches!(kind, "," | ";" | "empty_statement") && angles == 0 {
                // It ends an attribute, such as the signature of an overload.
                if is_open && !is_comma_list {
                    continue;
                }
                if let Some((_, end @ None)) = groups.last_mut() {
                    *end = Some(self.trimmed(*child).end);
                }
                is_open = false;
            } else if child.is_named() || is_comma_list {
                match groups.last_mut() {
                    Some((nodes, _)) if is_open => nodes.end = at + 1,
                    _ => groups.push((at..at + 1, None)),
                }
                is_open = is_comma_list || self.is_attribute(*child, container);
            }
        }
        let entry = |(index, (nodes, end)): (usize, &(Range<usize>, Option<usize>))| {
            self.entry(
                container,
                &children[nodes.clone()],
                *end,
                separator,
                index + 1 == groups.len(),
            )
        };
        let mut entries: Vec<Entry> = groups.iter().enumerate().map(entry).collect();
        attach(self.text(), &mut entries, inside, |gap| self.tokens(gap));
        entries
    }

    fn entry(
        &self,
        container: Node,
        nodes: &[Node],
        separator_end: Option<usize>,
        separator: Separator,
        is_final: bool,
    ) -> Entry {
        let (text, language) = (self.text(), self.language());
        let last = nodes[nodes.len() - 1];
        let main = nodes.iter().find(|it| !self.is_attribute(**it, container));
        let is_broken = main.is_none_or(|main| main.is_error() || lacks_bracket(*main));
        let main = *main.unwrap_or(&last);
        let start = self.start_of_code(main, container);
        let last_token = self.last_token(last);
        let end = separator_end.unwrap_or(last_token.end).max(start);
        let code_end = match &text[last_token.clone()] {
            "," | ";" if separator != Separator::Comma => text[..last_token.start].trim_end().len(),
            _ => last_token.end,
        };
        let subject = Subject {
            node: self.unwrapped(main),
            container,
            code: &text[start..end],
            is_final,
            text,
        };
        let head = self.trimmed(nodes[0]).start;
        let name = self.name(&subject);
        Entry {
            start: head,
            head,
            code: start..code_end.max(start),
            end,
            tail: end,
            kind: subject.node.kind().to_owned(),
            key: name
                .clone()
                .and_then(|name| self.key(subject.node, head, name, separator)),
            name,
            rank: self.rank(&subject),
            is_value: matches_any(language.values, &subject),
            falls_through: language.cases.has(main.kind()) && !self.ends_with_jump(main),
            is_broken,
            is_conditional: false,
        }
    }

    fn is_attribute(&self, node: Node, container: Node) -> bool {
        let subject = Subject {
            node,
            container,
            code: &self.text()[self.trimmed(node)],
            is_final: false,
            text: self.text(),
        };
        matches_any(self.language().attributes, &subject)
    }

    /// Where a node goes on after the attributes and comments that it starts with.
    fn start_of_code(&self, main: Node, container: Node) -> usize {
        let mut start = None;
        let range = self.trimmed(main);
        if self.language().attributes.is_empty()
            || !self.text()[range.clone()].starts_with(['@', '#', '['])
        {
            return range.start;
        }
        walk(main, main.byte_range(), |node| {
            if start.is_some() || node.is_extra() || self.is_attribute(node, container) {
                return false;
            } else if node.child_count() == 0 {
                start = Some(self.trimmed(node).start);
            }
            true
        });
        start.unwrap_or(range.start)
    }

    /// The bytes of a node's last token of code.
    fn last_token(&self, mut node: Node) -> Range<usize> {
        let is_code = |child: &Node| {
            let is_trivia =
                child.is_extra() || self.whole_kind(*child) == Some(TokenKind::Directive);
            (child.is_error() || !is_trivia) && !self.trimmed(*child).is_empty()
        };
        while self.whole_kind(node).is_none() {
            let children = (0..node.child_count())
                .rev()
                .filter_map(|at| node.child(at));
            let mut children = children.peekable();
            // A token that the grammar hides may follow the last child.
            let end = self.trimmed(node).end;
            if children.peek().is_none_or(|last| last.end_byte() < end) {
                break;
            }
            match children.find(is_code) {
                Some(child) => node = child,
                None => break,
            }
        }
        self.trimmed(node)
    }

    fn unwrapped<'a>(&self, node: Node<'a>) -> Node<'a> {
        if !self.language().wrappers.has(node.kind()) {
            return node;
        }
        let mut cursor = node.walk();
        let inner = node.named_children(&mut cursor).filter(|it| !it.is_extra());
        // `export { a }` and `export * from "a"` wrap no declaration.
        let is_list = node.child_by_field_name("source").is_some()
            || child_of_kind(node, "export_clause").is_some();
        inner.last().filter(|_| !is_list).unwrap_or(node)
    }

    fn rank(&self, subject: &Subject) -> Rank {
        let language = self.language();
        if let Some(at) = language.first.iter().position(|it| it.matches(subject)) {
            Rank::First(at)
        } else if matches_any(language.imports, subject) {
            Rank::Import
        } else if language.jumps.has(subject.node.kind()) || matches_any(language.last, subject) {
            Rank::Last
        } else if self.is_late(subject) || (subject.is_final && self.may_always_leave(subject.node))
        {
            Rank::Late
        } else {
            Rank::Ordinary
        }
    }

    /// Whether the language keeps it below other entries. A loop that `break` ends is not endless.
    fn is_late(&self, subject: &Subject) -> bool {
        let (whole, text) = (subject.node, self.text());
        let mut statement = *subject;
        let mut label = None;
        if whole.kind() == "labeled_statement"
            && let (Some(name), Some(inner)) = (whole.named_child(0), whole.named_child(1))
        {
            label = Some(&text[name.byte_range()]);
            (statement.node, statement.code) = (inner, &text[inner.byte_range()]);
        }
        if !matches_any(self.language().late, &statement) {
            return false;
        }
        let takes_break = |node: &Node| {
            let first = node.child(0).map(|it| it.kind()).unwrap_or_default();
            "for foreach while loop do switch select"
                .split(' ')
                .any(|it| it == first)
        };
        let mut ends = false;
        walk(whole, whole.byte_range(), |node| {
            let code = text[node.byte_range()].trim_end_matches(';');
            let around = std::iter::successors(node.parent(), Node::parent);
            let around = around.take_while(|it| it.start_byte() >= whole.start_byte());
            ends |= node.is_named()
                && match code.strip_prefix("break").map(str::trim) {
                    Some("") => around.filter(takes_break).count() == 1,
                    target => target.is_some() && target == label,
                };
            !ends
        });
        !(ends && takes_break(&statement.node))
    }

    /// Whether a statement has branches that cover every case, and returns in one. Code below it
    /// may then never run.
    fn may_always_leave(&self, statement: Node) -> bool {
        let language = self.language();
        let has_else = || {
            statement.child_by_field_name("alternative").is_some()
                || child_of_kind(statement, "else").is_some()
        };
        if !language.branches.has(statement.kind())
            || (statement.kind().starts_with("if_") && !has_else())
        {
            return false;
        }
        let mut leaves = false;
        walk(statement, statement.byte_range(), |node| {
            leaves |= node.kind().starts_with("return_");
            let is_function = node.child_by_field_name("parameters").is_some();
            !leaves && !is_function
        });
        leaves
    }

    fn ends_with_jump(&self, mut node: Node) -> bool {
        loop {
            if self.language().jumps.has(node.kind()) {
                return true;
            } else if node.kind().starts_with("if_") {
                return self.may_always_leave(node);
            }
            let mut children = (0..node.child_count())
                .rev()
                .filter_map(|at| node.child(at));
            match children.find(|it| it.is_named() && !it.is_extra()) {
                Some(last) if last.child_by_field_name("parameters").is_none() => node = last,
                _ => return false,
            }
        }
    }
}

fn matches_any(patterns: &[Pattern], subject: &Subject) -> bool {
    patterns.iter().any(|pattern| pattern.matches(subject))
}

/// Whether the parser had to make up a closing bracket, so that the node's end is a guess.
fn lacks_bracket(node: Node) -> bool {
    let mut lacks = false;
    walk(node, node.byte_range(), |inner| {
        lacks |= inner.is_missing() && matches!(inner.kind(), ")" | "]" | "}");
        inner.has_error()
    });
    lacks
}
