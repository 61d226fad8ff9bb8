//! The folder of a template that is rendered, and which of its files are Jinja.

use std::path::{Path, PathBuf};

use super::config::Config;
use crate::error::{IoContext, Result};
use crate::format::tree::{self, Listing, Skip};
use crate::plan;

/// What is excluded from a template that has neither `_exclude` nor `_subdirectory`.
const USUALLY_EXCLUDED: [&str; 7] = [
    "copier.yaml",
    "copier.yml",
    "~*",
    "*.py[co]",
    "__pycache__",
    ".DS_Store",
    ".svn",
];

pub struct Templates<'a> {
    pub config: &'a Config,
    pub root: PathBuf,
    pub listing: Listing,
    pub suffix: &'a str,
    pub preserves_links: bool,
}

impl<'a> Templates<'a> {
    pub fn list(config: &'a Config, subdirectory: &str) -> Result<Self> {
        let root = plan::normalize(&config.folder.join(subdirectory));
        tree::inside_source(&root, &config.source)
            .and_then(|root| root.metadata().cannot("read", &root))
            .map_err(|error| config.blame(error, "_subdirectory"))?;
        let preserves_links = config.get("_preserve_symlinks").map(|flag| flag.is_true());
        let preserves_links = preserves_links.transpose()? == Some(true);
        // A link that cannot be followed stays one, to be refused unless it is excluded.
        let skip = Skip {
            links: Some((&config.source, &|_, _| !preserves_links)),
            ..Skip::default()
        };
        Ok(Self {
            config,
            listing: Listing::of(&root, skip)?,
            root,
            suffix: config.suffix()?,
            preserves_links,
        })
    }

    pub fn is_template(&self, relative: &Path) -> bool {
        (relative.as_os_str().as_encoded_bytes()).ends_with(self.suffix.as_bytes())
    }

    /// The path without the suffix. Like copier, this drops the last extension whatever the suffix.
    pub fn without_suffix(&self, relative: &Path) -> PathBuf {
        match !self.suffix.is_empty() && self.is_template(relative) {
            true => relative.with_extension(""),
            false => relative.to_owned(),
        }
    }

    pub fn with_suffix(&self, relative: &Path) -> PathBuf {
        let mut path = relative.as_os_str().to_owned();
        path.push(self.suffix);
        path.into()
    }

    /// The patterns of `_exclude`, not yet rendered.
    pub fn exclusions(&self) -> Result<Vec<String>> {
        let is_usual = !self.config.entries.contains_key("_exclude")
            && matches!(self.config.string("_subdirectory", "")?, "" | "." | "./");
        match is_usual {
            true => Ok(USUALLY_EXCLUDED.map(str::to_owned).into()),
            false => self.config.strings("_exclude"),
        }
    }
}
