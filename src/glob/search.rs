//! Finds the paths that a glob matches, and reads only the folders that could hold some.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::{Dialect, Glob, invalid};
use crate::error::Result;

pub struct Search {
    /// The path that all matches start with.
    pub root: PathBuf,
    /// What follows `root`, unless the glob is a plain path.
    rest: Option<Glob>,
    /// What the first folders of a match must be called, level by level.
    levels: Vec<Glob>,
    /// How many folders can lie between `root` and a match.
    depth: usize,
    only_folders: bool,
}

impl Search {
    pub fn new(base: &Path, glob: &str, dialect: Dialect) -> Result<Self> {
        let (mut start, mut rest) = (String::new(), glob);
        for part in glob.split_inclusive('/') {
            let Some(name) = dialect.plain_path(part) else {
                break;
            };
            start.push_str(&name);
            rest = &rest[part.len()..];
        }
        let parts = Vec::from_iter(rest.split('/').filter(|part| !matches!(*part, "" | ".")));
        if parts.contains(&"..") {
            return Err(invalid(glob, "`..` cannot follow a wildcard"));
        }
        let rest = parts.join("/");
        let folders = &parts[..parts.len().saturating_sub(1)];
        // The list ends where a part could span several levels.
        let is_one_level =
            |part: &&&str| !part.contains("**") && !part.contains(['{', '[', '(', '\\']);
        let levels = folders.iter().take_while(is_one_level);
        Ok(Self {
            root: base.join(start),
            rest: (!rest.is_empty())
                .then(|| Glob::new(&rest, dialect))
                .transpose()?,
            levels: levels
                .map_while(|part| Glob::new(part, dialect).ok())
                .collect(),
            depth: if rest.contains("**") {
                usize::MAX
            } else {
                folders.len()
            },
            only_folders: glob.ends_with('/'),
        })
    }

    pub fn is_plain_path(&self) -> bool {
        self.rest.is_none()
    }

    pub fn matches(&self, path: &Path) -> bool {
        path.strip_prefix(&self.root)
            .is_ok_and(|inner| match &self.rest {
                Some(glob) => glob.matches(inner),
                None => inner.as_os_str().is_empty(),
            })
    }

    /// The matches, sorted, and none in `.git`. A plain path is given even if it does not exist.
    /// `list` gives the names in a folder, each with whether it is to be taken for a folder.
    pub fn run(
        &self,
        mut list: impl FnMut(&Path) -> Result<Vec<(OsString, bool)>>,
    ) -> Result<Vec<PathBuf>> {
        if self.is_plain_path() {
            return Ok(vec![self.root.clone()]);
        }
        let (mut found, mut pending) = (Vec::new(), vec![(self.root.clone(), 0)]);
        while let Some((folder, level)) = pending.pop() {
            for (name, is_folder) in list(&folder)?.into_iter().filter(|it| it.0 != ".git") {
                let path = folder.join(&name);
                if (is_folder || !self.only_folders) && self.matches(&path) {
                    found.push(path.clone());
                }
                let is_wanted = || self.levels.get(level).is_none_or(|it| it.matches(&name));
                if is_folder && level < self.depth && is_wanted() {
                    pending.push((path, level + 1));
                }
            }
        }
        found.sort();
        Ok(found)
    }

    /// Like [`Self::run`], for the files on disk. `check` may refuse a folder before it is read.
    pub fn files(&self, check: impl Fn(&Path) -> Result<PathBuf>) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        let found = self.run(|folder| {
            let entries = std::fs::read_dir(check(folder)?)
                .into_iter()
                .flatten()
                .flatten();
            // As in Python, `**` follows no link.
            let is_folder = |entry: &std::fs::DirEntry| match self.depth {
                usize::MAX => entry.file_type().is_ok_and(|kind| kind.is_dir()),
                _ => entry.path().is_dir(),
            };
            Ok(entries.map(|it| (it.file_name(), is_folder(&it))).collect())
        })?;
        for path in found {
            if check(&path)?.is_file() {
                files.push(path);
            }
        }
        Ok(files)
    }
}
