//! Finds the lists and blocks that an anchor opens or heads.

use std::ops::Range;

use super::anchor::choose;
use super::list::{Joint, List};
use super::request::Inject;
use crate::edit::plain::{Brackets, Source, first_word};
use crate::edit::search::{Search, splits_name};
use crate::edit::target::Target;
use crate::error::Result;
use crate::syntax::{Syntax, Token, TokenKind};

enum Opening<'a> {
    /// The likeliest first.
    Parsed(Vec<List>),
    /// A bracket that no grammar describes.
    Plain(Token<'a>),
}

/// The lists that `text` may be meant for, the likeliest first.
pub fn lists(
    target: &Target,
    source: &Source,
    search: &Search,
    text: &str,
    how: &Inject,
) -> Result<Vec<List>> {
    let content = source.text;
    let matches: Vec<_> = search
        .all(content)
        .into_iter()
        .map(|found| found.range)
        .collect();
    let first = matches
        .first()
        .ok_or_else(|| search.not_found(content))?
        .clone();
    // `imports: [` is not meant to find `extra_imports: [`, nor `class Order` `class OrderItem`.
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let is_whole = |at: &Range<usize>| {
        !(content[..at.end].ends_with(is_word) && content[at.end..].starts_with(is_word))
    };
    let (whole, others): (Vec<_>, Vec<_>) = matches
        .into_iter()
        .filter(is_whole)
        .partition(|at| !splits_name(content, at.start));
    let members = others
        .into_iter()
        .filter(|at| content[..at.start].ends_with('.'))
        .collect();
    let mut in_order = choose(source, whole, how.which)
        .into_iter()
        .chain(choose(source, members, how.which));
    let bracket = match in_order.find_map(|at| opening(source, at, text)) {
        Some(Opening::Parsed(lists)) => return Ok(lists),
        Some(Opening::Plain(bracket)) => bracket,
        None => {
            return Err(target
                .error_at(first, "`into` finds this text, but it opens no list or block")
                .hint("end it with the list's bracket, as in `imports: [`; comments, strings and parts of names do not count"));
        }
    };
    let Some(brackets) = Brackets::read(source, &bracket) else {
        let error = target.error_at(bracket.range, "this list is never closed");
        return Err(error.hint("correct the brackets in the file"));
    };
    match List::in_brackets(source, &brackets, how.separator) {
        Some(list) => Ok(vec![list]),
        None => Err(target
            .error_at(
                bracket.range,
                "the items of this list do not show what separates them",
            )
            .hint(r#"add `separator = ","` to the step, or `separator = ""` if nothing does"#)),
    }
}

fn opening<'a>(source: &Source<'a>, anchor: Range<usize>, text: &str) -> Option<Opening<'a>> {
    let mut open = Vec::new();
    let mut last = None;
    for token in source.tokens_around(anchor.clone()) {
        let holds_end = token.range.end > anchor.end
            || (token.range.start < anchor.start && token.range.end == anchor.end);
        match token.kind {
            TokenKind::Comment | TokenKind::String | TokenKind::Text if holds_end => return None,
            TokenKind::Comment => continue,
            TokenKind::Open => open.push(token.clone()),
            TokenKind::Close => drop(open.pop()),
            _ => {}
        }
        last = Some(token);
    }
    let last = last?;
    let next = source.next_token(last.range.end);
    let Some(syntax) = source.syntax_at(last.range.start) else {
        let bracket = open.pop().or(next.filter(|it| it.kind == TokenKind::Open));
        return bracket
            .or_else(|| brace_after(source, &last))
            .map(Opening::Plain);
    };

    let holds_last =
        |list: &List| list.opener.start < last.range.end && last.range.start < list.opener.end;
    let around = |token: &Token| {
        syntax
            .containers_around(token.range.clone())
            .map(List::from)
    };
    let mut lists: Vec<List> = around(&last).take(2).filter(holds_last).collect();
    let bracket = match open.pop() {
        Some(bracket) if lists.is_empty() => {
            // A block's parameters may follow its brace.
            let is_its = |list: &List| {
                list.opener.start == bracket.range.start
                    || (bracket.text == "{"
                        && list.opener.start > bracket.range.start
                        && list.has_closer
                        && !source.text[bracket.range.end..list.opener.start].contains(['{', '}']))
            };
            lists.extend(around(&bracket).next().filter(is_its));
            Some(bracket)
        }
        _ if lists.is_empty() => {
            lists = headed(syntax, anchor.start..last.range.end, next.as_ref(), text);
            next.filter(|it| it.kind == TokenKind::Open)
                .or_else(|| brace_after(source, &last))
        }
        _ => None,
    };
    if let Some(end) = lists.last().map(|list| list.inside.end) {
        // An enum's members take only what cannot be one of its constants.
        let below = syntax
            .containers_in(end..end + 1)
            .into_iter()
            .map(List::from);
        lists.extend(below.filter(|list| is_members_of_enum(source.text, list)));
        return Some(Opening::Parsed(lists));
    }
    bracket
        .filter(|it| syntax.is_unstructured(it.range.clone()))
        .map(Opening::Plain)
}

