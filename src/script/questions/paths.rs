//! Suggestions for a question that asks for a path.

use std::collections::VecDeque;
use std::path::Path;

use crate::answers::Choice;
use crate::plan::{FileKind, View};

/// More than anyone scrolls through. Any other path can still be typed.
const MOST: usize = 2000;

/// The paths from `start`, shallow ones first, without hidden folders and packages.
pub fn under(view: &View, start: &Path, only_folders: bool) -> Vec<Choice> {
    let (mut found, mut folders) = (Vec::new(), VecDeque::from([String::new()]));
    while let Some(folder) = folders.pop_front().filter(|_| found.len() < MOST) {
        for (name, kind) in view.read_dir(&start.join(&folder)).unwrap_or_default() {
            let (name, is_folder) = (name.to_string_lossy(), kind == FileKind::Folder);
            if name.starts_with('.') || name == "node_modules" || (only_folders && !is_folder) {
                continue;
            }
            found.push(Choice::plain(format!("{folder}{name}")));
            folders.extend(is_folder.then(|| format!("{folder}{name}/")));
        }
    }
    found
}
