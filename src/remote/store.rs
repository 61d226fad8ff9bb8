//! Files that pat keeps between runs: versioned, replaced whole, and changed by one pat at a time.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::context::Context;
use crate::data::document;
use crate::error::{Error, IoContext, Place, Result};
use crate::os;
use crate::text;

/// The version of every format that `remote` reads and writes.
pub const VERSION: u32 = 1;

pub fn check_version(version: u64, file: &Path) -> Result<()> {
    if version <= u64::from(VERSION) {
        return Ok(());
    }
    Err(Error::failed(format!(
        "the file has version {version}, and this pat reads only up to version {VERSION}"
    ))
    .at(Place::file(file))
    .hint("upgrade pat"))
}

/// The text of `file`, if it exists.
pub fn read_text(file: &Path) -> Result<Option<String>> {
    match text::read(file) {
        Ok(text) => Ok(Some(text)),
        Err(error) if error.io == Some(ErrorKind::NotFound) => Ok(None),
        Err(error) => Err(error),
    }
}

/// Reads a TOML file that has a `version`. `remedy` is the next step if it is broken.
pub fn read<T: DeserializeOwned + Default>(file: &Path, remedy: &str) -> Result<T> {
    read_text(file)?.map_or(Ok(T::default()), |text| parse(&text, file, remedy))
}

pub fn parse<T: DeserializeOwned>(text: &str, file: &Path, remedy: &str) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    // A newer file may have any shape, so its version is read first.
    let Versioned { version } = document::toml(text, file).map_err(|error| error.hint(remedy))?;
    check_version(version, file)?;
    document::toml(text, file).map_err(|error| error.hint(remedy))
}

/// Writes `content` as TOML under a comment and the version.
pub fn write(file: &Path, comment: &str, content: &impl serde::Serialize) -> Result<()> {
    let old = read_text(file)?.unwrap_or_default();
    replace(file, to_text(&old, comment, content)?.as_bytes(), false)
}

/// What [`write`] puts in place of the text `old`.
pub fn to_text(old: &str, comment: &str, content: &impl serde::Serialize) -> Result<String> {
    let body = toml::to_string(content).map_err(|error| Error::failed(error.to_string()))?;
    let new = format!("# {comment}\nversion = {VERSION}\n\n{body}");
    // A checkout on Windows has CRLF, and a rewrite should not show every line as changed.
    Ok(text::with_line_ending(&new, text::line_ending(old)))
}

/// Replaces `file` in one step, keeping its mode and any symlink to it. A `private` file becomes
/// readable by its owner alone.
pub fn replace(file: &Path, bytes: &[u8], private: bool) -> Result<()> {
    let target = os::real_path(file).unwrap_or_else(|_| file.to_owned());
    let folder = target.parent().unwrap_or(&target);
    fs::create_dir_all(folder).cannot("create", folder)?;
    let write = || {
        let mut options = File::options();
        options.write(true).create_new(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, if private { 0o600 } else { 0o666 });
        let mut staged = tempfile::Builder::new().make_in(folder, |path| options.open(path))?;
        if let (Ok(old), false) = (fs::metadata(&target), private) {
            staged.as_file().set_permissions(old.permissions())?;
        }
        staged.write_all(bytes)?;
        os::sync(staged.as_file())?;
        let staged = staged.into_temp_path();
        os::retry_change(|| fs::rename(&staged, &target))
    };
    write().cannot("write", file)
}

/// Opens a file that exists only to be locked.
pub fn open_lock_file(file: &Path) -> Result<File> {
    let open = || {
        File::options()
            .append(true)
            .read(true)
            .create(true)
            .open(file)
    };
    let opened = open().or_else(|_| {
        fs::create_dir_all(file.parent().unwrap_or(file))?;
        open()
    });
    opened.cannot("open", file)
}

/// Waits until no other pat is changing a config, a lock file or trust. The lock lasts until dropped.
pub fn lock_settings(cx: &Context) -> Result<File> {
    let path = cx.folders.state.join("remotes.guard");
    let guard = open_lock_file(&path)?;
    guard.lock().cannot("lock", &path)?;
    Ok(guard)
}
