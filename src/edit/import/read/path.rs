//! Imports that are paths, with or without braces in them.

use std::ops::Range;

use super::{joined, span};
use crate::edit::import::binding::Binding;
use crate::edit::import::statement::{List, Standing, Statement};
use crate::resources::limits;
use crate::syntax::{Entry, ImportStyle, Syntax, Token};

pub fn read(
    syntax: &Syntax,
    style: &ImportStyle,
    entry: &Entry,
    tokens: &[Token],
) -> Option<Statement> {
    let keyword = tokens.iter().position(|it| it.text == style.keyword)?;
    let mut reader = Reader {
        style,
        rest: &tokens[keyword + 1..],
        statement: Statement::new(entry),
    };
    let modifier = reader.modifier().unwrap_or_default();
    let path = joined(reader.rest.split(|it| it.text == "as").next()?);
    let entries = reader.trees("", modifier, 0)?;
    let mut statement = reader.statement;
    statement.lists.push(List::plain(entries));
    statement.path = path.trim_start_matches('\\').to_owned();
    statement.modifier = modifier.to_owned();
    let attributes = &syntax.text()[entry.head..entry.code.start];
    if attributes.contains("cfg(") {
        statement.standing = Standing::Conditional;
    } else if keyword > 0 || !attributes.is_empty() {
        statement.close();
    }
    Some(statement)
}

struct Reader<'a> {
    style: &'a ImportStyle,
    rest: &'a [Token<'a>],
    statement: Statement,
}

impl<'a> Reader<'a> {
    fn take(&mut self, text: &str) -> Option<&'a Token<'a>> {
        let (first, rest) = self.rest.split_first().filter(|(it, _)| it.text == text)?;
        self.rest = rest;
        Some(first)
    }

    fn modifier(&mut self) -> Option<&'a str> {
        let word = self.rest.first()?.text;
        let is_modifier = self.style.modifiers.has(word);
        is_modifier.then(|| self.take(word)).map(|_| word)
    }

    /// Up to a closing brace or the end. Gives the range of each.
    fn trees(&mut self, prefix: &str, modifier: &str, depth: usize) -> Option<Vec<Range<usize>>> {
        let mut entries = Vec::new();
        while self.rest.first().is_some_and(|token| token.text != "}") {
            entries.push(self.tree(prefix, modifier, depth)?);
            self.take(",");
        }
        Some(entries)
    }

    fn tree(&mut self, prefix: &str, modifier: &str, depth: usize) -> Option<Range<usize>> {
        let (style, all) = (self.style, self.rest);
        let modifier = self.modifier().unwrap_or(modifier);
        let is_part = |token: &&Token| !matches!(token.text, "{" | "}" | "," | "as");
        let (parts, rest) = self
            .rest
            .split_at(self.rest.iter().take_while(is_part).count());
        self.rest = rest;
        let path = format!("{prefix}{}", joined(parts));
        let path = path.trim_start_matches('\\');
        let read = |reader: &Self| span(&all[..all.len() - reader.rest.len()]);
        if let Some(open) = self.take("{").filter(|_| depth < limits::NESTING) {
            let entries = self.trees(path, modifier, depth + 1)?;
            let close = self.take("}")?;
            self.statement.lists.push(List {
                module: Some(
                    path.strip_suffix(style.separator)
                        .unwrap_or(path)
                        .to_owned(),
                ),
                brackets: Some(open.range.start..close.range.end),
                entries,
            });
            return read(self);
        }
        let alias = match self.take("as") {
            Some(_) => Some(self.take(self.rest.first()?.text)?.text),
            None => None,
        };
        let binding = Binding::at_path(path, alias, style).with_modifier(modifier);
        self.statement.add(binding, read(self)?);
        read(self)
    }
}
