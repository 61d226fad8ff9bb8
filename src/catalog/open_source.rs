//! One source, opened: it finds a pattern by name, or lists them all.

use std::cell::OnceCell;
use std::path::Path;
use std::sync::Arc;

use super::walk;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::format::{Collection, Format, Listed, Pattern, PatternSource};

pub struct OpenSource {
    source: Arc<PatternSource>,
    content: Content,
}

enum Content {
    /// Folders that a marker file makes patterns. A repository's top folder can be one too.
    Folders { includes_top: bool },
    Collection {
        format: &'static dyn Format,
        collection: &'static dyn Collection,
        listed: OnceCell<Result<Vec<Listed>>>,
    },
    /// The source as a whole is one pattern.
    Whole(&'static dyn Format),
}

/// A pattern, and how many of the words on the command line name it.
pub type Named = (Pattern, usize);

/// A pattern, and its description if listing has already read it.
pub type Described = (Pattern, Option<String>);

impl OpenSource {
    pub fn folders(source: PatternSource, includes_top: bool) -> Self {
        Self::new(source, Content::Folders { includes_top })
    }

    pub fn collection(
        source: PatternSource,
        format: &'static dyn Format,
        collection: &'static dyn Collection,
    ) -> Self {
        let listed = OnceCell::new();
        Self::new(
            source,
            Content::Collection {
                format,
                collection,
                listed,
            },
        )
    }

    pub fn whole(source: PatternSource, format: &'static dyn Format) -> Self {
        Self::new(source, Content::Whole(format))
    }

    fn new(source: PatternSource, content: Content) -> Self {
        let source = Arc::new(source);
        Self { source, content }
    }

    /// The pattern called `name`. A collection may also take some of the words that follow.
    pub fn find(&self, cx: &Context, name: &str, more: &[String]) -> Result<Option<Named>> {
        Ok(match &self.content {
            Content::Folders { includes_top } if *includes_top || !name.is_empty() => {
                walk::find(&self.source, name).map(|pattern| (pattern, 1))
            }
            Content::Collection {
                format, collection, ..
            } if !name.is_empty() => collection
                .find(&self.source, name, more, &|| self.listed(cx))?
                .map(|(listed, taken)| (self.listed_pattern(*format, &listed), taken + 1)),
            Content::Whole(format) if name.is_empty() => Some((self.pattern(*format, ""), 1)),
            _ => None,
        })
    }

    pub fn list(&self, cx: &Context, problems: &mut Vec<Error>) -> Vec<Described> {
        match &self.content {
            Content::Folders { includes_top } => {
                let found = walk::all(&self.source);
                problems.extend(found.problems);
                let patterns = found.patterns.into_iter();
                let patterns = patterns.filter(|pattern| *includes_top || !pattern.name.is_empty());
                patterns.map(|pattern| (pattern, None)).collect()
            }
            Content::Collection { format, .. } => {
                let listed = self.listed(cx).unwrap_or_else(|error| {
                    problems.push(error);
                    &[]
                });
                let described = listed.iter().map(|listed| {
                    let description = Some(listed.description.clone());
                    (self.listed_pattern(*format, listed), description)
                });
                described.collect()
            }
            Content::Whole(format) => vec![(self.pattern(*format, ""), None)],
        }
    }

    pub fn holds(&self, pattern: &Pattern) -> bool {
        Arc::ptr_eq(&self.source, &pattern.source)
    }

    pub fn patterns_folder(&self) -> Option<&Path> {
        matches!(self.content, Content::Folders { .. }).then_some(&self.source.path)
    }

    /// What `name` means if it is in a collection that could not be listed.
    pub fn unlisted(&self, name: &str) -> Option<Pattern> {
        match self.content {
            Content::Collection { format, .. } => Some(self.pattern(format, name)),
            _ => None,
        }
    }

    fn listed(&self, cx: &Context) -> Result<&[Listed]> {
        let Content::Collection {
            collection, listed, ..
        } = &self.content
        else {
            return Ok(&[]);
        };
        let listed = listed.get_or_init(|| collection.list(&self.source, cx));
        listed.as_deref().map_err(Error::clone)
    }

    fn pattern(&self, format: &'static dyn Format, name: &str) -> Pattern {
        Pattern {
            name: name.to_owned(),
            format,
            path: self.source.path.clone(),
            source: self.source.clone(),
        }
    }

    fn listed_pattern(&self, format: &'static dyn Format, listed: &Listed) -> Pattern {
        Pattern {
            path: listed.path.clone(),
            ..self.pattern(format, &listed.name)
        }
    }
}
