//! The part of a file that holds its imports, and the imports that are in force there.

use std::ops::Range;
use std::path::Path;

use super::binding::Binding;
use super::read;
use super::statement::{Item, Standing, Statement};
use crate::edit::splice::{line_end, line_start};
use crate::error::{Error, Place, Result};
use crate::syntax::{Container, ImportForm, ImportStyle, Syntax};

pub struct Scope<'a> {
    pub file: &'a Path,
    pub syntax: &'a Syntax,
    pub text: &'a str,
    pub style: &'static ImportStyle,
    /// Where a new import goes.
    pub container: Container,
    /// It, and the others whose names it shares.
    pub containers: Vec<Container>,
    pub statements: Vec<Statement>,
    /// Whether the file is a CommonJS module.
    pub uses_require: bool,
}

impl<'a> Scope<'a> {
    pub fn of(file: &'a Path, syntax: &'a Syntax, style: &'static ImportStyle) -> Result<Self> {
        let mut containers = match syntax.scripts() {
            Some(_) => scripts(file, syntax)?,
            None => namespaces(file, syntax, style)?,
        };
        let text = syntax.text();
        for entry in containers.iter_mut().flat_map(|it| &mut it.entries) {
            // A semicolon that starts a line is there for the statement that follows it.
            if text[entry.code.end..entry.end].contains('\n') {
                (entry.end, entry.tail) = (entry.code.end, line_end(text, entry.code.end));
            }
        }
        let read = |container: &Container| {
            let entries = container.entries.iter();
            Vec::from_iter(entries.flat_map(|entry| read::statements(syntax, style, entry)))
        };
        let mut found = Vec::from_iter(containers.iter().map(read));
        // C# has them outside its namespace, unless the file shows otherwise.
        if style.form == ImportForm::Namespace
            && found.len() > 1
            && found[0].len() <= found[1].len()
        {
            containers.swap(0, 1);
            found.swap(0, 1);
        }
        found
            .iter_mut()
            .skip(1)
            .flatten()
            .for_each(Statement::close);
        let Some(container) = containers.first().cloned() else {
            return Err(unreadable(file, syntax, 0..0));
        };
        let mut scope = Self {
            file,
            syntax,
            text,
            style,
            container,
            containers,
            statements: found.into_iter().flatten().collect(),
            uses_require: false,
        };
        scope.uses_require = style.form == ImportForm::Script && scope.is_commonjs();
        scope.set_standings();
        Ok(scope)
    }

    fn is_commonjs(&self) -> bool {
        let mut entries = self.container.entries.iter();
        let is_module = entries.any(|entry| {
            let first = self.syntax.node_at(entry.code.start..entry.code.start + 1);
            matches!(first.kind(), "import" | "export")
        });
        let is_in_code = |sign: &str| {
            let mut found = self.text.match_indices(sign);
            found.any(|(at, _)| {
                let node = self.syntax.node_at(at..at + 1);
                node.kind() == "identifier" && node.start_byte() == at
            })
        };
        match self.file.extension().and_then(|it| it.to_str()) {
            Some("cjs") => true,
            Some("mjs" | "mts") => false,
            _ if is_module || self.syntax.scripts().is_some() => false,
            _ => ["require(", "module.exports", "exports."]
                .into_iter()
                .any(is_in_code),
        }
    }

    fn set_standings(&mut self) {
        let (style, entries) = (self.style, &self.container.entries);
        let is_all_conditional =
            entries.iter().all(|entry| entry.is_conditional) && !self.text.contains("#el");
        let is_all_global = self.statements.len() == entries.len()
            && self.statements.iter().all(|it| it.is_other_form);
        for statement in &mut self.statements {
            let is_foreign = match style.form {
                ImportForm::Script => statement.is_other_form != self.uses_require,
                ImportForm::Namespace => statement.is_other_form && !is_all_global,
                _ => false,
            };
            if statement.entry.is_conditional && !is_all_conditional {
                statement.standing = Standing::Conditional;
            } else if is_foreign {
                statement.close();
            }
        }
        if let Some(definition) = entries.iter().find(|it| style.header_ends.has(&it.kind)) {
            self.close_below(definition.head);
        }
    }

    /// Where imports run in turn, one below `at` comes too late for the code there.
    pub fn close_below(&mut self, at: usize) {
        use ImportForm::{Python, Require, Stylesheet};
        if self.uses_require || matches!(self.style.form, Python | Require | Stylesheet) {
            let late = self.statements.iter_mut().filter(|it| it.entry.head > at);
            late.for_each(Statement::close);
        }
    }

    /// Whether `wanted` is a class of PHP's global namespace, in a file that is in that namespace.
    pub fn has_by_default(&self, wanted: &Binding) -> bool {
        let mut entries = self.containers.iter().flat_map(|it| &it.entries);
        self.style.separator == "\\"
            && (wanted.module.is_empty() && wanted.alias.is_none())
            && !entries.any(|entry| self.style.namespaces.has(&entry.kind))
    }

