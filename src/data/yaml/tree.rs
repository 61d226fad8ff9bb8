//! A document's nodes, and the ways to walk them.

use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use super::scalar::Scalar;
use crate::error::Place;

/// One document of a file. Its nodes are stored in the order of the text, the root first.
#[derive(Debug)]
pub struct Document<'a> {
    pub(super) source: Rc<str>,
    pub(super) nodes: Vec<Stored<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Scalar,
    Sequence,
    Mapping,
    Alias,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// A value that is left out, as in `key:`.
    Omitted,
    /// A scalar without quotes, or an alias.
    Plain,
    SingleQuoted,
    DoubleQuoted,
    /// A collection laid out by indentation, or a scalar under `|` or `>`.
    Block,
    /// A collection in brackets or braces.
    Flow,
    /// A mapping without braces inside brackets, as in `[key: value]`.
    Pair,
}

#[derive(Debug)]
pub(super) struct Stored<'a> {
    pub kind: Kind,
    pub style: Style,
    pub text: Cow<'a, str>,
    pub span: Range<usize>,
    pub indicator: Option<usize>,
    /// The index after this node's last descendant.
    pub subtree_end: usize,
    /// For an alias, the index of the node that has the anchor.
    pub target: usize,
    pub properties: Option<Box<Properties>>,
}

#[derive(Debug, Default)]
pub(super) struct Properties {
    pub tag: Option<Range<usize>>,
    /// The tag's name, if it is one of YAML's own: `str` for `!!str`.
    pub standard_tag: Option<String>,
    pub anchor: Option<Range<usize>>,
    pub is_aliased: bool,
}

/// A handle on one node of a [`Document`].
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    document: &'a Document<'a>,
    index: usize,
}

impl Document<'_> {
    pub fn root(&self) -> Node<'_> {
        Node {
            document: self,
            index: 0,
        }
    }

    /// Whether the document holds nothing but comments.
    pub fn is_empty(&self) -> bool {
        self.root().style() == Style::Omitted && self.nodes[0].properties.is_none()
    }
}

impl<'a> Node<'a> {
    fn stored(self) -> &'a Stored<'a> {
        &self.document.nodes[self.index]
    }

    fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }

    fn properties(self) -> Option<&'a Properties> {
        self.stored().properties.as_deref()
    }

    pub(super) fn document(self) -> &'a Document<'a> {
        self.document
    }

    /// A number that no other node of the document has.
    pub fn id(self) -> usize {
        self.index
    }

    pub fn kind(self) -> Kind {
        self.stored().kind
    }

    pub fn style(self) -> Style {
        self.stored().style
    }

    /// The whole text that the document was read from.
    pub fn source(self) -> &'a str {
        &self.document.source
    }

    /// A scalar's text, without quotes or escapes; `3.10` stays `3.10`. Empty for other nodes.
    pub fn text(self) -> &'a str {
        &self.stored().text
    }

    /// Whether a scalar has no quotes, so that its text decides its type.
    pub fn is_bare(self) -> bool {
        matches!(self.style(), Style::Plain | Style::Omitted)
    }

    pub fn place(self, file: &Path) -> Place {
        Place::span(file, self.source(), self.span())
    }

    /// What a scalar means under the core schema of YAML 1.2. An unknown tag is ignored.
    pub fn scalar(self) -> Scalar<'a> {
        match self.standard_tag() {
            Some("null" | "bool" | "int" | "float") => Scalar::of_plain(self.text()),
            None if self.is_bare() && self.tag() != Some("!") => Scalar::of_plain(self.text()),
            _ => Scalar::Text(self.text()),
        }
    }

    /// The content, without tag and anchor. A block ends with its last content, before any comment
    /// or line ending. An omitted value has an empty span, where it would be.
    pub fn span(self) -> Range<usize> {
        self.stored().span.clone()
    }

    /// The content with its tag and anchor.
    pub fn full_span(self) -> Range<usize> {
        let span = self.span();
        let properties = self.tag_span().into_iter().chain(self.anchor_span());
        properties.fold(span.start, |start, span| start.min(span.start))..span.end
    }

    /// Where the `-`, `?` or `:` that introduces this node is.
    pub fn indicator(self) -> Option<usize> {
        self.stored().indicator
    }

    /// The tag as it is written, such as `!Ref` or `!!binary`.
    pub fn tag(self) -> Option<&'a str> {
        Some(&self.source()[self.tag_span()?])
    }

    pub fn tag_span(self) -> Option<Range<usize>> {
        self.properties()?.tag.clone()
    }

    /// The name of the tag if it is one of YAML's own, however it is written: `str` for `!!str`.
    pub fn standard_tag(self) -> Option<&'a str> {
        self.properties()?.standard_tag.as_deref()
    }

    /// The name of this node's anchor, without the `&`.
    pub fn anchor(self) -> Option<&'a str> {
        Some(&self.source()[self.anchor_span()?][1..])
    }

    pub fn anchor_span(self) -> Option<Range<usize>> {
        self.properties()?.anchor.clone()
    }

    /// Whether some alias repeats this node.
    pub fn is_aliased(self) -> bool {
        self.properties()
            .is_some_and(|properties| properties.is_aliased)
    }

    /// The node that an alias repeats, or this node if it is no alias.
    pub fn resolved(self) -> Self {
        match self.kind() {
            Kind::Alias => self.at(self.stored().target),
            _ => self,
        }
    }

    /// A sequence's items, or a mapping's keys and values in turn.
    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        let end = self.stored().subtree_end;
        let inside = move |index: usize| (index < end).then(|| self.at(index));
        std::iter::successors(inside(self.index + 1), move |child| {
            inside(child.stored().subtree_end)
        })
    }

    /// This node and all that is in it, in the order of the text. Aliases are not followed.
    pub fn subtree(self) -> impl Iterator<Item = Node<'a>> {
        (self.index..self.stored().subtree_end).map(move |index| self.at(index))
    }

    /// A mapping's keys and values as they are written, `<<` included.
    pub fn entries(self) -> impl Iterator<Item = (Node<'a>, Node<'a>)> {
        let is_mapping = self.kind() == Kind::Mapping;
        let mut children = self.children().take_while(move |_| is_mapping);
        std::iter::from_fn(move || children.next().zip(children.next()))
    }

    /// Whether this is the key `<<`, which brings in the entries of other mappings.
    pub fn is_merge_key(self) -> bool {
        let is_bare = self.style() == Style::Plain && self.tag().is_none();
        self.standard_tag() == Some("merge") || (is_bare && self.text() == "<<")
    }

    /// A mapping's own entries, and then those that it inherits through `<<` and does not override.
    pub fn entries_with_inherited(self) -> Vec<(Node<'a>, Node<'a>)> {
        let mut entries = Vec::new();
        let (mut names, mut visited) = (HashSet::new(), HashSet::new());
        let mut pending = vec![self];
        while let Some(node) = pending.pop() {
            let node = node.resolved();
            if !visited.insert(node.index) {
                continue;
            }
            let mut parents: Vec<Node> = match node.kind() {
                Kind::Sequence => node.children().collect(),
                _ => Vec::new(),
            };
            for (key, value) in node.entries() {
                let name = key.resolved();
                if key.is_merge_key() && value.resolved().kind() != Kind::Scalar {
                    parents.push(value);
                } else if name.kind() != Kind::Scalar || names.insert(name.text()) {
                    entries.push((key, value));
                }
            }
            pending.extend(parents.into_iter().rev());
        }
        entries
    }
}
