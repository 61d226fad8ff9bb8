//! Compares file names as the most lenient file system would.

use std::ffi::OsStr;
use std::path::Path;

use super::without_invisibles;

/// Whether any part of `path` is a spelling of `.git`, such as NTFS's short name `git~1`.
pub fn is_in_git(path: &Path) -> bool {
    path.iter().any(|name| {
        // Looked at for every part of every path, so most names must be ruled out cheaply.
        let start = name.as_encoded_bytes().first();
        matches!(start, Some(b'.' | b'g' | b'G' | 0x80..))
            && matches!(fold(name).as_str(), ".git" | "git~1")
    })
}

/// `name` without what macOS or Windows overlook when they compare names: letter case, invisible
/// characters, final dots and spaces, and the name of a stream.
pub fn fold(name: &OsStr) -> String {
    let name = name.to_string_lossy().to_uppercase().to_lowercase();
    let name = name.split(':').next().unwrap_or_default();
    let visible = without_invisibles(name);
    visible.trim_end_matches(['.', ' ']).to_owned()
}

/// Whether `path` is `folder` or lies in it, in any spelling.
pub fn starts_with(path: &Path, folder: &Path) -> bool {
    let mut names = path.iter();
    folder.iter().all(|wanted| {
        let name = names.next();
        name.is_some_and(|name| name == wanted || fold(name) == fold(wanted))
    })
}
