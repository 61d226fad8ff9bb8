//! Pairs opening and closing tags into blocks, and trims the text around them.

use std::mem;
use std::sync::Arc;

use super::scan::{BlockHeader, BlockKind, Segment, TagKind};
use super::whitespace::{TagBounds, Trim};
use super::{Block, Node, OwnedSourceText, Partial, Program, SourceText, StandaloneTags, Tag};
use crate::error::Result;
use crate::resources::limits;

pub struct TreeBuilder<'a> {
    origin: Arc<OwnedSourceText>,
    source: SourceText<'a>,
    standalone: StandaloneTags,
    /// The body that new nodes go into: the template's, or the last of the innermost open block.
    body: Body,
    open: Vec<OpenBlock>,
    /// How much of the next text the last tag trims.
    pending: Trim,
}

#[derive(Default)]
struct Body {
    nodes: Vec<Node>,
    inlines: Vec<(String, Arc<Program>)>,
    /// The tag before this body is the last thing on its line.
    after_line_end: bool,
    /// The tag after this body is the first thing on its line.
    before_line_start: bool,
}

struct OpenBlock {
    kind: BlockKind,
    name: String,
    outer: Body,
    /// The opening tag and each `else`.
    tags: Vec<TagBounds>,
    headers: Vec<BlockHeader>,
    bodies: Vec<Body>,
}

impl<'a> TreeBuilder<'a> {
    pub fn new(
        origin: Arc<OwnedSourceText>,
        source: SourceText<'a>,
        standalone: StandaloneTags,
    ) -> Self {
        Self {
            origin,
            source,
            standalone,
            body: Body::default(),
            open: Vec::new(),
            pending: Trim::Nothing,
        }
    }

    pub fn add(&mut self, segment: Segment) -> Result<()> {
        let text = self.source.text;
        let (bounds, kind) = match segment {
            Segment::Tag(bounds, kind) => (bounds, kind),
            Segment::Text(span) if span.is_empty() => return Ok(()),
            Segment::Text(span) => {
                self.body.nodes.push(Node::Text(span));
                mem::take(&mut self.pending).start(text, self.body.nodes.last_mut());
                return Ok(());
            }
        };
        self.pending = Trim::Nothing;
        let alone = !matches!(kind, TagKind::Print { .. })
            && self.starts_line(&bounds)
            && bounds.ends_line(text);
        let mut node = match kind {
            TagKind::Open(block_kind, header) => {
                return self.open_block(bounds, block_kind, header);
            }
            TagKind::Else(header) => return self.add_else(bounds, header),
            TagKind::Close(name) => return self.close_block(&bounds, &name),
            TagKind::Comment => Node::Comment,
            TagKind::Print { tag, escaped } => Node::Print { tag, escaped },
            TagKind::Partial(tag) => self.partial(&bounds, tag, None)?,
        };
        let cut = Trim::new(bounds.trim_before, alone).end(text, self.body.nodes.last_mut());
        if let (Node::Partial(partial), false) = (&mut node, bounds.trim_before) {
            partial.indent = cut;
        }
        self.body.nodes.push(node);
        self.pending = Trim::new(bounds.trim_after, alone);
        Ok(())
    }

    pub fn finish(mut self) -> Result<Arc<Program>> {
        if let Some(block) = self.open.pop() {
            let message = format!("the block `{}` is never closed", block.name);
            return Err(self.source.error(message, block.tags[0].span.clone()));
        }
        let body = mem::take(&mut self.body);
        Ok(self.program(body, Vec::new()))
    }

    fn starts_line(&self, bounds: &TagBounds) -> bool {
        self.standalone == StandaloneTags::RemoveLine && bounds.starts_line(self.source.text)
    }

    /// Ends the current body at a tag and starts the next. Returns the one that ended.
    fn next_body(&mut self, bounds: &TagBounds) -> Body {
        self.body.before_line_start = self.starts_line(bounds);
        let next = Body {
            after_line_end: bounds.ends_line(self.source.text),
            ..Body::default()
        };
        mem::replace(&mut self.body, next)
    }

    fn open_block(
        &mut self,
        bounds: TagBounds,
        block_kind: BlockKind,
        header: BlockHeader,
    ) -> Result<()> {
        if self.open.len() == limits::NESTING {
            let message = format!("blocks nest deeper than the limit of {}", limits::NESTING);
            return Err(self.source.error(message, bounds.span));
        }
        let call = &header.tag.call;
        let name = match (block_kind, call.arguments.first()) {
            (BlockKind::Partial, Some(name)) => name.as_name().unwrap_or_default(),
            _ => call.head.name.clone(),
        };
        let outer = self.next_body(&bounds);
        self.open.push(OpenBlock {
            kind: block_kind,
            name,
            outer,
            tags: vec![bounds],
            headers: vec![header],
            bodies: Vec::new(),
        });
        Ok(())
    }

