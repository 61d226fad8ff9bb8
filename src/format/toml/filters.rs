//! A `render` step's `exclude` and `raw` globs.

use std::path::Path;

use super::manifest::Text;
use super::manifest::step::Render;
use super::names::without_suffix;
use super::templates::Templates;
use crate::error::{Error, Result};
use crate::format::tree::{Item, Listing};
use crate::glob::{self, Dialect, Glob};
use crate::os::Slashed;

pub struct Filters {
    exclude: Vec<Glob>,
    raw: Vec<Glob>,
    /// One for each glob that matches nothing.
    pub warnings: Vec<Error>,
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
        let mut matchers = |key: &str, texts: &[Text]| -> Result<Vec<Glob>> {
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
        let is_excluded = |path| self.exclude.iter().any(|glob| covers(glob, path));
        let entries = listing.entries.iter();
        entries
            .filter(|entry| !is_excluded(&entry.relative))
            .map(|entry| Item {
                entry,
                is_raw: self.is_raw(&entry.relative),
            })
            .collect()
    }

    /// `path` starts at the folder that is rendered.
    pub fn is_raw(&self, path: &Path) -> bool {
        self.raw.iter().any(|glob| covers(glob, path))
    }
}

/// The first reading of `glob` that matches something, be it a file that is left out anyway.
fn first_that_matches(glob: &str, listing: &Listing) -> Result<Option<Glob>> {
    for reading in glob::readings(&glob::anchored(glob)) {
        let matcher = Glob::new(&reading, Dialect::Pat)?;
        let listed = listing.entries.iter().map(|entry| &entry.relative);
        if (listed.chain(&listing.left_out)).any(|path| covers(&matcher, path)) {
            return Ok(Some(matcher));
        }
    }
    Ok(None)
}

/// Whether the glob matches the path, with or without its `.hbs`, or a folder that it lies in.
fn covers(glob: &Glob, path: &Path) -> bool {
    glob.covers(path) || glob.matches(without_suffix(&path.slashed()))
}
