//! From the words on a command line to one pattern.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::ops::Range;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::open_source::Named;
use super::origin::{Opener, SourceOrigin};
use super::{Catalog, builtin, walk};
use crate::console::Silent;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::format::{Finder, Pattern, PatternSource};
use crate::os;

/// The sources that a search could not look into.
#[derive(Default)]
struct Failures {
    errors: Vec<Error>,
    /// What the name means if a collection that could not be listed has it. Listing allows no
    /// command and little time, so a run may still work.
    unlisted: Option<Pattern>,
}

impl Catalog<'_> {
    /// The pattern that the first of `words` name, and how many of them do.
    pub fn choose(&mut self, words: &[String]) -> Result<Named> {
        if self.choice.is_some() {
            let first = words
                .first()
                .and_then(|name| name.split('/').next())
                .unwrap_or_default();
            let alias = match self.is_alias(first) {
                true => first.to_owned(),
                false => self.resolve(words, 0..self.chosen)?.0.source.name.clone(),
            };
            self.apply_choice(&alias)?;
        }
        self.resolve(words, 0..self.chosen)
    }

    /// Whether the first of `words` name a pattern. It says nothing of broken sources.
    pub fn has(&self, words: &[String]) -> bool {
        matches!(
            self.search(words, 0..self.chosen, &mut Failures::default()),
            Ok(Some(_))
        )
    }

    /// The pattern of a path or a URL that holds just one, which then needs no name.
    pub fn only_pattern(&self) -> Result<Option<Pattern>> {
        if !self.is_ad_hoc {
            return Ok(None);
        }
        self.require_source()?;
        let mut entries = self.list().entries;
        let whole = entries
            .iter()
            .position(|entry| entry.pattern.name.is_empty());
        Ok(whole
            .or((entries.len() == 1).then_some(0))
            .map(|at| entries.swap_remove(at).pattern))
    }

    /// The pattern that `words` are the answers for, if its format lets it go without its name. It
    /// has to be the only one here, and the first word must not look like a mistyped name.
    pub fn implied(&self, words: &[String]) -> Option<Pattern> {
        let mut own = self.list_local();
        let [entry] = own.entries.as_slice() else {
            return None;
        };
        if !own.problems.is_empty() || !entry.pattern.format.collection()?.implies_only_pattern() {
            return None;
        }
        // With `--source`, the user has said which patterns are meant.
        let doubtful = words.first().filter(|_| !self.is_ad_hoc);
        if doubtful.is_some_and(|word| self.resembles_name(word)) {
            return None;
        }
        own.entries.pop().map(|entry| entry.pattern)
    }

    fn resembles_name(&self, word: &str) -> bool {
        let listing = self.list();
        let mut names = Vec::from_iter(listing.entries.iter().flat_map(|entry| entry.names()));
        names.extend(self.commands.iter().map(|name| (*name).to_owned()));
        let is_folder = |name: &String| name.split('/').next() == Some(word);
        word.contains('/')
            || !listing.problems.is_empty()
            || names.iter().any(is_folder)
            || crate::error::closest(word, &names).is_some()
    }

    fn resolve(&self, words: &[String], among: Range<usize>) -> Result<Named> {
        let mut failures = Failures::default();
        let found = self.search(words, among, &mut failures)?;
        if let (None, Some(pattern)) = (&found, failures.unlisted) {
            return Ok((pattern, 1));
        }
        let whole = || {
            self.only_pattern()
                .ok()?
                .filter(|pattern| pattern.name.is_empty())
        };
        let found = found.or_else(|| {
            let pattern = whole()?;
            let count = usize::from(words.first() == Some(&pattern.full_name()));
            Some((pattern, count))
        });
        failures
            .errors
            .dedup_by(|one, other| one.message == other.message);
        failures
            .errors
            .iter()
            .for_each(|error| self.opener.cx.console.warn(error));
        found.ok_or_else(|| self.unknown(words))
    }

    /// `a b` means `a/b` when `a` is no pattern.
    fn search(
        &self,
        words: &[String],
        among: Range<usize>,
        failures: &mut Failures,
    ) -> Result<Option<Named>> {
        for count in 1..=words.len().min(crate::resources::limits::NESTING) {
            let name = words[..count].join("/");
            let name = os::forward_slashes(&name);
            // Completing a folder's name leaves a slash.
            let name = name.strip_suffix('/').unwrap_or(&name);
            let mut again = Failures::default();
            let failures = if count == 1 {
                &mut *failures
            } else {
                &mut again
            };
            for at in among.clone().filter(|_| !name.is_empty()) {
                if let Some((pattern, taken)) = self.find_in(at, name, &words[count..], failures)? {
                    return Ok(Some((pattern, count - 1 + taken)));
                }
            }
        }
        Ok(None)
    }

    fn find_in(
        &self,
        at: usize,
        name: &str,
        more: &[String],
        failures: &mut Failures,
    ) -> Result<Option<Named>> {
        let origin = &self.origins[at].0;
        let (first, rest) = name.split_once('/').unwrap_or((name, ""));
        let is_addressed = origin.has_alias() && origin.name() == first;
        let mut names = if is_addressed {
            vec![rest, name]
        } else {
            vec![name]
        };
        match origin {
            SourceOrigin::Builtin => names.retain(|name| builtin::has(name)),
            SourceOrigin::Remote(_) if !is_addressed && self.is_alias(first) && self.chosen > 1 => {
                names.clear()
            }
            _ => {}
        }
        let is_only_candidate = is_addressed || self.chosen == 1;
        for name in names {
            if let (SourceOrigin::Remote(remote), None) = (origin, self.origins[at].1.get())
                && let Some((pattern, opened)) = self.opener.shortcut(remote, name)
            {
                self.shortcuts.borrow_mut().push((remote.clone(), opened));
                return Ok(Some((pattern, 1)));
            }
            let sources = match self.sources(at) {
                Err(error) if !is_only_candidate => {
                    failures.errors.push(error);
                    return Ok(None);
                }
                sources => sources?,
            };
            for open in sources {
                match open.find(&self.opener.cx, name, more) {
                    Ok(None) => {}
                    Err(error) => {
                        failures.errors.push(error);
                        if failures.unlisted.is_none() && (is_only_candidate || !origin.has_alias())
                        {
                            failures.unlisted = open.unlisted(name);
                        }
                    }
                    found => return found,
                }
            }
        }
        Ok(None)
    }

    pub(super) fn is_alias(&self, word: &str) -> bool {
        (self.origins.iter()).any(|(origin, _)| origin.has_alias() && origin.name() == word)
    }

    /// The folder that would be the pattern `name` if it had a manifest.
    fn folder_named(&self, name: &str) -> Option<PathBuf> {
        let is_inside =
            (Path::new(name).components()).all(|part| matches!(part, Component::Normal(_)));
        let sources = (0..self.chosen).filter_map(|at| self.origins[at].1.get()?.as_ref().ok());
        let mut folders = sources
            .flat_map(|opened| &opened.sources)
            .filter(|_| is_inside && !name.is_empty())
            .filter_map(|open| Some(open.patterns_folder()?.join(name)));
        folders.find(|folder| folder.is_dir() && walk::format_of(folder).is_none())
    }

    fn unknown(&self, words: &[String]) -> Error {
        /// More names than this are left to `pat list`.
        const SHOWN: usize = 8;
        let name = words.first().map_or("", |name| name.trim_end_matches('/'));
        let names: Vec<String> = self
            .list()
            .entries
            .iter()
            .flat_map(|entry| entry.names())
            .collect();
        let error = Error::usage(format!(
            "there is no pattern `{}`",
            crate::remote::redact(name)
        ));
        let prefix = format!("{name}/");
        let inside = Vec::from_iter(
            names
                .iter()
                .filter(|known| known.starts_with(&prefix))
                .map(String::as_str),
        );
        let error = match inside.as_slice() {
            _ if crate::remote::is_url(name) && name.contains('/') => {
                error.hint("to use a URL once, pass it as --source")
            }
            [] => match self.folder_named(name) {
                Some(folder) => error.hint(format!(
                    "{} is there, but holds no pattern.toml or pattern.js; \
                     an empty pattern.toml makes it a pattern",
                    crate::plan::shown(&folder, &self.opener.cx.cwd)
                )),
                None => error.guess(
                    name,
                    names
                        .iter()
                        .map(String::as_str)
                        .chain(self.commands.iter().copied()),
                ),
            },
            few if few.len() <= SHOWN => {
                error.hint(format!("did you mean one of these? {}", few.join(", ")))
            }
            many => error.hint(format!("{} patterns start with `{prefix}`", many.len())),
        };
        error.hint("`pat list` shows the patterns that are here")
    }
}

impl Finder for Catalog<'_> {
    fn find(&self, name: &str) -> Result<Pattern> {
        Ok(self.resolve(&[name.to_owned()], 0..self.origins.len())?.0)
    }

    fn find_in_source(&self, source: &Arc<PatternSource>, name: &str) -> Option<Pattern> {
        walk::find(source, name)
    }

    fn detached(&self) -> Box<dyn Finder> {
        let cx = Cow::Owned(Context {
            console: &Silent,
            ..Context::clone(&self.opener.cx)
        });
        let unopened = |(origin, _): &(SourceOrigin, _)| (origin.clone(), OnceCell::new());
        Box::new(Catalog {
            opener: Opener {
                cx,
                purpose: self.opener.purpose,
                network: self.opener.network,
                trusts_all: self.opener.trusts_all,
            },
            origins: self.origins.iter().map(unopened).collect(),
            shortcuts: RefCell::default(),
            chosen: self.origins.len(),
            choice: None,
            is_ad_hoc: false,
            commands: Vec::new(),
        })
    }
}
