//! Puts a new statement into the file.

use super::binding::Binding;
use super::neighbour::{self, Neighbour};
use super::order::Origin;
use super::scope::Scope;
use super::write;
use crate::edit::comments::{is_about_the_file, is_about_the_next_line, is_notice};
use crate::edit::splice::{
    Splice, indentation_at, is_blank, line_end, line_start, next_line, starts_line,
};
use crate::error::Result;
use crate::syntax::{Entry, ImportForm, Rank, Token, TokenKind};

pub fn place(scope: &Scope, wanted: &Binding) -> Result<Splice> {
    let Some(Neighbour {
        statement,
        is_below,
        is_apart,
    }) = neighbour::choose(scope, wanted)
    else {
        return first(scope, wanted);
    };
    let code = write::statement(scope, wanted, Some(statement));
    let entry = &statement.entry;
    let top = below_file_comments(scope, entry);
    // A comment at the very top may be about the file or about its first import. Both stay as they are.
    let is_unclear = top < entry.head && is_blank(&scope.text[..top]);
    Ok(match is_below && !is_unclear {
        true => above(scope, top, &code, usize::from(is_apart)),
        false => below(scope, entry, &code, is_apart),
    })
}

/// The first import of a file goes below what has to come first.
fn first(scope: &Scope, wanted: &Binding) -> Result<Splice> {
    let (text, entries) = (scope.text, &scope.container.entries);
    let code = write::statement(scope, wanted, None);
    let is_future = Origin::of(&wanted.module, scope.style) == Origin::Future;
    let leads = |(index, entry): &(usize, &Entry)| match entry.rank {
        // A docstring.
        _ if scope.style.form == ImportForm::Python
            && text[entry.code.clone()]
                .trim_start_matches(['(', 'r', 'u', ' ', '\r', '\n'])
                .starts_with(['"', '\'']) =>
        {
            *index == 0
        }
        Rank::First(_) => true,
        // Rust's `extern crate`, C#'s `global using`, Go's `import "C"`.
        Rank::Import => !is_future && !text[entry.code.clone()].starts_with("pub"),
        _ => entry.kind == "text",
    };
    let (leading, rest) = entries.split_at(entries.iter().enumerate().take_while(leads).count());
    let is_php = scope.syntax.language().name == "PHP" && !scope.container.has_closer;
    if is_php
        && !leading
            .iter()
            .any(|it| text[it.code.clone()].eq_ignore_ascii_case("<?php"))
    {
        let error = scope.error_at(0..0, "the file's code does not start with `<?php`");
        return Err(error.hint("add that first, with an `inject` step"));
    }
    let is_opening =
        |entry: &&Entry| entry.kind == "php_tag" || text[entry.code.clone()].starts_with("#!");
    Ok(match (leading.last(), rest.first()) {
        (Some(last), next)
            if !is_opening(&last)
                || next.is_none_or(|it| text[last.end..it.head].contains("?>")) =>
        {
            let mut splice = below(
                scope,
                last,
                &code,
                scope.style.form != ImportForm::Stylesheet,
            );
            if let Some(next) =
                next.filter(|_| !splice.text.trim_end_matches([' ', '\t']).ends_with('\n'))
            {
                let rest = text[next_line(text, splice.range.end)..].lines();
                let present = rest.take_while(|line| is_blank(line)).count();
                let lacking = blank_lines_above(scope, next).saturating_sub(present);
                splice.text.push_str(&"\n".repeat(lacking));
            }
            splice
        }
        (_, Some(next)) => {
            let top = below_file_comments(scope, next);
            let mut splice = above(scope, top, &code, blank_lines_above(scope, next));
            if top > next.start && starts_line(text, top) {
                splice.text.insert(0, '\n');
            }
            splice
        }
        (_, None) => {
            let inside = &scope.container.inside;
            let end = inside.start + text[inside.clone()].trim_end().len();
            let lead = if end == 0 { "" } else { "\n" };
            let close = if text[end..inside.end].contains('\n') && end > 0 {
                ""
            } else {
                "\n"
            };
            Splice::insert(end, format!("{lead}{code}{close}"))
        }
    })
}

