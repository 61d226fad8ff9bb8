//! A new import, spelled as the file spells its own.

use super::binding::{Binding, Imported};
use super::scope::Scope;
use super::statement::Statement;
use crate::syntax::{ImportForm, TokenKind};

/// How many bytes of a file without imports show its habits.
const SAMPLE: usize = 20_000;

/// The whole statement, to stand beside `like`.
pub fn statement(scope: &Scope, wanted: &Binding, like: Option<&Statement>) -> String {
    let style = scope.style;
    let is_global = style.form == ImportForm::Namespace && like.is_some_and(|it| it.is_other_form);
    let keyword = if is_global {
        "global using"
    } else {
        style.keyword
    };
    let module = &wanted.module;
    let modifier = spaced(&wanted.modifier);
    let example = like.map_or("", |it| &scope.text[it.entry.code.clone()]);
    let quoted = |text: &str| format!("{0}{text}{0}", quote(scope, example));
    let code = match (style.form, &wanted.alias) {
        (ImportForm::Script, _) => return script(scope, wanted, like, &quoted(module)),
        (ImportForm::Python, _) => match wanted.name() {
            Some(name) => format!("from {module} import {}", item(name, wanted, false)),
            None => format!("import {}", item(module, wanted, false)),
        },
        (ImportForm::Path | ImportForm::Tree, _) => {
            format!(
                "{keyword} {modifier}{}",
                item(&wanted.path(style), wanted, false)
            )
        }
        (ImportForm::Namespace, Some(alias)) => format!("{keyword} {alias} = {module}"),
        (ImportForm::Namespace, None) => format!("{keyword} {modifier}{module}"),
        (ImportForm::Package, alias) => {
            let keyword = if like.is_some_and(|it| it.is_other_form) {
                ""
            } else {
                keyword
            };
            let alias = alias.as_deref().unwrap_or_default();
            format!("{}{}\"{module}\"", spaced(keyword), spaced(alias))
        }
        (ImportForm::Require, _) if module.starts_with('.') => {
            format!(
                "require_relative {}",
                quoted(module.strip_prefix("./").unwrap_or(module))
            )
        }
        (ImportForm::Stylesheet, _) if example.contains("url(") => {
            format!("{keyword} url({})", quoted(module))
        }
        (ImportForm::Require | ImportForm::Stylesheet, _) => {
            format!("{keyword} {}", quoted(module))
        }
    };
    code + style.terminator
}

/// `name`, with the alias that `wanted` has.
pub fn item(name: &str, wanted: &Binding, is_pattern: bool) -> String {
    match &wanted.alias {
        Some(alias) if is_pattern => format!("{name}: {alias}"),
        Some(alias) => format!("{name} as {alias}"),
        None => name.to_owned(),
    }
}

/// `items` in a script's braces.
pub fn braced(scope: &Scope, items: &str) -> String {
    let lists = scope.statements.iter().flat_map(|it| &it.lists);
    let mut written = lists.filter_map(|list| Some(&scope.text[list.brackets.clone()?]));
    match written.find(|list| !list.contains('\n') && *list != "{}") {
        Some(list) if !list.starts_with("{ ") => format!("{{{items}}}"),
        _ => format!("{{ {items} }}"),
    }
}

fn spaced(word: &str) -> String {
    if word.is_empty() {
        String::new()
    } else {
        format!("{word} ")
    }
}

fn script(scope: &Scope, wanted: &Binding, like: Option<&Statement>, module: &str) -> String {
    let alias = wanted.alias.as_deref().unwrap_or_default();
    let bound = match &wanted.what {
        Imported::Name(name) => braced(scope, &item(name, wanted, scope.uses_require)),
        Imported::Module if !alias.is_empty() => format!("* as {alias}"),
        _ => alias.to_owned(),
    };
    let mut words = scope
        .open()
        .filter_map(|it| scope.text[it.entry.code.clone()].split(' ').next());
    let keyword = words
        .find(|word| matches!(*word, "const" | "var"))
        .unwrap_or("const");
    let code = match (scope.uses_require, bound.is_empty()) {
        (true, true) => format!("require({module})"),
        (true, false) => format!("{keyword} {bound} = require({module})"),
        (false, true) => format!("import {module}"),
        (false, false) => format!("import {}{bound} from {module}", spaced(&wanted.modifier)),
    };
    code + if has_semicolons(scope, like) { ";" } else { "" }
}

fn has_semicolons(scope: &Scope, like: Option<&Statement>) -> bool {
    if let Some(Statement { entry, .. }) = like.or(scope.statements.first()) {
        return scope.text[..entry.end].ends_with(';');
    }
    let mut pending = vec![scope.syntax.root()];
    while let Some(node) = pending.pop() {
        let kind = node.kind();
        let is_simple = matches!(
            kind,
            "expression_statement"
                | "lexical_declaration"
                | "return_statement"
                | "type_alias_declaration"
                | "public_field_definition"
        );
        let ends_with_value =
            kind == "export_statement" && node.child_by_field_name("declaration").is_none();
        let code = scope.text[node.byte_range()].trim_end();
        let has_one = code.ends_with(';') || scope.text[node.end_byte()..].starts_with(';');
        if (is_simple && kind != "expression_statement")
            || (is_simple || ends_with_value) && (has_one || !code.ends_with('}'))
        {
            return has_one;
        }
        let first = pending.len();
        pending.extend(
            node.named_children(&mut node.walk())
                .filter(|_| kind != "for_statement"),
        );
        pending[first..].reverse();
    }
    true
}

/// That of an import, or else that of most strings.
fn quote(scope: &Scope, example: &str) -> char {
    let statements = scope
        .statements
        .iter()
        .map(|it| &scope.text[it.entry.code.clone()]);
    let mut examples = [example].into_iter().chain(statements);
    if let Some(quote) = examples.find_map(|code| code.chars().rfind(|c| "\"'".contains(*c))) {
        return quote;
    }
    let start = scope.container.inside.start;
    let tokens = scope
        .syntax
        .tokens(start..scope.text.len().min(start + SAMPLE));
    let count = |quote: char| {
        let strings = tokens
            .iter()
            .filter(|it| it.kind == TokenKind::String && it.text.starts_with(quote));
        // JSX has double quotes in any file.
        strings
            .filter(|it| !scope.text[..it.range.start].ends_with('='))
            .count()
    };
    if count('\'') > count('"') { '\'' } else { '"' }
}
