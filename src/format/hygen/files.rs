//! Which files of an action are its templates, and in what order.

use std::path::Path;

use crate::error::{Place, Result};
use crate::glob::IgnoreRules;
use crate::plan::View;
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
    let (mut rules, mut files) = (IgnoreRules::default(), Vec::new());
    let mut pending = vec![(root.to_owned(), String::new())];
    while let Some((folder, prefix)) = pending.pop() {
        let children = view.children(&folder)?;
        for name in ignore_files {
            if children.iter().any(|(child, _)| child == name.as_str()) {
                let file = folder.join(name);
                let text = read(view, &file)?;
                for (number, line) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
                    let added = rules.add(&folder, &as_git_rules(line.trim()), true);
                    added.map_err(|error| error.at(Place::line(&file, &text, number, 1)))?;
                }
            }
        }
        for (name, is_folder) in children {
            let (path, inner) = (folder.join(&name), format!("{prefix}{}", name.display()));
            match is_folder {
                _ if rules.ignores(&path, is_folder) => {}
                true => pending.push((path, inner + "/")),
                false => files.push(inner),
            }
        }
    }
    files.sort_by_cached_key(|path| sort_key(path));
    Ok(files)
}

/// In hygen, `!a/b` opens the folder `a` again.
fn as_git_rules(line: &str) -> Vec<String> {
    let slashes = line.match_indices('/');
    let slashes = slashes.filter(|(at, _)| *at > 1 && line.starts_with('!'));
    let folders = slashes.map(|(at, _)| format!("!/{}/", line[1..at].trim_start_matches('/')));
    folders.chain([line.to_owned()]).collect()
}

/// The text of a file. As in hygen, a UTF-8 byte-order mark is part of it.
pub fn read(view: &View, file: &Path) -> Result<String> {
    let bytes = view.peek(file)?;
    limits::check_text_size(bytes.len() as u64).map_err(|error| error.at(Place::file(file)))?;
    String::from_utf8(bytes).or_else(|error| text::decode_certain(error.into_bytes(), file))
}
