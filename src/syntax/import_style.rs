//! How a language's imports look, as a part of its row.

use super::language::Words;

pub struct ImportStyle {
    pub form: ImportForm,
    pub keyword: &'static str,
    /// Between the parts of a module's name.
    pub separator: &'static str,
    pub terminator: &'static str,
    /// Words that say what kind of thing is imported, as `type` and `static` do.
    pub modifiers: Words,
    pub has_aliases: bool,
    pub ignores_case: bool,
    /// Words that cannot be names, though the grammar may take them as such.
    pub reserved: Words,

    /// Nodes that bind names which no import may have, and the field or child with the names.
    pub declarations: &'static [(Words, &'static str)],
    /// Nodes in which a declaration is still one of the file's.
    pub open_scopes: Words,
    /// Nodes that hold the file's imports in place of its top level.
    pub namespaces: Words,
    /// Statements below which an import comes too late for some of the file.
    pub header_ends: Words,

    /// The first parts of the names of the language's own modules.
    pub standard: Words,
    /// Whether imports are usually ordered by where they come from before they are by name.
    pub sorts_by_origin: bool,
    /// Whether a blank line usually parts the language's own modules from others.
    pub parts_origins: bool,
    /// Where the usual formatter breaks a list of names.
    pub width: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportForm {
    /// `import a, { b as c } from "m"`, or `const { b: c } = require("m")`
    Script,
    /// `import m as a`, or `from m import b as c`
    Python,
    /// `import m.b as c`. A file that has `m.{b, d}` gets more names in those braces.
    Path,
    /// `use m::{b as c, n::d}`
    Tree,
    /// `using m`, or `using a = m`
    Namespace,
    /// `import a "m"`, alone or in a block
    Package,
    /// `require "m"`, or `require_relative "m"`
    Require,
    /// `@import "m"`
    Stylesheet,
}

impl ImportStyle {
    /// For a row to start from.
    pub(super) const fn new(
        form: ImportForm,
        keyword: &'static str,
        separator: &'static str,
        terminator: &'static str,
    ) -> Self {
        Self {
            form,
            keyword,
            separator,
            terminator,
            modifiers: Words(""),
            has_aliases: true,
            ignores_case: false,
            reserved: Words(""),
            declarations: &[],
            open_scopes: Words(""),
            namespaces: Words(""),
            header_ends: Words(""),
            standard: Words(""),
            sorts_by_origin: false,
            parts_origins: false,
            width: usize::MAX,
        }
    }
}
