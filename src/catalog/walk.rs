//! Finds every pattern in a folder of patterns.

use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::error::Error;
use crate::format::{FORMATS, Format, NO_PATTERNS, NOT_SEARCHED, Pattern, PatternSource};
use crate::os;
use crate::resources::{limits, parallel};

#[derive(Default)]
pub struct Walked {
    /// Sorted by name. One whose name is empty is the folder itself.
    pub patterns: Vec<Pattern>,
    /// The folders that could not be read.
    pub problems: Vec<Error>,
}

/// A folder that is still to be read.
struct Folder {
    path: PathBuf,
    /// Its name in the source.
    name: String,
    is_in_pattern: bool,
}

pub fn all(source: &Arc<PatternSource>) -> Walked {
    search(source, |_| false)
}

/// The source's patterns, down to the first one that is no project template.
pub fn sample(source: &Arc<PatternSource>) -> Vec<Pattern> {
    search(source, |pattern| {
        !pattern.format.files().is_project_template
    })
    .patterns
}

/// The pattern called `name`, found without reading any other folder.
pub fn find(source: &Arc<PatternSource>, name: &str) -> Option<Pattern> {
    let mut path = source.path.clone();
    for part in name.split('/').filter(|_| !name.is_empty()) {
        let first = Path::new(part).components().next();
        if first != Some(Component::Normal(part.as_ref())) || NO_PATTERNS.contains(&part) {
            return None;
        }
        path.push(part);
    }
    let format = format_of(&path)?;
    let mut above =
        (path.ancestors().skip(1)).take_while(|folder| folder.starts_with(&source.path));
    if format.files().is_project_template && above.any(|folder| format_of(folder).is_some()) {
        return None;
    }
    Some(Pattern {
        name: name.to_owned(),
        format,
        path,
        source: source.clone(),
    })
}

/// The first format that has a marker in `folder`.
pub fn format_of(folder: &Path) -> Option<&'static dyn Format> {
    let has_marker = |format: &&dyn Format| {
        let mut markers = format.files().markers.iter();
        markers.any(|marker| folder.join(marker).is_file())
    };
    FORMATS.iter().copied().find(has_marker)
}

/// Goes level by level, since a level's folders can be read in parallel.
fn search(source: &Arc<PatternSource>, is_enough: fn(&Pattern) -> bool) -> Walked {
    let mut found = Walked::default();
    let mut level = vec![Folder {
        path: source.path.clone(),
        name: String::new(),
        is_in_pattern: false,
    }];
    for _ in 0..=limits::NESTING {
        let results = parallel::map(&level, read);
        let mut next = Vec::new();
        for (Folder { path, name, .. }, result) in level.into_iter().zip(results) {
            match result {
                Ok((format, folders)) => {
                    let source = source.clone();
                    found.patterns.extend(format.map(|format| Pattern {
                        name,
                        format,
                        path,
                        source,
                    }));
                    next.extend(folders);
                }
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                Err(error) => found.problems.push(Error::io("list", &path, &error)),
            }
        }
        if next.is_empty() || found.patterns.iter().any(is_enough) {
            break;
        }
        level = next;
    }
    found
        .patterns
        .sort_unstable_by(|one, other| one.name.cmp(&other.name));
    found
}

/// The format of the folder's own pattern, and the folders in it.
fn read(folder: &Folder) -> std::io::Result<(Option<&'static dyn Format>, Vec<Folder>)> {
    let (mut files, mut subfolders) = (Vec::new(), Vec::new());
    for entry in fs::read_dir(&folder.path)? {
        let entry = entry?;
        let (Ok(name), Ok(kind)) = (entry.file_name().into_string(), entry.file_type()) else {
            continue;
        };
        if !(kind.is_dir() || (kind.is_symlink() && os::leads_onward(&entry.path()))) {
            files.push(name);
        } else if !NOT_SEARCHED.contains(&name.as_str()) {
            subfolders.push(name);
        }
    }
    let format = FORMATS.iter().copied().find(|format| {
        let own = format.files();
        let has_marker = files
            .iter()
            .any(|name| own.markers.contains(&name.as_str()));
        has_marker && !(own.is_project_template && folder.is_in_pattern)
    });
    let subfolders = subfolders.into_iter().map(|name| Folder {
        path: folder.path.join(&name),
        name: match folder.name.as_str() {
            "" => name,
            parent => format!("{parent}/{name}"),
        },
        is_in_pattern: folder.is_in_pattern || format.is_some(),
    });
    Ok((format, subfolders.collect()))
}
