//! Adds a name to an import that the file has.

use super::binding::{Binding, Imported, same_module};
use super::order::{self, Sorted};
use super::scope::Scope;
use super::statement::{Item, List, Statement};
use super::write;
use crate::edit::brackets;
use crate::edit::splice::{Splice, indentation_at, line_end, line_start, starts_line};
use crate::syntax::{ImportForm, TokenKind};

/// Nothing if `wanted` needs a statement of its own.
pub fn join(scope: &Scope, wanted: &Binding) -> Option<Vec<Splice>> {
    let name = match &wanted.what {
        Imported::Name(name) if name != "*" => name,
        Imported::Default => return default_before_braces(scope, wanted),
        _ => return None,
    };
    let form = scope.style.form;
    let is_of_module = |list: &List| {
        let module = list.module.as_ref();
        module.is_some_and(|module| same_module(module, &wanted.module, scope.style))
    };
    let list_with = |modifier: &str| {
        let statements = scope.open().filter(|it| it.modifier == modifier);
        let lists = statements.flat_map(|it| it.lists.iter().map(move |list| (it, list)));
        // `from a import b as c` often stands apart from the other names.
        let has_alias = |it: &Statement| it.bindings().all(|it| it.alias.is_some());
        let lists = lists.filter(|(_, list)| is_of_module(list));
        lists
            .min_by_key(|(it, _)| has_alias(it) != wanted.alias.is_some())
            .map(|(_, list)| list)
    };
    let item = write::item(name, wanted, scope.uses_require);
    let has_own_types =
        |it: &Statement| it.modifier.is_empty() && it.bindings().any(Binding::is_type_only);
    match (form, list_with(&wanted.modifier)) {
        (ImportForm::Python, Some(list))
            if list.entries.len() == 1 && has_one_name_a_line(scope) =>
        {
            None
        }
        (_, Some(list)) => Some(add(scope, list, &item)),
        (ImportForm::Script, None) if !wanted.is_type_only() => {
            braces_after_default(scope, wanted, &item)
        }
        (ImportForm::Script, None) if scope.open().any(has_own_types) => {
            Some(add(scope, list_with("")?, &format!("type {item}")))
        }
        (ImportForm::Tree, None) if !has_one_name_a_line(scope) => {
            new_braces(scope, wanted, &item).or_else(|| into_outer_braces(scope, wanted, &item))
        }
        _ => None,
    }
}

/// Whether the file imports names of one module in several statements, and never two in one.
fn has_one_name_a_line(scope: &Scope) -> bool {
    let named = scope.open().filter_map(|it| it.bindings().next());
    let named = named.filter(|it| it.alias.is_none() && it.name().is_some_and(|name| name != "*"));
    let modules = Vec::from_iter(named.map(|it| &it.module));
    scope.open().all(|it| it.items.len() == 1) && modules.windows(2).any(|pair| pair[0] == pair[1])
}

fn of_module<'a>(scope: &'a Scope, wanted: &'a Binding) -> impl Iterator<Item = &'a Statement> {
    let statements = scope
        .open()
        .filter(|it| !it.is_other_form && it.modifier.is_empty());
    statements.filter(|it| same_module(&it.path, &wanted.module, scope.style))
}

/// `import { b }` becomes `import a, { b }`.
fn default_before_braces(scope: &Scope, wanted: &Binding) -> Option<Vec<Splice>> {
    let name = wanted.alias.as_ref().filter(|_| !wanted.is_type_only())?;
    let braces = of_module(scope, wanted).find_map(|statement| match &statement.lists[..] {
        [names, clause] if clause.entries.len() == 1 => names.brackets.clone(),
        _ => None,
    })?;
    Some(vec![Splice::insert(braces.start, format!("{name}, "))])
}

/// `import a` becomes `import a, { b }`.
fn braces_after_default(scope: &Scope, wanted: &Binding, item: &str) -> Option<Vec<Splice>> {
    let end = of_module(scope, wanted).find_map(|it| match (&it.items[..], &it.lists[..]) {
        ([only], [_]) if only.binding.what == Imported::Default => Some(only.span.end),
        _ => None,
    })?;
    Some(vec![Splice::insert(
        end,
        format!(", {}", write::braced(scope, item)),
    )])
}

/// `use a::b` becomes `use a::{b, c}`.
fn new_braces(scope: &Scope, wanted: &Binding, item: &str) -> Option<Vec<Splice>> {
    let is_sibling = |it: &&Item| {
        it.binding.module == wanted.module
            && it.binding.name() != Some("*")
            && !scope.text[it.span.clone()].ends_with("self")
    };
    let mut siblings = scope.open().flat_map(|it| &it.items).filter(is_sibling);
    let (span, at) =
        siblings.find_map(|it| Some((&it.span, scope.text[it.span.clone()].rfind("::")?)))?;
    let range = span.start + at + "::".len()..span.end;
    let mut names = vec![&scope.text[range.clone()]];
    names.insert(position(scope, &names, item).unwrap_or(1), item);
    Some(vec![Splice::replace(
        range,
        format!("{{{}}}", names.join(", ")),
    )])
}

