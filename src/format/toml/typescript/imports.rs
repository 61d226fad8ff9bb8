//! Follows imports and exports from file to file. Each file is read through the plan, once.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use indexmap::IndexSet;

use super::module::{self, Exported, Import, Module, WHOLE_MODULE};
use crate::apply::FileKind;
use crate::error::Result;
use crate::format::{Input, Run};
use crate::{plan, text};

const EXTENSIONS: [&str; 5] = ["ts", "tsx", "d.ts", "js", "jsx"];

/// Where a name is declared.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum NameOrigin {
    /// The file and the name in it, which is [`WHOLE_MODULE`] for the file itself.
    Declared(PathBuf, String),
    /// A package, or a file that is missing or does not export the name.
    External { from: String, name: String },
}

pub struct Modules<'a> {
    run: &'a Run<'a>,
    parsed: HashMap<PathBuf, Rc<Module>>,
    /// The file that each imported path leads to.
    located: HashMap<PathBuf, Option<PathBuf>>,
}

impl<'a> Modules<'a> {
    pub fn new(run: &'a Run<'a>) -> Self {
        Self {
            run,
            parsed: HashMap::new(),
            located: HashMap::new(),
        }
    }

    pub(super) fn get(&mut self, file: &Path) -> Result<Rc<Module>> {
        if let Some(module) = self.parsed.get(file) {
            return Ok(module.clone());
        }
        self.run.receipt.depend_on(Input::Tree(file.to_owned()));
        let text = text::decode_certain(self.run.view.peek(file)?, file)?;
        let module = Rc::new(module::parse(&text, file)?);
        self.parsed.insert(file.to_owned(), module.clone());
        Ok(module)
    }

    /// The file that `importer` means by `specifier`, if that is a relative path.
    fn locate(&mut self, importer: &Path, specifier: &str) -> Result<Option<PathBuf>> {
        if !matches!(specifier.split('/').next(), Some("." | "..")) {
            return Ok(None);
        }
        let mut path = plan::normalize(&importer.with_file_name(specifier));
        if matches!(specifier.rsplit('/').next(), Some("" | "." | "..")) {
            path.push("index");
        }
        if let Some(known) = self.located.get(&path) {
            return Ok(known.clone());
        }
        let mut found = None;
        for candidate in candidates(&path) {
            let stat = self.run.view.stat(&candidate)?;
            if stat.is_some_and(|stat| stat.kind == FileKind::File) {
                found = Some(candidate);
                break;
            }
            // Creating it would change what the import means.
            self.run.receipt.depend_on(Input::Tree(candidate));
        }
        self.located.insert(path, found.clone());
        Ok(found)
    }

    pub(super) fn follow(&mut self, importer: &Path, import: &Import) -> Result<NameOrigin> {
        let found = match self.locate(importer, &import.from)? {
            Some(file) => self.exported(&file, &import.name)?,
            None => None,
        };
        Ok(found.unwrap_or_else(|| external(import)))
    }

    /// Where the export `name` of `file` is declared.
    pub(super) fn exported(&mut self, file: &Path, name: &str) -> Result<Option<NameOrigin>> {
        let mut pending = vec![(file.to_owned(), name.to_owned())];
        let mut seen = HashSet::new();
        while let Some((file, name)) = pending.pop() {
            if name == WHOLE_MODULE {
                return Ok(Some(NameOrigin::Declared(file, name)));
            }
            if !seen.insert((file.clone(), name.clone())) {
                continue;
            }
            let module = self.get(&file)?;
            let import = match module.exports.get(&name) {
                Some(Exported::From(import)) => import,
                Some(Exported::Local(local)) => match module.imports.get(local) {
                    Some(import) if !module.declarations.contains_key(local) => import,
                    _ => return Ok(Some(NameOrigin::Declared(file, local.clone()))),
                },
                None if name == "default" => continue,
                None => {
                    for specifier in module.reexports.iter().rev() {
                        let next = self.locate(&file, specifier)?;
                        pending.extend(next.map(|next| (next, name.clone())));
                    }
                    continue;
                }
            };
            match self.locate(&file, &import.from)? {
                Some(next) => pending.push((next, import.name.clone())),
                None => return Ok(Some(external(import))),
            }
        }
        Ok(None)
    }

    /// All that `file` exports, with what `export * from` adds.
    pub(super) fn export_names(&mut self, file: &Path) -> Result<IndexSet<String>> {
        let mut names = IndexSet::new();
        let mut pending = vec![file.to_owned()];
        let mut seen = HashSet::new();
        while let Some(next) = pending.pop() {
            if !seen.insert(next.clone()) {
                continue;
            }
            let module = self.get(&next)?;
            let own = module.exports.keys().cloned();
            names.extend(own.filter(|name| name != "default" || next == file));
            for specifier in module.reexports.iter().rev() {
                pending.extend(self.locate(&next, specifier)?);
            }
        }
        Ok(names)
    }
}

fn external(import: &Import) -> NameOrigin {
    NameOrigin::External {
        from: import.from.clone(),
        name: import.name.clone(),
    }
}

/// The files that an import of `path` may mean, in TypeScript's order.
fn candidates(path: &Path) -> Vec<PathBuf> {
    let replacements: &[&str] = match path.extension().and_then(|it| it.to_str()) {
        Some("js" | "jsx") => &EXTENSIONS,
        Some("mjs") => &["mts", "d.mts", "mjs"],
        Some("cjs") => &["cts", "d.cts", "cjs"],
        Some("ts" | "tsx" | "mts" | "cts") => return vec![path.to_owned()],
        _ => &[],
    };
    let replaced = replacements.iter().map(|it| path.with_extension(it));
    let added = EXTENSIONS.map(|it| path.with_added_extension(it));
    let indexes = EXTENSIONS.map(|it| path.join(format!("index.{it}")));
    replaced.chain(added).chain(indexes).collect()
}
