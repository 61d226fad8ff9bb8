//! Collects a file's exported types and all that they refer to, each under a name of its own.

use std::collections::{HashMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};

use super::imports::{Modules, NameOrigin};
use super::model::{Body, Declaration, Export, File, Kind, Type};
use super::module::WHOLE_MODULE;
use crate::error::Result;
use crate::os::Slashed;
use crate::plan;

/// A declaration's file, and its name there.
type Key = (PathBuf, String);

struct Linker<'m, 'a> {
    modules: &'m mut Modules<'a>,
    base: &'m Path,
    names: HashMap<Key, String>,
    taken: HashSet<String>,
    /// What has a name, but is not linked yet.
    pending: VecDeque<(Key, String)>,
}

/// The paths in the result start at `base`.
pub fn describe(modules: &mut Modules, file: &Path, base: &Path) -> Result<File> {
    let module = modules.get(file)?;
    let mut linker = Linker {
        modules,
        base,
        names: HashMap::new(),
        taken: HashSet::new(),
        pending: VecDeque::new(),
    };
    let exports = linker.add_exports(file)?;
    let exported_count = linker.pending.len();
    for (local, import) in &module.imports {
        if let NameOrigin::Declared(file, name) = linker.modules.follow(file, import)?
            && let key = (file, name)
            && linker.body_is(&key, |body| !matches!(body, Body::Class | Body::Namespace))?
        {
            linker.name(key, local);
        }
    }
    let mut types = Vec::new();
    while let Some((key, name)) = linker.pending.pop_front() {
        types.push(linker.declaration(&key, name)?);
    }
    Ok(File {
        is_module: module.is_module,
        exports,
        dependencies: types.split_off(exported_count),
        types,
    })
}

impl Linker<'_, '_> {
    fn add_exports(&mut self, file: &Path) -> Result<Vec<Export>> {
        let mut exports = Vec::new();
        let mut names = self.modules.export_names(file)?;
        // The default export goes by its declared name, unless another export has that.
        names.sort_by_key(|name| name == "default");
        for name in names {
            match self.modules.exported(file, &name)? {
                Some(NameOrigin::Declared(file, local)) => {
                    let key = (file, local);
                    exports.push(self.add_export(name, key)?);
                }
                Some(NameOrigin::External {
                    from,
                    name: declared_as,
                }) => exports.push(Export {
                    name,
                    declared_as,
                    file: from,
                    is_type: false,
                }),
                None => {}
            }
        }
        Ok(exports)
    }

    fn add_export(&mut self, name: String, key: Key) -> Result<Export> {
        let (file, local) = &key;
        let is_erased = |body: &Body| matches!(body, Body::Interface { .. } | Body::Alias { .. });
        let export = Export {
            declared_as: local.clone(),
            file: self.shown(file),
            is_type: self.body_is(&key, is_erased)?
                && !self.modules.get(file)?.values.contains(local),
            name,
        };
        if self.body_is(&key, |_| true)? {
            if export.name == "default" {
                self.name(key, &export.declared_as);
            } else {
                // One type may be exported under several names, and is then listed under each.
                self.taken.insert(export.name.clone());
                self.pending.push_back((key.clone(), export.name.clone()));
                self.names.entry(key).or_insert(export.name.clone());
            }
        }
        Ok(export)
    }

    /// False if `key` names no type.
    fn body_is(&mut self, (file, name): &Key, test: impl Fn(&Body) -> bool) -> Result<bool> {
        if name == WHOLE_MODULE {
            return Ok(false);
        }
        let module = self.modules.get(file)?;
        Ok((module.declarations.get(name)).is_some_and(|declaration| test(&declaration.body)))
    }

    fn shown(&self, file: &Path) -> String {
        let path = plan::relative(file, self.base);
        path.slashed().into_owned()
    }

    /// The name of `key` in the result. A new one gets `wanted`, with a number if that is taken.
    fn name(&mut self, key: Key, wanted: &str) -> String {
        if let Some(name) = self.names.get(&key) {
            return name.clone();
        }
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        self.names.insert(key.clone(), name.clone());
        self.pending.push_back((key, name.clone()));
        name
    }

    fn declaration(&mut self, (file, local): &Key, name: String) -> Result<Declaration> {
        let mut declaration = self.modules.get(file)?.declarations[local].clone();
        declaration.name = name;
        declaration.file = self.shown(file);
        for inner in declaration.types_mut() {
            self.link(file, inner)?;
        }
        Ok(declaration)
    }

    fn link(&mut self, file: &Path, written: &mut Type) -> Result<()> {
        for inner in written.types_mut() {
            self.link(file, inner)?;
        }
        if let Kind::Reference { name, arguments } = &mut written.kind {
            let (name, arguments) = (std::mem::take(name), std::mem::take(arguments));
            written.kind = self.look_up(file, name, arguments)?;
        }
        Ok(())
    }

    /// What `name`, which may have dots, means in `file`.
    fn look_up(&mut self, file: &Path, name: String, arguments: Vec<Type>) -> Result<Kind> {
        let module = self.modules.get(file)?;
        let mut parts = name.split('.');
        let first = parts.next().unwrap_or_default();
        let import = module.imports.get(first);
        let mut origin = match import {
            _ if module.declarations.contains_key(first) => {
                Some(NameOrigin::Declared(file.to_owned(), first.to_owned()))
            }
            Some(import) => Some(self.modules.follow(file, import)?),
            None => return Ok(global(name, arguments)),
        };
        let mut wanted = first;
        while let Some(NameOrigin::Declared(inner, local)) = &origin
            && local == WHOLE_MODULE
            && let Some(part) = parts.next()
        {
            wanted = part;
            origin = self.modules.exported(&inner.clone(), part)?;
        }
        let from = match origin {
            Some(NameOrigin::Declared(file, local)) => {
                let key = (file, local);
                let is_enum = self.body_is(&key, |body| matches!(body, Body::Enum { .. }))?;
                return Ok(match (parts.next(), parts.next()) {
                    (None, _) if self.body_is(&key, |_| true)? => Kind::Reference {
                        name: self.name(key, wanted),
                        arguments,
                    },
                    (Some(member), None) if is_enum => Kind::EnumMember {
                        name: self.name(key, wanted),
                        member: member.to_owned(),
                    },
                    _ => Kind::Other,
                });
            }
            Some(NameOrigin::External { from, .. }) => from,
            None => import.map(|it| it.from.clone()).unwrap_or_default(),
        };
        Ok(Kind::External {
            name,
            from,
            arguments,
        })
    }
}

fn global(name: String, mut arguments: Vec<Type>) -> Kind {
    if matches!(name.as_str(), "Array" | "ReadonlyArray") && arguments.len() == 1 {
        let element = Box::new(arguments.remove(0));
        return Kind::Array { element };
    }
    Kind::Global { name, arguments }
}
