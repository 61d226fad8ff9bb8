//! The part of a file that an injection is about: the block around its anchor, as far as the next
//! heading or marker.

use std::ops::Range;

use super::item::Item;
use crate::edit::plain::{LineKind, Source, Style, first_word, is_closing_word};
use crate::syntax::Entry;

/// Where the list lies, seen from the anchor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Above,
    Below,
    /// The anchor is one of its entries.
    Both,
}

/// Statements that a block needs only once, wherever they are in it.
const IMPORTS: [&str; 9] = [
    "import", "export", "from", "use", "using", "mod", "pub", "require", "#include",
];

pub struct Section<'a> {
    pub source: &'a Source<'a>,
    /// The text to inject.
    pub new: &'a Source<'a>,
    /// The line that the text would become if it went right at the anchor.
    pub insertion: usize,
    pub anchor: Option<usize>,
    pub side: Side,
    /// Where the list starts or ends, or with [`Side::Both`] a line of it.
    pub origin: usize,
    pub lines: Range<usize>,
    /// Like `lines`, but past other markers.
    pub block: Range<usize>,
    /// The depth in brackets of its entries.
    pub depth: usize,
}

impl<'a> Section<'a> {
    pub fn new(
        source: &'a Source<'a>,
        new: &'a Source<'a>,
        insertion: usize,
        anchor: Option<usize>,
        side: Side,
        is_sorted: bool,
    ) -> Self {
        let mut section = Self {
            source,
            new,
            insertion,
            anchor,
            side,
            origin: insertion,
            lines: 0..0,
            block: 0..0,
            depth: 0,
        };
        if is_sorted {
            section.find_origin();
        }
        section.depth = source.depth(section.origin);
        let least_indent = section.least_indent();
        let has_headings = (0..new.lines.len()).any(|at| new.is_heading(at));
        let marker = section.marker();
        let is_in_block = |at: &usize| {
            section.is_in_block(*at, least_indent) && (has_headings || !source.is_heading(*at))
        };
        let is_in_section =
            |at: &usize| !marker.is_some_and(|it| section.is_other_section(it, *at, is_sorted));
        let extent = |limits: Range<usize>, is_inside: &dyn Fn(&usize) -> bool| {
            let above = (limits.start..section.origin)
                .rev()
                .take_while(is_inside)
                .count();
            let below = (section.origin..limits.end).take_while(is_inside).count();
            section.origin - above..section.origin + below
        };
        let block = extent(0..source.lines.len(), &is_in_block);
        (section.lines, section.block) = (extent(block.clone(), &is_in_section), block);
        section
    }

    pub fn bytes(&self) -> Range<usize> {
        self.source.offset(self.lines.start)..self.source.offset(self.lines.end)
    }

    pub fn has_marker(&self) -> bool {
        self.marker().is_some()
    }

    /// The entries of the block that are indented like the text, as far as the headings around it.
    pub fn siblings(&self) -> Vec<Entry> {
        let source = self.source;
        if source.is_quoted(self.origin) {
            return Vec::new();
        }
        let above = (self.block.start..self.origin)
            .rev()
            .find(|at| source.is_heading(*at));
        let below = (self.origin..self.block.end).find(|at| source.is_heading(*at));
        let mut entries = source.entries(
            above.map_or(self.block.start, |at| at + 1)..below.unwrap_or(self.block.end),
            false,
        );
        let indent = |entry: &Entry| source.lines[source.index_of(entry.head)].indent;
        entries.retain(|entry| !source.notation.is_indented || indent(entry) == self.new_indent());
        entries
    }

    /// The entries of the text above its first heading, as the plain reader sees them.
    pub fn new_items(&self) -> Vec<Item> {
        let entries = self.new.entries(0..self.first_new_heading(), false);
        match entries.iter().any(|entry| entry.is_broken) || self.source.is_quoted(self.origin) {
            true => Vec::new(),
            false => Item::all_of(self.new, &entries),
        }
    }

