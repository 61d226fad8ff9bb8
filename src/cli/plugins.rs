//! Plugins: `pat foo` runs `pat-foo` from `PATH`, if `foo` is no command and no pattern.

use std::collections::BTreeMap;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::names::is_command;
use super::sources::Sources;
use crate::catalog::Purpose;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::os::{self, environment};

const PREFIX: &str = "pat-";

fn folders() -> Vec<PathBuf> {
    environment::search_path()
}

/// The plugin that the first argument names.
pub fn chosen(cx: &Context, arguments: &[OsString]) -> Option<PathBuf> {
    let words = arguments
        .iter()
        .map_while(|word| word.to_str().filter(|word| !word.starts_with('-')));
    let words = Vec::from_iter(words.map(str::to_owned));
    let name = words
        .first()
        .filter(|name| !name.is_empty() && !name.contains(['/', '\\']) && !is_command(name))?;
    let plugin = os::find_program(&format!("{PREFIX}{name}"), &folders())?;
    let is_pattern = Sources::default()
        .catalog(cx, Purpose::Browse)
        .is_ok_and(|catalog| catalog.has(&words));
    (!is_pattern).then_some(plugin)
}

/// By name. Of two with one name, the earlier on `PATH` counts.
pub fn all() -> BTreeMap<String, PathBuf> {
    let folders = folders();
    let entries = folders.iter().flat_map(std::fs::read_dir);
    let plugins = entries.flatten().flatten().filter_map(|entry| {
        let file = entry.file_name().into_string().ok()?;
        let program = os::program_name(&file)?;
        let name = program
            .strip_prefix(PREFIX)
            .filter(|name| !is_command(name))?;
        Some((name.to_owned(), os::find_program(program, &folders)?))
    });
    plugins.collect()
}

/// Returns only if the plugin cannot be started.
pub fn run(plugin: &Path, arguments: &[OsString]) -> Result<u8> {
    let mut command = Command::new(plugin);
    command
        .args(arguments)
        .env("PAT", env::current_exe().unwrap_or_else(|_| "pat".into()));
    let Err(error) = os::exec(&mut command);
    Err(Error::io("run", plugin, &error))
}
