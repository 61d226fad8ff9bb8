//! Every pattern of every source, merged by precedence.

use std::collections::HashMap;

use super::Catalog;
use super::origin::LOCAL;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::format::Pattern;

pub struct Listing {
    /// In precedence order. A pattern that no name reaches is left out.
    pub entries: Vec<ListedPattern>,
    /// The sources that could not be read.
    pub problems: Vec<Error>,
}

pub struct ListedPattern {
    pub pattern: Pattern,
    /// The name that it is listed under.
    pub name: String,
    /// Whether it has an alias, and answers without it too.
    pub answers_bare: bool,
    /// The sources whose pattern of the same name it hides.
    pub shadows: Vec<String>,
    description: Option<String>,
}

impl ListedPattern {
    /// Every name that runs it.
    pub fn names(&self) -> impl Iterator<Item = String> + use<> {
        let bare = self.answers_bare.then(|| self.pattern.name.clone());
        bare.into_iter().chain([self.name.clone()])
    }

    /// Reads the pattern, and so fails if it is broken.
    pub fn description(&self, cx: &Context) -> Result<String> {
        match &self.description {
            Some(known) => Ok(known.clone()),
            None => self.pattern.format.description(&self.pattern, cx),
        }
    }
}

impl Catalog<'_> {
    pub fn list(&self) -> Listing {
        self.list_of(0..self.chosen)
    }

    /// The local and the global patterns.
    pub fn list_own(&self) -> Listing {
        self.list_of((0..self.chosen).filter(|at| !self.origins[*at].0.has_alias()))
    }

    /// The patterns of the project, or of the path that `--source` names.
    pub(super) fn list_local(&self) -> Listing {
        self.list_of((0..self.chosen).filter(|at| self.origins[*at].0.name() == LOCAL))
    }

    fn list_of(&self, origins: impl Iterator<Item = usize>) -> Listing {
        let mut listing = Listing {
            entries: Vec::new(),
            problems: Vec::new(),
        };
        let mut winners: HashMap<String, usize> = HashMap::new();
        for at in origins {
            let sources = self.sources(at).unwrap_or_else(|error| {
                listing.problems.push(error);
                &[]
            });
            for open in sources {
                for (pattern, description) in open.list(&self.opener.cx, &mut listing.problems) {
                    let (name, source) = (pattern.full_name(), &pattern.source);
                    let entries = &mut listing.entries;
                    let mut claim = |name: &str| match winners.get(name) {
                        Some(&winner) => {
                            entries[winner].shadows.push(source.name.clone());
                            false
                        }
                        None => winners.insert(name.to_owned(), entries.len()).is_none(),
                    };
                    if !claim(&name) {
                        continue;
                    }
                    let first = pattern.name.split('/').next().unwrap_or_default();
                    let is_anothers = first != source.name
                        && self.is_alias(first)
                        && source.name != super::builtin::NAME;
                    let answers_bare = source.prefixed
                        && !first.is_empty()
                        && !is_anothers
                        && claim(&pattern.name);
                    let shadows = Vec::new();
                    entries.push(ListedPattern {
                        pattern,
                        name,
                        answers_bare,
                        shadows,
                        description,
                    });
                }
            }
        }
        listing
    }
}
