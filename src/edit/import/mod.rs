//! Adds imports to a source file, among their like and in the file's own style.
//!
//! A file's imports are read as [`Binding`]s. After each change they are read again, and have to
//! differ in just the one that was meant.

mod batch;
mod binding;
mod join;
mod names;
mod neighbour;
mod order;
mod place;
mod read;
mod remove;
mod repeats;
mod request;
mod scope;
mod statement;
#[cfg(test)]
mod tests;
mod write;

use std::path::Path;

use super::splice::{self, Splice};
use crate::error::{Error, Place, Result};
use crate::os::Slashed;
use crate::syntax::{Entry, ImportForm, ImportStyle, Language, Rank, Role, Syntax};
pub use batch::import_into;
use binding::{Binding, Imported};
pub(super) use repeats::Repeats;
pub use request::Import;
use scope::Scope;
use statement::Standing;

/// A file whose imports are being changed.
pub struct Imports<'a> {
    file: &'a Path,
    syntax: Syntax,
    style: &'static ImportStyle,
    ends_lines_with_returns: bool,
}

/// Fails if no file of this name could take an import with these keys.
pub fn check_import(file: &Path, has_names: bool, has_default: bool) -> Result<()> {
    let imports = Imports::open("", file)?;
    Import::check_keys(has_names, has_default, imports.language(), imports.style)
}

/// A name for each import that binds it although another import or a definition does.
pub fn clashing_names(file: &Path, syntax: &Syntax) -> Vec<String> {
    let style = syntax.language().import_style.as_ref();
    let scope = style.and_then(|style| Scope::of(file, syntax, style).ok());
    scope.map_or_else(Vec::new, |scope| names::clashes(&scope))
}

impl<'a> Imports<'a> {
    pub fn open(text: &str, file: &'a Path) -> Result<Self> {
        let ends_lines_with_returns = splice::ends_lines_with_returns(text);
        let syntax = match ends_lines_with_returns {
            true => Syntax::parse(file, &text.replace('\r', "\n")),
            false => Syntax::parse(file, text),
        };
        let refusal = |problem: String| {
            Error::failed(format!("cannot import into {}: {problem}", file.slashed()))
                .hint("`import` knows JavaScript, TypeScript, Python, Rust, Go, Java, Kotlin, C#, PHP, Ruby and CSS")
                .hint("use `inject` for other files")
        };
        let syntax = syntax.map_err(|error| error.at(Place::file(file)))?;
        let syntax = syntax.ok_or_else(|| refusal("pat has no grammar for it".into()))?;
        let language = syntax.language();
        let is_bazel = file
            .extension()
            .is_some_and(|it| it == "bzl" || it == "bazel");
        match &language.import_style {
            _ if is_bazel => Err(refusal("Bazel has `load` in place of imports".into())),
            None => Err(refusal(format!("{} has no imports", language.name))),
            Some(style) => Ok(Self {
                file,
                syntax,
                style,
                ends_lines_with_returns,
            }),
        }
    }

    /// Adds what the file lacks of `import`, and says whether it had any of it.
    pub fn add(&mut self, import: &Import) -> Result<bool> {
        if let Some(script) = scope::missing_script(self.file, &self.syntax) {
            let text = splice::apply(self.syntax.text(), vec![Splice::insert(0, script)]);
            self.syntax = self.syntax.reparse(text)?;
        }
        let mut had_some = false;
        for wanted in self.bindings(import)? {
            had_some |= self.bind(&wanted)?;
        }
        Ok(had_some)
    }

    /// Takes out what only `old` has, unless the file's code still needs it, and adds what only `new`
    /// has. Says whether the file had any of that.
    pub fn swap(&mut self, old: &Import, new: Option<&Import>) -> Result<bool> {
        let (old, style) = (self.bindings(old)?, self.style);
        let new = new.map_or(Ok(Vec::new()), |new| self.bindings(new))?;
        for gone in old.iter().filter(|binding| !new.contains(binding)) {
            let scope = self.scope()?;
            let is_replaced = new.iter().any(|it| it.takes_name_of(gone, style));
            let is_used = |name| names::first_use(&scope, name).is_some();
            // Which names a C# namespace or a `*` brings is not known.
            let may_be_used = match gone.local_name(style) {
                Some(name) => is_used(name),
                None => !gone.is_for_effect(style) && gone.alias.as_deref() != Some("_"),
            };
            if is_replaced || !may_be_used {
                self.unbind(gone)?;
            }
        }
        let mut had_some = false;
        for wanted in new.iter().filter(|binding| !old.contains(binding)) {
            had_some |= self.bind(wanted)?;
        }
        Ok(had_some)
    }

