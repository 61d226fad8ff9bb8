//! What editors, file managers and tools leave among templates.

use std::ffi::OsStr;
use std::path::Path;

use crate::glob::IgnoreRules;
use crate::plan;

const NAMES: [&str; 8] = [
    ".DS_Store",
    "Thumbs.db",
    "desktop.ini",
    "__pycache__",
    ".mypy_cache",
    ".pytest_cache",
    ".ruff_cache",
    "node_modules",
];
const STARTS: [&str; 2] = ["._", ".#"];
const ENDS: [&str; 8] = ["~", "#", ".swp", ".swo", ".pyc", ".orig", ".rej", ".bak"];

/// Being ignored is not enough, as a template of `.env` often is. Nor is the name, as a file that
/// is committed is meant to be there. `top` is the folder of the pattern's source.
pub fn is_litter(path: &Path, is_folder: bool, top: &Path) -> bool {
    let name = path.file_name().and_then(OsStr::to_str).unwrap_or_default();
    let has_such_a_name = NAMES.contains(&name)
        || STARTS.iter().any(|start| name.starts_with(start))
        || ENDS.iter().any(|end| name.ends_with(end));
    has_such_a_name && is_ignored(path, is_folder, top)
}

/// By the rules of its repository and the user's own. Outside one, those from `top` down count.
fn is_ignored(path: &Path, is_folder: bool, top: &Path) -> bool {
    let read = |file: &Path| file.is_file().then(|| std::fs::read(file).ok()).flatten();
    let top = plan::work_tree(path).unwrap_or(top);
    let mut rules = IgnoreRules::of_git(top, true, read);
    let folders = path
        .ancestors()
        .skip(1)
        .take_while(|it| it.starts_with(top));
    for folder in folders.clone() {
        rules.add_git_file(folder, read(&folder.join(".gitignore")));
    }
    rules.ignores(path, is_folder) || folders.into_iter().any(|it| rules.ignores(it, true))
}
