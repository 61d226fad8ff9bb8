//! One parsed file: what it declares, imports and exports.

use std::collections::HashSet;
use std::path::Path;

use indexmap::IndexMap;
use oxc::allocator::Allocator;
use oxc::ast::ast::{
    self, ExportDefaultDeclarationKind, ImportDeclarationSpecifier, Statement,
    TSInterfaceDeclaration,
};
use oxc::span::{GetSpan, SourceType};

use super::enums;
use super::model::{Body, Declaration, TypeParameter};
use super::types::{Reader, mark_parameters};
use crate::error::Result;
use crate::script::source;

/// The imported name that stands for a whole module.
pub const WHOLE_MODULE: &str = "*";

#[derive(Default)]
pub struct Module {
    pub is_module: bool,
    pub declarations: IndexMap<String, Declaration>,
    /// The names of its variables and functions.
    pub values: HashSet<String>,
    pub imports: IndexMap<String, Import>,
    pub exports: IndexMap<String, Exported>,
    /// The specifiers of `export * from`.
    pub reexports: Vec<String>,
}

#[derive(Clone)]
pub struct Import {
    pub from: String,
    pub name: String,
}

pub enum Exported {
    Local(String),
    From(Import),
}

pub fn parse(text: &str, file: &Path) -> Result<Module> {
    source::with_enough_stack(text, file, || {
        let allocator = Allocator::default();
        let kind = SourceType::from_path(file).unwrap_or_else(|_| SourceType::ts());
        // JSX is common in `.js` files.
        let kind = kind.with_jsx(kind.is_jsx() || kind.is_javascript());
        let program = source::parse(&allocator, text, file, kind)?;
        let reader = Reader::new(&program, text, file);
        let mut module = Module::default();
        for statement in &program.body {
            module.is_module |= statement.is_module_declaration();
            module.add_statement(&reader, statement)?;
        }
        Ok(module)
    })
}

impl Module {
    fn add_statement(&mut self, reader: &Reader, statement: &Statement) -> Result<()> {
        let start = statement.span().start;
        match statement {
            Statement::ImportDeclaration(import) => self.add_import(import),
            Statement::ExportDeclaration(export) => {
                for name in self.add_declaration(reader, &export.declaration, start)? {
                    self.exports.insert(name.clone(), Exported::Local(name));
                }
            }
            Statement::ExportNamedDeclaration(export) => {
                for specifier in &export.specifiers {
                    let local = Exported::Local(specifier.local.name().to_string());
                    (self.exports).insert(specifier.exported.name().to_string(), local);
                }
            }
            Statement::ExportFromDeclaration(export) => {
                for specifier in &export.specifiers {
                    let import = Exported::From(Import {
                        from: export.source.value.to_string(),
                        name: specifier.local.name().to_string(),
                    });
                    (self.exports).insert(specifier.exported.name().to_string(), import);
                }
            }
            Statement::ExportAllDeclaration(export) => {
                let from = export.source.value.to_string();
                match &export.exported {
                    Some(exported) => {
                        let name = WHOLE_MODULE.to_owned();
                        let import = Exported::From(Import { from, name });
                        self.exports.insert(exported.name().to_string(), import);
                    }
                    None => self.reexports.push(from),
                }
            }
            Statement::ExportDefaultDeclaration(export) => {
                let name = self.add_default(reader, &export.declaration, start)?;
                let local = Exported::Local(name.unwrap_or_else(|| "default".into()));
                self.exports.insert("default".into(), local);
            }
            _ => {
                if let Some(declaration) = statement.as_declaration() {
                    self.add_declaration(reader, declaration, start)?;
                }
            }
        }
        Ok(())
    }

    fn add_import(&mut self, import: &ast::ImportDeclaration) {
        for specifier in import.specifiers.iter().flatten() {
            let name = match specifier {
                ImportDeclarationSpecifier::ImportSpecifier(it) => it.imported.name().to_string(),
                ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => "default".into(),
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => WHOLE_MODULE.into(),
            };
            let from = import.source.value.to_string();
            (self.imports).insert(specifier.local().name.to_string(), Import { from, name });
        }
    }

