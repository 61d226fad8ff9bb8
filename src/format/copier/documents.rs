//! Reads the YAML documents of `copier.yml`, with those that `!include` brings in.

use std::fs;
use std::path::{Path, PathBuf};

use super::pathspec::{ANY_FOLDERS, matches_name};
use crate::engine::jinja::{Value, yaml};
use crate::error::{Error, IoContext, Place, Result};
use crate::os::{self, Slashed};
use crate::text;

/// More than a template needs. Includes that repeat each other could otherwise take for ever.
const MOST_FILES: usize = 2000;

pub struct Reader<'a> {
    /// Includes start here, and may not lead out of it.
    folder: &'a Path,
    /// The files whose includes are being read.
    open: Vec<PathBuf>,
    /// Each file that was read, with its text.
    pub files: Vec<(PathBuf, String)>,
}

impl<'a> Reader<'a> {
    pub fn new(folder: &'a Path) -> Self {
        Self {
            folder,
            open: Vec::new(),
            files: Vec::new(),
        }
    }

    /// The documents of `file` that are not empty. A list counts as its items.
    pub fn read(&mut self, file: &Path) -> Result<Vec<Value>> {
        let real = real_path_in(file, self.folder)?;
        if self.open.contains(&real) {
            let message = format!("{} includes itself", file.slashed());
            return Err(Error::failed(message).hint("remove one of the `!include` lines"));
        } else if self.files.len() == MOST_FILES {
            let message = format!("the settings include more than {MOST_FILES} files");
            return Err(Error::failed(message));
        }
        let text = text::read(file)?;
        self.files.push((file.to_owned(), text.clone()));
        self.open.push(real);
        let documents = yaml::load_all_with_tags(&text, file, &mut |tag, glob| match tag {
            "!include" => self.include(glob),
            _ => Err(Error::failed(format!("unknown YAML tag `{tag}`")).guess(tag, ["!include"])),
        })?;
        self.open.pop();

        let mut flat = Vec::new();
        let mut pending = Vec::from_iter(documents.into_iter().rev());
        while let Some(document) = pending.pop() {
            match document {
                Value::Seq(items) => pending.extend(items.get().iter().rev().cloned()),
                Value::None => {}
                other => flat.push(other),
            }
            if flat.len() + pending.len() > MOST_FILES * 100 {
                return Err(Error::failed("its lists are too long").at(Place::file(file)));
            }
        }
        Ok(flat)
    }

    fn include(&mut self, glob: &str) -> Result<Value> {
        if glob.starts_with('/') || Path::new(glob).is_absolute() {
            return Err(Error::failed(format!("`{glob}` leads out of the template"))
                .hint("give the path from the template's folder"));
        }
        let mut documents = Vec::new();
        for file in expand(self.folder, glob) {
            documents.extend(self.read(&file)?);
        }
        Ok(Value::list(documents))
    }
}

/// The files that match, sorted. As in copier, there may be none.
fn expand(folder: &Path, glob: &str) -> Vec<PathBuf> {
    let children = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten();
    let mut found = vec![folder.to_owned()];
    for segment in glob.split('/') {
        if segment == ANY_FOLDERS {
            let mut next = 0;
            while let Some(folder) = found.get(next).cloned() {
                let is_folder =
                    |child: &fs::DirEntry| child.file_type().is_ok_and(|it| it.is_dir());
                found.extend(
                    children(&folder)
                        .filter(is_folder)
                        .map(|child| child.path()),
                );
                next += 1;
            }
        } else if segment.contains(['*', '?', '[']) {
            let all = found.iter().flat_map(|folder| children(folder));
            found = all
                .filter(|child| matches_name(segment, &child.file_name().to_string_lossy()))
                .map(|child| child.path())
                .collect();
        } else {
            found.iter_mut().for_each(|path| path.push(segment));
        }
        // What lies outside is not searched. It is kept, so that reading it is refused.
        let leads_out = |path: &&PathBuf| !crate::plan::normalize(path).starts_with(folder);
        if let Some(outside) = found.iter().find(leads_out) {
            return vec![outside.clone()];
        }
        found.sort();
        found.dedup();
    }
    found.retain(|path| path.is_file());
    found
}

/// `path` without links and `..`. Fails if that is not inside `folder`.
pub fn real_path_in(path: &Path, folder: &Path) -> Result<PathBuf> {
    let real = os::real_path(path).cannot("read", path)?;
    if real.starts_with(os::real_path(folder).cannot("read", folder)?) {
        return Ok(real);
    }
    let name = crate::plan::shown(path, folder);
    Err(Error::failed(format!("`{name}` leads out of the template"))
        .hint("put the file itself in the template"))
}