fn blank_lines_above(scope: &Scope, entry: &Entry) -> usize {
    let style = scope.style;
    1 + usize::from(style.form == ImportForm::Python && style.header_ends.has(&entry.kind))
}

/// Where the comments on `entry` start, without those that are about the whole file.
fn below_file_comments(scope: &Scope, entry: &Entry) -> usize {
    let mut earlier = scope
        .container
        .entries
        .iter()
        .take_while(|it| it.head < entry.head);
    let tokens = scope.syntax.tokens(entry.start..entry.head);
    // Rust takes `/** */` for the next item's, whatever lies between.
    if scope.style.form == ImportForm::Tree
        && let above = scope.text[..entry.start].trim_end().len()
        && let [doc] = &scope.syntax.tokens(above.saturating_sub(1)..above)[..]
        && doc.text.starts_with("/** ")
        && !is_notice(doc.text)
    {
        return doc.range.start;
    }
    let is_header =
        |token: &Token| token.kind == TokenKind::Comment && is_about_the_file(token.text);
    match tokens.iter().rposition(is_header) {
        Some(last)
            if earlier.all(|it| matches!(it.rank, Rank::First(_))) && entry.start < entry.head =>
        {
            // A licence goes on for several lines.
            let goes_on = is_notice(tokens[last].text) && !tokens[last].text.starts_with("/*");
            let is_next = |it: &&Token| {
                let is_doc = it.text.starts_with("/*") || it.text.starts_with("///");
                !goes_on || is_doc || is_about_the_next_line(it.text)
            };
            let next = tokens[last + 1..].iter().find(is_next);
            next.map_or(entry.head, |token| token.range.start)
        }
        _ => entry.start,
    }
}

fn above(scope: &Scope, start: usize, code: &str, blank_lines: usize) -> Splice {
    let text = scope.text;
    let code = closed(scope, code, start);
    if !starts_line(text, start) {
        return Splice::insert(start, format!("{code}\n"));
    }
    let (margin, gap) = (indentation_at(text, start), "\n".repeat(blank_lines));
    Splice::insert(line_start(text, start), format!("{margin}{code}\n{gap}"))
}

fn below(scope: &Scope, entry: &Entry, code: &str, is_apart: bool) -> Splice {
    let text = scope.text;
    let margin = indentation_at(text, entry.head);
    let gap = if is_apart { "\n" } else { "" };
    let lines = format!("\n{gap}{margin}{}", closed(scope, code, entry.tail));
    let end = line_end(text, entry.tail);
    match text[entry.tail..end].trim_start() {
        "" => Splice::insert(end, lines),
        rest => Splice::replace(entry.tail..end - rest.len(), format!("{lines}\n{margin}")),
    }
}

/// `code` with a semicolon, if what follows `at` would otherwise read as more of it.
fn closed(scope: &Scope, code: &str, at: usize) -> String {
    let next = scope.container.entries.iter().find(|it| it.head >= at);
    let goes_on =
        next.is_some_and(|it| scope.text[it.head..].starts_with(['(', '[', '`', '+', '-', '/']));
    let has_one = code.ends_with(';') || scope.text[at..].trim_start().starts_with(';');
    let needs_one = scope.uses_require && goes_on && !has_one;
    format!("{code}{}", if needs_one { ";" } else { "" })
}

/// Go's only import becomes a block, for a second one to go into.
pub fn open_block(scope: &Scope) -> Option<Splice> {
    let [only] = &scope.statements[..] else {
        return None;
    };
    let code = &scope.text[only.entry.code.start..only.entry.tail];
    let line = code
        .strip_prefix("import ")
        .filter(|_| only.path != "C" && !code.contains([';', '\n']))?;
    let range = only.entry.code.start..only.entry.tail;
    Some(Splice::replace(
        range,
        format!("import (\n\t{}\n)", line.trim()),
    ))
}
