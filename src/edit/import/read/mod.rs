//! Reads the imports that one entry of a file makes.

mod path;
mod python;
mod script;

use std::ops::Range;

use super::binding::{Binding, Imported};
use super::statement::{Standing, Statement};
use crate::syntax::{Entry, ImportForm, ImportStyle, Rank, Syntax, Token, TokenKind};

pub fn statements(syntax: &Syntax, style: &ImportStyle, entry: &Entry) -> Vec<Statement> {
    let code = &syntax.text()[entry.code.clone()];
    let tokens = || code_tokens(syntax, entry.code.clone());
    let one = match style.form {
        ImportForm::Script => script::read(syntax, entry),
        ImportForm::Python => return python::read(syntax, style, entry),
        ImportForm::Stylesheet if code.starts_with(style.keyword) => stylesheet(entry, &tokens()),
        // A `global using` ranks above other imports.
        ImportForm::Namespace if entry.kind == "using_directive" => namespace(entry, &tokens()),
        _ if entry.rank != Rank::Import => None,
        ImportForm::Path | ImportForm::Tree => path::read(syntax, style, entry, &tokens()),
        ImportForm::Package => return packages(syntax, entry),
        ImportForm::Require => require(entry, &tokens()),
        ImportForm::Namespace | ImportForm::Stylesheet => None,
    };
    Vec::from_iter(one)
}

fn code_tokens(syntax: &Syntax, range: Range<usize>) -> Vec<Token<'_>> {
    let mut tokens = syntax.tokens(range);
    let is_continuation = |it: &Token| it.text == "\\" && syntax.language().is_indented;
    tokens.retain(|it| it.kind != TokenKind::Comment && it.text != ";" && !is_continuation(it));
    tokens
}

fn joined(tokens: &[Token]) -> String {
    tokens.iter().map(|token| token.text).collect()
}

fn span(tokens: &[Token]) -> Option<Range<usize>> {
    Some(tokens.first()?.range.start..tokens.last()?.range.end)
}

fn unquoted(text: &str) -> &str {
    text.trim_matches(['"', '\'', '`'])
}

fn single(entry: &Entry, binding: Binding) -> Statement {
    let mut statement = Statement::new(entry);
    statement.path.clone_from(&binding.module);
    statement.modifier.clone_from(&binding.modifier);
    statement.add(binding, entry.code.clone());
    statement
}

/// `global using static A.B`, or `using C = A.B`
fn namespace(entry: &Entry, tokens: &[Token]) -> Option<Statement> {
    let keyword = tokens.iter().position(|token| token.text == "using")?;
    let (modifier, alias, path) = match &tokens[keyword + 1..] {
        [word, path @ ..] if word.text == "static" => (word.text, None, path),
        [alias, sign, path @ ..] if sign.text == "=" => ("", Some(alias.text), path),
        path => ("", None, path),
    };
    let module = joined(path);
    let binding = Binding::new(
        module.trim_start_matches("global::"),
        Imported::Module,
        alias,
    );
    let mut statement = single(entry, binding.with_modifier(modifier));
    statement.is_other_form = keyword > 0;
    Some(statement)
}

/// Each line of a block is a statement.
fn packages(syntax: &Syntax, entry: &Entry) -> Vec<Statement> {
    let package = |entry: &Entry, skipped: usize| {
        let tokens = code_tokens(syntax, entry.code.clone());
        let (path, alias) = tokens.get(skipped..)?.split_last()?;
        let alias = alias.first().map(|token| token.text);
        let mut statement = single(
            entry,
            Binding::new(unquoted(path.text), Imported::Module, alias),
        );
        statement.is_other_form = skipped == 0;
        // The comment above it is C code.
        if statement.path == "C" {
            statement.close();
        }
        Some(statement)
    };
    let Some(block) = syntax.containers_in(entry.code.clone()).pop() else {
        return Vec::from_iter(package(entry, 1));
    };
    let mut lines = Vec::from_iter(block.entries.iter().filter_map(|line| package(line, 0)));
    if !syntax.text()[block.inside].contains('\n') {
        lines.iter_mut().for_each(Statement::close);
    }
    lines
}

fn require(entry: &Entry, tokens: &[Token]) -> Option<Statement> {
    let mut words = tokens.iter().filter(|it| !matches!(it.text, "(" | ")"));
    let (method, path) = (words.next()?, words.next()?);
    let module = match (method.text, unquoted(path.text)) {
        _ if path.kind != TokenKind::String => return None,
        ("require_relative", path) if !path.starts_with('.') => format!("./{path}"),
        (_, path) => path.to_owned(),
    };
    let mut statement = single(entry, Binding::new(&module, Imported::Module, None));
    if words.next().is_some() {
        statement.standing = Standing::Conditional;
    }
    Some(statement)
}

/// `@import "a.css" print`, or `@import url(a.css)`
fn stylesheet(entry: &Entry, tokens: &[Token]) -> Option<Statement> {
    let mut words = tokens
        .iter()
        .skip(1)
        .filter(|it| !matches!(it.text, "url" | "("));
    let module = unquoted(words.next()?.text);
    let mut statement = single(entry, Binding::new(module, Imported::Module, None));
    if words.any(|it| matches!(it.text, "print" | "screen" | "supports" | ":")) {
        statement.standing = Standing::Conditional;
    }
    Some(statement)
}
