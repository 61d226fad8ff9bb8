//! Deep merge into a file of data or settings that keeps its comments, order and layout.
//!
//! The file is read as data, and values are merged into that data. Only then is the difference
//! spliced into the text. The result is always read again and compared with the data, so a layout
//! that a splice misjudged is an error and never a damaged file.

mod align;
mod change;
mod combine;
mod data;
mod detect;
mod items;
mod json;
mod order;
#[cfg(test)]
mod properties;
mod removal;
mod rules;
mod settings;
#[cfg(test)]
mod tests;
mod three_way;
mod toml;
mod yaml;

use std::path::{Path, PathBuf};

use super::splice::{self, Splice};
use super::{brackets, comments};
use crate::data::lookalike;
use crate::error::{Error, Result};
use crate::os::Slashed;
use crate::resources::limits;
use change::{Change, cannot_place};
use combine::{Combiner, Progress};
pub use data::Data;
use data::{Content, Segment, keys};
pub use detect::{Notation, notation_of};
use items::ItemCounts;
use removal::Removal;
use rules::FileRules;
pub use rules::{Existing, MergeRules};
pub use three_way::KeyMerge;

/// A file that values are merged into. Its text is written once for any number of them.
pub struct Merge {
    file: PathBuf,
    notation: Notation,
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
        let notation = detect::notation_of(file, &text)?;
        Ok(Self {
            content: read(notation, &text, file)
                .map_err(|error| lookalike::explain(error, &text))?,
            file: file.to_owned(),
            notation,
            text,
            lacks_final_newline,
            has_lone_carriage_returns,
            written: None,
            counts: ItemCounts::default(),
        })
    }

    /// Tables merge key by key, lists gain the items they lack, and single values are replaced.
    /// Returns the warnings.
    pub fn add(&mut self, value: Data, rules: &MergeRules) -> Result<Vec<Error>> {
        let result = self.combine(value, rules);
        let placed = |error| in_file(error, &self.file);
        Ok(result.map_err(placed)?.into_iter().map(placed).collect())
    }

    fn combine(&mut self, value: Data, rules: &MergeRules) -> Result<Vec<Error>> {
        let value = self.adapt(value)?;
        loop {
            let (Content { root, anchors }, file) = (&mut self.content, &*self.file);
            self.written.get_or_insert_with(|| root.clone());
            let how = FileRules {
                rules,
                file,
                anchors,
            };
            let mut combiner = Combiner::new(how, &mut self.counts);
            match combiner.merge(root, &value)? {
                Progress::Done => return Ok(combiner.warnings),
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

    /// Makes a value to merge fit the file's notation, so that it can be compared with [`Self::data`].
    pub fn adapt(&self, mut value: Data) -> Result<Data> {
        value.adapt_to(self.notation)?;
        match (self.notation, &value) {
            (Notation::Settings(dialect), Data::Table(table)) => {
                settings::adapt(table, self.data(), dialect)
            }
            _ => Ok(value),
        }
    }

    /// Whether the file already has something that a step with this value would set.
    pub fn overlaps(&self, value: Data, rules: &MergeRules) -> Result<bool> {
        let (how, value) = (self.rules(rules), self.adapt(value)?);
        Ok(self.data().is_collection() && three_way::overlaps(how, &[], self.data(), &value))
    }

    /// The file's data once a step's `old` value has given way to its `new` one. An empty `new`
    /// takes the old one out.
    pub fn swap(&self, old: Data, new: Data, rules: &MergeRules) -> Result<KeyMerge> {
        let (how, old, new) = (self.rules(rules), self.adapt(old)?, self.adapt(new)?);
        Ok(three_way::merge_by(how, &old, self.data(), &new))
    }

    fn rules<'a>(&'a self, rules: &'a MergeRules) -> FileRules<'a> {
        FileRules {
            rules,
            file: &self.file,
            anchors: &self.content.anchors,
        }
    }

    /// The file's text, changed as little as is needed for it to hold `wanted`.
    pub fn rewrite(mut self, wanted: &Data) -> Result<String> {
        while let Some(removal) = Removal::first(&self.content.root, wanted) {
            let (text, file) = (&self.text, &self.file);
            let splices = match self.notation {
                Notation::Json => json::remove(text, file, &removal),
                Notation::Toml => toml::remove(text, file, &removal),
                Notation::Yaml => yaml::remove(text, file, &removal),
                Notation::Settings(dialect) => settings::remove(text, file, dialect, &removal),
            };
            removal.apply(&mut self.content.root);
            let path = keys(&removal.path);
            self.apply_checked(splices.ok_or_else(|| cannot_place(&path))?, &path)?;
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
            self.notation == Notation::Yaml
                && !text.ends_with(&last_line)
                && yaml::ends_with_block_scalar(text, &self.file)
        };
        if self.lacks_final_newline && text.ends_with('\n') && !needs_final_newline(&text) {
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
        let (text, file) = (&self.text, &self.file);
        let splices = match self.notation {
            Notation::Json => json::splices(text, file, &change),
            Notation::Toml => toml::splices(text, file, &change),
            Notation::Yaml => yaml::splices(text, file, &change),
            Notation::Settings(dialect) => settings::splices(text, file, dialect, &change),
        }?;
        let path = change.common_path();
        self.apply_checked(splices, &path)
    }

    /// Gives a table its own copy of what it inherits under `key`, so that the copy can change.
    fn copy_inherited(&mut self, table: &[Segment], key: String, copy: Data) -> Result<()> {
        let path = [keys(table), vec![&key]].concat();
        let splice = yaml::copy_inherited(&self.text, &self.file, table, &key);
        let (Some(splice), Some(Data::Table(own))) = (splice, self.content.root.at_mut(table))
        else {
            return Err(cannot_place(&path));
        };
        own.insert(key.clone(), copy);
        self.apply_checked(splice, &path)
    }

    /// Applies splices, provided that the text then reads as the data.
    fn apply_checked(&mut self, mut splices: Vec<Splice>, path: &[impl AsRef<str>]) -> Result<()> {
        // What goes before an entry comes first, also if the entry changes.
        splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
        let text = splice::apply(&self.text, splices);
        match read(self.notation, &text, &self.file) {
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

fn read(notation: Notation, text: &str, file: &Path) -> Result<Content> {
    match notation {
        Notation::Json => json::read(text, file).map(Content::from),
        Notation::Toml => toml::read(text, file).map(Content::from),
        Notation::Yaml => yaml::read(text, file),
        Notation::Settings(dialect) => settings::read(text, file, dialect).map(Content::from),
    }
}
