//! Stops a run that would write Git LFS pointers where the pattern means their content.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use super::overlay::{Claim, Entry};
use super::paths;
use crate::apply::Node;
use crate::error::{Error, Result};

const LFS_POINTER: &[u8] = b"version https://git-lfs.github.com/spec/";
/// A pointer has a version, a hash and a size, so few other files need to be read.
const POINTER_BYTES: RangeInclusive<u64> = 126..=150;

pub fn refuse_pointers(entries: &BTreeMap<PathBuf, Entry>, cwd: &Path) -> Result<()> {
    for (path, entry) in entries {
        let is_projects = entry.moved_from.is_some() || matches!(entry.claim, Claim::Read(_));
        if let Node::File { body, .. } = &entry.node
            && POINTER_BYTES.contains(&body.len())
            && !(is_projects || body.lies_at(path))
            && body.bytes(path)?.starts_with(LFS_POINTER)
        {
            let path = paths::shown(path, cwd);
            let message = format!("the pattern has a Git LFS pointer in place of {path}");
            return Err(Error::failed(message)
                .hint("pat fetches no LFS content; clone the pattern with git-lfs, and run that folder")
                .hint("or commit the file without LFS"));
        }
    }
    Ok(())
}
