//! Parses a file, and walks its tree.

use std::ops::{ControlFlow, Range};
use std::path::Path;
use std::time::Instant;

use tree_sitter::{InputEdit, Node, ParseOptions, ParseState, Parser, Point, Tree};

use super::language::Language;
use super::languages::LANGUAGES;
use super::scripts::{self, COMPONENTS};
use crate::error::{Error, Result};
use crate::resources::limits::{PARSE_BYTES, PARSE_TIME};

/// A text with its tree. Every offset is a byte of that text.
pub struct Syntax {
    language: &'static Language,
    text: String,
    tree: Tree,
    /// For a Vue, Svelte or Astro file, the parts that the tree is about.
    scripts: Option<Vec<Range<usize>>>,
}

/// A file's extension, or its whole name if it has none.
fn extension(file: &Path) -> String {
    let name = file.extension().or(file.file_name()).unwrap_or_default();
    name.to_string_lossy().to_lowercase()
}

fn language_of(extension: &str) -> Option<&'static Language> {
    LANGUAGES.into_iter().find(|it| it.files.has(extension))
}

impl Language {
    /// That of a file which is code throughout.
    pub fn of(file: &Path) -> Option<&'static Self> {
        language_of(&extension(file))
    }
}

/// Whether [`Syntax::parse`] knows files of this name. It starts no parser.
pub fn has_grammar(file: &Path) -> bool {
    let extension = extension(file);
    COMPONENTS.has(&extension) || language_of(&extension).is_some()
}

impl Syntax {
    /// Nothing if the file's name has no grammar. It fails only past the limits on size and time:
    /// a text with syntax errors has a tree too.
    pub fn parse(file: &Path, text: &str) -> Result<Option<Self>> {
        let extension = extension(file);
        let (language, scripts) = match language_of(&extension) {
            Some(language) => (language, None),
            None if COMPONENTS.has(&extension) => {
                let (language, scripts) = scripts::find(text);
                (language, Some(scripts))
            }
            None => return Ok(None),
        };
        Self::new(language, text.to_owned(), scripts, None).map(Some)
    }

    /// Parses another version of the same file, and reuses what lies around the difference.
    pub fn reparse(&self, text: String) -> Result<Self> {
        if self.scripts.is_some() {
            let (language, scripts) = scripts::find(&text);
            return Self::new(language, text, Some(scripts), None);
        }
        // How the parser recovers from an error depends on what it can reuse.
        if self.root().has_error() {
            return Self::new(self.language, text, None, None);
        }
        let mut tree = self.tree.clone();
        tree.edit(&difference(self.text.as_bytes(), text.as_bytes()));
        Self::new(self.language, text, None, Some(&tree))
    }

    fn new(
        language: &'static Language,
        text: String,
        scripts: Option<Vec<Range<usize>>>,
        old: Option<&Tree>,
    ) -> Result<Self> {
        if text.len() > PARSE_BYTES {
            let limit = PARSE_BYTES >> 20;
            let message = format!("the file is larger than {limit} MiB, the limit for parsing");
            return Err(Error::failed(message));
        }
        let masked = scripts.as_ref().map(|it| scripts::masked(&text, it));
        let bytes = masked.as_deref().unwrap_or(text.as_bytes());
        let mut parser = Parser::new();
        let grammar = (language.grammar)();
        parser.set_language(&grammar).expect("the versions agree");
        let started = Instant::now();
        let mut on_progress = |_: &ParseState| match started.elapsed() > PARSE_TIME {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        let options = ParseOptions::new().progress_callback(&mut on_progress);
        let mut read = |at: usize, _| bytes.get(at..).unwrap_or_default();
        let Some(tree) = parser.parse_with_options(&mut read, old, Some(options)) else {
            let (name, limit) = (language.name, PARSE_TIME.as_secs());
            let message = format!("reading the file as {name} takes more than {limit} seconds");
            return Err(Error::failed(message));
        };
        Ok(Self {
            language,
            text,
            tree,
            scripts,
        })
    }

    pub fn language(&self) -> &'static Language {
        self.language
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn root(&self) -> Node<'_> {
        self.tree.root_node()
    }

    /// The scripts of a Vue, Svelte or Astro file. Nothing for a file that is code throughout.
    pub fn scripts(&self) -> Option<&[Range<usize>]> {
        self.scripts.as_deref()
    }

    /// The whole text, or the script that holds the offset `at`. Nothing in the markup around it.
    pub fn code_around(&self, at: usize) -> Option<Range<usize>> {
        let Some(scripts) = &self.scripts else {
            return Some(0..self.text.len());
        };
        let holds = |script: &&Range<usize>| script.start <= at && at <= script.end;
        scripts.iter().find(holds).cloned()
    }

    /// The smallest node that holds all of `range`.
    pub fn node_at(&self, range: Range<usize>) -> Node<'_> {
        let root = self.root();
        let found = root.descendant_for_byte_range(range.start, range.end);
        found.unwrap_or(root)
    }

    /// A node's bytes, without the white space that some grammars include.
    pub(super) fn trimmed(&self, node: Node) -> Range<usize> {
        let start = self.text.floor_char_boundary(node.start_byte());
        let text = &self.text[start..self.text.ceil_char_boundary(node.end_byte())];
        let end = start + text.trim_end().len();
        end - text.trim().len()..end
    }
}

/// Visits the nodes in and below `root` that touch `range`, parents first. `visit` says whether to
/// enter the node.
pub(super) fn walk<'a>(
    root: Node<'a>,
    range: Range<usize>,
    mut visit: impl FnMut(Node<'a>) -> bool,
) {
    let mut cursor = root.walk();
    loop {
        let node = cursor.node();
        if node.start_byte() > range.end {
            return;
        }
        if node.end_byte() >= range.start && visit(node) {
            let has_skipped = node.start_byte() < range.start
                && cursor.goto_first_child_for_byte(range.start - 1).is_some();
            if has_skipped || cursor.goto_first_child() {
                continue;
            }
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return;
            }
        }
    }
}

/// One edit that turns `old` into `new`.
fn difference(old: &[u8], new: &[u8]) -> InputEdit {
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let backwards = old[start..].iter().rev().zip(new[start..].iter().rev());
    let kept = backwards.take_while(|(a, b)| a == b).count();
    let point = |before: &[u8]| Point {
        row: memchr::memchr_iter(b'\n', before).count(),
        column: before.len() - memchr::memrchr(b'\n', before).map_or(0, |at| at + 1),
    };
    InputEdit {
        start_byte: start,
        old_end_byte: old.len() - kept,
        new_end_byte: new.len() - kept,
        start_position: point(&old[..start]),
        old_end_position: point(&old[..old.len() - kept]),
        new_end_position: point(&new[..new.len() - kept]),
    }
}
