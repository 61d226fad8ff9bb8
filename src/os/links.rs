//! Where symlinks lead, and the rule that a path has to lie inside its source.

use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use super::{is_in_git, normalize, real_path};

/// As many as Linux follows in one path.
pub const MAX_LINKS: u8 = 40;

/// The way that the system takes to a path.
pub struct Route {
    /// It need not exist. For links that lead in a circle, it is the path that was asked for.
    pub end: PathBuf,
    /// Each path on the way, links included.
    pub steps: Vec<PathBuf>,
}

/// Follows the links in `path`. `target_of` gives the target of a path that is a link. A relative
/// path starts at a root of its own, and has no route if it steps out of that at any point.
pub fn follow_links(path: &Path, target_of: impl Fn(&Path) -> Option<PathBuf>) -> Option<Route> {
    let (mut end, mut steps) = (PathBuf::new(), Vec::new());
    let (mut ahead, mut links) = (path.to_owned(), 0);
    while let Some(part) = ahead.components().next() {
        let mut rest = PathBuf::from_iter(ahead.components().skip(1));
        match part {
            Component::CurDir => {}
            Component::ParentDir if end.pop() || path.has_root() => {}
            Component::Normal(name) => end.push(name),
            Component::RootDir | Component::Prefix(_) if path.has_root() => end.push(part),
            _ => return None,
        }
        steps.push(end.clone());
        match target_of(&end) {
            Some(_) if links == MAX_LINKS => (end, rest) = (path.to_owned(), PathBuf::new()),
            Some(target) => {
                end.pop();
                (rest, links) = (target.join(rest), links + 1);
            }
            None => {}
        }
        ahead = rest;
    }
    Some(Route { end, steps })
}

/// Like [`real_path`], for a path that need not exist.
pub fn resolve(path: &Path) -> Option<PathBuf> {
    match real_path(path) {
        Ok(real) => Some(real),
        // The system can open a path whose real one is too long to look at, wherever it leads.
        Err(error) if error.kind() == ErrorKind::InvalidFilename && cfg!(unix) => None,
        Err(_) => {
            let path = std::path::absolute(path).ok()?;
            let end = follow_links(&path, |path| path.read_link().ok())?.end;
            // The part that exists may have another spelling.
            let mut folders = end.ancestors();
            let real =
                folders.find_map(|it| Some(real_path(it).ok()?.join(end.strip_prefix(it).ok()?)));
            real.as_deref().map(normalize)
        }
    }
}

/// Whether `path`, with all links followed, lies in `folder`. What is in a `.git` there does not,
/// since that may hold credentials. The answer does not tell whether the path exists.
pub fn is_inside(path: &Path, folder: &Path) -> bool {
    let real = resolve(path).zip(resolve(folder));
    real.is_some_and(|(path, folder)| path.strip_prefix(folder).is_ok_and(|it| !is_in_git(it)))
}

/// Whether `link` is to a folder that a walk can enter without going in a circle.
pub fn leads_onward(link: &Path) -> bool {
    link.is_dir() && !leads_back(link, |path| real_path(path).ok())
}

/// Whether `link` leads to a folder that its path has come through, or to one above those.
pub fn leads_back(link: &Path, real_path: impl Fn(&Path) -> Option<PathBuf>) -> bool {
    let mut passed = link.ancestors().skip(1).filter_map(&real_path);
    real_path(link).is_some_and(|target| passed.any(|folder| folder.starts_with(&target)))
}
