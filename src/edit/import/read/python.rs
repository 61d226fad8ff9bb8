//! Python's imports, also those under `if` and `try`.

use super::{code_tokens, joined, span};
use crate::edit::import::binding::{Binding, Imported};
use crate::edit::import::statement::{List, Standing, Statement};
use crate::syntax::{Entry, ImportStyle, Syntax};

pub fn read(syntax: &Syntax, style: &ImportStyle, entry: &Entry) -> Vec<Statement> {
    let is_import = |kind: &str| kind.contains("import_") && kind.ends_with("_statement");
    if is_import(&entry.kind) {
        return Vec::from_iter(statement(syntax, entry));
    }
    let top = syntax.node_at(entry.code.clone());
    let (mut statements, mut pending) = (Vec::new(), vec![top]);
    while let Some(node) = pending.pop() {
        if style.open_scopes.has(node.kind()) {
            pending.extend(node.named_children(&mut node.walk()));
        } else if is_import(node.kind()) {
            let Some(mut found) = statement(syntax, &Entry::new(node.byte_range())) else {
                continue;
            };
            // An import at the top would make an optional module a required one.
            let is_tried =
                top.kind() == "try_statement" && node.parent() == top.child_by_field_name("body");
            found.standing = if is_tried {
                Standing::Closed
            } else {
                Standing::Conditional
            };
            statements.push(found);
        }
    }
    statements
}

fn statement(syntax: &Syntax, entry: &Entry) -> Option<Statement> {
    let tokens = code_tokens(syntax, entry.code.clone());
    let keyword = tokens.iter().position(|token| token.text == "import")?;
    let from = tokens.get(1..keyword).map(joined);
    let (brackets, names) = match &tokens[keyword + 1..] {
        all @ [open, names @ .., _] if open.text == "(" => (span(all), names),
        names => (None, names),
    };
    let mut statement = Statement::new(entry);
    for item in names.split(|token| token.text == ",") {
        let (name, alias) = match item {
            [] => continue,
            [name @ .., word, alias] if word.text == "as" => (joined(name), Some(alias.text)),
            name => (joined(name), None),
        };
        let binding = match &from {
            Some(module) => Binding::new(module, Imported::Name(name), alias),
            None => Binding::new(&name, Imported::Module, alias),
        };
        statement.add(binding, span(item)?);
    }
    let first = &statement.items.first()?.binding;
    statement.path = first.module.clone();
    statement.lists.push(List {
        module: from.filter(|_| first.name() != Some("*")),
        brackets,
        entries: statement.items.iter().map(|it| it.span.clone()).collect(),
    });
    Some(statement)
}
