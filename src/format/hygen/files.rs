//! Which files of an action are its templates, and in what order.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::error::{Error, Place, Result};
use crate::plan::{FileKind, View};
use crate::resources::limits;
use crate::script::sort_key;
use crate::text;

/// The scripts that ask an action's questions. The first that exists is used.
pub const HOOKS: [&str; 5] = [
    "index.js",
    "index.ts",
    "prompt.cjs",
    "prompt.js",
    "prompt.ts",
];

const IGNORE_FILE: &str = ".hygenignore";

const CLUTTER: [&str; 6] = [
    IGNORE_FILE,
    ".DS_Store",
    ".Spotlight-V100",
    ".Trashes",
    "ehthumbs.db",
    "Thumbs.db",
];

/// hygen goes by how a path ends, so `my-index.js` is no template either.
pub fn is_named_as_script(path: &str) -> bool {
    let mut names = HOOKS.iter().filter(|name| **name != "prompt.cjs");
    names.any(|name| path.ends_with(name))
}

/// The files in `action` that no `.hygenignore` excludes, by their paths within it.
pub fn of_action(view: &View, action: &Path) -> Result<Vec<String>> {
    let mut files = not_ignored(view, action, &[IGNORE_FILE.to_owned()])?;
    files.retain(|path| !CLUTTER.iter().any(|name| path.ends_with(name)));
    Ok(files)
}

/// The files under `root`, but for those that a file named among `ignore_files` excludes.
pub fn not_ignored(view: &View, root: &Path, ignore_files: &[String]) -> Result<Vec<String>> {
    let mut walk = Walk {
        view,
        ignore_files,
        rules: Vec::new(),
        files: Vec::new(),
    };
    walk.enter(root, "")?;
    walk.files.sort_by_cached_key(|path| sort_key(path));
    Ok(walk.files)
}

struct Walk<'a> {
    view: &'a View,
    ignore_files: &'a [String],
    /// Those of the folders entered, outermost first.
    rules: Vec<Gitignore>,
    files: Vec<String>,
}

impl Walk<'_> {
    fn enter(&mut self, folder: &Path, prefix: &str) -> Result<()> {
        let entries = self.view.read_dir(folder)?;
        let inherited = self.rules.len();
        for name in self.ignore_files {
            if entries.iter().any(|(entry, _)| entry == name.as_str()) {
                self.rules
                    .push(rules(self.view, folder, folder.join(name))?);
            }
        }
        for (name, kind) in entries {
            let (path, is_folder) = (folder.join(&name), kind == FileKind::Folder);
            let mut verdicts = self
                .rules
                .iter()
                .rev()
                .map(|it| it.matched(&path, is_folder));
            let verdict = verdicts.find(|verdict| !verdict.is_none());
            if verdict.is_some_and(|verdict| verdict.is_ignore()) {
                continue;
            }
            let inner = format!("{prefix}{}", name.to_string_lossy());
            match is_folder {
                true => self.enter(&path, &(inner + "/"))?,
                false => self.files.push(inner),
            }
        }
        self.rules.truncate(inherited);
        Ok(())
    }
}

/// As git reads them, except that case does not count and `!a/b` opens the folder `a` again.
fn rules(view: &View, folder: &Path, file: PathBuf) -> Result<Gitignore> {
    let text = read(view, &file)?;
    let invalid = |error: ignore::Error| Error::failed(format!("invalid rule: {error}"));
    let mut rules = GitignoreBuilder::new(folder);
    rules.case_insensitive(true).map_err(invalid)?;
    for (number, line) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
        let line = line.trim();
        let slashes = line
            .match_indices('/')
            .filter(|(at, _)| *at > 1 && line.starts_with('!'));
        let folders = slashes.map(|(at, _)| format!("!/{}/", line[1..at].trim_start_matches('/')));
        for rule in folders.chain([line.to_owned()]) {
            let added = rules.add_line(None, &rule);
            added.map_err(|error| invalid(error).at(Place::line(&file, &text, number, 1)))?;
        }
    }
    rules
        .build()
        .map_err(|error| invalid(error).at(Place::file(file)))
}

/// The text of a file. As in hygen, a UTF-8 byte-order mark is part of it.
pub fn read(view: &View, file: &Path) -> Result<String> {
    let bytes = view.peek(file)?;
    limits::check_text_size(bytes.len() as u64).map_err(|error| error.at(Place::file(file)))?;
    String::from_utf8(bytes).or_else(|error| text::decode_certain(error.into_bytes(), file))
}
