//! Builds the tree from the parser's events.
//!
//! The events place scalars exactly, but not indicators, omitted values or the ends of blocks. A
//! cursor that follows them through the text finds those.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use granit_parser::{Event, Parser, ScalarStyle, Span, StrInput, StructureStyle};

use super::tree::{Document, Kind, Properties, Stored, Style};
use super::{errors, separators};
use crate::error::{Error, Place, Result};

const SPACE: [char; 4] = [' ', '\t', '\r', '\n'];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// YAML 1.2, where a key given twice is an error.
    Standard,
    /// For the files of copier and cookiecutter: a key may be repeated, and NEL, U+2028 and U+2029
    /// end a line.
    PyYaml,
}

/// Every document of `text`; none if it has only comments.
pub fn parse<'a>(text: &'a str, file: &Path) -> Result<Vec<Document<'a>>> {
    parse_as(Dialect::Standard, text, file)
}

pub fn parse_as<'a>(dialect: Dialect, text: &'a str, file: &Path) -> Result<Vec<Document<'a>>> {
    if dialect == Dialect::PyYaml && separators::are_in(text) {
        return separators::parse(text, file);
    }
    let source: Rc<str> = text.into();
    let options = granit_parser::options! { emit_anchor_events: true, emit_comments: false };
    let mut reader = Reader {
        text,
        file,
        events: Parser::new_from_str_with_options(text, options),
        cursor: 0,
        nodes: Vec::new(),
        anchors: HashMap::new(),
    };
    let mut documents = Vec::new();
    loop {
        match reader.next()? {
            (Event::StreamEnd { .. }, _) => return Ok(documents),
            (Event::DocumentStart { explicit: true, .. }, span) => reader.cursor = bytes(&span).end,
            (Event::DocumentEnd { .. }, _) => {
                while reader.ahead().starts_with("...") {
                    reader.cursor = reader.next_token() + 3;
                }
            }
            (event, span) if event.is_node() => {
                reader.node(event, &span, None)?;
                // To PyYAML, a block that ends the text without a line break has none.
                if let Some(last) = reader.nodes.last_mut()
                    && (dialect, last.kind, last.style)
                        == (Dialect::PyYaml, Kind::Scalar, Style::Block)
                    && last.span.end == text.len()
                    && !text.ends_with(['\n', '\r'])
                    && let Some(shorter) = last.text.strip_suffix('\n')
                {
                    last.text = shorter.to_owned().into();
                }
                let document = Document {
                    source: Rc::clone(&source),
                    nodes: std::mem::take(&mut reader.nodes),
                };
                if dialect == Dialect::Standard {
                    errors::refuse_repeated_keys(&document, file)?;
                }
                documents.push(document);
            }
            _ => {}
        }
    }
}

struct Reader<'a, 'f> {
    text: &'a str,
    file: &'f Path,
    events: Parser<'a, StrInput<'a>>,
    /// The end of the last token that has been placed.
    cursor: usize,
    nodes: Vec<Stored<'a>>,
    /// From the parser's number for an anchor to the index of its node.
    anchors: HashMap<usize, usize>,
}

fn bytes(span: &Span) -> Range<usize> {
    span.byte_range().unwrap_or_default()
}

