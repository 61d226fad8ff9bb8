//! Refuses the names in a remote that Windows or macOS would not store as they are.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::os::{self, Slashed};

/// The paths so far, by [`os::folded`]. It stays empty on other systems.
#[derive(Default)]
pub struct Names(HashMap<String, PathBuf>);

impl Names {
    /// `path` is about to be made below `root`.
    pub fn admit(&mut self, root: &Path, path: &Path) -> Result<()> {
        if !cfg!(any(windows, target_os = "macos")) {
            return Ok(());
        }
        for path in path.ancestors() {
            let name = path.file_name().unwrap_or_default();
            let problem = match self.0.insert(os::folded(path), path.into()) {
                Some(known) if known == path => break,
                Some(other) if os::is_one_file(&root.join(&other), &root.join(path)) => {
                    Some(format!("this system takes it for `{}`", other.slashed()))
                }
                _ if os::is_in_git(name.as_ref()) => {
                    Some("some systems take it for `.git`".to_owned())
                }
                _ => os::name_problem(name),
            };
            if let Some(problem) = problem {
                return Err(refusal(&path.slashed(), &problem));
            }
        }
        Ok(())
    }
}

/// For a name as git or tar holds it. Once it is a path, a backslash has split it in two.
pub fn refuse_backslash(name: &[u8]) -> Result<()> {
    if cfg!(windows) && name.contains(&b'\\') {
        let problem = "Windows allows no backslash in a name";
        return Err(refusal(&String::from_utf8_lossy(name), problem));
    }
    Ok(())
}

fn refusal(path: &str, problem: &str) -> Error {
    Error::failed(format!("cannot unpack `{path}`: {problem}")).hint("rename it in the remote")
}
