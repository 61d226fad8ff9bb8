//! Adds an item to a bracketed list, laid out like the items that it has.

use super::list::{Item, List};
use super::new_item::NewItem;
use super::request::{Change, Inject, Placement};
use crate::edit::known_list::KnownList;
use crate::edit::scan::{
    Entry, Family, LineKind, Source, TokenKind, Tokens, first_word, is_named_argument, sort_key,
};
use crate::edit::search::Search;
use crate::edit::splice::{
    Splice, indentation, indentation_at, is_blank, line_start, next_line, starts_line,
};
use crate::edit::target::Target;
use crate::error::Result;

pub fn place(target: &Target, text: &str, opening: &str, how: &Inject) -> Result<Placement> {
    let source = target.source();
    let new = NewItem::read(text, source)?;
    let has_semicolon = new.as_ref().is_some_and(|new| new.has_semicolon);
    let search = Search::new(opening, how.regex)?;
    let id = format!("{:?} {} {has_semicolon}", how.anchor, how.sorted);
    if let Some(new) = &new
        && let Some(anchor) = target.find(&search)
        && let Some(mut known) = target.take_list(&id, anchor.start)
        && let Some(splice) = add_to_known(target, &mut known, new, how)
    {
        return Ok(Placement {
            list: Some(known),
            ..Change::add(splice).into()
        });
    }
    let list = List::find(target, &search, has_semicolon)?;
    let Some(new) = new else {
        return Ok(Change::Nothing.into());
    };
    let code = |item: &Item| &source.text[item.code.clone()];
    let own = &new.text[new.code_start..];
    if let Some(item) = list
        .items
        .iter()
        .find(|item| is_comprehension(code(item), source))
    {
        let error = target.error_at(
            item.code.clone(),
            "this is a comprehension, which takes no items".to_owned(),
        );
        return Err(error.hint("choose an anchor that opens a plain list"));
    }

    // The text may hold several items.
    let wanted = comparable(own, source);
    let first_name = first_word(own);
    for (index, item) in list.items.iter().enumerate() {
        if first_word(code(item)) != first_name {
            continue;
        }
        for last in &list.items[index..] {
            let found = comparable(&source.text[item.code.start..last.code.end], source);
            if found == wanted {
                return Ok(Change::AlreadyThere(item.start..last.code.end).into());
            } else if !wanted.starts_with(&found) {
                break;
            }
        }
    }
    if let Some(key) = key(own, &list, source)
        && let Some(item) = list
            .items
            .iter()
            .find(|item| self::key(code(item), &list, source) == Some(key))
    {
        let message = format!("nothing was added: the list already has a different `{key}`");
        let warning = target.error_at(item.code.clone(), message);
        return Ok(Placement {
            change: Change::Nothing,
            warning: Some(warning.hint(format!("if it should be `{own}`, change it by hand"))),
            list: None,
        });
    }

    let own_key = sort_key(own);
    let is_named = is_named_argument(own, source.language);
    let next = list.items.iter().position(|item| {
        let goes_after = match is_named_argument(code(item), source.language) {
            other if other != is_named => other,
            _ => how.sorted && sort_key(code(item)) > own_key,
        };
        goes_after || has_to_be_last(code(item), source)
    });
    let change = match (next, list.items.last()) {
        (Some(next), _) => Change::add(before(source, &list, next, &new)),
        (None, Some(last)) => after(source, &list, last, &new),
        (None, None) => Change::add(first_item(source, &list, &new)),
    };
    let known = as_known(source, &list, id).and_then(|mut known| {
        let splice = add_to_known(target, &mut known, &new, how)?;
        matches!(&change, Change::Add { text, separator: None } if *text == splice).then_some(known)
    });
    Ok(Placement {
        list: known,
        ..change.into()
    })
}

/// The list, if its items have lines of their own and all end alike.
fn as_known(source: Source, list: &List, id: String) -> Option<KnownList> {
    let code = |item: &Item| &source.text[item.code.clone()];
    let last = list.items.last()?;
    let margin = indentation_at(source.text, last.start);
    let is_plain = |item: &Item| {
        starts_line(source.text, item.start)
            && indentation_at(source.text, item.start) == margin
            && item.end - item.code.end == list.separator.len()
            && !is_special(code(item), source)
    };
    if !list.items.iter().all(is_plain) {
        return None;
    }
    let slot = |item: &Item| {
        let line = source.index_of(item.start);
        let has_comment = source.kind(line - 1) == LineKind::Comment;
        (
            sort_key(code(item)),
            (!has_comment).then(|| source.offset(line)),
        )
    };
    let range = line_start(source.text, list.open)..list.close;
    let end = next_line(source.text, last.end);
    Some(KnownList {
        margin: margin.to_owned(),
        separator: list.separator,
        names: list
            .items
            .iter()
            .map(|item| name(code(item), source))
            .collect(),
        ..KnownList::new(id, range, list.items.iter().map(slot), end)
    })
}