/// `use a::{b::c}` becomes `use a::{b::c, d::e}`.
fn into_outer_braces(scope: &Scope, wanted: &Binding, item: &str) -> Option<Vec<Splice>> {
    let has_paths = |list: &&List| {
        list.entries
            .iter()
            .any(|it| scope.text[it.clone()].contains("::"))
    };
    let lists = scope.open().flat_map(|it| &it.lists).filter(has_paths);
    let outer = lists.filter_map(|list| match list.module.as_deref()? {
        "" => Some((list, wanted.module.as_str())),
        module => Some((
            list,
            wanted.module.strip_prefix(module)?.strip_prefix("::")?,
        )),
    });
    let (list, rest) = outer.min_by_key(|(_, rest)| rest.len())?;
    Some(add(scope, list, &format!("{rest}::{item}")))
}

/// Where `item` goes, if `items` are in order.
fn position(scope: &Scope, items: &[&str], item: &str) -> Option<usize> {
    fn sorted<'a>(scope: &Scope, item: &'a str) -> Sorted<'a> {
        let mut words = item.split_whitespace();
        let name = words
            .find(|word| !scope.style.modifiers.has(word))
            .unwrap_or(item);
        Sorted {
            text: name.trim_end_matches(':'),
            origin: None,
            is_late: false,
        }
    }
    let lists = scope.statements.iter().flat_map(|it| &it.lists);
    let names = |list: &List| {
        Vec::from_iter(
            list.entries
                .iter()
                .map(|it| sorted(scope, &scope.text[it.clone()])),
        )
    };
    let others = Vec::from_iter(lists.filter(|list| list.module.is_some()).map(names));
    let peers = Vec::from_iter(items.iter().map(|item| sorted(scope, item)));
    order::position(scope.style, &peers, &others, &sorted(scope, item))
}

fn add(scope: &Scope, list: &List, item: &str) -> Vec<Splice> {
    let text = scope.text;
    let items = Vec::from_iter(list.entries.iter().map(|entry| &text[entry.clone()]));
    let before = position(scope, &items, item).filter(|index| *index < items.len());
    let shares_lines = list.entries.iter().any(|it| !starts_line(text, it.start));
    match (&list.brackets, before, list.entries.last()) {
        (Some(span), _, None) if scope.style.form == ImportForm::Tree => {
            vec![Splice::insert(span.start + 1, item)]
        }
        (Some(span), ..) if !shares_lines => brackets::List {
            text,
            span: span.clone(),
            entries: list.entries.clone(),
            unit: scope.syntax.language().indent,
            separator: ", ",
            unfold: false,
        }
        .add(before, |_| vec![item.to_owned()]),
        (_, Some(index), _) => vec![Splice::insert(
            list.entries[index].start,
            format!("{item}, "),
        )],
        (_, None, last) => {
            Vec::from_iter(last.map(|it| Splice::insert(it.end, format!(", {item}"))))
        }
    }
}

/// Breaks the list that has `added` as a formatter would, if that has made its line too long.
pub fn wrap(scope: &Scope, added: &Binding) -> Option<Splice> {
    let (text, style) = (scope.text, scope.style);
    let (statement, item) = scope.find(added)?;
    let line = line_start(text, item.span.start)..line_end(text, item.span.start);
    let others = scope
        .statements
        .iter()
        .flat_map(|it| text[it.entry.code.clone()].lines());
    let lengths = others
        .filter(|it| it.contains(',') && !it.contains(&text[item.span.clone()]))
        .map(str::len);
    let width = lengths.fold(style.width, usize::max);
    let list = (statement.lists.iter())
        .find(|it| it.module.is_some() && it.index_of(&item.span).is_some())?;
    let (first, last) = (list.entries.first()?, list.entries.last()?);
    let span = list.brackets.clone().unwrap_or(first.start..last.end);
    let tokens = scope.syntax.tokens(span.start..line_end(text, span.end));
    let is_plain = tokens.iter().all(|it| it.kind != TokenKind::Comment)
        && !text[first.start..last.end].contains(['{', '\\'])
        && (style.form == ImportForm::Tree || !text[span.clone()].contains('\n'));
    if line.len() <= width || list.entries.len() < 2 || !is_plain {
        return None;
    }
    let outer = indentation_at(text, span.start);
    let margin = format!("{outer}{}", indent_unit(scope));
    let mut lines: Vec<String> = Vec::new();
    for name in list.entries.iter().map(|entry| &text[entry.clone()]) {
        match lines.last_mut() {
            Some(line)
                if style.form == ImportForm::Tree && line.len() + name.len() + 2 <= width =>
            {
                line.push_str(&format!(" {name},"));
            }
            _ => lines.push(format!("{margin}{name},")),
        }
    }
    let (open, close) = if style.form == ImportForm::Python {
        ('(', ')')
    } else {
        ('{', '}')
    };
    Some(Splice::replace(
        span,
        format!("{open}\n{}\n{outer}{close}", lines.join("\n")),
    ))
}

/// The first step of indentation that the code takes after an opening bracket or a colon.
pub fn indent_unit<'a>(scope: &Scope<'a>) -> &'a str {
    let lines = || scope.text[scope.container.inside.start..].lines();
    let step = lines().zip(lines().skip(1)).find_map(|(above, line)| {
        let step = indentation_at(line, 0).strip_prefix(indentation_at(above, 0))?;
        (above.ends_with(['{', ':']) && matches!(step, "\t" | "  " | "    ")).then_some(step)
    });
    step.unwrap_or(scope.syntax.language().indent)
}