fn is_members_of_enum(content: &str, list: &List) -> bool {
    content[list.opener.start..].starts_with(';')
        && list
            .kind
            .as_ref()
            .is_some_and(|kind| kind.starts_with("enum"))
}

/// The brace that ends the heading which a name is part of, as in `class A extends B {`.
fn brace_after<'a>(source: &Source<'a>, name: &Token) -> Option<Token<'a>> {
    let line = source.index_of(name.range.start);
    let brace = match source.code(line + 1) {
        "{" => source.lines[line + 1].code.start,
        _ => source.lines[line].code.end.checked_sub(1)?,
    };
    let is_one_heading = brace >= name.range.end
        && !source.text[name.range.end..source.text.floor_char_boundary(brace).max(name.range.end)]
            .contains([';', '{', '}', '=']);
    let is_level = source.lines[line].least_depth == source.depth(line)
        && source.depth(source.index_of(brace) + 1) == source.depth(line) + 1;
    source
        .token_at(source.text.floor_char_boundary(brace))
        .filter(|it| it.text == "{" && it.kind == TokenKind::Open && is_one_heading && is_level)
}

/// The list that starts right after the anchor, and the body of the entry that it starts.
fn headed(syntax: &Syntax, anchor: Range<usize>, next: Option<&Token>, text: &str) -> Vec<List> {
    let content = syntax.text();
    let start = anchor.end - content[anchor.clone()].trim_start().len();
    let end = syntax
        .containers_around(start..anchor.end)
        .find_map(|container| {
            let mut entries = container.entries.iter();
            entries
                .find(|it| it.head <= start && anchor.end <= it.end)
                .map(|entry| entry.end)
        });
    let found = syntax.containers_in(anchor.end..end.unwrap_or(anchor.end));
    let mut lists: Vec<List> = found.into_iter().map(List::from).collect();
    lists.retain(|list| !is_members_of_enum(content, list));
    let adjacent = lists
        .first()
        .is_some_and(|it| next.is_some_and(|next| next.range.start == it.opener.start));
    let adjacent = adjacent.then(|| lists.remove(0));

    let opener = |list: &List| &content[list.opener.clone()];
    // A function's result may be of a type that has braces too.
    let is_type = |at: usize| {
        let kind = lists[at].kind.as_deref().unwrap_or_default();
        at + 1 < lists.len() && (kind.ends_with("_type") || kind == "field_declaration_list")
    };
    let is_value = |list: &List| {
        !matches!(opener(list), "(" | "<" | "") || list.kind.as_deref() == Some("tuple")
    };
    let block =
        (0..lists.len()).find(|at| matches!(lists[*at].joint, Joint::After(_)) && !is_type(*at));
    // Only what leaves its value as it is may follow.
    let ends_entry = |list: &List| {
        end.is_some_and(|end| {
            content[list.inside.end.min(end)..end]
                .trim_start_matches([']', '}', ')', ';'])
                .trim()
                .split(' ')
                .next()
                .is_none_or(|word| matches!(word, "" | "as" | "satisfies" | "," | ".freeze"))
        })
    };
    let has_members =
        |list: &List| content[list.inside.end..].starts_with(';') && opener(list) == "{";
    let body = block.or_else(|| {
        lists
            .iter()
            .rposition(|it| is_value(it) && (ends_entry(it) || has_members(it)))
    });
    let body = body.map(|at| lists.swap_remove(at));
    let mut lists: Vec<List> = adjacent.into_iter().chain(body).collect();
    // `def f` heads both parameters and statements, and some text would do for either.
    if let [first, _] = &lists[..] {
        if !first.has_separators() {
            lists.truncate(1);
        } else if opener(first) == "<" || looks_like_statement(syntax, text) {
            lists.reverse();
        }
    }
    lists
}

fn looks_like_statement(syntax: &Syntax, text: &str) -> bool {
    let text = text.trim();
    let before_value = text.split(" = ").next().unwrap_or_default();
    let is_keyword = matches!(
        first_word(text),
        "return" | "pass" | "raise" | "throw" | "import"
    ) && syntax.language().has_keyword(first_word(text));
    text.contains([';', '\n'])
        || is_keyword
        || (!before_value.contains([':', '='])
            && (before_value.contains('(') || before_value.len() < text.len()))
}
