//! The names that a file has bound, and those that it uses.

use std::collections::HashMap;
use std::ops::Range;

use tree_sitter::Node;

use super::binding::{Binding, same_name};
use super::request::is_in_name;
use super::scope::Scope;
use super::statement::Standing;
use crate::error::Result;
use crate::syntax::{ImportForm, ImportStyle, Role};

/// Fails if the name that `wanted` needs stands for something else.
pub fn check_free(scope: &Scope, wanted: &Binding) -> Result<()> {
    let style = scope.style;
    let Some(name) = wanted.local_name(style) else {
        return Ok(());
    };
    let clash = (scope.items()).find(|(_, item)| is_rival(&item.binding, wanted, style));
    if let Some((statement, item)) = clash {
        let is_same = item.binding.gives(wanted, style);
        let error = match statement.standing == Standing::Conditional && is_same {
            true => scope
                .error_at(
                    item.span.clone(),
                    format!("`{name}` is imported only under a condition"),
                )
                .hint("take the condition off that import, or remove it"),
            false => scope
                .error_at(
                    item.span.clone(),
                    format!("`{name}` is already imported as something else"),
                )
                .hint(other_name(scope)),
        };
        return Err(error);
    }
    let is_it = |span: &Range<usize>| defines(scope, span, wanted);
    match declared(scope, wanted.kind()).into_iter().find(is_it) {
        Some(span) => {
            let error = scope.error_at(
                span,
                format!("cannot import `{name}`: the file defines that name"),
            );
            Err(error.hint(other_name(scope)))
        }
        None => Ok(()),
    }
}

/// The name of each import that an earlier import or a definition also binds.
pub fn clashes(scope: &Scope) -> Vec<String> {
    let (mut imported, mut defined) = (HashMap::<_, Vec<&Binding>>::new(), HashMap::new());
    let mut names = Vec::new();
    for (_, item) in scope.items() {
        let binding = &item.binding;
        let Some(name) = binding.local_name(scope.style) else {
            continue;
        };
        let earlier = imported.entry(name.to_ascii_lowercase()).or_default();
        let kind = binding.kind();
        let spans = defined.entry(kind).or_insert_with(|| declared(scope, kind));
        if earlier.iter().any(|it| is_rival(it, binding, scope.style))
            || spans.iter().any(|span| defines(scope, span, binding))
        {
            names.push(name.to_owned());
        }
        earlier.push(binding);
    }
    names
}

/// Whether a file cannot have both imports.
fn is_rival(own: &Binding, wanted: &Binding, style: &ImportStyle) -> bool {
    // Here, importing one thing twice does no harm.
    let may_repeat = matches!(style.form, ImportForm::Python | ImportForm::Namespace);
    own.takes_name_of(wanted, style) && !(may_repeat && own.gives(wanted, style))
}

/// Whether the name that is declared at `span` is the one that `wanted` needs.
fn defines(scope: &Scope, span: &Range<usize>, wanted: &Binding) -> bool {
    // In Rust, `use parse::parse` is a function beside its module.
    let is_beside_module = |name| {
        scope.text[..span.start].ends_with("mod ")
            && wanted.module.rsplit("::").next() == Some(name)
    };
    wanted.local_name(scope.style).is_some_and(|name| {
        same_name(&scope.text[span.clone()], name, scope.style)
            && !scope
                .items()
                .any(|(_, item)| item.span.contains(&span.start))
            && !is_beside_module(name)
    })
}

fn other_name(scope: &Scope) -> &'static str {
    match scope.style.form {
        _ if !scope.style.has_aliases => "write the full name where it is used",
        ImportForm::Package | ImportForm::Namespace => "give it another name with `default`",
        _ => r#"give it another name, as in names = ["A as B"]"#,
    }
}

/// The names that the file's own declarations bind, among those of one `kind` of import.
fn declared(scope: &Scope, kind: &str) -> Vec<Range<usize>> {
    let style = scope.style;
    let mut pending = Vec::new();
    for entry in scope.containers.iter().flat_map(|it| &it.entries) {
        pending.push(scope.syntax.node_at(entry.code.clone()));
    }
    let mut names = Vec::new();
    while let Some(node) = pending.pop() {
        let is_function = node.kind() == "function_definition" && style.modifiers.has("function");
        let is_of_kind = kind == if is_function { "function" } else { "" };
        let rows = style.declarations.iter();
        for (_, field) in rows.filter(|(kinds, _)| is_of_kind && kinds.has(node.kind())) {
            let named = Vec::from_iter(node.children_by_field_name(field, &mut node.walk()));
            names.extend(bound_by(named));
        }
        if style.open_scopes.has(node.kind()) {
            // Of the declarations in a script's block, only `var` holds outside it.
            let is_block = style.form == ImportForm::Script
                && matches!(node.kind(), "statement_block" | "for_statement");
            let is_local = |child: &Node| {
                is_block
                    && child.kind().ends_with("declaration")
                    && child.kind() != "variable_declaration"
            };
            pending.extend(
                node.named_children(&mut node.walk())
                    .filter(|it| !is_local(it)),
            );
        }
    }
    names
}

/// The names in `pending`, which are names or patterns.
fn bound_by(mut pending: Vec<Node>) -> Vec<Range<usize>> {
    let mut names = Vec::new();
    while let Some(node) = pending.pop() {
        if node.child_count() == 0 {
            names.push(node.byte_range());
        } else if node.kind().contains("pattern") || node.kind() == "type" {
            let unbound = ["key", "right"].map(|field| node.child_by_field_name(field));
            let mut cursor = node.walk();
            let children = node.named_children(&mut cursor);
            pending.extend(children.filter(|child| !unbound.contains(&Some(*child))));
        }
    }
    names
}

/// Where the file first mentions `name` outside its imports and comments.
pub fn first_use(scope: &Scope, name: &str) -> Option<usize> {
    let text = scope.text;
    text.match_indices(name).map(|(at, _)| at).find(|&at| {
        let end = at + name.len();
        !text[..at].ends_with(is_in_name)
            && !text[end..].starts_with(is_in_name)
            && !scope
                .statements
                .iter()
                .any(|it| it.entry.code.contains(&at))
            && !matches!(scope.syntax.role(at..end), Role::Comment | Role::Member)
    })
}
