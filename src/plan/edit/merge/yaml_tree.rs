//! Where the parts of a YAML document lie in its text.

use std::ops::Range;

use granit_parser::{Event, Parser, ScalarStyle, Span, StructureStyle};

use crate::error::{Error, Result};

pub struct Node {
    /// A block collection or scalar ends with its last content, before any comment or blank line.
    pub span: Range<usize>,
    pub kind: Kind,
    /// Laid out by indentation rather than on a line or in brackets.
    pub is_block: bool,
}

pub enum Kind {
    /// With its text; for a key, that is its name.
    Scalar(String),
    /// A value left out, as in `key:`. Its span means nothing.
    Empty,
    Alias,
    Sequence(Vec<Node>),
    Mapping(Vec<(Node, Node)>),
}

fn events(text: &str) -> impl Iterator<Item = (Event<'_>, Span)> {
    Parser::new_from_str(text).map_while(Result::ok)
}

pub fn has_aliases(text: &str) -> bool {
    events(text).any(|(event, _)| event.is_alias())
}

pub fn refuse_several_documents(text: &str) -> Result<()> {
    let starts = events(text).filter(|(event, _)| matches!(event, Event::DocumentStart { .. }));
    match starts.count() {
        0 | 1 => Ok(()),
        count => Err(
            Error::failed(format!("the file holds {count} YAML documents"))
                .hint("`merge` cannot tell which one is meant; use `inject` or `edit`"),
        ),
    }
}

/// The root of a text that is known to parse, if it has one.
pub fn parse(text: &str) -> Option<Node> {
    let is_structure = |event: &Event| {
        event.is_node() || matches!(event, Event::SequenceEnd { .. } | Event::MappingEnd { .. })
    };
    let mut events = events(text).filter(|(event, _)| is_structure(event));
    let first = events.next()?;
    node(text, first, &mut events)
}

fn node<'a>(
    text: &str,
    (event, place): (Event<'a>, Span),
    events: &mut dyn Iterator<Item = (Event<'a>, Span)>,
) -> Option<Node> {
    let mut span = place.byte_range()?;
    let (kind, is_block) = match &event {
        Event::Scalar { value, style, .. } => {
            let is_plain = matches!(style, ScalarStyle::Plain { .. });
            let is_block = matches!(
                style,
                ScalarStyle::Literal { .. } | ScalarStyle::Folded { .. }
            );
            if is_block {
                // Under `|+` the blank lines at the end are part of the value.
                span.end = match text[..span.end].rfind('\n') {
                    Some(last) if value.ends_with("\n\n") => last,
                    _ => text[..span.end].trim_end().len(),
                };
            }
            let is_written = !value.is_empty()
                && !span.is_empty()
                && text[span.clone()].starts_with(value.chars().next()?);
            if let Some(tag) = place.tag_start().and_then(|tag| tag.byte_offset()) {
                span.start = tag;
            }
            match is_plain && !is_written {
                true => (Kind::Empty, false),
                false => (Kind::Scalar(value.to_string()), is_block),
            }
        }
        Event::SequenceStart { style, .. } | Event::MappingStart { style, .. } => {
            let is_block = matches!(style, StructureStyle::Block);
            let mut children = Vec::new();
            let close = loop {
                match events.next()? {
                    (event, place) if event.is_node() => {
                        children.push(node(text, (event, place), events)?);
                    }
                    (_, place) => break place.byte_range()?,
                }
            };
            let written = children
                .iter()
                .rfind(|child| !matches!(child.kind, Kind::Empty));
            span.end = match is_block {
                true => written.map_or(span.start, |last| last.span.end),
                false => close.start + 1,
            };
            let mut children = children.into_iter();
            let kind = match event {
                Event::SequenceStart { .. } => Kind::Sequence(children.collect()),
                _ => Kind::Mapping(
                    std::iter::from_fn(|| children.next().zip(children.next())).collect(),
                ),
            };
            (kind, is_block)
        }
        _ => (Kind::Alias, false),
    };
    Some(Node {
        span,
        kind,
        is_block,
    })
}
