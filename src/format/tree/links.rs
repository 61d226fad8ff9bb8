//! Refuses the paths and links of a template that lead where they may not.

use std::path::{Path, PathBuf};

use crate::error::{Error, IoContext, Place, Result};
use crate::os::{self, Slashed};
use crate::plan;

/// Gives `path` back, unless it leads out of `source`.
pub fn inside_source(path: &Path, source: &Path) -> Result<PathBuf> {
    if os::is_inside(path, source) {
        return Ok(path.to_owned());
    }
    let name = plan::shown(path, source);
    Err(Error::failed(format!("`{name}` leads out of the template"))
        .hint("put the file itself in the template"))
}

/// Fails unless the target of `link` can be listed in its place.
pub fn check_followable(link: &Path, source: &Path) -> Result<()> {
    inside_source(link, source).map_err(|error| error.at(Place::file(link)))?;
    if link.metadata().cannot("follow", link)?.is_dir() && !os::leads_onward(link) {
        let error = Error::failed("this symlink leads in a circle, to a folder that holds it");
        return Err(error.at(Place::file(link)));
    }
    Ok(())
}

/// Refuses a link that leads out of `home`: its copy would point at the user's own files.
pub fn check_link(link: &Path, target: &Path, home: &Path) -> Result<()> {
    let written = plan::normalize(&link.with_file_name(target));
    if target.is_relative() && written.starts_with(home) && os::is_inside(link, home) {
        return Ok(());
    }
    let target = target.slashed();
    Err(Error::failed(format!(
        "this symlink leads out of the pattern, to {target}"
    ))
    .at(Place::file(link))
    .hint("put the file itself in the pattern, or list the link under `exclude`"))
}