/// Nothing unless the item is one line, and plainly not in the list.
fn add_to_known(
    target: &Target,
    list: &mut KnownList,
    new: &NewItem,
    how: &Inject,
) -> Option<Splice> {
    let (source, code) = (target.source(), new.text.as_str());
    let line = format!("{}{}\n", list.margin, new.written("", list.separator));
    let is_plain = new.code_start == 0
        && line.lines().count() == 1
        && !is_special(code, source)
        && !(list.separator == ";" && code.ends_with('}'))
        && !code.contains(['<', '>'])
        && (!code.contains([',', ';'])
            || (code.starts_with(['{', '[', '(']) && code.ends_with(['}', ']', ')'])));
    if !is_plain || !list.names.insert(name(code, source)) {
        return None;
    }
    let at = list.add(how.sorted.then(|| sort_key(code)), target.length_of(&line))?;
    Some(Splice::insert(at, line))
}

/// What an item starts with. Two items that are equal or have one key also have one name.
fn name(code: &str, source: Source) -> String {
    let code = code.strip_prefix("pub ").unwrap_or(code);
    let tokens = Tokens::new(code, 0, source.language).filter(|token| token.is_code());
    let mut tokens = tokens.map(|token| token.text);
    let is_content = |text: &&str| !matches!(*text, ":" | "=" | ",");
    let parts: Vec<&str> = match tokens.next() {
        Some(first @ ("{" | "[" | "(")) => [first]
            .into_iter()
            .chain(tokens.filter(is_content))
            .collect(),
        first => first.into_iter().collect(),
    };
    parts.concat().replace(['"', '\''], "")
}

/// Whether more than its sort key decides where an item goes.
fn is_special(code: &str, source: Source) -> bool {
    has_to_be_last(code, source) || is_named_argument(code, source.language)
}

/// Code without its comments, spacing, kind of quotes and commas before a closing bracket.
fn comparable(code: &str, source: Source) -> Vec<String> {
    let mut parts: Vec<String> = Vec::new();
    for token in Tokens::new(code, 0, source.language).filter(|token| token.is_code()) {
        if token.kind == TokenKind::Close {
            parts.pop_if(|last| last == ",");
        }
        parts.push(token.text.replace('\'', "\""));
    }
    parts
}

/// The name that no other item may have: an enum's variant, or the key of `key: value`.
fn key<'a>(code: &'a str, list: &List, source: Source) -> Option<&'a str> {
    let code = code.strip_prefix("pub ").unwrap_or(code);
    let mut tokens = Tokens::new(code, 0, source.language);
    let name = tokens.next()?;
    let rest = code[name.range.end..].trim_start();
    let is_variant = list.is_enum && (rest.is_empty() || rest.starts_with(['(', '{', '=']));
    let is_key = source.text[list.open..].starts_with('{')
        && rest.starts_with(':')
        && !rest.starts_with("::");
    let is_name = matches!(name.kind, TokenKind::Word | TokenKind::String);
    (is_name && (is_variant || is_key)).then(|| name.text.trim_matches(['"', '\'']))
}

fn has_to_be_last(code: &str, source: Source) -> bool {
    match source.language.family {
        Family::Rust => code.starts_with("..") || code.starts_with("_ =>"),
        Family::Python => code.starts_with("**kw"),
        _ => false,
    }
}

/// Whether a Python item has a `for` outside any brackets, as in `x for x in xs`.
fn is_comprehension(code: &str, source: Source) -> bool {
    let mut depth = 0;
    source.language.family == Family::Python
        && Tokens::new(code, 0, source.language).any(|token| {
            match token.kind {
                TokenKind::Open => depth += 1,
                TokenKind::Close => depth -= 1,
                _ => {}
            }
            depth == 0 && token.text == "for"
        })
}

/// The space after a separator, as the list has it.
fn gap(list: &List) -> &'static str {
    match list.items.as_slice() {
        [first, second, ..] if first.end == second.start => "",
        _ => " ",
    }
}

