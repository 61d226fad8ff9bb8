//! One spelling for a path: forward slashes in what is shown or stored, and never `\\?\`.

use std::borrow::Cow;
use std::io;
use std::path::{Component, Path, PathBuf};

/// To be used in place of [`Path::display`], which on Windows mixes both kinds of slash.
pub trait Slashed {
    /// The path as text, with `/` between its names on every system.
    fn slashed(&self) -> Cow<'_, str>;
}

impl Slashed for Path {
    fn slashed(&self) -> Cow<'_, str> {
        let text = self.to_string_lossy();
        if !cfg!(windows) {
            return text;
        }
        without_verbatim_prefix(&text).replace('\\', "/").into()
    }
}

/// A path or a glob that a user typed, with `/` for each backslash that separates names.
pub fn forward_slashes(typed: &str) -> Cow<'_, str> {
    match cfg!(windows) {
        true => typed.replace('\\', "/").into(),
        false => typed.into(),
    }
}

/// `path` without `.` and with each `..` taken out along with the name before it.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::with_capacity(path.as_os_str().len());
    for part in path.components() {
        match (part, normal.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(normal.pop()),
            _ => normal.push(part),
        }
    }
    normal
}

/// The way from the folder `from` to `path`; `.` if they are the same.
pub fn relative(path: &Path, from: &Path) -> PathBuf {
    let (path, from) = (normalize(path), normalize(from));
    let pairs = path.components().zip(from.components());
    let shared = pairs.take_while(|(a, b)| a == b).count();
    if shared == 0 && path.has_root() {
        return path;
    }
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let way: PathBuf = up.chain(path.components().skip(shared)).collect();
    if way.as_os_str().is_empty() {
        return ".".into();
    }
    way
}

/// To be used in place of [`Path::canonicalize`], whose result on Windows starts with `\\?\`: that
/// equals no other spelling of the path, and takes neither `/` nor `..`.
pub fn real_path(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    let real = resolve(path.as_ref())?;
    if !cfg!(windows) {
        return Ok(real);
    }
    // A mapped drive keeps its letter, since `cmd` cannot start in a network path.
    let asked = std::path::absolute(path)?;
    let on_same_drive = asked.ancestors().last().and_then(|drive| {
        let inside = real.strip_prefix(resolve(drive).ok()?).ok()?;
        Some(plain(drive.join(inside)))
    });
    Ok(on_same_drive.unwrap_or(real))
}

fn resolve(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().map(plain)
}

/// The standard library puts the prefix back wherever a long path needs it.
fn plain(path: PathBuf) -> PathBuf {
    match path.to_str() {
        Some(text) if cfg!(windows) => without_verbatim_prefix(text).into_owned().into(),
        _ => path,
    }
}

/// `path` without `\\?\`, if it leads to a drive or a share.
pub fn without_verbatim_prefix(path: &str) -> Cow<'_, str> {
    if let Some(share) = path.strip_prefix(r"\\?\UNC\") {
        return format!(r"\\{share}").into();
    }
    match path.strip_prefix(r"\\?\") {
        Some(rest) if rest.get(1..2) == Some(":") => rest.into(),
        _ => path.into(),
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::{normalize, relative, without_verbatim_prefix};

    #[test]
    fn the_prefix_goes_wherever_there_is_another_spelling() {
        for (path, plain) in [
            (r"\\?\C:\a", r"C:\a"),
            (r"\\?\UNC\host\share\a", r"\\host\share\a"),
            (r"\\?\Volume{1}\a", r"\\?\Volume{1}\a"),
            (r"C:\a", r"C:\a"),
        ] {
            assert_eq!(without_verbatim_prefix(path), plain);
        }
    }

    #[test]
    fn dots_are_taken_out() {
        for (path, normal) in [
            ("/a/./b/../c", "/a/c"),
            ("/../a", "/a"),
            ("a/../../b", "../b"),
        ] {
            assert_eq!(normalize(Path::new(path)), Path::new(normal));
        }
    }

    #[test]
    fn a_relative_path_leads_back_to_the_path() {
        let paths = ["/", "/a", "/a/b", "/a/bc", "/d/e/f"].map(Path::new);
        for (path, from) in paths.iter().flat_map(|a| paths.map(|b| (a, b))) {
            let way = relative(path, from);
            assert!(way.is_relative());
            assert_eq!(normalize(&from.join(way)), *path);
        }
    }
}