impl<'a> Reader<'a, '_> {
    fn next(&mut self) -> Result<(Event<'a>, Span)> {
        match self.events.next_event() {
            Some(event) => event.map_err(|error| errors::explain(&error, self.text, self.file)),
            None => {
                Err(Error::failed("invalid YAML: the file ends too early")
                    .at(Place::file(self.file)))
            }
        }
    }

    /// The text from the next token on, past space and comments.
    fn ahead(&self) -> &'a str {
        let mut rest = &self.text[self.cursor..];
        loop {
            rest = rest.trim_start_matches([' ', '\t', '\r', '\n', '\u{feff}']);
            if !rest.starts_with('#') {
                return rest;
            }
            rest = &rest[rest.find(['\r', '\n']).unwrap_or(rest.len())..];
        }
    }

    fn next_token(&self) -> usize {
        self.text.len() - self.ahead().len()
    }

    /// Moves past `mark` if it comes next, and says where it was.
    fn take(&mut self, mark: char) -> Option<usize> {
        let at = self.next_token();
        self.text[at..].starts_with(mark).then(|| {
            self.cursor = at + 1;
            at
        })
    }

    /// Whether `mark` comes next, and is not the first letter of a scalar.
    fn is_indicator_next(&self, mark: char) -> bool {
        let rest = self.ahead().strip_prefix(mark);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(SPACE))
    }

    fn column(&self, at: usize) -> usize {
        at - self.text[..at].rfind(['\r', '\n']).map_or(0, |end| end + 1)
    }

    fn node(&mut self, event: Event<'a>, span: &Span, indicator: Option<usize>) -> Result<()> {
        let index = self.nodes.len();
        let properties = self.properties(&event, span)?;
        let (kind, style) = self.classify(&event, span);
        let start = match style {
            Style::Omitted => self.cursor,
            _ => self.next_token(),
        };
        self.nodes.push(Stored {
            kind,
            style,
            text: "".into(),
            span: start..start,
            indicator,
            subtree_end: index + 1,
            target: index,
            properties,
        });
        match event {
            Event::Scalar { .. } if style == Style::Omitted => {}
            Event::Scalar { value, .. } => {
                self.cursor = match style {
                    Style::Block => block_scalar_end(self.text, start..bytes(span).end, &value),
                    _ => bytes(span).end,
                };
                self.nodes[index].text = value;
            }
            Event::Alias { anchor_id, .. } => {
                self.cursor = bytes(span).end;
                let target = self.anchors.get(&anchor_id).copied().unwrap_or(index);
                self.nodes[index].target = target;
                if let Some(properties) = &mut self.nodes[target].properties {
                    properties.is_aliased = true;
                }
            }
            _ => self.collection(kind, style, start)?,
        }
        self.nodes[index].span.end = self.cursor.max(start);
        self.nodes[index].subtree_end = self.nodes.len();
        Ok(())
    }

    fn classify(&self, event: &Event, span: &Span) -> (Kind, Style) {
        match event {
            Event::Scalar { style, .. } => {
                let style = match style {
                    _ if style.is_omitted() => Style::Omitted,
                    ScalarStyle::Plain { .. } => Style::Plain,
                    ScalarStyle::SingleQuoted { .. } => Style::SingleQuoted,
                    ScalarStyle::DoubleQuoted { .. } => Style::DoubleQuoted,
                    _ => Style::Block,
                };
                (Kind::Scalar, style)
            }
            Event::SequenceStart { style, .. } => match style {
                StructureStyle::Block => (Kind::Sequence, Style::Block),
                _ => (Kind::Sequence, Style::Flow),
            },
            Event::MappingStart { style, .. } => match style {
                StructureStyle::Block => (Kind::Mapping, Style::Block),
                _ if self.text[bytes(span)].starts_with('{') => (Kind::Mapping, Style::Flow),
                _ => (Kind::Mapping, Style::Pair),
            },
            _ => (Kind::Alias, Style::Plain),
        }
    }

    /// Reads the tag and the anchor of the node that is stored next, and moves past them.
    fn properties(&mut self, event: &Event, span: &Span) -> Result<Option<Box<Properties>>> {
        let mut properties = Properties::default();
        if let Some(tag) = event.tag() {
            properties.tag = span.tag_span().as_ref().map(bytes);
            let name = tag.suffix_in_namespace("tag:yaml.org,2002:");
            properties.standard_tag = name.map(String::from);
        }
        if let Some(id) = event.anchor_id() {
            self.anchors.insert(id, self.nodes.len());
            properties.anchor = Some(bytes(&self.next()?.1));
        }
        let spans = properties.tag.iter().chain(&properties.anchor);
        Ok(spans.map(|span| span.end).max().map(|end| {
            self.cursor = end;
            Box::new(properties)
        }))
    }

    fn collection(&mut self, kind: Kind, style: Style, start: usize) -> Result<()> {
        if style == Style::Flow {
            self.cursor = start + 1;
        }
        loop {
            let (event, span) = self.next()?;
            if !event.is_node() {
                break;
            }
            if kind == Kind::Mapping {
                self.entry(event, &span, style, start)?;
            } else {
                let dash = (style == Style::Block).then(|| self.take('-')).flatten();
                self.node(event, &span, dash)?;
            }
            if style == Style::Flow {
                self.take(',');
            }
        }
        if style == Style::Flow {
            self.take(if kind == Kind::Mapping { '}' } else { ']' });
        }
        Ok(())
    }

    /// A key and its value, in the mapping that begins at `start`.
    fn entry(&mut self, key: Event<'a>, span: &Span, style: Style, start: usize) -> Result<()> {
        let question_mark = match self.is_indicator_next('?') {
            true => self.take('?'),
            false => None,
        };
        self.node(key, span, question_mark)?;
        // A key after `?` may have no value, and then the next colon belongs to something else.
        let has_colon = style != Style::Block
            || question_mark.is_none()
            || (self.is_indicator_next(':')
                && self.column(self.next_token()) == self.column(start));
        let colon = has_colon.then(|| self.take(':')).flatten();
        let (value, span) = self.next()?;
        self.node(value, &span, colon)
    }
}

/// The end of the last line that counts in `value`. `scanned` runs from the `|` or `>` through the
/// blank lines below, of which only some are part of the value.
fn block_scalar_end(text: &str, scanned: Range<usize>, value: &str) -> usize {
    let line_end = |at: usize| {
        let length = text[at..].find(['\r', '\n']);
        length.map_or(text.len(), |length| at + length)
    };
    let content = value.trim_end_matches(SPACE);
    let tail = &value[content.len()..];
    let (mut end, blank_lines) = if content.is_empty() {
        let indicators = text[scanned.start + 1..]
            .trim_start_matches(|c: char| c.is_ascii_digit() || c == '+' || c == '-');
        (text.len() - indicators.len(), tail.lines().count())
    } else {
        let last = text[..scanned.end].trim_end_matches(SPACE).len();
        (line_end(last), tail.lines().count().saturating_sub(1))
    };
    for _ in 0..blank_lines {
        let at = line_end(end);
        let ending = if text[at..].starts_with("\r\n") { 2 } else { 1 };
        if at + ending < text.len() {
            end = line_end(at + ending);
        }
    }
    end
}