fn before(source: Source, list: &List, index: usize, new: &NewItem) -> Splice {
    let next = &list.items[index];
    let margin = indentation_at(source.text, next.start);
    if !starts_line(source.text, next.start) {
        let item = new.written_inline(margin, list.separator);
        return Splice::insert(next.start, format!("{item}{}", gap(list)));
    }
    // The comments above an item stay with it, but one above the first may be the list's title.
    let line = source.index_of(next.start);
    let comments = (0..line)
        .rev()
        .take_while(|at| source.kind(*at) == LineKind::Comment);
    let first = (line - comments.count()..=line).find(|at| !source.is_quoted(*at));
    let entry = Entry {
        first: first.unwrap_or(line),
        head: line,
        end: line + 1,
        code: next.code.clone(),
        is_whole: true,
    };
    let has_comment = |item: &Item| {
        source.kind(source.index_of(item.start).saturating_sub(1)) == LineKind::Comment
    };
    let first = match index == 0 && !list.items[1..].iter().any(has_comment) {
        true => source.first_attached(&entry),
        false => entry.first,
    };
    let item = new.written(margin, list.separator);
    Splice::insert(source.offset(first), format!("{margin}{item}\n"))
}

fn after(source: Source, list: &List, last: &Item, new: &NewItem) -> Change {
    let text = source.text;
    let margin = indentation_at(text, last.start);
    let is_block = list.separator == ";" && text[last.code.clone()].ends_with('}');
    let is_separated = last.end > last.code.end || is_block;
    let (missing, own) = match is_separated {
        true => ("", list.separator),
        false => (list.separator, ""),
    };
    // A comment that starts after the item may go on for some lines.
    let mut below = source.index_of(last.end) + 1;
    while source.is_quoted(below) {
        below += 1;
    }
    if source.offset(below) > list.close {
        let space = match starts_line(text, last.start) && list.items.len() > 1 {
            true => format!("\n{margin}"),
            false => gap(list).to_owned(),
        };
        let item = new.written_inline(margin, own);
        return Change::add(Splice::insert(last.end, format!("{missing}{space}{item}")));
    }
    let item = new.written(margin, own);
    Change::Add {
        text: Splice::insert(source.offset(below), format!("{margin}{item}\n")),
        separator: (!missing.is_empty()).then(|| Splice::insert(last.code.end, missing)),
    }
}

fn first_item(source: Source, list: &List, new: &NewItem) -> Splice {
    let (text, family) = (source.text, source.language.family);
    let margin = indentation_at(text, list.open);
    let inner = format!("{margin}{}", indent_step(source));
    let bracket = &text[list.open..=list.open];
    let allows_final_comma = match family {
        Family::Json | Family::Sql | Family::Unknown => false,
        Family::C | Family::CSharp | Family::Java => bracket == "{",
        _ => true,
    };
    let separator = if list.separator != "," || allows_final_comma {
        list.separator
    } else {
        ""
    };
    let line = format!("{inner}{}\n", new.written(&inner, separator));
    let inside = list.open + 1..list.close;
    if starts_line(text, list.close) && next_line(text, list.open) <= list.close {
        return Splice::insert(line_start(text, list.close), line);
    } else if !is_blank(&text[inside.clone()]) {
        return Splice::insert(list.close, new.written_inline(margin, ""));
    } else if new.text.contains('\n') || !new.comment.is_empty() {
        return Splice::replace(inside, format!("\n{line}{margin}"));
    }
    // In Python `(a)` is no tuple.
    let is_tuple = family == Family::Python
        && bracket == "("
        && text[..list.open]
            .trim_end()
            .ends_with(['=', ':', ',', '(', '[']);
    let item = new.written(
        margin,
        if is_tuple || new.has_semicolon {
            list.separator
        } else {
            ""
        },
    );
    let is_padded = bracket == "{" && !matches!(family, Family::Go | Family::Python);
    Splice::replace(inside, if is_padded { format!(" {item} ") } else { item })
}

/// The indentation of the first line of code that has any.
fn indent_step(source: Source<'_>) -> &str {
    let mut lines = source.lines.iter();
    let first =
        lines.find(|line| line.indent > 0 && line.kind == LineKind::Code && !line.is_quoted);
    match (first, source.language.family) {
        (Some(line), _) => indentation(&source.text[line.start..]),
        (None, Family::Go) => "\t",
        (None, Family::JavaScript | Family::Json | Family::Ruby | Family::Yaml) => "  ",
        (None, _) => "    ",
    }
}