    /// Those that a new import may go into or beside.
    pub fn open(&self) -> impl Iterator<Item = &Statement> {
        self.statements
            .iter()
            .filter(|it| it.standing == Standing::Open)
    }

    pub fn items(&self) -> impl Iterator<Item = (&Statement, &Item)> {
        let statements = self.statements.iter();
        statements.flat_map(|statement| statement.items.iter().map(move |item| (statement, item)))
    }

    /// The import that gives the file what `wanted` would.
    pub fn find(&self, wanted: &Binding) -> Option<(&Statement, &Item)> {
        self.items().find(|(statement, item)| {
            statement.standing != Standing::Conditional
                && item.binding.gives(wanted, self.style)
                && (wanted.is_type_only() || !item.binding.is_type_only())
        })
    }

    /// Fails if a syntax error may hide an import.
    pub fn check_readable(&self) -> Result<()> {
        let hides_import = |error: &Range<usize>| {
            let lines = self.text[line_start(self.text, error.start)..error.end].lines();
            let mut words = lines
                .filter_map(|line| line.split([' ', '\t', '{', '(']).find(|it| !it.is_empty()));
            let touches = |it: &Statement| it.entry.head < error.end && error.start < it.entry.end;
            words.any(|word| word == self.style.keyword) || self.statements.iter().any(touches)
        };
        let mut errors = self.syntax.errors(0..self.text.len());
        // CSS keeps gaining things that may follow the address.
        if self.style.form == ImportForm::Stylesheet {
            let starts_in = |error: &Range<usize>, it: &Statement| {
                (it.entry.head + 1..=it.entry.end).contains(&error.start)
            };
            errors.retain(|error| !self.statements.iter().any(|it| starts_in(error, it)));
        }
        match errors.into_iter().find(hides_import) {
            Some(error) => Err(unreadable(self.file, self.syntax, error)),
            None => Ok(()),
        }
    }

    pub fn error_at(&self, range: Range<usize>, message: impl Into<String>) -> Error {
        Error::failed(message).at(Place::span(self.file, self.text, range))
    }
}

fn unreadable(file: &Path, syntax: &Syntax, error: Range<usize>) -> Error {
    let language = syntax.language().name;
    Error::failed(format!("cannot read the file's imports as {language}"))
        .at(Place::span(file, syntax.text(), error))
        .hint("mend the syntax there, or use `inject`")
}

/// The body of the file's namespace if it has one, and its top level.
fn namespaces(file: &Path, syntax: &Syntax, style: &ImportStyle) -> Result<Vec<Container>> {
    let mut containers = syntax.top_levels();
    let entries = containers.iter().flat_map(|top| &top.entries);
    let namespaces = Vec::from_iter(entries.filter(|it| style.namespaces.has(&it.kind)));
    let body = match namespaces[..] {
        [one] => syntax.containers_in(one.code.start..one.end).pop(),
        [_, second, ..] if style.form != ImportForm::Namespace => {
            return Err(Error::failed(
                "the file has several namespaces, each with its own imports",
            )
            .at(Place::span(file, syntax.text(), second.code.clone()))
            .hint("use `inject` to say which one is meant"));
        }
        _ => None,
    };
    containers.splice(0..0, body);
    Ok(containers)
}

/// An empty script for the top of a component that has none.
pub fn missing_script(file: &Path, syntax: &Syntax) -> Option<&'static str> {
    let (text, scripts) = (syntax.text(), syntax.scripts()?);
    match file.extension()?.to_str()? {
        "astro" => (!text.trim_start().starts_with("---")).then_some("---\n---\n\n"),
        _ if !scripts.is_empty() || text.contains("<script") => None,
        "vue" => Some("<script setup>\n</script>\n\n"),
        _ => Some("<script>\n</script>\n\n"),
    }
}

/// The scripts of a component. The first is the one whose names its markup sees.
fn scripts(file: &Path, syntax: &Syntax) -> Result<Vec<Container>> {
    let text = syntax.text();
    let tag = |script: &Container| {
        let before = &text[..script.inside.start];
        before.rfind("<script").map_or("", |at| &before[at..])
    };
    let mut scripts = syntax.top_levels();
    match file.extension().is_some_and(|it| it == "astro") {
        // The others run in the browser.
        true => scripts.retain(|script| tag(script).is_empty()),
        false => scripts.retain(|script| !tag(script).contains(" src=")),
    }
    scripts.sort_by_key(|it| (!tag(it).contains("setup"), tag(it).contains("module")));
    match scripts.is_empty() {
        true => Err(
            Error::failed("the component has no script of its own to import into")
                .at(Place::file(file))
                .hint("put the import into the file that `src` names, or use `inject`"),
        ),
        false => Ok(scripts),
    }
}
