//! Where any pattern may write: inside the workspace, outside git's folders, under a valid name.

mod git_folders;

use std::io::ErrorKind;
use std::path::{Component, Path};

pub use self::git_folders::{Change, GitFolders};
use super::paths;
use crate::error::{Error, Result};
use crate::os::{self, Slashed};
pub use crate::os::{fold, is_in_git, starts_with};

const NAME_BYTES: usize = 255;

/// `asked` is the path as the pattern gave it, and `real` is where that leads.
pub fn check(
    workspace: &Path,
    git: &mut GitFolders,
    asked: &Path,
    real: &Path,
    change: Change,
) -> Result<()> {
    let refusal = |reason: String| {
        let asked = paths::normalize(asked);
        let message = if asked == real {
            format!("cannot write {}: it is {reason}", real.slashed())
        } else {
            let (asked, real) = (asked.slashed(), real.slashed());
            format!("cannot write {asked}: it leads to {real}, {reason}")
        };
        Error::failed(message)
    };
    if !real.starts_with(workspace) {
        let reason = format!("outside the workspace {}", workspace.slashed());
        return Err(refusal(reason).hint("check the answers, or choose a folder with --dest"));
    }
    let is_indirect = asked.as_os_str() != real.as_os_str();
    let reason = if is_in_git(real) || (is_indirect && is_in_git(&paths::normalize(asked))) {
        Some("part of .git")
    } else {
        git.protects(workspace, real, change)
    };
    if let Some(reason) = reason
        && !(change.removes && git.was_made_by_this_run(real))
    {
        let hint = "a pattern can change a repository by running git";
        return Err(refusal(reason.to_owned()).hint(hint));
    }
    for part in real.components() {
        let Component::Normal(name) = part else {
            continue;
        };
        let problem = if name.len() > NAME_BYTES {
            format!("a name is over the limit of {NAME_BYTES} bytes")
        } else if name.as_encoded_bytes().contains(&0) {
            "a name holds a NUL character".to_owned()
        } else if let Some(problem) = os::name_problem(name) {
            problem
        } else {
            continue;
        };
        let error = Error::failed(format!("cannot write {}: {problem}", real.slashed()));
        let error = error.hint("check the answers that the name is made from");
        return Err(error.with_io(ErrorKind::InvalidFilename));
    }
    Ok(())
}
