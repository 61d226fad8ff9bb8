//! Finds a program as the system's shell would: on Windows, `npm` is the file `npm.cmd`.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::environment;

/// The kinds of file that Windows can start without looking up an application for them.
const RUNNABLE: [&str; 4] = [".com", ".exe", ".bat", ".cmd"];

/// The absolute folders of a `PATH`. A relative one would let a project supply the program.
pub fn search_path(path: Option<&OsStr>) -> Vec<PathBuf> {
    let folders = path.into_iter().flat_map(env::split_paths);
    folders.filter(|folder| folder.is_absolute()).collect()
}

/// The first program called `name` in one of `folders`. An absolute `name` stands for itself.
pub fn find_program(name: &str, folders: &[PathBuf]) -> Option<PathBuf> {
    let files = match cfg!(windows) {
        true => file_names(name, &extensions()),
        false => vec![name.to_owned()],
    };
    let mut paths = (folders.iter()).flat_map(|folder| files.iter().map(|file| folder.join(file)));
    paths.find(|path| is_program(path))
}

/// What a user types to run the file called `file`, if its name can be that of a program.
pub fn program_name(file: &str) -> Option<&str> {
    if !cfg!(windows) {
        return Some(file);
    }
    let mut extensions = extensions().into_iter();
    extensions.find_map(|extension| without_extension(file, extension))
}

fn extensions() -> Vec<&'static str> {
    runnable_among(&environment::text("PATHEXT").unwrap_or_default())
}

fn runnable_among(pathext: &str) -> Vec<&'static str> {
    if pathext.is_empty() {
        return RUNNABLE.into();
    }
    let runnable = |listed: &str| (RUNNABLE.into_iter()).find(|it| it.eq_ignore_ascii_case(listed));
    pathext.split(';').filter_map(runnable).collect()
}

/// A file without an extension is never among them: npm puts a shell script beside each batch file.
fn file_names(name: &str, extensions: &[&str]) -> Vec<String> {
    if (RUNNABLE.iter()).any(|extension| without_extension(name, extension).is_some()) {
        return vec![name.to_owned()];
    }
    let with = |extension: &&str| format!("{name}{extension}");
    extensions.iter().map(with).collect()
}

fn without_extension<'a>(file: &'a str, extension: &str) -> Option<&'a str> {
    let (stem, end) = file.split_at_checked(file.len().checked_sub(extension.len())?)?;
    end.eq_ignore_ascii_case(extension).then_some(stem)
}

fn is_program(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| {
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::mode(&metadata) & 0o111 == 0 {
            return false;
        }
        metadata.is_file()
    })
}

#[cfg(test)]
mod tests {
    use super::{file_names, runnable_among};

    #[test]
    fn pathext_gives_the_order_but_not_what_needs_another_application() {
        let extensions = runnable_among(".CMD;.JS;;.Exe");
        assert_eq!(file_names("a.b", &extensions), ["a.b.cmd", "a.b.exe"]);
        assert_eq!(file_names("a.BAT", &extensions), ["a.BAT"]);
        assert_eq!(runnable_among("").len(), 4);
    }
}
