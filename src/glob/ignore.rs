//! Rules in the syntax of `.gitignore`, which each hold from one folder down.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::text::escape_only;
use crate::error::{Error, Result};

#[derive(Default)]
pub struct IgnoreRules {
    /// By their folder. A later list wins.
    lists: HashMap<PathBuf, Vec<Gitignore>>,
    /// The folders in which no rule from further up counts.
    fresh_starts: HashSet<PathBuf>,
}

impl IgnoreRules {
    /// The rules of a project that come before its `.gitignore` files. `read` gives a file's bytes.
    pub fn of_git(
        top: &Path,
        with_users_own: bool,
        read: impl Fn(&Path) -> Option<Vec<u8>>,
    ) -> Self {
        let mut rules = Self::default();
        if with_users_own {
            let (list, _) = GitignoreBuilder::new("").build_global();
            rules.lists.insert(top.to_owned(), vec![list]);
        }
        rules.add_git_file(top, read(&top.join(".git/info/exclude")));
        rules
    }

    /// As git reads it, for which braces are not special.
    pub fn add_git_file(&mut self, folder: &Path, bytes: Option<Vec<u8>>) {
        if let Some(bytes) = bytes {
            let text = String::from_utf8_lossy(&bytes);
            self.add_file(folder, &escape_only(&text, &['{', '}']));
        }
    }

    /// A line that is no rule matches nothing, as in git.
    pub fn add_file(&mut self, folder: &Path, text: &str) {
        let mut builder = GitignoreBuilder::new("");
        for line in text.trim_start_matches('\u{feff}').lines() {
            let _ = builder.add_line(None, line);
        }
        let lists = self.lists.entry(folder.to_owned()).or_default();
        lists.extend(builder.build().ok());
    }

    /// Fails if one of them is no rule.
    pub fn add(&mut self, folder: &Path, rules: &[String], ignores_case: bool) -> Result<()> {
        let invalid = |error: ignore::Error| Error::failed(format!("invalid rule: {error}"));
        let mut builder = GitignoreBuilder::new("");
        builder.case_insensitive(ignores_case).map_err(invalid)?;
        for rule in rules {
            builder.add_line(None, rule).map_err(invalid)?;
        }
        let list = builder.build().map_err(invalid)?;
        self.lists.entry(folder.to_owned()).or_default().push(list);
        Ok(())
    }

    /// Drops the rules that hold in `folder` so far.
    pub fn start_afresh(&mut self, folder: &Path) {
        self.lists.remove(folder);
        self.fresh_starts.insert(folder.to_owned());
    }

    /// Whether a rule ignores `path` itself, whatever they say of the folders above it.
    pub fn ignores(&self, path: &Path, is_folder: bool) -> bool {
        self.verdict(path, is_folder) == Some(true)
    }

    /// What the nearest rule that matches `path` says: false if it starts with `!`.
    pub fn verdict(&self, path: &Path, is_folder: bool) -> Option<bool> {
        for folder in path.ancestors().skip(1) {
            for list in self.lists.get(folder).into_iter().flatten().rev() {
                let found = list.matched(path.strip_prefix(folder).ok()?, is_folder);
                if !found.is_none() {
                    return Some(found.is_ignore());
                }
            }
            if self.fresh_starts.contains(folder) {
                break;
            }
        }
        None
    }
}
