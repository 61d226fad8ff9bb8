//! The patterns compiled into pat. They are unpacked into the cache, and then are a folder like any other.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::context::Context;
use crate::error::{IoContext, Result};
use crate::os::environment;

include!(concat!(env!("OUT_DIR"), "/builtin.rs"));

pub const NAME: &str = "builtin";

/// Answers without a look at the disk.
pub fn has(name: &str) -> bool {
    let mut inside = FILES.iter().filter_map(|(path, _)| path.strip_prefix(name));
    inside.any(|rest| rest == "/pattern.toml")
}

/// The folder, and its owner if the cache could not be written and it is a temporary one.
pub fn unpack(cx: &Context) -> Result<(PathBuf, Option<TempDir>)> {
    let cache = cx.folders.cache.join(NAME);
    let folder = cache.join(DIGEST);
    if is_whole(&folder) {
        return Ok((folder, None));
    }
    let installed = fs::create_dir_all(&cache).and_then(|()| write_in(&cache));
    if let Ok(scratch) = installed {
        // Another pat may have been faster, and may be reading its copy now.
        if fs::rename(scratch.path(), &folder).is_err() && !is_whole(&folder) {
            let _ = fs::remove_dir_all(&folder);
            let _ = fs::rename(scratch.path(), &folder);
        }
        if is_whole(&folder) {
            return Ok((folder, None));
        }
    }
    let scratch = write_in(&environment::temporary_folder())
        .cannot("unpack the built-in patterns into", &cache)?;
    Ok((scratch.path().to_owned(), Some(scratch)))
}

fn is_whole(folder: &Path) -> bool {
    let is_there = |(path, content): &(&str, &[u8])| {
        fs::read(folder.join(path)).is_ok_and(|found| found == *content)
    };
    FILES.iter().all(is_there)
}

fn write_in(parent: &Path) -> io::Result<TempDir> {
    let scratch = TempDir::with_prefix_in("pat-builtin-", parent)?;
    for (path, content) in FILES {
        let file = scratch.path().join(path);
        file.parent().map(fs::create_dir_all).transpose()?;
        fs::write(file, content)?;
    }
    Ok(scratch)
}
