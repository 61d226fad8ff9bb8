//! Reads the YAML documents of `copier.yml`, with those that `!include` brings in.

use std::path::{Path, PathBuf};

use crate::engine::jinja::{Value, yaml};
use crate::error::{Error, IoContext, Place, Result};
use crate::format::tree::inside_source;
use crate::glob::{Dialect, Search};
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
        let real = os::real_path(inside_source(file, self.folder)?).cannot("read", file)?;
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
        // As in copier, there may be none.
        let search = Search::new(self.folder, glob, Dialect::Pathlib)?;
        for file in search.files(|path| inside_source(path, self.folder))? {
            documents.extend(self.read(&file)?);
        }
        Ok(Value::list(documents))
    }
}
