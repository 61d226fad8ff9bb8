//! Where any pattern may write: inside the workspace, outside `.git`, under a possible name.

use std::ffi::OsStr;
use std::io::ErrorKind;
use std::path::Path;

use super::paths;
use crate::error::{Error, Result};

const NAME_BYTES: usize = 255;

/// `asked` is the path as the pattern gave it, and `real` is where that leads.
pub fn check(workspace: &Path, asked: &Path, real: &Path) -> Result<()> {
    let refusal = |reason: String| {
        let asked = paths::normalize(asked);
        let message = if asked == real {
            format!("cannot write {}: it is {reason}", real.display())
        } else {
            let (asked, real) = (asked.display(), real.display());
            format!("cannot write {asked}: it leads to {real}, {reason}")
        };
        Error::failed(message)
    };
    if !real.starts_with(workspace) {
        let reason = format!("outside the workspace {}", workspace.display());
        return Err(refusal(reason).hint("check the answers, or choose a folder with --dest"));
    }
    let detours = asked.as_os_str() != real.as_os_str();
    if is_in_git(real) || (detours && is_in_git(&paths::normalize(asked))) {
        let hint = "a pattern can change a repository by running git";
        return Err(refusal("part of .git".to_owned()).hint(hint));
    }
    for name in real {
        let problem = if name.len() > NAME_BYTES {
            format!("a name is over the limit of {NAME_BYTES} bytes")
        } else if name.as_encoded_bytes().contains(&0) {
            "a name holds a NUL character".to_owned()
        } else {
            continue;
        };
        let error = Error::failed(format!("cannot write {}: {problem}", real.display()));
        let error = error.hint("check the answers that the name is made from");
        return Err(error.with_io(ErrorKind::InvalidFilename));
    }
    Ok(())
}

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
    let is_invisible = |c| matches!(c, '\u{200c}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{206a}'..='\u{206f}' | '\u{feff}');
    let visible = name.replace(is_invisible, "");
    visible.trim_end_matches(['.', ' ']).to_owned()
}
