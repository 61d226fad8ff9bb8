//! Rewrites `import` and `export` into calls of `link.js`, and leaves every line where it is.
//!
//! Exports are getters, declared before anything runs, and each use of an imported name reads
//! from its module. So bindings stay live and cycles work, as in a real ES module.

use std::collections::HashMap;

use oxc::ast::ast::{
    ArrowFunctionExpression, AwaitExpression, Declaration, ExportDefaultDeclaration,
    ExportDefaultDeclarationKind, ForOfStatement, Function, IdentifierReference, ImportDeclaration,
    ImportDeclarationSpecifier, ImportExpression, ImportMeta, ObjectProperty, Program, Statement,
};
use oxc::ast_visit::{Visit, walk};
use oxc::semantic::{ScopeFlags, Scoping, SemanticBuilder};
use oxc::span::{GetSpan, Span};

use super::translation::{HEAD, Translation};

struct Rewriter<'s> {
    scoping: &'s Scoping,
    edits: Vec<(Span, String)>,
    /// The statements that load other modules, with the offsets of their specifiers.
    loads: Vec<(u32, String)>,
    /// The expression that stands for each imported name.
    imported: HashMap<String, String>,
    /// Exported names, each with a local name or an expression.
    exported: Vec<(String, String)>,
    has_exports: bool,
    function_depth: usize,
    awaits: bool,
}

/// `may_be_strict` makes a file with `import` or `export` strict.
pub fn rewrite(program: &Program<'_>, may_be_strict: bool) -> Translation {
    let scoping = SemanticBuilder::new()
        .build(program)
        .semantic
        .into_scoping();
    let mut rewriter = Rewriter {
        scoping: &scoping,
        edits: Vec::new(),
        loads: Vec::new(),
        imported: HashMap::new(),
        exported: Vec::new(),
        has_exports: false,
        function_depth: 0,
        awaits: false,
    };
    let remaining = program
        .body
        .iter()
        .filter(|statement| rewriter.statement(statement));
    for statement in remaining.collect::<Vec<_>>() {
        rewriter.visit_statement(statement);
    }
    let is_module = program.body.iter().any(Statement::is_module_declaration);
    let is_strict = (may_be_strict && is_module) || program.has_use_strict_directive();
    rewriter.assemble(program.source_text, is_strict)
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

impl Rewriter<'_> {
    /// Handles an `import` or `export`. False if nothing is left of the statement.
    fn statement(&mut self, statement: &Statement<'_>) -> bool {
        match statement {
            Statement::ImportDeclaration(import) => self.import(import),
            Statement::ExportNamedDeclaration(export) => {
                for specifier in &export.specifiers {
                    self.export(
                        &specifier.exported.name(),
                        specifier.local.name().to_string(),
                    );
                }
            }
            Statement::ExportFromDeclaration(export) => {
                let names: Vec<_> = export
                    .specifiers
                    .iter()
                    .map(|it| it.local.name().to_string())
                    .collect();
                let module = self.load(&export.source.value, export.source.span, &names);
                for (specifier, name) in export.specifiers.iter().zip(names) {
                    self.export(
                        &specifier.exported.name(),
                        format!("{module}[{}]", quoted(&name)),
                    );
                }
            }
            Statement::ExportAllDeclaration(export) => {
                let module = self.load(&export.source.value, export.source.span, &[]);
                self.has_exports = true;
                match &export.exported {
                    Some(name) => self.export(&name.name(), module),
                    None => self
                        .loads
                        .push((export.span.start, format!("__pat.exportAll({module});"))),
                }
            }
            Statement::ExportDeclaration(export) => {
                self.export_declared(&export.declaration);
                let keyword = Span::new(export.span.start, export.declaration.span().start);
                self.edits.push((keyword, ";".to_owned()));
                return true;
            }
            Statement::ExportDefaultDeclaration(export) => {
                self.export_default(export);
                return true;
            }
            _ => return true,
        }
        self.edits.push((statement.span(), ";".to_owned()));
        false
    }

    /// Gives the variable that will hold the module's namespace.
    fn load(&mut self, specifier: &str, span: Span, names: &[String]) -> String {
        let module = format!("__pat_{}", self.loads.len());
        let names = serde_json::Value::from(names);
        let code = format!("var {module} = __pat.load({}, {names});", quoted(specifier));
        self.loads.push((span.start, code));
        module
    }

    fn import(&mut self, import: &ImportDeclaration<'_>) {
        let member = |specifier: &ImportDeclarationSpecifier<'_>| match specifier {
            ImportDeclarationSpecifier::ImportSpecifier(it) => Some(it.imported.name().to_string()),
            ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => Some("default".to_owned()),
            ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => None,
        };
        let specifiers = || import.specifiers.iter().flatten();
        let names: Vec<_> = specifiers().filter_map(member).collect();
        let module = self.load(&import.source.value, import.source.span, &names);
        for specifier in specifiers() {
            let expression = match member(specifier) {
                Some(name) => format!("{module}[{}]", quoted(&name)),
                None => module.clone(),
            };
            self.imported
                .insert(specifier.local().name.to_string(), expression);
        }
    }

    fn export(&mut self, name: &str, value: String) {
        self.has_exports = true;
        self.exported.push((name.to_owned(), value));
    }

    fn export_declared(&mut self, declaration: &Declaration<'_>) {
        let bindings = match declaration {
            Declaration::VariableDeclaration(variables) => {
                let declarators = variables.declarations.iter();
                declarators
                    .flat_map(|it| it.id.get_binding_identifiers())
                    .collect()
            }
            other => Vec::from_iter(other.id()),
        };
        for binding in bindings {
            self.export(&binding.name, binding.name.to_string());
        }
    }

    fn export_default(&mut self, export: &ExportDefaultDeclaration<'_>) {
        let keywords = Span::new(export.span.start, export.declaration.span().start);
        let name = match &export.declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(function) => function.id.as_ref(),
            ExportDefaultDeclarationKind::ClassDeclaration(class) => class.id.as_ref(),
            _ => None,
        };
        if let Some(binding) = name {
            self.edits.push((keywords, ";".to_owned()));
            self.export("default", binding.name.to_string());
        } else {
            self.edits
                .push((keywords, "const __pat_default = ".to_owned()));
            self.edits
                .push((Span::empty(export.span.end), ";".to_owned()));
            self.export("default", "__pat_default".to_owned());
        }
    }

    /// What to write for `identifier`, if it is an imported name and not a local one like it.
    fn replacement(&self, identifier: &IdentifierReference<'_>) -> Option<String> {
        let expression = self.imported.get(identifier.name.as_str())?;
        let symbol = self
            .scoping
            .get_reference(identifier.reference_id.get()?)
            .symbol_id()?;
        self.scoping
            .symbol_flags(symbol)
            .is_import()
            .then(|| expression.clone())
    }

    fn assemble(mut self, text: &str, is_strict: bool) -> Translation {
        let mut out = Translation::default();
        // The inner function lets the file declare a `require` or a `__dirname` of its own.
        let kind = if self.awaits {
            "async function"
        } else {
            "function"
        };
        let mode = if is_strict { "'use strict';" } else { "" };
        out.insert(&format!("{HEAD}return {kind} () {{{mode}"), 0);
        if self.has_exports {
            let getters = self.exported.iter().map(|(name, value)| {
                let value = self.imported.get(value).unwrap_or(value);
                format!("[{}]: () => {value},", quoted(name))
            });
            out.insert(
                &format!("__pat.export({{{}}});", getters.collect::<String>()),
                0,
            );
        }
        for (at, code) in &self.loads {
            out.insert(code, *at as usize);
        }
        self.edits.sort_by_key(|(span, _)| (span.start, span.end));
        let mut done = 0;
        for (span, code) in &self.edits {
            let (start, end) = (span.start as usize, span.end as usize);
            out.copy(text, done..start);
            out.insert(code, start);
            out.insert(&"\n".repeat(text[start..end].matches('\n').count()), start);
            done = end;
        }
        out.copy(text, done..text.len());
        out.insert("\n}.call(this)})", text.trim_end().len());
        out
    }
}