    /// The text from its first heading on.
    pub fn headed_text(&self) -> &'a str {
        &self.new.text[self.new.offset(self.first_new_heading())..]
    }

    fn first_new_heading(&self) -> usize {
        let count = self.new.lines.len();
        (0..count)
            .find(|at| self.new.is_heading(*at))
            .unwrap_or(count)
    }

    /// The first line of the text that is not blank.
    pub fn first_new_line(&self) -> usize {
        let mut lines = self.new.lines.iter();
        lines
            .position(|line| line.kind != LineKind::Blank)
            .unwrap_or(0)
    }

    pub fn new_indent(&self) -> usize {
        let lines = self.new.lines.iter();
        let filled = lines.filter(|line| line.kind != LineKind::Blank && !line.is_quoted);
        filled.map(|line| line.indent).min().unwrap_or(0)
    }

    fn find_origin(&mut self) {
        let source = self.source;
        let Some(anchor) = self.anchor.filter(|at| *at < source.lines.len()) else {
            return;
        };
        let new_word = first_word(self.new.code(self.new.next_code(0).unwrap_or(0)));
        // Where only indentation makes a block, text that is not indented is outside it.
        let is_same_kind = !new_word.is_empty() && first_word(source.code(anchor)) == new_word;
        let is_sibling = source.lines[anchor].indent == self.new_indent()
            && (is_same_kind
                || (source.notation.is_indented
                    && source.kind(anchor) == LineKind::Code
                    && source.lines[anchor].depth == source.depth(self.insertion)));
        let has_body = source.next_code(self.insertion).is_some_and(|next| {
            source.lines[next].indent > source.lines[anchor].indent || source.code(next) == "{"
        });
        if self.side == Side::Below && is_sibling && has_body {
            self.side = Side::Both;
        }
        match self.side {
            Side::Both => self.origin = anchor,
            // The brace that opens the anchor's block may have a line of its own.
            Side::Below
                if source.code(self.insertion) == "{"
                    && source.kind(anchor) == LineKind::Code
                    && source.lines[anchor].depth == source.depth(self.insertion) =>
            {
                self.origin += 1;
            }
            _ => {}
        }
    }

    /// A line that is indented less than this is outside the block.
    fn least_indent(&self) -> usize {
        let (source, own) = (self.source, self.new_indent());
        let Some((at, anchor)) = self.anchor.and_then(|at| Some((at, source.lines.get(at)?)))
        else {
            return own;
        };
        let next = source
            .next_code(self.origin)
            .map(|next| source.lines[next].indent);
        let closes_block = source.code(at).starts_with("</") || is_closing_word(source.code(at));
        match self.side {
            Side::Both => anchor.indent,
            _ if anchor.kind != LineKind::Code && anchor.indent > 0 => own.min(anchor.indent),
            _ if anchor.kind != LineKind::Code => own,
            Side::Below if self.depth > anchor.least_depth => own.min(next.unwrap_or(own)),
            Side::Below if next > Some(anchor.indent) && !source.is_heading(at) => {
                own.min(next.unwrap_or(own)).max(anchor.indent + 1)
            }
            Side::Above if anchor.least_depth < self.depth => own.min(anchor.indent + 1),
            Side::Above if closes_block => anchor.indent + 1,
            Side::Above | Side::Below => own.max(anchor.indent),
        }
    }

    fn is_in_block(&self, at: usize, least_indent: usize) -> bool {
        let (source, line) = (self.source, &self.source.lines[at]);
        if source.is_quoted(self.origin) {
            // The lines of the same comment or string, but for the one that ends it.
            return line.is_quoted && source.is_quoted(at + 1);
        }
        if line.least_depth < self.depth {
            return false;
        }
        if line.kind != LineKind::Code || line.is_quoted || line.depth > self.depth {
            return true;
        }
        // A list in YAML may be indented no further than its key.
        let is_key_among_items = source.notation.style == Style::Yaml
            && line.indent == least_indent
            && self
                .new
                .code(self.new.next_code(0).unwrap_or(0))
                .starts_with("- ")
            && !source.code(at).starts_with('-');
        let is_directive = source.code(at).starts_with('#');
        (line.indent >= least_indent || is_directive) && !is_key_among_items
    }

    /// The anchor, if it is a comment or a title that names one part of its block.
    fn marker(&self) -> Option<usize> {
        let (source, anchor) = (self.source, self.anchor?);
        let code = self.new.code(self.new.next_code(0).unwrap_or(0));
        let is_import = IMPORTS.contains(&code.split(' ').next().unwrap_or_default());
        // Entries that come with comments or blank lines look like sections themselves.
        let is_bare = self
            .new
            .lines
            .iter()
            .all(|line| line.kind == LineKind::Code);
        let is_title = self.side == Side::Below && self.is_title(anchor);
        let is_marker = source.kind(anchor) == LineKind::Comment || is_title;
        (is_marker && is_bare && !is_import && self.side != Side::Both).then_some(anchor)
    }

    /// In a file without syntax, a line that starts a paragraph or ends with a colon.
    fn is_title(&self, at: usize) -> bool {
        let source = self.source;
        source.notation.has_titles()
            && source.kind(at) == LineKind::Code
            && (at == 0 || source.kind(at - 1) == LineKind::Blank || source.code(at).ends_with(':'))
    }

    fn is_other_section(&self, marker: usize, at: usize, is_sorted: bool) -> bool {
        let source = self.source;
        if at == marker {
            return true;
        } else if source.kind(marker) == LineKind::Code {
            return self.is_title(at) && source.next_code(marker + 1) != Some(at);
        }
        let line = &source.lines[at];
        if line.kind != LineKind::Comment
            || line.is_quoted
            || line.depth > self.depth
            || line.indent > source.lines[marker].indent
        {
            return false;
        }
        let comment = source.trimmed(at);
        if comment.starts_with("///") || comment.starts_with("/**") {
            return false;
        }
        let (own, other) = (words(source.trimmed(marker)), words(comment));
        let is_alike = own.first() == other.first() || own.last() == other.last();
        let stands_apart = at > 0 && source.kind(at - 1) == LineKind::Blank;
        let is_label = other.len() <= 2 && !is_sorted;
        is_alike || stands_apart || is_label
    }
}

fn words(comment: &str) -> Vec<&str> {
    let words = comment.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty()).collect()
}