    pub fn finish(self) -> String {
        match self.ends_lines_with_returns {
            true => self.syntax.text().replace('\n', "\r"),
            false => self.syntax.text().to_owned(),
        }
    }

    fn language(&self) -> &'static Language {
        self.syntax.language()
    }

    fn scope(&self) -> Result<Scope<'_>> {
        Scope::of(self.file, &self.syntax, self.style)
    }

    fn bindings(&self, import: &Import) -> Result<Vec<Binding>> {
        let scope = self.scope()?;
        scope.check_readable()?;
        let bindings = import.bindings(self.language(), self.style);
        let mut bindings =
            bindings.map_err(|error| error.context(format_args!("in {}", self.file.slashed())))?;
        for binding in bindings.iter_mut().filter(|_| scope.uses_require) {
            if binding.is_type_only() {
                return Err(scope
                    .error_at(0..0, "`require` cannot import only a type")
                    .hint("leave out `type`"));
            } else if binding.what == Imported::Module && binding.alias.is_some() {
                binding.what = Imported::Default;
            }
        }
        Ok(bindings)
    }

    /// Says whether the file had it, if only as a type.
    fn bind(&mut self, wanted: &Binding) -> Result<bool> {
        let scope = self.scope()?;
        if scope.find(wanted).is_some() || scope.has_by_default(wanted) {
            return Ok(true);
        }
        let as_type = wanted.clone().with_modifier("type");
        let was_type = self.style.form == ImportForm::Script && scope.find(&as_type).is_some();
        if was_type {
            self.unbind(&as_type)?;
        }
        names::check_free(&self.scope()?, wanted)?;
        if self.style.form == ImportForm::Package
            && let Some(splice) = place::open_block(&self.scope()?)
        {
            self.change(vec![splice], None, None)?;
        }
        let mut scope = self.scope()?;
        let name = wanted.local_name(self.style);
        if let Some(at) = name.and_then(|name| names::first_use(&scope, name))
            && scope.syntax.role(at..at + 1) == Role::Name
        {
            scope.close_below(at);
        }
        let splices = match join::join(&scope, wanted) {
            Some(splices) => splices,
            None => vec![place::place(&scope, wanted)?],
        };
        self.change(splices, Some(wanted), None)?;
        if let Some(splice) = join::wrap(&self.scope()?, wanted) {
            self.change(vec![splice], None, None)?;
        }
        Ok(was_type)
    }

    fn unbind(&mut self, gone: &Binding) -> Result<()> {
        let scope = self.scope()?;
        let is_it = |own: &Binding| {
            own.gives(gone, self.style) && gone.gives(own, self.style) && own.what == gone.what
        };
        let Some((statement, item)) = scope
            .items()
            .find(|(it, item)| it.standing == Standing::Open && is_it(&item.binding))
        else {
            return Ok(());
        };
        let (splices, gone) = (
            remove::remove(&scope, statement, item),
            item.binding.clone(),
        );
        self.change(splices.unwrap_or_default(), None, Some(&gone))
    }

    /// Applies `splices`, provided that the file then has one binding more or less as given, the same
    /// other code, and no new syntax error.
    fn change(
        &mut self,
        splices: Vec<Splice>,
        added: Option<&Binding>,
        removed: Option<&Binding>,
    ) -> Result<()> {
        let old = self.scope()?;
        let at = splices.first().map_or(0, |splice| splice.range.start);
        let syntax = self.syntax.reparse(splice::apply(old.text, splices))?;
        let is_right = Scope::of(self.file, &syntax, self.style).is_ok_and(|new| {
            let counts = |scope: &Scope| {
                let entries = scope.container.entries.iter();
                let imports = scope.statements.iter().map(|it| it.entry.head);
                let is_other = |entry: &&Entry| {
                    entry.rank != Rank::Import && !imports.clone().any(|at| at == entry.head)
                };
                (
                    entries.filter(is_other).count(),
                    scope.syntax.errors(0..scope.text.len()).len(),
                )
            };
            let ((old_entries, old_errors), (new_entries, new_errors)) =
                (counts(&old), counts(&new));
            old_entries == new_entries
                && new_errors <= old_errors
                && added.is_none_or(|added| new.find(added).is_some())
                && old.items().count() + usize::from(added.is_some())
                    == new.items().count() + usize::from(removed.is_some())
        });
        if !is_right {
            return Err(old
                .error_at(
                    at..at,
                    "cannot change the imports here without breaking the file",
                )
                .hint("check the step's `from` and `names`, or use `inject`"));
        }
        self.syntax = syntax;
        Ok(())
    }
}
