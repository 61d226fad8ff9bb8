//! What git's history of a project says. Each question takes one or two processes, however many
//! files it is about.

use std::collections::HashMap;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// How many commits are searched for an old version of a file or folder.
const COMMITS: &str = "--max-count=200";

/// What git prints in `folder`. `None` if it fails or is not installed.
pub fn git(folder: &Path, arguments: &[&str]) -> Option<Vec<u8>> {
    git_with_input(folder, arguments, Stdio::null())
}

fn git_with_input(folder: &Path, arguments: &[&str], input: Stdio) -> Option<Vec<u8>> {
    let mut command = Command::new("git");
    command.arg("--literal-pathspecs").args(arguments);
    let output = command.current_dir(folder).stdin(input).output().ok()?;
    output.status.success().then_some(output.stdout)
}

/// The latest commits that change one of `paths`, the newest first.
pub fn commits(folder: &Path, paths: &[&str]) -> Vec<String> {
    let log = git(
        folder,
        &[&["log", "--format=%H", COMMITS, "--"], paths].concat(),
    );
    let log = log.unwrap_or_default();
    Vec::from_iter(String::from_utf8_lossy(&log).lines().map(str::to_owned))
}

/// Passes each content that one of `paths` had in the latest commits to `take`.
pub fn old_contents(folder: &Path, paths: &[&str], mut take: impl FnMut(&[u8])) -> Option<()> {
    let log = [
        "log",
        "--format=",
        "--raw",
        "--no-abbrev",
        "-m",
        COMMITS,
        "--",
    ];
    let log = git(folder, &[&log[..], paths].concat())?;
    let log = String::from_utf8_lossy(&log);
    let blobs = log.lines().flat_map(|line| line.split(' ').skip(2).take(2));
    let blobs = std::collections::BTreeSet::from_iter(blobs);
    let mut list = tempfile::tempfile().ok()?;
    list.write_all(Vec::from_iter(blobs).join("\n").as_bytes())
        .ok()?;
    list.rewind().ok()?;
    let printed = git_with_input(folder, &["cat-file", "--batch=%(objectsize)"], list.into())?;
    let mut rest = printed.as_slice();
    while let Some(end) = memchr::memchr(b'\n', rest) {
        // The line of a blob that is missing has no size.
        let size = String::from_utf8_lossy(&rest[..end]).parse::<usize>();
        rest = &rest[end + 1..];
        if let Ok(size) = size {
            take(rest.get(..size)?);
            rest = rest.get(size + 1..)?;
        }
    }
    Some(())
}

/// When each file of a project last came or went, counted in commits before `HEAD`.
#[derive(Default)]
pub struct Arrivals(HashMap<PathBuf, Event>);

#[derive(Clone, Copy)]
struct Event {
    age: usize,
    is_added: bool,
}

impl Arrivals {
    /// Empty outside a repository.
    pub fn of(project: &Path) -> Self {
        let arguments = [
            "log",
            "-z",
            "--format=%H",
            "--name-status",
            "--diff-filter=AD",
            "--no-renames",
            "--first-parent",
            "-m",
            "--root",
            "--relative",
        ];
        let log = git(project, &arguments).unwrap_or_default();
        let log = String::from_utf8_lossy(&log);
        let (mut events, mut age, mut words) = (HashMap::new(), 0, log.split('\0'));
        while let Some(word) = words.next() {
            match word.trim() {
                status @ ("A" | "D") => {
                    let path = project.join(words.next().unwrap_or_default());
                    let is_added = status == "A";
                    events.entry(path).or_insert(Event { age, is_added });
                }
                _ => age += 1,
            }
        }
        Self(events)
    }

    /// Whether one commit removed `gone` and added `file`.
    pub fn took_place_of(&self, file: &Path, gone: &Path) -> bool {
        let events = self.0.get(file).zip(self.0.get(gone));
        events.is_some_and(|(new, old)| new.is_added && !old.is_added && new.age == old.age)
    }

    /// Whether git had `file` while `gone` was still there, or before the run that `record` is of.
    /// Then it is another file, and not `gone` after a move.
    pub fn had_before(&self, file: &Path, gone: &Path, record: &Path) -> bool {
        let Some(arrival) = self.0.get(file).filter(|event| event.is_added) else {
            return false;
        };
        match (self.0.get(gone), self.0.get(record)) {
            (Some(event), _) => event.is_added || arrival.age > event.age,
            (None, Some(event)) => arrival.age > event.age,
            (None, None) => true,
        }
    }
}
