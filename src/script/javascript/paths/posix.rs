//! The rules that only `path.posix` has.

use super::Style::Posix;
use crate::os::forward_slashes;

pub fn normalize(path: &str) -> String {
    Posix.normalize_below_root(path, path.starts_with('/'))
}

pub fn resolve(cwd: &str, paths: &[&str]) -> String {
    // On Windows, the current folder counts without its drive.
    let cwd = forward_slashes(cwd);
    let mut whole = cwd[cwd.find('/').unwrap_or(cwd.len())..].to_owned();
    for path in paths {
        if path.starts_with('/') {
            whole.clear();
        }
        whole.extend(["/", path]);
    }
    format!("/{}", Posix.names(&whole, true).join("/"))
}

/// Whether `path` is two slashes and one name.
pub fn is_below_double_slash(path: &str) -> bool {
    path.trim_end_matches('/').rfind('/') == Some(1)
}
