//! Deep merge into a JSON, TOML or YAML file that keeps its comments, order and layout.
//!
//! The file is read as data, and values are merged into that data. Only then is the difference
//! spliced into the text. The result is always read again and compared with the data, so a layout
//! that a splice misjudged is an error and never a damaged file.

mod brackets;
mod change;
mod combine;
mod data;
mod detect;
mod items;
mod json;
#[cfg(test)]
mod properties;
mod removal;
#[cfg(test)]
mod tests;
mod three_way;
mod toml;
mod yaml;

use std::path::{Path, PathBuf};

use super::splice::{self, Splice};
use crate::error::{Error, Result};
use crate::os::Slashed;
use crate::resources::limits;
use crate::text::document::Syntax;
use crate::text::lookalike;
use change::{Change, cannot_place};
pub use combine::Existing;
use combine::{Combiner, Progress};
use data::Content;
pub use data::Data;
use items::ItemCounts;
use removal::Removal;
pub use three_way::{merge_keys, overlaps};

/// A file that values are merged into. Its text is written once for any number of them.
pub struct Merge {
    file: PathBuf,
    syntax: Syntax,
    /// Ends with a line ending, because the splices work on whole lines.
    text: String,
    lacks_final_newline: bool,
    has_lone_carriage_returns: bool,
    /// The data as `text` has it, kept from the first merge until the text catches up.
    written: Option<Data>,
    content: Content,
    counts: ItemCounts,
}

impl Merge {
    pub fn open(text: &str, file: &Path) -> Result<Self> {
        Self::parse(text, file).map_err(|error| in_file(error, file))
    }

    fn parse(text: &str, file: &Path) -> Result<Self> {
        if text.len() > limits::MERGE_BYTES {
            return Err(Error::failed(format!(
                "the file is larger than the limit of {} MiB for `merge`",
                limits::MERGE_BYTES >> 20
            ))
            .hint("use `inject` or `edit`, which take larger files"));
        }
        let has_lone_carriage_returns = text.contains('\r') && !text.contains('\n');
        let mut text = match has_lone_carriage_returns {
            true => text.replace('\r', "\n"),
            false => text.to_owned(),
        };
        let lacks_final_newline = !text.is_empty() && !text.ends_with('\n');
        if lacks_final_newline {
            text.push_str(crate::text::line_ending(&text));
        }
        let syntax = detect::syntax_of(file, &text)?;
        Ok(Self {
            content: read(syntax, &text, file).map_err(|error| lookalike::explain(error, &text))?,
            file: file.to_owned(),
            syntax,
            text,
            lacks_final_newline,
            has_lone_carriage_returns,
            written: None,
            counts: ItemCounts::default(),
        })
    }

    /// Tables merge key by key, lists gain the items they lack, and single values are replaced.
    pub fn add(&mut self, value: Data, existing: Existing) -> Result<()> {
        let result = self.combine(value, existing);
        result.map_err(|error| in_file(error, &self.file))
    }

    fn combine(&mut self, mut value: Data, existing: Existing) -> Result<()> {
        value.adapt_to(self.syntax)?;
        loop {
            let Content { root, anchors } = &mut self.content;
            self.written.get_or_insert_with(|| root.clone());
            match Combiner::new(existing, anchors, &mut self.counts).merge(root, &value)? {
                Progress::Done => return Ok(()),
                Progress::ChangedAnchor => self.write_changes()?,
                Progress::NeedsOwnCopy { table, key, copy } => {
                    self.write_changes()?;
                    self.copy_inherited(&table, key, copy)?;
                }
            }
        }
    }

    pub fn data(&self) -> &Data {
        &self.content.root
    }

    /// Makes a value to merge fit the file's syntax, so that it can be compared with [`Self::data`].
    pub fn adapt(&self, mut value: Data) -> Result<Data> {
        value.adapt_to(self.syntax).map(|()| value)
    }

    /// The file's text, changed as little as is needed for it to hold `wanted`.
    pub fn rewrite(mut self, wanted: &Data) -> Result<String> {
        while let Some(removal) = Removal::first(&self.content.root, wanted) {
            let splices = match self.syntax {
                Syntax::Json => json::remove(&self.text, &self.file, &removal),
                Syntax::Toml => toml::remove(&self.text, &self.file, &removal),
                Syntax::Yaml => yaml::remove(&self.text, &self.file, &removal),
            };
            removal.apply(&mut self.content.root);
            self.apply_checked(
                splices.ok_or_else(|| cannot_place(&removal.path))?,
                &removal.path,
            )?;
        }
        self.written = Some(std::mem::replace(&mut self.content.root, wanted.clone()));
        self.finish()
    }

    /// The file's text with all that was merged into it.
    pub fn finish(mut self) -> Result<String> {
        let last_line = splice::line_start(&self.text, self.text.len().saturating_sub(1));
        let last_line = self.text[last_line.saturating_sub(1)..].to_owned();
        let result = self.write_changes();
        result.map_err(|error| in_file(error, &self.file))?;
        let mut text = self.text;
        // Many programs count the line ending of a last `|` text as part of its value.
        let needs_final_newline = |text: &str| {
            self.syntax == Syntax::Yaml
                && !text.ends_with(&last_line)
                && yaml::ends_with_block_scalar(text, &self.file)
        };
        if self.lacks_final_newline && !needs_final_newline(&text) {
            text.truncate(text.len() - crate::text::line_ending(&text).len());
        }
        Ok(match self.has_lone_carriage_returns {
            true => text.replace('\n', "\r"),
            false => text,
        })
    }

    /// Brings the text up to date with the data.
    fn write_changes(&mut self) -> Result<()> {
        let Some(written) = self.written.take() else {
            return Ok(());
        };
        let Some(change) = Change::between(&written, &self.content.root) else {
            return Ok(());
        };
        drop(written);
        let splices = match self.syntax {
            Syntax::Json => json::splices(&self.text, &self.file, &change),
            Syntax::Toml => toml::splices(&self.text, &self.file, &change),
            Syntax::Yaml => yaml::splices(&self.text, &self.file, &change),
        }?;
        let path = change.common_path();
        self.apply_checked(splices, &path)
    }

    /// Gives a table its own copy of what it inherits under `key`, so that the copy can change.
    fn copy_inherited(&mut self, table: &[String], key: String, copy: Data) -> Result<()> {
        let path = [table, std::slice::from_ref(&key)].concat();
        let splice = yaml::copy_inherited(&self.text, &self.file, table, &key);
        let (Some(splice), Some(table)) = (splice, self.content.root.table_at(table)) else {
            return Err(cannot_place(&path));
        };
        table.insert(key, copy);
        self.apply_checked(splice, &path)
    }

    /// Applies splices, provided that the text then reads as the data.
    fn apply_checked(&mut self, splices: Vec<Splice>, path: &[String]) -> Result<()> {
        let text = splice::apply(&self.text, splices);
        match read(self.syntax, &text, &self.file) {
            Ok(content) if content.root == self.content.root => {
                self.text = text;
                self.content = content;
                self.counts = ItemCounts::default();
                Ok(())
            }
            _ => Err(cannot_place(path)),
        }
    }
}

fn in_file(error: Error, file: &Path) -> Error {
    match error.place {
        Some(_) => error,
        None => error.context(format!("in {}", file.slashed())),
    }
}

fn read(syntax: Syntax, text: &str, file: &Path) -> Result<Content> {
    match syntax {
        Syntax::Json => json::read(text, file).map(Content::from),
        Syntax::Toml => toml::read(text, file).map(Content::from),
        Syntax::Yaml => yaml::read(text, file),
    }
}
