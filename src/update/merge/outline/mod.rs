//! One view of code and of data for the merge: entries in containers, which cover all of the text.

mod code;
mod container;
mod data;
mod json;
mod settings;
mod toml;
mod words;
mod yaml;

use std::cell::OnceCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::path::Path;

use crate::edit::{Notation, clashing_names, notation_of};
use crate::resources::limits;
use crate::syntax::{Rank, Syntax, has_grammar};
pub use container::Container;
use words::{Source, Word};

pub struct Outline<'a> {
    pub text: &'a str,
    /// The whole file.
    pub root: Entry,
    source: Source,
    words: OnceCell<Vec<Word>>,
}

/// A statement, a key with its value, an item, or a comment between those.
#[derive(Default)]
pub struct Entry {
    /// The white space before it.
    pub space: Range<usize>,
    /// Without its comma.
    pub range: Range<usize>,
    /// The comment after its comma.
    pub trail: Range<usize>,
    /// What it defines, which a container should have once.
    pub key: Option<String>,
    /// What an entry with no key is known by while the rest of it changes.
    pub label: Option<String>,
    pub role: Role,
    pub rank: Rank,
    pub containers: Vec<Container>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    /// Its place among the others matters.
    #[default]
    Step,
    /// A word of a command line, which its neighbours give its meaning.
    Argument,
    /// One of a set.
    Member,
    Comment,
}

/// How a file is read.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    file: &'a Path,
    /// Nothing for code.
    notation: Option<Notation>,
}

impl<'a> Reader<'a> {
    /// Nothing for plain text.
    pub fn of(file: &'a Path, text: &str) -> Option<Self> {
        let notation = match has_grammar(file) {
            true => None,
            false if text.len() > limits::MERGE_BYTES => return None,
            false => Some(notation_of(file, text).ok()?),
        };
        Some(Self { file, notation })
    }

    /// Nothing if the text does not parse.
    pub fn read(self, text: &str) -> Option<Outline<'_>> {
        let mut data = data::Builder::new(text);
        let (containers, source) = match self.notation {
            None => {
                let syntax = Syntax::parse(self.file, text).ok()??;
                if syntax.has_errors() {
                    return None;
                }
                (code::read(&syntax), Source::Code(syntax))
            }
            Some(notation) => {
                let entries = match notation {
                    Notation::Json => json::read(&mut data),
                    Notation::Toml => toml::read(&mut data),
                    Notation::Yaml => yaml::read(&mut data, self.file),
                    Notation::Settings(dialect) => settings::read(&mut data, self.file, dialect),
                }?;
                let top = Container::new(text, "", 0..text.len(), false, entries);
                (vec![top], Source::Data(data.values))
            }
        };
        Some(Outline {
            text,
            root: Entry::new(0..text.len(), containers),
            source,
            words: OnceCell::new(),
        })
    }
}

impl<'a> Outline<'a> {
    pub fn read(file: &Path, text: &'a str) -> Option<Self> {
        Reader::of(file, text)?.read(text)
    }

    /// A name for each import that binds it although something else does.
    pub fn clashing_names(&self, file: &Path) -> Vec<String> {
        match &self.source {
            Source::Code(syntax) => clashing_names(file, syntax),
            Source::Data(_) => Vec::new(),
        }
    }

    /// Those that start in `range`.
    pub fn words(&self, range: Range<usize>) -> &[Word] {
        let words = self.words.get_or_init(|| self.source.words(self.text));
        let index = |at| words.partition_point(|word| word.start < at);
        &words[index(range.start)..index(range.end.max(range.start))]
    }

    /// A hash of the words in `range`.
    pub fn wording(&self, range: Range<usize>) -> u64 {
        let words = self.words(range).iter();
        words.fold(0, |before, word| hash((before, word.hash)))
    }

    /// A hash of an entry's tree and comments, which its layout does not change.
    pub fn meaning(&self, entry: &Entry) -> u64 {
        let pieces = Vec::from_iter(entry.pieces().map(|piece| self.wording(piece)));
        let inner = Vec::from_iter(entry.containers.iter().map(|it| self.content(it)));
        hash((pieces, inner))
    }

    /// The same for a container.
    pub fn content(&self, container: &Container) -> u64 {
        container.entries.iter().fold(0, |before, entry| {
            hash((
                before,
                self.meaning(entry),
                self.wording(entry.trail.clone()),
            ))
        })
    }
}

impl Entry {
    fn new(range: Range<usize>, containers: Vec<Container>) -> Self {
        Self {
            range,
            containers,
            ..Self::default()
        }
    }

    /// The text before, between and after its containers.
    pub fn pieces(&self) -> impl Iterator<Item = Range<usize>> {
        let inner = || self.containers.iter().map(|it| &it.range);
        let starts = [self.range.start]
            .into_iter()
            .chain(inner().map(|it| it.end));
        let ends = inner().map(|it| it.start).chain([self.range.end]);
        starts.zip(ends).map(|(start, end)| start..end)
    }
}

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// `text` without white space and quotes.
fn bare(text: &str) -> String {
    text.replace(|it: char| it.is_whitespace() || "\"'".contains(it), "")
}
