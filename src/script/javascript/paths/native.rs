//! Paths on their way between a script and the system that pat runs on.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::{Style, win32};
use crate::os::Slashed;

/// `path` as a script gets it. On Windows it has only backslashes, and no `\\?\` prefix.
pub fn path_text(path: &Path) -> String {
    path.slashed().replace('/', Style::NATIVE.separator())
}

/// The file that a script means by `path` in the folder `base`. On Unix `..` stays, since it may
/// follow a symlink. On Windows it takes away the name before it, whatever that is.
pub fn resolve_from(base: &Path, path: impl AsRef<Path>) -> PathBuf {
    if cfg!(windows) {
        win32::resolve(&path_text(base), &[&path_text(path.as_ref())]).into()
    } else {
        base.join(path)
    }
}

/// `glob` with a slash for each separator. On Windows a glob that `path.join` made has backslashes
/// between its names, and these have to be told from the ones that escape a sign.
pub fn glob_with_slashes(glob: &str) -> Cow<'_, str> {
    if cfg!(windows) {
        replace_separating_backslashes(glob).into()
    } else {
        glob.into()
    }
}

/// No name on Windows has a `*` or a `?`, so only brackets and the signs before them need escapes.
fn replace_separating_backslashes(glob: &str) -> String {
    let is_escape = |at: usize| {
        let starts_name = at == 0 || glob[..at].ends_with('/');
        let after = &glob[at + 1..];
        match after.chars().next() {
            Some(')' | ']' | '}') => true,
            Some('(') => starts_name || after.contains(r"\)"),
            Some('[') => starts_name || after.contains(r"\]"),
            Some('{') => starts_name || after.contains(r"\}"),
            Some('!' | '+' | '@') => starts_name,
            _ => false,
        }
    };
    let replaced = glob.char_indices().map(|(at, c)| match c {
        '\\' if !is_escape(at) => '/',
        _ => c,
    });
    replaced.collect()
}

#[cfg(test)]
mod tests {
    use super::replace_separating_backslashes;

    #[test]
    fn a_backslash_in_a_glob_separates_names_unless_it_escapes_a_bracket() {
        for (glob, expected) in [
            (r"C:\a\**\*.hbs", "C:/a/**/*.hbs"),
            (r"\\server\share/a/*", "//server/share/a/*"),
            (r"app\[id]\(group)\+page.*", "app/[id]/(group)/+page.*"),
            (r"a\{b,c}\!(d)", "a/{b,c}/!(d)"),
            (r"app/\[id\]/a\(1\).*", r"app/\[id\]/a\(1\).*"),
            (r"\!a/\(b)", r"\!a/\(b)"),
        ] {
            assert_eq!(replace_separating_backslashes(glob), expected);
        }
    }
}
