//! The lists and blocks of a file.

use std::ops::Range;

use tree_sitter::Node;

use super::entries::Entry;
use super::language::{Holder, Opener};
use super::tokens::TokenKind;
use super::tree::{Syntax, walk};

/// A list, a block, an element, or the top level of a file or a script.
#[derive(Clone, Debug)]
pub struct Container {
    /// The kind of its node.
    pub kind: String,
    /// The bracket, keyword or tag before its entries. It is empty if there is none.
    pub opener: Range<usize>,
    /// From its opener to what closes it, or else to the end of its last entry.
    pub inside: Range<usize>,
    /// False for what only ends, as a Python block does.
    pub has_closer: bool,
    pub separator: Separator,
    pub entries: Vec<Entry>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// One between any two entries, and perhaps one after the last.
    Comma,
    /// Entries have lines of their own, and some may have to end with this.
    Terminator(&'static str),
    Space,
}

/// A container whose entries are not read yet.
struct Bounds<'a> {
    node: Node<'a>,
    opener: Range<usize>,
    closer: Option<usize>,
    separator: Separator,
    children: Vec<Node<'a>>,
}

impl Syntax {
    /// The top level of the file, or that of each of its scripts.
    pub fn top_levels(&self) -> Vec<Container> {
        let starts = match self.scripts() {
            Some(scripts) => scripts.iter().map(|script| script.start).collect(),
            None => vec![0],
        };
        let top_level = |start| self.top_level(start);
        starts.into_iter().filter_map(top_level).collect()
    }

    /// The top level that a file's own code is in: not that of a component's script which only runs
    /// once for its module.
    pub fn main_top_level(&self) -> Option<Container> {
        let Some(scripts) = self.scripts() else {
            return self.top_level(0);
        };
        let tag = |script: &Range<usize>| {
            let before = &self.text()[..script.start];
            before.rfind("<script").map_or("", |at| &before[at..])
        };
        let setup = scripts.iter().find(|it| tag(it).contains(" setup"));
        let instance = scripts.iter().find(|it| !tag(it).contains("module"));
        self.top_level(setup.or(instance).or(scripts.first())?.start)
    }

    /// How many containers that start above the offset `at` hold it.
    pub fn depth(&self, at: usize) -> usize {
        let holders = self.language().holders;
        let around = std::iter::successors(Some(self.node_at(at..at + 1)), Node::parent);
        let is_holder =
            |node: &Node| node.parent().is_some() && holders.iter().any(|it| it.0.has(node.kind()));
        around
            .filter(|node| node.start_byte() < at)
            .filter(is_holder)
            .count()
    }

    /// Whether the grammar says nothing of what a bracket holds: in a macro, or at a syntax error.
    pub fn is_unstructured(&self, bracket: Range<usize>) -> bool {
        let owner = self.node_at(bracket).parent();
        owner.is_none_or(|owner| owner.has_error() || owner.kind().starts_with("token_"))
    }

    fn top_level(&self, at: usize) -> Option<Container> {
        let code = self.code_around(at)?;
        let mut bounds = self.bounds(self.root()).next()?;
        bounds.opener = code.start..code.start;
        bounds
            .children
            .retain(|it| code.contains(&self.trimmed(*it).start));
        Some(self.read(bounds, code.end))
    }

    /// The containers whose nodes hold all of `range`, from the innermost to the top level. The
    /// range may lie in a container's heading rather than among its entries.
    pub fn containers_around(&self, range: Range<usize>) -> impl Iterator<Item = Container> {
        let mut path = Vec::new();
        let (inner, mut at) = (self.node_at(range.clone()), self.root());
        while at != inner
            && let Some(child) = at.child_with_descendant(inner)
        {
            path.push(child);
            at = child;
        }
        let inner = path
            .into_iter()
            .rev()
            .flat_map(|node| self.containers_of(node));
        inner.chain(std::iter::once_with(move || self.top_level(range.start)).flatten())
    }

    /// The outermost containers that open within `range`, such as the parameters and the body of
    /// the function that it is.
    pub fn containers_in(&self, range: Range<usize>) -> Vec<Container> {
        let mut found: Vec<Container> = Vec::new();
        let root = self.root();
        walk(root, range.clone(), |node| {
            let is_nested = |it: &Container| it.inside.contains(&node.start_byte());
            if found.iter().rev().take(4).any(is_nested) || self.whole_kind(node).is_some() {
                return false;
            }
            let opens_within =
                |bounds: &Bounds| node != root && range.contains(&bounds.opener.start);
            let read = |bounds| self.read(bounds, self.trimmed(node).end);
            found.extend(self.bounds(node).filter(opens_within).map(read));
            true
        });
        found.sort_by_key(|container| container.opener.start);
        found
    }

