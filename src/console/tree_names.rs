//! Shows a remote's file as `ALIAS:path` in messages, instead of by its path in the cache.

use std::path::{MAIN_SEPARATOR_STR, Path};
use std::sync::{Mutex, PoisonError};

use crate::os::{self, Slashed};

/// The root and the alias of each tree that has been opened.
#[derive(Default)]
pub struct TreeNames(Mutex<Vec<(String, String)>>);

impl TreeNames {
    pub fn register(&self, alias: &str, root: &Path) {
        let mut trees = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // Scripts see paths with symlinks resolved. The latest alias of a tree comes first.
        for root in os::real_path(root).as_deref().into_iter().chain([root]) {
            trees.insert(0, (root.slashed().into_owned(), alias.to_owned()));
        }
    }

    /// `text` with every path into an opened tree written as `ALIAS:path`.
    pub fn with_aliases(&self, text: &str) -> String {
        let trees = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        trees.iter().fold(text.to_owned(), |text, (root, alias)| {
            let prefix = format!("{alias}:");
            // A script's own messages hold paths and file URLs as Node writes them.
            let url = format!("file:///{}/", root.trim_start_matches('/'));
            let native = format!("{root}/").replace('/', MAIN_SEPARATOR_STR);
            text.replace(&url, &prefix)
                .replace(&native, &prefix)
                .replace(&format!("{root}/"), &prefix)
                .replace(root, &format!("{alias}:."))
        })
    }
}