    fn add_else(&mut self, bounds: TagBounds, header: Option<BlockHeader>) -> Result<()> {
        let body = self.next_body(&bounds);
        let takes_else = |block: &&mut OpenBlock| {
            matches!(block.kind, BlockKind::Block | BlockKind::Inverted)
                && block.tags.len() == block.headers.len()
        };
        let Some(block) = self.open.last_mut().filter(takes_else) else {
            return Err(self
                .source
                .error("this `else` belongs to no block", bounds.span));
        };
        block.bodies.push(body);
        block.tags.push(bounds);
        block.headers.extend(header);
        Ok(())
    }

    fn close_block(&mut self, bounds: &TagBounds, name: &str) -> Result<()> {
        let error = |message| Err(self.source.error(message, bounds.span.clone()));
        let mut block = match self.open.pop() {
            Some(block) if block.name == name => block,
            Some(block) => {
                let before = &self.source.text[..block.tags[0].span.start];
                let (open, line) = (block.name, before.matches('\n').count() + 1);
                return error(format!(
                    "this closes `{name}`, but the open block is `{open}`, from line {line}"
                ));
            }
            None => return error(format!("this closes `{name}`, but no block is open")),
        };
        block.bodies.push(self.next_body(bounds));
        self.trim(&mut block, bounds);
        self.body = mem::take(&mut block.outer);
        let node = self.node(block)?;
        self.body.nodes.push(node);
        Ok(())
    }

    /// Trims the text around a block's tags. The special cases copy handlebars.js, because plop
    /// templates depend on its exact output.
    fn trim(&mut self, block: &mut OpenBlock, close: &TagBounds) {
        let text = self.source.text;
        let (tags, bodies) = (&block.tags, &mut block.bodies);
        let (branches, last) = (block.headers.len(), bodies.len() - 1);
        // The two parts of `{{^x}} {{else}} {{/x}}` are trimmed as if they had changed places.
        let swapped = block.kind == BlockKind::Inverted && (branches, last) == (1, 1);
        if swapped {
            bodies.reverse();
        }
        for (index, tag) in tags.iter().enumerate() {
            let (earlier, later) = bodies.split_at_mut(index);
            let before = earlier.last_mut().unwrap_or(&mut block.outer);
            let alone = before.before_line_start && later[0].after_line_end;
            Trim::new(tag.trim_before, alone).end(text, before.nodes.last_mut());
            Trim::new(tag.trim_after, alone).start(text, later[0].nodes.first_mut());
        }
        // After `else if`, the second part decides whether the closing tag is alone, the tag's
        // indentation stays, and its `~` reaches the second and third parts.
        let alone = bodies[last.min(1)].before_line_start && close.ends_line(text);
        for (index, tag) in tags.iter().enumerate().take(branches) {
            let tilde = if index < 2 { close } else { tag }.trim_before;
            let body = &mut bodies[last.min(index + 1)];
            Trim::new(tilde, alone && branches == 1).end(text, body.nodes.last_mut());
        }
        self.pending = Trim::new(close.trim_after, alone);
        if swapped {
            bodies.reverse();
        }
    }

    fn node(&mut self, block: OpenBlock) -> Result<Node> {
        let mut bodies = block.bodies.into_iter();
        let mut branches: Vec<_> = (block.headers.into_iter().zip(&mut bodies))
            .map(|(header, body)| (header.tag, self.program(body, header.parameters)))
            .collect();
        let mut otherwise = bodies.next().map(|body| self.program(body, Vec::new()));
        let (tag, first) = branches[0].clone();
        match block.kind {
            BlockKind::Block => {}
            BlockKind::Partial => return self.partial(&block.tags[0], tag, Some(first)),
            BlockKind::Decorator => {
                let name = tag.call.arguments.first().and_then(|name| name.as_name());
                let Some(name) = name.filter(|_| block.name == "inline") else {
                    let message = "the only decorator is `inline \"name\"`";
                    return Err(self.source.error(message, block.tags[0].span.clone()));
                };
                self.body.inlines.push((name, first));
                return Ok(Node::Comment);
            }
            BlockKind::Inverted => {
                let mut body = Body::default();
                body.nodes.push(Node::Block(Arc::new(Block {
                    branches: branches.split_off(1),
                    otherwise: otherwise.replace(first),
                })));
                branches = vec![(tag, self.program(body, Vec::new()))];
            }
        }
        Ok(Node::Block(Arc::new(Block {
            branches,
            otherwise,
        })))
    }

    fn partial(&self, bounds: &TagBounds, tag: Tag, block: Option<Arc<Program>>) -> Result<Node> {
        if !(1..=2).contains(&tag.call.arguments.len()) {
            let message = "a partial takes a name, at most one context, and `key=value` pairs";
            return Err(self.source.error(message, bounds.span.clone()));
        }
        let indent = 0..0;
        Ok(Node::Partial(Box::new(Partial { tag, indent, block })))
    }

    fn program(&self, body: Body, parameters: Vec<String>) -> Arc<Program> {
        Arc::new(Program {
            origin: self.origin.clone(),
            nodes: body.nodes,
            parameters,
            inlines: body.inlines,
        })
    }
}