    /// Gives the name of what is exported, if it has one.
    fn add_default(
        &mut self,
        reader: &Reader,
        exported: &ExportDefaultDeclarationKind,
        start: u32,
    ) -> Result<Option<String>> {
        Ok(match exported {
            ExportDefaultDeclarationKind::TSInterfaceDeclaration(interface) => {
                Some(self.add_interface(reader, interface, start)?)
            }
            ExportDefaultDeclarationKind::ClassDeclaration(class) => (class.id.as_ref())
                .map(|id| self.declare(reader, id, start, Vec::new(), Body::Class)),
            ExportDefaultDeclarationKind::FunctionDeclaration(function) => {
                let name = function.id.as_ref().map(|id| id.name.to_string());
                self.values.extend(name.clone());
                name
            }
            ExportDefaultDeclarationKind::Identifier(name) => Some(name.name.to_string()),
            _ => None,
        })
    }

    /// Gives the names that it declares.
    fn add_declaration(
        &mut self,
        reader: &Reader,
        declaration: &ast::Declaration,
        start: u32,
    ) -> Result<Vec<String>> {
        let (id, parameters, body) = match declaration {
            ast::Declaration::TSInterfaceDeclaration(interface) => {
                return Ok(vec![self.add_interface(reader, interface, start)?]);
            }
            ast::Declaration::TSTypeAliasDeclaration(alias) => {
                let parameters = reader.type_parameters(alias.type_parameters.as_deref())?;
                let r#type = reader.read(&alias.type_annotation)?;
                (&alias.id, parameters, Body::Alias { r#type })
            }
            ast::Declaration::TSEnumDeclaration(declaration) => {
                let members = enums::members(reader, declaration);
                (&declaration.id, Vec::new(), Body::Enum { members })
            }
            ast::Declaration::ClassDeclaration(class) => match &class.id {
                Some(id) => (id, Vec::new(), Body::Class),
                None => return Ok(Vec::new()),
            },
            ast::Declaration::TSNamespaceDeclaration(it) => (&it.id, Vec::new(), Body::Namespace),
            ast::Declaration::TSImportEqualsDeclaration(it) => {
                (&it.id, Vec::new(), Body::Namespace)
            }
            ast::Declaration::VariableDeclaration(variables) => {
                let ids = variables.declarations.iter();
                return Ok(self.add_values(ids.flat_map(|it| it.id.get_binding_identifiers())));
            }
            ast::Declaration::FunctionDeclaration(function) => {
                return Ok(self.add_values(function.id.iter()));
            }
            _ => return Ok(Vec::new()),
        };
        Ok(vec![self.declare(reader, id, start, parameters, body)])
    }

    fn add_values<'a>(
        &mut self,
        ids: impl Iterator<Item = &'a ast::BindingIdentifier<'a>>,
    ) -> Vec<String> {
        let names = Vec::from_iter(ids.map(|id| id.name.to_string()));
        self.values.extend(names.iter().cloned());
        names
    }

    fn add_interface(
        &mut self,
        reader: &Reader,
        interface: &TSInterfaceDeclaration,
        start: u32,
    ) -> Result<String> {
        let parameters = reader.type_parameters(interface.type_parameters.as_deref())?;
        let extends = interface.extends.iter().map(|base| reader.base(base));
        let body = Body::Interface {
            extends: extends.collect::<Result<_>>()?,
            object: reader.object(&interface.body.body)?,
        };
        Ok(self.declare(reader, &interface.id, start, parameters, body))
    }

    /// Gives the declared name.
    fn declare(
        &mut self,
        reader: &Reader,
        id: &ast::BindingIdentifier,
        start: u32,
        parameters: Vec<TypeParameter>,
        body: Body,
    ) -> String {
        let name = id.name.to_string();
        let mut declaration = Declaration {
            name: name.clone(),
            file: String::new(),
            line: reader.line(id.span.start),
            doc: reader.doc(start),
            parameters: parameters.clone(),
            body,
        };
        for inner in declaration.types_mut() {
            mark_parameters(inner, &parameters);
        }
        match self.declarations.get_mut(&name) {
            Some(earlier) => merge(earlier, declaration),
            None => drop(self.declarations.insert(name.clone(), declaration)),
        }
        name
    }
}

/// TypeScript merges the declarations of one name.
fn merge(earlier: &mut Declaration, later: Declaration) {
    if matches!(earlier.body, Body::Namespace) || matches!(later.body, Body::Class) {
        *earlier = later;
        return;
    }
    match (&mut earlier.body, later.body) {
        (
            Body::Interface { extends, object },
            Body::Interface {
                extends: more_bases,
                object: more,
            },
        ) => {
            extends.extend(more_bases);
            object.members.extend(more.members);
            object.indexes.extend(more.indexes);
            object.others.extend(more.others);
        }
        (Body::Enum { members }, Body::Enum { members: more }) => members.extend(more),
        _ => {}
    }
}