    /// Every container but the top levels, parents first.
    pub fn inner_containers(&self) -> Vec<Container> {
        let (mut found, root) = (Vec::new(), self.root());
        walk(root, 0..self.text().len(), |node| {
            let is_token = self.whole_kind(node).is_some();
            if node != root && !is_token {
                found.extend(self.containers_of(node));
            }
            !is_token
        });
        found
    }

    fn containers_of<'a>(&'a self, node: Node<'a>) -> impl Iterator<Item = Container> {
        self.bounds(node)
            .map(move |bounds| self.read(bounds, self.trimmed(node).end))
    }

    fn read(&self, bounds: Bounds, end: usize) -> Container {
        let start = bounds.opener.end;
        let inside = start..bounds.closer.unwrap_or(end).max(start);
        Container {
            kind: bounds.node.kind().to_owned(),
            entries: self.entries(bounds.node, &bounds.children, bounds.separator, &inside),
            opener: bounds.opener,
            inside,
            has_closer: bounds.closer.is_some(),
            separator: bounds.separator,
        }
    }

    /// Most nodes have one at most. A Kotlin enum has its constants, and then its members.
    fn bounds<'a>(&'a self, node: Node<'a>) -> impl Iterator<Item = Bounds<'a>> {
        let holders = self.language().holders.iter();
        let own = holders.filter(move |holder| node.is_named() && holder.0.has(node.kind()));
        own.filter_map(move |holder| self.bounds_as(node, holder))
    }

    /// Nothing if the node lacks the holder's opener, or is never closed.
    fn bounds_as<'a>(&self, node: Node<'a>, holder: &Holder) -> Option<Bounds<'a>> {
        let (language, Holder(_, opener, separator)) = (self.language(), holder);
        let mut children = Vec::new();
        let mut named = None;
        let mut cursor = node.walk();
        let mut has_more = cursor.goto_first_child();
        while has_more {
            let child = cursor.node();
            if child.is_named() && language.transparent.has(child.kind()) {
                children.extend(child.children(&mut child.walk()));
            } else {
                if let Opener::After(words) = opener
                    && (words.has(child.kind())
                        || cursor.field_name().is_some_and(|it| words.has(it)))
                    && !(child.is_named() && language.closers.has(child.kind()))
                {
                    named = Some(children.len());
                }
                children.push(child);
            }
            has_more = cursor.goto_next_sibling();
        }

        let closing = |child: &Node| match child.kind() {
            "(" => Some(")"),
            "[" => Some("]"),
            "{" => Some("}"),
            "<" => Some(">"),
            _ => None,
        };
        let first = match opener {
            Opener::Bracket => Some(children.iter().position(|it| closing(it).is_some())?),
            Opener::After(_) => Some(named?),
            Opener::Start => children.first().and_then(closing).map(|_| 0),
        };
        let from = first.map_or(0, |at| at + 1);
        let last = match (opener, first) {
            (Opener::After(_), _) => children[from..].iter().position(|child| {
                let kind = child.kind();
                matches!(kind, ")" | "]" | "}")
                    || language.closers.has(kind)
                    // Members may follow the constants of an enum.
                    || (kind == ";" && *separator == Separator::Comma)
            }),
            (_, Some(first)) => {
                let closing = closing(&children[first])?;
                Some(
                    children[from..]
                        .iter()
                        .rposition(|it| it.kind() == closing)?,
                )
            }
            (_, None) => None,
        };
        let closer = last.map(|at| children[from + at]);
        let start = self.trimmed(node).start;
        let opener = first.map_or(start..start, |at| self.trimmed(children[at]));
        children.truncate(last.map_or(children.len(), |at| from + at));
        children.drain(..from);
        // A macro can have any syntax.
        let is_unknown = node.kind() == "token_tree"
            && (&self.text()[opener.clone()] == "{" || children.iter().any(|it| it.kind() == ";"));
        if is_unknown || closer.is_some_and(|closer| closer.is_missing()) {
            return None;
        }
        children.retain(|child| {
            let is_trivia = matches!(
                self.whole_kind(*child),
                Some(TokenKind::Comment | TokenKind::Directive)
            );
            child.is_error() || !(is_trivia || child.is_extra() || self.trimmed(*child).is_empty())
        });
        Some(Bounds {
            node,
            opener,
            closer: closer.map(|closer| self.trimmed(closer).start),
            separator: *separator,
            children,
        })
    }
}
