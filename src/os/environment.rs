//! The one place that reads the environment. Clippy refuses the standard library's ways elsewhere.
#![expect(clippy::disallowed_methods, reason = "this is their one home")]

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

pub fn variable(name: impl AsRef<OsStr>) -> Option<OsString> {
    env::var_os(name)
}

/// Like [`variable`], where an empty one counts as not set.
pub fn non_empty(name: impl AsRef<OsStr>) -> Option<OsString> {
    variable(name).filter(|value| !value.is_empty())
}

/// Like [`variable`], where one that is not Unicode counts as not set.
pub fn text(name: impl AsRef<OsStr>) -> Option<String> {
    env::var(name).ok()
}

pub fn all() -> impl Iterator<Item = (OsString, OsString)> {
    env::vars_os()
}

pub fn home() -> Option<PathBuf> {
    env::home_dir().filter(|home| !home.as_os_str().is_empty())
}

pub fn temporary_folder() -> PathBuf {
    env::temp_dir()
}

/// Where pat looks for programs.
pub fn search_path() -> Vec<PathBuf> {
    super::search_path(variable("PATH").as_deref())
}
