//! How a path is shown to the user.

use std::path::Path;

use crate::os::Slashed;
pub use crate::os::{normalize, relative};

/// `path` as a user in `cwd` would write it: relative, unless the two share only the root.
pub fn shown(path: &Path, cwd: &Path) -> String {
    // A report shows thousands of paths, nearly all of them inside `cwd`.
    if let Ok(inner) = path.strip_prefix(cwd)
        && let Some(text) = inner.to_str().filter(|text| is_plain(text))
    {
        return text.to_owned();
    }
    // On Windows the root is two parts: a drive and a slash.
    let top = if cfg!(windows) { 3 } else { 2 };
    let shares_a_folder = path.components().take(top).eq(cwd.components().take(top));
    if shares_a_folder || cwd.parent().is_none() {
        relative(path, cwd).slashed().into_owned()
    } else {
        path.slashed().into_owned()
    }
}

/// Whether a relative path is just names, with one forward slash between them.
fn is_plain(path: &str) -> bool {
    let is_name = |part| !matches!(part, "" | "." | "..");
    !path.contains('\\') && path.split('/').all(is_name)
}
