//! `--only`: which of the planned paths are wanted.

use std::path::{Path, PathBuf};

use super::paths;
use crate::error::{Kind, Result};
use crate::glob::{self, Dialect, Glob};
use crate::os::{self, Slashed};

/// As in `.gitignore`, a glob without `/` matches a name at any depth, and naming a folder
/// selects every file in it. Other globs start at the current folder or at the destination.
#[derive(Default)]
pub struct Only {
    /// Each with whether it is absolute.
    globs: Vec<(Glob, bool)>,
    starts: Vec<PathBuf>,
}

impl Only {
    pub fn new(texts: &[String], cwd: &Path, dest: &Path) -> Result<Self> {
        let mut globs = Vec::new();
        for text in texts.iter().map(|text| os::forward_slashes(text)) {
            let leads_around =
                text.split('/').any(|name| name == "..") || text.trim_end_matches('/') == ".";
            let is_absolute = leads_around || Path::new(&*text).is_absolute();
            let text = match is_absolute {
                true => {
                    let whole = os::normalize(&cwd.join(&*text));
                    let known = cwd.ancestors().find(|it| whole.starts_with(it));
                    let known = known.map(|it| it.slashed()).unwrap_or_default();
                    glob::escape(&known) + &whole.slashed()[known.len()..]
                }
                false => glob::anchored(&text),
            };
            for reading in glob::readings(&text) {
                let glob = Glob::new(&reading, Dialect::Pat);
                let glob = glob.map_err(|error| error.context("--only").with_kind(Kind::Usage))?;
                globs.push((glob, is_absolute));
            }
        }
        let starts = vec![cwd.to_owned(), dest.to_owned()];
        Ok(Self { globs, starts })
    }

    pub fn is_everything(&self) -> bool {
        self.globs.is_empty()
    }

    pub fn wants(&self, path: &Path) -> bool {
        self.is_everything()
            || self
                .globs
                .iter()
                .any(|(glob, is_absolute)| match is_absolute {
                    true => glob.covers(path),
                    false => {
                        (self.starts.iter()).any(|start| glob.covers(&paths::relative(path, start)))
                    }
                })
    }
}
