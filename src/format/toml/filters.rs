//! A `render` step's `exclude` and `raw` globs.

use std::path::Path;

use super::manifest::Text;
use super::manifest::step::Render;
use super::names::without_suffix;
use super::templates::Templates;
use crate::error::{Error, Result};
use crate::format::tree::{EntryKind, Item, Listing, TreeEntry};
use crate::glob::{self, Dialect, Glob};
use crate::os::Slashed;

pub struct Filters {
    exclude: Vec<Rule>,
    raw: Vec<Rule>,
    /// One for each glob that matches nothing.
    pub warnings: Vec<Error>,
}

/// One glob, as a line of `.gitignore` has it.
struct Rule {
    glob: Glob,
    /// It starts with `!`.
    is_negated: bool,
    /// It ends with `/`.
    is_for_folders: bool,
}

impl Filters {
    /// `render` gives the glob that a text renders to, or nothing if it is to be passed over.
    pub fn new(
        templates: &Templates,
        step: &Render,
        listing: &Listing,
        render: impl Fn(&Text) -> Result<Option<String>>,
    ) -> Result<Self> {
        let mut warnings = Vec::new();
        let mut matchers = |key: &str, texts: &[Text]| -> Result<Vec<Rule>> {
            let mut matchers = Vec::new();
            for text in texts {
                let place = || templates.manifest.place(&text.span);
                // A tag in the glob may be the name of a folder in the pattern.
                if templates.engine.has_tags(&text.value) {
                    let written = text.value.replace("{{", r"\{\{").replace("}}", r"\}\}");
                    if let Ok(Some(matcher)) = first_that_matches(&written, listing) {
                        matchers.push(matcher);
                        continue;
                    }
                }
                let Some(glob) = render(text)?.filter(|glob| !glob.trim().is_empty()) else {
                    continue;
                };
                match first_that_matches(&glob, listing).map_err(|error| error.at(place()))? {
                    Some(matcher) => matchers.push(matcher),
                    None => warnings.push(
                        Error::failed(format!("`{key}` has `{glob}`, which matches nothing"))
                            .at(place())
                            .hint("write the path as it is in the pattern, tags included, from the folder that is rendered"),
                    ),
                }
            }
            Ok(matchers)
        };
        Ok(Self {
            exclude: matchers("exclude", &step.exclude)?,
            raw: matchers("raw", &step.raw)?,
            warnings,
        })
    }

    /// The entries that are not excluded, and for each whether it is raw.
    pub fn select<'a>(&self, listing: &'a Listing) -> Vec<Item<'a>> {
        let entries = listing.entries.iter();
        entries
            .filter(|entry| !covers(&self.exclude, &entry.relative, is_folder(entry)))
            .map(|entry| Item {
                entry,
                is_raw: self.is_raw(&entry.relative),
            })
            .collect()
    }

    /// `path` starts at the folder that is rendered.
    pub fn is_raw(&self, path: &Path) -> bool {
        covers(&self.raw, path, false)
    }
}

/// The first reading of `glob` that matches something, be it a file that is left out anyway.
fn first_that_matches(text: &str, listing: &Listing) -> Result<Option<Rule>> {
    let text = if text.ends_with("\\ ") {
        text
    } else {
        text.trim_end()
    };
    let glob = text.strip_prefix('!').unwrap_or(text);
    for reading in glob::readings(&glob::anchored(glob)) {
        let rule = Rule {
            glob: Glob::new(&reading, Dialect::Pat)?,
            is_negated: glob != text,
            is_for_folders: glob.ends_with('/'),
        };
        let listed = listing
            .entries
            .iter()
            .map(|it| (&it.relative, is_folder(it)));
        let all = listed.chain(listing.left_out.iter().map(|path| (path, true)));
        let mut all = all.flat_map(|(path, is_folder)| levels(path, is_folder));
        if all.any(|level| rule.matches(level)) {
            return Ok(Some(rule));
        }
    }
    Ok(None)
}

impl Rule {
    /// A file matches with or without its `.hbs`.
    fn matches(&self, (path, is_folder): (&Path, bool)) -> bool {
        match is_folder {
            true => self.glob.matches(path),
            false if self.is_for_folders => false,
            false => self.glob.matches(path) || self.glob.matches(without_suffix(&path.slashed())),
        }
    }
}

/// Whether the last rule that matches `path`, or a folder that it lies in, is not negated.
fn covers(rules: &[Rule], path: &Path, is_folder: bool) -> bool {
    levels(path, is_folder).any(|level| {
        let last = rules.iter().rfind(|rule| rule.matches(level));
        last.is_some_and(|rule| !rule.is_negated)
    })
}

/// `path` and the folders that it lies in, each with whether it is a folder.
fn levels(path: &Path, is_folder: bool) -> impl Iterator<Item = (&Path, bool)> {
    glob::levels(path).map(move |level| (level, is_folder || level != path))
}

fn is_folder(entry: &TreeEntry) -> bool {
    matches!(entry.kind, EntryKind::EmptyFolder)
}