impl<'a> Visit<'a> for Rewriter<'_> {
    fn visit_identifier_reference(&mut self, it: &IdentifierReference<'a>) {
        if let Some(expression) = self.replacement(it) {
            self.edits.push((it.span, expression));
        }
    }

    fn visit_object_property(&mut self, it: &ObjectProperty<'a>) {
        let identifier = it.value.get_identifier_reference().filter(|_| it.shorthand);
        match identifier.and_then(|it| Some((it, self.replacement(it)?))) {
            Some((it, expression)) => self
                .edits
                .push((it.span, format!("{}: {expression}", it.name))),
            None => walk::walk_object_property(self, it),
        }
    }

    fn visit_import_meta(&mut self, it: &ImportMeta) {
        self.edits.push((it.span, "__pat.meta".to_owned()));
    }

    fn visit_import_expression(&mut self, it: &ImportExpression<'a>) {
        self.edits
            .push((Span::empty(it.span.start), "__pat.".to_owned()));
        walk::walk_import_expression(self, it);
    }

    fn visit_await_expression(&mut self, it: &AwaitExpression<'a>) {
        self.awaits |= self.function_depth == 0;
        walk::walk_await_expression(self, it);
    }

    fn visit_for_of_statement(&mut self, it: &ForOfStatement<'a>) {
        self.awaits |= it.r#await && self.function_depth == 0;
        walk::walk_for_of_statement(self, it);
    }

    fn visit_function(&mut self, it: &Function<'a>, flags: ScopeFlags) {
        self.function_depth += 1;
        walk::walk_function(self, it, flags);
        self.function_depth -= 1;
    }

    fn visit_arrow_function_expression(&mut self, it: &ArrowFunctionExpression<'a>) {
        self.function_depth += 1;
        walk::walk_arrow_function_expression(self, it);
        self.function_depth -= 1;
    }
}
