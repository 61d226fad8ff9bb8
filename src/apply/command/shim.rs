//! Lets a command call pat by the name of a program that pat has replaced.

use std::ffi::OsString;
use std::path::Path;
use std::{env, fs, io, process};

use tempfile::TempDir;

use crate::context::Shim;
use crate::error::{Error, IoContext, Result};
use crate::os::environment;

type Variables = Vec<(String, String)>;

/// A shim on disk.
pub struct Installed {
    folder: TempDir,
    /// The command's `PATH` with the shim on it.
    pub path: OsString,
    variables: Variables,
}

/// Adds the shim to `path`. Unless it comes first, an installed program wins.
pub fn install(shim: &Shim, path: Option<OsString>) -> Result<Installed> {
    let folder =
        TempDir::with_prefix("pat-shim-").cannot("write to", &environment::temporary_folder())?;
    let pat = env::current_exe().cannot("find", Path::new("pat"))?;
    let mut words = vec![pat.to_string_lossy().into_owned()];
    words.extend(shim.arguments.iter().cloned());
    let file = folder.path().join(shim.name);
    let variables = write_script(&file, &words).cannot("write", &file)?;

    let path = path.or_else(|| environment::variable("PATH"));
    let mut folders = Vec::from_iter(path.iter().flat_map(env::split_paths));
    let at = if shim.comes_first { 0 } else { folders.len() };
    folders.insert(at, folder.path().to_owned());
    let path = env::join_paths(folders)
        .map_err(|error| Error::failed(format!("cannot add to PATH: {error}")))?;
    Ok(Installed {
        folder,
        path,
        variables,
    })
}

impl Installed {
    /// The shim lasts as long as the folder that is returned.
    pub fn offer_to(self, command: &mut process::Command) -> TempDir {
        command.env("PATH", self.path).envs(self.variables);
        self.folder
    }
}

#[cfg(unix)]
fn write_script(file: &Path, words: &[String]) -> io::Result<Variables> {
    use std::os::unix::fs::PermissionsExt;
    let quote = |word: &String| format!("'{}'", word.replace('\'', r"'\''"));
    let line = Vec::from_iter(words.iter().map(quote)).join(" ");
    fs::write(file, format!("#!/bin/sh\nexec {line} \"$@\"\n"))?;
    fs::set_permissions(file, fs::Permissions::from_mode(0o700))?;
    Ok(Variables::new())
}

/// cmd reads a batch file in the console's code page, so the words reach it in a variable.
#[cfg(windows)]
fn write_script(file: &Path, words: &[String]) -> io::Result<Variables> {
    let quote = |word: &String| {
        // Backslashes before the closing quote would escape it.
        let final_backslashes = &word[word.trim_end_matches('\\').len()..];
        format!("\"{word}{final_backslashes}\"")
    };
    let line = Vec::from_iter(words.iter().map(quote)).join(" ");
    // The shim of a pat further out may still be on `PATH`, and keeps its own variable.
    let variable = format!("PAT_SHIM_{}", process::id());
    fs::write(file.with_extension("cmd"), format!("@%{variable}% %*\r\n"))?;
    Ok(vec![(variable, line)])
}
