//! Globs among a command's operands.

use std::path::Path;

use crate::error::{Kind, Result};
use crate::glob::Dialect;
use crate::plan::{self, View};
use crate::script::javascript::{glob_with_slashes, resolve_from};

/// The paths that `word` matches, spelt as it spells their folder; or `word`, if there are none.
pub fn glob(view: &View, cwd: &Path, word: String, with_hidden: bool) -> Result<Vec<String>> {
    let glob = glob_with_slashes(&word);
    let Some(special) = glob.find(['*', '?', '[', '{']) else {
        return Ok(vec![word]);
    };
    let (start, rest) = glob.split_at(glob[..special].rfind('/').map_or(0, |at| at + 1));
    let base = plan::normalize(&resolve_from(cwd, start));
    let found = match view.glob(&base, rest, Dialect::Shell { dot: with_hidden }) {
        Err(error) if error.kind == Kind::Failed => Vec::new(),
        found => found?,
    };
    let spelt = found.iter().filter_map(|path| {
        let inner = path.strip_prefix(&base).ok()?.to_str()?.replace('\\', "/");
        Some(format!("{start}{inner}"))
    });
    let mut paths: Vec<String> = spelt.collect();
    paths.sort();
    Ok(if paths.is_empty() { vec![word] } else { paths })
}
