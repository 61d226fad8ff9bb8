//! How a `render` step turns names and text into output.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use regex::Regex;
use serde_json::Value;

use crate::engine::handlebars::{CustomHelpers, Engine, SourceText};
use crate::error::{Error, Place, Result};
use crate::format::toml::names::{in_name, join_closing_tags, without_suffix};
use crate::format::toml::pieces::{Author, Pieces};
use crate::format::tree::{self, EntryKind, Item};
use crate::plan::Exists;
use crate::resources::limits;

/// What holds for all the files of one step.
pub struct Rendering<'a> {
    pub engine: &'a Engine,
    pub variables: &'a Value,
    pub replacements: Option<Replacements>,
    pub to: PathBuf,
    /// Whether `to` is the new path of a single file, and not a folder.
    pub renames: bool,
    pub exists: Exists,
}

pub struct Renderer<'a, H> {
    pub step: &'a Rendering<'a>,
    /// Gives the pattern's JavaScript helpers. As a function, it lets threads share one without any.
    pub helpers: H,
}

/// A step's `replace`: one pass, the longest word first, so no result is replaced again.
pub struct Replacements {
    words: Regex,
    pairs: Vec<(String, String)>,
}

impl Replacements {
    pub fn new(mut pairs: Vec<(String, String)>) -> Result<Option<Self>> {
        if pairs.is_empty() {
            return Ok(None);
        }
        pairs.sort_by_key(|(word, _)| std::cmp::Reverse(word.len()));
        let words: Vec<String> = pairs.iter().map(|(word, _)| regex::escape(word)).collect();
        let words = Regex::new(&words.join("|"))
            .map_err(|_| Error::failed("`replace` has too many words"))?;
        Ok(Some(Self { words, pairs }))
    }

    fn spans_folders(&self) -> bool {
        self.pairs.iter().any(|(word, _)| word.contains('/'))
    }

    fn apply(&self, pieces: &Pieces) -> Result<String> {
        // A text that has passed the limit stops growing.
        let mut size = 0;
        let mut replacement = |found: &regex::Captures| {
            let pair = self.pairs.iter().find(|(word, _)| *word == found[0]);
            let replacement = pair.map_or("", |(_, replacement)| replacement);
            size += replacement.len() as u64;
            if size > limits::TEXT_BYTES {
                ""
            } else {
                replacement
            }
        };
        let text = pieces.join(|author, piece, text| match author {
            Author::Pattern => text.push_str(&self.words.replace_all(piece, &mut replacement)),
            Author::Answer => text.push_str(piece),
        });
        limits::check_text_size(size).map_err(|error| error.context("`replace`"))?;
        Ok(text)
    }
}

impl<'a, H: Fn() -> Option<&'a dyn CustomHelpers>> tree::Renderer for Renderer<'a, H> {
    fn path(&self, item: Item) -> Result<Option<PathBuf>> {
        let path = self.render_path(item, &item.entry.relative)?;
        Ok(path.map(|path| match self.step.renames {
            true => self.step.to.clone(),
            false => self.step.to.join(path),
        }))
    }

    fn link_target(&self, item: Item, target: &Path) -> Result<Option<PathBuf>> {
        self.render_path(item, target)
    }

    fn changes_text(&self, item: Item) -> bool {
        !item.is_raw || self.step.replacements.is_some()
    }

    fn is_named_as_template(&self, item: Item) -> bool {
        !item.is_raw
            && item
                .entry
                .relative
                .extension()
                .is_some_and(|it| it == "hbs")
    }

    fn text(&self, item: Item, text: &str) -> Result<String> {
        let file = &item.entry.path;
        self.render(SourceText { text, file }, item.is_raw)
    }

    fn exists(&self, _: &Path) -> Exists {
        self.step.exists
    }
}

impl<'a, H: Fn() -> Option<&'a dyn CustomHelpers>> Renderer<'a, H> {
    fn render_path(&self, item: Item, template: &Path) -> Result<Option<PathBuf>> {
        let file = &item.entry.path;
        let is_template = !item.is_raw && !matches!(item.entry.kind, EntryKind::EmptyFolder);
        let names = join_closing_tags(template, self.step.engine.opening());
        let spanning = self
            .step
            .replacements
            .as_ref()
            .filter(|words| words.spans_folders());
        let parts = RefCell::new(Vec::new());
        let path = tree::render_path(names, |name, is_last| {
            let text = if is_last && is_template {
                without_suffix(name)
            } else {
                name
            };
            let source = SourceText { text, file };
            let blame = |error| in_name(error, name, file);
            if spanning.is_some() {
                let part = Pieces::render(
                    self.step.engine,
                    source,
                    self.step.variables,
                    (self.helpers)(),
                );
                parts.borrow_mut().push(part.map_err(blame)?);
            }
            self.render(source, false).map_err(blame)
        })?;
        match spanning.filter(|_| path.is_some() && template.to_str().is_some()) {
            Some(words) => {
                let whole = words.apply(&Pieces::path(parts.into_inner()))?;
                let lost_a_part = whole.split('/').any(|name| name.trim().is_empty());
                Ok((!lost_a_part).then(|| whole.into()))
            }
            None => Ok(path),
        }
    }

    fn render(&self, source: SourceText, is_raw: bool) -> Result<String> {
        let helpers = (self.helpers)();
        let Some(replacements) = &self.step.replacements else {
            return self
                .step
                .engine
                .render(source, self.step.variables, helpers);
        };
        let pieces = if is_raw {
            Pieces::literal(source.text)
        } else {
            Pieces::render(self.step.engine, source, self.step.variables, helpers)?
        };
        replacements
            .apply(&pieces)
            .map_err(|error| error.at(Place::file(source.file)))
    }
}
